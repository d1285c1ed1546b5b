//! `#define`. A macro is replaced as text, so it can change how the code around it groups: with
//! `#define N 1 + 2`, `N * 3` is 7.
//!
//! A macro's `definition` is its body, unless that is in doubt. One whose body is a constant in a
//! single piece is `Untracked`, and its operand says all there is to know. Any other may stand for
//! any variable, and is expanded at each use.

use std::sync::Arc;

use fixity_syntax::{
    Associativity, Dialect, Language, Node, Position, Source, SyntaxKind, TextRange, ast,
};

use super::directives::{Piece, lines};
use super::expressions;
use super::statements::{lose_track, skim};
use crate::checker::{Checker, Usage};
use crate::grouping::{one_line, shortened};
use crate::scope::{Depth, PREDECLARED, Storage, Symbol, SymbolKind};
use crate::value::Operand;

/// Bounds on one expansion, which stop macros that double or repeat themselves.
const MAX_BYTES: usize = 1024;
const MAX_REPLACEMENTS: usize = 64;

/// `Checker::switches` counts the steps taken into an expression in search of the part that macros
/// regroup. Each step surveys the rest anew, so after this many the rest is expanded whole.
const MAX_STEPS: u8 = 8;
/// The value of `Checker::switches` within an expression that nothing regroups.
const AS_WRITTEN: u8 = u8::MAX;

/// The level of text that is not an expression, and so fits nowhere.
const UNREADABLE: usize = usize::MAX;

/// Notes that a conditional asks about a name, which may therefore be defined elsewhere.
pub(super) fn note_test(checker: &mut Checker<'_>, name: &str) {
    checker.mark_name(name, TESTED);
}

const TESTED: &str = "is tested";

/// `body` is `None` for a macro that is undefined again, or that has parameters.
pub(super) fn define(checker: &mut Checker<'_>, name: &str, body: Option<&[Piece<'_>]>) {
    let text = body.map(|body| {
        body.iter().fold(String::new(), |mut text, piece| {
            append(&mut text, piece.text, piece.is_spaced);
            text
        })
    });
    let text = text.filter(|text| text.len() <= MAX_BYTES);
    let has_names = body.is_none_or(|body| body.iter().any(|piece| piece.is_word));
    let constant = text
        .as_ref()
        .filter(|text| !has_names && level_of(text) <= level("!", Position::Prefix))
        .and_then(|text| checker.evaluate_text(text, TextRange::default(), Usage::Value))
        .filter(|operand| operand.value.is_some());
    let mut symbol = Symbol {
        definition: text.map(Into::into),
        storage: if constant.is_some() {
            Storage::Untracked
        } else {
            Storage::AliasUpTo(Depth::MAX)
        },
        ..checker.symbol(name, SymbolKind::Macro, constant.unwrap_or_default())
    };
    match checker.lookup(name).found() {
        Some(earlier) if earlier.depth == PREDECLARED && repeats(&symbol, &earlier) => {}
        Some(earlier) if earlier.definition != symbol.definition || symbol.definition.is_none() => {
            let is_constant = earlier.storage == Storage::Untracked && !earlier.is_routine();
            symbol.definition = None;
            symbol.operand = symbol.operand.either(&earlier.operand);
            symbol.storage =
                if is_constant { symbol.storage } else { Storage::AliasUpTo(Depth::MAX) };
        }
        None if checker.is_name_marked(name, TESTED) => {
            (symbol.definition, symbol.operand) = (None, Operand::UNKNOWN);
        }
        _ => {}
    }
    checker.declare_unwritten(symbol);
}

/// Whether a macro only gives a predefined constant its usual value, as `#define TRUE 1` does.
fn repeats(symbol: &Symbol, predefined: &Symbol) -> bool {
    predefined.operand.value.is_some() && symbol.operand.value == predefined.operand.value
}

/// Evaluates an expression as written, or as expanded text where macros regroup it.
pub(super) fn evaluate(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
    let steps = checker.switches;
    if steps == AS_WRITTEN || !checker.is_program() {
        return expressions::evaluate(checker, node, usage);
    }
    let survey = survey(checker, node);
    if survey.is_regrouped || (survey.holds_regrouped && steps == MAX_STEPS) {
        skim(checker, node);
        return evaluate_expansion(checker, node, usage);
    }
    checker.switches = if survey.holds_regrouped { steps + 1 } else { AS_WRITTEN };
    let operand = expressions::evaluate(checker, node, usage);
    checker.switches = steps;
    operand
}

/// Evaluates the name of a macro whose text stays in one piece where it stands.
pub(super) fn stand_for(
    checker: &mut Checker<'_>,
    symbol: &Symbol,
    name: Node<'_>,
    usage: Usage,
) -> Operand {
    if symbol.storage != Storage::Untracked {
        return evaluate_expansion(checker, name, usage);
    }
    if let Some(body) = &symbol.definition {
        checker.note(name.range(), || expands_to(body));
    }
    symbol.operand.clone()
}

fn evaluate_expansion(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
    let operand = expand(checker, &one_line(node)).and_then(|text| {
        checker.note(node.range(), || expands_to(&text));
        let steps = std::mem::replace(&mut checker.switches, AS_WRITTEN);
        let operand = checker.evaluate_text(&text, node.range(), usage);
        checker.switches = steps;
        operand
    });
    operand.unwrap_or_else(|| {
        lose_track(checker);
        Operand::UNKNOWN
    })
}

fn expands_to(text: &str) -> String {
    format!("This expands to `{}`.", shortened(text, 120))
}

/// How macros bear on the grouping of an expression.
#[derive(Default)]
struct Survey {
    /// The loosest level of any operator that they put in it, outside brackets. 0 if there is none.
    exposed: usize,
    /// Whether its own operator ends up with other operands than it seems to have.
    is_regrouped: bool,
    /// Whether that is so of any part of it.
    holds_regrouped: bool,
}

fn survey(checker: &mut Checker<'_>, node: Node<'_>) -> Survey {
    use SyntaxKind::{Arguments, Call, Literal, Opaque, Paren};
    let mut whole = Survey::default();
    if let Some(name) = ast::name(node) {
        if macro_named(checker, name.text()).is_some_and(|it| it.storage != Storage::Untracked) {
            whole.exposed = expand(checker, name.text()).map_or(UNREADABLE, |it| level_of(&it));
        }
        return whole;
    }
    let bracketed = node.child(Arguments).into_iter().flat_map(Node::expressions);
    let parts = node.expressions().map(|it| (it, node.kind() == Paren));
    for (part, is_bracketed) in parts.chain(bracketed.map(|it| (it, true))) {
        if part.kind() == Literal {
            continue;
        }
        let inner = survey(checker, part);
        let takes_text = node.kind() == Opaque || (node.kind() == Call && !is_bracketed);
        whole.is_regrouped |= if takes_text {
            ast::name(part).is_some_and(|name| macro_named(checker, name.text()).is_some())
        } else {
            inner.exposed > 0 && inner.exposed > loosest_allowed(node, part, is_bracketed)
        };
        whole.holds_regrouped |= inner.is_regrouped || inner.holds_regrouped;
        if !is_bracketed {
            whole.exposed = whole.exposed.max(inner.exposed);
        }
    }
    whole
}

/// The loosest level that can stand as this part of `node` without parentheses.
fn loosest_allowed(node: Node<'_>, part: Node<'_>, is_bracketed: bool) -> usize {
    let table = Dialect::Legato.operators();
    let operator = table.of_operation(node);
    match (operator, node.kind()) {
        (Some(operator), _) => {
            let side = match part.range().start() == node.range().start() {
                true => Associativity::Left,
                false => Associativity::Right,
            };
            let chains = table.level_of(operator).is_some_and(|it| it.associativity == side);
            operator.level - usize::from(!chains)
        }
        (_, SyntaxKind::Call) => level("=", Position::Infix),
        (_, SyntaxKind::Cast) => level("!", Position::Prefix),
        _ if is_bracketed => UNREADABLE,
        _ => level("++", Position::Postfix),
    }
}

fn level(spelling: &str, position: Position) -> usize {
    Dialect::Legato.operators().find(spelling, position).map_or(UNREADABLE, |it| it.level)
}

/// The level of the outermost operator in `text`, or 0 if it has none.
fn level_of(text: &str) -> usize {
    let source = Source::parse(Language::Expressions(Dialect::Legato), text);
    let line = source.root().children().next().filter(|_| source.errors().is_empty());
    let Some(expression) = line.and_then(|it| it.expressions().next()) else { return UNREADABLE };
    let operator = expression.token(SyntaxKind::Operator);
    let own = operator.and_then(|it| Dialect::Legato.operators().of(it)).map_or(0, |it| it.level);
    // A body that ends in `;` can only end a statement, as the right side of an assignment does.
    if text.ends_with(';') { own.max(level("=", Position::Infix)) } else { own }
}

fn macro_named(checker: &mut Checker<'_>, name: &str) -> Option<Arc<Symbol>> {
    checker.lookup(name).found().filter(|symbol| symbol.kind == SymbolKind::Macro)
}

/// `text` with its macros replaced, unless one is in doubt or there is no end to them.
fn expand(checker: &mut Checker<'_>, text: &str) -> Option<String> {
    let mut expansion = Expansion { text: String::new(), replacements: 0 };
    expansion.add(checker, text, false)?;
    Some(expansion.text)
}

struct Expansion {
    text: String,
    replacements: usize,
}

impl Expansion {
    fn add(&mut self, checker: &mut Checker<'_>, text: &str, is_spaced: bool) -> Option<()> {
        if text.len() > MAX_BYTES || self.replacements > MAX_REPLACEMENTS {
            return None;
        }
        for (index, piece) in lines(text).into_iter().flatten().enumerate() {
            let is_spaced = piece.is_spaced || (index == 0 && is_spaced);
            let symbol = piece.is_word.then(|| macro_named(checker, piece.text)).flatten();
            match symbol.as_ref().map(|it| (&it.definition, it.storage)) {
                None | Some((None, Storage::Untracked)) => {
                    append(&mut self.text, piece.text, is_spaced)
                }
                Some((None, _)) => return None,
                Some((Some(body), _)) => {
                    self.replacements += 1;
                    self.add(checker, body, is_spaced)?;
                }
            }
        }
        (self.text.len() <= MAX_BYTES).then_some(())
    }
}

/// Adds a token so that it cannot run into the one before, as `-` would into `-1`.
fn append(text: &mut String, token: &str, is_spaced: bool) {
    let is_operator = |c: char| "+-*/%<>=!&^|.".contains(c);
    let would_fuse = text.ends_with(is_operator) && token.starts_with(is_operator);
    if (is_spaced || would_fuse) && !text.is_empty() {
        text.push(' ');
    }
    text.push_str(token);
}
