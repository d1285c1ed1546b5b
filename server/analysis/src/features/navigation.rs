//! Where a name is declared and used, across includes and modules.

use fixity_syntax::{TextRange, TextSize, with_deep_stack};
use rustc_hash::FxHashSet;

use crate::lower::{Detail, Job, imports};
use crate::mentions::{Mentions, put_in_order};
use crate::model::{Access, Identity, Mention};
use crate::{Analysis, File};

/// A position in one of [`Analysis::files`].
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    pub file: &'a str,
    pub offset: TextSize,
}

#[derive(Clone)]
#[non_exhaustive]
pub struct Reference {
    pub file: File,
    pub range: TextRange,
    pub access: Access,
}

impl Analysis {
    /// The declarations of the name at `place`. Where a dialect needs none, the first assignment.
    pub fn definitions(&mut self, place: Place<'_>) -> Vec<Reference> {
        let references = self.references(place);
        let with = |access| references.iter().filter(move |it| it.access == access).cloned();
        let declarations: Vec<_> = with(Access::Declaration).collect();
        if declarations.is_empty() { with(Access::Write).take(1).collect() } else { declarations }
    }

    /// Every mention of what the name at `place` means, file by file in source order.
    pub fn references(&mut self, place: Place<'_>) -> Vec<Reference> {
        let Some(wanted) = self.identity_at(place) else { return Vec::new() };
        let mentions = self.mentions_in(None);
        let elsewhere =
            self.mentions_elsewhere(&mentions).iter().filter(|it| it.identity == wanted);
        let reference = |it: &Mention| Reference {
            file: self.files.all[it.file].clone(),
            range: it.range,
            access: it.access,
        };
        mentions.of(&wanted).iter().chain(elsewhere).map(reference).collect()
    }

    /// Like [`references`](Self::references), within this file alone.
    #[doc(hidden)]
    pub fn occurrences(&mut self, offset: TextSize) -> Vec<(TextRange, Access)> {
        let mentions = self.mentions_in(None);
        let found = own_identity_at(&mentions, offset).map(|it| mentions.of(&it));
        found.into_iter().flatten().map(|it| (it.range, it.access)).collect()
    }

    fn identity_at(&mut self, place: Place<'_>) -> Option<Identity> {
        let mentions = self.mentions_in(None);
        let is_own = *self.files.all[0].id == *place.file;
        is_own.then(|| own_identity_at(&mentions, place.offset)).flatten().or_else(|| {
            let elsewhere = self.mentions_elsewhere(&mentions);
            Some(self.mention_at(elsewhere, place)?.identity.clone())
        })
    }

    /// Whether other files can import this one.
    pub fn is_module(&self) -> bool {
        self.semantics().interface(self.source()).is_some()
    }

    /// The extensions that a module's file may have.
    pub fn module_extensions(&self) -> Vec<String> {
        let names = self.semantics().file_names("");
        names.iter().filter_map(|it| Some(it.rsplit_once('.')?.1.to_owned())).collect()
    }

    /// In lower case, the names of the modules that the file may import though they were not read.
    pub fn unseen_modules(&self) -> Vec<String> {
        let tokens = self.own_files().iter().flat_map(|it| it.source.root().leaves());
        let hidden = tokens.filter(|it| self.semantics().hides_code(*it));
        let names = hidden.flat_map(|it| words_in(it.text())).chain(self.files.unread_modules());
        let distinct: FxHashSet<_> = names.map(str::to_ascii_lowercase).collect();
        distinct.into_iter().collect()
    }

    /// All mentions of all names, file by file in source order.
    pub(crate) fn mentions(&mut self) -> Vec<Mention> {
        let mentions = self.mentions_in(None);
        let mut all = mentions.all();
        let elsewhere = self.mentions_elsewhere(&mentions);
        all.reserve_exact(elsewhere.len());
        all.extend_from_slice(elsewhere);
        all
    }

    /// Those in includes and in the interfaces of modules.
    pub(crate) fn mentions_elsewhere<'m>(&mut self, own: &'m Mentions) -> &'m [Mention] {
        own.elsewhere.get_or_init(|| {
            let job = Job {
                files: &self.files,
                semantics: self.files.semantics,
                reading: self.settings.reading,
                outlines: &mut self.cache.outlines,
                detail: Detail::Renaming,
                is_only_setup: false,
            };
            let mut found =
                with_deep_stack(|| imports::mentions(job, &own.environment, &own.includes));
            put_in_order(&mut found);
            found
        })
    }

    pub(crate) fn mention_at<'m>(
        &self,
        mentions: &'m [Mention],
        place: Place<'_>,
    ) -> Option<&'m Mention> {
        let mut copies = self.files.all.iter().zip(0..).filter(|(it, _)| *it.id == *place.file);
        copies.find_map(|(_, file)| {
            mentions.iter().rfind(|it| it.file == file && it.range.contains_inclusive(place.offset))
        })
    }

    pub(crate) fn mentions_like<'m>(
        &self,
        mentions: &'m [Mention],
        place: Place<'_>,
    ) -> Vec<&'m Mention> {
        let wanted = self.mention_at(mentions, place).map(|it| &it.identity);
        mentions.iter().filter(|it| Some(&it.identity) == wanted).collect()
    }
}

fn own_identity_at(mentions: &Mentions, offset: TextSize) -> Option<Identity> {
    let around = mentions.around(TextRange::empty(offset));
    Some(around.into_iter().rfind(|it| it.range.contains_inclusive(offset))?.identity)
}

pub(super) fn words_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|it| !it.is_empty())
}
