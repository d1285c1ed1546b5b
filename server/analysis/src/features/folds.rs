//! The stretches of lines that an editor can fold away.

use std::sync::Arc;

use fixity_syntax::SyntaxKind::{
    Arm, Block, Command, Comment, Declaration, Directive, Group, Keyword, List, Loop, Newline, Raw,
    RecordType, Routine, Select, Switch, Whitespace, With,
};
use fixity_syntax::{Element, Node, NodeKey, Source, TextRange, TextSize, with_deep_stack};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    /// Counted from 0. The first line stays in view.
    pub first_line: usize,
    pub last_line: usize,
    pub is_comment: bool,
}

/// In order, and at most one for each first line.
pub fn folds(source: &Source) -> Vec<Fold> {
    KeptFolds::default().of(source)
}

/// The folds of each outermost routine of the last version, counted from its first line.
#[derive(Default)]
pub struct KeptFolds {
    routines: FxHashMap<NodeKey, Arc<[Fold]>>,
    /// How many routines have been read and not recalled. Tests count work with it.
    pub(crate) work: usize,
}

impl KeptFolds {
    /// The same as [`folds`].
    pub fn of(&mut self, source: &Source) -> Vec<Fold> {
        let old = std::mem::take(&mut self.routines);
        let mut finder = Finder { source, found: Vec::new(), is_first_on_line: true };
        with_deep_stack(|| finder.visit(source.root(), &mut Some((&old, self))));

        let mut folds = finder.found;
        folds.dedup_by(|next, above| {
            let continues =
                next.is_comment && above.is_comment && above.last_line + 1 == next.first_line;
            above.last_line = if continues { next.last_line } else { above.last_line };
            continues
        });
        folds.retain(|fold| fold.last_line > fold.first_line);
        folds.dedup_by_key(|fold| fold.first_line);
        folds
    }
}

/// What was kept of the last version, and what is being kept of this one. `None` within a routine.
type Memory<'a> = Option<(&'a FxHashMap<NodeKey, Arc<[Fold]>>, &'a mut KeptFolds)>;

struct Finder<'a> {
    source: &'a Source,
    /// Each comment is still on its own.
    found: Vec<Fold>,
    is_first_on_line: bool,
}

impl Finder<'_> {
    fn visit(&mut self, node: Node<'_>, memory: &mut Memory<'_>) {
        if let (Routine, Some((old, new))) = (node.kind(), &mut *memory) {
            let (line, start) = (self.source.line_of(node.range().start()), self.found.len());
            let folds = old.get(&node.key()).cloned().unwrap_or_else(|| {
                new.work += 1;
                self.visit(node, &mut None);
                self.found.drain(start..).map(|it| it.moved(line, 0)).collect()
            });
            self.found.extend(folds.iter().map(|it| it.moved(0, line)));
            new.routines.insert(node.key(), folds);
            // A routine that lacks its closer may end with a line break.
            let blanks_skipped =
                node.tokens_before(node.range().end()).find(|it| it.kind() != Whitespace);
            self.is_first_on_line = blanks_skipped.is_some_and(|it| it.kind() == Newline);
            return;
        }
        self.found.extend(self.fold_of(node).filter(|it| it.last_line > it.first_line));
        for child in node.elements() {
            let kind = child.kind();
            match child {
                Element::Node(child) => self.visit(child, memory),
                Element::Token(token) => {
                    if matches!(kind, Raw | Directive) || (kind == Comment && self.is_first_on_line)
                    {
                        self.found.push(Fold {
                            is_comment: kind == Comment,
                            ..self.lines_of(token.range())
                        });
                    }
                    self.is_first_on_line =
                        kind == Newline || (self.is_first_on_line && kind == Whitespace);
                }
            }
        }
    }

    fn fold_of(&self, node: Node<'_>) -> Option<Fold> {
        let kind = node.kind();
        let before_next = || self.source.line_of(node.range().end()).saturating_sub(1);
        // A part of a unit.
        if kind == Group && node.elements().map(|it| it.kind()).take(2).eq([Keyword, List]) {
            return Some(Fold { last_line: before_next(), ..self.lines_of(node.range()) });
        }
        let folds = matches!(
            kind,
            Routine
                | Block
                | Arm
                | Loop
                | Select
                | Switch
                | With
                | Declaration
                | RecordType
                | Command
        );
        let whole = folds.then(|| self.lines_of(node.range()))?;
        // The line with the closing word stays in view, unless it is all one declaration.
        let is_closed = kind != Declaration && (kind != Command || node.child(List).is_some());
        let last = node.elements().rfind(|it| !it.kind().is_trivia());
        let last_line = match last
            .filter(|it| is_closed && (kind != Arm || matches!(it.kind(), List | Block)))
        {
            Some(last) if last.kind() == List => before_next(),
            Some(last) if last.token().is_some() || last.kind() == Block => {
                whole.last_line.saturating_sub(1)
            }
            _ => whole.last_line,
        };
        Some(Fold { last_line, ..whole })
    }

    fn lines_of(&self, range: TextRange) -> Fold {
        let last = range.end().checked_sub(TextSize::new(1)).unwrap_or_default().max(range.start());
        let [first_line, last_line] = [range.start(), last].map(|it| self.source.line_of(it));
        Fold { first_line, last_line, is_comment: false }
    }
}

impl Fold {
    fn moved(self, from: usize, to: usize) -> Fold {
        Fold {
            first_line: self.first_line + to - from,
            last_line: self.last_line + to - from,
            ..self
        }
    }
}
