//! The shape of a dialect's table of built-in routines.

use crate::operands::{Class, Evaluate, Yields, no_value};
use crate::scope::{Parameter, Signature};

#[derive(Clone, Copy)]
pub(crate) struct Builtin {
    /// As people read it, and also the source of the name and the arity:
    /// `Mid(text, start[, count])`, `Min(x, ...)`, `Val(text, var number, var code)`, `Pi`.
    pub(crate) signature: &'static str,
    /// What each argument may be. The last class also covers any further arguments.
    pub(crate) parameters: &'static [Class],
    pub(crate) yields: Yields,
    pub(crate) help: &'static str,
    pub(crate) evaluate: Evaluate,
    /// Whether it may change variables that are not its `var` arguments.
    pub(crate) has_wild_effects: bool,
}

pub(crate) const fn builtin(
    signature: &'static str,
    parameters: &'static [Class],
    yields: Yields,
    help: &'static str,
) -> Builtin {
    Builtin { signature, parameters, yields, help, evaluate: no_value, has_wild_effects: false }
}

impl Builtin {
    pub(crate) const fn computes(self, evaluate: Evaluate) -> Builtin {
        Builtin { evaluate, ..self }
    }

    pub(crate) const fn wild(self) -> Builtin {
        Builtin { has_wild_effects: true, ..self }
    }

    pub(crate) fn name(&self) -> &'static str {
        self.signature.split(['(', '[']).next().unwrap_or(self.signature)
    }

    pub(crate) fn class_of(&self, argument: usize) -> Class {
        self.parameters.get(argument).or(self.parameters.last()).copied().unwrap_or(Class::ANY)
    }

    pub(crate) fn parse_signature(&self) -> Signature {
        let list = &self.signature[self.name().len()..];
        let (required, optional) = list.split_once('[').unwrap_or((list, ""));
        let labels = |text: &'static str| {
            text.split(['(', ')', '[', ']', ','])
                .map(str::trim)
                .filter(|label| !label.is_empty() && *label != "...")
        };
        let parameter = |label: &str, is_optional| Parameter {
            is_optional,
            is_written: label.starts_with("var "),
            ..Parameter::labelled(label)
        };
        let required = labels(required).map(|label| parameter(label, false));
        Signature {
            parameters: required
                .chain(labels(optional).map(|label| parameter(label, true)))
                .collect(),
            is_variadic: list.contains("..."),
        }
    }
}

/// The same row of the same table.
impl PartialEq for Builtin {
    fn eq(&self, other: &Builtin) -> bool {
        std::ptr::eq(self, other)
    }
}
