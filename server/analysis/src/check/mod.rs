//! The abstract run: one pass over the lowered form, in order of execution, that gives each step a
//! type, and a value or a range as far as every run agrees on them. It never reads the tree.

mod calls;
mod computing;
mod control;
mod effects;
mod flow;
mod knowledge;
mod loops;
mod narrowing;
mod places;
mod ranges;
mod record;
mod trial;

use std::sync::Arc;

use fixity_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

pub(crate) use self::effects::{Effects, Footprint, effects_of_body};
pub(crate) use self::flow::{Flow, Source};
pub(crate) use self::knowledge::Estimate;
use self::knowledge::{Bounds, Knowledge};
use self::places::Located;
pub(crate) use self::record::{Finding, Passed, Record};
use self::trial::Trial;
use crate::model::*;

/// Answers for the code outside a body. Whether it lowers and checks that or remembers is its affair.
pub(crate) trait Units {
    /// Does to `pass` what checking the unit does.
    fn check(&mut self, unit: &Unit, pass: &mut Pass);

    fn effects(&mut self, unit: &Unit) -> Effects;

    /// For a trial to go through.
    fn lowered(&mut self, unit: &Unit) -> Arc<Body>;

    fn footprint(&mut self, routine: &Callee) -> Arc<Footprint>;

    /// Where a routine is defined, if that is in just one place and has no syntax error.
    fn definition(&mut self, routine: &Callee) -> Option<Unit>;
}

/// What is carried from each body to the next.
pub(crate) struct Pass {
    rules: &'static dyn Rules,
    reading: Reading,
    /// Everything is recorded about the code that touches this range of the main file.
    pub(crate) focus: Option<TextRange>,
    /// Whether each line is a question of its own, so that a fault in it is an error.
    is_query: bool,
    pub(crate) flow: Flow,
    /// The jumps that have been passed and have yet to land.
    pub(crate) leaving: Vec<Leaving>,
    pub(crate) record: Record,
    /// Present while code is only being tried, so that nothing is reported or recorded.
    trial: Option<Trial>,
}

#[derive(Clone)]
pub(crate) struct Leaving {
    /// `None` leaves the routine.
    pub(crate) target: Option<Tag>,
    pub(crate) flow: Flow,
}

struct Checker<'a> {
    pass: &'a mut Pass,
    units: &'a mut dyn Units,
    body: &'a Body,
    file: FileIndex,
    /// Where the body starts in its file.
    start: TextSize,
    /// What each `Keep` gave.
    kept: FxHashMap<Id, Knowledge>,
    /// Where each place whose address was taken lay at that moment.
    addressed: FxHashMap<Id, Option<Located>>,
    /// Counts faults, so that a step can tell whether one happened inside it.
    faults: usize,
    /// Counts changes to variables, likewise.
    changes: usize,
}

/// How things stood before a step.
struct Before {
    faults: usize,
    changes: usize,
    is_reachable: bool,
}

impl Pass {
    pub(crate) fn new(
        rules: &'static dyn Rules,
        reading: Reading,
        focus: Option<TextRange>,
        is_query: bool,
    ) -> Pass {
        let (flow, leaving, record) = (Flow::START, Vec::new(), Record::default());
        Pass { rules, reading, focus, is_query, flow, leaving, record, trial: None }
    }
}

/// Checks the body that `unit` was lowered to.
pub(crate) fn check(unit: &Unit, body: &Body, pass: &mut Pass, units: &mut dyn Units) {
    if unit.file == 0 {
        let reported =
            body.diagnostics.iter().map(|it| it.clone().moved(TextSize::default(), unit.start));
        pass.record.diagnostics.extend(reported);
    }
    if let Some(focus) = pass.focus {
        pass.record.take_details(body, unit.start, focus);
    }
    Checker::new(unit, body, pass, units).visit(body.root);
}

impl<'a> Checker<'a> {
    fn new(unit: &Unit, body: &'a Body, pass: &'a mut Pass, units: &'a mut dyn Units) -> Self {
        let (kept, addressed) = Default::default();
        let (file, start) = (unit.file, unit.start);
        Checker { pass, units, body, file, start, kept, addressed, faults: 0, changes: 0 }
    }

    /// The one way into a step that is not a place.
    fn visit(&mut self, id: Id) -> Knowledge {
        let step = &self.body[id];
        if self.is_trying() && !self.try_step(step) {
            return Knowledge::default();
        }
        let before = self.before();
        let mut knowledge = self.perform(id, step);
        self.conclude(step, before, &mut knowledge);
        knowledge
    }

    fn before(&self) -> Before {
        Before {
            faults: self.faults,
            changes: self.changes,
            is_reachable: self.pass.flow.is_reachable,
        }
    }

    /// A fault inside an expression leaves it without a value.
    fn conclude(&mut self, step: &Step, before: Before, knowledge: &mut Knowledge) {
        self.faults += usize::from(step.is_faulty);
        if self.faults > before.faults && (step.is_written || step.is_faulty) {
            let is_typed = self.pass.rules.tables().typing == Typing::Static;
            *knowledge =
                Operand::from(if is_typed { knowledge.ty().clone() } else { Type::Unknown }).into();
        }
        if step.is_written && !self.is_trying() {
            self.pass.record.evaluated += 1;
            let (order, has_effects) = (self.pass.record.evaluated, self.changes > before.changes);
            if let Some(finding) = self.finding(step.range) {
                (finding.operand, finding.order) = (knowledge.operand().clone(), order);
                finding.possible = knowledge.estimate.possible;
                finding.interval = knowledge.bounds().map(|it| it.tightest);
                (finding.is_reachable, finding.has_effects) = (before.is_reachable, has_effects);
            }
        }
    }

    fn perform(&mut self, id: Id, step: &Step) -> Knowledge {
        let body = self.body;
        match &step.op {
            Op::Constant(value) => return self.constant(step, value),
            Op::Same(inner) | Op::Twofold { checked: inner, .. } => return self.visit(*inner),
            Op::Retyped(inner) => return self.retyped(step, *inner),
            Op::Compute { function, manner, operands, at } => {
                return self.compute(step, *function, *manner, body.list(*operands), *at);
            }
            Op::Test { condition, is_inverted } => return self.test(*condition, *is_inverted),
            Op::Lazily { test, operand } => return self.lazily(step, *test, *operand),
            Op::Keep(inner) => {
                let knowledge = self.visit(*inner);
                self.kept.insert(id, knowledge.clone());
                return knowledge;
            }
            Op::Kept(keep) if let Some(knowledge) = self.kept.get(keep) => {
                return knowledge.clone();
            }
            Op::Load(place) => return self.load(step, *place),
            Op::Store { place, value } => return self.store(step, *place, *value),
            Op::Call { callee, arguments, reach } => {
                return self.call(step, *callee, body.list(*arguments), *reach);
            }
            Op::Sequence(steps) => {
                return body
                    .list(*steps)
                    .iter()
                    .fold(Knowledge::default(), |_, it| self.visit(*it));
            }
            Op::Branch(arms) => return self.branch(step, body.list(*arms)),
            Op::Within { context, body } => {
                self.visit(*context);
                return self.visit(*body);
            }

            Op::Fault(code, message) => self.fail(*code, step.range, message.to_string()),
            Op::Address { place, .. } => {
                let located = self.place(*place);
                self.addressed.insert(*place, located);
            }
            Op::Variable(_) | Op::Field { .. } | Op::Variant { .. } | Op::Element { .. } => {
                self.locate(step);
            }
            Op::Referent(_) | Op::Opened { .. } | Op::Part { .. } | Op::Pinned { .. } => {
                self.locate(step);
            }
            Op::Forget(forget) => self.forget(*forget),
            Op::Closure { body, runs_here: true } => self.repeatedly(id, *body),
            Op::Closure { body, runs_here: false } | Op::Once(body) => {
                self.detached(|it| _ = it.visit(*body))
            }
            Op::Switch { arms, default } => self.switch(step, body.list(*arms), *default),
            Op::Loop { before, body, after, step: advance } => self.conditional_loop(
                id,
                loops::Conditional {
                    before: *before,
                    body: *body,
                    after: *after,
                    advance: *advance,
                },
            ),
            Op::Count { counter, first, last, is_downward, body } => {
                self.counted_loop(id, [*counter, *first, *last, *body], *is_downward)
            }
            Op::Escapable { tag, body } => self.escapable(step, Some(*tag), *body),
            Op::Jump(jump) => self.jump(*jump),
            Op::Label(_) => self.label(),
            Op::Try { body, handler } => self.protected(step, *body, *handler),
            Op::Volatile(body) => self.volatile(*body),
            Op::Unit(unit) => self.unit(unit),
            Op::RunOnly(_) | Op::Routine(_) | Op::Kept(_) => {}
            Op::Unknown { .. } | Op::CheckedOnly(_) | Op::Definition(_) => {
                body.each_child(id, |child| _ = self.visit(child))
            }
        }
        self.any_of_type(&step.ty)
    }

    fn any_of_type(&self, ty: &Type) -> Knowledge {
        Estimate::of_type(self.pass.rules, ty).into()
    }

    fn constant(&self, step: &Step, value: &Value) -> Knowledge {
        let operand = Operand { ty: step.ty.clone(), value: Some(value.clone()) };
        let mut estimate = Estimate::of(self.pass.rules, operand);
        if !step.is_named {
            estimate.bounds = estimate.bounds.map(|it| Bounds::evident(it.tightest));
        }
        estimate.into()
    }

    fn retyped(&mut self, step: &Step, value: Id) -> Knowledge {
        let mut knowledge = self.visit(value);
        let Estimate { operand, bounds, .. } = &mut knowledge.estimate;
        operand.ty = step.ty.clone();
        *bounds = bounds.or_else(|| Estimate::of(self.pass.rules, operand.clone()).bounds);
        knowledge
    }

    fn unit(&mut self, unit: &Unit) {
        match unit.kind {
            UnitKind::Statements if self.is_trying() => {
                let body = self.units.lowered(unit);
                Checker::new(unit, &body, self.pass, self.units).visit(body.root);
            }
            UnitKind::Statements => self.units.check(unit, self.pass),
            // A routine learns nothing from the code around it, nor that from it.
            UnitKind::Routine => self.detached(|it| it.units.check(unit, it.pass)),
            UnitKind::File => {}
        }
    }

    /// Reports that evaluation fails here. Code that cannot be reached never fails, unless the
    /// failure is a type error that the dialect finds before running.
    fn fail(&mut self, code: Code, range: TextRange, message: String) {
        let is_static = code == Code::Type && self.pass.rules.tables().typing == Typing::Static;
        if is_static || self.pass.flow.is_reachable {
            self.faults += 1;
            self.report_fault(Diagnostic::new(code, range + self.start, message));
        }
    }

    fn report_fault(&mut self, fault: Diagnostic) {
        match &mut self.pass.trial {
            Some(trial) => trial.meet(fault),
            None if self.pass.is_query => self.report(fault.at_level(Severity::Error)),
            None => self.report(fault),
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.file == 0 && !self.is_trying() {
            self.pass.record.diagnostics.push(diagnostic);
        }
    }

    fn finding(&mut self, range: TextRange) -> Option<&mut Finding> {
        let is_wanted = self.file == 0 && self.pass.focus.is_some() && !self.is_trying();
        is_wanted.then(|| self.pass.record.expressions.entry(range + self.start).or_default())
    }
}
