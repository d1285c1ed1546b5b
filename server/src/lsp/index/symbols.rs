//! What a file declares, packed, since a workspace may declare millions of names.

use fixity_analysis::{Analysis, Declared, SymbolKind};
use tower_lsp::lsp_types::Range;

use super::Program;
use crate::lsp::positions::{Encoding, Positions};

#[derive(Default)]
pub(super) struct Symbols {
    /// One after another.
    names: String,
    entries: Vec<Entry>,
}

struct Entry {
    name_end: u32,
    /// The entry that holds it, or else itself.
    container: u32,
    kind: SymbolKind,
    range: Range,
}

pub(in crate::lsp) struct Symbol<'a> {
    pub(in crate::lsp) name: &'a str,
    pub(in crate::lsp) container: Option<&'a str>,
    pub(in crate::lsp) kind: SymbolKind,
    pub(in crate::lsp) range: Range,
}

impl Symbols {
    pub(super) fn of(analysis: &mut Analysis, encoding: Encoding) -> Symbols {
        let (outline, mut symbols) = (analysis.symbols(), Symbols::default());
        symbols.add(&outline, None, Positions { text: analysis.source().text(), encoding });
        // Copies fit exactly, where shrinking would leave gaps in the heap.
        Symbols { names: symbols.names.clone(), entries: symbols.entries.drain(..).collect() }
    }

    fn add(&mut self, outline: &[Declared], container: Option<u32>, positions: Positions<'_>) {
        for symbol in outline {
            let index = self.entries.len() as u32;
            self.names.push_str(&symbol.name);
            self.entries.push(Entry {
                name_end: self.names.len() as u32,
                container: container.unwrap_or(index),
                kind: symbol.kind,
                range: positions.range(symbol.range),
            });
            self.add(&symbol.children, Some(index), positions);
        }
    }

    fn name(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.entries[before].name_end);
        &self.names[start as usize..self.entries[index].name_end as usize]
    }
}

impl Program {
    /// In source order. There are none unless the survey asked for them.
    pub(in crate::lsp) fn symbols(&self) -> impl Iterator<Item = Symbol<'_>> {
        self.symbols.iter().flat_map(|all| {
            all.entries.iter().enumerate().map(move |(index, entry)| Symbol {
                name: all.name(index),
                container: Some(entry.container as usize)
                    .filter(|it| *it != index)
                    .map(|it| all.name(it)),
                kind: entry.kind,
                range: entry.range,
            })
        })
    }
}
