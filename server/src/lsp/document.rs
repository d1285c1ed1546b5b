//! One version of an open document. An edit makes a new one, so a request's snapshot never changes.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use fixity_analysis::{Analysis, Runs, Settings};
use fixity_syntax::{Language, Rope, Source};
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, Url};

use super::positions::{Encoding, Positions};
use super::uris::path_of;
use crate::config::Indent;
use crate::files::{self, IncludeCache, MAX_FILE_SIZE, OpenText};

pub(super) struct Document {
    pub(super) identity: Arc<Identity>,
    pub(super) version: i32,
    pub(super) content: OpenText,
    pub(super) choices: Arc<Choices>,
    /// Set once there is a newer version, or none.
    pub(super) superseded: Arc<AtomicBool>,
    /// Known once this version has been analysed.
    pub(super) includes: OnceLock<Includes>,
    /// Known once the runs of this version have ended.
    pub(super) runs: OnceLock<Runs>,
    /// Shared by all versions.
    pub(super) cache: Arc<Mutex<Cache>>,
}

pub(super) struct Includes {
    pub(super) ids: Vec<Arc<str>>,
    pub(super) are_all_found: bool,
}

pub(super) struct Identity {
    /// As the client spelled it.
    pub(super) uri: Url,
    pub(super) path: Option<PathBuf>,
    /// What analysis knows the file by.
    pub(super) id: Arc<str>,
    pub(super) language_id: String,
}

/// What the settings make of a document.
#[derive(PartialEq)]
pub(super) struct Choices {
    pub(super) language: Option<Language>,
    pub(super) settings: Settings,
    pub(super) indent: Option<Indent>,
}

#[derive(Default)]
pub(super) struct Cache {
    pub(super) analysis: Option<Analysis>,
    pub(super) includes: IncludeCache,
}

impl Identity {
    pub(super) fn new(uri: Url, language_id: String) -> Identity {
        let path = path_of(&uri);
        let id = path.as_deref().map_or_else(|| uri.as_str().into(), files::id_of);
        Identity { uri, path, id, language_id }
    }

    /// Whether the editor sent it only in case a program includes it.
    pub(super) fn is_only_text(&self) -> bool {
        self.language_id == "fixity-text"
    }
}

impl OpenText {
    fn new(text: &str, language: Option<Language>) -> OpenText {
        match language {
            Some(language) if text.len() <= MAX_FILE_SIZE => {
                OpenText::Parsed(Source::parse(language, text))
            }
            _ => OpenText::Unparsed(Rope::from_str(text)),
        }
    }

    fn change(
        &mut self,
        change: &TextDocumentContentChangeEvent,
        language: Option<Language>,
        encoding: Encoding,
    ) {
        let Some(range) =
            change.range.map(|range| Positions { text: self.text(), encoding }.span(range))
        else {
            return *self = OpenText::new(&change.text, language);
        };
        let fits =
            self.text().len_bytes() - usize::from(range.len()) + change.text.len() <= MAX_FILE_SIZE;
        if let (OpenText::Parsed(source), true) = (&mut *self, fits) {
            return source.edit(range, &change.text);
        }
        let mut text = self.text().clone();
        let start = text.byte_to_char(range.start().into());
        text.remove(start..text.byte_to_char(range.end().into()));
        text.insert(start, &change.text);
        *self = if fits && language.is_some() {
            OpenText::new(&text.to_string(), language)
        } else {
            OpenText::Unparsed(text)
        };
    }
}

impl Document {
    pub(super) fn new(identity: Identity, version: i32, text: &str, choices: Choices) -> Document {
        let (superseded, includes, runs, cache) = Default::default();
        let content = OpenText::new(text, choices.language);
        Document {
            identity: identity.into(),
            version,
            content,
            choices: choices.into(),
            superseded,
            includes,
            runs,
            cache,
        }
    }

    pub(super) fn source(&self) -> Option<&Source> {
        if let OpenText::Parsed(source) = &self.content { Some(source) } else { None }
    }

    pub(super) fn edited(
        &self,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
        encoding: Encoding,
    ) -> Document {
        let mut content = self.content.clone();
        changes.iter().for_each(|change| content.change(change, self.choices.language, encoding));
        Document { version, content, ..self.successor() }
    }

    pub(super) fn with_choices(&self, choices: Choices) -> Document {
        let mut next = self.successor();
        if choices.language != self.choices.language {
            next.content = OpenText::new(&self.content.text().to_string(), choices.language);
        }
        Document { choices: choices.into(), ..next }
    }

    /// The same text, to be analysed again.
    pub(super) fn successor(&self) -> Document {
        Document {
            identity: self.identity.clone(),
            version: self.version,
            content: self.content.clone(),
            choices: self.choices.clone(),
            superseded: Arc::default(),
            includes: OnceLock::new(),
            runs: OnceLock::new(),
            cache: self.cache.clone(),
        }
    }

    pub(super) fn supersede(&self) {
        self.superseded.store(true, Ordering::Relaxed);
    }

    pub(super) fn is_superseded(&self) -> bool {
        self.superseded.load(Ordering::Relaxed)
    }
}
