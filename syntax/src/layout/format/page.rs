//! A text as lines of pieces, each with where it stands and where it is to go.

use std::collections::HashSet;
use std::ops::Range;

use super::Style;
use super::spacing::{self, Wish};
use crate::SyntaxKind::{self, Comment, Directive, Group, Label, Newline, Raw, Run, Whitespace};
use crate::layout::place::{Frame, Place, Role};
use crate::lexer::{is_blank, is_line_break};
use crate::{Element, Node, Source, TextRange, TextSize, Token, with_deep_stack};

pub(super) struct Page<'t> {
    pub(super) text: &'t str,
    pub(super) tab_width: i32,
    pub(super) lines: Vec<Line>,
    pub(super) pieces: Vec<Piece>,
    keeps_trailing_blanks: bool,
}

/// A token that is more than blanks.
pub(super) struct Piece {
    pub(super) range: TextRange,
    pub(super) kind: SyntaxKind,
    pub(super) line: u32,
    pub(super) column: i32,
    /// For the blanks before it.
    pub(super) wish: Wish,
    pub(super) gap: i32,
    pub(super) new_gap: i32,
    /// How far the new gaps move it, apart from the margin.
    pub(super) shift: i32,
}

pub(super) struct Line {
    /// After the line break, or after the token that reaches into this line.
    start: TextSize,
    end: TextSize,
    pub(super) pieces: Range<usize>,
    /// The first piece that is no label or comment, and what it is laid out from.
    pub(super) code: Option<(usize, Place)>,
    pub(super) freedom: Freedom,
    pub(super) new_margin: Option<Margin>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Freedom {
    Free,
    /// It stays as it is, and other lines are laid out from where it should be.
    Kept,
    /// It was not asked for, so other lines are laid out from where it is.
    Outside,
}

/// Tabs, and then spaces up to the width.
#[derive(Clone, Copy, Default)]
pub(super) struct Margin {
    pub(super) tabs: i32,
    pub(super) width: i32,
}

impl Piece {
    pub(super) fn is_remark(&self) -> bool {
        matches!(self.kind, Comment | Directive)
    }
}

impl<'t> Page<'t> {
    pub(super) fn read(
        source: &'t Source,
        text: &'t str,
        style: Style,
        wanted: &Range<usize>,
        kept: &HashSet<usize>,
    ) -> Page<'t> {
        const USUAL_TAB_WIDTH: u8 = 8;
        let page = Page {
            text,
            tab_width: style.tab_width.unwrap_or(USUAL_TAB_WIDTH).max(1).into(),
            lines: Vec::new(),
            pieces: Vec::new(),
            keeps_trailing_blanks: style.keeps_trailing_blanks,
        };
        let mut reader = Reader {
            source,
            page,
            wanted,
            kept,
            frames: Vec::new(),
            macros: HashSet::new(),
            by_hand: TextRange::default(),
            line_number: 0,
            position: TextSize::default(),
            column: 0,
            last_wish: Wish::Any,
        };
        reader.start_line(TextSize::default(), 0);
        with_deep_stack(|| reader.visit(source.root()));
        reader.end_line(TextSize::of(text));
        reader.page
    }

    pub(super) fn text_of(&self, piece: usize) -> &'t str {
        &self.text[self.pieces[piece].range]
    }

    /// The piece that starts at the offset, or else the last before it.
    pub(super) fn piece_at(&self, offset: TextSize) -> usize {
        self.pieces.partition_point(|it| it.range.start() <= offset).saturating_sub(1)
    }

    pub(super) fn line_of(&self, piece: usize) -> &Line {
        &self.lines[self.pieces[piece].line as usize]
    }

    /// The first piece of code on the line of this one.
    pub(super) fn head_of(&self, piece: usize) -> usize {
        self.line_of(piece).code.map_or(piece, |(head, _)| head)
    }

    /// The blanks before a piece.
    pub(super) fn gap_range(&self, piece: usize) -> TextRange {
        let line = self.line_of(piece);
        let start = match piece == line.pieces.start {
            true => line.start,
            false => self.pieces[piece - 1].range.end(),
        };
        TextRange::new(start, self.pieces[piece].range.start())
    }

    pub(super) fn old_margin(&self, line: &Line) -> &'t str {
        &self.text[self.gap_range(line.pieces.start)]
    }

    pub(super) fn new_column(&self, piece: usize) -> i32 {
        let (line, it) = (self.line_of(piece), &self.pieces[piece]);
        let first = self.pieces[line.pieces.start].column;
        it.column + it.shift + line.new_margin.map_or(0, |margin| margin.width - first)
    }

    pub(super) fn print(&self) -> String {
        let (mut printed, mut done) = (String::with_capacity(self.text.len()), 0);
        let mut replace = |range: TextRange, tabs: i32, spaces: i32| {
            // A form feed or the like is more than layout.
            if self.text[range].bytes().all(|byte| matches!(byte, b' ' | b'\t')) {
                printed += &self.text[done..range.start().into()];
                printed.extend((0..tabs).map(|_| '\t').chain((0..spaces).map(|_| ' ')));
                done = range.end().into();
            }
        };
        for line in self.lines.iter().filter(|it| it.freedom == Freedom::Free) {
            if let Some(Margin { tabs, width }) = line.new_margin {
                replace(self.gap_range(line.pieces.start), tabs, width - tabs * self.tab_width);
            }
            for index in line.pieces.clone().skip(1) {
                let piece = &self.pieces[index];
                if piece.new_gap != piece.gap {
                    replace(self.gap_range(index), 0, piece.new_gap);
                }
            }
            let last = self.pieces[line.pieces.clone()].last();
            if !self.keeps_trailing_blanks && last.is_none_or(|it| it.kind != Raw) {
                let start = last.map_or(line.start, |it| it.range.end());
                replace(TextRange::new(start, line.end.max(start)), 0, 0);
            }
        }
        printed + &self.text[done..]
    }
}

struct Reader<'t, 'r> {
    source: &'t Source,
    page: Page<'t>,
    wanted: &'r Range<usize>,
    kept: &'r HashSet<usize>,
    frames: Vec<Frame<'t>>,
    /// The names that a `#define` has given parameters.
    macros: HashSet<&'t str>,
    /// The last node whose blanks are left to the author.
    by_hand: TextRange,
    line_number: usize,
    /// The end of the last piece, and its column.
    position: TextSize,
    column: i32,
    last_wish: Wish,
}

impl<'t> Reader<'t, '_> {
    fn visit(&mut self, node: Node<'t>) {
        let is_construct = !matches!(node.kind(), Run | Group);
        self.frames.extend(is_construct.then(|| Frame::new(node)));
        let is_macro = |name: &str| {
            self.source.dialect().grammar().has_macros
                && (self.macros.contains(name) || !name.contains(char::is_lowercase))
        };
        if node.range().start() >= self.by_hand.end()
            && spacing::is_laid_out_by_hand(node, self.page.text, is_macro)
        {
            self.by_hand = node.range();
        }
        for child in node.elements() {
            match child {
                Element::Node(child) => self.visit(child),
                Element::Token(token) => self.token(token),
            }
            if let Some(frame) = self.frames.last_mut() {
                frame.pass(child, self.source);
            }
        }
        self.frames.pop_if(|_| is_construct);
    }

    fn token(&mut self, token: Token<'t>) {
        let (text, range) = (token.text(), token.range());
        let solid = match token.kind() {
            Whitespace | Newline => text.trim_end_matches(is_blank),
            _ => text,
        };
        let is_piece = match token.kind() {
            Whitespace | Newline => solid.contains(|c| !is_line_break(c)),
            _ => !text.is_empty(),
        };
        if is_piece {
            self.piece(token);
        }
        let Some(last_break) = solid.rfind(is_line_break) else { return };
        self.end_line(range.start());
        self.line_number += solid.replace("\r\n", "\n").matches(is_line_break).count();
        let tail = &solid[last_break + 1..];
        self.start_line(range.start() + TextSize::of(solid), self.advanced(0, tail));
        if !tail.is_empty() || token.kind() == Raw {
            self.keep_line();
        }
    }

    fn piece(&mut self, token: Token<'t>) {
        let (range, kind, text) = (token.range(), token.kind(), self.page.text);
        let blanks = &text[TextRange::new(self.position, range.start())];
        let column = self.advanced(self.column, blanks);
        let (before, after) =
            spacing::wishes(self.source, &self.frames, token, &text[range.end().into()..]);
        let is_by_hand = self.by_hand.start() < range.start() && range.start() < self.by_hand.end();
        let wish = match self.last_wish.meeting(before) {
            // A tab is there to make a column, whose place depends on the reader's editor.
            _ if blanks.contains(|c| c != ' ') || (is_by_hand && kind != Comment) => {
                Wish::Untouched
            }
            Wish::Nothing | Wish::OneSpace if kind.is_trivia() => Wish::Any,
            wish => wish,
        };
        let (index, gap) = (self.page.pieces.len(), column - self.column);
        let line = self.page.lines.len() as u32 - 1;
        make_room(&mut self.page.pieces);
        self.page.pieces.push(Piece {
            range,
            kind,
            line,
            column,
            wish,
            gap,
            new_gap: gap,
            shift: 0,
        });
        (self.position, self.column) = (range.end(), self.advanced(column, token.text()));
        self.last_wish = after;

        if kind == Directive {
            self.macros.extend(macro_with_parameters(token.text()));
        }
        let is_code =
            !kind.is_trivia() && !self.frames.iter().rev().take(2).any(|it| it.kind() == Label);
        if let Some(line) = self.page.lines.last_mut().filter(|it| is_code && it.code.is_none()) {
            let place = self.source.place_of(&self.frames, token);
            line.code = Some((index, place));
            if place.role == Role::Verbatim {
                self.keep_line();
            }
        }
    }

    fn start_line(&mut self, start: TextSize, column: i32) {
        let freedom = match self.line_number {
            number if !self.wanted.contains(&number) => Freedom::Outside,
            number if self.kept.contains(&number) => Freedom::Kept,
            _ => Freedom::Free,
        };
        let pieces = self.page.pieces.len()..self.page.pieces.len();
        make_room(&mut self.page.lines);
        self.page.lines.push(Line {
            start,
            end: start,
            pieces,
            code: None,
            freedom,
            new_margin: None,
        });
        (self.position, self.column) = (start, column);
    }

    fn end_line(&mut self, end: TextSize) {
        if let Some(line) = self.page.lines.last_mut() {
            (line.end, line.pieces.end) = (end, self.page.pieces.len());
        }
    }

    fn keep_line(&mut self) {
        if let Some(line) = self.page.lines.last_mut().filter(|it| it.freedom == Freedom::Free) {
            line.freedom = Freedom::Kept;
        }
    }

    fn advanced(&self, column: i32, text: &str) -> i32 {
        let tab = self.page.tab_width;
        text.chars().fold(column, |at, c| if c == '\t' { (at / tab + 1) * tab } else { at + 1 })
    }
}

fn macro_with_parameters(directive: &str) -> Option<&str> {
    let (name, _) = directive.strip_prefix("#define")?.split_once('(')?;
    Some(name.trim_start())
}

/// Doubling would ask for a hundred megabytes too many in the largest files.
fn make_room<T>(items: &mut Vec<T>) {
    if items.len() == items.capacity() {
        items.reserve_exact(1024 + items.len() / 8);
    }
}
