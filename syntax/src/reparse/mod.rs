//! Brings a tree up to date after an edit: one token if that is enough, else a run of items in the
//! innermost list, widening outward until the new parse falls in step with the old.

mod items;
mod many;
#[cfg(test)]
mod tests;
mod token;

use rowan::{GreenNode, TextRange, TextSize};

use crate::parser::MAX_ERRORS;
use crate::runs::Green;
use crate::{Language, Node, Source, SyntaxError, ast};

#[derive(Clone, Copy)]
pub(crate) struct Edit {
    pub(crate) removed: TextRange,
    pub(crate) inserted: TextSize,
}

impl Edit {
    fn new_range(self) -> TextRange {
        TextRange::at(self.removed.start(), self.inserted)
    }

    /// Where an old offset at or after the edit's end is now.
    fn forward(self, offset: TextSize) -> TextSize {
        offset - self.removed.len() + self.inserted
    }

    /// Where a new offset at or after the edit's end used to be.
    fn backward(self, offset: TextSize) -> TextSize {
        offset - self.inserted + self.removed.len()
    }

    fn shift(self, range: TextRange) -> TextRange {
        let shift =
            |offset| if offset >= self.removed.end() { self.forward(offset) } else { offset };
        TextRange::new(shift(range.start()), shift(range.end()))
    }
}

pub(crate) struct Reparsed {
    pub(crate) green: GreenNode,
    pub(crate) errors: Vec<SyntaxError>,
    pub(crate) sightlines: Vec<TextRange>,
}

/// `source` has the new text and still the old tree. `None` asks for a fresh parse.
pub(crate) fn reparse(source: &Source, edit: Edit) -> Option<Reparsed> {
    let lines = source.whole_lines(edit.new_range());
    // A worksheet's first line chooses the grammar, its routines have another than its lines, and a
    // limit mutes the errors after it.
    let changes_grammar = source.language == Language::Worksheet && lines.start() == 0.into();
    if changes_grammar
        || ast::has_declarations(source)
        || source.root().range().is_empty()
        || source.errors.len() >= MAX_ERRORS
        || source.errors.iter().any(|error| error.is_limit)
    {
        return None;
    }
    let reparser = Reparser { source, edit, lines };
    reparser.token().or_else(|| reparser.items()).filter(|it| it.errors.len() < MAX_ERRORS)
}

struct Reparser<'a> {
    source: &'a Source,
    edit: Edit,
    /// The lines of the new text that the edit touches.
    lines: TextRange,
}

impl Reparser<'_> {
    /// A new tree, with what was noted of the old one outside the text that was reparsed.
    fn keeping_all_but(
        &self,
        was_reparsed: impl Fn(TextSize) -> bool,
        green: GreenNode,
    ) -> Reparsed {
        let Reparser { source, edit, .. } = *self;
        let shifted = |error: &SyntaxError| SyntaxError {
            range: edit.shift(error.range),
            owner: edit.shift(TextRange::empty(error.owner)).start(),
            ..error.clone()
        };
        let errors = source.errors.iter().filter(|error| !was_reparsed(error.owner));
        let sightlines = source.sightlines.iter().filter(|it| !was_reparsed(it.start()));
        Reparsed {
            green,
            errors: errors.map(shifted).collect(),
            sightlines: sightlines.map(|&it| edit.shift(it)).collect(),
        }
    }
}

/// The root of `path`, with `new` in place of the child of its last node that covers `range`.
fn replace(path: &[Node<'_>], range: TextRange, new: Green) -> Option<GreenNode> {
    let rebuilt = path.iter().rev().try_fold(new, |child, parent| {
        let index = parent.elements().position(|it| it.range().contains_range(range))?;
        Some(parent.green.replace_child(index, child).into())
    });
    rebuilt?.into_node()
}
