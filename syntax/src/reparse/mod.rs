//! Brings a tree up to date after an edit: one token if that is enough, else a run of items in the
//! innermost list, widening outward until the new parse falls in step with the old.

#[cfg(test)]
mod tests;

use rowan::{GreenNode, GreenToken, TextRange, TextSize};

use crate::grammar::LOOKAHEAD;
use crate::lexer::lex;
use crate::parser::{MAX_ERRORS, Parser, Setting};
use crate::runs::{self, Green};
use crate::source::{list_rule, setting_for};
use crate::{Language, Node, Source, SyntaxError, SyntaxKind, Token};

#[derive(Clone, Copy)]
pub(crate) struct Edit {
    pub(crate) removed: TextRange,
    pub(crate) inserted: TextSize,
}

impl Edit {
    fn new_range(self) -> TextRange {
        TextRange::at(self.removed.start(), self.inserted)
    }

    /// Where an old offset at or after the edit's end is now.
    fn forward(self, offset: TextSize) -> TextSize {
        offset - self.removed.len() + self.inserted
    }

    /// Where a new offset at or after the edit's end used to be.
    fn backward(self, offset: TextSize) -> TextSize {
        offset - self.inserted + self.removed.len()
    }

    fn shift(self, range: TextRange) -> TextRange {
        let shift =
            |offset| if offset >= self.removed.end() { self.forward(offset) } else { offset };
        TextRange::new(shift(range.start()), shift(range.end()))
    }
}

pub(crate) struct Reparsed {
    pub(crate) green: GreenNode,
    pub(crate) errors: Vec<SyntaxError>,
    pub(crate) sightlines: Vec<TextRange>,
}

/// `source` has the new text and still the old tree. `None` asks for a fresh parse.
pub(crate) fn reparse(source: &Source, edit: Edit) -> Option<Reparsed> {
    let lines = source.whole_lines(edit.new_range());
    // A worksheet's first line chooses the grammar, and a limit mutes the errors after it.
    let changes_grammar = source.language == Language::Worksheet && lines.start() == 0.into();
    if changes_grammar
        || source.root().range().is_empty()
        || source.errors.len() >= MAX_ERRORS
        || source.errors.iter().any(|error| error.is_limit)
    {
        return None;
    }
    let reparser = Reparser { source, edit, lines };
    reparser.token().or_else(|| reparser.items()).filter(|it| it.errors.len() < MAX_ERRORS)
}

struct Reparser<'a> {
    source: &'a Source,
    edit: Edit,
    /// The lines of the new text that the edit touches.
    lines: TextRange,
}

impl Reparser<'_> {
    /// Swaps one token whose text the grammar never reads, if the line lexes as it did before.
    fn token(&self) -> Option<Reparsed> {
        use SyntaxKind::{Comment, Number, String, Whitespace};
        const LONG_LINE: u32 = 4096;
        let Reparser { source, edit, lines } = *self;
        let root = source.root();
        let old = root.descendants_in(edit.removed).filter_map(|it| it.token()).find(|token| {
            matches!(token.kind(), Comment | Number | String | Whitespace)
                && token.range().contains_range(edit.removed)
        })?;
        let old_lines = TextRange::new(lines.start(), edit.backward(lines.end()));
        let mut noted = source
            .errors
            .iter()
            .flat_map(|it| [it.range, TextRange::empty(it.owner)])
            .chain(source.sightlines.iter().copied());
        if noted.any(|range| range.intersect(old_lines).is_some())
            || lines.len() > LONG_LINE.into()
            || !old_lines.contains_range(old.range())
        {
            return None;
        }

        let text = source.slice(lines);
        let mut new = None;
        let on_the_line = |token: &Token<'_>| old_lines.contains(token.range().start());
        for token in root.descendants_in(old_lines).filter_map(|it| it.token()).filter(on_the_line)
        {
            let range = match token.range() {
                range if range == old.range() => {
                    TextRange::new(range.start(), edit.forward(range.end()))
                }
                range if range.start() < old.range().start() => range,
                range => TextRange::at(edit.forward(range.start()), range.len()),
            } - lines.start();
            let lexed = lex(source.dialect().grammar(), &text, range.start().into());
            let is_line_end = lexed.kind == SyntaxKind::Newline && token.kind() == lexed.kind;
            let is_whole =
                lexed.end == usize::from(range.end()) || (is_line_end && lexed.end == text.len());
            if !is_whole || lexed.error.is_some() || !lexes_as(token.kind(), lexed.kind) {
                return None;
            }
            if token.range() == old.range() {
                let is_plain = |it: &&str| it.is_ascii() && !it.contains(['\r', '\n', '\x1a']);
                new = Some(&text[range]).filter(is_plain);
            }
        }

        let new = GreenToken::new(old.green.kind(), new?);
        Some(self.keeping_all_but(
            old.range(),
            replace(&root.path_to(old.range()), old.range(), new.into())?,
        ))
    }

    fn items(&self) -> Option<Reparsed> {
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
        lists.into_iter().find_map(|len| self.items_in(&path[..len], settled))
    }

    /// Where the root's items can be parsed from. A worksheet's first line is not one of them.
    fn top(&self) -> Option<TextSize> {
        (self.source.language != Language::Worksheet).then_some(0.into())
    }

    /// Reparses within the list at the end of `path`, from its last item that starts by `settled`.
    fn items_in(&self, path: &[Node<'_>], settled: TextSize) -> Option<Reparsed> {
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
        // Each try parses the text before the edit again, so a lot of that calls for fewer tries.
        let widest = if ancestors.is_empty() { 2 } else { 1 };
        let before = u32::from(self.lines.end() - start);
        let narrowest = MARGINS.partition_point(|&margin| margin < before).min(widest);
        for margin in &MARGINS[narrowest..=widest] {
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
            let mut reparsed =
                self.keeping_all_but(replaced, replace(ancestors, list.range(), spliced.into())?);
            reparsed.errors.extend(output.errors);
            reparsed.sightlines.extend(output.sightlines);
            return Some(reparsed);
        }
        None
    }

    /// A new tree, with what was noted of the old one outside the `replaced` items.
    fn keeping_all_but(&self, replaced: TextRange, green: GreenNode) -> Reparsed {
        let Reparser { source, edit, .. } = *self;
        let shifted = |error: &SyntaxError| SyntaxError {
            range: edit.shift(error.range),
            owner: edit.shift(TextRange::empty(error.owner)).start(),
            ..error.clone()
        };
        let errors = source.errors.iter().filter(|error| !replaced.contains(error.owner));
        let sightlines = source.sightlines.iter().filter(|it| !replaced.contains(it.start()));
        Reparsed {
            green,
            errors: errors.map(shifted).collect(),
            sightlines: sightlines.map(|&it| edit.shift(it)).collect(),
        }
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

/// Whether the parser can have made a token of kind `in_tree` from one of kind `lexed`.
fn lexes_as(in_tree: SyntaxKind, lexed: SyntaxKind) -> bool {
    use SyntaxKind::{Keyword, Operator, Punctuation, Word};
    in_tree == lexed
        || matches!((in_tree, lexed), (Keyword | Operator, Word) | (Operator, Punctuation))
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

/// The root of `path`, with `new` in place of the child of its last node that covers `range`.
fn replace(path: &[Node<'_>], range: TextRange, new: Green) -> Option<GreenNode> {
    let rebuilt = path.iter().rev().try_fold(new, |child, parent| {
        let index = parent.elements().position(|it| it.range().contains_range(range))?;
        Some(parent.green.replace_child(index, child).into())
    });
    rebuilt?.into_node()
}
