//! Between byte offsets and the client's lines and columns.

use fixity_syntax::{Rope, TextRange, TextSize};
use tower_lsp::lsp_types::{Position, Range};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

#[derive(Clone, Copy)]
pub(super) struct Positions<'a> {
    pub(super) text: &'a Rope,
    pub(super) encoding: Encoding,
}

impl Encoding {
    pub(super) fn width(self, text: &str) -> u32 {
        (if self == Encoding::Utf8 { text.len() } else { text.encode_utf16().count() }) as u32
    }
}

impl Positions<'_> {
    /// A position past the end of its line or of the text, or inside a character, is moved back.
    pub(super) fn offset(self, position: Position) -> TextSize {
        let Some(line) = self.text.get_line(position.line as usize) else {
            return TextSize::new(self.text.len_bytes() as u32);
        };
        let line_break = line
            .chars_at(line.len_chars())
            .reversed()
            .take_while(|c| matches!(c, '\r' | '\n'))
            .count();
        let line = line.slice(..line.len_chars() - line_break);
        let column = match self.encoding {
            Encoding::Utf8 => line.byte_to_char(line.len_bytes().min(position.character as usize)),
            Encoding::Utf16 => {
                line.utf16_cu_to_char(line.len_utf16_cu().min(position.character as usize))
            }
        };
        TextSize::new(
            (self.text.line_to_byte(position.line as usize) + line.char_to_byte(column)) as u32,
        )
    }

    pub(super) fn span(self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(super) fn position(self, offset: TextSize) -> Position {
        let offset = usize::from(offset).min(self.text.len_bytes());
        let line = self.text.byte_to_line(offset);
        let start = self.text.line_to_byte(line);
        let units = |offset| self.text.char_to_utf16_cu(self.text.byte_to_char(offset));
        let is_in_bytes =
            self.encoding == Encoding::Utf8 || self.text.len_bytes() == self.text.len_chars();
        Position::new(
            line as u32,
            if is_in_bytes { offset - start } else { units(offset) - units(start) } as u32,
        )
    }

    pub(super) fn range(self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }
}
