//! References in a large workspace, beside checking all of it.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use super::command_line::check;
use crate::edits::{Key, position_of};
use crate::options::shrunk;
use crate::programs::PASCAL;
use crate::report::{heading, named_row, times_faster, within_megabytes};
use crate::requests::REFERENCES;
use crate::session::{Delivery, Session, scratch_folder};
use crate::timing::{Times, milliseconds, rounded, rounds};

const FILES: usize = 20_000;
const FILES_IN_A_FOLDER: usize = 100;
const ROUTINES_IN_A_FILE: usize = 3;
/// The constants of the shared include, and which programs use each: every so many.
const SHARED: [(&str, usize); 2] = [("rare", 1000), ("common", 20)];
/// A server that has announced no indexing by then is taken to do none.
const TIME_TO_ANNOUNCE: Duration = Duration::from_secs(1);

fn program(number: usize) -> String {
    let used = SHARED.iter().filter(|(_, every)| number.is_multiple_of(*every));
    let uses: String = used.map(|(name, _)| format!("  g := h + {name};\n")).collect();
    let include = if uses.is_empty() { "" } else { "{$I ../shared.inc}" };
    // No two files are the same, so that a server cannot share their analysis.
    PASCAL
        .with_routines(ROUTINES_IN_A_FILE)
        .replacen("program bench;", &format!("program p{number}; {include}"), 1)
        .replace("begin\nend.", &format!("begin\n{uses}end."))
}

fn write_workspace(root: &Path, files: usize) -> std::io::Result<()> {
    let constants: String = SHARED.map(|(name, _)| format!("const {name} = 1;\n")).concat();
    fs::write(root.join("shared.inc"), constants)?;
    for number in 0..files {
        let folder = root.join((number / FILES_IN_A_FOLDER).to_string());
        fs::create_dir_all(&folder)?;
        fs::write(folder.join(format!("p{number}.pas")), program(number))?;
    }
    Ok(())
}

pub(crate) fn references() {
    let (scratch, files) = (scratch_folder(), shrunk(FILES));
    let root = scratch.path();
    write_workspace(root, files).expect("the folder is writable");
    let (checking, checking_peak) = check(root);

    let (text, start) = (program(0), Instant::now());
    let mut session =
        Session::start_in(root, &root.join("0/p0.pas"), &PASCAL, &text, Delivery::Pulled);
    session.open_clean();
    let mut has_indexed = session.settle(Duration::ZERO);
    has_indexed = has_indexed || session.settle(TIME_TO_ANNOUNCE);
    heading(&[format!("{files} files"), "Time".into(), "Peak memory, MB".into()]);
    named_row("`fixity check`", [checking, checking_peak].map(rounded));
    match has_indexed {
        true => named_row(
            "Starting and indexing",
            [milliseconds(start.elapsed()), session.memory().peak()].map(rounded),
        ),
        false => named_row("No indexing was announced", ["-"; 2]),
    }

    let key = Key::all_from(&text, 0).find(|it| it.focus.name.1 > 0).expect("it has assignments");
    for (name, every) in SHARED {
        let users = files.div_ceil(every);
        session.focus.name = position_of(&text, text.find(name).expect("the first uses both"));
        let ask = |_| {
            // An edit between requests, so that no answer can simply be kept.
            session.edit_to_diagnostics(&key.toggle);
            let answer = session.ask(REFERENCES);
            assert_eq!(answer.items().len(), users, "the references to `{name}`");
            answer.milliseconds
        };
        let samples: Vec<f64> = rounds(20).map(ask).collect();
        let (first, later) = (samples[0], samples[1..].iter().copied().collect::<Times>());
        named_row(
            format!("References in {users} of them: the first time, and later"),
            [format!("{}, {later}", rounded(first)), rounded(session.memory().peak())],
        );
        let measure = format!("References in {users} of {files} files, against `fixity check`");
        times_faster(&measure, first.max(later.median()), checking, 20.0);
    }
    within_megabytes("Peak memory in that workspace", session.memory().peak(), 200.0);
}
