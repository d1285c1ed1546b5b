//! Text that is kept but not read as code: templates, macros, solver blocks and directives.

use std::ops::Range;

use super::lexer::split_word;
use super::lines::{keywords, take_rest_of_line};
use crate::SyntaxKind::{self, Binding, Command, Declaration, Include, Opaque, Raw, Word};
use crate::TextRange;
use crate::lexer::{is_blank, is_line_break};
use crate::parser::Parser;

/// The tags after which a template returns to code.
const CODE_TAGS: &[&str] = &["[[/%spscript]]", "[[%spcode]]"];

pub(super) fn at_template(p: &Parser<'_>) -> bool {
    let is_tag = |name: &str| name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '!');
    p.rest().starts_with("[[") || p.rest().strip_prefix('<').is_some_and(is_tag)
}

pub(super) fn template(p: &mut Parser<'_>) {
    let text = p.rest();
    let end = text.match_indices('[').find_map(|(at, _)| {
        let tag = CODE_TAGS.iter().find(|tag| strip_prefix(&text[at..], tag).is_some())?;
        Some(at + tag.len())
    });
    p.node(Command, |p| p.bump_bytes(end.unwrap_or(text.len()), Raw));
}

pub(super) fn include(p: &mut Parser<'_>) {
    p.node(Include, |p| {
        p.bump();
        while p.at_name() {
            keywords(p);
            p.eat_any(&[":", ","]);
        }
        match p.kind() {
            SyntaxKind::String => p.bump(),
            _ => p.expected("a file's name in quotes"),
        }
    });
}

/// A macro that stands for a statement, or a directive other than an include.
pub(super) fn unread_line(p: &mut Parser<'_>) {
    p.node(Command, |p| {
        if p.at("@") {
            macro_use(p)
        } else {
            p.bump()
        }
        take_rest_of_line(p, Raw);
    });
}

pub(super) fn macro_use(p: &mut Parser<'_>) {
    p.node(Opaque, |p| {
        p.bump();
        if p.kind() == Word {
            p.bump()
        } else {
            p.expected("a macro's name")
        }
        if p.at("(") {
            p.bump_bytes(macro_arguments(p.rest()), Raw);
        }
    });
}

/// The length of the bracketed text that `text` starts with. A line that ends in a comma goes on.
fn macro_arguments(text: &str) -> usize {
    let (mut depth, mut quote, mut last) = (0_usize, None, '(');
    for (at, c) in text.char_indices() {
        match c {
            '\r' | '\n' if !matches!(last, ',' | '(' | '&') => return at,
            _ if quote.is_some() => quote = quote.filter(|&it| it != c),
            '\'' | '"' => quote = Some(c),
            '(' => depth += 1,
            ')' if depth == 1 => return at + 1,
            ')' => depth -= 1,
            _ => {}
        }
        if !c.is_whitespace() {
            last = c;
        }
    }
    text.len()
}

pub(super) fn macro_definition(p: &mut Parser<'_>) {
    let (opener, block) = (p.range(), if p.at("macro") { "macro" } else { "blueprint" });
    p.node(Declaration, |p| {
        p.bump_keyword();
        if !p.name(Binding) {
        } else if block == "macro" && !p.at_line_end() {
            take_rest_of_line(p, Raw);
        } else {
            keywords(p);
            raw_block(p, opener, block);
        }
    });
}

pub(super) fn solver(p: &mut Parser<'_>) {
    let (opener, block) = (p.range(), if p.at("maximize") { "maximize" } else { "minimize" });
    p.node(Command, |p| {
        p.bump_keyword();
        raw_block(p, opener, block);
    });
}

fn raw_block(p: &mut Parser<'_>, opener: TextRange, block: &str) {
    let closer = find_closing_line(p.rest(), "end", block);
    p.bump_bytes(closer.as_ref().map_or(p.rest().len(), |closer| closer.start), Raw);
    if !(p.eat("end") && p.eat(block)) {
        p.unclosed(opener, &format!("end {block}"));
    }
}

/// Where `end` and `block` first stand at the start of a line, after the first line of `text`.
pub(super) fn find_closing_line(text: &str, end: &str, block: &str) -> Option<Range<usize>> {
    text.match_indices(is_line_break).find_map(|(at, _)| {
        let line = text[at + 1..].trim_start_matches(is_blank);
        let (word, rest) = split_word(
            strip_prefix(line, end)?.strip_prefix(is_blank)?.trim_start_matches(is_blank),
        );
        word.eq_ignore_ascii_case(block).then(|| text.len() - line.len()..text.len() - rest.len())
    })
}

fn strip_prefix<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}
