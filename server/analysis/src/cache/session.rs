//! One check of a file: each unit is recalled if it can be, and otherwise lowered, checked and kept.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use rustc_hash::FxHashMap;

use super::kept::{Surroundings, Uses};
use super::routines::Reliance;
use super::{Checked, MAX_KEPT_DIAGNOSTICS, Recent, Request, Results};
use crate::allowances::Allowances;
use crate::check::{self, Effects, Footprint, Leaving, Pass, Passed, Units};
use crate::lower::outline::Outlines;
use crate::lower::{self, Detail, Job};
use crate::model::*;

pub(super) struct Session<'a> {
    pub(super) request: Request<'a>,
    pub(super) outlines: &'a mut Outlines,
    pub(super) results: &'a mut Results,
    /// The scopes at the top of the main file.
    pub(super) environment: Environment,
    /// These two are of the unit that is being worked on.
    pub(super) uses: Uses,
    pub(super) relied: Vec<Reliance>,
    /// How many diagnostics were left when they were last thinned out.
    left_by_thinning: usize,
}

impl Units for Session<'_> {
    fn check(&mut self, unit: &Unit, pass: &mut Pass) {
        if self.is_cancelled() {
            return;
        }
        let is_file = unit.kind == UnitKind::File;
        let is_in_focus =
            self.request.focus.is_some_and(|it| is_file || it.intersect(unit.range()).is_some());
        if (is_in_focus && !self.is_spared(unit, pass)) || is_file {
            let detail = if is_in_focus { Detail::Reading } else { Detail::None };
            let body = self.body(unit, detail, is_in_focus);
            check::check(unit, &body, pass, self);
        } else if !self.recall(unit, pass) {
            self.check_and_keep(unit, pass);
        }
        self.thin_out(&mut pass.record.diagnostics);
    }

    fn effects(&mut self, unit: &Unit) -> Effects {
        let surroundings = self.surroundings(unit);
        if let Some(kept) = self.results.effects.get_mut(&unit.tree)
            && kept.holds_in(surroundings)
        {
            self.uses.absorb(kept);
            return kept.value.clone();
        }
        let outer = std::mem::replace(&mut self.uses, Uses::none());
        // The unit is about to be checked too.
        let body = self.body(unit, Detail::None, true);
        let effects = check::effects_of_body(&body, self);
        let kept = surroundings.keep(std::mem::replace(&mut self.uses, outer), effects.clone());
        self.uses.absorb(&kept);
        self.results.effects.insert(unit.tree.clone(), kept);
        effects
    }

    /// What a trial finds in a routine is vouched for by [`Reliance::Body`], and not name by name.
    fn lowered(&mut self, unit: &Unit) -> Arc<Body> {
        self.aside(|it| it.body(unit, Detail::None, true))
    }

    fn footprint(&mut self, routine: &Callee) -> Arc<Footprint> {
        match self.request.semantics.follows_calls() {
            true => self.footprint_of(routine),
            false => Arc::new(Footprint::WILD),
        }
    }

    fn definition(&mut self, routine: &Callee) -> Option<Unit> {
        self.definition_of(routine)
    }
}

impl<'a> Session<'a> {
    pub(super) fn new(
        request: Request<'a>,
        outlines: &'a mut Outlines,
        results: &'a mut Results,
        environment: Environment,
    ) -> Self {
        Session {
            request,
            outlines,
            results,
            environment,
            uses: Uses::TOO_MANY,
            relied: Vec::new(),
            left_by_thinning: 0,
        }
    }

    pub(super) fn file_stamp(&self) -> u64 {
        self.environment.last().map_or(0, |frame| frame.stamp)
    }

    /// Works on other code, whose names are not among the uses of the unit at hand.
    pub(super) fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.uses, Uses::TOO_MANY);
        let result = work(self);
        self.uses = outer;
        result
    }

    /// Whether its effects are kept, and so its names mean what they did when those were found.
    pub(super) fn has_effects_of(&mut self, unit: &Unit) -> bool {
        let surroundings = self.surroundings(unit);
        self.results.effects.get_mut(&unit.tree).is_some_and(|it| it.holds_in(surroundings))
    }

    /// Offers a routine to the feature that asks, if it lies within the focus and its result holds.
    fn is_spared(&mut self, unit: &Unit, pass: &mut Pass) -> bool {
        let Request { focus: Some(focus), spares: Some(spares), .. } = self.request else {
            return false;
        };
        let surroundings = self.surroundings(unit);
        let is_offered = unit.kind == UnitKind::Routine && focus.contains_range(unit.range());
        let Some(kept) = self.results.checked.get_mut(&unit.tree).filter(|_| is_offered) else {
            return false;
        };
        if !kept.holds_in(surroundings) || !kept.value.entry.is_like(&pass.flow) {
            return false;
        }
        let passed = Passed { range: unit.range(), result: Arc::downgrade(&kept.value.life) };
        let is_spared = spares(&passed);
        pass.record.routines.push((passed, is_spared));
        is_spared
    }

    /// Does what checking the unit would, if a kept result says what that is.
    fn recall(&mut self, unit: &Unit, pass: &mut Pass) -> bool {
        let surroundings = self.surroundings(unit);
        let Some(kept) = self.results.checked.get_mut(&unit.tree) else { return false };
        if !kept.holds_in(surroundings) || !kept.value.entry.is_like(&pass.flow) {
            return false;
        }
        let Checked { range, exit, leaving, relied, diagnostics, .. } = &kept.value;
        let shifted = |flow: &check::Flow| flow.shifted(*range, unit.start, &pass.flow);
        pass.leaving.extend(leaving.iter().map(|it| Leaving { flow: shifted(&it.flow), ..*it }));
        pass.flow = shifted(exit);
        self.relied.extend(relied);
        pass.record
            .diagnostics
            .extend(diagnostics.iter().map(|it| it.clone().moved(range.start(), unit.start)));
        self.uses.absorb(kept);
        true
    }

    fn check_and_keep(&mut self, unit: &Unit, pass: &mut Pass) {
        self.results.work += 1;
        let (entry, jumps, earlier) =
            (pass.flow.clone(), pass.leaving.len(), std::mem::take(&mut pass.record.diagnostics));
        let relied_earlier = self.relied.len();
        let (outer, focus) = (std::mem::replace(&mut self.uses, Uses::none()), pass.focus.take());
        let body = self.body(unit, Detail::None, false);
        check::check(unit, &body, pass, self);
        pass.focus = focus;

        let diagnostics = std::mem::replace(&mut pass.record.diagnostics, earlier);
        pass.record.diagnostics.extend(diagnostics.iter().cloned());
        let total = self.results.kept_diagnostics + diagnostics.len();
        let mut relied = self.relied.split_off(relied_earlier);
        relied.sort_unstable();
        relied.dedup();
        self.relied.extend(&relied);
        let checked = Checked {
            range: unit.range(),
            entry,
            exit: pass.flow.clone(),
            leaving: pass.leaving[jumps..].to_vec(),
            relied: relied.into(),
            diagnostics,
            life: Arc::new(()),
        };
        let kept = self.surroundings(unit).keep(std::mem::replace(&mut self.uses, outer), checked);
        self.uses.absorb(&kept);
        // Once cancelled, the units within this one were passed over.
        if !self.is_cancelled() && total <= MAX_KEPT_DIAGNOSTICS {
            let replaced = self.results.checked.insert(unit.tree.clone(), kept);
            self.results.kept_diagnostics =
                total - replaced.map_or(0, |it| it.value.diagnostics.len());
        }
    }

    /// A body holds the positions of the units in it, so it is reused only where it has not moved.
    pub(super) fn body(
        &mut self,
        unit: &Unit,
        detail: Detail,
        is_worth_keeping: bool,
    ) -> Arc<Body> {
        const MOST_BODIES: usize = 48;
        const MOST_STEPS: usize = 4096;
        let (start, stamp, recent) =
            (unit.start, self.surroundings(unit).stamp(), &mut self.results.recent);
        let found = recent.iter().find(|it| {
            it.tree == unit.tree && (it.start, it.stamp) == (start, stamp) && it.detail >= detail
        });
        let body = found.map(|it| it.body.clone()).unwrap_or_else(|| {
            let Request { files, semantics, reading, .. } = self.request;
            let body = Arc::new(lower::lower(
                Job {
                    files,
                    semantics,
                    reading,
                    outlines: self.outlines,
                    detail,
                    is_only_setup: false,
                },
                unit,
            ));
            if is_worth_keeping && body.steps.len() <= MOST_STEPS {
                let is_file = unit.kind == UnitKind::File && unit.file == 0;
                recent.retain(|it| it.tree != unit.tree && !(is_file && it.is_file));
                recent.drain(..recent.len().saturating_sub(MOST_BODIES - 1));
                recent.push(Recent {
                    tree: unit.tree.clone(),
                    is_file,
                    start,
                    stamp,
                    detail,
                    body: body.clone(),
                });
            }
            body
        });
        match body.uses_all_names {
            true => self.uses = Uses::TOO_MANY,
            false => self.uses.add(body.uses.iter()),
        }
        body
    }

    /// Bounds memory on a file that is all mistakes. Of each code it keeps more than are ever shown,
    /// so that none is crowded out by those that a level or a comment later silences.
    fn thin_out(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        const KEPT: usize = 2 * MAX_DIAGNOSTICS;
        if diagnostics.len() <= 2 * self.left_by_thinning.max(KEPT) {
            return;
        }
        let mut allowances = Allowances::of(self.request.files.main());
        let mut counts: FxHashMap<(Code, Severity, bool), usize> = FxHashMap::default();
        diagnostics.retain(|it| {
            let count = counts.entry((it.code, it.severity, allowances.silence(it))).or_default();
            *count += 1;
            *count <= KEPT
        });
        self.left_by_thinning = diagnostics.len();
    }

    pub(super) fn surroundings<'u>(&self, unit: &'u Unit) -> Surroundings<'u> {
        Surroundings {
            frames: &unit.environment,
            order_matters: self.request.semantics.order_matters(),
        }
    }

    pub(super) fn is_cancelled(&self) -> bool {
        #[cfg(test)]
        if self.results.cancel_after.is_some_and(|work| self.results.work >= work) {
            return true;
        }
        self.request.cancelled.load(Ordering::Relaxed)
    }
}
