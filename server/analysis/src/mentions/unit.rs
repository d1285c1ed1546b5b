//! The mentions in one unit, in a form that stays true wherever the unit moves.

use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use fixity_syntax::{Node, NodeKey, TextRange, TextSize};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::*;

/// Its positions count from its own start.
pub(crate) struct UnitMentions {
    tree: NodeKey,
    /// In source order. None lies within an inner unit.
    pub(super) written: Box<[Written]>,
    pub(super) meanings: Box<[Meaning]>,
    /// In source order.
    pub(super) inner: Box<[Inner]>,
    /// Of all the names here and in the inner units.
    pub(super) sieve: Sieve,
    /// What features have made of it, which lasts as long as it does.
    pub(crate) coloured_pieces: OnceLock<u32>,
    pub(crate) listed: OnceLock<Box<[Listed]>>,
}

pub(super) struct Written {
    pub(super) range: TextRange,
    pub(super) meaning: u32,
    pub(super) access: Access,
}

pub(super) struct Meaning {
    pub(super) symbol: Arc<Symbol>,
    home: Home,
}

pub(super) struct Inner {
    pub(super) start: TextSize,
    /// The scopes that it stands in.
    pub(super) homes: Arc<[Home]>,
    pub(super) mentions: Arc<UnitMentions>,
}

/// A [`ScopeId`] as seen from a unit.
#[derive(Clone, Copy)]
pub(super) enum Home {
    Fixed(ScopeId),
    /// One of those around the unit.
    Around(Depth),
    /// Opened so far into the unit.
    Within(TextSize),
}

impl Home {
    fn of(scope: ScopeId, depth: Depth, unit: &Unit) -> Home {
        let is_around = unit.environment.get(usize::from(depth)).is_some_and(|it| it.id == scope);
        match scope {
            ScopeId::At(..) if is_around => Home::Around(depth),
            ScopeId::At(_, at) => Home::Within(at.checked_sub(unit.start).unwrap_or_default()),
            _ => Home::Fixed(scope),
        }
    }

    /// For a unit that starts at `start`, within the scopes `around`.
    pub(super) fn scope(self, start: TextSize, around: &[ScopeId]) -> ScopeId {
        match self {
            Home::Fixed(scope) => scope,
            Home::Around(depth) => around.get(usize::from(depth)).copied().unwrap_or(ScopeId::File),
            Home::Within(offset) => ScopeId::At(0, start + offset),
        }
    }
}

impl Meaning {
    pub(super) fn identity(&self, start: TextSize, around: &[ScopeId]) -> Identity {
        let Symbol { owner, name, .. } = &*self.symbol;
        Identity { scope: self.home.scope(start, around), owner: *owner, name: name.clone() }
    }
}

/// A set of names that may wrongly seem to hold one, and never wrongly seems to lack it.
#[derive(Clone, Copy, Default)]
pub(super) struct Sieve([u64; 4]);

impl Sieve {
    pub(super) fn of(name: &Name, owner: u64) -> Sieve {
        let (hash, mut words) = (FxBuildHasher.hash_one((name, owner)), [0; 4]);
        for bit in [hash as u8, (hash >> 8) as u8] {
            words[usize::from(bit / 64)] |= 1 << (bit % 64);
        }
        Sieve(words)
    }

    fn with(self, other: Sieve) -> Sieve {
        Sieve(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub(super) fn may_hold(self, other: Sieve) -> bool {
        self.with(other).0 == self.0
    }
}

impl UnitMentions {
    /// `mentions` and `inner` are placed as in the file, and in source order.
    pub(crate) fn new(
        unit: &Unit,
        mentions: Vec<Mention>,
        inner: Vec<(Unit, Arc<UnitMentions>)>,
    ) -> UnitMentions {
        let mut meanings: Vec<Meaning> = Vec::new();
        let mut latest: FxHashMap<Identity, u32> = FxHashMap::default();
        let write = |Mention { range, symbol, identity, access, .. }| {
            // A variable that needs no declaration has a new symbol at each mention.
            let is_same = |known: &u32| {
                let known = &meanings[*known as usize].symbol;
                Arc::ptr_eq(known, &symbol) || *known == symbol
            };
            let meaning = latest.get(&identity).copied().filter(is_same).unwrap_or_else(|| {
                let home = Home::of(identity.scope, symbol.depth, unit);
                latest.insert(identity, meanings.len() as u32);
                meanings.push(Meaning { symbol, home });
                meanings.len() as u32 - 1
            });
            Written { range: range - unit.start, meaning, access }
        };
        let written = mentions.into_iter().map(write).collect();

        let mut shared: Option<(Environment, Arc<[Home]>)> = None;
        let place = |(it, mentions): (Unit, _)| {
            shared.take_if(|(environment, _)| !Arc::ptr_eq(environment, &it.environment));
            let (_, homes) = shared.get_or_insert_with(|| {
                let frames = it.environment.iter().zip(0..);
                let homes = frames.map(|(frame, depth)| Home::of(frame.id, depth, unit)).collect();
                (it.environment.clone(), homes)
            });
            Inner { start: it.start - unit.start, homes: homes.clone(), mentions }
        };
        let inner: Box<[_]> = inner.into_iter().map(place).collect();

        let own = meanings.iter().map(|it| Sieve::of(&it.symbol.name, it.symbol.owner));
        let sieves = own.chain(inner.iter().map(|it| it.mentions.sieve));
        UnitMentions {
            tree: unit.tree.clone(),
            written,
            sieve: sieves.fold(Sieve::default(), Sieve::with),
            meanings: meanings.into(),
            inner,
            coloured_pieces: OnceLock::new(),
            listed: OnceLock::new(),
        }
    }

    pub(crate) fn node(&self, start: TextSize) -> Node<'_> {
        self.tree.at(start)
    }

    /// Each inner unit with its start, if this one starts at `start`.
    pub(crate) fn inner(&self, start: TextSize) -> impl Iterator<Item = (TextSize, &UnitMentions)> {
        self.inner.iter().map(move |it| (start + it.start, &*it.mentions))
    }

    /// Those outside the inner units, in source order, if this one starts at `start`.
    pub(crate) fn own(
        &self,
        start: TextSize,
    ) -> impl Iterator<Item = (TextRange, &Symbol, Access)> {
        let symbol = |it: &Written| &*self.meanings[it.meaning as usize].symbol;
        self.written.iter().map(move |it| (it.range + start, symbol(it), it.access))
    }
}
