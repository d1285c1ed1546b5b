//! The parameters of the call that the cursor is in.

use std::ops::Range;

use fixity_syntax::{SyntaxKind, TextRange, TextSize, ast};

use super::meanings::{Meaning, Relatives};
use crate::model::{Procedural, Shape};
use crate::{Analysis, Markup};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SignatureHelp {
    pub label: String,
    /// Where in the label each parameter stands, in bytes.
    pub parameters: Vec<Range<usize>>,
    pub active: Option<usize>,
    pub help: Option<Markup>,
}

impl Analysis {
    pub fn signature_help(&mut self, offset: TextSize) -> Option<SignatureHelp> {
        self.signature_help_among(offset, &|_| Vec::new())
    }

    /// With `relatives` as for [`hover_among`](Self::hover_among).
    pub fn signature_help_among(
        &mut self,
        offset: TextSize,
        relatives: Relatives<'_>,
    ) -> Option<SignatureHelp> {
        let source = self.source().clone();
        let here = source
            .root()
            .token_at(offset.checked_sub(1.into())?)
            .filter(|it| !it.kind().is_trivia());
        let typed =
            here.or_else(|| source.root().tokens_before(offset).find(|it| !it.kind().is_trivia()))?;
        let is_on_this_line = source.line_of(typed.range().end()) == source.line_of(offset);
        let calls =
            source.root().path_to(typed.range()).into_iter().rev().filter_map(ast::Call::cast);
        // A statement that calls with no brackets lasts to the end of its line.
        let runs_on = |call: &ast::Call<'_>| {
            call.node().kind() == SyntaxKind::CallStatement
                && is_on_this_line
                && call.callee().is_some_and(|it| it.range().end() < offset)
        };
        let call =
            calls.into_iter().find(|it| it.brackets_hold(offset).unwrap_or_else(|| runs_on(it)))?;

        let name = call.name().or_else(|| ast::Member::cast(call.callee()?)?.name())?;
        let start = name.range().start();
        let record = self.check(Some(TextRange::empty(start)));
        let given = call.arguments_before(offset);
        let takes_it =
            |it: &Meaning| it.symbol.signature.as_ref().map(|it| it.parameter(given).is_some());
        let unscoped = self.unscoped_meanings(name, &record, relatives);
        let Meaning { symbol, description } = match unscoped.into_iter().rev().max_by_key(takes_it)
        {
            Some(meaning) => meaning,
            None => self.meaning(record.mention_near(start)?.symbol.clone(), offset),
        };
        let signature = match symbol.ty().shape() {
            Some(Shape::Routine(Procedural(held))) if !symbol.is_routine() => &held.signature,
            _ => &symbol.signature,
        }
        .as_ref()?;
        let labels = || signature.parameters.iter().map(|it| it.label.as_str());
        let label = match symbol.builtin {
            Some(_) => self.detail(&symbol),
            None => format!("{}({})", symbol.spelling, labels().collect::<Vec<_>>().join(", ")),
        };
        let mut from = symbol.spelling.len();
        let locate = |parameter: &str| {
            let start = from + label.get(from..)?.find(parameter)?;
            from = start + parameter.len();
            Some(start..from)
        };
        let parameters: Vec<_> = labels().map_while(locate).collect();

        // An argument that starts with a parameter's name is for that parameter, wherever it stands.
        let argument = call.arguments().nth(given).and_then(ast::Argument::cast);
        let first_word =
            argument.filter(|it| !it.has_colon()).and_then(|it| it.node().leaves().next());
        let named = first_word
            .and_then(|word| labels().position(|label| label.split(' ').any(|it| word.is(it))));
        let active = named
            .or(signature.parameter(given).map(|_| given.min(parameters.len().saturating_sub(1))));
        let mut help = Markup::default();
        help.paragraph(description);
        let help = (!help.is_empty()).then_some(help);
        Some(SignatureHelp { label, parameters, active, help })
    }
}
