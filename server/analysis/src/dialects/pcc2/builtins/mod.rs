//! The functions that the compiler itself knows.

mod numbers;
mod strings;

use std::cmp::Ordering;

use super::logic::{self, Truth};
use super::runtime::{arrays, calls, hashes};
use super::types::{
    ANY, ARRAY, BOOLEAN, EMPTY, FLOAT, HASH, INT, INTEGER, NUM, STR, STRING, empty, numeric_type,
};
use crate::model::Yields::{Always, ByValue, Derived, Unknown};
use crate::model::*;

pub(super) const ATOMS_ARE_UNKNOWN: &str =
    "the numbers of atoms depend on all that the game has loaded";

/// How a function takes its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// From the left, and an EMPTY one makes the result EMPTY.
    Strict,
    /// Strict, and they are compared with each other.
    Extreme,
    /// Strict, but the second is evaluated before the first.
    TextFirst,
    /// It looks at an EMPTY argument too.
    Inspecting,
    If,
    StrCase,
    Eval,
    /// A collection, and then code to run among each element's properties.
    Search,
    /// Only such code, for the game's ships or planets.
    GameSearch,
    Key,
    ByName,
}

const COUNT: Spread = Spread::Within(0, i32::MAX as i64);

#[rustfmt::skip]
static STRICT: &[Builtin] = &[
    builtin("Abs(x)",                    &[NUM],      Derived(|it| numeric_type(&it[0])), "The magnitude of a number.").computes(numbers::abs).spreads(Spread::By(numbers::spread_of_abs)),
    builtin("Int(x)",                    &[NUM],      Always(INTEGER), "Drops the fraction.").computes(|it| numbers::to_integer(it, 0.0)).spreads(Spread::Unchanged),
    builtin("Round(x)",                  &[NUM],      Always(INTEGER), "The nearest integer; a half goes away from zero.").computes(|it| numbers::to_integer(it, 0.5)).spreads(Spread::Unchanged),
    builtin("Sqr(x)",                    &[NUM],      Always(FLOAT),   "The square root.").computes(numbers::square_root),
    builtin("Sqrt(x)",                   &[NUM],      Always(FLOAT),   "The square root.").computes(numbers::square_root),
    builtin("Exp(x)",                    &[NUM],      Always(FLOAT),   "e to the power of x.").computes(|it| Ok(it.float(0)?.exp().into())),
    builtin("Log(x)",                    &[NUM],      Always(FLOAT),   "The natural logarithm.").computes(numbers::logarithm),
    builtin("Sin(degrees)",              &[NUM],      Always(FLOAT),   "The sine.").computes(|it| Ok(trigonometry::sin(numbers::radians(it)?).into())),
    builtin("Cos(degrees)",              &[NUM],      Always(FLOAT),   "The cosine.").computes(|it| Ok(trigonometry::cos(numbers::radians(it)?).into())),
    builtin("Tan(degrees)",              &[NUM],      Always(FLOAT),   "The tangent.").computes(numbers::tangent),
    builtin("ATan(x[, y])",              &[NUM],      ByValue,         "The heading from 0 to 360 degrees whose tangent is x / y; EMPTY if both are 0.").computes(numbers::heading),
    builtin("BitAnd(bits, ...)",         &[INT],      Always(INTEGER), "The bits that are set in every argument.").computes(|it| numbers::bitwise(it, |a, b| a & b)).spreads(Spread::By(numbers::spread_of_mask)),
    builtin("BitOr(bits, ...)",          &[INT],      Always(INTEGER), "The bits that are set in any argument.").computes(|it| numbers::bitwise(it, |a, b| a | b)),
    builtin("BitXor(bits, ...)",         &[INT],      Always(INTEGER), "The bits that are set in an odd number of arguments.").computes(|it| numbers::bitwise(it, |a, b| a ^ b)),
    builtin("BitNot(bits)",              &[INT],      Always(INTEGER), "Inverts all 32 bits.").computes(|it| Ok((!it.integer(0)?).into())),

    builtin("Z(x)",                      &[ANY],      Derived(zapped_type), "EMPTY if x is false, zero or \"\"; otherwise x.").computes(zap),
    builtin("Zap(x)",                    &[ANY],      Derived(zapped_type), "EMPTY if x is false, zero or \"\"; otherwise x.").computes(zap),
    builtin("IsArray(x)",                &[ANY],      Always(INTEGER), "How many dimensions x has; 0 if it is no array.").computes(dimensions),

    builtin("Str(x[, decimals])",        &[ANY, INT], Always(STRING),  "x as text; a number with exactly so many decimals.").computes(strings::str),
    builtin("Val(text)",                 &[STR],      ByValue,         "The number that the text spells, or EMPTY.").computes(strings::val),
    builtin("Len(text)",                 &[STR],      Always(INTEGER), "The number of characters.").computes(|it| Ok(strings::length(it.text(0)?).into())).spreads(COUNT),
    builtin("Left(text, count)",         &[STR, INT], Always(STRING),  "The first characters.").computes(strings::left),
    builtin("Right(text, count)",        &[STR, INT], Always(STRING),  "The last characters.").computes(strings::right),
    builtin("Mid(text, start[, count])", &[STR, INT], Always(STRING),  "The characters from a position on; the first is at 1.").computes(strings::mid),
    builtin("InStr(text, part)",         &[STR],      Always(INTEGER), "Where the part first occurs, or 0.").computes(strings::position).spreads(COUNT),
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

    builtin("Atom(text)",                &[ANY],      Always(INTEGER), "A number that stands for the text.").performs(|_, _| unknowable(ATOMS_ARE_UNKNOWN)),
    builtin("AtomStr(atom)",             &[ANY],      Unknown,         "The text that an atom stands for.").performs(|_, _| unknowable(ATOMS_ARE_UNKNOWN)),
    builtin("NewHash()",                 &[],         Always(HASH),    "A new hash with no entries.").performs(hashes::new_hash),
    builtin("Dim(array[, dimension])",   &[ANY],      Always(INTEGER), "The size of an array in its first or given dimension.").performs(arrays::size),
    builtin("CC$Trace(x)",               &[ANY],      Unknown,         "Logs x and yields it.").performs(|_, it| Ok(it.value(0)?.clone())),
];

#[rustfmt::skip]
static SPECIAL: &[(Form, Builtin)] = &[
    (Form::Extreme,    builtin("Min(x, ...)",                    &[ANY], ByValue,         "The least of some numbers or of some strings.").computes(|it| numbers::extreme(it, Ordering::Less))),
    (Form::Extreme,    builtin("Max(x, ...)",                    &[ANY], ByValue,         "The greatest of some numbers or of some strings.").computes(|it| numbers::extreme(it, Ordering::Greater))),
    (Form::TextFirst,  builtin("First(separator, text)",         &[STR], Always(STRING),  "The text before the first separator; all of it if there is none.").computes(strings::first)),
    (Form::TextFirst,  builtin("Rest(separator, text)",          &[STR], ByValue,         "The text after the first separator; EMPTY if there is none.").computes(strings::rest)),
    (Form::Inspecting, builtin("IsEmpty(x)",                     &[ANY], Always(BOOLEAN), "Whether x is EMPTY.").computes(|it| is_among(it, Class::only(EMPTY)))),
    (Form::Inspecting, builtin("IsNum(x)",                       &[ANY], Always(BOOLEAN), "Whether x is a number or a boolean.").computes(|it| is_among(it, NUM))),
    (Form::Inspecting, builtin("IsString(x)",                    &[ANY], Always(BOOLEAN), "Whether x is a string.").computes(|it| is_among(it, STR))),
    (Form::If,         builtin("If(condition, yes[, no])",       &[ANY], Unknown,         "Evaluates only `yes` if the condition is true, and only `no` if not.")),
    (Form::StrCase,    builtin("StrCase(x)",                     &[ANY], Unknown,         "Evaluates x with letter case counting in its comparisons and searches.")),
    (Form::Eval,       builtin("Eval(code[, object])",           &[ANY], Unknown,         "Evaluates text as an expression, with the object's properties in scope.").wild().performs(calls::eval)),
    (Form::Search,     builtin("Count(array[, condition])",      &[ANY], Unknown,         "How many elements meet the condition, which sees their properties.").performs(hashes::count)),
    (Form::Search,     builtin("Find(array, condition, result)", &[ANY], Unknown,         "`result` for the first element that meets the condition, or EMPTY.").performs(hashes::find)),
    (Form::GameSearch, builtin("CountShips(condition)",          &[ANY], Unknown,         "How many ships meet the condition.")),
    (Form::GameSearch, builtin("CountPlanets(condition)",        &[ANY], Unknown,         "How many planets meet the condition.")),
    (Form::GameSearch, builtin("FindShip(condition)",            &[ANY], Unknown,         "The Id of the first ship that meets the condition, or EMPTY.")),
    (Form::GameSearch, builtin("FindPlanet(condition)",          &[ANY], Unknown,         "The Id of the first planet that meets the condition, or EMPTY.")),
    (Form::Key,        builtin("Key(keymap, key)",               &[ANY], Unknown,         "The atom of the command that a key is bound to, or EMPTY.")),
    (Form::ByName,     builtin("ByName(text)",                   &[ANY], Unknown,         "Stands for the keymap or hook whose name is the text.")),
];

pub(super) fn all() -> impl Iterator<Item = &'static Builtin> {
    STRICT.iter().chain(SPECIAL.iter().map(|(_, builtin)| builtin))
}

/// `None` for a step that no program can name.
pub(super) fn form_of(builtin: &Builtin) -> Option<Form> {
    if STRICT.as_ptr_range().contains(&std::ptr::from_ref(builtin)) {
        return Some(Form::Strict);
    }
    SPECIAL.iter().find(|(_, it)| it == builtin).map(|&(form, _)| form)
}

/// An EMPTY argument makes the result EMPTY before any type is checked, and an unknown one may.
pub(super) fn settled_by_empty(builtin: &Builtin, arguments: &[Operand]) -> Option<Operand> {
    let doubtful = arguments.iter().position(|it| it.ty.is_unknown() || it.ty == EMPTY)?;
    let form = form_of(builtin)
        .filter(|it| matches!(it, Form::Strict | Form::Extreme | Form::TextFirst))?;
    // Arguments are combined in pairs from the left, so those before a third have been already.
    let combined = &arguments[..doubtful];
    let has_failed = doubtful >= 2
        && (builtin.misfit(&super::Pcc2, combined).is_some()
            || (form == Form::Extreme && !numbers::are_comparable(combined)));
    let is_empty = arguments.iter().any(|it| it.ty == EMPTY);
    (!has_failed).then(|| if is_empty { empty() } else { Operand::UNKNOWN })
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
    match inputs.operands[0].ty == ARRAY {
        true => Ok((arrays::sizes_of(inputs.value(0)?).ok_or(Stop::Unknown)?.len() as i128).into()),
        false => Ok(0.into()),
    }
}
