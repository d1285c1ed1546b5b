//! What checks have asked of the routines that they call, and which of those answers an edit changes.

use std::sync::Arc;

use fixity_syntax::{Node, NodeKey, SyntaxKind, TextSize, ast};
use rustc_hash::{FxHashMap, FxHashSet};

use super::session::Session;
use crate::check::{Effects, Footprint, Units};
use crate::lower;
use crate::model::*;

/// A name that more routines of one file have is not looked into.
const MOST_NAMESAKES: usize = 8;

/// Something that a result rests on, of every routine of some name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Reliance {
    Footprint(u64),
    Body(u64),
}

#[derive(Default)]
pub(super) struct Routines {
    /// The tree and the file's scope that the answers are true of.
    version: Option<(NodeKey, u64)>,
    answers: FxHashMap<Key, Answer>,
    /// The names of the routines in each run or routine, sorted.
    pub(super) names: FxHashMap<NodeKey, Arc<[u64]>>,
    /// These two hold positions, and so last for one version.
    definitions: FxHashMap<Key, Option<Unit>>,
    inner_units: FxHashMap<(NodeKey, FileIndex, TextSize), Arc<[Unit]>>,
}

impl Routines {
    /// Takes in the answers of another cache for the same version. A footprint is never lost, since
    /// results that rest on it are dropped only when it is seen to change.
    pub(super) fn absorb(&mut self, other: Routines) {
        for (key, answer) in other.answers {
            if self.answers.get(&key).is_none_or(|own| own.footprint.is_none()) {
                self.answers.insert(key, answer);
            }
        }
    }
}

type Key = (VariableId, u64);

struct Answer {
    routine: Callee,
    /// Its tree and the effects of its own steps, if it has a definition that can be trusted.
    own: Option<(NodeKey, Effects)>,
    /// The names of the routines that it is declared in.
    around: Vec<u64>,
    /// With the routines that it was worked out from.
    footprint: Option<(Arc<Footprint>, Vec<Key>)>,
}

fn key(routine: &Callee) -> Key {
    (routine.symbol.id(), routine.home)
}

fn name_of(routine: &Callee) -> u64 {
    key_of(&routine.symbol.name)
}

/// Routines are looked for only where nothing but their scope has a say in what they mean.
fn holders(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    use SyntaxKind::{Group, List, Routine, Run};
    node.children().filter(|it| matches!(it.kind(), List | Run | Group | Routine))
}

impl Session<'_> {
    /// Brings the answers up to date, and drops the results that rested on those that changed.
    pub(super) fn review_routines(&mut self) {
        let (root, stamp) = (self.request.files.main().root(), self.file_stamp());
        let routines = &mut self.results.routines;
        let Some((old_root, old_stamp)) = routines.version.replace((root.key(), stamp)) else {
            return;
        };
        if (&old_root, old_stamp) == (&root.key(), stamp) {
            return;
        }
        (routines.definitions, routines.inner_units) = Default::default();
        if routines.answers.is_empty() {
            return;
        }
        let edited = self.edited_routines(old_root.at(TextSize::default()), root);
        let is_suspect = |it: &&Answer| {
            let is_lost = it.own.is_none() && it.routine.home != 0;
            old_stamp != stamp
                || is_lost
                || it.around.iter().chain([&name_of(&it.routine)]).any(|it| edited.contains(it))
        };
        let answers = self.results.routines.answers.values();
        let suspects: Vec<_> = answers.filter(is_suspect).map(|it| it.routine.clone()).collect();

        let (mut broken, mut with_new_effects) = (FxHashSet::default(), FxHashSet::default());
        for routine in suspects {
            let Some(old) = self.results.routines.answers.remove(&key(&routine)) else { continue };
            let definition = self.locate(&routine);
            let means_the_same = definition.as_ref().is_none_or(|unit| self.has_effects_of(unit));
            let new = self.answer(&routine);
            let [old_own, new_own] = [&old.own, &new.own]
                .map(|it| it.as_ref().map(|(tree, effects)| (tree, effects)).unzip());
            if !means_the_same || old_own.0 != new_own.0 {
                broken.insert(Reliance::Body(name_of(&routine)));
            }
            with_new_effects.extend((old_own.1 != new_own.1).then(|| key(&routine)));
            new.footprint = old.footprint;
        }
        broken.extend(self.review_footprints(&with_new_effects));
        self.results.drop_those_that_rely_on(&broken);
    }

    fn review_footprints(&mut self, with_new_effects: &FxHashSet<Key>) -> Vec<Reliance> {
        if with_new_effects.is_empty() {
            return Vec::new();
        }
        let take_stale = |answer: &mut Answer| {
            let is_stale = |(_, reached): &mut (_, Vec<Key>)| {
                reached.iter().any(|it| with_new_effects.contains(it))
            };
            Some((answer.footprint.take_if(is_stale)?.0, answer.routine.clone()))
        };
        let stale: Vec<_> =
            self.results.routines.answers.values_mut().filter_map(take_stale).collect();
        let changed =
            stale.into_iter().filter(|(old, routine)| self.work_out_footprint(routine) != *old);
        changed.map(|(_, routine)| Reliance::Footprint(name_of(&routine))).collect()
    }

    /// The names of the routines that one tree has and the other lacks. What they share is not entered.
    fn edited_routines(&self, old: Node<'_>, new: Node<'_>) -> FxHashSet<u64> {
        let (mut edited, mut levels) = (FxHashSet::default(), [vec![old], vec![new]]);
        while levels.iter().any(|it| !it.is_empty()) {
            levels = levels.map(|level| level.into_iter().flat_map(holders).collect());
            let [in_old, in_new]: [FxHashSet<_>; 2] =
                levels.each_ref().map(|it| it.iter().map(|it| it.key()).collect());
            levels[0].retain(|it| !in_new.contains(&it.key()));
            levels[1].retain(|it| !in_old.contains(&it.key()));
            edited.extend(levels.iter().flatten().filter_map(|it| self.routine_name(*it)));
        }
        edited
    }

    fn routine_name(&self, node: Node<'_>) -> Option<u64> {
        let spelling = ast::Routine::cast(node)?.name()?.text();
        Some(key_of(&Name::new(self.request.files.main().dialect(), spelling)))
    }

    pub(super) fn footprint_of(&mut self, routine: &Callee) -> Arc<Footprint> {
        self.relied.push(Reliance::Footprint(name_of(routine)));
        match &self.answer(routine).footprint {
            Some((known, _)) => known.clone(),
            None => self.work_out_footprint(routine),
        }
    }

    fn work_out_footprint(&mut self, routine: &Callee) -> Arc<Footprint> {
        let mut reached = Vec::new();
        let footprint = Arc::new(Footprint::of(routine, |callee| {
            reached.push(key(callee));
            Some(self.answer(callee).own.as_ref()?.1.clone())
        }));
        self.answer(routine).footprint = Some((footprint.clone(), reached));
        footprint
    }

    pub(super) fn definition_of(&mut self, routine: &Callee) -> Option<Unit> {
        self.relied.push(Reliance::Body(name_of(routine)));
        self.answer(routine);
        self.locate(routine)
    }

    fn answer(&mut self, routine: &Callee) -> &mut Answer {
        let answer = self.results.routines.answers.remove(&key(routine)).unwrap_or_else(|| {
            let definition = self.locate(routine);
            let frames = definition.iter().flat_map(|it| it.environment.iter());
            let around = frames.flat_map(|it| &it.routine).map(|it| key_of(&it.name)).collect();
            let own =
                definition.map(|unit| (unit.tree.clone(), self.aside(|it| it.effects(&unit))));
            Answer { routine: routine.clone(), own, around, footprint: None }
        });
        self.results.routines.answers.entry(key(routine)).or_insert(answer)
    }

    fn locate(&mut self, routine: &Callee) -> Option<Unit> {
        if let Some(known) = self.results.routines.definitions.get(&key(routine)) {
            return known.clone();
        }
        let found = self.search(routine);
        self.results.routines.definitions.insert(key(routine), found.clone());
        found
    }

    fn search(&mut self, routine: &Callee) -> Option<Unit> {
        let (files, symbol) = (self.request.files, &routine.symbol);
        // Another module's routine means nothing in the main file's scopes.
        let source = &files.all.get(symbol.file).filter(|_| files.is_own(symbol.file))?.source;
        let mut namesakes = Vec::new();
        self.collect_named(source.root(), name_of(routine), &mut namesakes);
        (namesakes.len() <= MOST_NAMESAKES).then_some(())?;

        let main = lower::main_unit(files, self.environment.clone());
        let file = Unit { tree: source.root().key(), file: symbol.file, ..main };
        let is_it = |unit: &Unit| {
            Callee::new(symbol.clone(), &unit.environment).home == routine.home
                && unit
                    .environment
                    .iter()
                    .skip(usize::from(symbol.depth) + 1)
                    .all(|it| it.routine.is_none())
        };
        let mut units =
            namesakes.into_iter().filter_map(|node| self.unit_of(&file, node)).filter(is_it);
        let unit = units.next().filter(|_| units.next().is_none())?;
        let errors = source.errors();
        let next_error = errors.get(errors.partition_point(|it| it.range.start() < unit.start));
        next_error.is_none_or(|it| it.range.start() >= unit.range().end()).then_some(unit)
    }

    fn collect_named<'t>(&mut self, node: Node<'t>, name: u64, found: &mut Vec<Node<'t>>) {
        for holder in holders(node) {
            if found.len() > MOST_NAMESAKES || self.names_in(holder).binary_search(&name).is_err() {
                continue;
            }
            let routine =
                ast::Routine::cast(holder).filter(|_| self.routine_name(holder) == Some(name));
            found.extend(
                routine
                    .filter(|it| !self.request.semantics.is_only_heading(*it))
                    .map(ast::Routine::node),
            );
            self.collect_named(holder, name, found);
        }
    }

    pub(super) fn names_in(&mut self, node: Node<'_>) -> Arc<[u64]> {
        if let Some(known) = self.results.routines.names.get(&node.key()) {
            return known.clone();
        }
        let mut names = Vec::from_iter(self.routine_name(node));
        holders(node).for_each(|holder| names.extend(&*self.names_in(holder)));
        names.sort_unstable();
        let names: Arc<[u64]> = names.into();
        if lower::outline::is_unit(node) {
            self.results.routines.names.insert(node.key(), names.clone());
        }
        names
    }

    /// The unit that lowering makes of a routine within `outer`, with the scopes that it stands in.
    fn unit_of(&mut self, outer: &Unit, routine: Node<'_>) -> Option<Unit> {
        let place = (outer.tree.clone(), outer.file, outer.start);
        let inner = self.results.routines.inner_units.get(&place).cloned().unwrap_or_else(|| {
            let body = self.lowered(outer);
            let units = body.units().filter(|it| it.kind != UnitKind::File).cloned();
            self.results.routines.inner_units.entry(place).or_insert(units.collect()).clone()
        });
        let holder = inner.iter().find(|it| it.range().contains_range(routine.range()))?;
        if holder.tree == routine.key() {
            Some(holder.clone())
        } else {
            self.unit_of(holder, routine)
        }
    }
}
