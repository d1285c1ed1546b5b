//! Formatting: margins, and the blanks around operators and commas. Only spaces and tabs change.
//!
//! The rules aim to keep the tree, and each result is parsed again to make sure. Passes are repeated
//! until one changes nothing, so that formatting twice is the same as once.

mod comments;
mod gaps;
mod habits;
mod margins;
mod page;
mod sameness;
mod spacing;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::fmt;
use std::ops::Range;

use self::habits::Habits;
use self::page::Page;
use crate::{Source, TextRange, TextSize};

/// What has been asked for. Whatever is left out is taken from the text itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    pub uses_tabs: Option<bool>,
    /// The spaces in one level.
    pub indent_size: Option<u8>,
    pub tab_width: Option<u8>,
    pub keeps_trailing_blanks: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NotFormatted {
    /// On this line, counted from 0.
    SyntaxError(usize),
    /// No layout was found that is stable and keeps the tree.
    Unsafe,
}

/// A clause that says why.
impl fmt::Display for NotFormatted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NotFormatted::SyntaxError(line) => write!(f, "line {} has a syntax error", line + 1),
            NotFormatted::Unsafe => f.write_str("Fixity found no layout that keeps its meaning"),
        }
    }
}

impl Source {
    /// The blanks to replace, in order, to format these lines, which are counted from 0.
    #[doc(hidden)]
    pub fn format(
        &self,
        style: Style,
        lines: Range<usize>,
    ) -> Result<Vec<(TextRange, String)>, NotFormatted> {
        const MOST_PASSES: usize = 8;
        if let Some(error) = self.errors().first() {
            return Err(NotFormatted::SyntaxError(self.line_of(error.range.start())));
        }
        let mut current = self.clone();
        for _ in 0..MOST_PASSES {
            match current.next_layout(style, &lines)? {
                Some(next) => current = next,
                None => {
                    return Ok(changed_blanks(&self.text.to_string(), &current.text.to_string()));
                }
            }
        }
        Err(NotFormatted::Unsafe)
    }

    /// One pass, if it changes anything. A line that it would harm is kept, and the pass made again.
    fn next_layout(
        &self,
        style: Style,
        lines: &Range<usize>,
    ) -> Result<Option<Source>, NotFormatted> {
        const MOST_ATTEMPTS: usize = 32;
        let (text, mut kept) = (self.text.to_string(), HashSet::new());
        for _ in 0..MOST_ATTEMPTS {
            let mut page = Page::read(self, &text, style, lines, &kept);
            let habits = Habits::of(&page, style);
            gaps::set(&mut page);
            margins::set(&mut page, &habits);
            comments::place(&mut page, &habits);
            let new_text = page.print();
            drop(page);
            if new_text == text {
                return Ok(None);
            }
            let new = self.with_edits(&changed_blanks(&text, &new_text));
            let mut harmed = self.lines_made_too_long(&new);
            harmed.extend(sameness::first_difference(self, &new).map(|at| self.line_of(at)));
            if harmed.is_empty() {
                return Ok(Some(new));
            }
            if harmed.iter().all(|line| kept.contains(line)) {
                break;
            }
            kept.extend(harmed);
        }
        Err(NotFormatted::Unsafe)
    }

    fn lines_made_too_long(&self, new: &Source) -> Vec<usize> {
        let Some(limit) = self.dialect().grammar().longest_line else { return Vec::new() };
        let fits = |line: ropey::RopeSlice<'_>| {
            line.len_chars() <= limit || line.chars().skip(limit).all(crate::lexer::is_line_break)
        };
        let pairs = self.text.lines().zip(new.text.lines()).enumerate();
        pairs.filter(|(_, (old, new))| fits(*old) && !fits(*new)).map(|(line, _)| line).collect()
    }
}

/// The edits that turn one text into another, which differs only in spaces and tabs.
fn changed_blanks(old: &str, new: &str) -> Vec<(TextRange, String)> {
    let blanks = |text: &str, from: usize| {
        let rest = text.as_bytes().get(from..).unwrap_or_default();
        from..from + rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
    };
    let (mut edits, mut in_old, mut in_new) = (Vec::new(), 0, 0);
    while in_old <= old.len() {
        let (was, is) = (blanks(old, in_old), blanks(new, in_new));
        (in_old, in_new) = (was.end + 1, is.end + 1);
        if old.as_bytes().get(was.clone()) != new.as_bytes().get(is.clone()) {
            let range =
                TextRange::new(TextSize::new(was.start as u32), TextSize::new(was.end as u32));
            edits.push((range, new.get(is).unwrap_or_default().to_owned()));
        }
    }
    edits
}
