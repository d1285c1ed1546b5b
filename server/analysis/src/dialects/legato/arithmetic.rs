//! The values behind the rows of the operand table.

use std::cmp::Ordering;

use super::types::{self, INT, Width, common, convert, mismatch};
use crate::Code;
use crate::operands::{
    Inputs, Outcome, Stop, division_by_zero, out_of_range, text_value, with_article,
};
use crate::types::Type;
use crate::value::{Operand, Value};

pub(super) fn truth(operand: &Operand) -> Option<bool> {
    operand.float().map(|number| number != 0.0)
}

/// A `boolean` is a number.
pub(super) fn flag(holds: bool) -> Outcome {
    Ok(i128::from(holds).into())
}

pub(super) fn unary(inputs: &Inputs<'_>) -> Outcome {
    match (inputs.name, inputs.value(0)?) {
        ("-", Value::Float(float)) => Ok((-float).into()),
        ("-", Value::Integer(integer)) => fit(inputs, inputs.result, -integer),
        ("~", Value::Integer(integer)) => fit(inputs, inputs.result, !integer),
        (_, value) => Ok(value.clone()),
    }
}

pub(super) fn not(inputs: &Inputs<'_>) -> Outcome {
    flag(!inputs.get(0, truth)?)
}

pub(super) fn binary(inputs: &Inputs<'_>) -> Outcome {
    convert(&combine(inputs, inputs.name, inputs.operands)?, inputs.result)
}

/// The variable's new value.
pub(super) fn increment(inputs: &Inputs<'_>) -> Outcome {
    let operands = [inputs.operands[0].clone(), INT.with(1)];
    convert(&combine(inputs, &inputs.name[1..], &operands)?, inputs.result)
}

pub(super) fn assign(inputs: &Inputs<'_>) -> Outcome {
    match mismatch(&inputs.operands[1].ty, inputs.result) {
        Some(_) => mixed_store(inputs),
        None => convert(&inputs.operands[1], inputs.result),
    }
}

pub(super) fn compound(inputs: &Inputs<'_>) -> Outcome {
    convert(&combine(inputs, inputs.name.trim_end_matches('='), inputs.operands)?, inputs.result)
}

pub(super) fn join(inputs: &Inputs<'_>) -> Outcome {
    let value = text_value([inputs.text(0)?, inputs.text(1)?].concat())?;
    convert(&Operand { ty: types::joined(inputs.operands), value: Some(value) }, inputs.result)
}

/// A store whose right side is of another kind than its target.
pub(super) fn mixed_store(inputs: &Inputs<'_>) -> Outcome {
    if let Some(message) = mismatch(&inputs.operands[1].ty, inputs.result) {
        inputs.warn(Code::Doubtful, message);
    }
    Err(Stop::Unknown)
}

/// Applies an arithmetic, bitwise or shift operator to two numbers, as C does.
fn combine(inputs: &Inputs<'_>, operator: &str, operands: &[Operand]) -> Outcome<Operand> {
    let is_shift = matches!(operator, "<<" | ">>");
    let ty = common(if is_shift { &operands[..1] } else { operands });
    if matches!(operator, "/" | "%") && truth(&operands[1]) == Some(false) {
        return division_by_zero();
    }
    let value = if is_shift {
        shift(operator, operands, &ty)?
    } else {
        match (convert(&operands[0], &ty)?, convert(&operands[1], &ty)?) {
            (Value::Integer(a), Value::Integer(b)) => fit(inputs, &ty, exact(operator, a, b))?,
            _ => Inputs { name: operator, operands, warning: None.into(), ..*inputs }
                .float_arithmetic()?
                .into(),
        }
    };
    Ok(Operand { ty, value: Some(value) })
}

/// Only a product of two `qword`s can wrap here, and its low bits stay right.
fn exact(operator: &str, left: i128, right: i128) -> i128 {
    match operator {
        "+" => left + right,
        "-" => left - right,
        "*" => left.wrapping_mul(right),
        "/" => left / right,
        "%" => left % right,
        "&" => left & right,
        "^" => left ^ right,
        _ => left | right,
    }
}

/// Unsigned types are meant to wrap, so only signed ones draw a warning.
fn fit(inputs: &Inputs<'_>, ty: &Type, exact: i128) -> Outcome {
    let width = Width::of(ty).ok_or(Stop::Unknown)?;
    let wrapped = width.wrap(exact);
    if width.is_signed && wrapped != exact {
        let ty = with_article(&types::name(ty));
        inputs
            .warn(Code::Overflow, format!("{exact} does not fit in {ty}, and wraps to {wrapped}"));
    }
    Ok(wrapped.into())
}

fn shift(operator: &str, operands: &[Operand], ty: &Type) -> Outcome {
    let (width, count) = Width::of(ty).zip(operands[1].integer()).ok_or(Stop::Unknown)?;
    if !(0..width.bits.into()).contains(&count) {
        let (ty, most) = (with_article(&types::name(ty)), width.bits - 1);
        return out_of_range(format!("{ty} can be shifted by 0 to {most} places, not {count}"));
    }
    let bits = operands[0].integer().ok_or(Stop::Unknown)?;
    Ok(width.wrap(if operator == "<<" { bits << count } else { bits >> count }).into())
}

pub(super) fn compare_numbers(inputs: &Inputs<'_>) -> Outcome {
    flag(inputs.holds(order(inputs)?))
}

/// How two numbers compare. `None` if one is NaN.
pub(super) fn order(inputs: &Inputs<'_>) -> Outcome<Option<Ordering>> {
    match (inputs.integer(0), inputs.integer(1)) {
        _ if mixes_signs(inputs.operands) => Err(Stop::Unknown),
        (Ok(left), Ok(right)) => Ok(Some(left.cmp(&right))),
        _ => Ok(inputs.float(0)?.partial_cmp(&inputs.float(1)?)),
    }
}

/// Whether a signed and an unsigned integer meet with a top bit set. The manual warns that such a
/// pair may compare wrongly.
fn mixes_signs(operands: &[Operand]) -> bool {
    let widened = |it: &Operand| Width::of(&common(std::slice::from_ref(it))).zip(it.integer());
    let [left, right] = operands else { return false };
    widened(left).zip(widened(right)).is_some_and(|((left, a), (right, b))| {
        left.is_signed != right.is_signed && (left.has_top_bit(a) || right.has_top_bit(b))
    })
}

/// Beyond ASCII, order hangs on the file's encoding.
pub(super) fn compare_strings(inputs: &Inputs<'_>) -> Outcome {
    let (left, right) = (inputs.text(0)?, inputs.text(1)?);
    let has_one_encoding = inputs.operands[0].ty == inputs.operands[1].ty;
    if (left.is_ascii() && right.is_ascii())
        || (has_one_encoding && matches!(inputs.name, "==" | "!="))
    {
        flag(inputs.holds(Some(left.cmp(right))))
    } else {
        Err(Stop::Unknown)
    }
}

/// Both sides have been evaluated, yet one known side may settle it.
pub(super) fn logic(inputs: &Inputs<'_>) -> Outcome {
    let settling = inputs.name == "||";
    let sides = [0, 1].map(|side| truth(&inputs.operands[side]));
    match sides {
        _ if sides.contains(&Some(settling)) => flag(settling),
        [Some(_), Some(_)] => flag(!settling),
        _ => Err(Stop::Unknown),
    }
}
