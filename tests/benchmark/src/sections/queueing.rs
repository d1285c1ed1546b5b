//! Whether slow requests hold up the diagnostics.

use crate::edits::{Key, Toggle};
use crate::programs::PASCAL;
use crate::report::{at_most_times, heading, named_row};
use crate::requests::{DIAGNOSTICS, FOLDS, OUTLINE, Request, TOKENS};
use crate::session::{Delivery, Session};
use crate::timing::{Times, rounds};

const SLOW: [Request; 3] = [OUTLINE, FOLDS, TOKENS];
/// Cancelled by the client, outdated by an edit, and cancelled by the server.
const EXCUSES: [i64; 3] = [-32800, -32801, -32802];

/// When the slow requests are sent.
#[derive(Clone, Copy, PartialEq)]
enum Asked {
    Never,
    /// So that none is in flight, but the processor's caches are as cold as in the other cases.
    AndAnsweredBeforeTheEdit,
    /// So that they are surely being worked on.
    WellBeforeTheEdit,
    BeforeTheEdit,
    BeforeTheEditAndCancelled,
    AfterTheEdit,
}

fn edit_to_diagnostics(session: &mut Session<'_>, key: &Toggle<'_>, asked: Asked) -> f64 {
    let mut slow = Vec::new();
    if asked == Asked::AndAnsweredBeforeTheEdit {
        session.ask_together(&SLOW).iter().for_each(|it| it.assert_sound());
    } else if !matches!(asked, Asked::Never | Asked::AfterTheEdit) {
        slow.extend(SLOW.map(|it| session.post(it)));
        session.send();
    }
    if asked == Asked::WellBeforeTheEdit {
        std::thread::sleep(std::time::Duration::from_millis(4));
    }
    if asked == Asked::BeforeTheEditAndCancelled {
        slow.iter().for_each(|&it| session.cancel(it));
    }
    session.edit(key);
    if asked == Asked::AfterTheEdit {
        slow.extend(SLOW.map(|it| session.post(it)));
    }
    let pending = session.post(DIAGNOSTICS);
    let start = session.send();
    let diagnostics = session.collect(start, &[pending]).remove(0);

    session.check_diagnostics(&diagnostics, key);
    for answer in session.collect(start, &slow) {
        let is_excused = answer.error_code().is_some_and(|it| EXCUSES.contains(&it));
        if !is_excused || asked == Asked::AfterTheEdit {
            answer.assert_sound();
        }
    }
    diagnostics.milliseconds
}

pub(crate) fn behind_slow_requests() {
    heading(&[
        "Edit to diagnostics, with outline, folds and tokens asked for",
        "Never",
        "And answered before the edit",
        "4 ms before the edit",
        "Just before it",
        "Before it, and cancelled",
        "Just after it",
    ]);
    for (name, lines) in [("10,000 lines", 10_000), ("100,000 lines", 100_000)] {
        let text = PASCAL.in_routines(lines);
        let key = Key::in_the_middle(&text).toggle;
        let mut session = Session::opened(&PASCAL, &text, Delivery::Pulled);
        SLOW.into_iter().for_each(|it| _ = session.ask(it));
        let ways = [
            Asked::Never,
            Asked::AndAnsweredBeforeTheEdit,
            Asked::WellBeforeTheEdit,
            Asked::BeforeTheEdit,
            Asked::BeforeTheEditAndCancelled,
            Asked::AfterTheEdit,
        ];
        let times = ways.map(|asked| -> Times {
            rounds(200).map(|_| edit_to_diagnostics(&mut session, &key, asked)).collect()
        });
        session.check_tokens();
        named_row(name, &times);
        let worst = times[2..].iter().map(Times::median).fold(0.0, f64::max);
        let measure = format!("Edit to diagnostics behind outline, folds and tokens, {name}");
        at_most_times(&format!("{measure}, against never asking"), worst, times[0].median(), 2.0);
        at_most_times("The same, against having them answered", worst, times[1].median(), 2.0);
    }
}
