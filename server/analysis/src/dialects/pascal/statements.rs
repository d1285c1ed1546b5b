//! The statements whose meaning is Pascal's own.

use fixity_syntax::{Node, SyntaxKind, ast};

use super::declarations::constant;
use super::designators::{forget, target};
use super::division::whole_division;
use super::literals::show_ordinal;
use super::names::{ENDING, HEADING, WATCHED, label_name, result_marker, undeclared};
use super::types::{
    BOOLEAN, CHAR, INTEGER, REAL, bounds, can_assign, is_ordinal, is_string, member_type, name_of,
    same_base,
};
use crate::checker::{Checker, Usage};
use crate::operands::with_article;
use crate::record::Access;
use crate::scope::{FILE, Lookup, SymbolKind};
use crate::types::{Shape, Type};
use crate::value::{Operand, Value};
use crate::{Code, Diagnostic, Edit, Fix};

impl Checker<'_> {
    /// Whether a bare expression is welcome here. Blocks open a scope, so the file's is the top.
    pub(super) fn is_at_top_of_fragment(&self) -> bool {
        self.depth() == FILE
    }
}

/// A statement, or the main block with its `.`, that stands directly in the file.
pub(super) fn outermost(
    checker: &mut Checker<'_>,
    node: Node<'_>,
    check: impl FnOnce(&mut Checker<'_>),
) {
    let is_main_block = node.children().any(|child| child.kind() == SyntaxKind::Clause);
    if !is_main_block && checker.is_marked(HEADING) && checker.is_marked(ENDING) {
        let first_line = node.leaves().next().map_or(node.range(), |it| it.range());
        let message =
            "this stands outside every routine and the main block; is there an `end` too many?";
        checker.report(Diagnostic::new(Code::Syntax, first_line, message).presuming_all_is_read());
    }
    match node.kind() {
        SyntaxKind::ExpressionStatement => check(checker),
        _ => checker.with_marker("a block", node, check),
    }
}

pub(super) fn assignment(checker: &mut Checker<'_>, node: Node<'_>) {
    let mut parts = node.expressions();
    let (Some(left), right) = (parts.next(), parts.next()) else { return };
    let variable = ast::name(left).and_then(|_| checker.variable(left));
    let is_result = variable.as_ref().is_some_and(|it| {
        it.kind == SymbolKind::Function && checker.is_marked(&result_marker(&it.spelling))
    });
    let is_plain = variable
        .as_ref()
        .is_some_and(|it| matches!(it.kind, SymbolKind::Variable | SymbolKind::Parameter));
    let ty = if is_plain || is_result {
        checker.evaluate(left, Usage::Target).ty
    } else {
        target(checker, left)
    };
    let stored = right.map(|right| {
        let operand = checker.expression(right);
        converted(checker, &ty, operand, right)
    });
    match variable {
        _ if checker.is_marked(WATCHED) => checker.forget_everything(),
        Some(symbol) if is_plain => {
            checker.store(&symbol, stored.unwrap_or_default(), node.range());
        }
        _ => forget(checker, left),
    }
}

/// Turbo Pascal takes a string for a char, and fails at run time unless it is one long.
pub(super) fn as_char(checker: &Checker<'_>, operand: &Operand) -> Option<Operand> {
    let may_be_one_long =
        is_string(&operand.ty) && operand.text().is_none_or(|it| it.chars().count() == 1);
    (may_be_one_long && checker.is_program()).then(|| CHAR.unknown_value())
}

/// What a variable of type `ty` holds once it is given `operand`, the value of `node`.
pub(super) fn converted(
    checker: &mut Checker<'_>,
    ty: &Type,
    operand: Operand,
    node: Node<'_>,
) -> Operand {
    if !can_assign(ty, &operand.ty) {
        if *ty.base() != CHAR || as_char(checker, &operand).is_none() {
            mismatch(checker, ty, &operand.ty, node);
        }
        return ty.clone().into();
    }
    let value = match (&operand.value, ty.shape()) {
        _ if *ty == REAL => operand.float().map(Value::Float),
        (Some(Value::Text(text)), Some(&Shape::Text { capacity: Some(capacity) })) => {
            Some(text.chars().take(capacity as usize).collect::<String>().into())
        }
        (Some(Value::Integer(code @ 1..)), Some(Shape::Text { .. })) => {
            Some(char::from(*code as u8).to_string().into())
        }
        (Some(Value::Set(_) | Value::Nothing), _)
            if !ty.is_unknown() && member_type(ty).is_none_or(|it| !it.is_unknown()) =>
        {
            operand.value
        }
        _ => within_bounds(checker, ty, operand, node),
    };
    Operand { ty: ty.clone(), value }
}

fn within_bounds(
    checker: &mut Checker<'_>,
    ty: &Type,
    operand: Operand,
    node: Node<'_>,
) -> Option<Value> {
    let (ordinal, bounds) = operand.integer().zip(bounds(ty))?;
    if bounds.contains(&ordinal) {
        return operand.value;
    }
    let [value, low, high] =
        [ordinal, *bounds.start(), *bounds.end()].map(|it| show_ordinal(ty, it));
    checker.fail(Diagnostic::new(
        Code::Range,
        node.range(),
        format!("{value} lies outside {low}..{high}"),
    ));
    None
}

fn mismatch(checker: &mut Checker<'_>, wanted: &Type, given: &Type, node: Node<'_>) {
    let (wanted_name, given_name) = (with_article(&name_of(wanted)), with_article(&name_of(given)));
    let needs_whole_number = *wanted.base() == INTEGER && *given == REAL;
    let fix = needs_whole_number.then(|| whole_division(checker, node)).flatten();
    let advice = match () {
        _ if fix.is_some() => "; `/` always gives a real, so write `div`",
        _ if needs_whole_number => "; use `round` or `trunc`",
        _ if wanted_name == given_name => {
            "; types that are written out twice differ, so give the type a name"
        }
        _ => "",
    };
    let message = format!("expected {wanted_name}, found {given_name}{advice}");
    checker.report(Diagnostic::new(Code::Type, node.range(), message).with_fixes(fix));
}

pub(super) fn truth(
    checker: &mut Checker<'_>,
    condition: Node<'_>,
    operand: &Operand,
) -> Option<bool> {
    if !same_base(&operand.ty, &BOOLEAN.into()) {
        let message = format!(
            "a condition must be a Boolean, and this is {}",
            with_article(&name_of(&operand.ty))
        );
        let compare =
            Fix::guess("Compare with 0", vec![Edit::insert(condition.range().end(), " <> 0")]);
        let fix = (*operand.ty.base() == INTEGER).then_some(compare);
        checker.report(Diagnostic::new(Code::Type, condition.range(), message).with_fixes(fix));
    }
    operand.boolean()
}

/// A `for` loop's header. Says whether the body runs at all.
pub(super) fn counter(checker: &mut Checker<'_>, setup: Node<'_>) -> Option<bool> {
    let mut parts = setup.child(SyntaxKind::Assignment)?.expressions().chain(setup.expressions());
    let variable = parts.next()?;
    let mut ty = target(checker, variable).base().clone();
    if !ty.is_unknown() && !is_ordinal(&ty) {
        checker.complain(
            Code::Type,
            variable.range(),
            format!(
                "a `for` loop counts with an ordinal variable, not {}",
                with_article(&name_of(&ty))
            ),
        );
        ty = Type::Unknown;
    }
    let mut ordinal = |end: Node<'_>| {
        let operand = checker.expression(end);
        let value = operand.integer();
        converted(checker, &ty, operand, end);
        value
    };
    let (first, last) = (parts.next().and_then(&mut ordinal), parts.next().and_then(&mut ordinal));
    forget(checker, variable);
    Some(if setup.has("downto") { first? >= last? } else { first? <= last? })
}

pub(super) fn case_label(
    checker: &mut Checker<'_>,
    subject: &Operand,
    choice: Node<'_>,
) -> Option<bool> {
    let subject_type = as_char(checker, subject).map_or(subject.ty.base().clone(), |it| it.ty);
    let ordinal = |node: Node<'_>| {
        let label = constant(checker, node);
        let (wanted, given) = (name_of(&subject_type), with_article(&name_of(&label.ty)));
        if !same_base(&subject_type, &label.ty) && is_ordinal(&subject_type) {
            checker.complain(
                Code::Type,
                node.range(),
                format!("this `case` selects on {wanted} values, and this label is {given}"),
            );
        } else if !label.ty.is_unknown() && !is_ordinal(&label.ty) {
            checker.complain(
                Code::Type,
                node.range(),
                format!("a label must be an ordinal value, and this is {given}"),
            );
        }
        label.integer()
    };
    let ends: Vec<_> =
        if choice.kind().is_expression() { vec![choice] } else { choice.expressions().collect() };
    let ends: Vec<_> = ends.into_iter().map(ordinal).collect();
    Some(((*ends.first()?)?..=(*ends.last()?)?).contains(&subject.integer()?))
}

pub(super) fn case_subject(checker: &mut Checker<'_>, node: Node<'_>, subject: &Operand) {
    if !subject.ty.base().is_unknown()
        && !is_ordinal(&subject.ty)
        && as_char(checker, subject).is_none()
    {
        checker.complain(
            Code::Type,
            node.range(),
            format!(
                "`case` selects on an ordinal value, and this is {}",
                with_article(&name_of(&subject.ty))
            ),
        );
    }
}

/// `with a, b do S` is `with a do with b do S`.
pub(super) fn with(checker: &mut Checker<'_>, node: Node<'_>, records: &[Node<'_>]) {
    let Some((&first, others)) = records.split_first() else {
        return node
            .children()
            .filter(|it| !it.kind().is_expression())
            .for_each(|body| checker.statement(body));
    };
    let mut ty = checker.expression(first).ty;
    if ty.fields().is_none() && !ty.base().is_unknown() {
        checker.complain(
            Code::Type,
            first.range(),
            format!("`with` takes a record, and this is {}", with_article(&name_of(&ty))),
        );
        ty = Type::Unknown;
    }
    checker.with_fields_of(&ty, node, |checker| with(checker, node, others));
}

/// The label after `goto`, or before a statement.
pub(super) fn label(checker: &mut Checker<'_>, node: Node<'_>) {
    let Some(label) = node.child(SyntaxKind::Name).and_then(ast::name) else { return };
    match checker.lookup(label_name(label)) {
        Lookup::Found(symbol) if symbol.kind == SymbolKind::Label => {
            checker.mention(label.range(), &symbol, Access::Read)
        }
        Lookup::Missing => undeclared(checker, label).into_iter().for_each(|it| checker.report(it)),
        _ => {}
    }
}
