//! What each operator takes and gives.

use fixity_syntax::{Operator, Role};

use super::arithmetic::{
    assign, binary, compare_numbers, compare_strings, compound, increment, join, logic,
    mixed_store, not, unary,
};
use super::types::{self, BOOLEAN, common, is_array, is_integer, is_number, is_string, joined};
use crate::operands::Yields::{self, Always, Derived, Unknown};
use crate::operands::{Class, Rule, no_value, rule};

const ANY: Class = Class::ANY;
const INTEGER: Class = Class::such_that("integer", is_integer);
const NUMBER: Class = Class::such_that("number", is_number);
const STRING: Class = Class::such_that("string", is_string);
const ARRAY: Class = Class::such_that("array", is_array);
const HANDLE: Class = Class::only(types::HANDLE);
/// A string turns into a number wherever one is wanted.
const NUMERIC: Class = Class::such_that("number or string", |ty| is_number(ty) || is_string(ty));
const TESTABLE: Class =
    Class::such_that("value", |ty| is_number(ty) || is_string(ty) || *ty == types::HANDLE);

const COMMON: Yields = Derived(common);
const WIDENED_LEFT: Yields = Derived(|operands| common(&operands[..1]));
const LEFT: Yields = Derived(|operands| operands[0].ty.clone());
const RIGHT: Yields = Derived(|operands| operands[1].ty.clone());
const TRUTH: Yields = Always(BOOLEAN);

const ARITHMETIC: &[&str] = &["+", "-", "*", "/"];
const INTEGRAL: &[&str] = &["%", "&", "^", "|"];
const SHIFTS: &[&str] = &["<<", ">>"];
const COMPUTING: &[&str] = &["+", "-", "*", "/", "%", "&", "^", "|", "<<", ">>"];
const COMPARISON: &[&str] = &["<", "<=", ">", ">=", "==", "!="];
const EQUALITY: &[&str] = &["==", "!="];
const LOGIC: &[&str] = &["&&", "||"];
const ARITHMETIC_STORES: &[&str] = &["+=", "-=", "*=", "/="];
const INTEGRAL_STORES: &[&str] = &["%=", "&=", "^=", "|=", "<<=", ">>="];
const STRING_STORES: &[&str] = &["+=", ".="];

#[rustfmt::skip]
pub(super) const RULES: &[Rule] = &[
    rule(&["++", "--"],     &[INTEGER],            LEFT,            increment),
    rule(&["+", "-"],       &[NUMBER],             COMMON,          unary),
    rule(&["~"],            &[INTEGER],            COMMON,          unary),
    rule(&["+", "-", "~"],  &[STRING],             Unknown,         no_value).unadvertised(),
    rule(&["!"],            &[NUMBER],             TRUTH,           not),
    rule(&["!"],            &[TESTABLE],           TRUTH,           no_value).unadvertised(),

    rule(ARITHMETIC,        &[NUMBER, NUMBER],     COMMON,          binary),
    rule(INTEGRAL,          &[INTEGER, INTEGER],   COMMON,          binary),
    rule(SHIFTS,            &[INTEGER, INTEGER],   WIDENED_LEFT,    binary),
    rule(&["+"],            &[STRING, STRING],     Derived(joined), join),
    rule(COMPUTING,         &[STRING, NUMERIC],    Unknown,         no_value).unadvertised(),
    rule(COMPUTING,         &[NUMERIC, STRING],    Unknown,         no_value).unadvertised(),

    rule(COMPARISON,        &[NUMBER, NUMBER],     TRUTH,           compare_numbers),
    rule(COMPARISON,        &[STRING, STRING],     TRUTH,           compare_strings),
    rule(COMPARISON,        &[NUMERIC, NUMERIC],   TRUTH,           no_value).unadvertised(),
    rule(EQUALITY,          &[HANDLE, HANDLE],     TRUTH,           compare_numbers),
    rule(EQUALITY,          &[HANDLE, INTEGER],    TRUTH,           compare_numbers),
    rule(EQUALITY,          &[INTEGER, HANDLE],    TRUTH,           compare_numbers).unadvertised(),

    rule(LOGIC,             &[NUMBER, NUMBER],     TRUTH,           logic),
    rule(LOGIC,             &[TESTABLE, TESTABLE], TRUTH,           no_value).unadvertised(),

    rule(&["="],            &[ANY, ANY],           LEFT,            assign),
    rule(ARITHMETIC_STORES, &[NUMBER, NUMBER],     LEFT,            compound),
    rule(INTEGRAL_STORES,   &[INTEGER, INTEGER],   LEFT,            compound),
    rule(STRING_STORES,     &[STRING, STRING],     LEFT,            join),
    // The manual restricts only the target.
    rule(ARITHMETIC_STORES, &[NUMBER, ANY],        LEFT,            mixed_store).unadvertised(),
    rule(INTEGRAL_STORES,   &[INTEGER, ANY],       LEFT,            mixed_store).unadvertised(),
    rule(STRING_STORES,     &[STRING, ANY],        LEFT,            mixed_store).unadvertised(),
    rule(ARITHMETIC_STORES, &[ARRAY, ANY],         LEFT,            no_value).unadvertised(),
    rule(INTEGRAL_STORES,   &[ARRAY, ANY],         LEFT,            no_value).unadvertised(),
    rule(STRING_STORES,     &[ARRAY, ANY],         LEFT,            no_value).unadvertised(),

    rule(&[","],            &[ANY, ANY],           RIGHT,           |it| it.value(1).cloned()),
];

/// Whether the manual says which types the operator rejects.
pub(super) fn is_documented(operator: &Operator) -> bool {
    operator.role == Role::Assignment && !matches!(operator.spelling, "<<=" | ">>=")
}
