//! One thing typed into a worksheet: a line, or a routine of several.

use fixity_syntax::{Dialect, Language, Node, Source, SyntaxKind, TextSize, ast};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Kind {
    /// An expression or a comment.
    Line,
    Let(String),
    Routine {
        name: String,
        has_body: bool,
    },
    /// `program: PATH`.
    Program(String),
}

#[derive(Clone)]
pub(super) struct Entry {
    /// Without a line break at its end.
    pub(super) text: String,
    pub(super) kind: Kind,
    /// The one that it was typed in.
    dialect: Dialect,
}

impl Entry {
    pub(super) fn new(dialect: Dialect, text: &str) -> Entry {
        let source = alone(dialect, text);
        let kind = ast::items(source.root()).find_map(kind_of).unwrap_or(Kind::Line);
        Entry { text: text.into(), kind, dialect }
    }

    pub(super) fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Let(name) | Kind::Routine { name, .. } => Some(name),
            Kind::Line | Kind::Program(_) => None,
        }
    }

    pub(super) fn is_named(&self, word: &str, dialect: Dialect) -> bool {
        let is_same = |name: &str| {
            if dialect.ignores_case() { name.eq_ignore_ascii_case(word) } else { name == word }
        };
        self.name().is_some_and(is_same)
    }

    /// Whether the lines above it can see it too.
    pub(super) fn is_declaration(&self) -> bool {
        matches!(self.kind, Kind::Routine { .. } | Kind::Program(_))
    }

    /// Whether it can stand in a worksheet of `dialect` and leave the lines around it as they are.
    pub(super) fn reads_in(&self, dialect: Dialect) -> bool {
        dialect == self.dialect
            || (!self.is_declaration()
                && alone(dialect, &self.text).errors().is_empty()
                && !is_unfinished(dialect, &self.text))
    }
}

pub(super) fn heading(dialect: Dialect) -> String {
    format!("dialect: {}\n", dialect.id())
}

/// Whether a worksheet would take the next line for more of this text.
pub(super) fn is_unfinished(dialect: Dialect, text: &str) -> bool {
    let source = alone(dialect, text);
    let root = source.root();
    if ast::has_declarations(&source) {
        let last = root.leaves().filter(|it| !is_layout(it.kind())).last().map(|it| it.range());
        let mut errors = source.errors().iter();
        if errors.any(|it| it.is_unclosed_block() || Some(it.range) == last) {
            return true;
        }
        if !source.errors().is_empty() {
            return false;
        }
    }
    // An open comment or a continuation mark swallows a line that would else stand by itself.
    let next_line = TextSize::of(&heading(dialect)) + TextSize::of(text) + TextSize::of('\n');
    let longer = alone(dialect, &format!("{text}\n0"));
    ast::items(longer.root()).all(|it| it.range().start() != next_line)
}

fn is_layout(kind: SyntaxKind) -> bool {
    kind.is_trivia() || kind == SyntaxKind::Newline
}

fn alone(dialect: Dialect, text: &str) -> Source {
    Source::parse(Language::Worksheet, &format!("{}{text}\n", heading(dialect)))
}

fn kind_of(item: Node<'_>) -> Option<Kind> {
    if let Some((_, path)) = ast::named_program(item) {
        return Some(Kind::Program(path.into()));
    }
    match ast::Routine::cast(item) {
        Some(routine) => Some(Kind::Routine {
            name: routine.name()?.text().into(),
            has_body: routine.body().next().is_some(),
        }),
        None => Some(Kind::Let(ast::Let::cast(item)?.name()?.text().into())),
    }
}
