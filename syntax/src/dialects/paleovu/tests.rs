use insta::assert_snapshot;

use crate::testing::{check_formatting, check_reparsing, errors, sketch};
use crate::{Dialect, Language};

const QUERIES: Language = Language::Program(Dialect::Paleovu);
const SAMPLE: &str =
    "[Age] >= 6000 AND [Age] <= 9000\nNOT ([Depth] / 100 < 2.5)\n\n-v * 2 <> w\n1 + 2\n3\n";

#[test]
fn a_variable_name_is_whatever_stands_in_the_brackets() {
    assert_snapshot!(sketch(QUERIES, "not [Depth AND 2] > .5e1"), @"ExpressionStatement‹Binary‹Prefix‹not [Depth AND 2]› > .5e1››");
}

#[test]
fn each_bad_line_gets_one_error() {
    assert_snapshot!(errors(QUERIES, "[a] >\n[] = 1\n1 [b\n+1\n1 < 2\n"), @r#"
    1: ">": expected an operand after this
    2: "[]": expected a variable name between the brackets
    3: "[b": this variable name has no closing `]`
    4: "+": expected an operand, found `+`
    "#);
}

#[test]
fn reparsing_equals_parsing() {
    check_reparsing(Dialect::Paleovu, SAMPLE, &["[", "]", "<", "=", "!", ".", "e", "let a = "]);
}

#[test]
fn formatting_keeps_the_tree_and_is_stable() {
    check_formatting(Dialect::Paleovu, SAMPLE);
}
