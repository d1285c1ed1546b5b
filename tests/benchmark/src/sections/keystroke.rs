//! The whole keystroke: an edit, and all that an editor then asks.

use std::path::Path;
use std::time::Duration;

use serde_json::Value;

use crate::answer::Answer;
use crate::bursts::{Burst, Pace, Replay};
use crate::edits::Key;
use crate::options::OPTIONS;
use crate::programs::{DIALECTS, Language, PASCAL, PEERS};
use crate::report::{at_most_times, heading, named_row, times_faster};
use crate::requests::{DIAGNOSTICS, HIGHLIGHTS, HINTS};
use crate::session::{Delivery, Session};
use crate::timing::{RUNS_BEGIN, Times, or_dash, rounded};

fn replay(burst: &Burst, session: &mut Session<'_>, pace: Pace) -> Replay {
    let Key { toggle, focus } = Key::in_the_middle(session.text);
    session.focus = focus;
    burst.replay(session, &toggle, pace, |session, found| session.check_diagnostics(found, &toggle))
}

/// A row for each request, and a column for each replay.
fn print_replays(burst: &Burst, titles: &[&str], replays: &[Replay]) {
    heading(&[&[burst.name], titles].concat());
    for (index, request) in burst.requests.iter().enumerate() {
        named_row(request, replays.iter().map(|it| or_dash(it.each[index].as_ref())));
    }
    named_row("**Whole**", replays.iter().map(|it| &it.whole));
}

pub(crate) fn by_request() {
    let burst = Burst::keystroke();
    let [small, large] = [10_000, 100_000].map(|lines| {
        let text = PASCAL.in_routines(lines);
        let mut session = Session::opened(&PASCAL, &text, burst.delivery);
        [Pace::AllAtOnce, Pace::OneAtATime].map(|pace| replay(&burst, &mut session, pace))
    });
    let (ours, base) = (large[0].whole.median(), small[0].whole.median());
    at_most_times("The keystroke at 100,000 lines, against 10,000", ours, base, 3.0);
    let titles = ["10,000 lines", "one at a time", "100,000 lines", "one at a time"];
    print_replays(&burst, &titles, &[small, large].into_iter().flatten().collect::<Vec<Replay>>());
}

pub(crate) fn beside_peers() {
    let languages: Vec<&Language> = [&PASCAL].into_iter().chain(&PEERS).collect();
    let titles: Vec<&str> = languages.iter().map(|it| it.server_name()).collect();
    for (number, burst) in Burst::all().iter().enumerate() {
        let measure = |language: &&Language| {
            let text = language.in_routines(10_000);
            let mut session = Session::opened(language, &text, burst.delivery);
            (replay(burst, &mut session, Pace::AllAtOnce), session.memory().peak())
        };
        let (replays, peaks): (Vec<Replay>, Vec<f64>) = languages.iter().map(measure).unzip();
        print_replays(burst, &titles, &replays);
        named_row("Peak memory, MB", peaks.into_iter().map(rounded));
        if number == 0 {
            let rivals = replays[1..].iter().filter(|it| it.each.iter().all(Option::is_some));
            let best = rivals.map(|it| it.whole.median()).reduce(f64::min);
            times_faster(
                "The keystroke at 10,000 lines, against the best peer that answers all of it",
                replays[0].whole.median(),
                best.expect("ty and clangd do"),
                30.0,
            );
        }
    }
}

/// Why the key would not make a fair measure. Its line may be in a comment, or not be compiled.
fn objection(session: &mut Session<'_>, key: &Key) -> Option<String> {
    session.focus = key.focus;
    let [typed, undone] = [(); 2].map(|()| {
        session.edit(&key.toggle);
        session.ask_together(&[DIAGNOSTICS, HINTS, HIGHLIGHTS])
    });
    let flaw = typed.iter().chain(&undone).find_map(Answer::flaw);
    flaw.or_else(|| (typed[0].items() == undone[0].items()).then(|| "no diagnostic came".into()))
}

/// A key past the middle that changes the diagnostics, with hints and highlights to show.
fn telling_key(session: &mut Session<'_>) -> Key {
    const TRIES: usize = 20;
    let text = session.text;
    let mut objections: Vec<String> = Vec::new();
    // Where an include or a unit is missing, an unknown name is no fault, but a stray bracket is.
    for typed in ["l", ")"] {
        let keys: Vec<Key> = Key::all_from(text, text.lines().count() / 2).collect();
        let stride = keys.len().div_ceil(TRIES).max(1);
        for mut key in keys.into_iter().step_by(stride) {
            key.toggle.texts[1] = typed;
            let Some(why) = objection(session, &key) else { return key };
            objections.push(format!("`{typed}` on line {}: {why}", key.focus.name.0 + 1));
        }
    }
    panic!("no assignment in the program's second half suits\n{}", objections.join("\n"))
}

fn opened_in_place<'a>(path: &Path, text: &'a str, delivery: Delivery) -> (Session<'a>, f64) {
    let extension = path.extension().unwrap_or_default();
    let language = DIALECTS.iter().find(|it| extension.eq_ignore_ascii_case(it.extension));
    let folder = path.parent().expect("a file is in a folder");
    let mut session = Session::start_in(folder, path, language.unwrap_or(&PASCAL), text, delivery);
    let opening = session.open().milliseconds;
    (session, opening)
}

/// Live values are on by default. With a pause before each key, their run has begun when it comes.
pub(crate) fn in_a_real_program() {
    let Some(path) = &OPTIONS.program else {
        return println!("\nName a program with `--program FILE`.");
    };
    let bytes = std::fs::read(path).expect("the program is readable");
    let text = String::from_utf8_lossy(&bytes);
    let key = telling_key(&mut opened_in_place(path, &text, Delivery::Pulled).0);
    let name = path.file_name().unwrap_or_default().display();
    println!(
        "\n`{name}` has {} lines. The key is `{}`, on line {}.",
        text.lines().count(),
        key.toggle.texts[1],
        key.focus.name.0 + 1
    );

    let mut openings: Vec<f64> = Vec::new();
    for burst in Burst::all() {
        let (mut session, opening) = opened_in_place(path, &text, burst.delivery);
        openings.push(opening);
        session.focus = key.focus;
        let mut previous: Vec<Value> = Vec::new();
        let mut have_changed = |_: &Session<'_>, answer: &Answer| {
            let before = std::mem::replace(&mut previous, answer.items());
            assert!(before != previous, "the key did not change the diagnostics");
        };
        let ways = [
            (Duration::ZERO, Pace::AllAtOnce),
            (Duration::ZERO, Pace::OneAtATime),
            (RUNS_BEGIN, Pace::AllAtOnce),
        ];
        let replays = ways.map(|(pause, pace)| {
            session.pause = pause;
            burst.replay(&mut session, &key.toggle, pace, &mut have_changed)
        });
        print_replays(&burst, &["Without a pause", "one at a time", "After a pause"], &replays);
        println!("\nPeak memory: {} MB.", rounded(session.memory().peak()));
    }
    println!("\nOpen to diagnostics: {}.", openings.into_iter().collect::<Times>());
}
