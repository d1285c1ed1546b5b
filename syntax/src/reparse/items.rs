//! Reparsing a run of items, in the innermost list where the new parse falls in step with the old.

use rowan::{TextRange, TextSize};

use super::{Reparsed, Reparser, replace};
use crate::grammar::LOOKAHEAD;
use crate::parser::{HeadStart, Parser, Setting};
use crate::source::{list_rule, setting_for};
use crate::{Language, Node, SyntaxKind, runs};

impl Reparser<'_> {
    pub(super) fn items(&self) -> Option<Reparsed> {
        let root = self.source.root();
        let watching = self.source.sightlines.iter().filter(|it| it.end() >= self.lines.start());
        let affected = watching.map(|it| it.start()).fold(self.lines.start(), TextSize::min);
        // Nothing that was decided before this offset has seen the edited lines.
        let settled = root
            .tokens_before(affected)
            .filter(|token| !token.kind().is_trivia() && token.range().end() < affected)
            .nth(LOOKAHEAD - 1)
            .map(|token| token.range().start())
            .or(self.top())?;
        let path = root.path_to(TextRange::new(settled, self.edit.removed.end()));
        let lists = (1..=path.len()).rev().filter(|&len| path[len - 1].kind() == SyntaxKind::List);
        let mut head_starts = Vec::new();
        for len in lists {
            if let Some(reparsed) = self.items_in(&path[..len], settled, &head_starts) {
                return Some(reparsed);
            }
            head_starts.extend(head_start(&path[..len], settled));
        }
        None
    }

    /// Where the root's items can be parsed from. A worksheet's first line is not one of them.
    fn top(&self) -> Option<TextSize> {
        (self.source.language != Language::Worksheet).then_some(0.into())
    }

    /// Reparses within the list at the end of `path`, from its last item that starts by `settled`.
    fn items_in(
        &self,
        path: &[Node<'_>],
        settled: TextSize,
        head_starts: &[HeadStart<'_>],
    ) -> Option<Reparsed> {
        /// How much text after the edit the parser gets, try by try. Only the root is worth more.
        const MARGINS: [u32; 3] = [512, 32 << 10, u32::MAX];
        let (&list, ancestors) = path.split_last()?;
        let start =
            last_item_from(list, settled).or(self.top().filter(|_| ancestors.is_empty()))?;
        // Errors are owned by an item's start, which must not be that of the item around the list.
        if ancestors.last().is_some_and(|parent| parent.range().start() == start) {
            return None;
        }

        let source = self.source;
        let rule = list_rule(source.language, source.dialect(), runs::rule_of(list));
        let open_lists = path.iter().filter(|node| node.kind() == SyntaxKind::List);
        let open_lists = open_lists.fold(0, |bits, &list| bits | 1 << runs::rule_of(list));
        for margin in &MARGINS[..if ancestors.is_empty() { 3 } else { 2 }] {
            let end = u32::from(self.lines.end()).saturating_add(*margin);
            let window = source.whole_lines(TextRange::new(start, end.into()));
            let text = source.slice(window);
            // The depth is an overestimate, which at worst sends us to a fresh parse.
            let setting = Setting {
                base: window.start().into(),
                start: (start - window.start()).into(),
                open_lists,
                depth: ancestors.len(),
                ..setting_for(source.language)
            };
            let mut parser = Parser::new(source.dialect().grammar(), &text, setting);
            parser.head_starts = head_starts;
            let in_step = parser.items(rule, |offset| self.old_item_starts_at(list, offset));
            let (last_token, end) = parser.seam();
            let output = parser.finish();
            if output.saw_end && usize::from(window.end()) < source.text.len_bytes() {
                continue;
            }
            if output.hit_limit
                || !(in_step || ancestors.is_empty() || self.ends_as_before(list, last_token, end))
            {
                return None;
            }

            let replaced = TextRange::new(start, self.edit.backward(end));
            let spliced = runs::splice(list, replaced, output.children);
            let was_reparsed = |offset| {
                replaced.contains(offset) && !head_starts.iter().any(|it| it.items.contains(offset))
            };
            let mut reparsed = self
                .keeping_all_but(was_reparsed, replace(ancestors, list.range(), spliced.into())?);
            reparsed.errors.extend(output.errors);
            reparsed.sightlines.extend(output.sightlines);
            return Some(reparsed);
        }
        None
    }

    fn old_item_starts_at(&self, list: Node<'_>, offset: TextSize) -> bool {
        offset >= self.lines.end() && {
            let old = self.edit.backward(offset);
            last_item_from(list, old) == Some(old)
        }
    }

    /// Whether the list still ends in the same place and on the same token, past the edited lines.
    fn ends_as_before(&self, list: Node<'_>, last_token: Option<TextRange>, end: TextSize) -> bool {
        let old_last =
            list.tokens_before(list.range().end()).find(|token| !token.kind().is_trivia());
        last_token.zip(old_last).is_some_and(|(new, old)| {
            new.start() >= self.lines.end()
                && self.edit.backward(end) == list.range().end()
                && TextRange::at(self.edit.backward(new.start()), new.len()) == old.range()
        })
    }
}

/// What a wider try can keep of the list at the end of `path`.
fn head_start<'t>(path: &[Node<'t>], settled: TextSize) -> Option<HeadStart<'t>> {
    let [.., parent, list] = *path else { return None };
    let items = TextRange::new(list.range().start(), last_item_from(list, settled)?);
    // Errors are told apart by where their item starts.
    (parent.range().start() < items.start() && !items.is_empty())
        .then_some(HeadStart { list, items })
}

/// The start of the last item of a list or run that starts at or before `offset`.
fn last_item_from(list: Node<'_>, offset: TextSize) -> Option<TextSize> {
    list.children().rev().filter(|child| child.range().start() <= offset).find_map(|child| {
        match child.kind() {
            SyntaxKind::Run => last_item_from(child, offset),
            _ => Some(child.range().start()),
        }
    })
}
