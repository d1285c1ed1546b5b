//! Opening, editing and single requests, in whole servers.

use crate::edits::{Toggle, middle, position_of};
use crate::programs::{DIALECTS, Language, PASCAL, PEERS};
use crate::report::{at_most_times, heading, named_row, times_faster};
use crate::requests::{HINTS, HOVER};
use crate::session::{Delivery, Session};
use crate::timing::{RUNS_BEGIN, Times, or_dash, rounded, rounds};

/// Each in a new process.
fn openings(language: &Language, text: &str) -> Times {
    rounds(11).map(|_| Session::start(language, text, Delivery::Pulled).open_clean()).collect()
}

fn opened<'a>(language: &'a Language, text: &'a str) -> Session<'a> {
    Session::opened(language, text, Delivery::Pulled)
}

fn there_and_back(session: &mut Session<'_>, toggle: &Toggle<'_>) -> [f64; 2] {
    [(); 2].map(|()| session.edit_to_diagnostics(toggle))
}

/// A fault is made and mended in turn.
fn edits(session: &mut Session<'_>) -> Times {
    let fault = Toggle::fault(session.language, session.text);
    rounds(500).flat_map(|_| there_and_back(session, &fault)).collect()
}

pub(crate) fn beside_peers() {
    heading(&[
        "Server",
        "Edit to diagnostics",
        "Open to diagnostics",
        "Peak memory, MB",
        "After a pause, MB",
    ]);
    let [ruff, ty, clangd] = &PEERS;
    let [ours, ruff, ..] = [&PASCAL, ruff, ty, clangd].map(|language| {
        let text = language.in_routines(10_000);
        let (opening, mut session) = (openings(language, &text), opened(language, &text));
        let (edit, typing_peak) = (edits(&mut session), session.memory().peak());
        // Long enough for the unasked run to end.
        session.settle(4 * RUNS_BEGIN);
        let peak = session.memory().peak();
        named_row(
            format!("{}, on `.{}`", language.server_name(), language.extension),
            [edit.to_string(), opening.to_string(), rounded(typing_peak), rounded(peak)],
        );
        [edit.median(), opening.median(), typing_peak, peak]
    });
    let [edit, opening, typing_peak, peak] = [0, 1, 2, 3].map(|it| (ours[it], ruff[it]));
    times_faster("Edit to diagnostics, against ruff", edit.0, edit.1, 20.0);
    at_most_times("Peak memory while typing, against ruff", typing_peak.0, typing_peak.1, 0.5);
    at_most_times("Peak memory after a pause, against ruff", peak.0, peak.1, 0.5);
    times_faster("Open to diagnostics, against ruff", opening.0, opening.1, 2.0);
}

/// An empty round trip, a hover and a screen of hints. They take turns, so that drift hits all alike.
fn quick_requests(session: &mut Session<'_>) -> [Times; 3] {
    session.focus.cursor = position_of(session.text, middle(session.text) - 2);
    let round = |_| {
        let empty = session.empty_round_trip();
        [empty, session.ask(HOVER).milliseconds, session.ask(HINTS).milliseconds]
    };
    let samples: Vec<[f64; 3]> = rounds(1000).map(round).collect();
    [0, 1, 2].map(|at| samples.iter().map(|it| it[at]).collect())
}

pub(crate) fn every_dialect() {
    heading(&[
        "Dialect",
        "Edit",
        "Edit, 100,000 lines",
        "Open",
        "Empty round trip",
        "Hover",
        "Hints",
        "Peak memory, MB",
    ]);
    let medians = DIALECTS.each_ref().map(|language| {
        let (text, large) = (language.in_routines(10_000), language.in_routines(100_000));
        let mut session = opened(language, &text);
        let slow =
            [edits(&mut session), edits(&mut opened(language, &large)), openings(language, &text)];
        let quick = quick_requests(&mut session);
        let cells = slow.iter().chain(&quick).map(Times::to_string);
        named_row(language.name, cells.chain([rounded(session.memory().peak())]));
        (language.name, quick.each_ref().map(Times::median))
    });
    for (request, at) in [("Hover", 1), ("A screen of hints", 2)] {
        let trips = |times: &[f64; 3]| times[at] / times[0];
        let worst = medians.iter().max_by(|a, b| trips(&a.1).total_cmp(&trips(&b.1)));
        let (dialect, times) = worst.expect("there are dialects");
        let measure = format!("{request}, against an empty round trip, at worst ({dialect})");
        at_most_times(&measure, times[at], times[0], 3.0);
    }
}

/// Each edit comes after a pause in which a run starts, so that it finds that run under way.
pub(crate) fn while_running() {
    heading(&["Pascal, 10,000 lines", "Edit, without a pause", "Edit, after a pause"]);
    let plain = PASCAL.in_routines(10_000);
    let endless = plain
        .replace("begin\nend.", "begin { fixity: run }\ng := 0; while true do g := 1 - g\nend.");
    assert_ne!(plain, endless);
    for (name, text) in
        [("No run asked for", plain), ("An endless loop under `fixity: run`", endless)]
    {
        let (mut session, fault) = (opened(&PASCAL, &text), Toggle::fault(&PASCAL, &text));
        let at_once = edits(&mut session);
        session.pause = RUNS_BEGIN;
        let after_a_pause = (0..10).flat_map(|_| there_and_back(&mut session, &fault)).collect();
        named_row(name, [at_once, after_a_pause]);
    }
}

/// Undoing an edit can cost more than making it. The slower way is what counts.
fn slower_way(session: &mut Session<'_>, toggle: Option<Toggle<'_>>) -> Option<Times> {
    let toggle = toggle?;
    let samples: Vec<[f64; 2]> = rounds(100).map(|_| there_and_back(session, &toggle)).collect();
    let ways = [0, 1].map(|way| samples.iter().map(|it| it[way]).collect::<Times>());
    ways.into_iter().max_by(|a, b| a.median().total_cmp(&b.median()))
}

pub(crate) fn hard_edits() {
    heading(&[
        "Dialect",
        "Newline",
        "Comment",
        "String",
        "Block",
        "Global",
        "Open",
        "Flat: edit",
        "Flat: block",
        "Flat: open",
    ]);
    for language in &DIALECTS {
        let (text, flat) = (language.in_routines(10_000), language.flat(100_000));
        let insertion = |text: &str, new| Toggle {
            start: (position_of(text, middle(text)).0, 0),
            texts: ["", new],
            is_fault: false,
        };
        let global = language.global.map(|texts| Toggle {
            start: position_of(&text, text.find(texts[0]).expect("it is declared")),
            texts,
            is_fault: false,
        });
        let [comment, string, block] =
            language.openers.map(|opener| opener.map(|it| insertion(&text, it)));

        let mut session = opened(language, &text);
        let mut times: Vec<_> = [Some(insertion(&text, "\n")), comment, string, block, global]
            .map(|it| slower_way(&mut session, it))
            .into();
        times.push(Some(openings(language, &text)));
        let mut session = opened(language, &flat);
        times.push(Some(edits(&mut session)));
        times.push(slower_way(&mut session, language.openers[2].map(|it| insertion(&flat, it))));
        times.push(Some(openings(language, &flat)));
        named_row(language.name, times.iter().map(|it| or_dash(it.as_ref())));
    }
}

pub(crate) fn memory_over_time() {
    heading(&[
        "Dialect",
        "After opening",
        "1,000 edits",
        "10,000 edits",
        "Reopening 10 times",
        "50 times",
    ]);
    for language in &DIALECTS {
        let text = language.in_routines(10_000);
        let (mut session, fault) = (opened(language, &text), Toggle::fault(language, &text));
        let mut sizes = vec![session.memory().present()];
        for count in [1000, 9000] {
            (0..count).for_each(|_| _ = session.edit_to_diagnostics(&fault));
            sizes.push(session.memory().present());
        }
        for count in [10, 40] {
            for _ in 0..count {
                session.close();
                session.open_clean();
            }
            sizes.push(session.memory().present());
        }
        named_row(language.name, sizes.into_iter().map(rounded));
    }
}
