use std::process::{Command, Stdio};

use insta::assert_snapshot;
use serde_json::json;

use crate::support::{FIXITY, Folder, fixity, native};

const FAULTY: &str = "program p; var a, b: integer;\nbegin if a > b and b > 0 then end.\n";

#[test]
fn check_shows_an_excerpt() {
    let run = Folder::with(&[("p.pas", FAULTY)]).run(&["check", "p.pas"]);
    assert_eq!(run.status, 1);
    assert_snapshot!(run.stdout, @"
    error[missing-parentheses]: `and` binds tighter than `>`, so this reads `a > (b and b) > 0`; write `(a > b) and (b > 0)`
     --> p.pas:2:10
      |
    2 | begin if a > b and b > 0 then end.
      |          ^^^^^^^^^^^^^^^

    Checked 1 file: 1 error, 0 warnings.
    ");
}

#[test]
fn check_counts_columns_in_characters() {
    let run =
        Folder::with(&[("a.q", "Print \"é😀\" + 1\n")]).run(&["check", "--format", "json", "a.q"]);
    assert_snapshot!(run.stdout, @r#"{"path":"a.q","line":1,"column":12,"end_line":1,"end_column":13,"severity":"error","code":"type","message":"`+` cannot take a string and an integer; it takes two numbers or two strings"}"#);
}

#[test]
fn warnings_alone_leave_the_status_clean() {
    let folder = Folder::with(&[("a.pas", "1 div 0")]);
    assert_eq!(folder.findings("a.pas"), ["1:1 warning division-by-zero"]);
    assert_eq!(folder.run(&["check", "a.pas"]).status, 0);
}

#[test]
fn a_file_that_cannot_be_checked_does_not_stop_the_others() {
    let run = Folder::with(&[("p.pas", FAULTY), ("notes.txt", "1")]).run(&[
        "check",
        "--format",
        "json",
        "gone.pas",
        "notes.txt",
        "p.pas",
    ]);
    assert_eq!((run.status, run.json().len()), (2, 1));
    assert_snapshot!(run.stderr, @"
    fixity: cannot check notes.txt: its dialect is unknown; give --dialect with one of pascal, pcc2, sheerpower, legato, paleovu
    fixity: cannot check gone.pas: no such file or directory
    ");
}

#[test]
fn a_folder_is_checked_in_a_stable_order() {
    let names: Vec<_> = (0..40).map(|n| native(&format!("d{}/f{n:02}.PAS", n / 10))).collect();
    let folder = Folder::with(&[(".git/x.pas", "("), ("readme.txt", "("), ("z.q", "(")]);
    // The early files take longest.
    names
        .iter()
        .enumerate()
        .for_each(|(n, name)| folder.write(name, "1 + 1;\n".repeat(40 * (40 - n)) + "("));
    let paths = |arguments: &[&str]| -> Vec<_> {
        folder
            .run(arguments)
            .json()
            .iter()
            .map(|it| it["path"].as_str().unwrap()[2..].to_owned())
            .collect()
    };
    assert_eq!(paths(&["check", "--format", "json", "--dialect", "pascal", "."]), names);
    assert_eq!(paths(&["check", "--format", "json", "."]).last().unwrap(), "z.q");
}

#[test]
fn an_unknown_dialect_is_named() {
    let run = fixity(&["eval", "--dialect", "cobol", "1"], "");
    assert_eq!(run.status, 2);
    assert!(run.stderr.contains("'cobol'") && run.stderr.contains("paleovu"), "{}", run.stderr);
}

#[test]
fn eval_gives_one_answer_a_line() {
    let run = fixity(
        &["eval", "--dialect", "pascal"],
        "2 + 3 * 4 - 1\r\n\n1 +\n1 div 0\nx > 1\n(-8) shr 1",
    );
    assert_eq!(run.status, 1);
    assert_snapshot!(run.stdout, @"
    (2 + (3 * 4)) - 1 : integer = 13

    error[syntax]: expected an operand after this
    1 div 0  -- error[division-by-zero]: this divides by zero
    x > 1 : Boolean
    (-8) shr 1 : integer = -4  -- warning[disputed]: the manual says `shr` copies the sign bit, but ALICE 1.3.1 fills with zeros
    ");
}

#[test]
fn eval_takes_an_expression_that_starts_with_a_minus() {
    let run = fixity(&["eval", "--dialect", "pcc2", "--format", "json", "-2^2"], "");
    assert_eq!(
        (run.status, run.json()),
        (
            0,
            vec![
                json!({ "grouping": "-(2 ^ 2)", "type": "integer", "value": "-4", "diagnostics": [] })
            ]
        )
    );
}

#[test]
fn explain_shows_skipped_operands_and_the_failing_step() {
    let [skipping, failing] = ["2 * 3 > 1 Or 1 / 0", "Abs(-3) + 7 \\ (2 - 2)"]
        .map(|it| fixity(&["explain", "--dialect", "pcc2", it], ""));
    assert_eq!((skipping.status, failing.status), (0, 1));
    assert_snapshot!(skipping.stdout + "\n" + &failing.stdout, @r"
    ((2 * 3) > 1) Or (1 / 0)

    step
       6  2 * 3 > 1 Or 1 / 0  boolean = True
       5  ├─ 2 * 3 > 1        boolean = True
       3  │  ├─ 2 * 3         integer = 6
       1  │  │  ├─ 2          integer = 2
       2  │  │  └─ 3          integer = 3
       4  │  └─ 1             integer = 1
          └─ 1 / 0            skipped
             ├─ 1             skipped
             └─ 0             skipped

    Abs(-3) + (7 \ (2 - 2))

    step
       9  Abs(-3) + 7 \ (2 - 2)  unknown
       3  ├─ Abs(-3)             integer = 3
       2  │  └─ -3               integer = -3
       1  │     └─ 3             integer = 3
       8  └─ 7 \ (2 - 2)         fails here
       4     ├─ 7                integer = 7
       7     └─ 2 - 2            integer = 0
       5        ├─ 2             integer = 2
       6        └─ 2             integer = 2

    error[division-by-zero]: this divides by zero
    ");
}

#[test]
fn compare_says_why_a_dialect_rejects_an_expression() {
    assert_snapshot!(["not 1 = 2", "7 / 2", "2 ^ 3 ^ 2", "7 % 4"].map(|it| fixity(&["compare", it], "").stdout).join("\n"), @"
    Dialect       Grouping     Type     Value
    ALICE Pascal  (not 1) = 2  Boolean  false
    PCC2          not (1 = 2)  boolean  True
    Sheerpower    not (1 = 2)  boolean  true
    Legato        -            -        syntax error
    PaleoVu       (not 1) = 2  Boolean  false

    ALICE Pascal: warning[negated-operand]: `not` binds tighter than `=`, so this reads `(not 1) = 2`
    Legato: error[syntax]: write `!` for `not`
    PaleoVu: warning[negated-operand]: `NOT` binds tighter than `=`, so this reads `(not 1) = 2`, whose result is forced

    Dialect       Grouping  Type   Value
    ALICE Pascal  7 / 2     real   3.5
    PCC2          7 / 2     float  3.5
    Sheerpower    7 / 2     real   3.5
    Legato        7 / 2     int    3
    PaleoVu       7 / 2     Long   3

    Dialect       Grouping     Type     Value
    ALICE Pascal  -            -        syntax error
    PCC2          2 ^ (3 ^ 2)  integer  512
    Sheerpower    (2 ^ 3) ^ 2  real     64
    Legato        (2 ^ 3) ^ 2  int      3
    PaleoVu       -            -        syntax error

    ALICE Pascal: error[syntax]: expected an operator, found `^`
    Sheerpower: warning[assumed-grouping]: Sheerpower does not document this grouping; Fixity assumes that of other BASICs, so this reads `(2 ^ 3) ^ 2`
    PaleoVu: error[syntax]: expected an operator, found `^`

    Dialect       Grouping  Type     Value
    ALICE Pascal  7 % 4     -        syntax error
    PCC2          7         integer  7
    Sheerpower    -         -        syntax error
    Legato        7 % 4     int      3
    PaleoVu       -         -        syntax error

    ALICE Pascal: error[syntax]: ALICE Pascal has no `%`; write `mod`
    PCC2: `% 4` is a comment
    Sheerpower: error[syntax]: expected an operator, found `%`
    PaleoVu: error[syntax]: expected an operator, found `%`
    ");
}

#[test]
fn version_and_completions_are_offered() {
    assert_eq!(
        fixity(&["--version"], "").stdout,
        format!("fixity {}\n", env!("CARGO_PKG_VERSION"))
    );
    assert!(fixity(&["completions", "bash"], "").stdout.contains("sheerpower"));
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let folder = Folder::with(&[("a.pas", &"1 + true;\n".repeat(900))]);
    let mut child = Command::new(FIXITY)
        .arg("check")
        .arg(folder.path("a.pas"))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(1), 0));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    const HOSTILE: &str = "\"\x1b[2J\u{9b}\u{202e}\x07\" * 2";
    // Windows allows no escape in a name.
    let name = if cfg!(windows) { "\u{202e}.q" } else { "\x1b[31m.q" };
    let folder = Folder::with(&[(
        name,
        &format!("% padding, so that this still looks like text\nPrint {HOSTILE}\n\x1b"),
    )]);
    let commands: [&[&str]; 7] = [
        &["check", name],
        &["check", "--format", "json", name],
        &["check", "\x1b[31m.missing"],
        &["eval", "--dialect", "pcc2", HOSTILE],
        &["eval", "--dialect", "pcc2", "--format", "json", HOSTILE],
        &["explain", "--dialect", "pcc2", HOSTILE],
        &["compare", HOSTILE],
    ];
    for run in commands.map(|arguments| folder.run(arguments)) {
        let output = run.stdout + &run.stderr;
        assert!(
            !output.is_empty() && !output.contains(['\x1b', '\u{9b}', '\u{202e}', '\x07']),
            "{output:?}"
        );
    }
}
