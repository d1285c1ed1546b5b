//! What each token wants on either side of it.

use crate::SyntaxKind::{
    Arguments, Assignment, Binary, Call, Clause, Collection, Command, Conditional, Declarator,
    EnumerationType, Let, Literal, Operator, Parameter, Postfix, Prefix, Punctuation, Range,
    RangeType, Raw, Whitespace,
};
use crate::layout::place::Frame;
use crate::lexer::is_line_break;
use crate::{Node, Source, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wish {
    /// What stands there will do, unless the other side wants something.
    Any,
    Nothing,
    OneSpace,
    /// It stays as it is.
    Untouched,
}

impl Wish {
    pub(super) fn meeting(self, next: Wish) -> Wish {
        match (self, next) {
            (Wish::Untouched, _) | (_, Wish::Untouched) => Wish::Untouched,
            (Wish::Any, wish) | (wish, Wish::Any) => wish,
            _ if self == next => self,
            _ => Wish::Any,
        }
    }
}

/// Before the token and after it. `rest` is the text that follows it.
pub(super) fn wishes(
    source: &Source,
    frames: &[Frame<'_>],
    token: Token<'_>,
    rest: &str,
) -> (Wish, Wish) {
    use Wish::{Any, Nothing, OneSpace, Untouched};
    let Some(parent) = frames.last().map(|it| it.node) else { return (Any, Any) };
    let next = rest.trim_start_matches([' ', '\t']);
    match (token.kind(), token.text(), parent.kind()) {
        (Raw, ..) => (Untouched, Untouched),
        (Operator | Punctuation, separator @ ("," | ";"), _) => (
            if separator == "," { Nothing } else { Any },
            if next.starts_with([')', ']', '}', ';', ',']) { Any } else { OneSpace },
        ),
        (Operator, _, Prefix) if token.text().starts_with(char::is_alphabetic) => {
            (Any, if next.len() == rest.len() { Any } else { OneSpace })
        }
        (Operator, sign, Prefix) => {
            // `- -x` is not `--x`, and the second sign may be in a macro.
            let may_join = source.dialect().grammar().has_macros && matches!(sign, "+" | "-");
            let is_plain =
                |c: char| c.is_ascii_digit() || c == '(' || (c.is_alphabetic() && !may_join);
            (Any, if next.starts_with(is_plain) { Nothing } else { Any })
        }
        (Operator, _, Postfix) => (Nothing, Any),
        (Operator, _, Binary) if reads_better_tight(source, frames, token) => (Any, Any),
        (Operator, ..) | (Punctuation, ":", Conditional) | (Punctuation, ":=", Clause) => {
            (OneSpace, OneSpace)
        }
        (Punctuation, text, Assignment | Declarator | Parameter | Let | EnumerationType)
            if text.ends_with('=') =>
        {
            (OneSpace, OneSpace)
        }
        _ => (Any, Any),
    }
}

/// `x^2` and `0..n-1` stay so, since spaces would suggest another grouping.
fn reads_better_tight(source: &Source, frames: &[Frame<'_>], operator: Token<'_>) -> bool {
    let is_tight = |it: &Frame<'_>| it.node.elements().all(|it| it.kind() != Whitespace);
    let Some(operation) = frames.last().filter(|it| is_tight(it)) else { return false };
    let holder = frames.iter().rfind(|it| it.kind() != Binary);
    holder.is_some_and(|it| matches!(it.kind(), Range | RangeType) && is_tight(it))
        || (operation.kind() == Binary
            && source
                .dialect()
                .operators()
                .of(operator)
                .is_some_and(|it| it.role == crate::Role::Power))
}

/// Whether the blanks within a node are the author's business: a table of values over several
/// lines, or what a macro is given, which it may turn into a string.
pub(super) fn is_laid_out_by_hand(
    node: Node<'_>,
    text: &str,
    is_macro: impl Fn(&str) -> bool,
) -> bool {
    let has_rows = || text[node.range()].contains(is_line_break);
    let first = || node.elements().next().map_or("", |it| &text[it.range()]);
    match node.kind() {
        Collection => has_rows(),
        Clause => first() == "(" && has_rows(),
        Command => first().eq_ignore_ascii_case("inline"),
        Arguments => {
            node.children().nth(7).is_some()
                && node.children().all(|it| it.kind() == Literal)
                && has_rows()
        }
        Call => is_macro(first()),
        _ => false,
    }
}
