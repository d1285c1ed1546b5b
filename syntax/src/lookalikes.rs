//! Characters that word processors and manuals put in place of ASCII.

use crate::SyntaxKind;

pub(crate) struct Lookalike {
    character: char,
    name: &'static str,
    pub(crate) ascii: &'static str,
}

const fn lookalike(character: char, name: &'static str, ascii: &'static str) -> Lookalike {
    Lookalike { character, name, ascii }
}

const LOOKALIKES: &[Lookalike] = &[
    lookalike('\u{a0}', "a no-break space", " "),
    lookalike('\u{2007}', "a figure space", " "),
    lookalike('\u{2009}', "a thin space", " "),
    lookalike('\u{202f}', "a narrow no-break space", " "),
    lookalike('\u{200b}', "a zero-width space", ""),
    lookalike('\u{2010}', "a typographic hyphen", "-"),
    lookalike('\u{2011}', "a non-breaking hyphen", "-"),
    lookalike('\u{2013}', "an en dash", "-"),
    lookalike('\u{2014}', "an em dash", "-"),
    lookalike('\u{2212}', "a Unicode minus sign", "-"),
    lookalike('\u{d7}', "a multiplication sign", "*"),
    lookalike('\u{2264}', "a less-than-or-equal sign", "<="),
    lookalike('\u{2265}', "a greater-than-or-equal sign", ">="),
    lookalike('\u{2018}', "a curly single quote", "'"),
    lookalike('\u{2019}', "a curly single quote", "'"),
    lookalike('\u{201c}', "a curly double quote", "\""),
    lookalike('\u{201d}', "a curly double quote", "\""),
];

impl Lookalike {
    pub(crate) fn of(character: char) -> Option<&'static Lookalike> {
        LOOKALIKES.iter().find(|it| it.character == character)
    }

    pub(crate) fn starting(text: &str) -> Option<&'static Lookalike> {
        Lookalike::of(text.chars().next().filter(|it| !it.is_ascii())?)
    }

    /// The token that was meant, and its length in `rest`.
    pub(crate) fn token(&self, rest: &str) -> (SyntaxKind, usize) {
        let len = self.character.len_utf8();
        match self.ascii {
            "" | " " => (SyntaxKind::Whitespace, len),
            "'" | "\"" => {
                let stop = rest[len..]
                    .char_indices()
                    .find(|&(_, c)| c == '\n' || c == '\r' || self.matches(c));
                let closer = stop.filter(|&(_, c)| self.matches(c));
                (SyntaxKind::Malformed, len + closer.map_or(0, |(at, c)| at + c.len_utf8()))
            }
            _ => (SyntaxKind::Punctuation, len),
        }
    }

    fn matches(&self, c: char) -> bool {
        self.ascii.starts_with(c) || Lookalike::of(c).is_some_and(|it| it.ascii == self.ascii)
    }

    pub(crate) fn message(&self) -> String {
        let Lookalike { character, name, ascii } = self;
        let code = u32::from(*character);
        match *ascii {
            "" => format!("this is {name} (U+{code:04X}); remove it"),
            " " => format!("this is {name} (U+{code:04X}); write an ordinary space"),
            _ => format!("`{character}` is {name} (U+{code:04X}); write `{ascii}`"),
        }
    }

    /// The token's text as it should have been typed.
    pub(crate) fn mend(&self, token: &str) -> String {
        token.replace(|c| self.matches(c), self.ascii)
    }
}
