//! Directives. Each is one trivia token, so that it may stand between any two others.
//!
//! A directive also takes in the text after it that the parser must not see: a resource block, the
//! branch of an `#if 0`, and a later branch of a conditional that is not whole statements, as when
//! each branch opens the same block.

use super::lexer::{code, is_name_part};
use crate::SyntaxKind::Directive;
use crate::lexer::{Cursor, Lexeme, is_blank, is_line_break};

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
        Line::IfZero | Line::Else => _ = eat_branch(cursor),
        _ => {}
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

/// Passes over a branch, up to the directive that ends it. Returns whether it is whole statements.
fn eat_branch(cursor: &mut Cursor<'_>) -> bool {
    let mut shape = Shape::default();
    let (mut nesting, mut is_shallow) = (0, true);
    loop {
        let starts_line = cursor.eat_line_break();
        cursor.eat_while(is_blank);
        let rest = cursor.rest();
        match cursor.peek() {
            None => return false,
            Some('\r' | '\n') => {}
            Some('#') if starts_line => {
                match classify(rest) {
                    Line::Else | Line::EndIf if nesting == 0 => {
                        return is_shallow && shape.is_whole_statements();
                    }
                    Line::If | Line::IfZero => nesting += 1,
                    Line::EndIf => nesting -= 1,
                    Line::BeginResource | Line::ResourcePragma => {
                        eat_resources(cursor);
                        continue;
                    }
                    _ => {}
                }
                is_shallow &= nesting < MAX_NESTING;
                eat_line(cursor);
            }
            Some(_) => {
                code(cursor);
                shape.add(&rest[..rest.len() - cursor.rest().len()]);
            }
        }
    }
}

/// As much of a run of tokens as tells whether it can stand between two statements.
#[derive(Default)]
struct Shape<'t> {
    last: Option<&'t str>,
    open_brackets: isize,
    continues_earlier_code: bool,
}

impl<'t> Shape<'t> {
    fn add(&mut self, token: &'t str) {
        match token {
            _ if token.starts_with("//") || token.starts_with("/*") => return,
            "(" | "[" | "{" => self.open_brackets += 1,
            ")" | "]" | "}" => self.open_brackets -= 1,
            _ => {}
        }
        let can_start = match token {
            "else" | "elseif" => false,
            "{" | "++" | "--" => true,
            _ => token.chars().all(is_name_part) && !token.starts_with(char::is_numeric),
        };
        self.continues_earlier_code |=
            self.open_brackets < 0 || (self.last.is_none() && !can_start);
        self.last = Some(token);
    }

    fn is_whole_statements(&self) -> bool {
        !self.continues_earlier_code
            && self.open_brackets == 0
            && matches!(self.last, None | Some(";" | "}"))
    }
}
