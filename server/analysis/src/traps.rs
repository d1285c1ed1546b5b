//! Legal code that does not mean what it looks like.

use fixity_syntax::ast;

use crate::grouping::one_line;
use crate::{Edit, Fix};

/// `a < b < c` as `a < b and b < c`, if the middle can be repeated without doing anything twice.
pub(crate) fn unchained(
    chain: ast::Operation<'_>,
    and: &str,
    needs_parentheses: bool,
) -> Option<Fix> {
    let first = chain.left().and_then(ast::Operation::cast)?;
    let middle = first.right()?;
    let is_plain = |kind| {
        !matches!(kind, fixity_syntax::SyntaxKind::Call | fixity_syntax::SyntaxKind::Postfix)
    };
    middle.descendants().all(|it| is_plain(it.kind())).then_some(())?;
    let (open, close) = if needs_parentheses { ("(", ")") } else { ("", "") };
    let whole = chain.node().range();
    let mut edits = vec![Edit::insert(
        middle.range().end(),
        format!("{close} {and} {open}{}", one_line(middle)),
    )];
    edits.extend(needs_parentheses.then(|| Edit::parenthesize(whole)).into_iter().flatten());
    Some(Fix::guess(format!("Compare twice, joined by `{and}`"), edits))
}
