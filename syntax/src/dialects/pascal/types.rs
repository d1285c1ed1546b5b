//! Type denoters.

use super::expressions::value_or_range;
use crate::SyntaxKind::{
    self, ArrayType, Binding, Choices, Clause, Declarator, EnumerationType, FileType, NamedType,
    PointerType, RangeType, RecordType, SetType, StringType,
};
use crate::parser::Parser;

pub(super) const TYPE_WORDS: &[&str] = &["packed", "array", "record", "set", "file"];

pub(super) fn type_denoter(p: &mut Parser<'_>) {
    let word = usize::from(p.at("packed"));
    let structured = |p: &mut Parser<'_>, kind, rest: fn(&mut Parser<'_>)| {
        p.node(kind, |p| {
            p.eat("packed");
            p.bump_keyword();
            rest(p);
        });
    };
    match () {
        _ if p.nth_at(word, "array") => structured(p, ArrayType, array),
        _ if p.nth_at(word, "record") => structured(p, RecordType, record),
        _ if p.nth_at(word, "set") => structured(p, SetType, element_type),
        _ if p.nth_at(word, "file") => structured(p, FileType, |p| {
            if p.at("of") {
                element_type(p);
            }
        }),
        _ if p.at("string") && p.nth_at(1, "[") => structured(p, StringType, size),
        _ if p.at("^") && !p.nth_at(2, "..") => structured(p, PointerType, type_name),
        _ if p.at("(") => p.bracketed(EnumerationType, ")", names),
        _ if p.at("text") && p.nth_at(1, "[") => {
            type_name(p);
            p.node(Clause, size);
        }
        _ if p.at_name() && !p.nth_at(1, "..") => type_name(p),
        _ if p.at_name()
            || p.at_any(&["-", "+", "^"])
            || matches!(p.kind(), SyntaxKind::Number | SyntaxKind::String) =>
        {
            p.node(RangeType, |p| {
                constant(p);
                if p.expect("..") {
                    constant(p);
                }
            });
        }
        _ => p.expected("a type"),
    }
}

/// Takes more than Pascal allows, so that analysis can say what a constant may be.
pub(super) fn constant(p: &mut Parser<'_>) {
    p.expression_tighter_than("=");
}

pub(super) fn type_name(p: &mut Parser<'_>) {
    // After a line that stops short, a name with a colon is the next declaration.
    let starts_declaration = p.on_new_line() && (p.nth_at(1, ":") || p.nth_at(1, ","));
    if p.at_name() && !starts_declaration { p.leaf(NamedType) } else { p.expected("a type") }
}

pub(super) fn names(p: &mut Parser<'_>) {
    p.separated(",", |p| _ = p.name(Binding));
}

/// `a, b: T`.
pub(super) fn typed_names(p: &mut Parser<'_>) {
    names(p);
    if p.expect(":") {
        type_denoter(p);
    }
}

fn size(p: &mut Parser<'_>) {
    p.bump();
    constant(p);
    p.expect("]");
}

fn element_type(p: &mut Parser<'_>) {
    if p.expect("of") {
        type_denoter(p);
    }
}

fn array(p: &mut Parser<'_>) {
    if p.expect("[") {
        p.separated(",", index_type);
        while p.last_kind() == Some(Declarator) && p.eat(";") {
            index_type(p);
        }
        if !p.expect("]") {
            p.skip_until(|p| p.at_any(&["]", "of"]) || p.on_new_line());
            p.eat("]");
        }
        element_type(p);
    }
}

/// A conformant array's `low..high: T` becomes a `Declarator` of the range and the type.
fn index_type(p: &mut Parser<'_>) {
    let start = p.checkpoint();
    type_denoter(p);
    if p.last_kind() == Some(RangeType) && p.eat(":") {
        type_name(p);
        p.wrap(start, Declarator);
    }
}

fn record(p: &mut Parser<'_>) {
    fields(p);
    if !p.expect("end") {
        p.skip_until(|p| p.at_any(&["end", "begin"]) || super::declarations::at_declaration(p));
        p.eat("end");
    }
}

fn fields(p: &mut Parser<'_>) {
    while p.at_name() {
        p.node(Declarator, typed_names);
        if !p.eat(";") {
            if !p.at_name() {
                return;
            }
            p.expected("`;`");
        }
    }
    if p.at("case") {
        p.node(Clause, variants);
    }
}

fn variants(p: &mut Parser<'_>) {
    p.bump_keyword();
    if p.nth_at(1, ":") {
        p.node(Declarator, typed_names)
    } else {
        type_denoter(p)
    }
    p.expect("of");
    p.separated(";", |p| {
        if !p.at_any(&["end", ")", ";"]) {
            p.node(Choices, |p| p.separated(",", value_or_range));
            if p.expect(":") && p.expect("(") {
                fields(p);
                p.expect(")");
            }
        }
    });
}
