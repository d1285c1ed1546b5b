//! File URIs as the client spells them.
//!
//! Clients differ: `C:\a+b` is `file:///c%3A/a%2Bb` to VS Code and `file:///C:/a+b` to Neovim. Some
//! take two spellings for two files.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use tower_lsp::lsp_types::Url;

use crate::files::id_of;

/// How a system reads the parts of a path.
#[derive(Clone, Copy, PartialEq)]
enum System {
    Unix,
    /// The first part may be a drive, and letter case does not count.
    Windows,
}

const HERE: System = if cfg!(windows) { System::Windows } else { System::Unix };

pub(super) fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// The URI of a path, spelled like those that the client has sent.
pub(super) fn uri_of<'a>(path: &Path, known: impl Iterator<Item = &'a Url>) -> Option<Url> {
    let ours = Url::from_file_path(path).ok()?;
    let theirs = HERE.spell_like(ours.clone(), known);
    // Even Windows has folders in which letter case counts.
    let is_same_file = |it: PathBuf| it == path || id_of(&it) == id_of(path);
    Some(if path_of(&theirs).is_some_and(is_same_file) { theirs } else { ours })
}

/// Whether two URIs spell one path.
pub(super) fn are_same(one: &Url, other: &Url) -> bool {
    HERE.are_same(one, other)
}

fn parts(uri: &Url) -> Vec<&str> {
    uri.path().split('/').filter(|part| !part.is_empty()).collect()
}

/// The letter and the colon of a part that is a drive.
fn as_drive(part: &str) -> Option<(char, &str)> {
    let letter = part.chars().next().filter(char::is_ascii_alphabetic)?;
    Some((letter, &part[1..])).filter(|(_, colon)| matches!(*colon, ":" | "%3A" | "%3a"))
}

impl System {
    fn meaning(self, part: &str) -> Vec<u8> {
        let decoded = percent_decode_str(part);
        match self {
            System::Unix => decoded.collect(),
            System::Windows => decoded.decode_utf8_lossy().to_lowercase().into(),
        }
    }

    /// How many parts two file URIs start with alike. `None` if they are not on one machine.
    fn shared_parts(self, one: &Url, other: &Url) -> Option<usize> {
        let are_files = one.scheme() == "file" && other.scheme() == "file";
        let pairs = parts(one).into_iter().zip(parts(other));
        let alike = pairs.take_while(|(a, b)| a == b || self.meaning(a) == self.meaning(b));
        (are_files && one.host() == other.host()).then(|| alike.count())
    }

    fn are_same(self, one: &Url, other: &Url) -> bool {
        let length = parts(one).len();
        one == other
            || (length == parts(other).len() && self.shared_parts(one, other) == Some(length))
    }

    /// Takes the folders from the known URI that shares most of them. The file's own name stays.
    fn spell_like<'a>(self, mut uri: Url, known: impl Iterator<Item = &'a Url>) -> Url {
        let models = known.filter_map(|it| Some((self.shared_parts(&uri, it)?, it)));
        let Some((shared, model)) = models.max() else { return uri };
        let (mut ours, theirs) = (parts(&uri), parts(model));
        let folders = shared.min(ours.len().saturating_sub(1));
        ours[..folders].copy_from_slice(&theirs[..folders]);

        // A drive that the client has not named is written in the manner of one that it has.
        let drives = [&ours, &theirs].map(|parts| as_drive(parts.first()?));
        let drive = match (self, drives) {
            (System::Windows, [Some((letter, _)), Some((example, colon))]) => {
                let letter = match example.is_lowercase() {
                    true => letter.to_ascii_lowercase(),
                    false => letter.to_ascii_uppercase(),
                };
                Some(format!("{letter}{colon}"))
            }
            _ => None,
        };
        drive.iter().for_each(|drive| ours[0] = drive);
        let path = format!("/{}", ours.join("/"));
        uri.set_path(&path);
        uri
    }
}

#[cfg(test)]
mod tests {
    use super::System::{Unix, Windows};
    use super::*;

    fn file(rest: &str) -> Url {
        Url::parse(&format!("file://{rest}")).unwrap()
    }

    #[test]
    fn escapes_never_count_and_letter_case_counts_only_on_unix() {
        for (one, other, on_unix, on_windows) in [
            ("/a+b/é.ls", "/a%2bb/%C3%A9.ls", true, true),
            ("/work/", "/work", true, true),
            ("/c%3A/work/%C3%89.LS", "/C:/Work/é.ls", false, true),
            ("SERVER/Share/a.ls", "server/share/a.ls", false, true),
            ("server/share/a.ls", "other/share/a.ls", false, false),
            ("/C:/a.ls", "/D:/a.ls", false, false),
            ("/C:/work", "/C:/work/a.ls", false, false),
        ] {
            let found = [Unix, Windows].map(|it| it.are_same(&file(one), &file(other)));
            assert_eq!(found, [on_unix, on_windows], "{one} and {other}");
        }
        let [one, other] = ["untitled:a", "untitled:A"].map(|it| Url::parse(it).unwrap());
        assert!(Windows.are_same(&one, &one) && !Windows.are_same(&one, &other));
    }

    #[test]
    fn an_answer_takes_the_spelling_of_the_nearest_known_uri() {
        let cases: [(System, &str, &[&str], &str); 9] = [
            (Windows, "/Z:/Work/Lib/b.ls", &["/z%3A/work/a.ls"], "/z%3A/work/Lib/b.ls"),
            (Windows, "/Z:/Work/b.ls", &["/Z:/WORK/", "/z%3A/other"], "/Z:/WORK/b.ls"),
            (Windows, "/C:/B.ls", &["/c:/b.ls"], "/c:/B.ls"),
            (Windows, "/D:/b.ls", &["/c%3A/a.ls"], "/d%3A/b.ls"),
            (Windows, "server/Share/b.ls", &["server/share/a.ls"], "server/share/b.ls"),
            (Windows, "server/Share/b.ls", &["other/share", "/c%3A/a.ls"], "server/Share/b.ls"),
            (Unix, "/a+b/c+d/e.ls", &["/a%2Bb/f.ls"], "/a%2Bb/c+d/e.ls"),
            (Unix, "/D:/Work/b.ls", &["/d%3A/work/a.ls"], "/D:/Work/b.ls"),
            (Unix, "/b.ls", &[], "/b.ls"),
        ];
        for (system, ours, known, expected) in cases {
            let known: Vec<_> = known.iter().copied().map(file).collect();
            let answer = system.spell_like(file(ours), known.iter());
            assert_eq!(answer.as_str(), format!("file://{expected}"));
        }
    }
}
