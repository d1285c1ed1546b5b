//! Telling which files cannot hold a name, in any dialect and without parsing them.

use std::ops::Range;

use fixity_analysis::Reference;
use fixity_syntax::{Rope, SyntaxKind, TextRange, TextSize};

/// The hashes of all the words in a text, sorted.
pub(super) struct Words(Box<[u32]>);

/// The hashes of the words in a name. Every mention of the name has one of them.
pub(in crate::lsp) struct Spelling(Vec<u32>);

impl Words {
    pub(super) fn of(text: &str) -> Words {
        let mut hashes: Vec<_> = words_in(text).map(|(_, hash)| hash).collect();
        hashes.sort_unstable();
        hashes.dedup();
        Words(hashes.as_slice().into())
    }

    pub(super) fn may_hold(&self, name: &Spelling) -> bool {
        name.0.is_empty() || name.0.iter().any(|it| self.0.binary_search(it).is_ok())
    }
}

impl Spelling {
    /// Of the name that touches an offset.
    pub(in crate::lsp) fn at(text: &Rope, offset: TextSize) -> Spelling {
        let is_part = |c: &char| !c.is_ascii() || c.is_ascii_alphanumeric() || "_$%?#".contains(*c);
        let at = text.byte_to_char(usize::from(offset).min(text.len_bytes()));
        let start = at - text.chars_at(at).reversed().take_while(is_part).count();
        let name: String = text.chars_at(start).take_while(is_part).collect();
        let mut hashes: Vec<_> = words_in(&name).map(|(_, hash)| hash).collect();
        hashes.sort_unstable();
        Spelling(hashes)
    }

    /// Whether the name stands nowhere in a file but in comments and in `found`, which are some
    /// references of that file, in order.
    pub(in crate::lsp) fn is_only_in(&self, found: &[Reference]) -> bool {
        let Some(source) = found.first().map(|it| &it.file.source) else { return false };
        let is_explained = |word: Range<usize>| {
            let word =
                TextRange::new(TextSize::new(word.start as u32), TextSize::new(word.end as u32));
            let next = found.get(found.partition_point(|it| it.range.end() < word.end()));
            next.is_some_and(|it| it.range.contains_range(word))
                || source
                    .root()
                    .token_at(word.start())
                    .is_some_and(|it| it.kind() == SyntaxKind::Comment)
        };
        let text = source.text().to_string();
        let mut twins = words_in(&text).filter(|(_, hash)| self.0.binary_search(hash).is_ok());
        !self.0.is_empty() && twins.all(|(word, _)| is_explained(word))
    }
}

/// Each run of ASCII letters, digits and `_` that may be a name. A name may follow a number
/// without a space, as in `1e5x`, so there each letter starts one.
fn words_in(text: &str) -> impl Iterator<Item = (Range<usize>, u32)> {
    const LONGEST_NUMBER: usize = 64;
    let (bytes, mut next) = (text.as_bytes(), 0);
    let runs = bytes.split(|it| !it.is_ascii_alphanumeric() && *it != b'_').map(move |run| {
        let start = next;
        next += run.len() + 1;
        start..start + run.len()
    });
    runs.filter(|run| !run.is_empty()).flat_map(move |run| {
        let tries = if bytes[run.start].is_ascii_digit() { LONGEST_NUMBER } else { 1 };
        let starts = run.clone().take(tries).filter(move |it| !bytes[*it].is_ascii_digit());
        starts.map(move |start| (start..run.end, hash(&bytes[start..run.end])))
    })
}

/// FNV-1a, blind to letter case.
fn hash(word: &[u8]) -> u32 {
    let step = |hash: u32, byte: &u8| (hash ^ u32::from(byte | 0x20)).wrapping_mul(0x0100_0193);
    word.iter().fold(0x811c_9dc5, step)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_found_in_any_case_and_company_but_not_within_another() {
        for (name, text, is_held) in [
            ("limit", "a.LIMIT;", true),
            ("limit", "for i := 1limit", true),
            ("total$", "print \"[[Total$]]\"", true),
            ("sum$größe", "größe = 1", true),
            ("10", "goto 010", true),
            ("limit", "limits := no_limit + limit2", false),
        ] {
            let spelling = Spelling::at(&Rope::from_str(name), TextSize::of(name));
            assert_eq!(Words::of(text).may_hold(&spelling), is_held, "{name} in {text}");
        }
    }
}
