//! What a word means if no scope of this program holds it: it may be the host's, or declared by
//! another program that runs with this one.

use std::sync::Arc;

use fixity_syntax::{SyntaxKind, TextRange, TextSize, Token};

use super::descriptions::Descriptions;
use crate::Analysis;
use crate::check::Record;
use crate::markup::Line;
use crate::model::{FILE, Name, Symbol};

/// Gives the programs that share a file with this one. That is slow, and so a last resort.
pub(super) type Relatives<'a> = &'a dyn Fn(&Analysis) -> Vec<Analysis>;

pub(super) struct Meaning {
    pub(super) symbol: Arc<Symbol>,
    pub(super) description: Vec<Line>,
}

impl Analysis {
    /// The likeliest first. None if the record's own mention of the word stands.
    pub(super) fn unscoped_meanings(
        &self,
        word: Token<'_>,
        record: &Record,
        relatives: Relatives<'_>,
    ) -> Vec<Meaning> {
        let (root, start) = (self.source().root(), word.range().start());
        let mention = record.mentions.iter().find(|it| it.range == word.range());
        if word.kind() != SyntaxKind::Word || mention.is_some_and(|it| it.symbol.builtin.is_some())
        {
            return Vec::new();
        }
        let symbols = self.semantics().unscoped_meanings(root, word, mention.is_some());
        let is_free =
            || root.path_to(word.range()).last().is_some_and(|it| it.kind() == SyntaxKind::Name);
        if symbols.is_empty()
            && mention.is_none()
            && self.semantics().late_binding().is_some()
            && is_free()
        {
            return relatives(self)
                .iter_mut()
                .find_map(|it| it.global(word.text()))
                .into_iter()
                .collect();
        }
        symbols.into_iter().map(|it| self.meaning(it, start)).collect()
    }

    pub(super) fn meaning(&self, symbol: Arc<Symbol>, at: TextSize) -> Meaning {
        Meaning { description: Descriptions::at(self, at).lines_of(&symbol), symbol }
    }

    fn global(&mut self, spelling: &str) -> Option<Meaning> {
        let start = TextSize::default();
        let record = self.check(Some(TextRange::empty(start)));
        let name = Name::new(self.source().dialect(), spelling);
        let (_, symbol) = record.scopes.get(usize::from(FILE))?.get(&name)?;
        Some(self.meaning(symbol.clone(), start))
    }
}
