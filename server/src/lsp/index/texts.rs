//! What a file holds, in brief. It is read again only if the file system shows another version.

use std::hash::{DefaultHasher, Hasher};
use std::path::Path;
use std::sync::{Arc, OnceLock};

use fixity_syntax::{Language, Rope};

use super::words::{Spelling, Words};
use super::{Key, Survey};
use crate::files::{self, MAX_FILE_SIZE, Version};

/// Stands for a text, whether it came from the disk or from the editor.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Digest(u64);

impl Digest {
    pub(super) fn of(text: &Rope) -> Digest {
        Digest::of_parts(text.chunks())
    }

    fn of_parts<'t>(parts: impl IntoIterator<Item = &'t str>) -> Digest {
        let mut hasher = DefaultHasher::new();
        parts.into_iter().for_each(|it| hasher.write(it.as_bytes()));
        Digest(hasher.finish())
    }
}

pub(super) struct Text {
    /// None for the text of an editor, or of a file that has only just changed.
    version: Option<Version>,
    pub(super) digest: Digest,
    words: Words,
}

/// Filled by the first thread that wants the file, while any others wait.
pub(super) type Seen = Arc<OnceLock<Result<Arc<Text>, String>>>;

impl Survey {
    /// False only if the file is sure not to.
    pub(in crate::lsp) fn may_hold(
        &self,
        id: &Arc<str>,
        language: Language,
        name: &Spelling,
    ) -> bool {
        self.text(id, language).map_or(true, |it| it.words.may_hold(name))
    }

    /// Each file is looked at once in a survey. The error says why it cannot be read.
    pub(super) fn text(&self, id: &Arc<str>, language: Language) -> Result<Arc<Text>, String> {
        let key = (id.clone(), language);
        let seen = self.texts.entry(key.clone()).or_default().clone();
        seen.get_or_init(|| self.current_text(&key)).clone()
    }

    fn current_text(&self, key: &Key) -> Result<Arc<Text>, String> {
        let (path, kept) = (Path::new(&*key.0), self.index.texts.get(key).map(|it| it.clone()));
        let text = if let Some(open) = self.open_text(&key.0).map(|it| it.text()) {
            if open.len_bytes() > MAX_FILE_SIZE {
                return Err(files::too_large());
            }
            let digest = Digest::of(open);
            if let Some(kept) = kept.filter(|it| it.digest == digest) {
                return Ok(kept);
            }
            Text { version: None, digest, words: Words::of(&open.to_string()) }
        } else {
            // Taken before the text, so that a change in between shows next time.
            let version = Version::settled_at(path);
            if let Some(kept) = kept.filter(|it| version.is_some() && it.version == version) {
                return Ok(kept);
            }
            #[cfg(test)]
            self.index.work.note_read();
            let text = files::read(path, key.1)?.text;
            Text { version, digest: Digest::of_parts([&*text]), words: Words::of(&text) }
        };
        let text = Arc::new(text);
        self.index.texts.insert(key.clone(), text.clone());
        Ok(text)
    }
}
