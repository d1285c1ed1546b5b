//! What each operator takes and gives, and the arithmetic behind it.

use super::numbers::{self, Exact, agreed, as_truth, nearest, number};
use super::types::{BOOLEAN, INTEGER, NUMBER, REAL, STRING, TEXT};
use crate::Code;
use crate::operands::Yields::{Always, Derived};
use crate::operands::{Class, Inputs, Outcome, Rule, Stop, division_by_zero, rule, text_value};
use crate::types::{Basic, Type};
use crate::value::{Operand, Value};

/// The switch under which integers wrap round, where otherwise they raise an exception.
pub(super) const WRAPS: u8 = 1;

const WHOLE: Class = Class::of("integer", &[INTEGER, BOOLEAN]);
const TRUTH: Class = Class::only(BOOLEAN);

const ARITHMETIC: &[&str] = &["+", "-", "*", "+=", "-=", "*="];
const UNARY: &[&str] = &["+", "-", "++"];
const COMPARISON: &[&str] = &["=", "<>", "<", "<=", ">", ">="];
const BITWISE: &[&str] = &["and", "or", "xor"];

#[rustfmt::skip]
pub(super) const RULES: &[Rule] = &[
    rule(&["^", "^="],      &[NUMBER, NUMBER], Always(REAL),                    power),
    rule(UNARY,             &[WHOLE],          Derived(|it| kept(it, INTEGER)), integer_unary).unadvertised(),
    rule(UNARY,             &[NUMBER],         Derived(|it| kept(it, REAL)),    real_unary),
    rule(ARITHMETIC,        &[WHOLE, WHOLE],   Derived(|it| kept(it, INTEGER)), integer_arithmetic).unadvertised(),
    rule(ARITHMETIC,        &[NUMBER, NUMBER], Derived(|it| kept(it, REAL)),    real_arithmetic),
    rule(&["/", "/="],      &[NUMBER, NUMBER], Derived(quotient_type),          divide),
    rule(&["+", "+=", "&"], &[TEXT, TEXT],     Derived(|it| kept(it, STRING)),  join),

    rule(COMPARISON,        &[NUMBER, NUMBER], Always(BOOLEAN),                 compare),
    rule(COMPARISON,        &[TEXT, TEXT],     Always(BOOLEAN),                 compare),

    rule(&["not"],          &[NUMBER],         Always(BOOLEAN),                 |it| Ok((!truth(it, 0)?).into())),
    rule(BITWISE,           &[TRUTH, TRUTH],   Always(BOOLEAN),                 logic),
    rule(BITWISE,           &[WHOLE, WHOLE],   Always(INTEGER),                 bitwise).unadvertised(),
    rule(BITWISE,           &[NUMBER, NUMBER], Always(REAL),                    bitwise),
    rule(&["imp"],          &[NUMBER, NUMBER], Always(BOOLEAN),                 implication),
    rule(&["eqv"],          &[NUMBER, NUMBER], Always(BOOLEAN),                 |it| Ok((truth(it, 0)? == truth(it, 1)?).into())),
];

fn custom(operand: &Operand) -> Option<&Type> {
    operand.ty.declared_name().map(|_| &operand.ty)
}

/// A custom type survives being combined with itself or with a plain value.
fn kept(operands: &[Operand], plain: Basic) -> Type {
    let mut customs = operands.iter().filter_map(custom);
    let first = customs.next().filter(|first| customs.all(|other| other == *first));
    first.filter(|it| *it.base() == plain).map_or(plain.into(), Type::clone)
}

/// Only scaling keeps a custom type: a ratio has none.
fn quotient_type(operands: &[Operand]) -> Type {
    if operands.last().and_then(custom).is_some() { REAL.into() } else { kept(operands, REAL) }
}

fn check_custom_types(inputs: &Inputs<'_>) -> Outcome<()> {
    let name = |index: usize| inputs.operands.get(index)?.ty.declared_name();
    match (name(0), name(1)) {
        (Some(left), Some(right)) if left != right && !inputs.name.starts_with('*') => {
            let message =
                format!("`{}` cannot mix the custom types `{left}` and `{right}`", inputs.name);
            Err(Stop::Fault(Code::Type, message))
        }
        _ => Ok(()),
    }
}

fn fitted(inputs: &Inputs<'_>, result: i128) -> Outcome {
    if inputs.switches & WRAPS == 0 { numbers::integer(result) } else { Ok((result as i32).into()) }
}

fn integer_unary(inputs: &Inputs<'_>) -> Outcome {
    fitted(inputs, nearest(&real_unary(inputs)?)?)
}

fn real_unary(inputs: &Inputs<'_>) -> Outcome {
    let (sign, increment) =
        (if inputs.name == "-" { -1 } else { 1 }, i128::from(inputs.name == "++"));
    let small = inputs.integer(0).ok().and_then(|it| it.checked_mul(sign)?.checked_add(increment));
    if let Some(small) = small {
        return Ok(small.into());
    }
    let result = number(inputs, 0)? * numbers::whole(sign) + numbers::whole(increment);
    stored(inputs, result, numbers::unrounded)
}

fn integer_arithmetic(inputs: &Inputs<'_>) -> Outcome {
    fitted(inputs, nearest(&real_arithmetic(inputs)?)?)
}

fn real_arithmetic(inputs: &Inputs<'_>) -> Outcome {
    check_custom_types(inputs)?;
    let operator = &inputs.name[..1];
    if let (Ok(left), Ok(right)) = (inputs.integer(0), inputs.integer(1)) {
        let small = match operator {
            "+" => left.checked_add(right),
            "-" => left.checked_sub(right),
            _ => left.checked_mul(right),
        };
        if let Some(small) = small {
            return Ok(small.into());
        }
    }
    let (left, right) = (number(inputs, 0)?, number(inputs, 1)?);
    match operator {
        "+" => stored(inputs, left + right, numbers::unrounded),
        "-" => stored(inputs, left - right, numbers::unrounded),
        _ => stored(inputs, left * right, numbers::real),
    }
}

fn divide(inputs: &Inputs<'_>) -> Outcome {
    if inputs.integer(1) == Ok(0) {
        return division_by_zero();
    }
    stored(inputs, numbers::quotient(&number(inputs, 0)?, &number(inputs, 1)?)?, numbers::real)
}

fn power(inputs: &Inputs<'_>) -> Outcome {
    let (base, exponent) = (number(inputs, 0)?, number(inputs, 1)?);
    match has_fraction(inputs) && exponent.is_integer() {
        true => numbers::fraction(numbers::exact_power(&base, exponent.numer())?),
        false => numbers::power(&base, &exponent),
    }
}

/// Arithmetic on a fraction gives a fraction, and is never rounded.
pub(super) fn stored(inputs: &Inputs<'_>, result: Exact, round: fn(&Exact) -> Outcome) -> Outcome {
    if has_fraction(inputs) { numbers::fraction(result) } else { round(&result) }
}

fn has_fraction(inputs: &Inputs<'_>) -> bool {
    inputs.operands.iter().any(|it| matches!(it.value, Some(Value::Fraction(_))))
}

fn join(inputs: &Inputs<'_>) -> Outcome {
    check_custom_types(inputs)?;
    text_value([inputs.text(0)?, inputs.text(1)?].concat())
}

fn compare(inputs: &Inputs<'_>) -> Outcome {
    check_custom_types(inputs)?;
    Ok(inputs.holds(numbers::order(inputs.value(0)?, inputs.value(1)?)).into())
}

pub(super) fn truth(inputs: &Inputs<'_>, index: usize) -> Outcome<bool> {
    as_truth(inputs.value(index)?).ok_or(Stop::Unknown)
}

/// Both sides are always evaluated, but one may settle the result.
fn logic(inputs: &Inputs<'_>) -> Outcome {
    match inputs.name {
        "xor" => Ok((truth(inputs, 0)? != truth(inputs, 1)?).into()),
        name => inputs.settled_by(name == "or"),
    }
}

/// The width is not documented, so a result that depends on it has no value.
fn bitwise(inputs: &Inputs<'_>) -> Outcome {
    let side = |index| i64::try_from(nearest(inputs.value(index)?)?).or(Err(Stop::Unknown));
    let result = match inputs.name {
        "and" => side(0)? & side(1)?,
        "or" => side(0)? | side(1)?,
        _ => side(0)? ^ side(1)?,
    };
    Ok(agreed(i128::from(result), i128::from(result as i32))?.into())
}

fn implication(inputs: &Inputs<'_>) -> Outcome {
    const WHY: &str = "the vendor's table makes `imp` true only for true and false, and its later text \
        makes it false only then; write `not a or b`, or `a and not b`";
    // The two readings are opposites, so they differ even where the operands are unknown.
    inputs.warn(Code::Disputed, WHY);
    let is_refuted = truth(inputs, 0)? & !truth(inputs, 1)?;
    inputs.disputed(WHY, Ok(is_refuted.into()), Ok((!is_refuted).into()))
}
