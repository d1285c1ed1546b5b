//! Calls: their arguments, and the built-in routines.

use fixity_syntax::{Node, TextRange, ast};

use super::Checker;
use crate::operands::with_article;
use crate::record::Access;
use crate::scope::Symbol;
use crate::value::Operand;
use crate::{Code, Diagnostic};

impl Checker<'_> {
    /// A built-in is evaluated. Anything else has its declared type, and may change any variable.
    pub(crate) fn common_call(&mut self, node: Node<'_>) -> Operand {
        let Some(call) = ast::Call::cast(node) else { return Operand::UNKNOWN };
        let symbol = match call.name() {
            Some(name) => self.resolve(name, Access::Read).found(),
            None => {
                self.operand(call.callee());
                None
            }
        };
        let arguments = self.arguments(call);
        match symbol {
            Some(symbol) if symbol.builtin.is_some() => {
                match self.check_arity(node, &symbol, arguments.len(), Code::Type) {
                    true => self.apply_builtin(node, &symbol, &arguments),
                    false => Operand::UNKNOWN,
                }
            }
            symbol => {
                self.forget_everything();
                symbol
                    .filter(|it| it.is_routine())
                    .map_or(Operand::UNKNOWN, |it| it.ty().clone().into())
            }
        }
    }

    /// Evaluates the arguments from left to right. An `Argument` is worth its last expression.
    pub(crate) fn arguments(&mut self, call: ast::Call<'_>) -> Vec<Operand> {
        let evaluate = |argument: Node<'_>| match argument.kind().is_expression() {
            true => self.expression(argument),
            false => argument.expressions().fold(Operand::UNKNOWN, |_, part| self.expression(part)),
        };
        call.arguments().map(evaluate).collect()
    }

    /// Reports under `code`, and returns false, if the routine cannot take so many arguments.
    pub(crate) fn check_arity(
        &mut self,
        call: Node<'_>,
        routine: &Symbol,
        given: usize,
        code: Code,
    ) -> bool {
        let error =
            routine.signature.as_ref().and_then(|it| it.arity_error(&routine.spelling, given));
        error.map(|message| self.complain(code, callee_range(call), message)).is_none()
    }

    /// Checks evaluated arguments against a built-in's classes, and evaluates it if it can be.
    /// `call` is a call, or a bare name.
    pub(crate) fn apply_builtin(
        &mut self,
        call: Node<'_>,
        routine: &Symbol,
        arguments: &[Operand],
    ) -> Operand {
        let Some(builtin) = routine.builtin else { return Operand::UNKNOWN };
        if builtin.has_wild_effects {
            self.forget_everything();
        }
        let is_wrong = |&(index, argument): &(usize, &Operand)| {
            builtin.class_of(index).admits(&argument.ty) == Some(false)
        };
        if let Some((index, argument)) = arguments.iter().enumerate().find(is_wrong) {
            let place =
                ast::Call::cast(call).and_then(|it| it.arguments().nth(index)).unwrap_or(call);
            let (wanted, given) = (
                with_article(builtin.class_of(index).name),
                with_article(&self.type_name(&argument.ty)),
            );
            let message = format!("`{}` takes {wanted} here, not {given}", builtin.name());
            self.fail(Diagnostic::new(Code::Type, place.range(), message));
            return Operand::UNKNOWN;
        }
        self.compute(
            builtin.name(),
            builtin.yields,
            builtin.evaluate,
            arguments,
            callee_range(call),
            call.range(),
        )
    }
}

fn callee_range(call: Node<'_>) -> TextRange {
    ast::Call::cast(call).and_then(ast::Call::callee).unwrap_or(call).range()
}
