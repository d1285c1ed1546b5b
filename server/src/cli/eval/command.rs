//! The words that speak to the calculator, and not to the worksheet.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Command {
    Dialect,
    Explain,
    Compare,
    List,
    Clear,
    Save,
    Overwrite,
    Help,
    Quit,
}

pub(super) const COMMANDS: [(&str, Command); 10] = [
    ("dialect", Command::Dialect),
    ("explain", Command::Explain),
    ("compare", Command::Compare),
    ("list", Command::List),
    ("clear", Command::Clear),
    ("save", Command::Save),
    ("save!", Command::Overwrite),
    ("help", Command::Help),
    ("quit", Command::Quit),
    ("exit", Command::Quit),
];

pub(super) const HELP: &str = "\
EXPR              its grouping, type and value
let NAME = EXPR   bind a name, or bind it anew
let NAME: TYPE    bind a name that has a type and no value
program: FILE     bring in the declarations of a program
dialect NAME      switch to pascal, pcc2, sheerpower, legato or paleovu
explain [EXPR]    draw it, or the last expression, step by step
compare [EXPR]    show it, or the last expression, in all five dialects
list              show the session as a worksheet
save FILE         write that worksheet; `save! FILE` replaces a file
clear             start an empty worksheet
help              show this
quit, exit        leave, as Ctrl-D does

Type a routine as in a program, over as many lines as it takes.
Tab completes, Up recalls, Ctrl-R searches, and Ctrl-C drops what you are typing.
If you bind a name such as `list`, write the command as `:list`.
";

/// The command that a line gives, and the rest of the line. A name that the user has bound wins
/// over a command, unless a colon comes first.
pub(super) fn parse(line: &str, is_bound: impl Fn(&str) -> bool) -> Option<(Command, &str)> {
    let line = line.trim_start();
    let (is_marked, line) = line.strip_prefix(':').map_or((false, line), |rest| (true, rest));
    let end = line.find(|c: char| c.is_whitespace() || c == ':').unwrap_or(line.len());
    let (word, rest) = (&line[..end], line[end..].trim_start());
    let (_, command) = *COMMANDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word))?;
    match (command, rest.strip_prefix(':')) {
        (Command::Dialect, Some(name)) if !name.starts_with('=') => {
            Some((command, name.trim_start()))
        }
        _ if !is_marked && is_bound(word) => None,
        (Command::List | Command::Clear | Command::Quit, _) if !rest.is_empty() => None,
        _ => Some((command, rest)),
    }
}
