use insta::assert_snapshot;

use crate::testing::{check_formatting, check_reparsing, errors, sketch};
use crate::{Dialect, Language};

const PROGRAM: Language = Language::Program(Dialect::Sheerpower);
const EXPRESSIONS: Language = Language::Expressions(Dialect::Sheerpower);

const EVERY_CONSTRUCT: &str = include_str!("every_construct.spsrc");

#[test]
fn every_construct_parses() {
    assert_eq!(errors(PROGRAM, EVERY_CONSTRUCT), "");
    assert_eq!(errors(PROGRAM, &EVERY_CONSTRUCT.replace('\n', " \r\n").to_uppercase()), "");
}

#[test]
fn reparsing_equals_parsing() {
    #[rustfmt::skip]
    let fragments = &[
        "!", "!=", "=", "&", "&\n", "\\", "'", "\"", "/*", "*/", "//", ":", ";", "#", "@", "->", "|>",
        "[", "]", "[[", "<b", "[[%spcode]]", "%text\n", "%end text", "%debug ", "%", "$", "_", "*",
        "++", "+=", "end if", "end routine", "end macro", "routine a_b",
    ];
    check_reparsing(Dialect::Sheerpower, EVERY_CONSTRUCT, fragments);
}

#[test]
fn the_ladder() {
    let lines =
        "-2 ^ -3 ** 2\nnot a = b and c or d xor e imp f eqv g\na + 1 |> f(2)\nn++\ns$[:*-1:2]";
    assert_snapshot!(sketch(EXPRESSIONS, lines), @"
    ExpressionStatement‹Prefix‹- Binary‹Binary‹2 ^ Prefix‹- 3›› ** 2›››
    ExpressionStatement‹Binary‹Binary‹Binary‹Binary‹Binary‹Prefix‹not Binary‹a = b›› and c› or d› xor e› imp f› eqv g››
    ExpressionStatement‹Binary‹Binary‹a + 1› |> Call‹f Arguments‹( 2 )››››
    ExpressionStatement‹Postfix‹n ++››
    ExpressionStatement‹Slice‹s$ Arguments‹[ Range‹: Binary‹Opaque‹*› - 1› : 2› ]›››
    ");
}

#[test]
fn an_exclamation_mark_compares_only_between_operands() {
    let text = "a = b != c\n!= a comment\na = 1 !======\na = 1 != the first one\nstop != done";
    assert_snapshot!(sketch(PROGRAM, text), @"
    Assignment‹a = Binary‹b != c››
    Assignment‹a = 1›
    Assignment‹a = 1›
    Jump‹stop›
    ");
}

#[test]
fn lines_continue() {
    let text = "a = 1 + ! why\n 2\nif a then & \n b = 1\nc = a\n |> abs()\ndim d(1),\n e(2)\nprint a,\nb = 2 \\ c = 3";
    assert_snapshot!(sketch(PROGRAM, text), @"
    Assignment‹a = Binary‹1 + 2››
    If‹Arm‹if Condition‹a› then Assignment‹b = 1›››
    Assignment‹c = Binary‹a |> Call‹abs Arguments‹( )››››
    Declaration‹dim Declarator‹d Arguments‹( 1 )›› , Declarator‹e Arguments‹( 2 )›››
    Command‹print a ,›
    Assignment‹b = 2›
    Assignment‹c = 3›
    ");
}

#[test]
fn statement_words_are_names_too() {
    let text = "for i = 1 to 2\nnext = 1\nprint(i) = 2\nprint (i) = 2\nnext i\noption++";
    assert_snapshot!(sketch(PROGRAM, text), @"
    Loop‹LoopSetup‹for Assignment‹i = 1› to 2› «Assignment‹next = 1› Assignment‹Call‹print Arguments‹( i )›› = 2› Command‹print Binary‹Paren‹( i )› = 2››» LoopStep‹next i››
    ExpressionStatement‹Postfix‹option ++››
    ");
}

#[test]
fn clauses_tell_words_from_values() {
    let text = "open file out:name n$ + '.txt', access output, lock
ask table t, field #i : prompt p$
set table t, field last: partial key a to b
line input #out, at row, col, eof done?: text$
print #out,#0
pass nowait, window: command$
debug on show total";
    assert_snapshot!(sketch(PROGRAM, text), @"
    Command‹open Clause‹file out› : Clause‹name Binary‹n$ + '.txt'›› , Clause‹access output› , Clause‹lock››
    Command‹ask Clause‹table t› , Clause‹field # i› : Clause‹prompt p$››
    Command‹set Clause‹table t› , Clause‹field last› : Clause‹partial key a to b››
    Command‹line input Clause‹# out› , Clause‹at row , col› , Clause‹eof done?› : text$›
    Command‹print Clause‹# out› , Clause‹# 0››
    Command‹pass Clause‹nowait› , Clause‹window› : command$›
    Command‹debug Clause‹on show total››
    ");
}

#[test]
fn routines_and_their_calls() {
    let text = "private routine tax_of$ with real net, rate = 2, returning tax: private n
end routine
tax_of with net -1, rate returning tax t
t = tax_of(1, rate = 2)";
    assert_snapshot!(sketch(PROGRAM, text), @"
    Routine‹Heading‹private routine tax_of $ Parameters‹with Parameter‹NamedType‹real› net› , Parameter‹rate = 2› , returning Parameter‹tax› :› private Clause‹Declarator‹n››› «» end routine›
    CallStatement‹tax_of Arguments‹with Argument‹net Prefix‹- 1›› , Argument‹rate› returning Argument‹tax t›››
    Assignment‹t = Call‹tax_of Arguments‹( 1 , Argument‹rate = 2› )›››
    ");
}

#[test]
fn a_half_typed_line_gets_one_error() {
    let text = "do
  a = 1 +
loop
b = (1 + 2
c =
d = 4 * )
if d > then
  print 'open
end if
e$ = f$(1:2)
g == 1
end select
routine a_b
  for i = 1 to 3
end routine
routine c_d
routine e_f with
end routine";
    assert_snapshot!(errors(PROGRAM, text), @r#"
    2: "+": expected an operand after this
    4: "2": expected `)` after this
    5: "=": expected an operand after this
    6: ")": expected an operand, found `)`
    7: "then": expected an operand, found `then`
    8: "'open": this string is not closed on its line
    10: ":": a slice takes square brackets, as in `s$[2:4]`
    11: "==": expected `=`, found `==`
    12: "end": this `end select` belongs to no open block
    14: "for": this `for` has no `next`
    16: "routine": this `routine` has no `end routine`
    17: "with": expected a name after this
    "#);
}

#[test]
fn a_page_that_opens_with_a_tag_is_a_template() {
    assert_snapshot!(sketch(PROGRAM, "<!doctype html> it's [[n]] [[%SPCODE]] n = 1"), @"
    Command‹<!doctype html> it's [[n]] [[%SPCODE]]›
    Assignment‹n = 1›
    ");
}

#[test]
fn formatting_keeps_the_tree_and_is_stable() {
    check_formatting(Dialect::Sheerpower, EVERY_CONSTRUCT);
}
