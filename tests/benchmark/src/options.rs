//! The command line.

use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use crate::sections;

pub(crate) static OPTIONS: LazyLock<Options> = LazyLock::new(|| {
    Options::parse(std::env::args().skip(1)).unwrap_or_else(|complaint| {
        let names = sections::ALL.map(|(name, _)| name).join(" ");
        eprintln!("{complaint}\n{USAGE}\nsections: {names}");
        std::process::exit(2)
    })
});

const USAGE: &str = "\
usage: run.sh [--server FIXITY] [--program FILE] [--shrink N] [SECTION...]
  --server   the fixity to measure, in place of a fresh release build
  --program  a real program to type into, for the section `real`
  --shrink   divide every size by N, for a quick trial whose figures mean little";

pub(crate) struct Options {
    server: PathBuf,
    pub(crate) program: Option<PathBuf>,
    shrink: usize,
    sections: Vec<String>,
}

impl Options {
    fn parse(mut words: impl Iterator<Item = String>) -> Result<Options, String> {
        let mut options =
            Options { server: "fixity".into(), program: None, shrink: 1, sections: Vec::new() };
        let file =
            |path: String| std::fs::canonicalize(&path).map_err(|it| format!("{path}: {it}"));
        while let Some(word) = words.next() {
            let mut value = || words.next().ok_or(format!("{word} needs a value"));
            match word.as_str() {
                "--server" => options.server = file(value()?)?,
                "--program" => options.program = Some(file(value()?)?),
                "--shrink" => {
                    let divisor = value()?.parse().ok().filter(|it| (1..=100).contains(it));
                    options.shrink = divisor.ok_or("--shrink takes 1 to 100")?;
                }
                _ if sections::ALL.iter().any(|(name, _)| *name == word) => {
                    options.sections.push(word)
                }
                _ => return Err(format!("`{word}` is no option or section")),
            }
        }
        Ok(options)
    }

    pub(crate) fn wants(&self, section: &str) -> bool {
        self.sections.is_empty() || self.sections.iter().any(|it| it == section)
    }
}

pub(crate) fn fixity() -> Command {
    Command::new(&OPTIONS.server)
}

pub(crate) fn shrunk(size: usize) -> usize {
    size / OPTIONS.shrink
}
