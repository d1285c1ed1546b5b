//! `fixity eval`: an answer for each line, or at a terminal a calculator.

mod command;
mod completion;
mod entry;
mod saving;
mod session;
mod sheet;
mod terminal;
#[cfg(test)]
mod tests;

use std::io::{self, IsTerminal};

use clap::Args;
use fixity_analysis::{Evaluation, Settings, evaluate_with, printable};
use fixity_syntax::{Dialect, Language, Source};
use serde::Serialize;

use super::report::{JsonDiagnostic, json_line};
use super::{Format, Status, dialects, print};
use crate::complain;
use crate::files;

#[derive(Args)]
pub(super) struct Options {
    /// The language of the expression; the calculator starts in Pascal without it
    #[arg(long, value_parser = dialects(), ignore_case = true)]
    #[arg(required = !is_at_terminal())]
    #[arg(required_if_eq_any(is_at_terminal().then_some(("format", "json"))))]
    dialect: Option<Dialect>,
    #[command(flatten)]
    pub(super) compiler: super::CompilerOption,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// The expression; without it, one is read from each line of standard input, and a terminal
    /// becomes a calculator
    #[arg(allow_hyphen_values = true, value_name = "EXPR", requires = "dialect")]
    expression: Option<String>,
}

#[derive(Serialize)]
struct JsonAnswer<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    grouping: Option<&'a str>,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    type_id: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'static str>,
    diagnostics: Vec<JsonDiagnostic<'a>>,
}

pub(super) fn run(options: &Options, settings: &Settings) -> Status {
    let dialect = options.dialect.unwrap_or(Dialect::Pascal);
    if options.expression.is_none() && options.format == Format::Text && is_at_terminal() {
        return terminal::run(dialect, settings);
    }
    let lines: Box<dyn Iterator<Item = Result<String, String>>> = match &options.expression {
        Some(expression) => Box::new([Ok(expression.clone())].into_iter()),
        None => Box::new(std::iter::from_fn(read_line)),
    };
    let mut status = Status::Clean;
    for line in lines {
        let expression = match line {
            Ok(expression) => expression,
            Err(reason) => {
                complain(&format!("cannot read a line of standard input: {reason}"));
                return Status::CouldNotRun;
            }
        };
        let answer = evaluate_with(dialect, settings, &expression);
        status = status.max(Status::errors_if(answer.error.is_some()));
        let printed = match options.format {
            Format::Text => print(&(printable(&answer.to_string()) + "\n")),
            Format::Json => print(&as_json(dialect, &expression, &answer)),
        };
        if let Err(stopped) = printed {
            return status.max(stopped);
        }
    }
    status
}

fn is_at_terminal() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

fn read_line() -> Option<Result<String, String>> {
    let decode = |bytes| {
        String::from_utf8(bytes)
            .unwrap_or_else(|error| encoding_rs::WINDOWS_1252.decode(error.as_bytes()).0.into())
    };
    super::read_input_line()
        .map(|line| line.map(decode))
        .map_err(|error| files::describe(&error))
        .transpose()
}

fn as_json(dialect: Dialect, expression: &str, answer: &Evaluation) -> String {
    let source = Source::parse(Language::Expressions(dialect), expression);
    json_line(&JsonAnswer {
        grouping: answer.grouping.as_deref(),
        type_id: answer.type_id.as_deref(),
        value: answer.value.as_deref(),
        error: answer.error.map(|code| code.name()),
        diagnostics: answer
            .diagnostics
            .iter()
            .map(|it| JsonDiagnostic::new(None, &source, it))
            .collect(),
    })
}
