//! Where names are written in one version of a file: a tree of units, most of which it shares with
//! the version before. It never changes, so it can be read on any thread.

mod unit;

use std::sync::{Arc, OnceLock};

use fixity_syntax::{TextRange, TextSize, with_deep_stack};

pub(crate) use self::unit::UnitMentions;
use self::unit::{Meaning, Sieve};
use crate::model::*;

pub(crate) struct Mentions {
    pub(crate) root: Arc<UnitMentions>,
    /// The scopes at the top of the file.
    pub(crate) environment: Environment,
    /// The files that it includes itself.
    pub(crate) includes: Vec<Unit>,
    /// Those in all other files, once a feature has asked.
    pub(crate) elsewhere: OnceLock<Vec<Mention>>,
}

/// A unit where it stands in this version.
#[derive(Clone, Copy)]
struct Placed<'a> {
    unit: &'a UnitMentions,
    start: TextSize,
    scopes: &'a [ScopeId],
}

impl Mentions {
    pub(crate) fn all(&self) -> Vec<Mention> {
        let mut count = 0;
        self.visit(&|_| true, &mut |it| count += it.unit.written.len());
        self.collect(Vec::with_capacity(count), &|_| true, &|_, _| true)
    }

    /// Those in the units that touch the range, and so at least those that touch it themselves.
    pub(crate) fn around(&self, range: TextRange) -> Vec<Mention> {
        self.collect(Vec::new(), &|it| it.range().intersect(range).is_some(), &|_, _| true)
    }

    pub(crate) fn of(&self, wanted: &Identity) -> Vec<Mention> {
        let sieve = Sieve::of(&wanted.name, wanted.owner);
        let may_see_scope = |it: Placed<'_>| match wanted.scope {
            ScopeId::At(_, opener) => {
                it.range().contains(opener) || it.scopes.contains(&wanted.scope)
            }
            _ => true,
        };
        self.collect(
            Vec::new(),
            &|it| may_see_scope(it) && it.unit.sieve.may_hold(sieve),
            &|it, meaning| {
                meaning.symbol.name == wanted.name
                    && meaning.identity(it.start, it.scopes) == *wanted
            },
        )
    }

    /// Gives where each mention starts and what it means, in no order, without holding them all.
    pub(crate) fn each_identity(&self, mut each: impl FnMut(TextSize, Identity)) {
        self.visit(&|_| true, &mut |it| {
            for written in &it.unit.written {
                let meaning = &it.unit.meanings[written.meaning as usize];
                each(written.range.start() + it.start, meaning.identity(it.start, it.scopes));
            }
        });
    }

    /// Gives every symbol that is mentioned in a unit that does not touch the range.
    pub(crate) fn each_symbol_away_from(
        &self,
        range: TextRange,
        mut each: impl FnMut(&Arc<Symbol>, ScopeId),
    ) {
        self.visit(&|_| true, &mut |it| {
            for meaning in it.unit.meanings.iter().filter(|_| it.range().intersect(range).is_none())
            {
                each(&meaning.symbol, meaning.identity(it.start, it.scopes).scope);
            }
        });
    }

    /// In source order.
    fn collect(
        &self,
        mut found: Vec<Mention>,
        enters: &dyn Fn(Placed<'_>) -> bool,
        is_wanted: &dyn Fn(Placed<'_>, &Meaning) -> bool,
    ) -> Vec<Mention> {
        self.visit(enters, &mut |it| {
            if !it.unit.meanings.iter().any(|meaning| is_wanted(it, meaning)) {
                return;
            }
            found.extend(it.unit.written.iter().filter_map(|written| {
                let meaning = &it.unit.meanings[written.meaning as usize];
                is_wanted(it, meaning).then(|| Mention {
                    file: 0,
                    range: written.range + it.start,
                    symbol: meaning.symbol.clone(),
                    identity: meaning.identity(it.start, it.scopes),
                    access: written.access,
                })
            }));
        });
        found.sort_by_key(|it| it.range.start());
        found
    }

    fn visit(&self, enters: &dyn Fn(Placed<'_>) -> bool, each: &mut dyn FnMut(Placed<'_>)) {
        let scopes: Vec<_> = self.environment.iter().map(|it| it.id).collect();
        let root = Placed { unit: &self.root, start: TextSize::default(), scopes: &scopes };
        with_deep_stack(|| root.visit(enters, each));
    }
}

impl Placed<'_> {
    fn range(self) -> TextRange {
        self.unit.node(self.start).range()
    }

    fn visit(self, enters: &dyn Fn(Placed<'_>) -> bool, each: &mut dyn FnMut(Placed<'_>)) {
        each(self);
        for siblings in self.unit.inner.chunk_by(|a, b| Arc::ptr_eq(&a.homes, &b.homes)) {
            let scopes: Vec<_> =
                siblings[0].homes.iter().map(|it| it.scope(self.start, self.scopes)).collect();
            for inner in siblings {
                let start = self.start + inner.start;
                let inner = Placed { unit: &inner.mentions, start, scopes: &scopes };
                if enters(inner) {
                    inner.visit(enters, each);
                }
            }
        }
    }
}

/// Puts mentions file by file in source order, each only once. Of several at one place, a
/// declaration comes first.
pub(crate) fn put_in_order(mentions: &mut Vec<Mention>) {
    mentions.sort_by_key(|it| {
        let is_declaration = it.access == Access::Declaration;
        (it.file, it.range.start(), !is_declaration, it.symbol.late_binding.is_none())
    });
    let (mut place, mut seen) = (None, Vec::new());
    mentions.retain(|it| {
        if place.replace((it.file, it.range.start())) != place {
            seen.clear();
        }
        let key = (it.range, it.identity.clone());
        let is_new = !seen.contains(&key);
        seen.extend(is_new.then_some(key));
        is_new
    });
}
