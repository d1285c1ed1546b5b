//! `fixity run` beside CPython, on the same algorithms.

use std::path::Path;
use std::process::Command;

use crate::options::fixity;
use crate::programs::DIALECTS;
use crate::report::{heading, row};
use crate::timing::{Times, rounded, timed};

const ALGORITHMS: [&str; 3] = ["sieve", "recursion", "strings"];

fn printed_by(command: &mut Command) -> String {
    let output = command.output().expect("it starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).trim().into()
}

/// Eleven runs, or fewer if they are slow.
fn times_of(command: &mut Command, answer: &str) -> Times {
    const ENOUGH_MILLISECONDS: f64 = 1500.0;
    let mut samples = Vec::new();
    while samples.len() < 11 && samples.iter().sum::<f64>() < ENOUGH_MILLISECONDS {
        samples.push(timed(|| assert_eq!(printed_by(command), answer)));
    }
    samples.into_iter().collect()
}

pub(crate) fn beside_cpython() {
    // The name may be a launcher's, whose own start would be timed too.
    let python =
        printed_by(Command::new("python3").args(["-c", "import sys; print(sys.executable)"]));
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("programs");
    let file = |name: &str, extension| folder.join(name).with_extension(extension);
    let in_python = ALGORITHMS.map(|name| {
        let mut command = Command::new(&python);
        let answer = printed_by(command.arg(file(name, "py")));
        (times_of(&mut command, &answer), answer)
    });
    heading(&[&["Language"], &ALGORITHMS[..]].concat());
    let version = printed_by(Command::new(&python).arg("--version"));
    row(&[&[version], &in_python.each_ref().map(|(times, _)| times.to_string())[..]].concat());
    for language in DIALECTS.iter().filter(|it| file(ALGORITHMS[0], it.extension).exists()) {
        let cells = ALGORITHMS.iter().zip(&in_python).map(|(name, (theirs, answer))| {
            let ours = times_of(
                fixity()
                    .args(["run", "--max-steps", "9000000000"])
                    .arg(file(name, language.extension)),
                answer,
            );
            format!("{ours}, speed {}", rounded(theirs.median() / ours.median()))
        });
        row(&[language.name.into()].into_iter().chain(cells).collect::<Vec<String>>());
    }
}
