//! What every dialect's tests are made of.

use std::fmt::Write;
use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::{
    Dialect, Element, Language, Node, NotFormatted, Source, Style, SyntaxKind, TextRange, TextSize,
};

/// The tree on one line, as `Kind(child child)`, without trivia; then each error.
pub(crate) fn sketch(language: Language, text: &str) -> String {
    fn draw(node: Node<'_>) -> String {
        let part = |element| match element {
            Element::Node(node) => Some(draw(node)),
            Element::Token(token) => (!token.kind().is_trivia()).then(|| token.text().to_owned()),
        };
        let parts = node.elements().filter_map(part).collect::<Vec<_>>().join(" ");
        match node.kind() {
            SyntaxKind::Name | SyntaxKind::Literal | SyntaxKind::Binding | SyntaxKind::Run => parts,
            SyntaxKind::List => format!("«{parts}»"),
            kind => format!("{kind:?}‹{parts}›"),
        }
    }
    let source = Source::parse(language, text);
    assert_eq!(source.root().text(), text);
    let items: Vec<_> = source.root().children().map(draw).collect();
    format!("{}\n{}", items.join("\n"), errors(language, text)).trim_end().to_owned()
}

/// A line to each error: its line number, the text it points at, and its message.
pub(crate) fn errors(language: Language, text: &str) -> String {
    let source = Source::parse(language, text);
    source.errors().iter().fold(String::new(), |mut lines, error| {
        let (line, at) = (source.line_of(error.range.start()) + 1, source.slice(error.range));
        writeln!(lines, "{line}: {at:?}: {}", error.message).unwrap();
        lines
    })
}

/// Checks that the tree is lossless, and that after any edits it and its errors equal a fresh
/// parse. Texts are `sample` or a soup of `fragments`; edits insert fragments and parts of `sample`.
pub(crate) fn check_reparsing(dialect: Dialect, sample: &'static str, fragments: &[&'static str]) {
    const COMMON: &[&str] = &[
        "", " ", "\n", "\r\n", "\r", "(", ")", "1", "x", "+", ",", "é", "😀", "\u{201c}", "\u{a0}",
        "\u{2212}",
    ];
    let pieces: Vec<_> =
        COMMON.iter().chain(fragments).copied().chain(dialect.keywords()).collect();
    let lines: Vec<_> = sample.split_inclusive('\n').collect();
    let piece = prop_oneof![4 => select(pieces), 1 => select(lines)];
    let soup = prop::collection::vec((piece.clone(), select(&["", " ", " ", "\n"][..])), 0..60);
    let text = prop_oneof![
        6 => Just(sample.to_owned()),
        1 => Just(sample.repeat(1 + 4000 / sample.len())),
        3 => soup.prop_map(|parts| parts.into_iter().flat_map(|(a, b)| [a, b]).collect()),
    ];
    let removal = prop_oneof![3 => Just(0), 3 => 0..4usize, 1 => 0..80usize];
    let edits = prop::collection::vec((any::<Index>(), removal, piece), 1..10);
    let language =
        prop_oneof![9 => Just(Language::Program(dialect)), 1 => Just(Language::Worksheet)];

    let outcome = runner(256).run(&(language, text, edits), |(language, mut text, edits)| {
        if language == Language::Worksheet {
            text.insert_str(0, &format!("dialect: {}\n", dialect.id()));
        }
        let mut source = Source::parse(language, &text);
        for (at, removal, insertion) in edits {
            let start = text.floor_char_boundary(at.index(text.len() + 1));
            let end = text.floor_char_boundary(start + removal);
            text.replace_range(start..end, insertion);
            source.edit(
                TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)),
                insertion,
            );

            let fresh = Source::parse(language, &text);
            prop_assert_eq!(&source.root().text(), &text);
            let same_tree = shape(&source).eq(shape(&fresh));
            prop_assert!(same_tree, "trees differ after inserting {insertion:?} at {start}..{end}");
            prop_assert_eq!(source.errors(), fresh.errors());
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// The text after formatting.
pub(crate) fn formatted(source: &Source, style: Style) -> Result<String, NotFormatted> {
    let mut text = source.text().to_string();
    for (range, blanks) in source.format(style, 0..usize::MAX)?.into_iter().rev() {
        text.replace_range(Range::<usize>::from(range), &blanks);
    }
    Ok(text)
}

/// Checks that formatting keeps the tree and all but blanks, and that a second pass changes nothing.
/// Texts are `sample` with blanks put in, taken out and exchanged, as far as it still parses.
pub(crate) fn check_formatting(dialect: Dialect, sample: &str) {
    let language = Language::Program(dialect);
    let root = Source::parse(language, sample);
    assert_eq!(root.errors(), []);
    let tokens = root.root().descendants_in(root.root().range());
    let mut gaps: Vec<_> = tokens
        .filter_map(|it| match it {
            Element::Token(token) if token.kind() == SyntaxKind::Whitespace => Some(token.range()),
            Element::Token(token) => Some(TextRange::empty(token.range().end())),
            Element::Node(_) => None,
        })
        .collect();
    gaps.dedup_by_key(|it| it.start());
    let blanks = select(&["", "", " ", "  ", "     ", "\t", "\n", "\n   ", " \r\n\t"][..]);
    let changes = prop::collection::btree_map(0..gaps.len(), blanks, 0..25);
    let size = || prop::option::of(1..9u8);
    let style = (any::<Option<bool>>(), size(), size(), any::<bool>());

    let outcome = runner(64).run(&(changes, style), |(changes, style)| {
        let (uses_tabs, indent_size, tab_width, keeps_trailing_blanks) = style;
        let style = Style { uses_tabs, indent_size, tab_width, keeps_trailing_blanks };
        let mut source = root.clone();
        for (gap, blanks) in changes.into_iter().rev() {
            let mut changed = source.clone();
            changed.edit(gaps[gap], blanks);
            if changed.errors().is_empty() {
                source = changed;
            }
        }
        let old = source.text().to_string();
        let new =
            formatted(&source, style).map_err(|it| TestCaseError::fail(format!("{it}: {old}")))?;
        prop_assert!(solid_shape(language, &new) == solid_shape(language, &old), "{old}");
        prop_assert_eq!(new.replace([' ', '\t'], ""), old.replace([' ', '\t'], ""));
        prop_assert_eq!(formatted(&Source::parse(language, &new), style), Ok(new));
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Like [`shape`], as if the text had no spaces or tabs.
fn solid_shape(language: Language, text: &str) -> Vec<(rowan::SyntaxKind, usize, usize)> {
    let solid: Vec<_> =
        (0..text.len()).filter(|&at| !b" \t".contains(&text.as_bytes()[at])).collect();
    let place = |offset: TextSize| solid.partition_point(|&at| at < offset.into());
    let source = Source::parse(language, text);
    let parts =
        shape(&source).map(|(kind, range)| (kind, place(range.start()), place(range.end())));
    parts.filter(|(_, start, end)| start < end).collect()
}

fn runner(cases: u32) -> TestRunner {
    TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(1985),
        failure_persistence: None,
        max_shrink_iters: 2000,
        ..Config::default()
    })
}

/// Every node and token in order. Runs are left out: where they split depends on past edits.
fn shape(source: &Source) -> impl Iterator<Item = (rowan::SyntaxKind, TextRange)> {
    let root = source.root();
    root.descendants_in(root.range()).filter(|it| it.kind() != SyntaxKind::Run).map(|it| match it {
        Element::Node(node) => (node.green.kind(), node.range()),
        Element::Token(token) => (token.green.kind(), token.range()),
    })
}
