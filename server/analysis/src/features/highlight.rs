//! What each token is, for colouring.

use std::collections::VecDeque;
use std::sync::Arc;

use fixity_syntax::{Element, Node, SyntaxKind, TextRange, TextSize, Token, with_deep_stack};

use crate::mentions::UnitMentions;
use crate::model::{Access, PREDECLARED, Symbol};
use crate::{Analysis, SymbolKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// May span lines.
    pub range: TextRange,
    pub kind: HighlightKind,
    pub is_declaration: bool,
    pub is_predeclared: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HighlightKind {
    Keyword,
    Operator,
    Number,
    String,
    Comment,
    Directive,
    Name(SymbolKind),
}

/// The highlights of one version, worked out as they are read.
///
/// A *piece* is what a highlight has on one line, if that is anything.
#[derive(Clone)]
pub struct Colouring(Option<Arc<UnitMentions>>);

impl Analysis {
    /// The tokens that lie at least partly in `range`, in order.
    pub fn highlights(&mut self, range: TextRange) -> Vec<Highlight> {
        let mut highlights = Vec::new();
        self.colouring(Some(range)).each_token(range, &mut |_, it| highlights.extend(it));
        highlights
    }

    /// With a range, it is true only of that.
    #[doc(hidden)]
    pub fn colouring(&mut self, range: Option<TextRange>) -> Colouring {
        // Another language's comments and strings would be coloured wrongly.
        let is_ours = self.semantics().outside_dialect(self.source()).is_none();
        Colouring(is_ours.then(|| self.mentions_in(range).root.clone()))
    }
}

impl Colouring {
    /// Gives every token that lies at least partly in `range`, blanks too, in order.
    pub fn each_token(&self, range: TextRange, each: &mut dyn FnMut(Token<'_>, Option<Highlight>)) {
        with_deep_stack(|| self.root().into_iter().for_each(|it| it.each_token(range, each)));
    }

    /// How many pieces the tokens have that end at or before `offset`.
    pub fn pieces_before(&self, offset: TextSize) -> u32 {
        with_deep_stack(|| self.root().map_or(0, |it| it.pieces_before(offset)))
    }

    /// A range of this version, outside which the text and its colours are those of `old`.
    pub fn changed_since(&self, old: &Colouring) -> TextRange {
        let [mut new, mut old] = [self, old].map(|it| VecDeque::from_iter(it.root()));
        let whole = new.front().map(|it| it.range()).unwrap_or_default();
        with_deep_stack(|| {
            let start = drop_common(&mut new, &mut old, false);
            TextRange::new(start, whole.end() - drop_common(&mut new, &mut old, true))
        })
    }

    fn root(&self) -> Option<Part<'_>> {
        Some(Part::Unit(TextSize::default(), self.0.as_deref()?))
    }
}

#[derive(Clone, Copy)]
enum Part<'a> {
    Token(Token<'a>, Option<Highlight>),
    Unit(TextSize, &'a UnitMentions),
}

impl<'a> Part<'a> {
    fn range(self) -> TextRange {
        match self {
            Part::Token(token, _) => token.range(),
            Part::Unit(start, unit) => unit.node(start).range(),
        }
    }

    /// The tokens and inner units of a unit that lie at least partly in `range`.
    fn parts(self, range: TextRange) -> Vec<Part<'a>> {
        let Part::Unit(start, unit) = self else { return vec![self] };
        let mut mentions: Vec<_> = unit.own(start).collect();
        mentions.sort_by_key(|(range, ..)| range.end());
        let (mut mentions, mut inner) =
            (mentions.into_iter().peekable(), unit.inner(start).peekable());
        let overlaps =
            |it: &Element<'_>| it.range().intersect(range).is_some_and(|it| !it.is_empty());
        let children = |node: Node<'a>| node.elements().filter(overlaps);
        let (mut parts, mut open) = (Vec::new(), vec![children(unit.node(start))]);
        while let Some(siblings) = open.last_mut() {
            match siblings.next() {
                Some(Element::Token(token)) => {
                    let end = token.range().end();
                    while mentions.next_if(|(range, ..)| range.end() < end).is_some() {}
                    let mention = mentions.next_if(|(range, ..)| range.end() == end);
                    let mention = mention.map(|(_, symbol, access)| (symbol, access));
                    parts.push(Part::Token(token, highlight(token, mention)));
                }
                Some(Element::Node(node)) => {
                    while inner.next_if(|(start, _)| *start < node.range().start()).is_some() {}
                    match inner.next_if(|(start, it)| it.node(*start) == node) {
                        Some((start, it)) => parts.push(Part::Unit(start, it)),
                        None => open.push(children(node)),
                    }
                }
                None => _ = open.pop(),
            }
        }
        parts
    }

    fn each_token(self, range: TextRange, each: &mut dyn FnMut(Token<'_>, Option<Highlight>)) {
        match self {
            Part::Token(token, highlight) => each(token, highlight),
            Part::Unit(..) => {
                self.parts(range).into_iter().for_each(|it| it.each_token(range, each))
            }
        }
    }

    fn pieces_before(self, offset: TextSize) -> u32 {
        let count =
            || self.parts(self.range()).into_iter().map(|it| it.pieces_before(offset)).sum();
        match self {
            Part::Token(token, Some(_)) if token.range().end() <= offset => {
                token.text().split(['\r', '\n']).filter(|it| !it.is_empty()).count() as u32
            }
            Part::Unit(_, unit) if self.range().end() <= offset => {
                *unit.coloured_pieces.get_or_init(count)
            }
            Part::Unit(start, _) if start < offset => count(),
            _ => 0,
        }
    }

    /// Whether they look the same, wherever they stand. Units do only if they are shared.
    fn is_like(self, other: Part<'_>) -> bool {
        let colour =
            |it: Option<Highlight>| it.map(|it| Highlight { range: TextRange::default(), ..it });
        match (self, other) {
            (Part::Token(a, of_a), Part::Token(b, of_b)) => {
                a.text() == b.text() && colour(of_a) == colour(of_b)
            }
            (Part::Unit(_, a), Part::Unit(_, b)) => std::ptr::eq(a, b),
            _ => false,
        }
    }
}

/// Takes off what both start with, or else end with, and gives its length.
fn drop_common<'a>(
    a: &mut VecDeque<Part<'a>>,
    b: &mut VecDeque<Part<'a>>,
    from_end: bool,
) -> TextSize {
    let peek = |it: &VecDeque<Part<'a>>| if from_end { it.back() } else { it.front() }.copied();
    let replace_next = |it: &mut VecDeque<Part<'a>>, parts: Vec<Part<'a>>| {
        if from_end {
            it.pop_back();
            it.extend(parts);
        } else {
            it.pop_front();
            parts.into_iter().rev().for_each(|part| it.push_front(part));
        }
    };
    let size = |it: Part<'_>| matches!(it, Part::Unit(..)).then(|| it.range().len());
    let mut common = TextSize::default();
    while let Some((in_a, in_b)) = peek(a).zip(peek(b)) {
        if in_a.is_like(in_b) {
            common += in_a.range().len();
            replace_next(a, Vec::new());
            replace_next(b, Vec::new());
        } else if size(in_a) > size(in_b) {
            replace_next(a, in_a.parts(in_a.range()));
        } else if size(in_b).is_some() {
            replace_next(b, in_b.parts(in_b.range()));
        } else {
            break;
        }
    }
    common
}

fn highlight(token: Token<'_>, mention: Option<(&Symbol, Access)>) -> Option<Highlight> {
    let mention = mention.filter(|_| token.kind() == SyntaxKind::Word);
    let kind = match token.kind() {
        SyntaxKind::Operator if !token.text().starts_with(char::is_alphabetic) => {
            HighlightKind::Operator
        }
        SyntaxKind::Operator | SyntaxKind::Keyword => HighlightKind::Keyword,
        SyntaxKind::Number => HighlightKind::Number,
        SyntaxKind::String => HighlightKind::String,
        SyntaxKind::Comment => HighlightKind::Comment,
        SyntaxKind::Directive => HighlightKind::Directive,
        _ => HighlightKind::Name(mention?.0.kind),
    };
    Some(Highlight {
        range: token.range(),
        kind,
        is_declaration: mention.is_some_and(|(_, access)| access == Access::Declaration),
        is_predeclared: mention.is_some_and(|(symbol, _)| symbol.depth == PREDECLARED),
    })
}
