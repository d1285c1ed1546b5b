//! How the fuzzer's bytes are read: one byte for the language, then a text, then any number of edits.
//! Each edit starts with the byte 1, then two bytes of position and one of length, then its text.

use fixity_syntax::{Dialect, Language, Source, TextRange, TextSize};

pub struct Input<'a> {
    pub source: Source,
    edits: Vec<&'a [u8]>,
}

impl<'a> Input<'a> {
    pub fn new(bytes: &'a [u8]) -> Option<Input<'a>> {
        let (&choice, rest) = bytes.split_first()?;
        let mut parts = rest.split(|&byte| byte == 1);
        let (dialect, text) =
            (Dialect::ALL[usize::from(choice % 5)], String::from_utf8_lossy(parts.next()?));
        let (language, text) = match choice % 10 {
            ..5 => (Language::Program(dialect), text.into_owned()),
            _ => (Language::Worksheet, format!("dialect: {}\n{text}", dialect.id())),
        };
        let source = Source::parse(language, &text);
        assert_eq!(source.root().text(), text);
        Some(Input { source, edits: parts.take(8).collect() })
    }

    /// The source after each edit, with a fresh parse of the same text and the place of the edit.
    pub fn versions(self) -> impl Iterator<Item = (Source, Source, TextSize)> {
        let mut source = self.source;
        self.edits.into_iter().filter_map(move |edit| {
            let (&[low, high, length], insertion) = edit.split_first_chunk()?;
            let start = TextSize::new(
                u32::from(u16::from_le_bytes([low, high])) % (source.text().len_bytes() as u32 + 1),
            );
            source.edit(
                TextRange::at(start, u32::from(length % 32).into()),
                &String::from_utf8_lossy(insertion),
            );
            let text = source.text().to_string();
            let place = TextSize::new(text.floor_char_boundary(start.into()) as u32);
            Some((source.clone(), Source::parse(source.language(), &text), place))
        })
    }
}
