//! What is asked after a key. The editors' bursts are read from a recording of the editors
//! themselves, which `tests/editors/record/run.sh` makes. Their own delays are left out, since no
//! server can shorten those.

use crate::answer::Answer;
use crate::edits::Toggle;
use crate::requests::{self, About, DIAGNOSTICS, HIGHLIGHTS, HINTS, Request, TOKENS};
use crate::session::{Delivery, Session};
use crate::timing::{Times, rounds};

const RECORDING: &str = include_str!("../typing.tsv");
/// The recording with this gap between keys holds all that a key sets off.
const UNHURRIED: &str = "2000";

pub(crate) struct Burst {
    pub(crate) name: &'static str,
    pub(crate) delivery: Delivery,
    pub(crate) requests: Vec<Request>,
}

pub(crate) struct Replay {
    /// From the edit to the last answer.
    pub(crate) whole: Times,
    /// For each request, unless the server does not offer it.
    pub(crate) each: Vec<Option<Times>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Pace {
    /// Each time counts from the edit.
    AllAtOnce,
    /// Each time is that request's own. The first includes the edit.
    OneAtATime,
}

impl Burst {
    /// The one that the targets speak of, then those of the editors.
    pub(crate) fn all() -> [Burst; 3] {
        [Burst::keystroke(), Burst::of("VS Code", "vscode"), Burst::of("Neovim", "neovim")]
    }

    pub(crate) fn keystroke() -> Burst {
        let requests = vec![DIAGNOSTICS, HINTS, HIGHLIGHTS, TOKENS];
        Burst { name: "Keystroke", delivery: Delivery::Pulled, requests }
    }

    fn of(name: &'static str, editor: &str) -> Burst {
        let mut requests: Vec<Request> =
            RECORDING.lines().flat_map(|line| recorded(editor, line)).collect();
        let pulls = requests.contains(&DIAGNOSTICS);
        if !pulls {
            requests.insert(0, DIAGNOSTICS);
        }
        Burst { name, delivery: if pulls { Delivery::Pulled } else { Delivery::Pushed }, requests }
    }

    /// Types the key and takes it back, again and again. `check` gets the diagnostics of each edit.
    pub(crate) fn replay(
        &self,
        session: &mut Session<'_>,
        key: &Toggle<'_>,
        pace: Pace,
        mut check: impl FnMut(&Session<'_>, &Answer),
    ) -> Replay {
        let asked: Vec<Request> =
            self.requests.iter().copied().filter(|&it| session.answers(it)).collect();
        let mut press = |session: &mut Session<'_>| -> Vec<f64> {
            session.edit(key);
            let answers: Vec<Answer> = match pace {
                Pace::AllAtOnce => session.ask_together(&asked),
                Pace::OneAtATime => asked.iter().map(|&it| session.ask(it)).collect(),
            };
            answers.iter().for_each(Answer::assert_sound);
            answers.iter().filter(|it| it.request == DIAGNOSTICS).for_each(|it| check(session, it));
            answers.iter().map(|it| it.milliseconds).collect()
        };
        // An editor has asked for all this once before anyone types.
        if session.answers(TOKENS) {
            session.ask(TOKENS);
        }
        let samples: Vec<Vec<f64>> =
            rounds(200).flat_map(|_| [press(session), press(session)]).collect();
        if session.answers(TOKENS) {
            session.check_tokens();
        }

        let whole = samples.iter().map(|times| match pace {
            Pace::AllAtOnce => times.iter().copied().fold(0.0, f64::max),
            Pace::OneAtATime => times.iter().sum(),
        });
        let mut columns = (0..asked.len()).map(|at| samples.iter().map(|it| it[at]).collect());
        let each = self.requests.iter().map(|it| asked.contains(it).then(|| columns.next())?);
        Replay { whole: whole.collect(), each: each.collect() }
    }
}

/// A line's request, as often as it follows a key. One that follows only some keys counts once.
fn recorded(editor: &str, line: &str) -> Vec<Request> {
    let cells: Vec<&str> = line.split('\t').collect();
    let &[sender, "delta", UNHURRIED, keys, method, sent, _, _, lines] = &cells[..] else {
        return Vec::new();
    };
    if sender != editor || method == "textDocument/didChange" {
        return Vec::new();
    }
    let known = requests::ALL.into_iter().find(|it| it.method == method.trim_end_matches("/delta"));
    let mut request = known.unwrap_or_else(|| panic!("{editor} sends {method}, which is unknown"));
    let number = |cell: &str| cell.parse::<usize>().expect("a count");
    if let About::Lines(_) = request.about {
        request.about = if lines == "all" { About::AllLines } else { About::Lines(number(lines)) };
    }
    let times = (number(sent) + number(keys) / 2) / number(keys);
    vec![request; times.max(1)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_gives_its_request_as_often_as_it_follows_a_key() {
        let line = "vscode\tdelta\t2000\t23\ttextDocument/inlayHint\t47\t0\t70\t209";
        assert_eq!(recorded("vscode", line), [Request { about: About::Lines(209), ..HINTS }; 2]);
        assert_eq!(recorded("neovim", line), []);
        assert_eq!(recorded("vscode", &line.replace("2000", "120")), []);
    }

    #[test]
    fn the_recording_has_both_editors() {
        for burst in Burst::all() {
            assert!(burst.requests.contains(&TOKENS), "{}", burst.name);
        }
    }
}
