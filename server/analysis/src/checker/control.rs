//! Control flow, for all dialects: branches join, and loops forget what they may change.

use fixity_syntax::{Node, SyntaxKind, ast};

use super::{Checker, Pass, Usage};
use crate::flow::{Effects, Flow};
use crate::value::Operand;

impl Checker<'_> {
    /// Checks code that runs if `runs` says so, may run if it is `None`, and is otherwise skipped.
    pub(crate) fn perhaps<T>(
        &mut self,
        runs: Option<bool>,
        within: Node<'_>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (result, exit) = self.fork(runs, check);
        self.flow.join(exit, within.range());
        result
    }

    /// Checks code that may be resumed or interrupted anywhere, so that it can count on no value.
    pub(crate) fn without_values(&mut self, check: impl FnOnce(&mut Self)) {
        self.forget_everything();
        let (was_volatile, was_reachable) =
            (std::mem::replace(&mut self.flow.is_volatile, true), self.flow.is_reachable);
        check(self);
        self.flow.is_volatile = was_volatile;
        self.flow.is_reachable |= was_reachable;
    }

    /// Checks code that runs at some other time, like a routine's body but in the same scope.
    pub(crate) fn detached(&mut self, check: impl FnOnce(&mut Self)) {
        let (flow, effects) =
            (std::mem::replace(&mut self.flow, Flow::START), std::mem::take(&mut self.effects));
        check(self);
        (self.flow, self.effects) = (flow, effects);
    }

    /// Control leaves here and does not come back.
    pub(crate) fn jump(&mut self) {
        self.flow.is_reachable = false;
        self.effects.jumps = true;
    }

    /// Control may arrive here from anywhere.
    pub(crate) fn label(&mut self) {
        self.forget_everything();
        self.flow.is_reachable = true;
        self.effects.has_label = true;
    }

    /// Evaluates an expression for its truth.
    pub(crate) fn test(&mut self, expression: Node<'_>) -> Option<bool> {
        let operand = self.evaluate(expression, Usage::Condition);
        self.semantics.truth(self, expression, &operand)
    }

    /// Whether a `Condition` lets control into the code it guards.
    pub(crate) fn condition(&mut self, condition: Node<'_>) -> Option<bool> {
        let holds = self.test(condition.expressions().next()?)?;
        Some(holds != condition.has("until"))
    }

    /// `parts` are pairs of condition and value, then the value for when none holds.
    pub(crate) fn conditional(&mut self, within: Node<'_>, parts: &[Node<'_>]) -> Operand {
        let mut results = Vec::new();
        let mut exits = Vec::new();
        // What is left is possible until some condition is known to hold.
        let mut is_possible = true;
        for pair in parts.chunks(2) {
            let runs = if let [condition, _] = pair { self.test(*condition) } else { Some(true) };
            let (result, exit) = self.fork(runs, |checker| checker.operand(pair.last().copied()));
            results.extend((is_possible && runs != Some(false)).then_some(result));
            is_possible &= runs != Some(true);
            exits.push(exit);
        }
        self.join_all(exits, within);
        let either = results.into_iter().reduce(|a, b| a.either(&b));
        either.filter(|_| !is_possible).unwrap_or_default()
    }

    pub(super) fn branches(&mut self, node: Node<'_>) {
        self.first_of(node, |checker, arm| {
            arm.condition().map_or(Some(true), |it| checker.condition(it))
        });
    }

    pub(super) fn select(&mut self, node: Node<'_>) {
        let subject = self.operand(node.expressions().next());
        node.expressions().for_each(|it| self.semantics.subject(self, it, &subject));
        self.first_of(node, |checker, arm| {
            arm.choices().map_or(Some(true), |it| checker.choices(&subject, it))
        });
    }

    /// An arm may be entered from the one before, and left by a jump, so each forgets what any writes.
    pub(super) fn switch(&mut self, node: Node<'_>) {
        let subject = self.operand(node.expressions().next());
        let arms = ast::Arm::all_in(node);
        let matches: Vec<_> =
            arms.clone().map(|arm| arm.choices().map(|it| self.choices(&subject, it))).collect();
        let has_match = matches.contains(&Some(Some(true)));
        let head = self.forget_changes_of(|checker| arms.clone().for_each(|arm| checker.arm(arm)));
        self.flow.is_reachable = false;
        let effects = self.effects_of(|checker| {
            for (arm, matches) in arms.zip(matches) {
                let is_entered =
                    matches.map_or(!has_match, |it| it != Some(false)) && head.is_reachable;
                let is_reachable = is_entered || checker.flow.is_reachable;
                checker.flow = head.clone();
                checker.flow.is_reachable = is_reachable;
                checker.arm(arm);
            }
        });
        self.return_to(head, &effects);
    }

    /// The handler starts from anywhere in the protected code.
    pub(super) fn protected(&mut self, node: Node<'_>) {
        let mut arms = ast::Arm::all_in(node);
        let mut interrupted = self.flow.clone();
        let effects =
            self.effects_of(|checker| arms.next().into_iter().for_each(|arm| checker.arm(arm)));
        interrupted.undergo(&effects);
        let completed = std::mem::replace(&mut self.flow, interrupted);
        arms.for_each(|handler| self.arm(handler));
        self.flow.join(completed, node.range());
    }

    pub(super) fn repetition(&mut self, node: Node<'_>) {
        let mut runs = node
            .child(SyntaxKind::LoopSetup)
            .and_then(|setup| self.semantics.loop_setup(self, setup));
        let first = node.children().find(|part| part.kind() != SyntaxKind::LoopSetup);
        if let Some(condition) =
            first.filter(|it| it.kind() == SyntaxKind::Condition && self.should_rehearse())
        {
            runs = runs.or(self.tentatively(|checker| checker.condition(condition)).0);
        }
        let head = self.forget_changes_of(|checker| checker.pass_through(node, None, &Flow::START));
        let effects = self.effects_of(|checker| checker.pass_through(node, runs, &head));
        self.return_to(head, &effects);
    }

    /// One pass through a loop. `runs` is what is known of whether there is a first one.
    fn pass_through(&mut self, node: Node<'_>, runs: Option<bool>, head: &Flow) {
        use SyntaxKind::{Condition, LoopSetup, LoopStep};
        let parts = node.children().filter(|part| !matches!(part.kind(), LoopSetup | LoopStep));
        for part in parts.chain(node.children_of(LoopStep)) {
            // A jump in the body may skip to the test or the step.
            if matches!(part.kind(), Condition | LoopStep) && self.effects.jumps {
                self.flow = head.clone();
            }
            if part.kind() == Condition {
                self.flow.is_reachable &= self.condition(part) != Some(false);
            } else {
                self.flow.is_reachable &= runs != Some(false);
                self.statement(part);
            }
        }
    }

    /// Forgets what `code` may change. The flow that is left holds at every point in it.
    fn forget_changes_of(&mut self, code: impl FnOnce(&mut Self)) -> Flow {
        if self.should_rehearse() {
            let (effects, _) = self.tentatively(|checker| checker.effects_of(code));
            self.flow.undergo(&effects);
        }
        self.flow.clone()
    }

    /// A rehearsal needs only effects, so loops within it are not rehearsed in turn.
    fn should_rehearse(&self) -> bool {
        self.pass == Pass::Checking && !self.flow.knows_nothing()
    }

    fn return_to(&mut self, head: Flow, effects: &Effects) {
        self.flow = head;
        self.flow.undergo(effects);
        self.flow.is_reachable |= effects.has_label;
    }

    pub(super) fn effects_of(&mut self, code: impl FnOnce(&mut Self)) -> Effects {
        let outer = std::mem::take(&mut self.effects);
        code(self);
        let inner = std::mem::replace(&mut self.effects, outer);
        self.effects.absorb(&inner);
        inner
    }

    /// Runs the first arm that `is_chosen`.
    fn first_of(
        &mut self,
        node: Node<'_>,
        mut is_chosen: impl FnMut(&mut Self, ast::Arm<'_>) -> Option<bool>,
    ) {
        let mut joined: Option<Flow> = None;
        for arm in ast::Arm::all_in(node) {
            let runs = is_chosen(self, arm);
            let ((), exit) = self.fork(runs, |checker| checker.arm(arm));
            match &mut joined {
                Some(joined) => joined.join(exit, node.range()),
                None => joined = Some(exit),
            }
        }
        self.join_all(joined, node);
    }

    fn arm(&mut self, arm: ast::Arm<'_>) {
        arm.body().for_each(|part| self.statement(part));
    }

    fn choices(&mut self, subject: &Operand, choices: Node<'_>) -> Option<bool> {
        let mut matched = Some(false);
        for choice in choices.children() {
            // A choice is looked at only if none before it matched.
            let is_tried = matched.map(|matched| !matched);
            matched = match (
                matched,
                self.perhaps(is_tried, choices, |it| it.semantics.choice(it, subject, choice)),
            ) {
                (Some(true), _) | (_, Some(true)) => Some(true),
                (matched, matches) => matched.and(matches),
            };
        }
        matched
    }

    /// Checks one way forward and returns where it ends. The checker stays on the other way.
    fn fork<T>(&mut self, runs: Option<bool>, check: impl FnOnce(&mut Self) -> T) -> (T, Flow) {
        let mut other_way = self.flow.clone();
        other_way.is_reachable &= runs != Some(true);
        self.flow.is_reachable &= runs != Some(false);
        let result = check(self);
        (result, std::mem::replace(&mut self.flow, other_way))
    }

    fn join_all(&mut self, exits: impl IntoIterator<Item = Flow>, within: Node<'_>) {
        exits.into_iter().for_each(|exit| self.flow.join(exit, within.range()));
    }
}
