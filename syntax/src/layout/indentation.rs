//! Where a line that is being typed should start. Each answer is relative to a line above, so the
//! author's own layout carries on.

use super::place::{Frame, Role, Taste, split_at_token};
use crate::SyntaxKind::{
    Arm, Assignment, Block, Clause, Comment, Declarator, Error, ExpressionStatement, Keyword,
    Label, List, Loop, Newline, Routine, Run, Select, Switch, Whitespace, With,
};
use crate::{Language, Node, Source, TextRange, TextSize, Token};

/// A margin to copy, and whether to go one level further in.
#[derive(Clone, Copy, Default)]
struct Indent {
    margin: TextRange,
    is_deeper: bool,
}

impl Indent {
    fn level_with(margin: TextRange) -> Indent {
        Indent { margin, is_deeper: false }
    }

    fn within(margin: TextRange) -> Indent {
        Indent { margin, is_deeper: true }
    }
}

impl Source {
    /// The margin that a line should have, where `step` is one level. `None` if the line is not
    /// code, such as the middle of a comment.
    pub fn indentation(&self, line: usize, step: &str) -> Option<String> {
        let start = self.margin(line).end();
        let before = self.root().tokens_before(start).next();
        let follows_layout = before.is_none_or(|it| {
            it.range().end() == start && matches!(it.kind(), Newline | Whitespace)
        });
        if !follows_layout || !matches!(self.language, Language::Program(_)) {
            return None;
        }
        let indent = match self.root().token_at(start) {
            Some(first) if !matches!(first.kind(), Newline | Whitespace | Comment) => {
                self.indent_of(first)
            }
            // A line with no code yet goes where a statement would.
            _ => {
                let mut with_statement = self.clone();
                with_statement.edit(TextRange::empty(start), "x ");
                with_statement.indent_of(with_statement.root().token_at(start)?)
            }
        };
        Some(self.slice(indent.margin) + if indent.is_deeper { step } else { "" })
    }

    /// For the first token on its line.
    fn indent_of(&self, first: Token<'_>) -> Indent {
        let frames = self.frames_around(first);
        let place = self.place_of(&frames, first);
        let margin = place.anchor.map(|it| self.margin_at(it)).unwrap_or_default();
        let is_deeper = match place.role {
            Role::Loose if matches!(first.text(), ")" | "]" | "}") => false,
            Role::Continuation | Role::Loose => return self.continuation(place.anchor, first),
            Role::Taste(Taste::Opener | Taste::OpenerOfCase) => self.indents_openers(first),
            role => role.is_usually_within(),
        };
        self.like_its_kind(&frames, first).unwrap_or(Indent { margin, is_deeper })
    }

    fn frames_around<'a>(&'a self, token: Token<'_>) -> Vec<Frame<'a>> {
        let frame = |node: Node<'a>| {
            let mut frame = Frame::new(node);
            let before = node.elements().take_while(|it| it.range().end() <= token.range().start());
            before.for_each(|child| frame.pass(child, self));
            frame
        };
        self.constructs_around(token).into_iter().map(frame).collect()
    }

    /// Whether the nearest `begin` or `{` above that starts a line under a statement's heading stands
    /// further in than the heading.
    fn indents_openers(&self, opener: Token<'_>) -> bool {
        const TOKENS_SEARCHED: usize = 4000;
        let above = self.root().tokens_before(opener.range().start()).take(TOKENS_SEARCHED);
        let mut examples =
            above.filter(|it| it.is(opener.text()) && self.starts_line(it.range().start()));
        let is_indented = |example: Token<'_>| {
            let [.., heading, block] = self.constructs_around(example)[..] else { return None };
            let before = self
                .root()
                .tokens_before(example.range().start())
                .find(|it| !it.kind().is_trivia())?;
            let heading_start = heading.range().start().min(before.range().start());
            (block.kind() == Block && matches!(heading.kind(), Arm | Loop | With)).then(|| {
                self.margin_at(example.range().start()).len() > self.margin_at(heading_start).len()
            })
        };
        examples.find_map(is_indented).unwrap_or(false)
    }

    /// One of a series, such as a statement, a case or a field, follows the one above.
    fn like_its_kind(&self, frames: &[Frame<'_>], first: Token<'_>) -> Option<Indent> {
        let (around, started) = split_at_token(frames, first);
        let (holder, outside) = around.split_last()?;
        let kind = started.first().map(Frame::kind);
        if holder.kind() != List {
            let is_series = matches!(kind, Some(Declarator | Clause))
                || (kind == Some(Arm) && matches!(holder.kind(), Select | Switch));
            return self
                .like_item_above(holder.node, first, |it| is_series && Some(it.kind()) == kind);
        }
        let holds_sections = self.dialect().grammar().has_sections
            && outside.last().is_none_or(|holder| matches!(holder.kind(), Routine | List));
        if !holds_sections {
            return self.like_item_above(holder.node, first, |it| it.kind() != Label);
        }

        // Outside a routine, a name that is half typed does not yet parse as part of the section above.
        let is_unfinished = kind.is_some_and(|it| match it {
            ExpressionStatement => true,
            Assignment => false,
            _ => first.kind() != Keyword,
        });
        match items_above(holder.node, first).next().filter(|it| it.child(Declarator).is_some()) {
            Some(section) if is_unfinished => self
                .like_item_above(section, first, |it| it.kind() == Declarator)
                .or(Some(Indent::within(self.margin_at(section.range().start())))),
            _ if kind == Some(Routine) => {
                self.like_item_above(holder.node, first, |it| it.kind() == Routine)
            }
            _ => None,
        }
    }

    /// Level with the nearest child of `holder` that is alike and starts an earlier line.
    fn like_item_above(
        &self,
        holder: Node<'_>,
        first: Token<'_>,
        is_alike: impl Fn(Node<'_>) -> bool,
    ) -> Option<Indent> {
        let starts_line = |it: &Node<'_>| is_alike(*it) && self.starts_line(it.range().start());
        let above = items_above(holder, first).filter(|it| it.kind() != Error).find(starts_line)?;
        Some(Indent::level_with(self.margin_at(above.range().start())))
    }

    /// The second line of a statement goes one level in, and later ones follow the line above.
    fn continuation(&self, statement: Option<TextSize>, first: Token<'_>) -> Indent {
        let above =
            self.root().tokens_before(first.range().start()).find(|it| !it.kind().is_trivia());
        let margin = above.map(|it| self.margin_at(it.range().start())).unwrap_or_default();
        Indent { margin, is_deeper: statement.is_none_or(|start| start >= margin.start()) }
    }
}

/// The children of `holder` that end before `token`, nearest first, looking through runs.
fn items_above<'a>(holder: Node<'a>, token: Token<'_>) -> impl Iterator<Item = Node<'a>> {
    let limit = token.range().start();
    let mut stack: Vec<_> = holder.children().collect();
    std::iter::from_fn(move || {
        loop {
            let node = stack.pop()?;
            if node.kind() == Run && node.range().start() < limit {
                stack.extend(node.children());
            } else if node.range().end() <= limit {
                return Some(node);
            }
        }
    })
}
