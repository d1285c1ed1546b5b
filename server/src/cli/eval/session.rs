//! The calculator without its terminal: typed text in, text to show out.

use fixity_analysis::{Analysis, Answer, Code, Diagnostic, Severity, compare_within, printable};
use fixity_syntax::{Dialect, Language, Source, TextRange};

use super::command::{self, Command, HELP};
use super::entry::{Entry, Kind, is_unfinished};
use super::saving::save;
use super::sheet::Sheet;
use crate::cli::report::excerpt;

/// What to show. It is an `Err` if the line failed.
type Reply = Result<String, String>;

pub(super) struct Session {
    pub(super) sheet: Sheet,
    /// The lines so far of an entry that needs more, each with its line break.
    pub(super) unfinished: String,
    /// The last expression, after the sheet as it was then: the expression may have changed a name.
    last: Option<(Sheet, Entry)>,
    /// Of the terminal, in characters.
    pub(super) width: usize,
    pub(super) has_quit: bool,
}

impl Session {
    pub(super) fn new(sheet: Sheet) -> Session {
        Session { sheet, unfinished: String::new(), last: None, width: 80, has_quit: false }
    }

    pub(super) fn prompt(&self) -> String {
        let name = self.sheet.dialect.id();
        match self.unfinished.is_empty() {
            true => format!("{name}> "),
            false => format!("{:>width$}> ", "...", width = name.len()),
        }
    }

    /// Takes a line, or several that were pasted. Those stop at one that fails, since the rest
    /// may rest on it, or be the inside of a routine.
    pub(super) fn enter(&mut self, typed: &str) -> String {
        let typed = typed.replace("\r\n", "\n");
        let mut lines = typed.split(['\n', '\r']);
        let mut shown = String::new();
        while let Some(line) = lines.next().filter(|_| !self.has_quit) {
            match self.take_line(line) {
                Ok(reply) => shown += &reply,
                Err(failure) => {
                    shown += &failure;
                    if lines.any(|it| !it.trim().is_empty()) {
                        shown += "The lines after that were not read.\n";
                    }
                    break;
                }
            }
        }
        shown
    }

    /// Ends an entry that needs more, and says what it lacks.
    pub(super) fn give_up(&mut self) -> String {
        let text = std::mem::take(&mut self.unfinished);
        let entry = Entry::new(self.sheet.dialect, text.trim_end());
        let (sheet, _) = self.sheet.with(&entry);
        excerpts(&sheet, &sheet.errors())
    }

    /// The command that a line gives, and the rest of the line.
    pub(super) fn command<'a>(&self, line: &'a str) -> Option<(Command, &'a str)> {
        let Session { sheet, unfinished, .. } = self;
        let is_bound = |word: &str| sheet.entries().any(|it| it.1.is_named(word, sheet.dialect));
        command::parse(line, is_bound).filter(|_| unfinished.is_empty())
    }

    fn take_line(&mut self, line: &str) -> Reply {
        if let Some((command, argument)) = self.command(line) {
            return self.obey(command, argument.trim_end());
        }
        let text = std::mem::take(&mut self.unfinished) + line;
        if text.trim().is_empty() {
            return Ok(String::new());
        }
        if is_unfinished(self.sheet.dialect, &text) {
            self.unfinished = text + "\n";
            return Ok(String::new());
        }
        self.add(Entry::new(self.sheet.dialect, &text))
    }

    fn add(&mut self, entry: Entry) -> Reply {
        let replaced = self.sheet.with_replacement(&entry);
        let verb = if replaced.is_some() { "replaced" } else { "declared" };
        let (sheet, range) = replaced.unwrap_or_else(|| self.sheet.with(&entry));
        let mut analysis = sheet.analysis();
        let Answer { text, mut diagnostics } = analysis.answer_with_run(range);
        self.keep_relevant(&mut diagnostics, &entry, range, &analysis);
        self.go_on()?;

        if analysis.expression_in(range).is_some() {
            self.last = Some((self.sheet.clone(), entry.clone()));
        }
        let remarks = excerpts(&sheet, &diagnostics);
        if diagnostics.iter().any(|it| it.severity == Severity::Error) {
            return Err(remarks);
        }
        self.sheet = sheet;
        let news = match &entry.kind {
            Kind::Routine { name, .. } => line(&format!("{name} is {verb}")),
            Kind::Program(path) => line(&format!("{path} is read")),
            Kind::Line | Kind::Let(_) => String::new(),
        };
        Ok(remarks + &news + &line(&text))
    }

    /// Leaves those that decide whether `entry`, at `range` in the analysed text, is kept.
    fn keep_relevant(
        &self,
        diagnostics: &mut Vec<Diagnostic>,
        entry: &Entry,
        range: TextRange,
        analysis: &Analysis,
    ) {
        // A declaration can break the lines above it. What was wrong there before is not its fault.
        let before = entry.is_declaration().then(|| self.sheet.errors());
        let is_new_error = |it: &Diagnostic| {
            it.severity == Severity::Error
                && before
                    .as_ref()
                    .is_some_and(|old| old.iter().all(|old| old.message != it.message))
        };
        diagnostics.retain(|it| range.contains_inclusive(it.range.start()) || is_new_error(it));
        // The body of a routine that is declared ahead is still to be typed.
        if let Kind::Routine { name, has_body: false } = &entry.kind {
            let source = analysis.source();
            diagnostics
                .retain(|it| it.code != Code::UndeclaredName || source.slice(it.range) != *name);
        }
        // A worksheet only warns of a program that it cannot read, but here the line did nothing.
        if matches!(entry.kind, Kind::Program(_))
            && analysis.files().len() == self.sheet.analysis().files().len()
        {
            diagnostics.iter_mut().for_each(|it| it.severity = Severity::Error);
        }
    }

    /// What was worked out after an interruption is worthless.
    fn go_on(&self) -> Result<(), String> {
        if self.sheet.is_interrupted() { Err("Interrupted.\n".into()) } else { Ok(()) }
    }

    fn obey(&mut self, command: Command, argument: &str) -> Reply {
        match command {
            Command::Dialect => self.switch(argument),
            Command::Explain | Command::Compare => {
                let reply = self.examine(command, argument);
                self.go_on().and(reply)
            }
            Command::List => Ok(self.sheet.text().lines().map(line).collect()),
            Command::Clear => {
                self.sheet.clear();
                self.last = None;
                Ok("The worksheet is empty.\n".into())
            }
            Command::Save | Command::Overwrite => {
                let name = save(&self.sheet, argument, command == Command::Overwrite);
                let saved = line(&format!("Saved {}", name.map_err(|it| error(&it))?));
                Ok(saved + &listed("Not saved, since it is set aside", self.sheet.set_aside()))
            }
            Command::Help => Ok(HELP.into()),
            Command::Quit => {
                self.has_quit = true;
                Ok(String::new())
            }
        }
    }

    /// Shows what the names are now, since the same text may come to another value.
    fn switch(&mut self, name: &str) -> Reply {
        let known = Dialect::ALL.map(Dialect::id).join(", ");
        let dialect = match name.split_whitespace().next() {
            None => {
                return Ok(format!("This is {}. There are {known}.\n", self.sheet.dialect.id()));
            }
            Some(name) => Dialect::from_id(name).ok_or_else(|| {
                error(&format!("there is no dialect `{name}`; choose one of {known}"))
            })?,
        };
        let sheet = self.sheet.in_dialect(dialect);
        let mut analysis = sheet.analysis();
        let mut shown = String::new();
        for (row, entry, range) in sheet.entries() {
            if let Kind::Let(name) = &entry.kind
                && !sheet.entries().any(|it| it.0 > row && it.1.is_named(name, dialect))
            {
                shown += &line(&analysis.answer(range).text);
            }
        }
        let last = self.last.as_ref();
        let last = last.map(|(above, entry)| (above.in_dialect(dialect), entry.clone()));
        self.go_on()?;
        let bindings = sheet.set_aside().filter(|it| it.kind != Kind::Line);
        shown += &listed("Set aside in this dialect", bindings);
        (self.sheet, self.last) = (sheet, last);
        Ok(shown)
    }

    /// Explains or compares an expression in its place, and adds nothing to the sheet.
    fn examine(&mut self, command: Command, expression: &str) -> Reply {
        if !expression.is_empty() {
            self.last = Some((self.sheet.clone(), Entry::new(self.sheet.dialect, expression)));
        }
        let missing = || error("there is no expression yet; write one after the command");
        let (above, entry) = self.last.as_ref().ok_or_else(missing)?;
        let (sheet, range) = above.with(entry);
        let mut analysis = sheet.analysis();
        let parses = analysis.source().errors().is_empty();
        let found = analysis.expression_in(range).filter(|_| parses);
        if command == Command::Explain {
            let explanation = found.and_then(|it| analysis.explain_at(it));
            return explanation.map(|it| it.text).ok_or_else(|| match parses {
                true => error("there is no expression to explain"),
                false => excerpts(&sheet, &sheet.errors()),
            });
        }
        // What this dialect cannot read, or takes for a comment, may be an operator in another.
        let is_whole = |it: &TextRange| {
            entry.kind != Kind::Line || analysis.source().slice(*it) == entry.text.trim()
        };
        let in_place = found.filter(is_whole).and_then(|it| analysis.compare_at(it, self.width));
        let as_written = || compare_within(sheet.reading(), &entry.text, self.width);
        Ok(in_place.unwrap_or_else(as_written).text)
    }
}

/// Each diagnostic over the entry that it is about, with lines counted within that entry.
fn excerpts(sheet: &Sheet, diagnostics: &[Diagnostic]) -> String {
    let show = |diagnostic: &Diagnostic| {
        let Some((_, entry, place)) = sheet.entry_at(diagnostic.range.start()) else {
            return error(&diagnostic.message);
        };
        let within = |range: TextRange| Some(range.intersect(place)? - place.start());
        let mut diagnostic = diagnostic.clone();
        diagnostic.range = within(diagnostic.range).unwrap_or_default();
        diagnostic.related.retain_mut(|it| within(it.range).map(|at| it.range = at).is_some());
        let source = Source::parse(Language::Expressions(sheet.dialect), &entry.text);
        excerpt(None, &source, &diagnostic).trim_end().to_owned() + "\n"
    };
    diagnostics.iter().map(show).collect()
}

fn listed<'a>(title: &str, entries: impl Iterator<Item = &'a Entry>) -> String {
    let first_lines = entries.filter_map(|it| it.text.lines().next());
    first_lines.map(|it| line(&format!("{title}: {}", it.trim()))).collect()
}

fn error(message: &str) -> String {
    line(&format!("error: {message}"))
}

/// Safe for a terminal, and nothing if there is nothing to say.
fn line(text: &str) -> String {
    if text.is_empty() { String::new() } else { printable(text) + "\n" }
}
