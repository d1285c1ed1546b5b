//! That reparsing is right is tested with each dialect. These tests are that it is small.

use std::collections::HashSet;

use crate::{Dialect, Language, Source, TextRange, TextSize};

/// For each dialect: how a routine opens, a statement, and how the routine closes.
const ROUTINES: [(Dialect, [&str; 3]); 5] = [
    (Dialect::Pascal, ["procedure p;\nbegin\n", "x := y + 40;\n", "end;\n"]),
    (Dialect::Pcc2, ["Sub p\n", "x := y + 40\n", "EndSub\n"]),
    (Dialect::Sheerpower, ["routine p_p\n", "x = y + 40\n", "end routine\n"]),
    (Dialect::Legato, ["void p() {\n", "x = y + 40;\n", "}\n"]),
    (Dialect::Paleovu, ["", "x > y + 40\n", "\n"]),
];

/// How many nodes are built anew when `new` replaces a `40` in the middle of the text.
fn nodes_rebuilt(dialect: Dialect, text: &str, new: &str) -> usize {
    let at = text.len() / 2 + text[text.len() / 2..].find("40").unwrap();
    nodes_rebuilt_at(dialect, text, TextRange::at(TextSize::new(at as u32), 2.into()), new)
}

fn nodes_rebuilt_at(dialect: Dialect, text: &str, range: TextRange, new: &str) -> usize {
    let before = Source::parse(Language::Program(dialect), text);
    let mut after = before.clone();
    after.edit(range, new);
    assert_eq!(after.errors(), []);
    let old: HashSet<_> = before.root().descendants().map(|node| node.key()).collect();
    after.root().descendants().filter(|node| !old.contains(&node.key())).count()
}

#[test]
fn a_small_edit_reuses_the_untouched_nodes() {
    for (dialect, [opening, statement, closing]) in ROUTINES {
        let routine = |statements| [opening, &statement.repeat(statements), closing].concat();
        for text in [routine(21).repeat(201), routine(5000)] {
            let (token, statements) =
                (nodes_rebuilt(dialect, &text, "41"), nodes_rebuilt(dialect, &text, "z * 2"));
            assert!(
                token <= 11 && token < statements && statements <= 30,
                "{dialect}: {token}, {statements}"
            );
        }
    }
}

#[test]
fn so_does_an_edit_at_the_very_top() {
    for (dialect, [opening, statement, closing]) in ROUTINES {
        let text = [opening, statement, closing].concat().repeat(500);
        for text in [format!("\n\n{text}"), text] {
            let rebuilt = nodes_rebuilt_at(dialect, &text, TextRange::default(), "\n");
            assert!(rebuilt <= 30, "{dialect}: {rebuilt}");
        }
    }
}

#[test]
fn a_block_left_open_keeps_the_statements_before_it() {
    let half = "x := y + 40;\n".repeat(5000);
    let before =
        Source::parse(Language::Program(Dialect::Pascal), &format!("begin\n{half}{half}end."));
    let (mut after, middle) = (before.clone(), TextSize::of("begin\n") + TextSize::of(&half));
    after.edit(TextRange::empty(middle), "begin\n");
    let old: HashSet<_> = before.root().descendants().map(|node| node.key()).collect();
    let rebuilt = after.root().descendants().filter(|node| !old.contains(&node.key()));
    assert!(rebuilt.filter(|node| node.range().end() < middle).count() <= 30);
    assert_eq!(after.errors().len(), 1);
}

#[test]
fn a_list_that_grows_by_edits_stays_narrow() {
    let mut source = Source::parse(Language::Program(Dialect::Pcc2), &"x := 1\n".repeat(3));
    for _ in 0..10_000 {
        source.edit(TextRange::empty(21.into()), "y := 2\n");
    }
    assert!(source.root().descendants().all(|node| node.elements().count() <= 128));
}
