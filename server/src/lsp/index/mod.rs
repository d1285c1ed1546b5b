//! What is remembered of the workspace's files, so that a request need not read them all.
//!
//! Invariants:
//! - Nothing here is trusted. Each entry says what it was made from, and a [`Survey`] checks that
//!   against the disk and the open documents before it uses the entry. So no change needs reporting,
//!   and a request that finds the index empty only takes longer.
//! - No tree and no analysis is kept.
//! - An entry is whole or absent, and is stored as soon as it is made.

mod background;
mod configs;
mod crew;
mod folders;
mod programs;
mod request;
mod survey;
mod symbols;
#[cfg(test)]
mod tests;
mod texts;
mod words;

use std::path::PathBuf;
use std::sync::Arc;

use dashmap::{DashMap, DashSet};
use fixity_syntax::Language;

pub(super) use self::background::Background;
pub(super) use self::crew::Crew;
use self::folders::Listed;
pub(super) use self::programs::Program;
pub(super) use self::survey::{Findings, Survey};
pub(super) use self::symbols::Symbol;
pub(super) use self::words::Spelling;

/// A file's id, and the language that it is read in.
type Key = (Arc<str>, Language);

#[derive(Default)]
pub(super) struct Index {
    /// By the path that they were reached by.
    folders: DashMap<PathBuf, Arc<folders::Folder>>,
    texts: DashMap<Key, Arc<texts::Text>>,
    programs: DashMap<Key, Arc<Program>>,
    /// Programs side by side make the same ones, and share them.
    lookups: DashSet<Arc<programs::Lookup>>,
    #[cfg(test)]
    work: tests::Work,
}
