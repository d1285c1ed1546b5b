//! Clusters and enumerations, and the `->` that reaches into them.
//!
//! A field's value depends on the cluster's current row, so it is never followed.

use fixity_syntax::{Node, SyntaxKind, Token, ast};
use smol_str::SmolStr;

use super::declarations::define;
use super::types::{self, REAL};
use super::{assignments, names, starts_with};
use crate::checker::{Checker, Usage};
use crate::record::Access;
use crate::scope::{Storage, Symbol, SymbolKind};
use crate::types::{Field, Origin, Shape, Type};
use crate::value::Operand;

pub(super) fn declare(checker: &mut Checker<'_>, declaration: Node<'_>) {
    let Some(name) = ast::bindings(declaration).next() else { return };
    let is_enum = starts_with(declaration, &["enum"]);
    let ty = match declaration.expressions().next() {
        Some(other) if !is_enum => checker.expression(other).ty,
        _ => {
            let fields = match is_enum {
                true => enum_members(checker, name.text(), declaration),
                false => cluster_fields(checker, declaration),
            };
            let origin = Origin { depth: checker.depth(), owner: name.text().into(), ordinal: 0 };
            Type::built(Shape::Record(fields), Some(origin))
        }
    };
    let kind = if is_enum { SymbolKind::Constant } else { SymbolKind::Variable };
    let symbol = Symbol { storage: Storage::Untracked, ..checker.symbol(name.text(), kind, ty) };
    define(checker, name, symbol);
}

pub(super) fn check(checker: &mut Checker<'_>, declaration: Node<'_>) {
    let binding = declaration.child(SyntaxKind::Binding);
    let owner = binding.and_then(|it| names::of(checker, it, Access::Declaration));
    let record = owner.map(|it| it.ty().clone()).unwrap_or_default();
    declaration.expressions().for_each(|other| checker.statement(other));
    for declarator in declaration.children_of(SyntaxKind::Declarator) {
        let name = ast::bindings(declarator).next();
        let field = name.and_then(|name| field(checker, &record, name, Access::Declaration));
        for part in declarator.children().filter(|it| it.kind() != SyntaxKind::Binding) {
            match field
                .as_ref()
                .filter(|_| part.kind().is_expression() && !starts_with(declaration, &["enum"]))
            {
                Some(field) => _ = assignments::evaluate_for(checker, &field.ty, part),
                None => checker.statement(part),
            }
        }
    }
}

pub(super) fn member(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
    let record = checker.operand(node.expressions().next()).ty;
    let Some(name) = node.token(SyntaxKind::Word) else { return Operand::UNKNOWN };
    let access = if usage == Usage::Target { Access::Write } else { Access::Read };
    let known = field(checker, &record, name, access);
    known.unwrap_or_else(|| types::of_suffix(name.text()).unwrap_or_default().into())
}

/// A field's type or a member's value. Notes the mention.
fn field(
    checker: &mut Checker<'_>,
    record: &Type,
    name: Token<'_>,
    access: Access,
) -> Option<Operand> {
    let (_, field) = checker.field_scope(record)?.get(&checker.name(name.text()))?;
    let built = record.as_built()?;
    let symbol = match checker.lookup(&member_key(record.declared_name()?, name.text())).found() {
        Some(member) => {
            checker.symbol(&field.spelling, SymbolKind::EnumMember, member.operand.clone())
        }
        None => Symbol {
            late_binding: Some("`->name`, other clusters and data files can refer to a field too"),
            ..checker.symbol(&field.spelling, SymbolKind::Field, field.ty().clone())
        },
    };
    let symbol =
        Symbol { depth: built.origin.as_ref()?.depth, owner: built.digest, ..symbol }.into();
    names::mention(checker, name.range(), &symbol, access);
    Some(symbol.operand.clone())
}

/// The marker that holds the value of an enumeration's member.
fn member_key(enumeration: &str, member: &str) -> String {
    format!("{enumeration} {member} value")
}

fn new_field(checker: &Checker<'_>, name: Token<'_>, ty: Type) -> Field {
    Field { name: checker.name(name.text()), spelling: SmolStr::new(name.text()), ty }
}

fn cluster_fields(checker: &mut Checker<'_>, declaration: Node<'_>) -> Vec<Field> {
    // Whether a type word carries on to the bare names after it is not documented.
    let mut follows_type_word = false;
    let mut fields = Vec::new();
    for declarator in declaration.children_of(SyntaxKind::Declarator) {
        let Some(name) = ast::bindings(declarator).next() else { continue };
        let written = declarator.child(SyntaxKind::NamedType).map(|it| types::named(checker, it));
        follows_type_word |= written.is_some();
        let is_plain = !declarator.has("->") && declarator.child(SyntaxKind::Arguments).is_none();
        let bare = if follows_type_word { Type::Unknown } else { REAL.into() };
        let ty = types::of_declared(name.text(), written.unwrap_or(bare));
        fields.push(new_field(checker, name, if is_plain { ty } else { Type::Unknown }));
    }
    fields
}

/// Members count from 1, or on from the last one that is given a value.
fn enum_members(checker: &mut Checker<'_>, enumeration: &str, declaration: Node<'_>) -> Vec<Field> {
    let mut last = REAL.with(0);
    let mut fields = Vec::new();
    for declarator in declaration.children_of(SyntaxKind::Declarator) {
        let Some(name) = ast::bindings(declarator).next() else { continue };
        last = match (declarator.expressions().next(), last.integer()) {
            (Some(value), _) => checker.expression(value),
            (None, Some(previous)) => REAL.with(previous.saturating_add(1)),
            (None, None) => Operand::UNKNOWN,
        };
        let key = member_key(enumeration, name.text());
        let earlier = checker.lookup(&key).found().filter(|it| it.depth == checker.depth());
        let value = earlier.map_or(last.clone(), |it| last.clone().either(&it.operand));
        checker.declare_unwritten(checker.symbol(&key, SymbolKind::Marker, value));
        fields.push(new_field(checker, name, last.ty.clone()));
    }
    fields
}
