//! Whether two trees differ in more than their blanks.

use crate::lexer::is_blank;
use crate::{Element, Source, SyntaxKind, TextSize};

#[derive(PartialEq)]
enum Event<'a> {
    Enter(rowan::SyntaxKind),
    Token(rowan::SyntaxKind, &'a str),
    Leave,
}

/// Where in `old` they part.
pub(super) fn first_difference(old: &Source, new: &Source) -> Option<TextSize> {
    let mut others = events(new).map(|(_, event)| event);
    let differing = events(old).find(|(_, event)| others.next().as_ref() != Some(event));
    differing
        .map(|(at, _)| at)
        .or(new.errors().first().map(|error| old.margin(new.line_of(error.range.start())).end()))
}

fn events(source: &Source) -> impl Iterator<Item = (TextSize, Event<'_>)> {
    let mut open = vec![(source.root(), source.root().elements())];
    // A list of nothing but blanks comes and goes with them.
    let counts = |node: crate::Node<'_>| match node.kind() {
        SyntaxKind::Run => false,
        SyntaxKind::List => node.elements().any(|it| it.kind() != SyntaxKind::Whitespace),
        _ => true,
    };
    std::iter::from_fn(move || {
        loop {
            match open.last_mut()?.1.next() {
                Some(Element::Node(node)) => {
                    open.push((node, node.elements()));
                    if counts(node) {
                        return Some((node.range().start(), Event::Enter(node.green.kind())));
                    }
                }
                Some(Element::Token(token)) => {
                    let text = match token.kind() {
                        SyntaxKind::Whitespace | SyntaxKind::Newline => {
                            token.text().trim_end_matches(is_blank)
                        }
                        _ => token.text(),
                    };
                    if !text.is_empty() {
                        return Some((
                            token.range().start(),
                            Event::Token(token.green.kind(), text),
                        ));
                    }
                }
                None => {
                    let (node, _) = open.pop()?;
                    if counts(node) && !open.is_empty() {
                        return Some((node.range().end(), Event::Leave));
                    }
                }
            }
        }
    })
}
