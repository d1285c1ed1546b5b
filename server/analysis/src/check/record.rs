//! What the checker writes down about one stretch of code when a feature asks.

use std::sync::{Arc, Weak};

use fixity_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::Source;
use crate::model::{Body, Diagnostic, Interval, Mention, Operand, Possible, Scope};

#[derive(Default)]
pub(crate) struct Record {
    pub(crate) expressions: FxHashMap<TextRange, Finding>,
    /// How many expressions have been evaluated.
    pub(crate) evaluated: usize,
    pub(crate) mentions: Vec<Mention>,
    /// The scopes in force at the start of the range, outermost first.
    pub(crate) scopes: Vec<Arc<Scope>>,
    /// For the whole file, in order of evaluation and not yet filtered.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Those that could have been spared, each with whether it was. Of those, nothing else is here.
    pub(crate) routines: Vec<(Passed, bool)>,
}

/// A routine whose check has a kept result. While that is the same, so is all that is found in it.
pub(crate) struct Passed {
    pub(crate) range: TextRange,
    pub(crate) result: Weak<()>,
}

impl Record {
    /// Takes what lowering noted of a body that starts at `start`. `wanted` is the check's focus.
    pub(super) fn take_details(&mut self, body: &Body, start: TextSize, wanted: TextRange) {
        let details = &body.details;
        self.mentions.extend(body.mentions(start));
        for (range, note) in &details.notes {
            self.expressions.entry(*range + start).or_default().notes.push(note.clone());
        }
        let is_around = |range: TextRange| (range + start).contains_inclusive(wanted.start());
        if let Some((_, frames)) = details.scopes.iter().rfind(|(range, _)| is_around(*range))
            && frames.len() >= self.scopes.len()
        {
            self.scopes = frames.iter().map(|frame| frame.scope.clone()).collect();
        }
    }

    /// The name that the cursor is in, or else the one it has just passed.
    pub(crate) fn mention_near(&self, offset: TextSize) -> Option<&Mention> {
        let touching =
            self.mentions.iter().filter(|mention| mention.range.contains_inclusive(offset));
        touching.max_by_key(|mention| mention.range.start())
    }
}

#[derive(Clone, Default)]
pub(crate) struct Finding {
    pub(crate) operand: Operand,
    /// Where it lies, if it is a whole number or an ordinal.
    pub(crate) interval: Option<Interval>,
    /// The types that it may have, if it has no one type.
    pub(crate) possible: Possible,
    /// The operands' types, if they picked one cell of the operand table.
    pub(crate) cell: Option<Vec<String>>,
    /// Where a variable got its value.
    pub(crate) source: Option<Source>,
    pub(crate) notes: Vec<String>,
    /// Expressions are numbered as their evaluation ends.
    pub(crate) order: usize,
    pub(crate) is_reachable: bool,
    /// Whether evaluating it may change a variable.
    pub(crate) has_effects: bool,
}
