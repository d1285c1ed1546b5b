//! The functions that the compiler itself knows. No row sees an EMPTY argument unless
//! `calls` lets it through.

mod numbers;
mod strings;

use super::logic::{self, Truth};
use super::types::{
    ANY, ARRAY, BOOLEAN, EMPTY, FLOAT, HASH, INT, INTEGER, NUM, STR, STRING, numeric_type,
};
use crate::builtin::{Builtin, builtin};
use crate::operands::Yields::{Always, ByValue, Derived, Unknown};
use crate::operands::{Class, Inputs, Outcome, Stop};
use crate::types::Type;
use crate::value::{Operand, Value};

#[rustfmt::skip]
pub(super) static ALL: &[Builtin] = &[
    builtin("Abs(x)",                    &[NUM],      Derived(|it| numeric_type(&it[0])), "The magnitude of a number.").computes(numbers::abs),
    builtin("Int(x)",                    &[NUM],      Always(INTEGER), "Drops the fraction.").computes(numbers::to_integer),
    builtin("Round(x)",                  &[NUM],      Always(INTEGER), "The nearest integer; a half goes away from zero.").computes(numbers::to_integer),
    builtin("Sqr(x)",                    &[NUM],      Always(FLOAT),   "The square root.").computes(numbers::square_root),
    builtin("Sqrt(x)",                   &[NUM],      Always(FLOAT),   "The square root.").computes(numbers::square_root),
    builtin("Exp(x)",                    &[NUM],      Always(FLOAT),   "e to the power of x.").computes(|it| Ok(it.float(0)?.exp().into())),
    builtin("Log(x)",                    &[NUM],      Always(FLOAT),   "The natural logarithm.").computes(numbers::logarithm),
    builtin("Sin(degrees)",              &[NUM],      Always(FLOAT),   "The sine.").computes(|it| Ok(numbers::radians(it)?.sin().into())),
    builtin("Cos(degrees)",              &[NUM],      Always(FLOAT),   "The cosine.").computes(|it| Ok(numbers::radians(it)?.cos().into())),
    builtin("Tan(degrees)",              &[NUM],      Always(FLOAT),   "The tangent.").computes(numbers::tangent),
    builtin("ATan(x[, y])",              &[NUM],      ByValue,         "The heading from 0 to 360 degrees whose tangent is x / y; EMPTY if both are 0.").computes(numbers::heading),
    builtin("Min(x, ...)",               &[ANY],      ByValue,         "The least of some numbers or of some strings.").computes(numbers::extreme),
    builtin("Max(x, ...)",               &[ANY],      ByValue,         "The greatest of some numbers or of some strings.").computes(numbers::extreme),
    builtin("BitAnd(bits, ...)",         &[INT],      Always(INTEGER), "The bits that are set in every argument.").computes(|it| numbers::bitwise(it, |a, b| a & b)),
    builtin("BitOr(bits, ...)",          &[INT],      Always(INTEGER), "The bits that are set in any argument.").computes(|it| numbers::bitwise(it, |a, b| a | b)),
    builtin("BitXor(bits, ...)",         &[INT],      Always(INTEGER), "The bits that are set in an odd number of arguments.").computes(|it| numbers::bitwise(it, |a, b| a ^ b)),
    builtin("BitNot(bits)",              &[INT],      Always(INTEGER), "Inverts all 32 bits.").computes(|it| Ok((!it.integer(0)?).into())),

    builtin("Z(x)",                      &[ANY],      Derived(zapped_type), "EMPTY if x is false, zero or \"\"; otherwise x.").computes(zap),
    builtin("Zap(x)",                    &[ANY],      Derived(zapped_type), "EMPTY if x is false, zero or \"\"; otherwise x.").computes(zap),
    builtin("IsEmpty(x)",                &[ANY],      Always(BOOLEAN), "Whether x is EMPTY.").computes(|it| is_among(it, Class::only(EMPTY))),
    builtin("IsNum(x)",                  &[ANY],      Always(BOOLEAN), "Whether x is a number or a boolean.").computes(|it| is_among(it, NUM)),
    builtin("IsString(x)",               &[ANY],      Always(BOOLEAN), "Whether x is a string.").computes(|it| is_among(it, STR)),
    builtin("IsArray(x)",                &[ANY],      Always(INTEGER), "How many dimensions x has; 0 if it is no array.").computes(dimensions),
    builtin("If(condition, yes[, no])",  &[ANY],      Unknown,         "Evaluates only `yes` if the condition is true, and only `no` if not."),
    builtin("StrCase(x)",                &[ANY],      Unknown,         "Evaluates x with letter case counting in its comparisons and searches."),

    builtin("Str(x[, decimals])",        &[ANY, INT], Always(STRING),  "x as text; a number with exactly so many decimals.").computes(strings::str),
    builtin("Val(text)",                 &[STR],      ByValue,         "The number that the text spells, or EMPTY.").computes(strings::val),
    builtin("Len(text)",                 &[STR],      Always(INTEGER), "The number of characters.").computes(|it| Ok(strings::length(it.text(0)?).into())),
    builtin("Left(text, count)",         &[STR, INT], Always(STRING),  "The first characters.").computes(strings::left),
    builtin("Right(text, count)",        &[STR, INT], Always(STRING),  "The last characters.").computes(strings::right),
    builtin("Mid(text, start[, count])", &[STR, INT], Always(STRING),  "The characters from a position on; the first is at 1.").computes(strings::mid),
    builtin("InStr(text, part)",         &[STR],      Always(INTEGER), "Where the part first occurs, or 0.").computes(strings::position),
    builtin("First(separator, text)",    &[STR],      Always(STRING),  "The text before the first separator; all of it if there is none.").computes(strings::first),
    builtin("Rest(separator, text)",     &[STR],      ByValue,         "The text after the first separator; EMPTY if there is none.").computes(strings::rest),
    builtin("Trim(text)",                &[STR],      Always(STRING),  "Strips blanks from both ends.").computes(|it| Ok(it.text(0)?.trim_matches(strings::BLANKS).into())),
    builtin("LTrim(text)",               &[STR],      Always(STRING),  "Strips blanks from the start.").computes(|it| Ok(it.text(0)?.trim_start_matches(strings::BLANKS).into())),
    builtin("RTrim(text)",               &[STR],      Always(STRING),  "Strips blanks from the end.").computes(|it| Ok(it.text(0)?.trim_end_matches(strings::BLANKS).into())),
    builtin("UCase(text)",               &[STR],      Always(STRING),  "With ASCII letters in upper case.").computes(|it| Ok(it.text(0)?.to_ascii_uppercase().into())),
    builtin("LCase(text)",               &[STR],      Always(STRING),  "With ASCII letters in lower case.").computes(|it| Ok(it.text(0)?.to_ascii_lowercase().into())),
    builtin("String(count[, text])",     &[INT, STR], Always(STRING),  "The text, or a space, so many times over.").computes(strings::repeat),
    builtin("String$(count[, text])",    &[INT, STR], Always(STRING),  "The text, or a space, so many times over.").computes(strings::repeat),
    builtin("Chr(code)",                 &[INT],      Always(STRING),  "The character with this Unicode number.").computes(strings::character),
    builtin("Chr$(code)",                &[INT],      Always(STRING),  "The character with this Unicode number.").computes(strings::character),
    builtin("Asc(x)",                    &[ANY],      ByValue,         "The Unicode number of the first character of x as text; EMPTY if there is none.").computes(strings::code),

    builtin("Atom(text)",                &[ANY],      Always(INTEGER), "A number that stands for the text."),
    builtin("AtomStr(atom)",             &[ANY],      Unknown,         "The text that an atom stands for."),
    builtin("NewHash()",                 &[],         Always(HASH),    "A new hash with no entries."),
    builtin("Dim(array[, dimension])",   &[ANY],      Always(INTEGER), "The size of an array in its first or given dimension."),
    builtin("Eval(code[, object])",      &[ANY],      Unknown,         "Evaluates text as an expression, with the object's properties in scope.").wild(),
    builtin("Count(array[, condition])", &[ANY],      Unknown,         "How many elements meet the condition, which sees their properties."),
    builtin("CountShips(condition)",     &[ANY],      Unknown,         "How many ships meet the condition."),
    builtin("CountPlanets(condition)",   &[ANY],      Unknown,         "How many planets meet the condition."),
    builtin("Find(array, condition, result)", &[ANY], Unknown,         "`result` for the first element that meets the condition, or EMPTY."),
    builtin("FindShip(condition)",       &[ANY],      Unknown,         "The Id of the first ship that meets the condition, or EMPTY."),
    builtin("FindPlanet(condition)",     &[ANY],      Unknown,         "The Id of the first planet that meets the condition, or EMPTY."),
    builtin("Key(keymap, key)",          &[ANY],      Unknown,         "The atom of the command that a key is bound to, or EMPTY."),
    builtin("ByName(text)",              &[ANY],      Unknown,         "Stands for the keymap or hook whose name is the text."),
    builtin("CC$Trace(x)",               &[ANY],      Unknown,         "Logs x and yields it."),
];

/// The built-in that a name means when a `(` follows it, whatever a program declares.
pub(super) fn named(name: &str) -> Option<&'static Builtin> {
    ALL.iter().find(|builtin| builtin.name().eq_ignore_ascii_case(name))
}

/// From which argument on a search evaluates them once for each object, among its properties.
pub(super) fn first_argument_per_object(builtin: &Builtin) -> Option<usize> {
    match builtin.name() {
        "Count" | "Find" => Some(1),
        "CountShips" | "CountPlanets" | "FindShip" | "FindPlanet" => Some(0),
        _ => None,
    }
}

fn zapped_type(operands: &[Operand]) -> Type {
    match logic::is(&operands[0], Truth::True) {
        Some(true) => operands[0].ty.clone(),
        Some(false) => EMPTY.into(),
        None => Type::Unknown,
    }
}

fn zap(inputs: &Inputs<'_>) -> Outcome {
    let is_kept = inputs.get(0, |it| logic::is(it, Truth::True))?;
    if is_kept { inputs.value(0).cloned() } else { Ok(Value::Nothing) }
}

fn is_among(inputs: &Inputs<'_>, class: Class) -> Outcome {
    Ok(inputs.get(0, |it| class.admits(&it.ty))?.into())
}

fn dimensions(inputs: &Inputs<'_>) -> Outcome {
    match inputs.operands[0].ty {
        Type::Basic(ARRAY | HASH) => Err(Stop::Unknown),
        _ => Ok(0.into()),
    }
}
