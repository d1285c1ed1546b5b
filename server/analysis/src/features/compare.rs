//! One expression in all five dialects.

use std::fmt::Write;

use fixity_syntax::{Dialect, Node, SyntaxKind, TextRange, with_deep_stack};

use super::evaluate::{Evaluation, evaluate, evaluate_with, remark};
use crate::check::Record;
use crate::grouping::{edited_line, grouping, one_line, shortened};
use crate::model::{Operand, Value};
use crate::{Analysis, Edit, Explanation, Reading, printable};

/// A row for each dialect. It has errors only if every dialect rejects the expression.
pub fn compare(reading: Reading, expression: &str) -> Explanation {
    compare_within(reading, expression, usize::MAX)
}

/// Like [`compare`]. If the table is wider than `width`, each dialect gets a few short lines instead.
pub fn compare_within(reading: Reading, expression: &str, width: usize) -> Explanation {
    lay_out(&Dialect::ALL.map(|dialect| (dialect, evaluate(dialect, reading, expression))), width)
}

impl Analysis {
    /// Like [`compare_within`], for an expression in its place. The other dialects are given the
    /// values that its names have there.
    pub fn compare_at(&mut self, range: TextRange, width: usize) -> Option<Explanation> {
        let record = self.check(Some(range));
        let expression = self.selected(range)?;
        let mut names = Vec::new();
        with_deep_stack(|| known_names(expression, &record, &mut names));

        let answer = |dialect| {
            let edit = |(name, operand): &(Node<'_>, &Operand)| {
                Some(Edit::replace(name.range(), self.literal_for(dialect, operand)?))
            };
            let edits: Vec<_> = names.iter().filter_map(edit).collect();
            let mut answer =
                evaluate_with(dialect, &self.settings, &edited_line(expression, &edits));
            // Here a name has its declared type, which a literal may not.
            let found =
                record.of(expression).map(|it| &it.operand).filter(|it| !it.ty.is_unknown());
            if let Some(operand) = found.filter(|_| dialect == self.source().dialect()) {
                let semantics = self.semantics();
                answer.grouping = answer.grouping.or_else(|| Some(grouping(expression)));
                answer.type_name = Some(semantics.type_name(&operand.ty));
                answer.shown_value = self.value_in(&record, expression);
                if operand.value.is_some() {
                    answer.error = None;
                    answer.diagnostics.retain(|it| it.severity != crate::Severity::Error);
                }
            }
            (dialect, answer)
        };
        let mut explanation = lay_out(&Dialect::ALL.map(answer), width);

        let mut given: Vec<String> = Vec::new();
        for (name, _) in &names {
            let value = shortened(&self.value_in(&record, *name).unwrap_or_default(), 60);
            let line = printable(&format!("{} is {value}", one_line(*name))) + "\n";
            given.extend((!given.contains(&line)).then_some(line));
        }
        if !given.is_empty() {
            explanation.text.insert_str(0, &(given.concat() + "\n"));
        }
        Some(explanation)
    }

    /// A value as an operand in `dialect`. All five read numbers alike, and most read plain text in
    /// double quotes.
    fn literal_for(&self, dialect: Dialect, operand: &Operand) -> Option<String> {
        let value = operand.value.as_ref()?;
        let is_plain = |text: &str| text.chars().all(|c| !c.is_control() && c != '"' && c != '\\');
        Some(match value {
            _ if dialect == self.source().dialect() => {
                self.semantics().source_text(&operand.ty, value)
            }
            Value::Boolean(holds) => if *holds { "TRUE" } else { "FALSE" }.into(),
            Value::Text(text) if is_plain(text) => format!("\"{text}\""),
            _ => self.semantics().show(&operand.ty, value),
        })
        .map(|text| {
            if text.starts_with('-') || text.contains('/') { format!("({text})") } else { text }
        })
    }
}

/// The names in an expression whose values are known, in source order.
fn known_names<'a, 'r>(
    node: Node<'a>,
    record: &'r Record,
    names: &mut Vec<(Node<'a>, &'r Operand)>,
) {
    let known = record.of(node).map(|it| &it.operand).filter(|it| it.value.is_some());
    match known.filter(|_| matches!(node.kind(), SyntaxKind::Name | SyntaxKind::Member)) {
        Some(operand) => names.push((node, operand)),
        None => node.children().for_each(|child| known_names(child, record, names)),
    }
}

fn lay_out(answers: &[(Dialect, Evaluation)], room: usize) -> Explanation {
    let heading = ["Dialect", "Grouping", "Type", "Value"].map(String::from);
    let rows: Vec<_> = [heading].into_iter().chain(answers.iter().map(cells)).collect();
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let [first, second, third, fourth] = [0, 1, 2, 3].map(width);
    let mut text: String = if first + second + third + fourth + 6 <= room {
        rows.iter()
            .map(|[a, b, c, d]| format!("{a:first$}  {b:second$}  {c:third$}  {d}\n"))
            .collect()
    } else {
        rows[1..].iter().map(stacked).collect()
    };

    let mut remarks = String::new();
    for (dialect, answer) in answers {
        let ignored =
            answer.comment.iter().map(|it| format!("`{}` is a comment", shortened(it, 40)));
        for remark in ignored.chain(answer.diagnostics.iter().map(remark)) {
            _ = writeln!(remarks, "{dialect}: {}", printable(&remark));
        }
    }
    if !remarks.is_empty() {
        text = text + "\n" + &remarks;
    }
    Explanation { text, has_errors: answers.iter().all(|(_, answer)| answer.error.is_some()) }
}

/// The dialect, grouping, type and value. `-` is none, and `?` unknown.
fn cells((dialect, answer): &(Dialect, Evaluation)) -> [String; 4] {
    let cell = |text: &Option<String>| printable(&shortened(text.as_deref().unwrap_or("?"), 60));
    match answer.error {
        Some(error) => [
            dialect.to_string(),
            answer.grouping.as_ref().map_or("-".into(), |_| cell(&answer.grouping)),
            "-".into(),
            format!("{error} error"),
        ],
        None => [
            dialect.to_string(),
            cell(&answer.grouping),
            cell(&answer.type_name),
            cell(&answer.shown_value),
        ],
    }
}

fn stacked([dialect, grouping, ty, value]: &[String; 4]) -> String {
    let result = if ty == "-" { value.clone() } else { format!("{ty} = {value}") };
    let grouping = if grouping == "-" { String::new() } else { format!("  {grouping}\n") };
    format!("{dialect}: {result}\n{grouping}")
}
