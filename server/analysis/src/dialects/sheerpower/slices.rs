//! Slices: `s$[first:last:step]`, where `*` is the last position.

use fixity_syntax::{Element, Node, SyntaxKind, ast};

use super::expressions;
use super::numbers::nearest;
use super::types::{REAL, STRING, is_string};
use crate::checker::{Checker, Usage};
use crate::operands::{Outcome, Stop, text_value};
use crate::value::Operand;

pub(super) fn slice(checker: &mut Checker<'_>, node: Node<'_>, usage: Usage) -> Operand {
    let Some(call) = ast::Call::cast(node) else { return Operand::UNKNOWN };
    let base = call.callee().map_or(Operand::UNKNOWN, |it| checker.evaluate(it, usage));
    let length = base.text().map(|text| (text.chars().count() as i128).into());
    let end = Operand { ty: REAL.into(), value: length };

    let mut bounds = vec![None];
    for argument in call.arguments() {
        if argument.kind() != SyntaxKind::Range {
            checker.statement(argument);
            bounds.extend([None, None, None]);
            continue;
        }
        for element in argument.elements().filter(|it| !it.kind().is_trivia()) {
            match element {
                Element::Node(node) => {
                    bounds.pop();
                    bounds.push(Some(position(checker, node, &end)));
                }
                Element::Token(_) => bounds.push(None),
            }
        }
    }
    match is_string(&base.ty) {
        true => checker.settle(STRING.into(), cut(&base, &bounds), node.range()),
        false => Operand::UNKNOWN,
    }
}

/// Evaluates a bound, which may count from the `end`.
fn position(checker: &mut Checker<'_>, node: Node<'_>, end: &Operand) -> Operand {
    let is_end = |node: Node<'_>| node.kind() == SyntaxKind::Opaque && node.has("*");
    match ast::Operation::cast(node).filter(|it| it.left().is_some_and(is_end)) {
        Some(offset) => {
            let distance = checker.operand(offset.right());
            expressions::apply(checker, offset, &mut [end.clone(), distance])
        }
        None if is_end(node) => end.clone(),
        None => checker.expression(node),
    }
}

fn cut(base: &Operand, bounds: &[Option<Operand>]) -> Outcome {
    let text: Vec<char> =
        base.text().filter(|_| bounds.len() <= 3).ok_or(Stop::Unknown)?.chars().collect();
    let bound = |index: usize| {
        let written = bounds.get(index)?.as_ref()?;
        Some(written.value.as_ref().ok_or(Stop::Unknown).and_then(nearest))
    };
    let (step, length) = (bound(2).unwrap_or(Ok(1))?, text.len() as i128);
    let first = bound(0).or((step > 0).then_some(Ok(1))).ok_or(Stop::Unknown)??;
    let last = bound(1).ok_or(Stop::Unknown)??;
    let stride = usize::try_from(step.unsigned_abs()).or(Err(Stop::Unknown))?;
    let at = |position: i128| text[position as usize - 1];
    let cut: String = match step.signum() {
        1 if first >= 1 && last >= 0 => {
            (first..=last.min(length)).step_by(stride).map(at).collect()
        }
        -1 if last >= 1 && first <= length => {
            (last..=first).rev().step_by(stride).map(at).collect()
        }
        _ => return Err(Stop::Unknown),
    };
    text_value(cut)
}
