//! The entries of a file's outline.

use fixity_syntax::TextRange;

use super::SymbolKind;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declared {
    pub name: String,
    pub kind: SymbolKind,
    pub detail: String,
    /// The whole declaration.
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<Declared>,
}

/// An entry of the outline, placed from the start of its unit.
pub(crate) struct Listed {
    pub(crate) symbol: Declared,
    /// Whether only the tree shows it. Such an entry gives way to one that has a symbol.
    pub(crate) is_from_tree: bool,
}
