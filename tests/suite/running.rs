//! `fixity run`.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use insta::assert_snapshot;

use crate::support::{FIXITY, Folder, Run, run};

fn run_with(name: &str, text: &str, options: &[&str], input: &str) -> Run {
    let folder = Folder::with(&[(name, text)]);
    run(Command::new(FIXITY).arg("run").args(options).arg(name).current_dir(folder.path("")), input)
}

fn pascal(text: &str) -> Run {
    run_with("a.pas", text, &[], "")
}

#[test]
fn a_program_reads_its_input_and_finishes_with_0() {
    let text = "program p; var a, b: integer; begin read(a, b); writeln(a * b) end.";
    let run = run_with("sum.txt", text, &["--dialect", "pascal"], "6\r\n7");
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "42\n", ""));
}

#[test]
fn a_byte_order_mark_is_no_part_of_the_input() {
    let text = "program p; var a: integer; begin read(a); writeln(a + 1) end.";
    let run = run_with("a.pas", text, &[], "\u{feff}6\r\n");
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "7\n", ""));
}

#[test]
fn a_failure_shows_its_place_and_the_calls_that_led_there() {
    let run = pascal(
        "program p;\nfunction f(n: integer): integer;\nbegin\n  f := 10 div n\nend;\nprocedure q;\nbegin\n  write(f(0))\nend;\nbegin\n  writeln('before');\n  q\nend.",
    );
    assert_eq!((run.status, &*run.stdout), (1, "before\n"));
    assert_snapshot!(run.stderr, @"
    failed: this divides by zero
     --> a.pas:4:8
      |
    4 |   f := 10 div n
      |        ^^^^^^^^
      |
      = note: called as `f(0)` at a.pas:8:9
      = note: called as `q` at a.pas:12:3
    ");
}

#[test]
fn a_program_with_errors_is_not_started_even_if_they_are_silenced() {
    let run =
        pascal("program p; begin writeln('hello');\n{ fixity: allow type }\nwrite(1 + true) end.");
    assert_eq!((run.status, &*run.stdout), (1, ""));
    assert!(run.stderr.contains("`+` cannot take"), "{}", run.stderr);
}

#[test]
fn what_cannot_be_known_stops_a_run_with_2() {
    let run = pascal("program p; begin\nwriteln('rolling');\nwriteln(Random(6))\nend.");
    assert_eq!((run.status, &*run.stdout), (2, "rolling\n"));
    assert_snapshot!(run.stderr, @"
    stopped: what `random` does here cannot be known
     --> a.pas:3:9
      |
    3 | writeln(Random(6))
      |         ^^^^^^^^^
    ");
}

#[test]
fn what_is_no_program_is_refused_with_the_reason() {
    let reason = |name, text| {
        let run = run_with(name, text, &[], "");
        assert_eq!(run.status, 2);
        run.stderr
    };
    assert!(reason("a.pvq", "1 < 2").contains("is no program"));
    assert!(reason("a.txt", "").contains("--dialect"));
    assert!(Folder::with(&[]).run(&["run", "lost.pas"]).stderr.contains("no such file"));
}

#[test]
fn a_run_neither_reads_nor_writes_real_files() {
    let text = "program p; var f: text; s: string[9];
        begin assign(f, 'made.txt'); rewrite(f); writeln(f, 'mine'); reset(f); readln(f, s); writeln(s);
        assign(f, 'real.txt'); reset(f); readln(f, s); writeln(s) end.";
    let folder = Folder::with(&[("a.pas", text), ("real.txt", "private\n")]);
    let run = folder.run(&["run", "a.pas"]);
    assert_eq!((run.status, &*run.stdout), (2, "mine\n"));
    assert!(!folder.path("made.txt").exists());
}

#[test]
fn each_limit_stops_a_run_and_its_flag_raises_it() {
    let cases = [
        ("--max-steps", ["100", "10000"], "var i: integer; begin for i := 1 to 999 do end."),
        (
            "--max-depth",
            ["10", "100"],
            "procedure q(n: integer); begin if n > 0 then q(n - 1) end; begin q(50) end.",
        ),
        (
            "--max-memory",
            ["1", "64"],
            "var a: array[1..300, 1..1000] of real; begin a[1, 1] := 0 end.",
        ),
        (
            "--max-output",
            ["1", "2"],
            "var i: integer; begin for i := 1 to 100 do write(0:15000) end.",
        ),
    ];
    for (flag, values, program) in cases {
        let [low, high] =
            values.map(|it| run_with("a.pas", &format!("program p; {program}"), &[flag, it], ""));
        assert_eq!((low.status, high.status), (2, 0), "{flag}: {}{}", low.stderr, high.stderr);
        assert!(low.stderr.contains(&format!("more than {}", values[0])), "{}", low.stderr);
    }
}

#[test]
fn a_prompt_is_shown_before_its_answer_is_awaited() {
    let text = "program p; var n: integer; begin write('n? '); readln(n); write(n + 1) end.";
    let folder = Folder::with(&[("a.pas", text)]);
    let mut command = Command::new(FIXITY);
    command.arg("run").arg(folder.path("a.pas")).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut prompt = [0; 3];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    assert_eq!(&prompt, b"n? ");
    child.stdin.as_mut().unwrap().write_all(b"41\n").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"42");
}
