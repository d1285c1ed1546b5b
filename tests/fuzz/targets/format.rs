//! Formatting keeps every token that is not blank, and a second pass changes nothing.

#![no_main]

use std::ops::Range;

use fixity_syntax::{Source, Style, SyntaxKind, Token};

const ALL_LINES: Range<usize> = 0..usize::MAX;

/// A line break's token holds the next line's margin, which may change.
fn spelling(token: Token<'_>) -> String {
    match token.kind() {
        SyntaxKind::Whitespace | SyntaxKind::Newline => token.text().replace([' ', '\t'], ""),
        _ => token.text().into(),
    }
}

fn tokens(source: &Source) -> Vec<(SyntaxKind, String)> {
    let all = source.root().leaves().map(|it| (it.kind(), spelling(it)));
    all.filter(|(_, text)| !text.is_empty()).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(fixity_fuzz::Input { source, .. }) = fixity_fuzz::Input::new(bytes) else { return };
    let Ok(edits) = source.format(Style::default(), ALL_LINES) else { return };
    assert!(edits.is_sorted_by(|(first, _), (second, _)| first.end() <= second.start()));
    let mut text = source.root().text();
    for (range, blanks) in edits.iter().rev() {
        text.replace_range(Range::<usize>::from(*range), blanks);
    }

    let formatted = Source::parse(source.language(), &text);
    assert_eq!(tokens(&formatted), tokens(&source));
    assert_eq!(formatted.format(Style::default(), ALL_LINES), Ok(Vec::new()));
});
