//! Settings, in one shape for `fixity.toml` and the editor. A bad entry is named, and the rest apply.

mod glob;
mod style;

use std::path::{Path, PathBuf};

use fixity_analysis::{
    Code, GroupingHints, PascalCompiler, Reading, RunPolicy, Settings, Severity,
};
use fixity_syntax::{Dialect, Language};
use serde_json::{Map, Value};

use self::glob::Glob;
pub(crate) use self::style::style_for;
use crate::files;

pub(crate) const FILE_NAME: &str = "fixity.toml";

pub(crate) const READINGS: &[(&str, Reading)] =
    &[("manual", Reading::Manual), ("implementation", Reading::Implementation)];
pub(crate) const COMPILERS: &[(&str, PascalCompiler)] = &[
    ("auto", PascalCompiler::Auto),
    ("alice", PascalCompiler::Alice),
    ("iso", PascalCompiler::Iso),
    ("turbo", PascalCompiler::Turbo),
    ("fpc", PascalCompiler::Fpc),
];
const GROUPING_HINTS: &[(&str, GroupingHints)] = &[
    ("off", GroupingHints::Off),
    ("surprising", GroupingHints::Surprising),
    ("all", GroupingHints::All),
];
const RUNS: &[(&str, RunPolicy)] =
    &[("off", RunPolicy::Off), ("asked", RunPolicy::Asked), ("all", RunPolicy::All)];
const LEVELS: &[(&str, Option<Severity>)] = &[
    ("off", None),
    ("hint", Some(Severity::Hint)),
    ("information", Some(Severity::Information)),
    ("warning", Some(Severity::Warning)),
    ("error", Some(Severity::Error)),
];

const MOST_INDENT_SPACES: u8 = 16;

/// One level of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Indent {
    Spaces(u8),
    Tab,
}

/// What one source of settings says. Whatever it leaves out stays as it was.
#[derive(Clone, Default)]
pub(crate) struct Config {
    reading: Option<Reading>,
    value_hints: Option<bool>,
    dense_hints: Option<bool>,
    grouping_hints: Option<GroupingHints>,
    runs: Option<RunPolicy>,
    pascal_compiler: Option<PascalCompiler>,
    unit_path: Option<Vec<String>>,
    prelude: Option<Vec<(Dialect, String)>>,
    levels: Vec<(Code, Option<Severity>)>,
    /// `None` says that the files are not Fixity's.
    dialects: Vec<(Glob, Option<Dialect>)>,
    exclude: Vec<Glob>,
    indent: Option<Indent>,
    /// The folders that globs start from, both as they were named and with links resolved.
    roots: Vec<PathBuf>,
    pub(crate) problems: Vec<String>,
}

impl Config {
    /// The nearest `fixity.toml` at or above the file's folder.
    pub(crate) fn path_for(file: &Path) -> Option<PathBuf> {
        Config::places_for(file).into_iter().find(|path| path.is_file())
    }

    /// Where a file's `fixity.toml` may be: above where it really is, or else above the link to it.
    pub(crate) fn places_for(file: &Path) -> Vec<PathBuf> {
        let file = std::path::absolute(file).unwrap_or_default();
        let Some(folder) = file.parent() else { return Vec::new() };
        let real = PathBuf::from(&*files::id_of(folder));
        // Above a `..`, the folders as named are no ancestors of the file.
        let is_linked = real != folder && !folder.components().any(|it| it.as_os_str() == "..");
        let named = folder.ancestors().filter(|_| is_linked);
        real.ancestors().chain(named).map(|folder| folder.join(FILE_NAME)).collect()
    }

    pub(crate) fn read(path: &Path) -> Config {
        let root = path.parent().unwrap_or(path);
        let mut config = match files::read(path, Language::Worksheet) {
            Ok(decoded) => Config::from_toml(&decoded.text, root),
            Err(reason) => Config { problems: vec![reason], ..Config::default() },
        };
        config
            .problems
            .iter_mut()
            .for_each(|problem| *problem = format!("{}: {problem}", path.display()));
        config
    }

    pub(crate) fn from_json(settings: &Value, roots: &[PathBuf]) -> Config {
        let roots =
            roots.iter().flat_map(|root| [root.clone(), PathBuf::from(&*files::id_of(root))]);
        let mut config = Config { roots: roots.collect(), ..Config::default() };
        let mut prelude = None;
        for (key, value) in config.table("fixity", settings) {
            match key.as_str() {
                "reading" => config.reading = config.choice(key, value, READINGS),
                "runs" => config.runs = config.choice(key, value, RUNS),
                "hints" => {
                    config.table(key, value).for_each(|(key, value)| config.hint(key, value))
                }
                "levels" => {
                    config.table(key, value).for_each(|(key, value)| config.level(key, value))
                }
                "dialects" => {
                    config.table(key, value).for_each(|(key, value)| config.dialect(key, value))
                }
                "exclude" => config.exclude(value),
                "format" => {
                    config.table(key, value).for_each(|(key, value)| config.format(key, value))
                }
                "prelude" => prelude = config.paths(key, value, "files"),
                "pascal" => {
                    config.table(key, value).for_each(|(key, value)| config.pascal(key, value))
                }
                _ => config.unknown(
                    key,
                    "`reading`, `dialects`, `exclude`, `levels`, `hints`, `format`, `runs`, `prelude` or `pascal`",
                ),
            }
        }
        config.prelude = prelude.map(|paths| config.with_dialects(paths));
        config
    }

    pub(crate) fn apply_to(&self, settings: &mut Settings) {
        settings.reading = self.reading.unwrap_or(settings.reading);
        settings.value_hints = self.value_hints.unwrap_or(settings.value_hints);
        settings.dense_hints = self.dense_hints.unwrap_or(settings.dense_hints);
        settings.grouping_hints = self.grouping_hints.unwrap_or(settings.grouping_hints);
        settings.runs = self.runs.unwrap_or(settings.runs);
        settings.pascal_compiler = self.pascal_compiler.unwrap_or(settings.pascal_compiler);
        self.unit_path.iter().for_each(|it| settings.unit_path.clone_from(it));
        self.prelude.iter().for_each(|it| settings.prelude.clone_from(it));
        settings.levels.extend(self.levels.iter().copied());
    }

    /// The folder of its `fixity.toml`.
    pub(crate) fn folder(&self) -> Option<PathBuf> {
        self.roots.first().cloned()
    }

    /// What the last matching glob says of a file: a dialect, or that it has none.
    pub(crate) fn dialect_of(&self, file: &Path) -> Option<Option<Dialect>> {
        self.dialects.first()?;
        let paths = self.paths_from_roots(file);
        let last = self.dialects.iter().rfind(|(glob, _)| paths.iter().any(|it| glob.matches(it)));
        last.map(|&(_, dialect)| dialect)
    }

    pub(crate) fn excludes_file(&self, file: &Path) -> bool {
        self.excludes(file, Glob::matches)
    }

    pub(crate) fn excludes_folder(&self, folder: &Path) -> bool {
        self.excludes(folder, Glob::matches_all_in)
    }

    pub(crate) fn indent(&self) -> Option<Indent> {
        self.indent
    }

    fn excludes(&self, path: &Path, matches: fn(&Glob, &Path) -> bool) -> bool {
        let is_matched = |path: &PathBuf| self.exclude.iter().any(|glob| matches(glob, path));
        !self.exclude.is_empty() && self.paths_from_roots(path).iter().any(is_matched)
    }

    /// Each path by which a glob may know the file.
    fn paths_from_roots(&self, file: &Path) -> Vec<PathBuf> {
        // Until it is resolved, `a/../b` seems to be in `a`.
        let is_direct = |it: &PathBuf| !it.components().any(|part| part.as_os_str() == "..");
        let named = std::path::absolute(file).ok().filter(is_direct);
        let spellings: Vec<_> =
            named.into_iter().chain([PathBuf::from(&*files::id_of(file))]).collect();
        let within = |root| spellings.iter().filter_map(move |it| it.strip_prefix(root).ok());
        let paths: Vec<_> = self.roots.iter().flat_map(within).map(Path::to_owned).collect();
        if paths.is_empty() { spellings } else { paths }
    }

    /// A line that is not TOML is reported and left out, so that the others still count.
    fn from_toml(text: &str, root: &Path) -> Config {
        const MOST_BAD_LINES: usize = 20;
        let (mut text, mut problems) = (text.to_owned(), Vec::new());
        let settings = loop {
            let error = match toml::from_str::<Value>(&text) {
                Ok(settings) => break settings,
                Err(error) => error,
            };
            let at = text.floor_char_boundary(error.span().map_or(0, |span| span.start));
            let start = text[..at].rfind('\n').map_or(0, |newline| newline + 1);
            let end = text[at..].find('\n').map_or(text.len(), |newline| at + newline);
            let (number, line) = (text[..start].matches('\n').count() + 1, text[start..end].trim());
            problems.push(format!("line {number}, `{line}`: {}", error.message()));
            if line.is_empty() || problems.len() == MOST_BAD_LINES {
                break Value::Null;
            }
            text.replace_range(start..end, "");
        };
        let mut config = Config::from_json(&settings, &[root.to_owned()]);
        config.problems.splice(..0, problems);
        config
    }

    fn hint(&mut self, key: &str, value: &Value) {
        match (key, value) {
            ("values", Value::Bool(on)) => self.value_hints = Some(*on),
            ("dense", Value::Bool(on)) => self.dense_hints = Some(*on),
            ("values" | "dense", _) => {
                self.problems.push(format!("`hints.{key}` cannot be {value}; choose true or false"))
            }
            ("grouping", _) => {
                self.grouping_hints = self.choice("hints.grouping", value, GROUPING_HINTS)
            }
            _ => self.unknown(
                &format!("hints.{key}"),
                "`hints.values`, `hints.dense` or `hints.grouping`",
            ),
        }
    }

    fn pascal(&mut self, key: &str, value: &Value) {
        match key {
            "compiler" => self.pascal_compiler = self.choice("pascal.compiler", value, COMPILERS),
            "unit_path" => self.unit_path = self.paths("pascal.unit_path", value, "folders"),
            _ => self.unknown(&format!("pascal.{key}"), "`pascal.compiler` or `pascal.unit_path`"),
        }
    }

    fn format(&mut self, key: &str, value: &Value) {
        if key != "indent" {
            return self.unknown(&format!("format.{key}"), "`format.indent`");
        }
        match value.as_u64().and_then(|it| u8::try_from(it).ok()) {
            Some(count @ 1..=MOST_INDENT_SPACES) => self.indent = Some(Indent::Spaces(count)),
            _ if value == "tab" => self.indent = Some(Indent::Tab),
            _ => self.problems.push(format!(
                "`format.indent` cannot be {value}; choose a number from 1 to {MOST_INDENT_SPACES}, or \"tab\""
            )),
        }
    }

    fn exclude(&mut self, value: &Value) {
        let Some(patterns) = value.as_array() else {
            return self.problems.push(format!("`exclude` should be a list of globs, not {value}"));
        };
        for pattern in patterns {
            let glob = match pattern.as_str() {
                None | Some("") => Err("it should be the name of a file or folder".into()),
                Some(it) if it.starts_with('!') => Err("`!` cannot bring a file back".into()),
                Some(it) => Glob::with_folders(it),
            };
            match glob {
                Ok(glob) => self.exclude.push(glob),
                Err(reason) => {
                    self.problems.push(format!("`exclude` cannot hold {pattern}: {reason}"))
                }
            }
        }
    }

    /// A relative path starts from each root.
    fn paths(&mut self, key: &str, value: &Value, of_what: &str) -> Option<Vec<String>> {
        let Ok(written) = serde_json::from_value::<Vec<String>>(value.clone()) else {
            self.problems.push(format!("`{key}` should be a list of {of_what}, not {value}"));
            return None;
        };
        let mut paths = Vec::new();
        for path in written.iter().map(|it| PathBuf::from(it.replace('\\', "/"))) {
            let joined = self.roots.iter().map(|root| root.join(&path));
            let places = joined.chain(path.is_absolute().then(|| path.clone()));
            paths.extend(places.map(|it| files::id_of(&it).to_string()));
        }
        paths.dedup();
        Some(paths)
    }

    /// The files of a prelude, each with the dialect that it describes.
    fn with_dialects(&mut self, paths: Vec<String>) -> Vec<(Dialect, String)> {
        let mut prelude = Vec::new();
        for id in paths {
            let path = Path::new(&id);
            let by_extension = match files::language_by_extension(path) {
                Some(Language::Program(dialect)) => Some(dialect),
                _ => None,
            };
            let dialect = self.dialect_of(path).flatten().or(by_extension);
            let problem = match dialect {
                _ if !path.is_file() => Some("there is no such file"),
                None => Some("neither its extension nor `dialects` gives it a dialect"),
                Some(_) => None,
            };
            self.problems.extend(problem.map(|it| format!("`prelude` names `{id}`, but {it}")));
            // A missing file stays listed, since it may yet be written.
            prelude.extend(dialect.map(|it| (it, id)));
        }
        prelude
    }

    fn level(&mut self, name: &str, value: &Value) {
        let key = format!("levels.{name}");
        let Some(code) = Code::from_name(name) else {
            return self.unknown(&key, "a diagnostic code");
        };
        let level = self.choice(&key, value, LEVELS);
        self.levels.extend(level.map(|level| (code, level)));
    }

    fn dialect(&mut self, pattern: &str, value: &Value) {
        let key = format!("dialects.\"{pattern}\"");
        let choices: Vec<_> =
            Dialect::ALL.iter().map(|&it| (it.id(), Some(it))).chain([("none", None)]).collect();
        match (Glob::new(pattern), self.choice(&key, value, &choices)) {
            (Ok(glob), Some(dialect)) => self.dialects.push((glob, dialect)),
            (Ok(_), None) => {}
            (Err(reason), _) => self.problems.push(format!("`{key}` is not a glob: {reason}")),
        }
    }

    /// The entries that are set. Editors send null, or an empty array, for "nothing".
    fn table<'v>(
        &mut self,
        key: &str,
        value: &'v Value,
    ) -> impl Iterator<Item = (&'v String, &'v Value)> + use<'v> {
        if !(value.is_object() || value.is_null() || value.as_array().is_some_and(Vec::is_empty)) {
            self.problems.push(format!("`{key}` should be a table, not {value}"));
        }
        value.as_object().into_iter().flat_map(Map::iter).filter(|(_, value)| !value.is_null())
    }

    fn choice<T: Copy>(&mut self, key: &str, value: &Value, choices: &[(&str, T)]) -> Option<T> {
        let chosen = choices
            .iter()
            .find(|(name, _)| value.as_str() == Some(name))
            .map(|&(_, choice)| choice);
        if chosen.is_none() {
            let names: Vec<_> = choices.iter().map(|(name, _)| format!("\"{name}\"")).collect();
            self.problems
                .push(format!("`{key}` cannot be {value}; choose one of {}", names.join(", ")));
        }
        chosen
    }

    fn unknown(&mut self, key: &str, expected: &str) {
        self.problems.push(format!("there is no setting `{key}`; expected {expected}"));
    }
}
