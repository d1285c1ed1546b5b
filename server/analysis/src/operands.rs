//! The shape of an operand table: the single source for result types, values and type errors.

use std::cell::Cell;
use std::cmp::Ordering;

use fixity_syntax::{Dialect, Operator, Position};

use crate::types::{Basic, Type};
use crate::value::{MAX_TEXT, Operand, Value};
use crate::{Code, Reading};

/// The types that one side of a table row, or one parameter, accepts.
#[derive(Clone, Copy)]
pub(crate) struct Class {
    pub(crate) name: &'static str,
    members: Members,
}

#[derive(Clone, Copy)]
enum Members {
    One(Basic),
    Listed(&'static [Basic]),
    Tested(fn(&Type) -> bool),
    All,
}

impl Class {
    /// Accepts even the unknown type.
    pub(crate) const ANY: Class = Class { name: "anything", members: Members::All };

    pub(crate) const fn only(basic: Basic) -> Class {
        Class { name: basic.0, members: Members::One(basic) }
    }

    pub(crate) const fn of(name: &'static str, members: &'static [Basic]) -> Class {
        Class { name, members: Members::Listed(members) }
    }

    pub(crate) const fn such_that(name: &'static str, test: fn(&Type) -> bool) -> Class {
        Class { name, members: Members::Tested(test) }
    }

    /// `None` if the type is unknown and that matters. A derived type counts as its base.
    pub(crate) fn admits(&self, ty: &Type) -> Option<bool> {
        match (self.members, ty.base()) {
            (Members::All, _) => Some(true),
            (_, Type::Unknown) => None,
            (Members::One(basic), base) => Some(*base == basic),
            (Members::Listed(basics), base) => Some(basics.iter().any(|&basic| *base == basic)),
            (Members::Tested(test), base) => Some(test(base)),
        }
    }
}

/// The type of a result.
#[derive(Clone, Copy)]
pub(crate) enum Yields {
    Always(Basic),
    /// Depends on the operands' types.
    Derived(fn(&[Operand]) -> Type),
    /// Depends on the value, as `Semantics::type_of` says; unknown without one.
    ByValue,
    /// Nothing known, or no result at all.
    Unknown,
}

/// Why evaluation gave no value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stop {
    Unknown,
    Fault(Code, String),
}

pub(crate) type Outcome<T = Value> = Result<T, Stop>;

/// Computes a value. It is called even when operands' values are unknown: `x / 0` still fails.
pub(crate) type Evaluate = fn(&Inputs<'_>) -> Outcome;

pub(crate) fn no_value(_: &Inputs<'_>) -> Outcome {
    Err(Stop::Unknown)
}

pub(crate) fn out_of_range<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Stop::Fault(Code::Range, message.into()))
}

pub(crate) fn division_by_zero<T>() -> Outcome<T> {
    Err(Stop::Fault(Code::DivisionByZero, "this divides by zero".into()))
}

/// A string value, unless it has outgrown [`MAX_TEXT`].
pub(crate) fn text_value(text: impl AsRef<str>) -> Outcome {
    Some(text.as_ref()).filter(|it| it.len() <= MAX_TEXT).map(Value::from).ok_or(Stop::Unknown)
}

/// `text` so many times over. The size is checked first, so no count can exhaust memory.
pub(crate) fn repeated(text: &str, count: i128) -> Outcome<String> {
    let count = usize::try_from(count.max(0)).unwrap_or(usize::MAX);
    (text.len().saturating_mul(count) <= MAX_TEXT).then(|| text.repeat(count)).ok_or(Stop::Unknown)
}

/// What an operator or built-in function is applied to.
pub(crate) struct Inputs<'a> {
    /// The operator's spelling in its table, or the function's name.
    pub(crate) name: &'a str,
    pub(crate) operands: &'a [Operand],
    /// The type of the result, unless that depends on the value.
    pub(crate) result: &'a Type,
    /// Bits with a meaning of the dialect's own: see `Checker::switches`.
    pub(crate) switches: u8,
    pub(crate) reading: Reading,
    pub(crate) warning: Cell<Option<(Code, String)>>,
}

impl Inputs<'_> {
    pub(crate) fn value(&self, index: usize) -> Outcome<&Value> {
        self.get(index, |operand| operand.value.as_ref())
    }

    pub(crate) fn integer(&self, index: usize) -> Outcome<i128> {
        self.get(index, Operand::integer)
    }

    pub(crate) fn float(&self, index: usize) -> Outcome<f64> {
        self.get(index, Operand::float)
    }

    pub(crate) fn boolean(&self, index: usize) -> Outcome<bool> {
        self.get(index, Operand::boolean)
    }

    pub(crate) fn text(&self, index: usize) -> Outcome<&str> {
        self.get(index, Operand::text)
    }

    pub(crate) fn get<'s, T>(
        &'s self,
        index: usize,
        view: impl FnOnce(&'s Operand) -> Option<T>,
    ) -> Outcome<T> {
        self.operands.get(index).and_then(view).ok_or(Stop::Unknown)
    }

    /// This operator, one of `+ - * /`, on two floats.
    pub(crate) fn float_arithmetic(&self) -> Outcome<f64> {
        let (left, right) = (self.float(0)?, self.float(1)?);
        Ok(match self.name {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            _ => left / right,
        })
    }

    /// `or` of two Booleans if `settling` is true, else `and`. One known side may be enough.
    pub(crate) fn settled_by(&self, settling: bool) -> Outcome {
        match (self.boolean(0), self.boolean(1)) {
            (left, right) if left == Ok(settling) || right == Ok(settling) => Ok(settling.into()),
            (left, right) => left.and(right).map(Value::from),
        }
    }

    /// Whether this comparison operator holds for operands in that order. `None` is unordered.
    pub(crate) fn holds(&self, order: Option<Ordering>) -> bool {
        match self.name {
            "=" | "==" => order == Some(Ordering::Equal),
            "<" => order == Some(Ordering::Less),
            ">" => order == Some(Ordering::Greater),
            "<=" => order.is_some_and(Ordering::is_le),
            ">=" => order.is_some_and(Ordering::is_ge),
            _ => order != Some(Ordering::Equal),
        }
    }

    /// Has the checker warn at the operator. The value is unaffected.
    pub(crate) fn warn(&self, code: Code, message: impl Into<String>) {
        self.warning.set(Some((code, message.into())));
    }

    /// The outcome under the reading in force, with a warning if the other reading differs.
    pub(crate) fn disputed(&self, why: &str, manual: Outcome, implementation: Outcome) -> Outcome {
        if manual != implementation {
            self.warn(Code::Disputed, why);
        }
        match self.reading {
            Reading::Manual => manual,
            Reading::Implementation => implementation,
        }
    }
}

/// One row of an operand table. The first row that fits is the one that counts.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    operators: &'static [&'static str],
    pub(crate) operands: &'static [Class],
    agreement: Option<Agreement>,
    pub(crate) yields: Yields,
    pub(crate) evaluate: Evaluate,
    /// Whether type errors mention the row among what the operator accepts.
    is_advertised: bool,
}

/// What two operands must have in common, in words and as a test.
type Agreement = (&'static str, fn(&Type, &Type) -> bool);

/// A row for unary operators if it has one class of operands, for binary ones if it has two.
pub(crate) const fn rule(
    operators: &'static [&'static str],
    operands: &'static [Class],
    yields: Yields,
    evaluate: Evaluate,
) -> Rule {
    Rule { operators, operands, agreement: None, yields, evaluate, is_advertised: true }
}

impl Rule {
    pub(crate) const fn agreeing(
        self,
        words: &'static str,
        test: fn(&Type, &Type) -> bool,
    ) -> Rule {
        Rule { agreement: Some((words, test)), ..self }
    }

    /// For a row that nobody writes on purpose.
    pub(crate) const fn unadvertised(self) -> Rule {
        Rule { is_advertised: false, ..self }
    }

    /// `None` if it hangs on an unknown type.
    fn fits(&self, operands: &[Operand]) -> Option<bool> {
        let mut is_certain = true;
        for (class, operand) in self.operands.iter().zip(operands) {
            match class.admits(&operand.ty) {
                Some(false) => return Some(false),
                Some(true) => {}
                None => is_certain = false,
            }
        }
        is_certain.then(|| match (self.agreement, operands) {
            (Some((_, agree)), [left, right]) => agree(left.ty.base(), right.ty.base()),
            _ => true,
        })
    }

    /// The operands in words, as in "two numbers" or "a string and an integer".
    fn in_words(&self) -> String {
        let words = match self.operands {
            [left, right] if left.name == right.name => format!("two {}", plural(left.name)),
            classes => {
                classes.iter().map(|it| with_article(it.name)).collect::<Vec<_>>().join(" and ")
            }
        };
        self.agreement.map_or(words.clone(), |(agreement, _)| format!("{words} {agreement}"))
    }
}

pub(crate) fn with_article(noun: &str) -> String {
    match noun.chars().next() {
        _ if noun == Class::ANY.name => noun.to_owned(),
        Some('a' | 'e' | 'i' | 'o' | 'A' | 'E' | 'I' | 'O') => format!("an {noun}"),
        Some(c) if !c.is_alphabetic() => format!("a value of type {noun}"),
        _ => format!("a {noun}"),
    }
}

fn plural(noun: &str) -> String {
    if noun == Class::ANY.name { "values".into() } else { noun.replace(" or ", "s or ") + "s" }
}

/// "a, b, or c".
pub(crate) fn one_of(alternatives: &[String]) -> String {
    match alternatives {
        [] => "nothing".into(),
        [only] => only.clone(),
        [first, second] => format!("{first} or {second}"),
        [most @ .., last] => format!("{}, or {last}", most.join(", ")),
    }
}

pub(crate) enum Match {
    Rule(&'static Rule),
    /// Unknown types leave several rows open. This is what they agree on.
    Undecided(Type),
    None,
}

pub(crate) struct OperandTable {
    /// The rules of each operator, by its row in the operator table.
    rules: Vec<Vec<&'static Rule>>,
}

impl OperandTable {
    pub(crate) fn new(dialect: Dialect, rules: &'static [Rule]) -> Self {
        let rules_of = |operator: &Operator| {
            let arity = if operator.position == Position::Infix { 2 } else { 1 };
            let applies = |rule: &&Rule| {
                rule.operands.len() == arity && rule.operators.contains(&operator.spelling)
            };
            rules.iter().filter(applies).collect()
        };
        OperandTable { rules: dialect.operators().operators().iter().map(rules_of).collect() }
    }

    pub(crate) fn find(&self, operator: &Operator, operands: &[Operand]) -> Match {
        let mut common: Option<Type> = None;
        for &rule in &self.rules[usize::from(operator.row)] {
            let fits = rule.fits(operands);
            match fits {
                Some(false) => continue,
                Some(true) if common.is_none() => return Match::Rule(rule),
                _ => {}
            }
            let ty =
                if let Yields::Always(basic) = rule.yields { basic.into() } else { Type::Unknown };
            common =
                Some(if common.is_none_or(|common| common == ty) { ty } else { Type::Unknown });
            if fits.is_some() {
                break;
            }
        }
        let is_silenced = operands.iter().any(|operand| operand.ty.base().is_unknown());
        common.or(is_silenced.then_some(Type::Unknown)).map_or(Match::None, Match::Undecided)
    }

    /// What the operator takes, in words.
    pub(crate) fn accepts(&self, operator: &Operator) -> String {
        let mut rows = Vec::new();
        for rule in self.rules[usize::from(operator.row)].iter().filter(|rule| rule.is_advertised) {
            let words = rule.in_words();
            if !rows.contains(&words) {
                rows.push(words);
            }
        }
        one_of(&rows)
    }
}
