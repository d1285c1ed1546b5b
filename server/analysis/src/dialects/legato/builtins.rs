//! The predefined names that Fixity knows. The host adds many more, so no other name is an error.
//!
//! Many functions are overloaded, so a signature here gives the usual form and is never enforced.

use fixity_syntax::Dialect;

use super::arithmetic::{flag, order};
use super::strings::{self, ascii};
use super::types::{self, BOOLEAN, DWORD, FLOAT, HANDLE, INT, STRING, WSTRING, array, is_number};
use crate::builtin::{Builtin, builtin};
use crate::operands::Yields::{self, Always, Derived, Unknown};
use crate::operands::{Class, Inputs, Outcome, Stop, text_value};
use crate::scope::{Scope, Symbol, SymbolKind};
use crate::types::{Basic, Type};
use crate::value::{Operand, Value};

/// A function that only reads its arguments.
const fn pure(signature: &'static str, yields: Yields, help: &'static str) -> Builtin {
    builtin(signature, &[Class::ANY], yields, help)
}

/// A function that may store into any variable it is given. A `wild` one may also run the
/// script's own functions, as hooks.
const fn host(signature: &'static str, yields: Yields, help: &'static str) -> Builtin {
    builtin(signature, &[], yields, help)
}

pub(super) fn is_pure(function: &Builtin) -> bool {
    !function.parameters.is_empty()
}

const LIST: Yields = Derived(|_| array(STRING.into(), None));
const TABLE: Yields = Derived(|_| array(array(STRING.into(), None), None));
const SAME_STRING: Yields = Derived(|arguments| match arguments.first() {
    Some(text) if types::is_string(&text.ty) => types::joined(&arguments[..1]),
    _ => Type::Unknown,
});
const COMMON: Yields = Derived(|arguments| match arguments.iter().all(|it| is_number(&it.ty)) {
    true => types::common(arguments),
    false => Type::Unknown,
});

#[rustfmt::skip]
static FUNCTIONS: &[Builtin] = &[
    pure("Absolute(x)",           Always(FLOAT),   "`x` without its sign.").computes(|it| math(it, f64::abs)),
    pure("Ceiling(x)",            Always(FLOAT),   "The least whole number not below `x`.").computes(|it| math(it, f64::ceil)),
    pure("Floor(x)",              Always(FLOAT),   "The greatest whole number not above `x`.").computes(|it| math(it, f64::floor)),
    pure("SquareRoot(x)",         Always(FLOAT),   "The square root of `x`.").computes(|it| math(it, f64::sqrt)),
    pure("Exponential(x)",        Always(FLOAT),   "e raised to `x`.").computes(|it| math(it, f64::exp)),
    pure("Power(base, exponent)", Always(FLOAT),   "`base` raised to `exponent`; infinite if too large.").computes(power),
    pure("NaN()",                 Always(FLOAT),   "The float that is not a number.").computes(|_| Ok(f64::NAN.into())),
    pure("Max(a, b)",             COMMON,          "The greater of two numbers.").computes(extreme),
    pure("Min(a, b)",             COMMON,          "The lesser of two numbers.").computes(extreme),
    pure("IsFinite(x)",           Always(BOOLEAN), "Whether `x` is neither infinite nor NaN.").computes(|it| flag(it.float(0)?.is_finite())),
    pure("IsNaN(x)",              Always(BOOLEAN), "Whether `x` is not a number.").computes(|it| flag(it.float(0)?.is_nan())),
    pure("Round(x, ...)",         Always(FLOAT),   "`x`, rounded."),
    pure("Log(x)",                Always(FLOAT),   "A logarithm of `x`."),
    pure("Sign(x)",               Unknown,         "The sign of `x`."),

    pure("GetStringLength(text)",                    Always(INT),     "How many characters `text` has.").computes(|it| Ok((ascii(it, 0)?.len() as i128).into())),
    pure("GetStringSegment(text, start[, count])",   SAME_STRING,     "Part of `text`, counted from 0; to its end without a `count`.").computes(strings::segment),
    pure("InString(text, needle[, matchCase])",      Always(INT),     "Where `needle` first stands in `text`, from 0; otherwise -1.").computes(|it| Ok(strings::position(it)?.into())),
    pure("IsInString(text, needle[, matchCase])",    Always(BOOLEAN), "Whether `text` holds `needle`.").computes(|it| flag(strings::position(it)? >= 0)),
    pure("PadString(text, width[, fill[, left]])",   Always(STRING),  "`text`, lengthened to `width` with `fill` or spaces.").computes(strings::pad),
    pure("LayerStringSegment(text, patch, start)",   Always(STRING),  "`text` with `patch` written over it, counted from 0.").computes(strings::layer),
    pure("MakeUpperCase(text)",                      Always(STRING),  "`text` in capitals.").computes(|it| text_value(ascii(it, 0)?.to_ascii_uppercase())),
    pure("MakeLowerCase(text)",                      Always(STRING),  "`text` in small letters.").computes(|it| text_value(ascii(it, 0)?.to_ascii_lowercase())),
    pure("TrimPadding(text)",                        Always(STRING),  "`text` without white space at either end.").computes(|it| text_value(ascii(it, 0)?.trim_ascii())),
    pure("FormatString(format, ...)",                Always(STRING),  "The arguments, laid out as `format` says."),
    pure("FloatToString(x, ...)",                    Always(STRING),  "A float as text."),
    pure("DecimalToFloat(text)",                     Always(FLOAT),   "The float that `text` spells."),
    pure("TextToInteger(text)",                      Always(INT),     "The integer that `text` spells."),
    pure("FindInString(text, needle, ...)",          Always(INT),     "Where `needle` stands in `text`."),
    pure("HasText(text)",                            Always(BOOLEAN), "Whether a string holds any text."),
    pure("HasNumeric(text)",                         Always(BOOLEAN), "Whether a string holds any digit."),
    pure("IsAlpha(text)",                            Always(BOOLEAN), "Whether it is all letters."),
    pure("IsAlphaNumeric(text)",                     Always(BOOLEAN), "Whether it is all letters and digits."),
    pure("IsUpper(text)",                            Always(BOOLEAN), "Whether it is in capitals."),
    pure("IsLower(text)",                            Always(BOOLEAN), "Whether it is in small letters."),
    host("AnalyzeText(text, ...)",                   Always(DWORD),   "Flags that describe a text."),
    host("ReplaceInString(text, old, new, ...)",     Always(STRING),  "`text` with `new` in place of `old`."),
    host("TrailStringAfterAlways(text, ...)",        Always(STRING),  "`text`, cut short."),
    host("ExplodeString(text, ...)",                 LIST,            "The parts of a delimited text."),
    host("Get8String(source, ...)",                  Always(STRING),  "Reads a string of 8-bit characters."),
    host("Get16String(source, ...)",                 Always(WSTRING), "Reads a string of 16-bit characters."),
    host("ReadSegment(source, ...)",                 Always(STRING),  "Reads a stretch of an object's text."),

    host("ArrayGetAxisSize(array, ...)",             Always(INT),     "How many elements an axis has room for."),
    host("ArrayGetAxisDepth(array, ...)",            Always(INT),     "How many elements of an axis are in use."),
    host("ArrayAddKeyName(array, ...)",              Always(INT),     "Adds a key to an axis."),
    host("ArrayGetKeyName(array, index, ...)",       Always(STRING),  "The key that is bound to an index."),
    host("ArrayGetKeys(array, ...)",                 LIST,            "The keys of an axis."),
    host("ArrayIsValidKeyName(key)",                 Always(BOOLEAN), "Whether a string may be a key."),
    host("ArrayToCluster(array, ...)",               Always(STRING),  "An array, packed into one string."),

    host("GetLastError()",                           Always(DWORD),   "The error code that the last function left."),
    host("GetLastErrorMessage()",                    Always(STRING),  "The message that goes with the last error."),
    pure("IsError([result])",                        Always(BOOLEAN), "Whether a result, or the last function, shows an error."),
    pure("IsNotError([result])",                     Always(BOOLEAN), "Whether a result, or the last function, shows no error."),
    pure("IsValidHandle(handle)",                    Always(BOOLEAN), "Whether a handle refers to an object."),
    host("CloseHandle(handle)",                      Always(INT),     "Releases an object."),

    host("OpenFile(path, ...)",                      Always(HANDLE),  "Opens a file that exists."),
    host("CreateFile(path, ...)",                    Always(HANDLE),  "Creates a file and opens it."),
    host("IsFile(path)",                             Always(BOOLEAN), "Whether the path leads to a file."),
    host("IsFolder(path)",                           Always(BOOLEAN), "Whether the path leads to a folder."),
    host("FileToString(path)",                       Always(STRING),  "The contents of a file."),
    host("EnumerateFiles(pattern, ...)",             LIST,            "The names of the files that match."),
    host("CSVReadTable(path, ...)",                  TABLE,           "The rows and columns of a CSV file."),
    host("GetScriptFilename()",                      Always(STRING),  "The path of the running script."),
    host("GetScriptsExtensionFolder()",              Always(STRING),  "The folder that holds extension scripts."),
    host("LogCreate(...)",                           Always(HANDLE),  "Creates a log."),
    host("PoolCreate(...)",                          Always(HANDLE),  "Creates a string pool."),
    host("WordParseCreate(...)",                     Always(HANDLE),  "Creates a word parser."),
    host("SGMLCreate(...)",                          Always(HANDLE),  "Creates an SGML parser."),
    host("GetActiveEditWindow()",                    Always(HANDLE),  "The edit window that is active."),

    host("AddMessage(format, ...)",                  Always(INT),     "Adds a line to a log."),
    host("MessageBox(format, ...)",                  Always(INT),     "Shows a message and waits.").wild(),
    host("OkCancelBox(format, ...)",                 Always(INT),     "Asks for OK or Cancel: `IDOK` or `IDCANCEL`.").wild(),
    host("DialogBox(resource, ...)",                 Always(INT),     "Runs a dialog.").wild(),
    host("MenuAddFunction(item, ...)",               Always(INT),     "Adds a function to the menus."),
    host("MenuFindFunctionID(code)",                 Always(INT),     "The number of a menu function."),
    host("MenuSetHook(function, ...)",               Always(INT),     "Has a menu function call into a script."),
    host("RunMenuFunction(function, ...)",           Always(INT),     "Runs a menu function.").wild(),
];

/// Some are documented by name alone.
const CONSTANTS: &[(&str, Basic, Option<i32>)] = &[
    ("TRUE", BOOLEAN, Some(1)),
    ("FALSE", BOOLEAN, Some(0)),
    ("true", BOOLEAN, Some(1)),
    ("false", BOOLEAN, Some(0)),
    ("NULL", INT, Some(0)),
    ("NULL_HANDLE", HANDLE, Some(0)),
    ("INVALID_HANDLE_VALUE", HANDLE, None),
    ("ERROR_NONE", INT, Some(0)),
    ("ERROR_FILE_NOT_FOUND", INT, Some(2)),
    ("ERROR_SOFT", INT, Some(i32::MIN)),
    ("ERROR_RANGE", INT, None),
    ("ERROR_OVERFLOW", INT, None),
    ("ERROR_INVALID_HANDLE", INT, None),
    ("IDOK", INT, Some(1)),
    ("IDCANCEL", INT, Some(2)),
    ("MB_INFO", INT, None),
    ("MB_STOP", INT, None),
    ("AXIS_X", INT, Some(0)),
    ("AXIS_ROW", INT, Some(0)),
    ("AXIS_Y", INT, Some(1)),
    ("AXIS_COL", INT, Some(1)),
    ("AXIS_Z", INT, Some(2)),
    ("AXIS_ALL", INT, Some(-1)),
    ("WP_SGML_TAG", INT, Some(1)),
    ("ARRAY_MAX_KEY_NAME_SIZE", INT, Some(80)),
];

pub(super) fn predeclared() -> Scope {
    let symbol = |name, kind, ty: Basic, value: Option<i32>| {
        let operand = Operand { ty: ty.into(), value: value.map(Value::from) };
        Symbol::new(Dialect::Legato, name, kind, operand)
    };
    let types = types::ALL.iter().map(|&ty| symbol(ty.0, SymbolKind::Type, ty, None));
    let constants =
        CONSTANTS.iter().map(|&(name, ty, value)| symbol(name, SymbolKind::Constant, ty, value));
    let functions = FUNCTIONS.iter().map(|it| Symbol::of_builtin(Dialect::Legato, it));
    types.chain(constants).chain(functions).collect()
}

fn math(inputs: &Inputs<'_>, function: fn(f64) -> f64) -> Outcome {
    defined(function(inputs.float(0)?))
}

fn power(inputs: &Inputs<'_>) -> Outcome {
    defined(inputs.float(0)?.powf(inputs.float(1)?))
}

/// What a function gives outside its domain is not documented.
fn defined(result: f64) -> Outcome {
    if result.is_nan() { Err(Stop::Unknown) } else { Ok(result.into()) }
}

fn extreme(inputs: &Inputs<'_>) -> Outcome {
    let takes_second = order(inputs)?.ok_or(Stop::Unknown)?.is_lt() == (inputs.name == "Max");
    types::convert(&inputs.operands[usize::from(takes_second)], inputs.result)
}
