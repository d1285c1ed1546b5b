//! One expression by itself: its grouping, type and value.

use std::fmt;

use fixity_syntax::{Dialect, Language, Node, Source, SyntaxKind, ast};

use crate::check::Record;
use crate::grouping::grouping;
use crate::model::{Rules, Typing};
use crate::{Analysis, Code, Diagnostic, File, Reading, Settings, Severity};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evaluation {
    /// Absent if the text does not parse, or if the compiler groups it otherwise than the tree.
    pub grouping: Option<String>,
    /// The type for programs to read, in lower case.
    pub type_id: Option<String>,
    pub type_name: Option<String>,
    /// The value for programs to read: a string has no quotes.
    pub value: Option<String>,
    pub shown_value: Option<String>,
    /// How the language would fail: `syntax`, `type`, `range` or `division-by-zero`.
    pub error: Option<Code>,
    pub diagnostics: Vec<Diagnostic>,
    /// What the dialect took for a comment.
    pub(crate) comment: Option<String>,
}

/// One line: `(2 + (3 * 4)) - 1 : integer = 13`, or why there is no answer.
impl fmt::Display for Evaluation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts: Vec<String> = self.grouping.iter().cloned().collect();
        parts.extend(self.type_name.iter().map(|name| format!(": {name}")));
        parts.extend(self.shown_value.iter().map(|value| format!("= {value}")));
        let remarks = self.diagnostics.iter().map(remark);
        let answer = Some(parts.join(" ")).filter(|it| !it.is_empty());
        f.write_str(&answer.into_iter().chain(remarks).collect::<Vec<_>>().join("  -- "))
    }
}

pub(super) fn remark(diagnostic: &Diagnostic) -> String {
    format!("{}[{}]: {}", diagnostic.severity, diagnostic.code, diagnostic.message)
}

/// Line breaks in `expression` count as spaces.
pub fn evaluate(dialect: Dialect, reading: Reading, expression: &str) -> Evaluation {
    evaluate_with(dialect, &Settings { reading, ..Settings::default() }, expression)
}

/// Like [`evaluate`], with the reading and the Pascal compiler of these settings.
pub fn evaluate_with(dialect: Dialect, settings: &Settings, expression: &str) -> Evaluation {
    let (analysis, record) = analyse(dialect, settings, expression);
    summarize(&analysis, &record)
}

pub(crate) fn analyse(
    dialect: Dialect,
    settings: &Settings,
    expression: &str,
) -> (Analysis, Record) {
    let Settings { reading, pascal_compiler, .. } = *settings;
    let source =
        Source::parse(Language::Expressions(dialect), &expression.replace(['\r', '\n'], " "));
    let focus = source.root().range();
    let mut analysis = Analysis::new(
        File { id: "".into(), source },
        Settings { reading, pascal_compiler, ..Settings::default() },
        &mut (),
    );
    let record = analysis.check(Some(focus));
    (analysis, record)
}

/// The last line's expression. There are several only where a dialect has a separator of its own.
pub(crate) fn expression_of(source: &Source) -> Option<Node<'_>> {
    let line = source.root().children().next_back().filter(|_| source.errors().is_empty())?;
    ast::inner_expression(line)
}

pub(crate) fn summarize(analysis: &Analysis, record: &Record) -> Evaluation {
    let diagnostics = analysis.without_echoes(record.diagnostics.clone());
    summarize_part(analysis, record, expression_of(analysis.source()), diagnostics)
}

pub(super) fn summarize_part(
    analysis: &Analysis,
    record: &Record,
    expression: Option<Node<'_>>,
    diagnostics: Vec<Diagnostic>,
) -> Evaluation {
    let semantics = analysis.semantics();
    let error = first_failure(&diagnostics, semantics.tables().typing);
    let result =
        expression.and_then(|it| record.of(it)).map(|it| &it.operand).filter(|_| error.is_none());
    let ty = result.map(|it| &it.ty).filter(|ty| !ty.is_unknown());
    let known = result.and_then(|it| Some((&it.ty, it.value.as_ref()?)));
    Evaluation {
        grouping: expression.filter(|it| !analysis.is_regrouped(*it)).map(grouping),
        type_id: ty.map(|ty| Rules::type_id(semantics, ty)),
        type_name: ty.map(|ty| semantics.type_name(ty)),
        value: known.map(|(ty, value)| semantics.spell(ty, value)),
        shown_value: known.map(|(ty, value)| semantics.show(ty, value)),
        error,
        comment: analysis
            .source()
            .root()
            .leaves()
            .find(|it| it.kind() == SyntaxKind::Comment)
            .map(|it| it.text().into()),
        diagnostics,
    }
}

/// What is found before running outranks what is found by running, which comes in order.
fn first_failure(diagnostics: &[Diagnostic], typing: Typing) -> Option<Code> {
    let errors = diagnostics.iter().filter(|it| it.severity == Severity::Error);
    let causes = errors.map(|error| match error.cause {
        Code::Range | Code::DivisionByZero | Code::Type => error.cause,
        _ => Code::Syntax,
    });
    causes.min_by_key(|cause| match cause {
        Code::Syntax => 0,
        Code::Type if typing == Typing::Static => 1,
        _ => 2,
    })
}
