use insta::assert_snapshot;

use super::operators::results;

#[test]
fn arithmetic() {
    assert_snapshot!(results(
        "abs(-1.5) ; sgn(-9) ; ceil(1.2) ; floor(-1.2) ; int(7.9) ; ip(-7.9) ; fp(-7.9) ; real(3%)
        integer(-4.5) ; integer(3e9) ; round(0.125, 2) ; round(-7.5) ; truncate(-1.239, 2)
        min(4, -4) ; max(4, -4) ; clamp(12, 0, 9) ; gcd(-12, 18) ; lcm(-4, 6) ; mod(-7, 3)
        remainder(-7, 3) ; mod(7, 0) ; div0(7, 0) ; div0inf(7, 2) ; near(1.004, 1, 2)
        decimal(divr(1, 6)) ; numerator(0.75) ; denominator(0.75) ; fraction$(divr(6, 8)) ; eps"
    ), @"
    abs(-1.5) → real 1.5
    sgn(-9) → real -1
    ceil(1.2) → real 2
    floor(-1.2) → real -2
    int(7.9) → real 7
    ip(-7.9) → real -7
    fp(-7.9) → real -0.9
    real(3%) → real 3
    integer(-4.5) → integer -5
    integer(3e9) → range error
    round(0.125, 2) → real 0.13
    round(-7.5) → real -8
    truncate(-1.239, 2) → real -1.23
    min(4, -4) → real -4
    max(4, -4) → real 4
    clamp(12, 0, 9) → real 9
    gcd(-12, 18) → real 6
    lcm(-4, 6) → real 12
    mod(-7, 3) → real 2
    remainder(-7, 3) → real -1
    mod(7, 0) → division-by-zero error
    div0(7, 0) → real 0
    div0inf(7, 2) → real 3.5
    near(1.004, 1, 2) → real 1
    decimal(divr(1, 6)) → real 0.1666666666666667
    numerator(0.75) → real 3
    denominator(0.75) → real 4
    fraction$(divr(6, 8)) → string '3/4'
    eps → real 0.0000000000000001
    ");
}

#[test]
fn roots_and_angles() {
    assert_snapshot!(results(
        "sqr(3) ; sqrt(0.25) ; sqrt(-1) ; rad(90) ; deg(1) ; exp(2) ; log(2) ; log(0) ; log2(8)
        log10(1e12) ; sin(0.5) ; cos(2) ; tan(0.5) ; sec(0) ; csc(0) ; cot(0.5) ; asin(1) ; acos(0.5)
        atan(2) ; atn(0) ; sinh(2) ; cosh(2) ; tanh(2) ; angle(0, 3)"
    ), @"
    sqr(3) → real 1.7320508075688773
    sqrt(0.25) → real 0.5
    sqrt(-1) → real
    rad(90) → real 1.5707963267948966
    deg(1) → real 57.2957795130823216
    exp(2) → real 7.38905609893065
    log(2) → real 0.693147180559945
    log(0) → real
    log2(8) → real 3
    log10(1e12) → real 12
    sin(0.5) → real 0.479425538604203
    cos(2) → real -0.416146836547142
    tan(0.5) → real 0.54630248984379
    sec(0) → real 1
    csc(0) → real
    cot(0.5) → real 1.8304877217124536
    asin(1) → real 1.5707963267949
    acos(0.5) → real 1.0471975511966
    atan(2) → real 1.10714871779409
    atn(0) → real 0
    sinh(2) → real 3.62686040784702
    cosh(2) → real 3.76219569108363
    tanh(2) → real 0.964027580075817
    angle(0, 3) → real 1.5707963267949
    ");
}

#[test]
fn cutting_and_rewriting() {
    assert_snapshot!(results(
        "len('') ; ascii('z') ; ord(' ') ; chr$(42, 3) ; chr$(-1) ; space$(2) ; repeat$('ho', 2)
        ucase$('Oak') ; lcase$('Oak') ; left$('maple', -2) ; left('maple', 9) ; right$('maple', 3)
        mid$('maple', 2, 2) ; mid('maple', 0) ; seg$('maple', 2, 4) ; trim$(' a ') ; ltrim$(' a ')
        rtrim$(' a ') ; lpad$('7', 3) ; rpad$('7', 3, '.') ; cpad$('7', 3, '*') ; cpad$('7', 4)
        change$('a-b_c', '-_') ; change$('tool', 'ot', 'ep') ; replace$('a+b', 'a:x/b:y', '/', ':')
        replace$('ab', 'a=b,b=a') ; unique$('level') ; reduce$('balloon') ; edit$(' a  b ', 152)
        edit$('a b', 34) ; quote$('a b') ; unquote$('\"a b\"') ; charset$('digits')"
    ), @r#"
    len('') → integer 0
    ascii('z') → real 122
    ord(' ') → real 32
    chr$(42, 3) → string '***'
    chr$(-1) → range error
    space$(2) → string '  '
    repeat$('ho', 2) → string 'hoho'
    ucase$('Oak') → string 'OAK'
    lcase$('Oak') → string 'oak'
    left$('maple', -2) → string 'map'
    left('maple', 9) → string 'maple'
    right$('maple', 3) → string 'ple'
    mid$('maple', 2, 2) → string 'ap'
    mid('maple', 0) → string
    seg$('maple', 2, 4) → string 'apl'
    trim$(' a ') → string 'a'
    ltrim$(' a ') → string 'a '
    rtrim$(' a ') → string ' a'
    lpad$('7', 3) → string '  7'
    rpad$('7', 3, '.') → string '7..'
    cpad$('7', 3, '*') → string '*7*'
    cpad$('7', 4) → string
    change$('a-b_c', '-_') → string 'abc'
    change$('tool', 'ot', 'ep') → string 'peel'
    replace$('a+b', 'a:x/b:y', '/', ':') → string 'x+y'
    replace$('ab', 'a=b,b=a') → string
    unique$('level') → string 'lev'
    reduce$('balloon') → string 'balon'
    edit$(' a  b ', 152) → string 'a b'
    edit$('a b', 34) → string 'AB'
    quote$('a b') → string '"a b"'
    unquote$('"a b"') → string 'a b'
    charset$('digits') → string '0123456789'
    "#);
}

#[test]
fn searching() {
    assert_snapshot!(results(
        "contains('Oak', 'AK') ; startswith('Oak', 'o', exact: true) ; endswith('Oak', 'K')
        same(' oak', 'OAK') ; pos('cocoa', 'co', 2) ; pos('a.b.cde', '.', -2) ; pos('oak', '')
        matchword('soak an oak', 'OAK') ; scan('red maple', 'dml') ; skip('  oak') ; skip('aab', 'a', 2)
        match('ash, elm', 'ELM') ; item('ash,elder,elm', 'el') ; item('ash,elm', 'a')
        elements('a,,b') ; element$('a/ b /c', 2, '/') ; pieces('a' + chr$(10) + 'b')
        piece$('a/ b /c', 2, '/') ; getword$('an  old oak', 2) ; between$('a<b>c', '<', '>')"
    ), @"
    contains('Oak', 'AK') → boolean true
    startswith('Oak', 'o', exact: true) → boolean false
    endswith('Oak', 'K') → boolean true
    same(' oak', 'OAK') → boolean true
    pos('cocoa', 'co', 2) → real 3
    pos('a.b.cde', '.', -2) → real 4
    pos('oak', '') → real
    matchword('soak an oak', 'OAK') → real 9
    scan('red maple', 'dml') → real 3
    skip('  oak') → real 3
    skip('aab', 'a', 2) → real 3
    match('ash, elm', 'ELM') → real 2
    item('ash,elder,elm', 'el') → real -2
    item('ash,elm', 'a') → real 1
    elements('a,,b') → real 3
    element$('a/ b /c', 2, '/') → string 'b'
    pieces(('a' + chr$(10)) + 'b') → real 2
    piece$('a/ b /c', 2, '/') → string ' b '
    getword$('an  old oak', 2) → string 'old'
    between$('a<b>c', '<', '>') → string 'b'
    ");
}

#[test]
fn conversions() {
    assert_snapshot!(results(
        "str$(1.50) ; str$(true) ; val(' -4. ') ; val('') ; val('four') ; val('four', 0) ; val('1,5')
        val('2 at $3,000.50', 2) ; encode$(35, 36) ; convert(chr$(1) + chr$(2)) ; convert(chr$(255), 1)
        base64encode$('oak') ; base64decode$('b2Fr') ; sprintf$('%-4s|%3i|%b|%%', 'a', 7, 5)
        sprintf$('%.2m and %.2f', -9876.543, 0) ; sprintf$('%p', 1) ; f$('[[2 * 3]] in [[''a]]''[1:1]]]')
        f$('[[1') ; 'oak' |> left$(2) |> ucase$()"
    ), @"
    str$(1.50) → string '1.5'
    str$(true) → string '1'
    val(' -4. ') → real -4
    val('') → real 0
    val('four') → range error
    val('four', 0) → real 0
    val('1,5') → real
    val('2 at $3,000.50', 2) → real 3000.5
    encode$(35, 36) → string 'Z'
    convert(chr$(1) + chr$(2)) → real 513
    convert(chr$(255), 1) → real -1
    base64encode$('oak') → string 'b2Fr'
    base64decode$('b2Fr') → string 'oak'
    sprintf$('%-4s|%3i|%b|%%', 'a', 7, 5) → string 'a   |  7|101|%'
    sprintf$('%.2m and %.2f', -9876.543, 0) → string '-9,876.54 and 0.00'
    sprintf$('%p', 1) → string
    f$('[[2 * 3]] in [[''a]]''[1:1]]]') → string '6 in a'
    f$('[[1') → range error
    ('oak' |> left$(2)) |> ucase$() → string 'OA'
    ");
}

#[test]
fn dates() {
    assert_snapshot!(results(
        "days('16000301') ; days('1600-01-01') ; days('20230229') ; date$(61) ; date$(61, 3)
        date$(61, 4) ; date$(0) ; date$ ; day$(1) ; seconds('16000102 000105') ; time$(47100)"
    ), @"
    days('16000301') → real 61
    days('1600-01-01') → real 1
    days('20230229') → real
    date$(61) → string '16000301'
    date$(61, 3) → string '01-Mar-1600'
    date$(61, 4) → string 'March 1, 1600'
    date$(0) → string
    date$ → string
    day$(1) → string 'Saturday'
    seconds('16000102 000105') → real 86465
    time$(47100) → string '13:05'
    ");
}

#[test]
fn arguments_are_checked_as_far_as_they_are_documented() {
    assert_snapshot!(results(
        "len(5) ; left$('a') ; left$('a', 1, wide: true) ; uuid$ ; no_such(1) ; 5 |> len()"
    ), @"
    len(5) → type error
    left$('a') → type error
    left$('a', 1, wide: true) → string
    uuid$ → string
    no_such(1) → unknown
    5 |> len() → type error
    ");
}
