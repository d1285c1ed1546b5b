//! Functions of numbers.

use std::cmp::Ordering;
use std::f64::consts::PI;

use crate::dialects::pcc2::arithmetic::{is_almost_zero, order, wrapped};
use crate::dialects::pcc2::types::{NUM, STR};
use crate::model::*;

pub(super) fn abs(inputs: &Inputs<'_>) -> Outcome {
    match inputs.value(0)? {
        Value::Float(float) => Ok(float.abs().into()),
        _ => wrapped(inputs.integer(0)?.abs()),
    }
}

pub(super) fn spread_of_abs(arguments: &[Interval]) -> Option<Interval> {
    let [low, high] = arguments.first()?.ends();
    Interval::between(low.max(-high).max(0), high.max(-low))
}

pub(super) fn spread_of_mask(arguments: &[Interval]) -> Option<Interval> {
    let masks = arguments.iter().filter(|it| it.low >= 0);
    Interval::between(0, masks.map(|it| it.high).min()?.into())
}

/// Adds `bias` away from zero, and then drops the fraction.
pub(super) fn to_integer(inputs: &Inputs<'_>, bias: f64) -> Outcome {
    let Value::Float(float) = *inputs.value(0)? else { return wrapped(inputs.integer(0)?) };
    match float {
        _ if float.is_nan() => Err(Stop::Unknown),
        _ if float.abs() > i32::MAX.into() => out_of_range("this does not fit in a 32-bit integer"),
        _ => Ok(((float + bias.copysign(float)) as i32).into()),
    }
}

pub(super) fn square_root(inputs: &Inputs<'_>) -> Outcome {
    match inputs.float(0)? {
        number if number < 0.0 => out_of_range("a negative number has no square root"),
        number => Ok(number.sqrt().into()),
    }
}

pub(super) fn logarithm(inputs: &Inputs<'_>) -> Outcome {
    match inputs.float(0)? {
        number if number <= 0.0 => out_of_range("only a positive number has a logarithm"),
        number => Ok(number.ln().into()),
    }
}

pub(super) fn radians(inputs: &Inputs<'_>) -> Outcome<f64> {
    match inputs.float(0)? {
        degrees if degrees.abs() > 1e6 => out_of_range("an angle may be at most 1000000 degrees"),
        degrees => Ok(degrees * (PI / 180.0)),
    }
}

pub(super) fn tangent(inputs: &Inputs<'_>) -> Outcome {
    let angle = radians(inputs)?;
    let (sine, cosine) = (trigonometry::sin(angle), trigonometry::cos(angle));
    if is_almost_zero(cosine) { division_by_zero() } else { Ok((sine / cosine).into()) }
}

pub(super) fn heading(inputs: &Inputs<'_>) -> Outcome {
    let (x, y) = (inputs.float(0)?, if inputs.operands.len() > 1 { inputs.float(1)? } else { 1.0 });
    if x == 0.0 && y == 0.0 {
        return Ok(Value::Nothing);
    }
    let degrees = x.atan2(y) * (180.0 / PI);
    Ok(if degrees < 0.0 { degrees + 360.0 } else { degrees }.into())
}

pub(super) fn are_comparable(operands: &[Operand]) -> bool {
    let all_are = |class: Class| operands.iter().all(|it| class.admits(&it.ty) == Some(true));
    operands.len() == 1 || all_are(NUM) || all_are(STR)
}

/// `Min` and `Max`. The winner keeps its own type, and the later one wins a tie.
pub(super) fn extreme(inputs: &Inputs<'_>, winning: Ordering) -> Outcome {
    let operands = inputs.operands;
    if !are_comparable(operands) {
        let message = format!("`{}` takes either numbers or strings", inputs.name);
        return Err(Stop::Fault(Code::Type, message));
    }
    let winner = operands[1..].iter().try_fold(&operands[0], |best, next| {
        Some(if order(best, next, inputs.manner)? == winning { best } else { next })
    });
    winner.and_then(|it| it.value.clone()).ok_or(Stop::Unknown)
}

pub(super) fn bitwise(inputs: &Inputs<'_>, combine: fn(i128, i128) -> i128) -> Outcome {
    let next = |bits, index| Ok(combine(bits, inputs.integer(index)?));
    wrapped((1..inputs.operands.len()).try_fold(inputs.integer(0)?, next)?)
}
