//! Trees in, answers out, as plain data.
//!
//! Invariants:
//! - Unknown is a type and a value like any other, and silences whatever it touches.
//! - A value is given only if every run of the program gives it, or is marked as that of one run.
//! - An answer never depends on what was cached: it equals that for a freshly opened file.
//! - There is no I/O, no async and no protocol here. Includes come through a [`Loader`].
//! - Shared code asks the dialect's `Semantics`, and never asks which dialect it is.

mod allowances;
mod analysis;
mod cache;
mod check;
mod dialects;
mod features;
mod grouping;
mod lower;
mod markup;
mod mentions;
mod model;
mod run;
mod settings;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

pub use analysis::Analysis;
#[doc(hidden)]
pub use features::answers::Answer;
pub use features::compare::{compare, compare_within};
pub use features::completion::{Completion, Completions};
pub use features::evaluate::{Evaluation, evaluate, evaluate_with};
pub use features::explain::{Explanation, explain, explain_with};
#[doc(hidden)]
pub use features::folds::KeptFolds;
pub use features::folds::{Fold, folds};
#[doc(hidden)]
pub use features::highlight::Colouring;
pub use features::highlight::{Highlight, HighlightKind};
pub use features::hints::{Hint, HintKind};
pub use features::hover::Hover;
pub use features::live::{RunPlan, Runs};
pub use features::navigation::{Place, Reference};
pub use features::rename::Rename;
pub use features::run::{Ending, Interruption};
pub use features::signature::SignatureHelp;
#[doc(hidden)]
pub use features::structure::is_outside_dialect;
pub use features::structure::selection_ranges;
pub use lower::includes::{File, LoadError, Loader};
pub use markup::{Markup, printable};
pub use model::{
    Access, Code, Declared, Diagnostic, Edit, Fix, Reading, Related, Severity, SymbolKind,
};
pub use run::{Console, Limits};
pub use settings::{GroupingHints, PascalCompiler, RunPolicy, Settings};
