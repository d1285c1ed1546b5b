//! The operand table, and ALICE's 16-bit arithmetic.

use std::cmp::Ordering;

use super::types::{
    ANY_POINTER, B, BOOLEAN, C, I, INTEGER, INTEGERS, LONGEST_STRING, NUMBER, ORDINAL, REAL, SET,
    STRING, TEXTUAL, member_type, pointers_agree, same_base, set_of, sets_agree,
};
use crate::operands::Yields::{Always, Derived};
use crate::operands::{Class, Inputs, Outcome, Rule, Stop, division_by_zero, out_of_range, rule};
use crate::types::{Shape, Type};
use crate::value::{ByteSet, Operand, Value};

const ENUMERATED: Class =
    Class::such_that("enumerated value", |ty| matches!(ty.shape(), Some(Shape::Enumeration(_))));

const ARITHMETIC: &[&str] = &["+", "-", "*"];
const LOGIC: &[&str] = &["and", "or", "xor"];
const COMPARISON: &[&str] = &["=", "<>", "<", "<=", ">", ">="];
const ONE_TYPE: &str = "of one type";

#[rustfmt::skip]
pub(super) const RULES: &[Rule] = &[
    rule(&["not"],         &[B],                 Always(BOOLEAN),   |it| Ok((!it.boolean(0)?).into())),
    rule(&["not"],         &[I],                 Always(INTEGER),   |it| Ok((!it.integer(0)?).into())),
    rule(&["+", "-"],      &[I],                 Always(INTEGER),   integer_sign).unadvertised(),
    rule(&["+", "-"],      &[NUMBER],            Always(REAL),      real_sign),

    rule(ARITHMETIC,       &[I, I],              Always(INTEGER),   integer_arithmetic).unadvertised(),
    rule(ARITHMETIC,       &[NUMBER, NUMBER],    Always(REAL),      real_arithmetic),
    rule(ARITHMETIC,       &[SET, SET],          Derived(set_type), set_arithmetic).agreeing(ONE_TYPE, sets_agree),
    rule(&["+"],           &[TEXTUAL, TEXTUAL],  Always(STRING),    join),
    rule(&["/"],           &[NUMBER, NUMBER],    Always(REAL),      real_arithmetic),
    rule(&["div", "mod"],  &[I, I],              Always(INTEGER),   integer_division),
    rule(LOGIC,            &[B, B],              Always(BOOLEAN),   logic),
    rule(LOGIC,            &[I, I],              Always(INTEGER),   bitwise),
    rule(&["shl", "shr"],  &[I, I],              Always(INTEGER),   shift),

    rule(COMPARISON,       &[NUMBER, NUMBER],    Always(BOOLEAN),   compare_numbers),
    rule(COMPARISON,       &[C, C],              Always(BOOLEAN),   compare_numbers).unadvertised(),
    rule(COMPARISON,       &[TEXTUAL, TEXTUAL],  Always(BOOLEAN),   compare_strings),
    rule(COMPARISON,       &[B, B],              Always(BOOLEAN),   compare_numbers),
    rule(COMPARISON,       &[ENUMERATED, ENUMERATED], Always(BOOLEAN), compare_numbers).agreeing(ONE_TYPE, same_base),
    rule(&["=", "<>", "<=", ">="], &[SET, SET],  Always(BOOLEAN),   compare_sets).agreeing(ONE_TYPE, sets_agree),
    rule(&["=", "<>"],     &[ANY_POINTER, ANY_POINTER], Always(BOOLEAN), compare_nils).agreeing(ONE_TYPE, pointers_agree),
    rule(&["in"],          &[ORDINAL, SET],      Always(BOOLEAN),   membership).agreeing("of its type", can_be_member),
];

pub(super) fn integer(value: i128) -> Outcome {
    match INTEGERS.contains(&value) {
        true => Ok(value.into()),
        false => {
            out_of_range(format!("this comes to {value}, outside ALICE's integers, -32768..32767"))
        }
    }
}

/// Keeps the low 16 bits.
pub(super) fn wrapped(value: i128) -> Outcome {
    Ok(i32::from(value as i16).into())
}

pub(super) fn real(value: f64) -> Outcome {
    // Adding zero turns -0 into 0, which is how ALICE prints it.
    if value.is_finite() {
        Ok((value + 0.0).into())
    } else {
        out_of_range("this is too large for a real")
    }
}

/// A string or char as text. What follows a `StrEnd` is anyone's guess, so that has no value.
pub(super) fn text(inputs: &Inputs<'_>, index: usize) -> Outcome<Vec<char>> {
    let text: Vec<_> = match inputs.value(index)? {
        Value::Integer(code) => vec![char::from(*code as u8)],
        _ => inputs.text(index)?.chars().collect(),
    };
    if text.contains(&'\0') { Err(Stop::Unknown) } else { Ok(text) }
}

pub(super) fn join(inputs: &Inputs<'_>) -> Outcome {
    let parts: Outcome<Vec<_>> =
        (0..inputs.operands.len()).map(|index| text(inputs, index)).collect();
    match parts?.concat() {
        joined if joined.len() > LONGEST_STRING => {
            out_of_range(format!("a string holds at most {LONGEST_STRING} characters"))
        }
        joined => Ok(String::from_iter(joined).into()),
    }
}

/// The one overflow that ALICE lets pass: -(-32768) is -32768.
fn integer_sign(inputs: &Inputs<'_>) -> Outcome {
    wrapped(if inputs.name == "-" { -inputs.integer(0)? } else { inputs.integer(0)? })
}

fn real_sign(inputs: &Inputs<'_>) -> Outcome {
    real(if inputs.name == "-" { -inputs.float(0)? } else { inputs.float(0)? })
}

fn integer_arithmetic(inputs: &Inputs<'_>) -> Outcome {
    let (left, right) = (inputs.integer(0)?, inputs.integer(1)?);
    integer(match inputs.name {
        "+" => left + right,
        "-" => left - right,
        _ => left * right,
    })
}

fn real_arithmetic(inputs: &Inputs<'_>) -> Outcome {
    if inputs.name == "/" && inputs.float(1)? == 0.0 {
        division_by_zero()
    } else {
        real(inputs.float_arithmetic()?)
    }
}

fn integer_division(inputs: &Inputs<'_>) -> Outcome {
    match (inputs.name, inputs.integer(1)?) {
        (_, 0) => division_by_zero(),
        ("mod", divisor @ ..0) => {
            out_of_range(format!("`mod` needs a positive divisor, not {divisor}"))
        }
        ("mod", divisor) => Ok(inputs.integer(0)?.rem_euclid(divisor).into()),
        // What -32768 div -1 does is not on record.
        (_, divisor) => integer(inputs.integer(0)? / divisor).map_err(|_| Stop::Unknown),
    }
}

/// Both sides are always evaluated, but one known side may still settle the value.
fn logic(inputs: &Inputs<'_>) -> Outcome {
    match inputs.name {
        "xor" => Ok((inputs.boolean(0)? != inputs.boolean(1)?).into()),
        name => inputs.settled_by(name == "or"),
    }
}

fn bitwise(inputs: &Inputs<'_>) -> Outcome {
    let (left, right) = (inputs.integer(0)?, inputs.integer(1)?);
    Ok(Value::from(match inputs.name {
        "and" => left & right,
        "or" => left | right,
        _ => left ^ right,
    }))
}

fn shift(inputs: &Inputs<'_>) -> Outcome {
    let count = inputs.integer(1)?;
    if !(0..=15).contains(&count) {
        return out_of_range(format!("a shift count must lie in 0..15, and this is {count}"));
    }
    let value = inputs.integer(0)?;
    if inputs.name == "shl" {
        return wrapped(value << count);
    }
    let why = "the manual says `shr` copies the sign bit, but ALICE 1.3.1 fills with zeros";
    inputs.disputed(why, wrapped(value >> count), wrapped((value & 0xffff) >> count))
}

fn compare_numbers(inputs: &Inputs<'_>) -> Outcome {
    Ok(inputs.holds(inputs.float(0)?.partial_cmp(&inputs.float(1)?)).into())
}

fn compare_strings(inputs: &Inputs<'_>) -> Outcome {
    let (left, right) = (text(inputs, 0)?, text(inputs, 1)?);
    let shorter = left.len().min(right.len());
    let holds = |order| Ok(inputs.holds(Some(order)).into());
    let why = "the manual stops comparing at the end of the shorter string, so a prefix is equal; in ALICE 1.3.1 it is smaller";
    inputs.disputed(why, holds(left[..shorter].cmp(&right[..shorter])), holds(left.cmp(&right)))
}

/// The only pointer whose value is ever known is `nil`.
fn compare_nils(inputs: &Inputs<'_>) -> Outcome {
    inputs.value(0).and(inputs.value(1)).map(|_| inputs.holds(Some(Ordering::Equal)).into())
}

fn set(inputs: &Inputs<'_>, index: usize) -> Outcome<ByteSet> {
    if let Value::Set(set) = inputs.value(index)? { Ok(*set) } else { Err(Stop::Unknown) }
}

fn set_type(operands: &[Operand]) -> Type {
    let mut members = operands.iter().filter_map(|it| member_type(&it.ty));
    set_of(members.find(|it| !it.is_unknown()).unwrap_or(&Type::Unknown))
}

fn set_arithmetic(inputs: &Inputs<'_>) -> Outcome {
    let combined = set(inputs, 0)?.combine(set(inputs, 1)?, |left, right| match inputs.name {
        "+" => left | right,
        "-" => left & !right,
        _ => left & right,
    });
    Ok(combined.into())
}

fn compare_sets(inputs: &Inputs<'_>) -> Outcome {
    let (left, right) = (set(inputs, 0)?, set(inputs, 1)?);
    let order = match left.combine(right, |left, right| left & right) {
        _ if left == right => Some(Ordering::Equal),
        common if common == left => Some(Ordering::Less),
        common => (common == right).then_some(Ordering::Greater),
    };
    Ok(inputs.holds(order).into())
}

fn can_be_member(member: &Type, set: &Type) -> bool {
    member_type(set).is_some_and(|it| same_base(member, it))
}

fn membership(inputs: &Inputs<'_>) -> Outcome {
    let set = set(inputs, 1)?;
    Ok(u8::try_from(inputs.integer(0)?).is_ok_and(|member| set.contains(member)).into())
}
