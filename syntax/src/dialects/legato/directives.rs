//! Directives. Each is one trivia token, so that it may stand between any two others.
//!
//! A directive also takes in the text after it that the parser must not see: a resource block, the
//! branch of an `#if 0`, and a later branch of a conditional that is not whole statements, as when
//! each branch opens the same block.

use super::GRAMMAR;
use super::lexer::{code, is_name_part};
use crate::SyntaxKind::{Directive, Newline, Whitespace, Word};
use crate::lexer::{Cursor, Lexed, Lexeme, is_blank, is_line_break, lex};

/// Nested branches are read once for each that they lie in, so deeper ones are left unparsed.
const MAX_NESTING: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    If,
    IfZero,
    Else,
    EndIf,
    BeginResource,
    /// Any pragma that speaks of resources may open or close an area of them.
    ResourcePragma,
    EndResource,
    Other,
}

pub(super) fn directive(cursor: &mut Cursor<'_>) -> Lexeme {
    let line = classify(cursor.rest());
    if !eat_line(cursor) {
        return Lexeme::faulty(Directive, "the comment in this directive has no `*/`");
    }
    match line {
        Line::BeginResource if !eat_resources(cursor) => {
            return Lexeme::faulty(Directive, "this `#beginresource` has no `#endresource`");
        }
        Line::ResourcePragma => _ = eat_resources(cursor),
        Line::IfZero | Line::Else => return with_branch(cursor, line),
        _ => {}
    }
    Directive.into()
}

/// Ends the directive that has just been passed over, either there or after its branch.
fn with_branch(cursor: &mut Cursor<'_>, line: Line) -> Lexeme {
    let Some(Branch { len, is_whole_statements }) = branch(cursor.rest()) else {
        cursor.advance(cursor.rest().len());
        return Lexeme::faulty(Directive, "this branch has no `#endif`");
    };
    if line == Line::Else && is_whole_statements {
        return Lexeme::from(Directive).having_seen(len);
    }
    cursor.advance(len);
    // After `#if 0`, the next branch counts as the first, whatever its shape.
    if line == Line::IfZero {
        eat_line(cursor);
    }
    Directive.into()
}

/// What the line that `text` starts with is, as a directive.
fn classify(text: &str) -> Line {
    let Some(text) = text.strip_prefix('#') else { return Line::Other };
    let line = text.split(|c| is_line_break(c) || c == '/').next().unwrap_or_default();
    let line = line.trim_matches(is_blank).to_ascii_lowercase();
    let (name, operand) = line.split_at(line.find(|c| !is_name_part(c)).unwrap_or(line.len()));
    let marks_resources = operand.contains("resource") && !operand.contains("debugtrace");
    match name {
        "if" if operand.trim_start() == "0" => Line::IfZero,
        "if" | "ifdef" | "ifndef" => Line::If,
        "else" | "elif" | "elseif" => Line::Else,
        "endif" => Line::EndIf,
        "beginresource" => Line::BeginResource,
        "endresource" => Line::EndResource,
        "pragma" if marks_resources && operand.contains("end") => Line::EndResource,
        "pragma" if marks_resources => Line::ResourcePragma,
        _ => Line::Other,
    }
}

/// Passes over a directive and its continuations, up to a `//` comment. Returns false if a `/*`
/// comment runs away with it.
fn eat_line(cursor: &mut Cursor<'_>) -> bool {
    while cursor.sees(0, |c| !is_line_break(c)) && !cursor.rest().starts_with("//") {
        if cursor.eat("/*") {
            if !cursor.eat_through("*/") {
                return false;
            }
        } else if cursor.eat("\\") {
            cursor.eat_line_break();
        } else {
            code(cursor);
        }
    }
    true
}

/// Passes over a resource block without lexing it. Returns whether it is closed.
fn eat_resources(cursor: &mut Cursor<'_>) -> bool {
    loop {
        cursor.eat_rest_of_line();
        if !cursor.eat_line_break() {
            return false;
        }
        cursor.eat_while(is_blank);
        if matches!(classify(cursor.rest()), Line::EndResource | Line::ResourcePragma) {
            cursor.eat_rest_of_line();
            return true;
        }
    }
}

struct Branch {
    /// Up to the directive that ends it.
    len: usize,
    is_whole_statements: bool,
}

/// The branch of a conditional that `text` starts with, if anything ends it.
fn branch(text: &str) -> Option<Branch> {
    let mut shape = Shape::default();
    let (mut len, mut nesting, mut is_shallow, mut starts_line) = (0, 0, true, false);
    while len < text.len() {
        let rest = &text[len..];
        match if starts_line { classify(rest) } else { Line::Other } {
            Line::Else | Line::EndIf if nesting == 0 => {
                return Some(Branch { len, is_whole_statements: is_shallow && shape.is_whole() });
            }
            Line::If | Line::IfZero => nesting += 1,
            Line::EndIf => nesting -= 1,
            Line::Else => {}
            _ => {
                let token = lex(&GRAMMAR, text, len);
                if !token.kind.is_trivia() {
                    shape.add(token);
                }
                starts_line = token.kind == Newline || (starts_line && token.kind == Whitespace);
                len = token.end;
                continue;
            }
        }
        // Lexing a nested conditional would read its branches in turn.
        len += rest.find(is_line_break)?;
        is_shallow &= nesting < MAX_NESTING;
    }
    None
}

/// As much of a run of tokens as tells whether it can stand between two statements.
#[derive(Default)]
struct Shape<'t> {
    last: Option<&'t str>,
    open_brackets: isize,
    continues_earlier_code: bool,
}

impl<'t> Shape<'t> {
    fn add(&mut self, token: Lexed<'t>) {
        match token.text {
            "(" | "[" | "{" => self.open_brackets += 1,
            ")" | "]" | "}" => self.open_brackets -= 1,
            _ => {}
        }
        let can_start = match token.text {
            "else" | "elseif" => false,
            "{" | "++" | "--" => true,
            _ => token.kind == Word,
        };
        self.continues_earlier_code |=
            self.open_brackets < 0 || (self.last.is_none() && !can_start);
        self.last = Some(token.text);
    }

    fn is_whole(&self) -> bool {
        !self.continues_earlier_code
            && self.open_brackets == 0
            && matches!(self.last, None | Some(";" | "}"))
    }
}
