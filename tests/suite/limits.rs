//! Input far beyond real use, under a cap of 1 GiB of memory.

#![cfg(target_os = "linux")]

use std::process::Command;

use serde_json::json;

use crate::client::{Client, document};
use crate::support::{FIXITY, Folder, Run, run};

fn capped_command(arguments: &[&str]) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -v 1048576 && exec \"$@\"", "sh", FIXITY]).args(arguments);
    command
}

fn capped(folder: &Folder, arguments: &[&str], input: &str) -> Run {
    run(capped_command(arguments).current_dir(folder.path("")), input)
}

fn codes_in(folder: &Folder, name: &str) -> Vec<String> {
    let run = capped(folder, &["check", "--format", "json", name], "");
    assert!(run.status < 2 && run.stderr.is_empty(), "{name}: {}", run.stderr);
    run.json().iter().map(|it| it["code"].as_str().unwrap().to_owned()).collect()
}

fn codes(name: &str, text: &str) -> Vec<String> {
    codes_in(&Folder::with(&[(name, text)]), name)
}

/// For each dialect: a file name, a statement around `@`, and an expression that fails.
const STATEMENTS: [(&str, &str, &str); 5] = [
    ("a.pas", "x := @;\n", "1 div 0"),
    ("a.q", "x := @\n", "1 / 0"),
    ("a.spsrc", "x = @\n", "mod(1, 0)"),
    ("a.ls", "X = @;\n", "1 / 0"),
    ("a.pvq", "@ > 0\n", "1 / 0"),
];

#[test]
fn a_monstrous_expression_is_one_warning_and_the_next_line_is_still_checked() {
    let monsters = [
        "(".repeat(200_000) + "1" + &")".repeat(200_000),
        "1+".repeat(300_000) + "1",
        "- ".repeat(200_000) + "1",
    ];
    for (name, statement, faulty) in STATEMENTS {
        for monster in &monsters {
            let text = statement.replace('@', monster) + &statement.replace('@', faulty);
            assert_eq!(
                codes(name, &text),
                ["limit", "division-by-zero"],
                "{name}: {}",
                &monster[..4]
            );
        }
    }
}

#[test]
fn an_expression_just_within_the_limit_is_evaluated() {
    let large = ["(".repeat(990) + "1" + &")".repeat(990), "0+".repeat(990) + "1"];
    for dialect in ["pascal", "pcc2", "sheerpower", "legato", "paleovu"] {
        let answers = capped(
            &Folder::with(&[]),
            &["eval", "--dialect", dialect, "--format", "json"],
            &large.join("\n"),
        )
        .json();
        assert_eq!([&answers[0]["value"], &answers[1]["value"]], ["1", "1"], "{dialect}");
    }
}

#[test]
fn blocks_that_nest_too_deep_are_one_warning() {
    let blocks = [
        ("a.pas", "begin\n", "end;\n"),
        ("a.q", "If x Then\n", "EndIf\n"),
        ("a.spsrc", "do\n", "loop\n"),
        ("a.ls", "{\n", "}\n"),
    ];
    for (name, open, close) in blocks {
        assert_eq!(
            codes(name, &(open.repeat(200_000) + &close.repeat(200_000))),
            ["limit"],
            "{name}"
        );
        assert_eq!(codes(name, &(open.repeat(300) + &close.repeat(300))), [""; 0], "{name}");
    }
}

#[test]
fn wherever_the_limit_on_nesting_falls_no_error_follows() {
    let blocks = [
        ("a.pas", "if a > 1 then begin x := (1 + 2);\n", "end;\n"),
        ("a.pas", "while f(a) do begin\n", "end;\n"),
        ("a.pas", "case a + 1 of 1: repeat\n", "until a end;\n"),
        ("a.q", "If (a) Then\n", "EndIf\n"),
        ("a.spsrc", "for i = 1 to (a)\n", "next i\n"),
        ("a.ls", "if (A > (1)) {\n", "}\n"),
    ];
    for (name, open, close) in blocks {
        for outer in 0..3 {
            let (begin, end) = if name == "a.pas" { ("begin ", "end;") } else { ("", "") };
            let text =
                [begin.repeat(outer), open.repeat(1100), close.repeat(1100), end.repeat(outer)];
            let mut found = codes(name, &text.concat());
            found.dedup();
            assert_eq!(found, ["limit"], "{open}");
        }
    }
}

#[test]
fn a_huge_result_simply_has_no_value() {
    let huge = [
        ("pcc2", "String(2000000000, \"ab\")"),
        ("sheerpower", "9^99999999"),
        ("sheerpower", "repeat$('ab', 2000000000)"),
        ("legato", "PadString(\"\", 2000000000)"),
    ];
    for (dialect, expression) in huge {
        let answer = capped(
            &Folder::with(&[]),
            &["eval", "--dialect", dialect, "--format", "json", expression],
            "",
        )
        .json()
        .remove(0);
        assert!(answer["grouping"].is_string() && answer["value"].is_null(), "{answer}");
    }
}

#[test]
fn doubling_again_and_again_comes_to_an_end() {
    let doubled = |first: &str, again: &str| first.to_owned() + &again.repeat(100);
    assert_eq!(codes("a.q", &doubled("s := \"ab\"\n", "s := s & s\n")), [""; 0]);
    assert_eq!(
        codes("a.spsrc", &doubled("s$ = 'ab'\nn = 9\n", "s$ = s$ + s$\nn = n * n\n")),
        [""; 0]
    );
    assert_eq!(codes("a.ls", &doubled("string s = \"ab\";\n", "s = s + s;\n")), [""; 0]);
    let macros: String = (1..100).map(|n| format!("#define M{n} M{0} + M{0}\n", n - 1)).collect();
    assert_eq!(
        codes("a.ls", &format!("#define M0 1\n{macros}int x = M99;\nx = 1 / 0;")),
        ["division-by-zero"]
    );
}

#[test]
fn include_cycles_loops_and_devices_end() {
    let folder = Folder::with(&[
        ("a.pas", "program a; {$I b} begin write(1 div zero) end."),
        ("b.pas", "const zero = 0; {$I a} {$I b}"),
        ("odd.pas", "{$I loop} {$I /dev/null} {$I self}"),
        ("deep0.pas", "program p; {$I deep1} begin write(lost) end."),
    ]);
    std::os::unix::fs::symlink("loop", folder.path("loop")).unwrap();
    std::os::unix::fs::symlink(".", folder.path("self")).unwrap();
    (1..100).for_each(|n| {
        folder.write(&format!("deep{n}.pas"), format!("{{$I deep{0}}} {{$I deep{0}}}", n + 1))
    });
    assert_eq!(codes_in(&folder, "a.pas"), ["division-by-zero"]);
    assert_eq!(codes_in(&folder, "odd.pas"), ["missing-include"; 3]);
    assert_eq!(codes_in(&folder, "deep0.pas"), ["missing-include"]);
    assert!(folder.run(&["check", "."]).stdout.contains("Checked 103 files"));
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let run = capped(&Folder::with(&[("a.pas", &" ".repeat(13 << 20))]), &["check", "a.pas"], "");
    assert_eq!(
        (run.status, run.stderr.contains("larger than 12 MiB")),
        (2, true),
        "{}",
        run.stderr
    );
}

#[test]
fn diagnostics_are_capped_and_errors_kept_first() {
    let found = codes("a.pas", &("1 div 0; ".repeat(20_000) + "1 + true"));
    assert_eq!(
        (found.len(), &found[found.len() - 2][..], &found[found.len() - 1][..]),
        (1001, "limit", "type")
    );
}

#[test]
fn a_file_of_nothing_but_syntax_errors_is_given_up() {
    let found = codes("a.q", &")\n".repeat(4_000_000));
    assert_eq!((found.len(), found.last().unwrap().as_str()), (1001, "limit"));
}

#[test]
fn a_file_of_nothing_but_warnings_stays_within_memory() {
    assert_eq!(codes("a.pvq", &"1\n".repeat(1_300_000)).len(), 1001);
}

#[test]
fn endless_recursion_and_endless_allocation_end_at_a_limit() {
    let cases = [
        ("a.pas", "program p; procedure q; begin q end; begin q end.", "deep"),
        (
            "a.pas",
            "program p; procedure q; var a: array[1..30000] of real; begin a[1] := 0; q end; begin q end.",
            "memory",
        ),
        (
            "a.pas",
            "program p; type t = array[1..999] of real; var x: ^t; begin while true do new(x) end.",
            "memory",
        ),
        ("a.q", "Sub q\n  q\nEndSub\nq\n", "deep"),
        (
            "a.q",
            "Function Link(rest)\nDim a(9999)\na(0) := rest\nReturn a\nEndFunction\nDim kept\nDo\nkept := Link(kept)\nLoop\n",
            "memory",
        ),
        ("a.spsrc", "dim a$(0)\ndo\n  a$(0) = space$(9999)\nloop\n", "memory"),
        (
            "a.ls",
            "string a[]; int i;\nwhile (1) { a[i] = PadString(\"\", 9999); i++; }\n",
            "memory",
        ),
    ];
    for (name, text, limit) in cases {
        let run = capped(&Folder::with(&[(name, text)]), &["run", name], "");
        assert!(run.status == 2 && run.stderr.contains(limit), "{text}: {}", run.stderr);
    }
    let folder = Folder::with(&[("a.pas", cases[0].1)]);
    let run = capped(&folder, &["run", "--max-depth", "999999999", "a.pas"], "");
    assert!(run.status == 2 && run.stderr.contains("memory"), "{}", run.stderr);
}

#[test]
#[cfg(target_env = "gnu")]
fn a_capped_server_shares_one_arena_and_loses_no_message() {
    let mut client = Client::spawn(capped_command(&["lsp"]).env_remove("MALLOC_ARENA_MAX"));
    client.initialize(json!({"capabilities": {}}));
    client.open("untitled:a", "pascal", "procedure p; begin end;");
    let outline = client.request("textDocument/documentSymbol", document("untitled:a"));
    assert_eq!(outline[0]["name"], "p");
    let environment = std::fs::read(format!("/proc/{}/environ", client.process.id())).unwrap();
    assert!(environment.split(|it| *it == 0).any(|it| it == b"MALLOC_ARENA_MAX=1"));
}
