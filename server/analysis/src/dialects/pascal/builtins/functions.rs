//! The predeclared functions.

use crate::dialects::pascal::compilers::Compiler;
use crate::dialects::pascal::operands::{real, rounded, whole, wrapped};
use crate::dialects::pascal::runtime::files;
use crate::dialects::pascal::runtime::strings;
use crate::dialects::pascal::text::{join, text};
use crate::dialects::pascal::types::{
    ANY_FILE as F, BOOLEAN, C, CHAR, I, INTEGER, LONGEST_STRING, NUMBER as N, ORDINAL as O,
    POINTER, REAL, STRING, TEXTUAL as S, bounds,
};
use crate::model::Spread::{By, Unchanged};
use crate::model::Yields::{Always, Derived};
use crate::model::*;

const ANY: Class = Class::ANY;
const LIKE_ARGUMENT: Yields =
    Derived(|arguments| arguments.first().map(|it| it.ty.base().clone()).unwrap_or_default());
const INT: Yields = Always(INTEGER);
const FLOAT: Yields = Always(REAL);
const TRUTH: Yields = Always(BOOLEAN);
const TEXT: Yields = Always(STRING);
const ADDRESS: Yields = Always(POINTER);
const BYTE: Spread = Spread::Within(0, 255);

#[rustfmt::skip]
pub(super) static FUNCTIONS: &[Builtin] = &[
    builtin("abs(number)",    &[N], LIKE_ARGUMENT, "The number without its sign.").computes(abs).spreads(By(magnitudes)),
    builtin("sqr(number)",    &[N], LIKE_ARGUMENT, "The number times itself.").computes(square).spreads(By(squares)),
    builtin("succ(ordinal)",  &[O], LIKE_ARGUMENT, "The next value of the same type.").computes(|it| step(it, 1)).spreads(By(|it| moved(it, 1))),
    builtin("pred(ordinal)",  &[O], LIKE_ARGUMENT, "The previous value of the same type.").computes(|it| step(it, -1)).spreads(By(|it| moved(it, -1))),

    builtin("sin(radians)",   &[N], FLOAT, "The sine.").computes(|it| real(trigonometry::sin(it.float(0)?))),
    builtin("cos(radians)",   &[N], FLOAT, "The cosine.").computes(|it| real(trigonometry::cos(it.float(0)?))),
    builtin("arctan(number)", &[N], FLOAT, "The angle, in radians, with this tangent.").computes(|it| real(it.float(0)?.atan())),
    builtin("exp(number)",    &[N], FLOAT, "e to this power.").computes(|it| real(it.float(0)?.exp())),
    builtin("ln(number)",     &[N], FLOAT, "The natural logarithm of a positive number.").computes(logarithm),
    builtin("sqrt(number)",   &[N], FLOAT, "The square root.").computes(square_root),
    builtin("Int(number)",    &[N], FLOAT, "The whole part, as a real.").computes(|it| real(it.float(0)?.trunc())),
    builtin("Frac(number)",   &[N], FLOAT, "What follows the point, with the number's sign.").computes(|it| real(it.float(0)?.fract())),
    builtin("random[(limit)]", &[I], Derived(|it| if it.is_empty() { REAL } else { INTEGER }.into()), "A real below 1, or an integer below the limit.").spreads(By(below_limit)),

    builtin("round(number)",  &[N], INT, "The nearest integer. Halves go away from zero, but in Free Pascal to the even one.").computes(|it| to_integer(it, rounded(it)?)),
    builtin("trunc(number)",  &[N], INT, "The whole part, as an integer.").computes(|it| to_integer(it, it.float(0)?.trunc())),
    builtin("Hi(integer)",    &[I], INT, "The upper byte.").computes(|it| Ok((it.integer(0)? >> 8 & 0xff).into())).spreads(BYTE),
    builtin("Lo(integer)",    &[I], INT, "The lower byte.").computes(|it| Ok((it.integer(0)? & 0xff).into())).spreads(BYTE),
    builtin("Swap(integer)",  &[I], INT, "The two bytes exchanged.").computes(|it| wrapped((it.integer(0)? as u16).swap_bytes().into())),
    builtin("odd(integer)",   &[I], TRUTH, "Whether the integer is odd.").computes(|it| Ok((it.integer(0)? & 1 == 1).into())).on_integers(|_, it, _| Ok(it & 1)),
    builtin("chr(code)",      &[I], Always(CHAR), "The character with a code in 0..255.").computes(|it| Ok(character(it.integer(0)? as i64)?.into())).on_integers(|_, it, _| character(it)).spreads(Unchanged),
    builtin("UpCase(char)",   &[C], Always(CHAR), "The capital of a letter a..z.").computes(capital),

    builtin("Length(text)",        &[S], INT, "How many characters the string holds.").computes(length).spreads(BYTE),
    builtin("StrLen(text)",        &[S], INT, "How many characters come before `StrEnd`.").computes(length).spreads(BYTE),
    builtin("Pos(part, text)",     &[S], INT, "Where the part first occurs, from 1; 0 if nowhere.").computes(|it| position(it, 0, 1)).spreads(BYTE),
    builtin("StrScan(text, part)", &[S], INT, "Like `Pos`, with the arguments exchanged.").computes(|it| position(it, 1, 0)).spreads(BYTE),
    builtin("Copy(text, start, count)", &[S, I], TEXT, "At most `count` characters from `start`, counted from 1.").computes(copy),
    builtin("Concat(text, ...)",   &[S], TEXT, "The strings joined, as by `+`.").computes(join),
    builtin("ArToString(array)",   &[ANY], TEXT, "An array of chars as a string."),

    builtin("FilePos(file)",          &[F], INT,   "The number of the current record.").performs(files::position),
    builtin("FileSize(file)",         &[F], INT,   "How many records the file has.").performs(files::size),
    builtin("LongFilePos(file)",      &[F], FLOAT, "`FilePos` for a large file."),
    builtin("LongFilePosition(file)", &[F], FLOAT, "`FilePos` for a large file."),
    builtin("LongFileSize(file)",     &[F], FLOAT, "`FileSize` for a large file."),
    builtin("ioresult",               &[],  INT,   "The outcome of the last input or output; 0 is success.").performs(last_outcome),
    builtin("ReadDir(var attributes)", &[I], TEXT, "The next name in the folder that `OpenDir` opened."),
    builtin("ParamCount",             &[],  INT,   "How many arguments the program was given.").performs(|host, _| no_arguments(host, 0)),
    builtin("ParamStr(number)",       &[I], TEXT,  "One of the program's arguments.").performs(|host, _| no_arguments(host, "")),

    builtin("KeyPressed",   &[],  TRUTH, "Whether a key is waiting to be read."),
    builtin("Char_Waiting", &[],  TRUTH, "Whether a key is waiting to be read."),
    builtin("Get_Char",     &[],  Always(CHAR), "The next key, without echo."),
    builtin("WhereX",       &[],  INT,   "The cursor's column."),
    builtin("WhereY",       &[],  INT,   "The cursor's row."),
    builtin("ScrXY(which)", &[I], INT,   "A measure of the screen or the cursor."),

    builtin("peek(address)",                &[I],      INT,     "The byte at an address."),
    builtin("MemAvail",                     &[],       INT,     "How much of the heap is free."),
    builtin("MaxAvail",                     &[],       INT,     "The largest free block of the heap."),
    builtin("SysFunc[(argument, ...)]",     &[],       INT,     "Calls a function of the system.").wild(),
    builtin("ISysCall[(argument, ...)]",    &[],       INT,     "Calls the operating system.").wild(),
    builtin("CIntFunc[(argument, ...)]",    &[],       INT,     "Calls a C function that gives an integer.").wild(),
    builtin("TPLibFunc[(argument, ...)]",   &[],       INT,     "Calls a function of the Turbo library.").wild(),
    builtin("CPtrFunc[(argument, ...)]",    &[],       ADDRESS, "Calls a C function that gives a pointer.").wild(),
    builtin("CLongFunc[(argument, ...)]",   &[],       ADDRESS, "Calls a C function that gives a long.").wild(),
];

fn is_alice(inputs: &Inputs<'_>) -> bool {
    Compiler::of(inputs).is_alice()
}

fn abs(inputs: &Inputs<'_>) -> Outcome {
    inputs.integer(0).map_or_else(
        |_| real(inputs.float(0)?.abs()),
        |it| if is_alice(inputs) { wrapped(it.abs()) } else { whole(inputs, it.abs()) },
    )
}

fn magnitudes(arguments: &[Interval]) -> Option<Interval> {
    let [low, high] = arguments.first()?.ends();
    Interval::between(low.max(-high).max(0), high.max(-low))
}

fn squares(arguments: &[Interval]) -> Option<Interval> {
    Interval::around(magnitudes(arguments)?.ends().map(|it| it * it))
}

fn moved(arguments: &[Interval], by: i128) -> Option<Interval> {
    Interval::around(arguments.first()?.ends().map(|it| it + by))
}

/// Turbo Pascal reads a negative limit as a large one.
fn below_limit(arguments: &[Interval]) -> Option<Interval> {
    let [low, high] = arguments.first()?.ends();
    Interval::between(0, high - 1).filter(|_| low > 0)
}

fn square(inputs: &Inputs<'_>) -> Outcome {
    inputs.integer(0).map_or_else(|_| real(inputs.float(0)?.powi(2)), |it| whole(inputs, it * it))
}

fn step(inputs: &Inputs<'_>, by: i128) -> Outcome {
    if *inputs.result == INTEGER && !is_alice(inputs) {
        return whole(inputs, inputs.integer(0)? + by);
    }
    let (next, bounds) = (inputs.integer(0)? + by, bounds(inputs.result).ok_or(Stop::Unknown)?);
    // For these two the integers stop at -32767.
    if !bounds.contains(&next) || next == -32768 {
        if !inputs.rules.notices_mistakes() {
            return Err(Stop::Unknown);
        }
        return out_of_range(format!(
            "there is no value {} this one",
            if by > 0 { "after" } else { "before" }
        ));
    }
    Ok(if *inputs.result == BOOLEAN { (next == 1).into() } else { next.into() })
}

fn logarithm(inputs: &Inputs<'_>) -> Outcome {
    let number = inputs.float(0)?;
    if number > 0.0 { real(number.ln()) } else { out_of_range("`ln` needs a positive number") }
}

fn square_root(inputs: &Inputs<'_>) -> Outcome {
    let number = inputs.float(0)?;
    if number >= 0.0 {
        real(number.sqrt())
    } else {
        out_of_range("a negative number has no square root")
    }
}

fn to_integer(inputs: &Inputs<'_>, number: f64) -> Outcome {
    if !is_alice(inputs) {
        whole(inputs, number as i128)
    } else if number.abs() <= 32767.0 {
        Ok((number as i32).into())
    } else {
        out_of_range("the result lies outside -32767..32767")
    }
}

fn no_arguments(host: &mut dyn Host, result: impl Into<Value>) -> Ran {
    host.assume("the program's arguments are not known").map(|()| result.into())
}

/// A run does not go on after input or output has failed.
fn last_outcome(_: &mut dyn Host, _: &Inputs<'_>) -> Ran {
    Ok(0.into())
}

fn character(code: i64) -> Outcome<i64> {
    match code {
        0..=255 => Ok(code),
        _ => out_of_range(format!("a character code lies in 0..255, and this is {code}")),
    }
}

fn capital(inputs: &Inputs<'_>) -> Outcome {
    Ok(Value::Integer((inputs.integer(0)? as u8).to_ascii_uppercase().into()))
}

fn length(inputs: &Inputs<'_>) -> Outcome {
    // The length is known even where some of the characters are not.
    let text = match inputs.value(0)? {
        Value::Text(text) if !text.contains('\0') => {
            text.split(strings::END).next().unwrap_or(text).into()
        }
        _ => text(inputs, 0)?,
    };
    Ok(Value::Integer(if text.is_ascii() { text.len() } else { text.chars().count() } as i128))
}

fn position(inputs: &Inputs<'_>, part: usize, whole: usize) -> Outcome {
    let (part, whole) = (text(inputs, part)?, text(inputs, whole)?);
    if part.is_empty() {
        return Err(Stop::Unknown);
    }
    Ok(Value::Integer(whole.find(&*part).map_or(0, |at| whole[..at].chars().count() as i128 + 1)))
}

fn copy(inputs: &Inputs<'_>) -> Outcome {
    let start = inputs.integer(1)?;
    if !(1..=LONGEST_STRING as i128).contains(&start) {
        return out_of_range(format!(
            "`Copy` starts at a position in 1..{LONGEST_STRING}, and this is {start}"
        ));
    }
    let count = usize::try_from(inputs.integer(2)?).map_err(|_| Stop::Unknown)?;
    let (whole, skipped) = (text(inputs, 0)?, start as usize - 1);
    let end = (skipped + count).min(whole.len());
    Ok(match whole.as_bytes()[..end].is_ascii() {
        true => whole[skipped.min(end)..end].into(),
        false => String::from_iter(whole.chars().skip(skipped).take(count)).into(),
    })
}
