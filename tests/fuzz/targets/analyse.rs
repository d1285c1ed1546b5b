//! No feature panics, every edit that one proposes can be applied, and caching changes no answer.

#![no_main]

use fixity_analysis::{Analysis, Edit, File, Place, Settings};
use fixity_syntax::{Source, TextRange, TextSize};

fn file(source: Source) -> File {
    File { id: "main".into(), source }
}

fn ask_everything(analysis: &mut Analysis, offset: TextSize) {
    let (text, everything) = (analysis.source().root().text(), analysis.source().root().range());
    let (cursor, place) = (TextRange::empty(offset), Place { file: "main", offset });
    let fixes = analysis
        .diagnostics()
        .into_iter()
        .flat_map(|it| it.fixes)
        .chain(analysis.refactorings(cursor));
    fixes.for_each(|fix| _ = Edit::apply(&fix.edits, &text));
    Edit::apply(&analysis.certain_fixes(), &text);
    analysis.hints(everything);
    analysis.highlights(everything);
    analysis.hover(offset).map(|it| it.content.to_markdown());
    analysis.explain_at(cursor);
    analysis.completions(offset);
    analysis.signature_help(offset);
    analysis.symbols();
    _ = analysis.rename(place, "fresh_name");
    fixity_analysis::folds(analysis.source());
    fixity_analysis::selection_ranges(analysis.source(), offset);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(input) = fixity_fuzz::Input::new(bytes) else { return };
    let mut analysis = Analysis::new(file(input.source.clone()), Settings::default(), &mut ());
    let middle = input.source.text().char_to_byte(input.source.text().len_chars() / 2);
    ask_everything(&mut analysis, TextSize::new(middle as u32));
    for (edited, fresh, place) in input.versions().take(2) {
        analysis.update(file(edited), Settings::default(), &mut ());
        assert_eq!(
            analysis.diagnostics(),
            Analysis::new(file(fresh), Settings::default(), &mut ()).diagnostics()
        );
        ask_everything(&mut analysis, place);
    }
});
