//! The parser alone, beside tree-sitter-pascal, on the same text and the same edit.

use fixity_syntax::{Dialect, Language, Source, TextRange, TextSize};
use tree_sitter::{InputEdit, Parser, Point};

use crate::edits::{middle, position_of};
use crate::programs::PASCAL;
use crate::report::{heading, row};
use crate::timing::{Times, rounded, rounds, timed};

/// A number becomes a name, so that swapping one token is not enough.
const TEXTS: [&str; 2] = ["zz", "77"];
const PARSES: usize = 21;
const EDITS: usize = 200;

pub(crate) fn beside_tree_sitter() {
    heading(&["10,000 lines", "Fixity", "tree-sitter-pascal", "Ratio"]);
    for (shape, text) in
        [("in routines", PASCAL.in_routines(10_000)), ("in one block", PASCAL.flat(10_000))]
    {
        for (work, (ours, theirs)) in
            ["Parse", "Reparse"].into_iter().zip(fixity(&text).into_iter().zip(tree_sitter(&text)))
        {
            row(&[
                format!("{work}, {shape}"),
                ours.to_string(),
                theirs.to_string(),
                rounded(theirs.median() / ours.median()),
            ]);
        }
    }
}

/// The times to parse and to reparse. Freeing a whole tree is not counted.
fn fixity(text: &str) -> [Times; 2] {
    let mut kept = None;
    let parse = |_| {
        kept = None;
        timed(|| kept = Some(Source::parse(Language::Program(Dialect::Pascal), text)))
    };
    let parses = rounds(PARSES).map(parse).collect();
    let mut source = kept.expect("it was parsed");
    let range = TextRange::at(TextSize::new(middle(text) as u32), 2.into());
    let edits = (0..EDITS).map(|step| timed(|| source.edit(range, TEXTS[step % 2]))).collect();
    assert!(source.errors().is_empty() && source.root().text() == text);
    [parses, edits]
}

fn tree_sitter(text: &str) -> [Times; 2] {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_pascal::LANGUAGE.into()).expect("the versions match");
    let mut kept = None;
    let parse = |_| {
        kept = None;
        timed(|| kept = parser.parse(text, None))
    };
    let parses = rounds(PARSES).map(parse).collect();

    let (mut tree, mut text, start) = (kept.expect("it was parsed"), text.to_owned(), middle(text));
    let (line, column) = position_of(&text, start);
    let (start_position, end_position) = (Point::new(line, column), Point::new(line, column + 2));
    let edit = InputEdit {
        start_byte: start,
        old_end_byte: start + 2,
        new_end_byte: start + 2,
        start_position,
        old_end_position: end_position,
        new_end_position: end_position,
    };
    let reparse = |step: usize| {
        text.replace_range(start..start + 2, TEXTS[step % 2]);
        timed(|| {
            tree.edit(&edit);
            tree = parser.parse(&text, Some(&tree)).expect("nothing cancels it");
        })
    };
    let edits = rounds(EDITS).map(reparse).collect();
    assert!(!tree.root_node().has_error());
    [parses, edits]
}
