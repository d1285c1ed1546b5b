//! From the protocol's requests to analysis, and from its plain data back.

pub(super) mod actions;
pub(super) mod commands;
pub(super) mod diagnostics;
pub(super) mod formatting;
pub(super) mod hints;
pub(super) mod indentation;
pub(super) mod navigation;
pub(super) mod outline;
pub(super) mod reading;
pub(super) mod rename;
pub(super) mod symbols;
pub(super) mod tokens;
pub(super) mod typing;

use fixity_analysis::Analysis;

use super::document::Document;
use super::positions::Positions;
use super::project::Project;

/// What a handler of a request about one document is given.
pub(super) struct Context<'a> {
    pub(super) analysis: &'a mut Analysis,
    pub(super) document: &'a Document,
    pub(super) positions: Positions<'a>,
    pub(super) project: &'a Project,
}
