//! The guide's operand tables, and the arithmetic behind their cells.

use crate::Code;
use crate::operands::Yields::Always;
use crate::operands::{
    Class, Inputs, Outcome, Rule, division_by_zero, no_value, out_of_range, rule,
};
use crate::types::Basic;

pub(super) const LONG: Basic = Basic("Long");
pub(super) const FLOAT: Basic = Basic("Float");
pub(super) const VARIABLE: Basic = Basic("Variable");
pub(super) const BOOLEAN: Basic = Basic("Boolean");

const L: Class = Class::only(LONG);
const V: Class = Class::only(VARIABLE);
const B: Class = Class::only(BOOLEAN);
const NUMBER: Class = Class::of("number", &[LONG, FLOAT]);
const QUANTITY: Class = Class::of("number or Variable", &[LONG, FLOAT, VARIABLE]);
const EVERY: Class = Class::of("value", &[LONG, FLOAT, VARIABLE, BOOLEAN]);

const ARITHMETIC: &[&str] = &["+", "-", "*", "/"];
const ORDERING: &[&str] = &["<", "<=", ">", ">="];
const COMPARISON: &[&str] = &["<", "<=", ">", ">=", "=", "<>"];
const ALL_BUT_LOGIC: &[&str] = &["+", "-", "*", "/", "<", "<=", ">", ">=", "=", "<>"];
const LOGIC: &[&str] = &["AND", "OR"];

#[rustfmt::skip]
pub(super) const RULES: &[Rule] = &[
    rule(ARITHMETIC,       &[L, L],               Always(LONG),     long_arithmetic).unadvertised(),
    rule(ARITHMETIC,       &[NUMBER, NUMBER],     Always(FLOAT),    float_arithmetic),
    rule(ARITHMETIC,       &[V, NUMBER],          Always(VARIABLE), float_arithmetic),
    rule(&["+", "-", "*"], &[NUMBER, V],          Always(VARIABLE), no_value),

    rule(COMPARISON,       &[NUMBER, NUMBER],     Always(BOOLEAN),  compare),
    rule(COMPARISON,       &[V, NUMBER],          Always(BOOLEAN),  no_value),
    rule(COMPARISON,       &[NUMBER, V],          Always(BOOLEAN),  no_value),
    rule(ORDERING,         &[V, V],               Always(BOOLEAN),  no_value),
    rule(&["=", "<>"],     &[B, B],               Always(BOOLEAN),  compare),
    rule(ALL_BUT_LOGIC,    &[B, EVERY],           Always(BOOLEAN),  forced_false).unadvertised(),
    rule(ALL_BUT_LOGIC,    &[EVERY, B],           Always(BOOLEAN),  forced_false).unadvertised(),

    rule(LOGIC,            &[B, B],               Always(BOOLEAN),  |it| it.settled_by(it.name == "OR")),
    rule(LOGIC,            &[B, QUANTITY],        Always(BOOLEAN),  |it| forced_side(it, 0)),
    rule(LOGIC,            &[QUANTITY, B],        Always(BOOLEAN),  |it| forced_side(it, 1)),
    rule(LOGIC,            &[QUANTITY, QUANTITY], Always(BOOLEAN),  forced_true),

    rule(&["-"],           &[L],                  Always(LONG),     |it| long(-it.integer(0)?)),
    rule(&["-"],           &[NUMBER],             Always(FLOAT),    |it| Ok((-it.float(0)?).into())),
    rule(&["-"],           &[V],                  Always(VARIABLE), no_value),
    rule(&["-"],           &[B],                  Always(BOOLEAN),  forced_false),
    rule(&["NOT"],         &[B],                  Always(BOOLEAN),  |it| Ok((!it.boolean(0)?).into())),
    rule(&["NOT"],         &[QUANTITY],           Always(BOOLEAN),  forced_negation),
];

pub(super) fn long(value: i128) -> Outcome {
    match i32::try_from(value) {
        Ok(value) => Ok(value.into()),
        Err(_) => out_of_range(
            "this does not fit in a Long, which has 32 bits; write a Float such as `1.0`",
        ),
    }
}

pub(super) fn float(value: f64) -> Outcome {
    if value.is_finite() { Ok(value.into()) } else { out_of_range("this is too large for a Float") }
}

fn check_divisor(inputs: &Inputs<'_>) -> Outcome<()> {
    if inputs.name == "/" && inputs.float(1) == Ok(0.0) { division_by_zero() } else { Ok(()) }
}

fn long_arithmetic(inputs: &Inputs<'_>) -> Outcome {
    check_divisor(inputs)?;
    let (left, right) = (inputs.integer(0)?, inputs.integer(1)?);
    long(match inputs.name {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        _ => left / right,
    })
}

fn float_arithmetic(inputs: &Inputs<'_>) -> Outcome {
    check_divisor(inputs)?;
    float(inputs.float_arithmetic()?)
}

fn compare(inputs: &Inputs<'_>) -> Outcome {
    Ok(inputs.holds(inputs.float(0)?.partial_cmp(&inputs.float(1)?)).into())
}

fn forced_false(inputs: &Inputs<'_>) -> Outcome {
    inputs.warn(
        Code::ForcedResult,
        format!("`{}` gives false whenever it is given a Boolean", inputs.name),
    );
    Ok(false.into())
}

fn forced_true(inputs: &Inputs<'_>) -> Outcome {
    inputs.warn(
        Code::ForcedResult,
        format!("`{}` gives true whenever neither side is a Boolean", inputs.name),
    );
    Ok(true.into())
}

fn forced_negation(inputs: &Inputs<'_>) -> Outcome {
    inputs.warn(Code::ForcedResult, "`NOT` is taken to give false for anything but a Boolean");
    Ok(false.into())
}

fn forced_side(inputs: &Inputs<'_>, kept: usize) -> Outcome {
    let ignored = ["right", "left"][kept];
    inputs.warn(
        Code::ForcedResult,
        format!("`{}` ignores its {ignored} side, which is not a Boolean", inputs.name),
    );
    inputs.value(kept).cloned()
}
