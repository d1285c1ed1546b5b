//! Text in, lossless tree out.
//!
//! Invariants:
//! - Parsing never fails, and the tree's text equals the input.
//! - After [`Source::edit`], tree and errors equal those of a fresh parse.
//! - Nesting is capped at [`MAX_DEPTH`], so recursion over a tree is safe.
//! - Nothing here knows about types, files or the protocol.

pub mod ast;
mod code_page;
mod dialects;
mod grammar;
mod kind;
mod layout;
mod lexer;
mod lookalikes;
mod operators;
mod parser;
mod reparse;
mod runs;
mod source;
mod stack;
#[cfg(test)]
mod testing;
mod tree;
mod worksheet;

#[doc(hidden)]
pub use code_page::{CodePage, LegacyEncoding};
pub use dialects::Dialect;
pub use kind::SyntaxKind;
pub use layout::UnclosedBlock;
#[doc(hidden)]
pub use layout::{NotFormatted, Style};
pub use operators::{Associativity, Level, Operator, OperatorTable, Position, Role};
pub use parser::MAX_DEPTH;
pub use ropey::Rope;
pub use rowan::{TextRange, TextSize};
pub use source::{Language, Source, SyntaxError};
#[doc(hidden)]
pub use stack::with_deep_stack;
pub use tree::{Element, Node, NodeKey, Token};
