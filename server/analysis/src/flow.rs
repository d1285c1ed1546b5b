//! What is known of variables at one point of a program, and what a stretch of code can change.

use std::sync::Arc;

use fixity_syntax::{TextRange, TextSize};

use crate::scope::{Depth, Name, Symbol};
use crate::value::Operand;

/// How many variables are followed at once. The bound keeps branching cheap.
pub(crate) const MAX_FACTS: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    depth: Depth,
    name: Name,
}

impl From<&Symbol> for Variable {
    fn from(symbol: &Symbol) -> Variable {
        Variable { depth: symbol.depth, name: symbol.name.clone() }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Fact {
    variable: Variable,
    pub(crate) operand: Operand,
    /// The assignment, or the branching statement on whose every path the fact holds.
    pub(crate) source: TextRange,
}

#[derive(Clone, Debug)]
pub(crate) struct Flow {
    /// Oldest first.
    facts: Vec<Arc<Fact>>,
    pub(crate) is_reachable: bool,
    /// Set where any statement may be cut short or interrupted, so that nothing can be learnt.
    pub(crate) is_volatile: bool,
}

impl Flow {
    pub(crate) const START: Flow =
        Flow { facts: Vec::new(), is_reachable: true, is_volatile: false };

    pub(crate) fn knows_nothing(&self) -> bool {
        self.facts.is_empty()
    }

    pub(crate) fn get(&self, variable: &Variable) -> Option<&Arc<Fact>> {
        self.facts.iter().rfind(|fact| fact.variable == *variable)
    }

    pub(crate) fn learn(&mut self, variable: Variable, operand: Operand, source: TextRange) {
        self.forget(&variable);
        if self.facts.len() == MAX_FACTS {
            self.facts.remove(0);
        }
        if !self.is_volatile {
            self.facts.push(Arc::new(Fact { variable, operand, source }));
        }
    }

    pub(crate) fn forget(&mut self, variable: &Variable) {
        self.facts.retain(|fact| fact.variable != *variable);
    }

    pub(crate) fn forget_up_to(&mut self, depth: Depth) {
        self.facts.retain(|fact| fact.variable.depth > depth);
    }

    pub(crate) fn undergo(&mut self, effects: &Effects) {
        if let Some(depth) = effects.wiped {
            self.forget_up_to(depth);
        }
        self.facts.retain(|fact| !effects.written.contains(&fact.variable));
    }

    /// Keeps what also holds on another path through the statement at `branching`.
    pub(crate) fn join(&mut self, other: Flow, branching: TextRange) {
        if self.is_reachable != other.is_reachable {
            if other.is_reachable {
                *self = other;
            }
            return;
        }
        self.facts.retain_mut(|fact| match other.get(&fact.variable) {
            Some(twin) if Arc::ptr_eq(fact, twin) => true,
            Some(twin) if twin.operand.ty == fact.operand.ty => {
                let source = if twin.source == fact.source { fact.source } else { branching };
                let operand = fact.operand.clone().either(&twin.operand);
                *fact = Arc::new(Fact { variable: fact.variable.clone(), operand, source });
                true
            }
            _ => false,
        });
    }

    /// Whether code would check the same under both. Where facts came from makes no difference.
    pub(crate) fn is_like(&self, other: &Flow) -> bool {
        let alike =
            |(a, b): (&Arc<Fact>, &Arc<Fact>)| a.variable == b.variable && a.operand == b.operand;
        (self.is_reachable, self.is_volatile, self.facts.len())
            == (other.is_reachable, other.is_volatile, other.facts.len())
            && self.facts.iter().zip(&other.facts).all(alike)
    }

    /// This flow, found after the code that was at `old`, for the same code at `start` after `entry`.
    pub(crate) fn moved(&self, old: TextRange, start: TextSize, entry: &Flow) -> Flow {
        let moved = |fact: &Arc<Fact>| {
            let source = match old.contains_range(fact.source) {
                true => fact.source + start - old.start(),
                false => {
                    entry.get(&fact.variable).map_or(fact.source, |inherited| inherited.source)
                }
            };
            if source == fact.source {
                fact.clone()
            } else {
                Arc::new(Fact { source, ..Fact::clone(fact) })
            }
        };
        Flow { facts: self.facts.iter().map(moved).collect(), ..*self }
    }
}

/// What some code may do, on any path through it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Effects {
    written: Vec<Variable>,
    /// Any variable of this depth or an outer one may change.
    wiped: Option<Depth>,
    pub(crate) jumps: bool,
    pub(crate) has_label: bool,
}

impl Effects {
    pub(crate) fn write(&mut self, variable: &Variable) {
        if self.written.contains(variable) {
        } else if self.written.len() < MAX_FACTS {
            self.written.push(variable.clone());
        } else {
            self.wipe(Depth::MAX);
        }
    }

    pub(crate) fn wipe(&mut self, depth: Depth) {
        self.wiped = self.wiped.max(Some(depth));
    }

    pub(crate) fn absorb(&mut self, other: &Effects) {
        self.wiped = self.wiped.max(other.wiped);
        self.jumps |= other.jumps;
        self.has_label |= other.has_label;
        if self.wiped != Some(Depth::MAX) {
            other.written.iter().for_each(|variable| self.write(variable));
        }
    }
}
