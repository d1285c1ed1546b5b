use fixity_syntax::Dialect::Pascal;
use insta::assert_snapshot;

use super::program;
use crate::testing::{annotated, answers, worksheet};

const VARIABLES: &str = "var a, b, c: integer; r: real; ok: Boolean; k: char; s: set of char;";

#[test]
fn a_type_error_names_the_operator_both_types_and_what_is_accepted() {
    assert_snapshot!(program(VARIABLES, "a := r div 2;\nok := k + 1 > 2;\nok := 1 in s;\nok := s < s"), @"
    a := r div 2;
           ^^^ error type: `div` cannot take a real and an integer; it takes two integers
    ok := k + 1 > 2;
            ^ error type: `+` cannot take a char and an integer; it takes two numbers, two sets of one type, or two strings or chars
    ok := 1 in s;
            ^^ error type: `in` cannot take an integer and a set of char; it takes an ordinal value and a set of its type
    ok := s < s
            ^ error type: `<` cannot take a set of char and a set of char; it takes two numbers, two strings or chars, two Booleans, or two enumerated values of one type
    ");
}

#[test]
fn missing_parentheses_give_one_error() {
    let body = "ok := a > b and b > c;\nok := a = 1 or b = 2 xor k in s;\nok := r < 1.5 and ok;\nok := not k in s;\nok := a > -1 and a < 9;\nok := a > b && ok";
    assert_snapshot!(program(VARIABLES, body), @"
    ok := a > b and b > c;
          ^^^^^^^^^^^^^^^ error missing-parentheses: `and` binds tighter than `>`, so this reads `a > (b and b) > c`; write `(a > b) and (b > c)`
    ok := a = 1 or b = 2 xor k in s;
          ^^^^^^^^^^^^^^^^^^^^^^^^^ error missing-parentheses: `or` binds tighter than `=`, so this reads `a = (1 or b) = (2 xor k) in s`; write `(a = 1) or (b = 2) xor (k in s)`
    ok := r < 1.5 and ok;
          ^^^^^^^^^^^^^^ error missing-parentheses: `and` binds tighter than `<`, so this reads `r < (1.5 and ok)`; write `(r < 1.5) and ok`
    ok := not k in s;
          ^^^^^^^^^^ error missing-parentheses: `not` binds tighter than `in`, so this reads `(not k) in s`; write `not (k in s)`
    ok := a > -1 and a < 9;
          ^^^^^^^^^^^^^^^^ error missing-parentheses: `and` binds tighter than `>`, so this reads `a > (-(1 and a)) < 9`; write `(a > -1) and (a < 9)`
    ok := a > b && ok
          ^^^^^^^^^^^ error missing-parentheses: `and` binds tighter than `>`, so this reads `a > (b && ok)`; write `(a > b) and ok`
    ");
}

#[test]
fn a_bitwise_and_stays_with_its_comparison() {
    assert_snapshot!(program(VARIABLES, "ok := (a and 4) = 4 and b > c;\nok := a and 4 = 4 and b and 2 = 2"), @"
    ok := (a and 4) = 4 and b > c;
          ^^^^^^^^^^^^^^^^^^^^^^^ error missing-parentheses: `and` binds tighter than `=`, so this reads `(a and 4) = (4 and b) > c`; write `((a and 4) = 4) and (b > c)`
    ok := a and 4 = 4 and b and 2 = 2
          ^^^^^^^^^^^^^^^^^^^^^^^^^^^ error missing-parentheses: `and` binds tighter than `=`, so this reads `(a and 4) = ((4 and b) and 2) = 2`; write `(a and 4 = 4) and (b and 2 = 2)`
    ");
}

#[test]
fn a_chain_or_a_true_type_error_is_not_blamed_on_parentheses() {
    assert_snapshot!(program(VARIABLES, "ok := a < b < c;\nok := r < 1.5 and k"), @"
    ok := a < b < c;
          ^^^^^^^^^ error syntax: comparisons do not chain; put each in parentheses and join them with `and`
    ok := r < 1.5 and k
                  ^^^ error type: `and` cannot take a real and a char; it takes two Booleans or two integers
    ");
}

#[test]
fn unknown_operands_silence_errors_but_a_comparison_is_still_a_boolean() {
    assert_snapshot!(answers(Pascal, &["x + 'a'", "x > 1", "x / y", "false and x", "x div 0", "x * [1]"]), @"
    x + 'a' → string
    x > 1 → Boolean
    x / y → real
    false and x → Boolean
    x div 0 → integer
    x * [1] → unknown
    ");
}

#[test]
fn sixteen_bit_corners() {
    let corners = [
        "-32767 - 1",
        "-(-32767 - 1)",
        "abs($8000)",
        "maxint + 1 - 1",
        "$12345",
        "pred(-32767)",
        "1 shl 15",
    ];
    assert_snapshot!(answers(Pascal, &corners), @"
    (-32767) - 1 → integer -32768
    -((-32767) - 1) → integer -32768
    abs($8000) → integer -32768
    (maxint + 1) - 1 → range error
    $12345 → integer 9029
    pred(-32767) → range error
    1 shl 15 → integer -32768
    ");
}

#[test]
fn values_are_shown_as_source_text() {
    let values = [
        "chr(39)",
        "chr(7)",
        "'a' + #13 + 'b'",
        "copy('ab', 1, 1)",
        "4 / 2",
        "['a'..'c'] - ['b']",
        "#27'[0m'",
        "'é'",
    ];
    assert_snapshot!(answers(Pascal, &values), @r#"
    chr(39) → char ''''
    chr(7) → char #7
    ('a' + #13) + 'b' → string 'a' + #13 + 'b'
    copy('ab', 1, 1) → string "a"
    4 / 2 → real 2.0
    ['a'..'c'] - ['b'] → set of char ['a','c']
    #27'[0m' → string #27 + '[0m'
    'é' → char
    "#);
}

#[test]
fn where_the_readings_differ_both_are_shown() {
    assert_snapshot!(annotated(Pascal, "(-8) shr 1 + 1;\n8 shr 1;\n'ab' = 'abc';\n'ab' = 'ac'"), @"
    (-8) shr 1 + 1«= -3 (manual) or 32765 (implementation)»;
         ^^^ warning disputed: the manual says `shr` copies the sign bit, but ALICE 1.3.1 fills with zeros
    8 shr 1«= 4»;
    'ab' = 'abc'«= true (manual) or false (implementation)»;
         ^ warning disputed: the manual stops comparing at the end of the shorter string, so a prefix is equal; in ALICE 1.3.1 it is smaller
    'ab' = 'ac'«= false»
    ");
}

#[test]
fn a_worksheet_can_declare_enumerations_sets_and_pointers() {
    let lines = "let day: (mon, tue, wed)\nlet p: ^integer\nlet s: string\n[mon..tue] + [succ(tue)]\nday < wed\np^ + s\np = nil\nlet x: word";
    assert_snapshot!(worksheet(Pascal, lines), @"
    dialect: pascal
    let day: (mon, tue, wed)
    let p: ^integer
    let s: string
    [mon..tue] + [succ(tue)]«= [mon..wed]»
    day < wed
    p^ + s
       ^ error type: `+` cannot take an integer and a string; it takes two numbers, two sets of one type, or two strings or chars
    p = nil
    let x: word
           ^^^^ error type: ALICE Pascal has no type `word`; choose `AnyFile`, `BlockFile`, `Boolean`, `Generic`, `Pointer`, `byte`, `char`, `integer`, `real`, or `text`
    ");
}
