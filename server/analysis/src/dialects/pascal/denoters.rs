//! From the way a type is written to the type.

use fixity_syntax::{Node, SyntaxKind, ast};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::declarations::{constant, declare};
use super::names::{find, is_placeholder, misused};
use super::types::{INTEGER, LONGEST_STRING, UNTYPED_FILE, bounds, is_ordinal, name_of, same_base};
use crate::checker::Checker;
use crate::operands::with_article;
use crate::record::Access;
use crate::scope::{Lookup, SymbolKind};
use crate::types::{Field, Origin, Shape, Type};
use crate::value::{Operand, Value};
use crate::{Code, Diagnostic};

/// Reads the types of one declaration. Each that it builds differs from every other type.
pub(super) struct Denoters {
    /// Absent in a parameter list, where only the shape of a type counts.
    owner: Option<SmolStr>,
    next_ordinal: u32,
}

pub(super) fn denoter_in(node: Node<'_>) -> Option<Node<'_>> {
    node.children().rfind(|child| child.kind().is_type())
}

impl Denoters {
    pub(super) fn for_type(name: &str) -> Self {
        Denoters { owner: Some(name.into()), next_ordinal: 0 }
    }

    pub(super) fn for_variable(name: &str) -> Self {
        Denoters { owner: Some(name.into()), next_ordinal: 1 }
    }

    pub(super) fn for_parameter() -> Self {
        Denoters { owner: None, next_ordinal: 1 }
    }

    /// The last type that is written directly in `node`.
    pub(super) fn type_in(&mut self, checker: &mut Checker<'_>, node: Node<'_>) -> Type {
        denoter_in(node).map_or(Type::Unknown, |denoter| self.read(checker, denoter))
    }

    pub(super) fn read(&mut self, checker: &mut Checker<'_>, node: Node<'_>) -> Type {
        let origin = self.next_origin(checker);
        let shape = match node.kind() {
            SyntaxKind::NamedType => return self.named(checker, node),
            SyntaxKind::EnumerationType => return enumeration(checker, node, origin),
            SyntaxKind::RecordType => return self.record(checker, node, origin),
            SyntaxKind::ArrayType => return self.array(checker, node, origin),
            SyntaxKind::RangeType => subrange(checker, node),
            SyntaxKind::StringType => string(checker, node),
            SyntaxKind::SetType => self.set(checker, node),
            SyntaxKind::FileType if denoter_in(node).is_none() => return UNTYPED_FILE.into(),
            SyntaxKind::FileType => Shape::File(self.type_in(checker, node)),
            _ => pointer(checker, node),
        };
        Type::built(shape, origin)
    }

    fn next_origin(&mut self, checker: &Checker<'_>) -> Option<Origin> {
        self.next_ordinal += 1;
        Some(Origin {
            depth: checker.depth(),
            owner: self.owner.clone()?,
            ordinal: self.next_ordinal - 1,
        })
    }

    fn named(&self, checker: &mut Checker<'_>, node: Node<'_>) -> Type {
        let Some(name) = node.tokens().next() else { return Type::Unknown };
        let is_owner = self.owner.as_ref().is_some_and(|owner| name.is(owner));
        // In `text: text` the name means what it did before this declaration.
        let hider = checker.lookup(name.text()).found();
        let hider = hider
            .filter(|it| it.depth == checker.depth() && (is_owner || it.kind != SymbolKind::Type));
        match hider.as_ref().map(|it| (it.kind, checker.lookup_from(it.depth - 1, name.text()))) {
            Some((_, Lookup::Found(outer))) if outer.kind == SymbolKind::Type => {
                checker.mention(name.range(), &outer, Access::Read);
                outer.ty().clone()
            }
            Some((SymbolKind::Type, Lookup::Missing)) if checker.is_program() => {
                let message = format!(
                    "`{}` cannot contain itself; it can hold a pointer, `^{0}`",
                    name.text()
                );
                checker.complain(Code::Type, name.range(), message);
                Type::Unknown
            }
            _ => type_named(checker, node),
        }
    }

    fn ordinal(&mut self, checker: &mut Checker<'_>, node: Node<'_>, what: &str) -> Type {
        let ty = self.read(checker, node);
        if is_ordinal(&ty) || ty.base().is_unknown() {
            return ty;
        }
        checker.complain(
            Code::Type,
            node.range(),
            format!("{what} must be of an ordinal type, which {} is not", name_of(&ty)),
        );
        Type::Unknown
    }

    fn set(&mut self, checker: &mut Checker<'_>, node: Node<'_>) -> Shape {
        let member = denoter_in(node)
            .map_or(Type::Unknown, |it| self.ordinal(checker, it, "the members of a set"));
        if bounds(&member).is_some_and(|it| *it.start() < 0 || *it.end() > 255) {
            checker.complain(
                Code::Portability,
                node.range(),
                "the members of a set must lie in 0..255 for ALICE",
            );
        }
        Shape::Set(member)
    }

    fn array(&mut self, checker: &mut Checker<'_>, node: Node<'_>, origin: Option<Origin>) -> Type {
        let of = node
            .tokens()
            .find(|token| token.is("of"))
            .map_or(node.range().end(), |it| it.range().start());
        let (indices, element): (Vec<_>, Vec<_>) =
            node.children().partition(|child| child.range().start() < of);
        let mut index_type = |index: Node<'_>| match index.kind() {
            SyntaxKind::Declarator => self.conformant_bounds(checker, index),
            kind if kind.is_type() => self.ordinal(checker, index, "an array's index"),
            _ => Type::Unknown,
        };
        let indices: Vec<_> = indices.into_iter().map(&mut index_type).collect();
        if indices.is_empty() {
            return Type::Unknown;
        }
        let element = element
            .first()
            .filter(|it| it.kind().is_type())
            .map_or(Type::Unknown, |it| self.read(checker, *it));
        indices.into_iter().enumerate().rfold(element, |element, (axis, index)| {
            let origin = if axis == 0 { origin.clone() } else { self.next_origin(checker) };
            Type::built(Shape::Array { index, element, packed: node.has("packed") }, origin)
        })
    }

    /// `low..high: T` declares two constants whose values come with the argument.
    fn conformant_bounds(&mut self, checker: &mut Checker<'_>, node: Node<'_>) -> Type {
        let base = self.type_in(checker, node).base().clone();
        for bound in node
            .child(SyntaxKind::RangeType)
            .into_iter()
            .flat_map(Node::expressions)
            .filter_map(ast::name)
        {
            declare(
                checker,
                bound,
                checker.symbol(bound.text(), SymbolKind::Constant, base.clone()),
            );
        }
        Type::built(Shape::Derived { base, low: None, high: None }, None)
    }

    fn record(
        &mut self,
        checker: &mut Checker<'_>,
        node: Node<'_>,
        origin: Option<Origin>,
    ) -> Type {
        let (mut fields, mut seen, mut names) = (Vec::new(), FxHashSet::default(), Vec::new());
        for part in node.children().flat_map(variant_parts) {
            match part.kind() {
                SyntaxKind::Choices => part
                    .descendants()
                    .filter(|it| it.kind() == SyntaxKind::Name)
                    .for_each(|it| _ = constant(checker, it)),
                SyntaxKind::Declarator => {
                    let ty = self.type_in(checker, part);
                    for name in ast::bindings(part).filter(|it| !is_placeholder(*it)) {
                        let field = Field {
                            name: checker.name(name.text()),
                            spelling: name.text().into(),
                            ty: ty.clone(),
                        };
                        if !seen.insert(field.name.clone()) && !checker.is_declaring() {
                            checker.complain(
                                Code::DuplicateName,
                                name.range(),
                                format!("this record already has a field `{}`", name.text()),
                            );
                        }
                        fields.push(field);
                        names.push(name);
                    }
                }
                kind if kind.is_type() => _ = self.ordinal(checker, part, "a variant's tag"),
                _ => {}
            }
        }
        if node.leaves().any(|it| {
            it.kind() == SyntaxKind::Directive && super::directives::include(it).is_some()
        }) {
            return Type::Unknown;
        }
        let record = Type::built(Shape::Record(fields), origin);
        names.into_iter().for_each(|name| _ = checker.field(&record, name, Access::Declaration));
        record
    }
}

/// A part of a record, or all that a variant part holds. Variants share one set of field names.
fn variant_parts(node: Node<'_>) -> Vec<Node<'_>> {
    if node.kind() == SyntaxKind::Clause {
        node.children().flat_map(variant_parts).collect()
    } else {
        vec![node]
    }
}

fn type_named(checker: &mut Checker<'_>, node: Node<'_>) -> Type {
    let Some(name) = node.tokens().next() else { return Type::Unknown };
    match find(checker, name, Access::Read) {
        Some(symbol) if symbol.kind == SymbolKind::Type => return symbol.ty().clone(),
        Some(symbol) => misused(checker, name, &symbol, "a type"),
        // A worksheet has no declarations, so a string needs no length there.
        None if !checker.is_program() && name.is("string") => return super::types::STRING.into(),
        None if !checker.is_program() => return checker.named_type(node),
        None => {}
    }
    Type::Unknown
}

fn enumeration(checker: &mut Checker<'_>, node: Node<'_>, origin: Option<Origin>) -> Type {
    let ty = Type::built(
        Shape::Enumeration(ast::bindings(node).map(|it| it.text().into()).collect()),
        origin,
    );
    for (name, ordinal) in ast::bindings(node).zip(0..) {
        let operand = Operand { ty: ty.clone(), value: Some(Value::Integer(ordinal)) };
        declare(checker, name, checker.symbol(name.text(), SymbolKind::EnumMember, operand));
    }
    ty
}

fn subrange(checker: &mut Checker<'_>, node: Node<'_>) -> Shape {
    let mut ends = node.expressions().map(|end| constant(checker, end));
    let (low, high) = (ends.next().unwrap_or_default(), ends.next().unwrap_or_default());
    let problem =
        match [&low.ty, &high.ty].into_iter().find(|ty| !ty.is_unknown() && !is_ordinal(ty)) {
            Some(ty) => format!("a subrange cannot be bounded by {}", with_article(&name_of(ty))),
            None if !same_base(&low.ty, &high.ty) => {
                "the bounds of a subrange must be of one type".into()
            }
            None if low.integer().zip(high.integer()).is_some_and(|(low, high)| low > high) => {
                "the lower bound comes first".into()
            }
            None => {
                let base = if low.ty.is_unknown() { &high.ty } else { &low.ty }.base().clone();
                return Shape::Derived { base, low: low.integer(), high: high.integer() };
            }
        };
    checker.complain(Code::Type, node.range(), problem);
    Shape::Derived { base: Type::Unknown, low: None, high: None }
}

fn string(checker: &mut Checker<'_>, node: Node<'_>) -> Shape {
    let size = node.expressions().next().map(|it| constant(checker, it)).unwrap_or_default();
    let is_legal = same_base(&size.ty, &INTEGER.into())
        && size.integer().is_none_or(|it| (1..=LONGEST_STRING as i128).contains(&it));
    if !is_legal {
        checker.report(Diagnostic::new(
            Code::Type,
            node.range(),
            format!("a string's length must lie in 1..{LONGEST_STRING}"),
        ));
    }
    Shape::Text { capacity: size.integer().filter(|_| is_legal) }
}

fn pointer(checker: &mut Checker<'_>, node: Node<'_>) -> Shape {
    let target = denoter_in(node).inspect(|target| _ = type_named(checker, *target));
    Shape::Pointer(target.map(Node::text).unwrap_or_default().into())
}
