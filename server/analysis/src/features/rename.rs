//! Renaming. A new name is tried out first, and refused if any name would then mean something else.

use fixity_syntax::{Node, SyntaxKind, TextRange, TextSize, Token};
use rustc_hash::FxHashMap;

use super::navigation::{Place, words_in};
use crate::lower::Renaming;
use crate::model::{FILE, FileIndex, Identity, Mention, Name, PREDECLARED, ScopeId, SymbolKind};
use crate::{Analysis, Edit, File, is_outside_dialect};

#[derive(Clone)]
#[non_exhaustive]
pub struct Rename {
    pub edits: Vec<(File, Vec<Edit>)>,
    /// What the person should know was left as it is.
    pub caveat: Option<String>,
    /// The name of the file's module, if others can see the renamed name through it.
    pub exported_by: Option<String>,
}

impl Analysis {
    /// The name that a rename at `place` would replace, or why there can be none.
    pub fn prepare_rename(&mut self, place: Place<'_>) -> Result<TextRange, String> {
        let mentions = self.mentions();
        let mention = self
            .mention_at(&mentions, place)
            .ok_or("there is no name here whose declaration Fixity can see")?;
        let spelling = &mention.symbol.spelling;
        if mention.symbol.depth == PREDECLARED {
            return Err(format!("`{spelling}` is predeclared, so it cannot be renamed"));
        }
        let may_be_exported = mention.symbol.depth == FILE && is_outside_dialect(self.source());
        let doubt = may_be_exported
            .then_some("this file is in another dialect, where other files may use it");
        let home = &self.files.all[mention.symbol.file].id;
        let is_in_prelude = self.files.is_prelude(mention.symbol.file)
            || self.settings.prelude.iter().any(|(_, path)| **path == **home);
        let is_shared = is_in_prelude && mention.symbol.depth == FILE;
        let doubt = doubt.or(is_shared.then_some("a prelude declares it for every file"));
        let all = self.mentions_like(&mentions, place);
        let late_binding = all.iter().find_map(|it| it.symbol.late_binding);
        let reason = late_binding.or(doubt).map(String::from);
        match reason.or_else(|| self.reason_to_refuse(mention, &all, &mentions)) {
            Some(reason) => Err(format!(
                "Fixity renames only what is certain, and cannot find every use of `{spelling}`: {reason}"
            )),
            None => Ok(mention.range),
        }
    }

    pub fn rename(&mut self, place: Place<'_>, new_name: &str) -> Result<Rename, String> {
        self.prepare_rename(place)?;
        if let Some(reason) = self.files.unreadable() {
            return Err(format!("the rename could miss uses of the name: {reason}"));
        }
        let mentions = self.mentions();
        let targets = self.mentions_like(&mentions, place);
        let old_name = targets.first().map(|it| it.symbol.spelling.clone()).unwrap_or_default();
        let stem = self.new_stem(&old_name, new_name)?;

        let edits_of = |in_file: &[&Mention]| {
            let source = &self.files.all[in_file[0].file].source;
            let edit = |it: &&Mention| {
                let old = source.slice(it.range);
                Edit::replace(it.range, format!("{stem}{}", self.split_suffix(&old).1))
            };
            (in_file[0].file, in_file.iter().map(edit).collect())
        };
        let edits: Vec<_> = targets.chunk_by(|a, b| a.file == b.file).map(edits_of).collect();
        let has_caveat = self.semantics().renaming() == Renaming::WithCaveat;
        let caveat = has_caveat.then(|| self.unresolved_twins(&old_name, &mentions)).flatten();
        let exported_by = self.exporter_of(&targets);
        // The trial needs the memory.
        drop(mentions);

        if !self.means_the_same_after(&edits) {
            return Err(format!("`{new_name}` would clash with a name that is already in use"));
        }
        let edits = edits.into_iter().map(|(file, it)| (self.files.all[file].clone(), it));
        Ok(Rename { edits: edits.collect(), caveat, exported_by })
    }

    fn means_the_same_after(&mut self, edits: &[(FileIndex, Vec<Edit>)]) -> bool {
        let mut renamed = self.files.clone();
        for (file, edits) in edits {
            let edits: Vec<_> = edits.iter().map(|it| (it.range, &it.text)).collect();
            renamed.all[*file].source = self.files.all[*file].source.with_edits(&edits);
        }
        let syntax_errors =
            |files: &[File]| files.iter().map(|it| it.source.errors().len()).sum::<usize>();
        syntax_errors(&renamed.all) <= syntax_errors(&self.files.all)
            && meanings(&mut Analysis::of(renamed, self.settings.clone())) == meanings(self)
    }

    fn exporter_of(&self, targets: &[&Mention]) -> Option<String> {
        let interface = self.semantics().interface(self.source())?;
        let is_public = |it: &&Mention| {
            let is_inside = it.file != 0 || interface.declarations.range().contains_range(it.range);
            is_inside && it.identity.scope == ScopeId::File && self.files.is_own(it.file)
        };
        targets.iter().any(is_public).then_some(interface.name)
    }

    /// Why the rename might not be whole, in a dialect where it must be.
    fn reason_to_refuse(
        &self,
        target: &Mention,
        all: &[&Mention],
        mentions: &[Mention],
    ) -> Option<String> {
        let (semantics, dialect) = (self.semantics(), self.source().dialect());
        (semantics.renaming() != Renaming::WithCaveat).then_some(())?;
        let is_field = target.symbol.kind == SymbolKind::Field;
        let routine = match target.identity.scope {
            ScopeId::At(file, start) if !is_field => {
                let root = self.files.all[file].source.root();
                let path = root.path_to(root.token_at(start)?.range());
                path.into_iter().rfind(|it| it.kind() == SyntaxKind::Routine).map(|it| (file, it))
            }
            _ => None,
        };
        if semantics.renaming() == Renaming::OnlyLocals
            && routine.is_none()
            && all.iter().any(|it| self.files.is_own(it.file))
        {
            return Some(
                "in this variant of the language, it is sure only of a routine's own names".into(),
            );
        }
        let copies = |it: &Mention| {
            self.files.all.iter().filter(|file| file.id == self.files.all[it.file].id).count()
        };
        if all.chunk_by(|a, b| a.file == b.file).any(|it| copies(it[0]) > 1) {
            return Some("it stands in a file that several modules include".into());
        }

        let known = ends_of(mentions);
        let wanted = Name::new(dialect, &target.symbol.spelling);
        let is_twin = |word: &str| Name::new(dialect, word) == wanted;
        self.own_files().iter().zip(0..).find_map(|(file, index)| {
            let root = file.source.root();
            let within = routine.filter(|(it, _)| *it == index).map_or(root, |(_, it)| it);
            let doubtful = within.leaves().find(|it| match it.kind() {
                SyntaxKind::Word => {
                    is_twin(it.text())
                        && known.binary_search(&(index, it.range().end())).is_err()
                        && !is_surely_another(root, *it, routine.is_some())
                }
                _ => semantics.hides_code(*it) && words_in(it.text()).any(is_twin),
            })?;
            let name = file.id.rsplit(['/', '\\']).next().unwrap_or_default();
            let line = file.source.line_of(doubtful.range().start()) + 1;
            Some(format!("it also stands in code that is not analysed, at line {line} of {name}"))
        })
    }

    /// The new name without the suffix that gives its type, which every mention keeps.
    fn new_stem<'n>(&self, old_name: &str, new_name: &'n str) -> Result<&'n str, String> {
        let dialect = self.source().dialect();
        let ((_, suffix), (stem, new_suffix)) =
            (self.split_suffix(old_name), self.split_suffix(new_name));
        if !new_suffix.is_empty() && new_suffix != suffix {
            Err(format!("the `{new_suffix}` would change the type of `{old_name}`"))
        } else if !dialect.is_word(stem) {
            Err(format!("`{new_name}` is not a name in {dialect}"))
        } else if suffix.is_empty()
            && dialect.keywords().any(|it| Name::new(dialect, it) == Name::new(dialect, stem))
        {
            Err(format!("`{new_name}` is a keyword of {dialect}"))
        } else {
            Ok(stem)
        }
    }

    fn split_suffix<'n>(&self, name: &'n str) -> (&'n str, &'n str) {
        name.split_at(name.strip_suffix(self.semantics().type_suffixes()).unwrap_or(name).len())
    }

    /// A remark on the words that are spelled like the name, but whose meaning is not known.
    fn unresolved_twins(&self, name: &str, mentions: &[Mention]) -> Option<String> {
        let dialect = self.source().dialect();
        let known = ends_of(mentions);
        let words = self
            .files
            .all
            .iter()
            .enumerate()
            .flat_map(|(index, file)| file.source.root().leaves().map(move |it| (index, it)));
        let wanted = Name::new(dialect, name);
        let twins = words.filter(|(file, it)| {
            it.kind() == SyntaxKind::Word
                && Name::new(dialect, it.text()) == wanted
                && known.binary_search(&(*file, it.range().end())).is_err()
        });
        let count = twins.count();
        (count > 0).then(|| format!("`{name}` was left as it is in {count} place(s) where Fixity cannot tell what it means."))
    }
}

/// Sorted.
fn ends_of(mentions: &[Mention]) -> Vec<(FileIndex, TextSize)> {
    let mut ends: Vec<_> = mentions.iter().map(|it| (it.file, it.range.end())).collect();
    ends.sort_unstable();
    ends
}

/// Whether a word declares a parameter, or is a member while a routine's own name is being renamed.
fn is_surely_another(root: Node<'_>, word: Token<'_>, is_local: bool) -> bool {
    let kinds: Vec<_> = root.path_to(word.range()).into_iter().map(Node::kind).collect();
    kinds.ends_with(&[SyntaxKind::Parameter, SyntaxKind::Binding])
        || (is_local && kinds.ends_with(&[SyntaxKind::Member]))
}

/// For each mention, in order, the index of the first that means the same.
fn meanings(analysis: &mut Analysis) -> Vec<usize> {
    let (mentions, mut numbers) = (analysis.mentions_in(None), FxHashMap::default());
    let mut number = |identity: Identity| {
        let next = numbers.len();
        *numbers.entry(identity).or_insert(next)
    };
    let mut own = Vec::new();
    mentions.each_identity(|start, identity| own.push((start, number(identity))));
    own.sort_by_key(|(start, _)| *start);
    let elsewhere = analysis.mentions_elsewhere(&mentions).iter();
    let all = own.into_iter().map(|it| it.1).chain(elsewhere.map(|it| number(it.identity.clone())));
    let mut first = FxHashMap::default();
    all.enumerate().map(|(index, it)| *first.entry(it).or_insert(index)).collect()
}
