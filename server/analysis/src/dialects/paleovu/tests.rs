use fixity_syntax::Dialect::Paleovu;
use insta::assert_snapshot;

use crate::testing::{annotated, answers, worksheet};

#[test]
fn error_cells_name_both_types_and_what_is_accepted() {
    assert_snapshot!(annotated(Paleovu, "[a] + [b] > 1\n2 / [a] > 1\n[a] = [b]\n[a] < [b]"), @"
    [a] + [b] > 1
        ^ error type: `+` cannot take a Variable and a Variable; it takes two numbers, a Variable and a number, or a number and a Variable
    2 / [a] > 1
      ^ error type: `/` cannot take a Long and a Variable; it takes two numbers or a Variable and a number
    [a] = [b]
        ^ error type: `=` cannot take a Variable and a Variable; it takes two numbers, a Variable and a number, a number and a Variable, or two Booleans
    [a] < [b]
    ");
}

#[test]
fn forced_cells_warn_and_still_have_a_value() {
    assert_snapshot!(annotated(Paleovu, "0 AND 0\n(1=2) OR 7\n([a] > 1) + 2\n[a] AND [a] > 1"), @"
    0 AND 0«= true»
      ^^^ warning forced-result: `AND` gives true whenever neither side is a Boolean
    (1=2) OR 7«= false»
          ^^ warning forced-result: `OR` ignores its right side, which is not a Boolean
    ([a] > 1) + 2«= false»
              ^ warning forced-result: `+` gives false whenever it is given a Boolean
    [a] AND [a] > 1
        ^^^ warning forced-result: `AND` ignores its left side, which is not a Boolean
    ");
}

#[test]
fn faults_are_errors_even_under_a_forced_cell() {
    assert_snapshot!(answers(Paleovu, &["[a] / 0", "1/0 AND 1", "(1=1) / 0", "2147483647 + 1", "2147483648", "-7 / 2"]), @"
    [a] / 0 → division-by-zero error
    (1 / 0) AND 1 → division-by-zero error
    (1 = 1) / 0 → Boolean false
    2147483647 + 1 → range error
    2147483648 → range error
    (-7) / 2 → Long -3
    ");
}

#[test]
fn a_query_should_be_a_condition() {
    assert_snapshot!(annotated(Paleovu, "[a] * 2\n\n1 / 0\nlong > 1"), @"
    [a] * 2
    ^^^^^^^ warning not-a-condition: a query should be true or false for each site, but this is a Variable; compare it with something

    1 / 0
    ^^^^^ error division-by-zero: this divides by zero
    long > 1
    ");
}

#[test]
fn a_worksheet_binds_names_for_the_lines_below() {
    assert_snapshot!(worksheet(Paleovu, "let n = 2 + 1\nlet ok: boolean\nn * 2\nok OR n > 2\nlet x: text"), @"
    dialect: paleovu
    let n = 2 + 1«= 3»
    let ok: boolean
    n * 2«= 6»
    ok OR n > 2«= true»
    let x: text
           ^^^^ error type: PaleoVu has no type `text`; choose `Boolean`, `Float`, `Long`, or `Variable`
    ");
}
