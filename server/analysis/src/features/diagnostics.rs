//! The diagnostics of a file as people see them: one for each mistake, at the level they chose.

use fixity_syntax::{Source, SyntaxError, SyntaxKind, TextRange};
use rustc_hash::FxHashSet;

use crate::diagnostic::MAX_DIAGNOSTICS;
use crate::{Analysis, Code, Diagnostic, Edit, Fix, Severity};

impl Analysis {
    /// In source order.
    pub fn diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut all = match self.semantics().outside_dialect(self.source()) {
            Some(note) => vec![note],
            None => {
                let checked = self.check(None).diagnostics;
                self.without_echoes(checked)
            }
        };
        all.retain_mut(|diagnostic| {
            let level = self.settings.levels.get(&diagnostic.code).copied();
            let level = level.unwrap_or(Some(diagnostic.severity));
            level.map(|level| diagnostic.severity = level).is_some()
        });
        all.sort_by_key(|diagnostic| diagnostic.range.start());
        let mut all = without_allowed(self.source(), all);
        cap(&mut all);
        all
    }

    /// The syntax errors, then those of the `checked` diagnostics that are not just their echoes.
    pub(crate) fn without_echoes(&self, mut checked: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let source = self.source();
        let broken = broken_lines(source);
        if !broken.is_empty() {
            let lines =
                |range: TextRange| [source.line_of(range.start()), source.line_of(range.end())];
            checked.retain(|it| !lines(it.range).iter().any(|line| broken.contains(line)));
        }
        if checked.iter().any(|it| it.presumes_all_is_read)
            && (!self.files.are_complete()
                || source.errors().iter().any(|it| may_hide_names(source, it)))
        {
            checked.retain(|it| !it.presumes_all_is_read);
        }
        let mut syntax: Vec<_> = source.errors().iter().map(from_syntax_error).collect();
        syntax.dedup_by_key(|it| it.range);
        syntax.append(&mut checked);
        syntax
    }
}

/// The lines on which the parser had to guess.
pub(crate) fn broken_lines(source: &Source) -> FxHashSet<usize> {
    source.errors().iter().map(|error| source.line_of(error.range.start())).collect()
}

fn from_syntax_error(error: &SyntaxError) -> Diagnostic {
    let code = if error.is_limit { Code::Limit } else { Code::Syntax };
    let fix = error.replacement.as_ref().map(|text| {
        Fix::certain("Replace with plain ASCII", vec![Edit::replace(error.range, text)])
    });
    Diagnostic::new(code, error.range, &error.message).with_fixes(fix)
}

/// Only a mistake that stays within a block of statements cannot have swallowed a declaration.
fn may_hide_names(source: &Source, error: &SyntaxError) -> bool {
    use SyntaxKind::{Block, Declaration, Routine};
    let path = source.root().path_to(error.range);
    let mut around = path.iter().rev().skip(1).map(|node| node.kind());
    let is_in_block =
        around.find(|kind| matches!(kind, Block | Declaration | Routine)) == Some(Block);
    error.is_limit || !is_in_block || path.last().is_some_and(|node| node.kind() == Block)
}

/// Drops what a `fixity: allow CODE` comment silences, on its own line or the line after.
fn without_allowed(source: &Source, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut known: Option<(TextRange, Vec<Code>)> = None;
    diagnostics.retain(|diagnostic| {
        let line = source.whole_lines(TextRange::empty(diagnostic.range.start()));
        let (_, allowed) = match &mut known {
            Some(same) if same.0 == line => same,
            stale => stale.insert((line, allowed_on(source, line))),
        };
        !allowed.contains(&diagnostic.code)
    });
    diagnostics
}

fn allowed_on(source: &Source, line: TextRange) -> Vec<Code> {
    const MARK: &str = "fixity: allow";
    let above = source
        .whole_lines(TextRange::empty(line.start().checked_sub(1.into()).unwrap_or_default()));
    if !source.slice(above.cover(line)).contains(MARK) {
        return Vec::new();
    }
    let tokens_on = |line: TextRange| {
        let tokens = source.root().descendants_in(line).filter_map(|element| element.token());
        tokens.filter(move |token| line.contains(token.range().start()))
    };
    let stands_alone = tokens_on(above).all(|token| token.kind().is_trivia());
    let comments = tokens_on(if stands_alone { above.cover(line) } else { line })
        .filter(|it| it.kind() == SyntaxKind::Comment);
    let lists = comments.filter_map(|comment| Some(comment.text().split_once(MARK)?.1));
    lists
        .flat_map(|list| list.split(|c: char| !c.is_ascii_alphabetic() && c != '-'))
        .filter_map(Code::from_name)
        .collect()
}

/// Keeps the gravest, and says that there are more.
fn cap(diagnostics: &mut Vec<Diagnostic>) {
    if diagnostics.len() <= MAX_DIAGNOSTICS {
        return;
    }
    diagnostics.sort_by_key(|it| it.severity);
    let first_dropped = diagnostics[MAX_DIAGNOSTICS].range;
    diagnostics.truncate(MAX_DIAGNOSTICS);
    let message = format!(
        "only {MAX_DIAGNOSTICS} diagnostics are shown for a file; this is the first that is left out"
    );
    diagnostics
        .push(Diagnostic::new(Code::Limit, first_dropped, message).at_level(Severity::Information));
    diagnostics.sort_by_key(|it| it.range.start());
}
