//! What the shape of the lines and the shape of the tree say of each other.

mod blocks;
mod format;
mod indentation;
mod place;
#[cfg(test)]
mod tests;

pub use self::blocks::UnclosedBlock;
pub use self::format::{NotFormatted, Style};
use crate::{Node, Source, SyntaxKind, TextRange, TextSize, Token};

impl Source {
    /// The spaces and tabs at the start of a line, counted from 0.
    pub fn margin(&self, line: usize) -> TextRange {
        let Some(text) = self.text.get_line(line) else {
            return TextRange::empty(self.root().range().end());
        };
        let length = text.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let start = TextSize::new(self.text.line_to_byte(line) as u32);
        TextRange::at(start, TextSize::new(length as u32))
    }

    fn margin_at(&self, offset: TextSize) -> TextRange {
        self.margin(self.line_of(offset))
    }

    fn starts_line(&self, offset: TextSize) -> bool {
        self.margin_at(offset).end() == offset
    }

    /// The margin that the last node of `path` is laid out from. A block that opens at the end of
    /// a heading belongs to the line where the heading starts.
    fn margin_of_construct(&self, path: &[Node<'_>]) -> TextRange {
        use SyntaxKind::{Arm, Block, Loop, Routine, With};
        let start = match path {
            [.., heading, block]
                if block.kind() == Block
                    && matches!(heading.kind(), Arm | Loop | Routine | With)
                    && !self.starts_line(block.range().start()) =>
            {
                heading.range().start()
            }
            [.., construct] => construct.range().start(),
            [] => TextSize::default(),
        };
        self.margin_at(start)
    }

    /// The nodes around a token, without the runs and groups that only store them.
    fn constructs_around(&self, token: Token<'_>) -> Vec<Node<'_>> {
        let mut path = self.root().path_to(token.range());
        path.retain(|node| !matches!(node.kind(), SyntaxKind::Run | SyntaxKind::Group));
        path
    }
}
