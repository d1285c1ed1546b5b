//! Every request on the largest file that is allowed, and on a tenth of it.

use crate::edits::{Key, middle, position_of};
use crate::options::shrunk;
use crate::programs::PASCAL;
use crate::report::{at_most_times, heading, named_row, within_megabytes};
use crate::requests::{self, DIAGNOSTICS, Focus};
use crate::session::{Delivery, Session};
use crate::timing::{Times, rounded};

/// As in docs/limits.md, less a byte for the key that is typed.
const LARGEST: usize = (12 << 20) - 1;

struct Cost {
    work: String,
    milliseconds: f64,
    /// The peak of the whole process.
    megabytes: f64,
}

/// Each routine has a global beside it, so that work which is quadratic in either shows.
fn program(bytes: usize) -> String {
    let with = |routines: usize| {
        let globals: String = (0..routines).map(|it| format!("  g{it}: integer;\n")).collect();
        PASCAL.with_routines(routines).replacen("function ", &format!("{globals}function "), 1)
    };
    // A routine's length hardly depends on its number, so this soon fits.
    let mut routines = bytes / (with(10).len() / 11);
    loop {
        let text = with(routines);
        if text.len() <= bytes {
            return text;
        }
        routines = routines * bytes / text.len();
    }
}

/// A new process with the text open, and how long that took.
fn opened(text: &str) -> (Session<'_>, f64) {
    let mut session = Session::start(&PASCAL, text, Delivery::Pulled);
    let find = |words: &str| {
        let from = middle(text);
        position_of(text, from + text[from..].find(words).expect("every routine has it"))
    };
    // The name is one that every routine uses, and the cursor is on an argument of a call.
    session.focus = Focus { name: find("limit"), cursor: find("x, y - 1") };
    let opening = session.open_clean();
    (session, opening)
}

/// Each request in a process of its own, and then all of them in one.
fn costs(text: &str) -> Vec<Cost> {
    let cost = |work: String, milliseconds: f64, session: &Session<'_>| Cost {
        work,
        milliseconds,
        megabytes: session.memory().peak(),
    };
    let ((mut session, opening), key) = (opened(text), Key::in_the_middle(text).toggle);
    let mut costs = vec![cost("open to diagnostics".into(), opening, &session)];
    let there_and_back = [(); 2].map(|()| session.edit_to_diagnostics(&key));
    costs.push(cost("two edits to diagnostics".into(), there_and_back.iter().sum(), &session));

    let mut requests = requests::ALL.to_vec();
    requests.retain(|&it| it != DIAGNOSTICS && session.answers(it));
    for &request in &requests {
        let (mut alone, _) = opened(text);
        costs.push(cost(request.to_string(), alone.ask(request).milliseconds, &alone));
    }
    let in_turn = requests.iter().map(|&it| session.ask(it).milliseconds).sum();
    costs.push(cost("all of them in one process".into(), in_turn, &session));
    costs
}

pub(crate) fn every_request() {
    let tenth = program(shrunk(LARGEST) / 10);
    // The small times are the noisy ones, and cheap to take again.
    let small = [(); 3].map(|()| costs(&tenth));
    let large = costs(&program(shrunk(LARGEST)));

    heading(&["Pascal", "1.2 MiB", "12 MiB", "Ratio", "Peak memory, MB", "Ratio"]);
    let mut pairs: Vec<(&Cost, f64, f64)> = Vec::new();
    for (index, cost) in large.iter().enumerate() {
        let time = small.iter().map(|it| it[index].milliseconds).collect::<Times>().median();
        let peak = small[0][index].megabytes;
        let times = [time, cost.milliseconds, cost.milliseconds / time].map(rounded);
        let peaks = format!("{} and {}", rounded(peak), rounded(cost.megabytes));
        named_row(&cost.work, times.into_iter().chain([peaks, rounded(cost.megabytes / peak)]));
        pairs.push((cost, time, peak));
    }

    let (in_turn, ..) = pairs.pop().expect("it is the last");
    let worst = |badness: fn(&(&Cost, f64, f64)) -> f64| {
        *pairs.iter().max_by(|a, b| badness(a).total_cmp(&badness(b))).expect("it was opened")
    };
    let (cost, ..) = worst(|it| it.0.megabytes);
    within_megabytes(&format!("The largest file's peak ({})", cost.work), cost.megabytes, 1024.0);
    within_megabytes("The same after all requests in turn", in_turn.megabytes, 1024.0);
    let (cost, time, _) = worst(|it| it.0.milliseconds / it.1);
    let measure = format!("Its time against a tenth's, at worst ({})", cost.work);
    at_most_times(&measure, cost.milliseconds, time, 12.0);
    let (cost, _, peak) = worst(|it| it.0.megabytes / it.2);
    let measure = format!("Its memory against a tenth's, at worst ({})", cost.work);
    at_most_times(&measure, cost.megabytes, peak, 12.0);
}
