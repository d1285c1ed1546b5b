//! What all the other folders speak of: types, values, names, tables and the lowered form.
//! Nothing here imports anything else in the crate.

mod builtin;
mod compute;
mod declared;
mod diagnostic;
mod host;
mod inputs;
mod interval;
pub(crate) mod library;
mod lowered;
mod object;
mod operands;
mod operation;
mod possible;
mod rules;
mod scope;
mod symbol;
pub(crate) mod trigonometry;
mod types;
mod value;
mod words;

pub(crate) use self::builtin::*;
pub(crate) use self::compute::*;
pub use self::declared::*;
pub use self::diagnostic::*;
pub(crate) use self::host::*;
pub use self::inputs::*;
pub(crate) use self::interval::*;
pub(crate) use self::lowered::*;
pub(crate) use self::object::*;
pub(crate) use self::operands::*;
pub(crate) use self::operation::*;
pub(crate) use self::possible::*;
pub(crate) use self::rules::*;
pub(crate) use self::scope::*;
pub use self::symbol::*;
pub(crate) use self::types::*;
pub(crate) use self::value::*;
pub(crate) use self::words::*;
