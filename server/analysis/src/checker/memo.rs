//! Remembers what checking a routine or a run of statements gave, so that an edit costs what it
//! touches. A memo holds for the same subtree, after a like flow, while the names it looked up
//! mean the same.

use std::sync::Arc;

use fixity_syntax::{Node, NodeKey, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checker, Pass};
use crate::Diagnostic;
use crate::flow::{Effects, Flow};
use crate::record::Focus;
use crate::scope::{Name, Scope, Symbol};

/// A unit that uses more names than this is not vouched for name by name; its parts may be.
const MAX_USES: usize = 128;
/// Bounds memory on a file that is all mistakes: past this, a unit with more is checked each time.
const MAX_KEPT_DIAGNOSTICS: usize = 100_000;

#[derive(Default)]
pub(crate) struct Memos {
    kept: FxHashMap<NodeKey, Memo>,
    kept_diagnostics: usize,
    /// With the digest of the declarations it was built from.
    pub(super) file_scope: Option<(u64, Arc<Scope>)>,
    /// How many units have been checked and not recalled. Tests count work with it.
    pub(crate) checked: usize,
}

impl Memos {
    fn keep(&mut self, key: NodeKey, memo: Memo) {
        let total = self.kept_diagnostics + memo.diagnostics.len();
        if total <= MAX_KEPT_DIAGNOSTICS {
            let replaced = self.kept.insert(key, memo);
            self.kept_diagnostics = total - replaced.map_or(0, |it| it.diagnostics.len());
        }
    }

    pub(crate) fn keep_only(&mut self, live: &FxHashSet<NodeKey>) {
        self.kept.retain(|key, _| live.contains(key));
        self.kept_diagnostics = self.kept.values().map(|it| it.diagnostics.len()).sum();
    }

    #[cfg(test)]
    pub(crate) fn len(&self) -> usize {
        self.kept.len()
    }
}

struct Memo {
    /// Where the unit was. All positions in here are moved by as much as it has.
    range: TextRange,
    surroundings: Surroundings,
    /// Each name it looked up, with what that meant outside it. `None` if that is too much to say.
    uses: Option<Vec<(Name, Meaning)>>,
    entry: Flow,
    exit: Flow,
    effects: Effects,
    diagnostics: Vec<Diagnostic>,
}

/// The symbols that have a name, outermost first.
type Meaning = Vec<Arc<Symbol>>;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Surroundings {
    stamp: u64,
    /// All about the scopes but their symbols: how many, the innermost that is open, and their marks.
    shape: (usize, Option<usize>, u64),
}

/// The names that a unit has looked up, until they are too many to be worth listing.
pub(super) struct Uses(Option<FxHashSet<Name>>);

impl Default for Uses {
    fn default() -> Self {
        Uses(Some(FxHashSet::default()))
    }
}

impl Uses {
    pub(super) const NOT_KEPT: Uses = Uses(None);

    pub(super) fn insert(&mut self, name: Name) {
        if let Some(names) = &mut self.0 {
            names.insert(name);
            self.0.take_if(|names| names.len() > MAX_USES);
        }
    }

    fn absorb(&mut self, memo: &Memo) {
        match &memo.uses {
            Some(uses) if self.0.is_some() => {
                uses.iter().for_each(|(name, _)| self.insert(name.clone()))
            }
            _ => self.0 = None,
        }
    }
}

impl Checker<'_> {
    pub(super) fn memoized(&mut self, unit: Node<'_>, check: impl FnOnce(&mut Self)) {
        let is_watched = self.is_recording()
            && match self.job.focus {
                Some(Focus::Range(range) | Focus::NamesIn(range)) => {
                    range.intersect(unit.range()).is_some()
                }
                _ => true,
            };
        // A worksheet's scope changes from line to line.
        if is_watched || self.file != 0 || !self.is_program() || self.is_declaring() {
            return check(self);
        }
        let key = unit.key();
        if self.recall(&key, unit.range()) {
            return;
        }
        if self.pass == Pass::Rehearsing {
            return check(self);
        }

        self.job.memos.checked += 1;
        let (entry, earlier) = (self.flow.clone(), std::mem::take(&mut self.diagnostics));
        let outer_uses = std::mem::take(&mut self.uses);
        let effects = self.effects_of(check);
        let names = std::mem::replace(&mut self.uses, outer_uses);
        let memo = Memo {
            range: unit.range(),
            surroundings: self.surroundings(),
            uses: self.meanings(names),
            entry,
            exit: self.flow.clone(),
            effects,
            diagnostics: std::mem::replace(&mut self.diagnostics, earlier),
        };
        self.diagnostics.extend(memo.diagnostics.iter().cloned());
        self.uses.absorb(&memo);
        if !self.is_cancelled() {
            self.job.memos.keep(key, memo);
        }
    }

    /// Does what checking the unit would, if a memo says what that is.
    fn recall(&mut self, key: &NodeKey, range: TextRange) -> bool {
        let now = self.surroundings();
        let Some(memo) = self.job.memos.kept.get(key) else { return false };
        let means_the_same = |uses: &Vec<_>| {
            memo.surroundings.shape == now.shape
                && uses.iter().all(|(name, meaning)| self.meaning(name).as_ref() == Some(meaning))
        };
        if memo.surroundings != now && !memo.uses.as_ref().is_some_and(means_the_same) {
            return false;
        }
        let Some(memo) = self.job.memos.kept.get_mut(key) else { return false };
        memo.surroundings = now;

        if self.pass == Pass::Rehearsing {
            self.flow.undergo(&memo.effects);
        } else if memo.entry.is_like(&self.flow) {
            self.flow = memo.exit.moved(memo.range, range.start(), &self.flow);
            self.diagnostics.extend(
                memo.diagnostics.iter().map(|it| it.moved(memo.range.start(), range.start())),
            );
        } else {
            return false;
        }
        self.effects.absorb(&memo.effects);
        self.uses.absorb(memo);
        true
    }

    fn surroundings(&self) -> Surroundings {
        let marks = self
            .frames
            .iter()
            .fold(0u64, |all, frame| all.rotate_left(1) ^ frame.scope.marks_digest);
        Surroundings {
            stamp: self.frames.last().map_or(0, |frame| frame.stamp),
            shape: (self.frames.len(), self.frames.iter().rposition(|frame| frame.is_open), marks),
        }
    }

    fn meanings(&self, names: Uses) -> Option<Vec<(Name, Meaning)>> {
        names
            .0?
            .into_iter()
            .map(|name| self.meaning(&name).map(|meaning| (name, meaning)))
            .collect()
    }

    /// `None` if which of several symbols counts hangs on the order of declarations.
    fn meaning(&self, name: &Name) -> Option<Meaning> {
        let symbols: Meaning =
            self.frames.iter().filter_map(|frame| Some(frame.scope.get(name)?.1.clone())).collect();
        (symbols.len() < 2 || !self.semantics.order_matters()).then_some(symbols)
    }
}
