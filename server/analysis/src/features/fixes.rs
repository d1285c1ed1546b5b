//! Mending a whole file at once.

use crate::{Analysis, Edit};

impl Analysis {
    /// The edits of every fix that has one possible meaning, in source order. Of two fixes that
    /// touch the same code only the first is taken, so a second round may find more.
    pub fn certain_fixes(&mut self) -> Vec<Edit> {
        let mut edits: Vec<Edit> = Vec::new();
        let fixes = self
            .diagnostics()
            .into_iter()
            .filter_map(|it| it.fixes.into_iter().find(|fix| fix.is_certain));
        for fix in fixes {
            let overlaps = edits
                .last()
                .zip(fix.edits.first())
                .is_some_and(|(last, next)| next.range.start() < last.range.end());
            if !overlaps {
                edits.extend(fix.edits);
            }
        }
        edits
    }
}
