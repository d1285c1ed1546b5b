//! Sections and routine headings. Each is read twice by the same code: once to fill the scope,
//! and once in its turn, to be checked.

use fixity_syntax::{Node, Role, SyntaxKind, Token, ast};

use super::denoters::{Denoters, denoter_in};
use super::names::{ENDING, HEADING, is_placeholder, label_name, misused, result_marker};
use super::statements::converted;
use super::types::{is_conformant, is_file, is_string, name_of};
use crate::checker::{Checker, Usage};
use crate::grouping::one_line;
use crate::operands::with_article;
use crate::record::Access;
use crate::scope::{Depth, FILE, Parameter, Signature, Storage, Symbol, SymbolKind};
use crate::types::{Shape, Type};
use crate::value::Operand;
use crate::{Code, Diagnostic};

pub(super) fn declare(checker: &mut Checker<'_>, name: Token<'_>, symbol: Symbol) {
    if !is_placeholder(name) && checker.declare(name, symbol).is_some() && checker.is_program() {
        checker.complain(
            Code::DuplicateName,
            name.range(),
            format!("`{}` is already declared in this block", name.text()),
        );
    }
}

pub(super) fn section(checker: &mut Checker<'_>, node: Node<'_>) {
    let keyword = node.token(SyntaxKind::Keyword).map(|it| it.text().to_ascii_lowercase());
    if keyword.as_deref() == Some("program") {
        return program_heading(checker, node);
    }
    if keyword.is_none() && checker.is_marked(HEADING) {
        let message = "this declaration needs a `const`, `type` or `var` before it";
        checker
            .report(Diagnostic::new(Code::Syntax, node.range(), message).presuming_all_is_read());
    }
    for declarator in node.children_of(SyntaxKind::Declarator) {
        let Some(first) = ast::bindings(declarator).next() else { continue };
        checker.as_of(first.text(), |checker| match keyword.as_deref() {
            Some("label") => labels(checker, declarator),
            Some("const") => constant_definition(checker, first, declarator),
            None if declarator.has(":") && declarator.has("=") => {
                constant_definition(checker, first, declarator)
            }
            _ if declarator.has("=") => {
                let ty = Denoters::for_type(first.text()).type_in(checker, declarator);
                declare(checker, first, checker.symbol(first.text(), SymbolKind::Type, ty));
            }
            _ => variables(checker, first, declarator),
        });
    }
}

fn program_heading(checker: &mut Checker<'_>, node: Node<'_>) {
    checker.mark(HEADING);
    if !checker.is_marked(ENDING) {
        let message = "this program has no main block that ends with `end.`";
        checker
            .report(Diagnostic::new(Code::Syntax, node.range(), message).presuming_all_is_read());
    }
}

fn labels(checker: &mut Checker<'_>, declarator: Node<'_>) {
    for label in ast::bindings(declarator) {
        declare(
            checker,
            label,
            checker.symbol(label_name(label), SymbolKind::Label, Type::Unknown),
        );
    }
}

/// A literal or a constant's name, perhaps with a sign. Pascal has no constant expressions.
pub(super) fn constant(checker: &mut Checker<'_>, node: Node<'_>) -> Operand {
    let signed = ast::Operation::cast(node).filter(|it| {
        it.left().is_none() && checker.operator(*it).is_some_and(|op| op.role == Role::Additive)
    });
    let unsigned = signed.and_then(ast::Operation::right).unwrap_or(node);
    if let Some((name, symbol)) = ast::name(unsigned).zip(checker.variable(unsigned))
        && !matches!(symbol.kind, SymbolKind::Constant | SymbolKind::EnumMember)
    {
        misused(checker, name, &symbol, "a constant");
        return Operand::UNKNOWN;
    }
    let operand = checker.expression(node);
    if !matches!(unsigned.kind(), SyntaxKind::Literal | SyntaxKind::Name)
        && checker.is_program()
        && !checker.has_failed_in(node)
    {
        checker.complain(
            Code::Syntax,
            node.range(),
            "only a literal or a constant's name, with or without a sign, can stand here",
        );
    }
    operand
}

/// A constant with a type is a variable that starts with a value.
fn constant_definition(checker: &mut Checker<'_>, name: Token<'_>, declarator: Node<'_>) {
    let value = declarator
        .children()
        .rfind(|it| it.kind().is_expression() || (it.kind() == SyntaxKind::Clause && !it.has("[")));
    let symbol = if declarator.has(":") {
        let ty = Denoters::for_variable(name.text()).type_in(checker, declarator);
        value.into_iter().for_each(|value| initial_value(checker, &ty, value));
        // One in a routine is shared by all its activations.
        let storage = if checker.depth() > FILE { Storage::Untracked } else { Storage::Own };
        Symbol { storage, ..checker.symbol(name.text(), SymbolKind::Variable, ty) }
    } else {
        let operand = value.map(|value| constant(checker, value)).unwrap_or_default();
        checker.symbol(name.text(), SymbolKind::Constant, operand)
    };
    declare(checker, name, symbol);
}

fn initial_value(checker: &mut Checker<'_>, ty: &Type, node: Node<'_>) {
    if checker.is_declaring() {
    } else if node.kind().is_expression() {
        let operand = checker.expression(node);
        converted(checker, ty, operand, node);
    } else {
        for part in node.children() {
            let field =
                part.token(SyntaxKind::Word).filter(|_| part.kind() == SyntaxKind::Argument);
            let part_type = match (field, ty.shape()) {
                (Some(name), _) => checker.field(ty, name, Access::Write).unwrap_or_default(),
                (None, Some(Shape::Array { element, .. })) => element.clone(),
                _ => Type::Unknown,
            };
            let value = if field.is_some() { part.children().next() } else { Some(part) };
            value.into_iter().for_each(|value| initial_value(checker, &part_type, value));
        }
    }
}

fn variables(checker: &mut Checker<'_>, first: Token<'_>, declarator: Node<'_>) {
    let ty = Denoters::for_variable(first.text()).type_in(checker, declarator);
    let overlay = declarator.children().find(|it| it.has("absolute"));
    overlay
        .into_iter()
        .flat_map(Node::expressions)
        .for_each(|place| _ = checker.evaluate(place, Usage::Target));
    let storage = if overlay.is_some() { Storage::AliasUpTo(Depth::MAX) } else { Storage::Own };
    for name in ast::bindings(declarator) {
        declare(
            checker,
            name,
            Symbol { storage, ..checker.symbol(name.text(), SymbolKind::Variable, ty.clone()) },
        );
    }
}

const FORWARD: &str = "is forward";

/// The heading that an earlier `forward` gave this routine, in the scope at `depth`.
fn forward_heading(checker: &mut Checker<'_>, name: Token<'_>, depth: Depth) -> Option<Symbol> {
    checker.depth_of_name_mark(name.text(), FORWARD).filter(|&it| it == depth)?;
    checker.lookup_from(depth, name.text()).found().map(|it| Symbol::clone(&it))
}

/// Declares a routine in the scope around it.
pub(super) fn routine(checker: &mut Checker<'_>, heading: Node<'_>) {
    let Some(name) = ast::bindings(heading).next() else { return };
    if let Some(earlier) = forward_heading(checker, name, checker.depth()) {
        checker.declare(name, earlier);
        return;
    }
    // Bounds of conformant arrays are declared as their types are read, and do not belong out here.
    let mut symbol = None;
    checker.with_marker("a parameter list", heading, |checker| {
        symbol = Some(routine_symbol(checker, name, heading))
    });
    symbol.into_iter().for_each(|symbol| declare(checker, name, symbol));
    if heading.has("forward") {
        checker.mark_name(name.text(), FORWARD);
    }
}

/// `heading` is a routine's `Heading`, or a `Parameter` that is a routine.
fn routine_symbol(checker: &mut Checker<'_>, name: Token<'_>, heading: Node<'_>) -> Symbol {
    let mut parameters = Vec::new();
    for group in parameter_groups(heading) {
        let is_routine = group.has("procedure") || group.has("function");
        let ty = if is_routine {
            Type::Unknown
        } else {
            Denoters::for_parameter().type_in(checker, group)
        };
        let written_type =
            denoter_in(group).map_or(String::new(), |it| format!(": {}", one_line(it)));
        parameters.extend(ast::bindings(group).map(|name| Parameter {
            ty: ty.clone(),
            is_written: group.has("var"),
            is_routine,
            ..Parameter::labelled(match group.token(SyntaxKind::Keyword) {
                Some(keyword) => format!("{} {}{written_type}", keyword.text(), name.text()),
                None => format!("{}{written_type}", name.text()),
            })
        }));
    }
    let kind = if heading.has("function") { SymbolKind::Function } else { SymbolKind::Procedure };
    let result = Denoters::for_parameter().type_in(checker, heading);
    let definition = one_line(heading);
    // Its parameters may stand in a `forward` heading that cannot be seen.
    let may_be_a_body = parameters.is_empty()
        && denoter_in(heading).is_none()
        && checker.depth() == FILE + 1
        && !checker.is_marked(HEADING);
    Symbol {
        signature: (!may_be_a_body).then_some(Signature { parameters, is_variadic: false }),
        definition: Some(definition.trim_end_matches(';').into()),
        ..checker.symbol(name.text(), kind, result)
    }
}

fn parameter_groups(heading: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    heading
        .child(SyntaxKind::Parameters)
        .into_iter()
        .flat_map(|list| list.children_of(SyntaxKind::Parameter))
}

/// Declares what a heading brings into the routine's own scope.
pub(super) fn parameters(checker: &mut Checker<'_>, heading: Node<'_>) {
    let Some(name) = ast::bindings(heading).next() else { return };
    let outside = checker.depth() - 1;
    let forward = forward_heading(checker, name, outside);
    let late_binding = forward.as_ref().map(|_| "it also stands in a `forward` heading");
    let variable = |checker: &Checker<'_>, name: &str, ty: Type, is_var: bool| {
        // A `var` parameter may be any variable that the caller can see, or be the same as another.
        let storage = if is_var { Storage::AliasUpTo(outside) } else { Storage::Own };
        Symbol { storage, late_binding, ..checker.symbol(name, SymbolKind::Parameter, ty) }
    };

    if heading.has("function") {
        checker.mark(&result_marker(name.text()));
        let result = Denoters::for_parameter().type_in(checker, heading);
        if is_file(&result)
            || (matches!(result.shape(), Some(Shape::Record(_) | Shape::Array { .. }))
                && !is_string(&result))
        {
            checker.complain(
                Code::Type,
                name.range(),
                format!("a function cannot return {}", with_article(&name_of(&result))),
            );
        }
        if forward.is_none() && denoter_in(heading).is_none() {
            let message = format!("`{}` needs a result type, as in `: integer`", name.text());
            let is_in_fragment = outside == FILE && super::names::is_partial(checker);
            (!is_in_fragment).then(|| {
                checker.report(
                    Diagnostic::new(Code::Syntax, name.range(), message).presuming_all_is_read(),
                )
            });
        }
    }
    if let Some(signature) = forward
        .as_ref()
        .and_then(|it| it.signature.as_ref())
        .filter(|_| heading.child(SyntaxKind::Parameters).is_none())
    {
        if signature.parameters.iter().any(|it| is_conformant(&it.ty)) {
            checker.open_scope();
        }
        for parameter in &signature.parameters {
            let name = parameter
                .label
                .split(':')
                .next()
                .and_then(|it| it.split(' ').next_back())
                .unwrap_or_default();
            let symbol = variable(checker, name, parameter.ty.clone(), parameter.is_written);
            let kind = if parameter.label.contains(':') {
                SymbolKind::Function
            } else {
                SymbolKind::Procedure
            };
            checker.declare_unwritten(if parameter.is_routine {
                Symbol { kind, ..symbol }
            } else {
                symbol
            });
        }
    }
    for group in parameter_groups(heading) {
        if let Some(name) =
            ast::bindings(group).next().filter(|_| group.has("procedure") || group.has("function"))
        {
            let symbol = routine_symbol(checker, name, group);
            declare(checker, name, symbol);
            continue;
        }
        let is_written_out = |it: &Node<'_>| match it.kind() {
            SyntaxKind::ArrayType => it.child(SyntaxKind::Declarator).is_none(),
            kind => !matches!(
                kind,
                SyntaxKind::NamedType | SyntaxKind::StringType | SyntaxKind::FileType
            ),
        };
        if let Some(denoter) = denoter_in(group).filter(is_written_out) {
            checker.complain(
                Code::Syntax,
                denoter.range(),
                "a parameter's type must be a name; define it in a `type` section",
            );
        }
        let ty = Denoters::for_parameter().type_in(checker, group);
        for name in ast::bindings(group) {
            declare(checker, name, variable(checker, name.text(), ty.clone(), group.has("var")));
        }
    }
}
