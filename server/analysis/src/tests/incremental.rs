//! Caching never changes an answer, and an edit costs what it touches.

use std::ops::Range;

use fixity_syntax::{Dialect, Language, Source, TextRange, TextSize};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::generators::{check, parts};
use crate::testing::open;
use crate::{
    Analysis, Code, Colouring, File, GroupingHints, HighlightKind, KeptFolds, Place, Reading,
    Settings, folds,
};

fn edit(analysis: &mut Analysis, range: Range<usize>, text: &str) {
    let mut source = analysis.source().clone();
    source.edit(
        TextRange::new(TextSize::new(range.start as u32), TextSize::new(range.end as u32)),
        text,
    );
    let settings = analysis.settings.clone();
    analysis.update(File { id: "main".into(), source }, settings, &mut ());
}

type Looks = Vec<(u8, Option<(HighlightKind, bool, bool)>)>;

/// Each byte of the text with its colour.
fn looks(colouring: &Colouring) -> Looks {
    let mut looks = Vec::new();
    colouring.each_token(TextRange::up_to(u32::MAX.into()), &mut |token, highlight| {
        let colour = highlight.map(|it| (it.kind, it.is_declaration, it.is_predeclared));
        looks.extend(token.text().bytes().map(|byte| (byte, colour)));
    });
    looks
}

/// The old looks, with the new ones only where they are said to have changed.
fn patched(old: &Colouring, new: &Colouring) -> Looks {
    let (Range { start, end }, mut old, new) =
        (new.changed_since(old).into(), looks(old), looks(new));
    old.splice(start..old.len() + end - new.len(), new[start..end].iter().copied());
    old
}

fn answers_after_edits_equal_those_for_a_fresh_file(dialect: Dialect) {
    let language = Language::Program(dialect);
    let insertion = prop_oneof![
        select(parts(dialect).statements),
        select(parts(dialect).fragments),
        select(&["", "1", "0", "a", " ", "\n"][..])
    ];
    let edits = prop::collection::vec(
        (
            any::<Index>(),
            any::<bool>(),
            prop_oneof![3 => Just(0), 1 => 0..12usize],
            insertion,
            any::<Index>(),
        ),
        1..8,
    );
    check(40, (parts(dialect).programs(), edits), |(mut text, edits)| {
        let mut edited = open(language, &text, &[]);
        edited.settings = Settings { grouping_hints: GroupingHints::All, ..Settings::default() };
        edited.diagnostics();
        let (mut colouring, mut kept_folds) = (edited.colouring(None), KeptFolds::default());
        for (at, at_line_start, removal, insertion, probe) in edits {
            let at = at.index(text.len() + 1);
            let start = if at_line_start {
                text[..at].rfind('\n').map_or(0, |newline| newline + 1)
            } else {
                at
            };
            let range = start..text.len().min(start + removal);
            text.replace_range(range.clone(), insertion);
            edit(&mut edited, range, insertion);

            let fresh = || {
                Analysis::new(
                    File { id: "main".into(), source: Source::parse(language, &text) },
                    edited.settings.clone(),
                    &mut (),
                )
            };
            let (mut fresh, mut uncached) = (fresh(), fresh());
            prop_assert_eq!(edited.diagnostics(), fresh.diagnostics());
            // Asking about everything bypasses every memo, so this also checks how they are replayed.
            let all_hints = uncached.hints(edited.source().root().range());
            let screen =
                TextRange::at(TextSize::new(probe.index(text.len() + 1) as u32), 60.into());
            prop_assert_eq!(&edited.hints(edited.source().root().range()), &all_hints);
            let on_screen: Vec<_> =
                all_hints.into_iter().filter(|it| screen.contains_inclusive(it.offset)).collect();
            prop_assert_eq!(edited.hints(screen), on_screen);
            for offset in (0..20).map(|step| screen.start() + TextSize::new(step)) {
                prop_assert_eq!(edited.hover(offset), fresh.hover(offset));
            }

            // A range is asked for first, as editors do, while the rest is still unknown.
            let whole = fresh.source().root().range();
            let mut highlights = fresh.highlights(whole);
            let on_screen = edited.highlights(screen);
            prop_assert_eq!(&edited.fork().highlights(whole), &highlights);
            highlights.retain(|it| it.range.intersect(screen).is_some_and(|it| !it.is_empty()));
            prop_assert_eq!(on_screen, highlights);
            let earlier = std::mem::replace(&mut colouring, edited.colouring(None));
            prop_assert_eq!(patched(&earlier, &colouring), looks(&fresh.colouring(None)));

            prop_assert_eq!(edited.symbols(), fresh.symbols());
            prop_assert_eq!(kept_folds.of(edited.source()), folds(fresh.source()));
            let all = fresh.mentions();
            for mention in all.iter().skip(probe.index(all.len() + 1)).take(10) {
                let place = Place { file: "main", offset: mention.range.start() };
                let found = edited.references(place).into_iter().map(|it| (it.range, it.access));
                let wanted =
                    fresh.mentions_like(&all, place).into_iter().map(|it| (it.range, it.access));
                prop_assert!(found.eq(wanted), "at {:?}", place.offset);
            }
        }
        Ok(())
    });
}

#[test]
fn pascal_answers_do_not_depend_on_history() {
    answers_after_edits_equal_those_for_a_fresh_file(Dialect::Pascal);
}

#[test]
fn pcc2_answers_do_not_depend_on_history() {
    answers_after_edits_equal_those_for_a_fresh_file(Dialect::Pcc2);
}

#[test]
fn sheerpower_answers_do_not_depend_on_history() {
    answers_after_edits_equal_those_for_a_fresh_file(Dialect::Sheerpower);
}

#[test]
fn legato_answers_do_not_depend_on_history() {
    answers_after_edits_equal_those_for_a_fresh_file(Dialect::Legato);
}

#[test]
fn paleovu_answers_do_not_depend_on_history() {
    answers_after_edits_equal_those_for_a_fresh_file(Dialect::Paleovu);
}

const WITH_ROUTINES: [Dialect; 4] =
    [Dialect::Pascal, Dialect::Pcc2, Dialect::Sheerpower, Dialect::Legato];

/// A checked program of so many routines and so many statements in its main part.
fn checked_program(dialect: Dialect, routines: usize, statements: usize) -> (Analysis, String) {
    let parts = parts(dialect);
    let pair = parts.statements[..2].concat();
    let text = parts
        .program(&[vec![pair.repeat(5); routines], vec![pair.repeat(statements / 2)]].concat());
    let mut analysis = open(Language::Program(dialect), &text, &[]);
    analysis.diagnostics();
    (analysis, text)
}

/// How many units are checked anew after inserting `insertion` on the line of the first `40` past the middle.
fn cost_of_inserting(analysis: &mut Analysis, text: &str, insertion: &str) -> usize {
    let middle = text.len() / 2 + text[text.len() / 2..].find("40").unwrap();
    let line = text[..middle].rfind('\n').unwrap() + 1;
    let before = analysis.cache.units_checked(Reading::Manual);
    edit(analysis, line..line, insertion);
    analysis.diagnostics();
    analysis.cache.units_checked(Reading::Manual) - before
}

#[test]
fn an_edit_in_a_routine_rechecks_it_and_the_runs_above_it() {
    for dialect in WITH_ROUTINES {
        let (mut analysis, text) = checked_program(dialect, 1000, 2);
        let cost = cost_of_inserting(&mut analysis, &text, parts(dialect).statements[3]);
        assert!((1..=3).contains(&cost), "{dialect}: {cost}");
    }
}

#[test]
fn an_edit_in_a_flat_block_rechecks_a_few_runs() {
    for dialect in Dialect::ALL {
        let (mut analysis, text) = checked_program(dialect, 0, 20_000);
        let cost = cost_of_inserting(&mut analysis, &text, parts(dialect).statements[1]);
        assert!((1..=6).contains(&cost), "{dialect}: {cost}");
    }
}

#[test]
fn colours_names_outline_and_folds_are_worked_out_only_where_an_edit_was() {
    for dialect in WITH_ROUTINES {
        let (mut analysis, text) = checked_program(dialect, 1000, 2);
        let (earlier, mut kept_folds) = (analysis.colouring(None), KeptFolds::default());
        earlier.pieces_before(u32::MAX.into());
        analysis.symbols();
        kept_folds.of(analysis.source());
        let statement = parts(dialect).statements[3];
        cost_of_inserting(&mut analysis, &text, statement);

        let before = (analysis.cache.units_checked(Reading::Manual), kept_folds.work);
        let changed = analysis.fork().colouring(None).changed_since(&earlier);
        assert!((1..=statement.len()).contains(&changed.len().into()), "{dialect}: {changed:?}");
        let gathered = analysis.cache.units_checked(Reading::Manual) - before.0;
        assert!((1..=3).contains(&gathered), "{dialect}: {gathered}");
        kept_folds.of(analysis.source());
        assert_eq!(kept_folds.work - before.1, 1, "{dialect}");

        let (mentions, mut unknown) = (analysis.mentions_in(None), 0);
        let mut units = vec![&*mentions.root];
        while let Some(unit) = units.pop() {
            unknown +=
                usize::from(unit.listed.get().is_none() || unit.coloured_pieces.get().is_none());
            units.extend(unit.inner(0.into()).map(|(_, inner)| inner));
        }
        assert_eq!(unknown, gathered + 1, "{dialect}: those and the file itself");
    }
}

#[test]
fn finding_names_stops_when_asked_and_goes_on_from_there() {
    let (mut analysis, _) = checked_program(Dialect::Pascal, 300, 2);
    let work = |it: &Analysis| it.cache.units_checked(Reading::Manual);
    let start = work(&analysis);
    analysis.cache.cancel_after(Some(start + 200));
    analysis.fork();
    assert_eq!(work(&analysis) - start, 200);
    analysis.cache.cancel_after(None);
    analysis.index = None;
    assert_eq!(analysis.symbols(), checked_program(Dialect::Pascal, 300, 2).0.symbols());
    assert!(work(&analysis) - start < 350);
}

/// Each of many routines calls the first, which is then edited.
fn cost_of_editing_a_callee(argument: &str, edited: [&str; 2]) -> (usize, Vec<crate::Diagnostic>) {
    let caller = |n| {
        format!("procedure c{n}(v: integer); begin g := 0; v := 1 div (f({argument}) + g) end;\n")
    };
    let text = format!(
        "program p; var g: integer;\nfunction f(v: integer): integer; begin f := v end;\n{}begin end.",
        (0..500).map(caller).collect::<String>()
    );
    let mut analysis = open(Language::Program(Dialect::Pascal), &text, &[]);
    assert_eq!(analysis.diagnostics(), []);
    let (start, before) =
        (text.find(edited[0]).unwrap(), analysis.cache.units_checked(Reading::Manual));
    edit(&mut analysis, start..start + edited[0].len(), edited[1]);
    let diagnostics = analysis.diagnostics();
    (analysis.cache.units_checked(Reading::Manual) - before, diagnostics)
}

#[test]
fn an_edit_in_a_routine_rechecks_its_callers_only_if_they_relied_on_what_changed() {
    assert!(cost_of_editing_a_callee("v", ["f := v", "f := v - 1"]).0 <= 3);
    assert!(cost_of_editing_a_callee("v", ["f := v", "g := v"]).0 > 500);
    assert_eq!(cost_of_editing_a_callee("1", ["f := v", "f := v - 1"]).1.len(), 500);
}

#[test]
fn a_new_global_rechecks_no_routine_that_does_not_use_it() {
    for dialect in WITH_ROUTINES {
        let (mut analysis, text) = checked_program(dialect, 1000, 2);
        let line = text[..text.find("do_500").unwrap()].rfind('\n').unwrap() + 1;
        let before = analysis.cache.units_checked(Reading::Manual);
        edit(&mut analysis, line..line, &parts(dialect).declaration.replace('#', ""));
        analysis.diagnostics();
        assert!(
            analysis.cache.units_checked(Reading::Manual) - before < 50,
            "{dialect}: {}",
            analysis.cache.units_checked(Reading::Manual) - before
        );
    }
}

#[test]
fn hover_and_hints_evaluate_only_their_surroundings() {
    for (dialect, routines, statements) in
        WITH_ROUTINES.into_iter().flat_map(|it| [(it, 1000, 2), (it, 0, 20_000)])
    {
        let (mut analysis, text) = checked_program(dialect, routines, statements);
        let screen = TextRange::at(TextSize::new(text.len() as u32 / 2), 200.into());
        let evaluated = analysis.readings(screen).chosen.evaluated;
        assert!((1..500).contains(&evaluated), "{dialect}: {evaluated}");
    }
}

#[test]
fn hints_for_a_whole_file_evaluate_only_what_was_edited() {
    for dialect in WITH_ROUTINES {
        let (mut analysis, text) = checked_program(dialect, 300, 2);
        let before = analysis.hints(analysis.source().root().range()).len();
        cost_of_inserting(&mut analysis, &text, parts(dialect).statements[3]);
        let (kept, source) = (std::mem::take(&mut analysis.kept_hints), analysis.source().clone());
        let record = analysis.check_sparing(source.root().range(), &|it| kept.has(&source, it));
        assert!(
            before >= 300 && (1..500).contains(&record.evaluated),
            "{dialect}: {}",
            record.evaluated
        );
    }
}

/// Large enough to be checked on two cores, with calls between the halves.
#[test]
fn a_first_check_on_two_cores_is_as_sound_as_any() {
    let routine = |n: usize| {
        format!("function f{n}: integer; begin g := 1; f{n} := 1 div (f{} - 1) div g end;\n", n % 2)
    };
    let head = "program p; var g: integer;\nfunction f0: integer; begin f0 := 2 end;\nfunction f1: integer; begin f1 := 1 end;\n";
    let text = format!("{head}{}begin end.", (2..602).map(routine).collect::<String>());
    let mut analysis = open(Language::Program(Dialect::Pascal), &text, &[]);
    let faults = |it: &mut Analysis| {
        it.diagnostics().iter().filter(|it| it.code == Code::DivisionByZero).count()
    };
    assert_eq!(faults(&mut analysis), 300);
    let two = text.find("2 end").unwrap();
    edit(&mut analysis, two..two + 1, "1");
    assert_eq!(faults(&mut analysis), 600);
}

#[test]
fn what_is_kept_stays_bounded_over_many_edits() {
    let (mut analysis, text) = checked_program(Dialect::Pascal, 100, 2);
    let (digit, at_first) = (text.find("40").unwrap(), analysis.cache.units_kept());
    for round in 0..2000 {
        edit(&mut analysis, digit..digit + 1, &(round % 9 + 1).to_string());
        analysis.diagnostics();
        assert!(analysis.cache.units_kept() <= 3 * at_first);
    }
}

#[test]
fn a_cancelled_check_leaves_nothing_false_behind() {
    let text = parts(Dialect::Pascal).program(&vec!["a := true;\n".into(); 300]);
    for work in [1, 2, 5, 40] {
        let mut analysis = open(Language::Program(Dialect::Pascal), &text, &[]);
        analysis.cache.cancel_after(Some(work));
        assert!(analysis.diagnostics().len() < work);
        analysis.cache.cancel_after(None);
        assert_eq!(analysis.diagnostics().len(), 300);
    }
    let mut analysis = open(Language::Program(Dialect::Pascal), &text, &[]);
    analysis.stop_when(std::sync::Arc::new(true.into()));
    assert_eq!(analysis.diagnostics().len(), 0);
}
