//! Reading, writing and forgetting the values of variables.

use std::sync::Arc;

use fixity_syntax::{Node, SyntaxKind, TextRange, ast};

use super::{Checker, Usage};
use crate::flow::Variable;
use crate::record::Access;
use crate::scope::{Depth, Lookup, Storage, Symbol};
use crate::value::Operand;

impl Checker<'_> {
    /// What the symbol holds at this point. `at` is the expression that reads it.
    pub(crate) fn read(&mut self, symbol: &Symbol, at: TextRange) -> Operand {
        let is_followed = symbol.storage == Storage::Own && !self.flow.knows_nothing();
        let Some(fact) = is_followed.then(|| self.flow.get(&symbol.into()).cloned()).flatten()
        else {
            return symbol.operand.clone();
        };
        if let Some(finding) = self.finding(at) {
            finding.source = Some(fact.source);
        }
        fact.operand.clone()
    }

    /// Stores an operand that already has the form the variable keeps it in. `at` is the assignment.
    pub(crate) fn store(&mut self, symbol: &Symbol, operand: Operand, at: TextRange) {
        self.changes += 1;
        match symbol.storage {
            Storage::Own => {
                let variable = Variable::from(symbol);
                self.effects.write(&variable);
                if operand.value.is_some()
                    || !(operand.ty.is_unknown() || operand.ty == *symbol.ty())
                {
                    self.flow.learn(variable, operand, self.stand_in.unwrap_or(at));
                } else {
                    self.flow.forget(&variable);
                }
            }
            Storage::Untracked => {}
            Storage::AliasUpTo(depth) => self.forget_up_to(depth),
        }
    }

    /// Notes a change to something that is not followed.
    pub(crate) fn note_effect(&mut self) {
        self.changes += 1;
    }

    pub(crate) fn forget(&mut self, symbol: &Symbol) {
        self.store(symbol, Operand::UNKNOWN, TextRange::default());
    }

    /// Forgets every variable of this depth or an outer one.
    pub(crate) fn forget_up_to(&mut self, depth: Depth) {
        self.changes += 1;
        self.effects.wipe(depth);
        self.flow.forget_up_to(depth);
    }

    pub(crate) fn forget_everything(&mut self) {
        self.forget_up_to(Depth::MAX);
    }

    /// The variable that an expression is, if it is a plain name in any number of parentheses.
    pub(crate) fn variable(&mut self, target: Node<'_>) -> Option<Arc<Symbol>> {
        let name = ast::name(ast::unparenthesized(target))?.text();
        match self.lookup(name) {
            Lookup::Missing => self.semantics.implicit(self, name).map(Arc::new),
            lookup => lookup.found(),
        }
    }

    /// Checks a target that gets a value nobody can know, and forgets the variable it is part of.
    pub(crate) fn overwrite(&mut self, target: Node<'_>) -> Operand {
        let operand = self.evaluate(target, Usage::Target);
        self.forget_target(target);
        operand
    }

    /// Forgets the variable that a target is, or is an element or field of.
    pub(crate) fn forget_target(&mut self, target: Node<'_>) {
        use SyntaxKind::{Call, Index, Member, Paren, Slice};
        let inward = |node: &Node<'_>| matches!(node.kind(), Paren | Call | Index | Slice | Member);
        let mut root = target;
        while let Some(base) = root.expressions().next().filter(|_| inward(&root)) {
            root = base;
        }
        match self.variable(root) {
            Some(symbol) => self.forget(&symbol),
            None => self.forget_everything(),
        }
    }

    /// A `Name` as most dialects take it. An undeclared name is unknown, and no error.
    pub(super) fn common_name(&mut self, node: Node<'_>, usage: Usage) -> Operand {
        let access = if usage == Usage::Target { Access::Write } else { Access::Read };
        match ast::name(node).and_then(|name| self.resolve(name, access).found()) {
            Some(symbol) if symbol.is_routine() => Operand::UNKNOWN,
            Some(symbol) if usage == Usage::Target => symbol.ty().clone().into(),
            Some(symbol) => self.read(&symbol, node.range()),
            None => Operand::UNKNOWN,
        }
    }
}
