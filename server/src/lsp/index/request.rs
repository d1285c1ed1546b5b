//! How a request uses the index.

use std::sync::Arc;

use fixity_analysis::{Analysis, File};
use fixity_syntax::{Language, Source, TextSize};

use super::{Crew, Survey};
use crate::files::OpenFiles;
use crate::lsp::convert::Address;
use crate::lsp::project::Project;
use crate::lsp::search;

impl Project {
    /// Does `work` with one survey of the workspace, which stops if the request is cancelled.
    pub(in crate::lsp) fn with_crew<T>(&self, work: impl FnOnce(Crew<'_>) -> T) -> T {
        let (index, editor) = (self.index(), self.editor_config());
        let (documents, folders) = (self.documents().cloned().collect(), self.folders().into());
        let survey =
            Survey::new(index.clone(), documents, folders, editor.clone(), self.abilities.encoding);
        work(Crew { survey: &survey, is_cancelled: &|| self.is_cancelled() })
    }

    /// Like [`address_of`](Self::address_of), for a file that a survey found and whose tree is gone.
    pub(in crate::lsp) fn address(&self, id: &Arc<str>, survey: &Survey) -> Option<Address> {
        survey.route_to(id).inspect(|it| self.note_route(id, it));
        self.address_of(&File { id: id.clone(), source: Source::parse(Language::Worksheet, "") })
    }

    /// The programs whose names this one may use without loading them itself.
    /// With a cursor, only those that may declare the name there.
    pub(in crate::lsp) fn programs_with(
        &self,
        own: &Analysis,
        cursor: Option<TextSize>,
    ) -> Vec<Analysis> {
        self.with_crew(|crew| search::neighbours(own, cursor, crew))
    }
}
