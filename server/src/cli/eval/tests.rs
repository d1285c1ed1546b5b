use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anstream::adapter::strip_str;
use fixity_analysis::{Settings, evaluate_with};
use fixity_syntax::Dialect;
use insta::assert_snapshot;
use tempfile::TempDir;

use super::completion::complete;
use super::session::Session;
use super::sheet::Sheet;

const TWICE: &str = "function Twice(n: integer): integer;\nbegin\n  Twice := 2 * n\nend;";

struct Desk {
    session: Session,
    folder: TempDir,
    interrupted: Arc<AtomicBool>,
}

impl Desk {
    fn new(dialect: Dialect) -> Desk {
        let (folder, interrupted) = (TempDir::new().unwrap(), Arc::<AtomicBool>::default());
        let sheet =
            Sheet::new(dialect, Settings::default(), folder.path().into(), interrupted.clone());
        Desk { session: Session::new(sheet), folder, interrupted }
    }

    fn enter(&mut self, text: &str) -> String {
        strip_str(&self.session.enter(text)).to_string()
    }

    /// The screen after typing these lines one by one.
    fn typing(&mut self, lines: &str) -> String {
        let show = |line| format!("{}{line}\n{}", self.session.prompt(), self.enter(line));
        lines.lines().map(show).collect()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }
}

#[test]
fn an_expression_gets_the_answer_that_piped_input_gets() {
    for dialect in Dialect::ALL {
        for expression in ["2 + 3 * 4", "7 / 2", "1 < 2", "(1.5 - 2) * 4"] {
            let piped = evaluate_with(dialect, &Settings::default(), expression);
            assert_eq!(Desk::new(dialect).enter(expression), format!("{piped}\n"));
        }
    }
}

#[test]
fn names_are_bound_and_bound_again_in_every_dialect() {
    for dialect in Dialect::ALL {
        let shown = Desk::new(dialect).enter("let n = 4\nlet n = n + 1\nn * 3");
        let values: Vec<_> = shown.lines().filter_map(|it| it.rsplit(" = ").next()).collect();
        assert_eq!(values, ["4", "5", "15"], "{dialect}: {shown}");
    }
}

#[test]
fn a_routine_waits_for_its_end_and_can_be_replaced() {
    let routines = [
        (Dialect::Pascal, TWICE, "Twice(21)"),
        (Dialect::Pcc2, "Function Twice(n)\n\nReturn 2 * n\nEndFunction", "Twice(21)"),
        (Dialect::Legato, "int twice(int n)\n{\n  return 2 * n;\n}", "twice(21)"),
        (
            Dialect::Sheerpower,
            "routine twice_of with n, returning r\n  r = 2 * n\nend routine",
            "twice_of(21)",
        ),
    ];
    for (dialect, routine, call) in routines {
        let mut desk = Desk::new(dialect);
        let (start, end) = routine.rsplit_once('\n').unwrap();
        for line in start.lines() {
            assert_eq!(desk.enter(line), "", "{dialect}");
            assert!(desk.session.prompt().ends_with("...> "), "{dialect}");
        }
        assert!(desk.enter(end).ends_with("is declared\n"), "{dialect}");
        assert!(desk.enter(call).ends_with(" 42\n"), "{dialect}");
        assert!(desk.enter(&routine.replace('2', "3")).ends_with("is replaced\n"), "{dialect}");
        assert!(desk.enter(call).ends_with(" 63\n"), "{dialect}");
    }
}

#[test]
fn a_declaration_ahead_is_not_replaced_by_its_body() {
    let mut desk = Desk::new(Dialect::Pascal);
    desk.enter("function Twice(n: integer): integer; forward;");
    let body = TWICE.replace("(n: integer): integer", "");
    assert_eq!(desk.enter(&body), "Twice is declared\n");
    assert!(desk.enter("Twice(4)").ends_with(" 8\n"));
}

#[test]
fn a_failed_line_leaves_the_sheet_as_it_was() {
    let mut desk = Desk::new(Dialect::Pascal);
    desk.enter(&format!("let n = 1\n{TWICE}\nTwice(n)"));
    let before = desk.enter("list");
    let breaks_a_call = TWICE.replace("n: integer", "n, m: integer");
    let failures =
        ["let n = 1 div 0", "let n =", "n + 'a'", "program: no.pas", "dialect c", &breaks_a_call];
    for line in failures {
        assert!(desk.enter(line).contains("error"), "{line}");
        assert_eq!(desk.enter("list"), before, "{line}");
    }
}

#[test]
fn a_name_that_nothing_binds_is_pointed_out() {
    for dialect in Dialect::ALL {
        let shown = Desk::new(dialect).enter("let width = 2\nwidth + hieght");
        assert!(shown.contains("`hieght`"), "{dialect}: {shown}");
    }
}

#[test]
fn an_interrupted_line_is_dropped() {
    let mut desk = Desk::new(Dialect::Pascal);
    desk.interrupted.store(true, Ordering::Relaxed);
    for line in ["let n = 1", "dialect pcc2", "explain 1"] {
        assert_eq!(desk.enter(line), "Interrupted.\n");
    }
    assert_eq!(desk.enter("list"), "dialect: pascal\n");
}

#[test]
fn a_paste_stops_at_a_failure() {
    let mut desk = Desk::new(Dialect::Pascal);
    let shown = desk.enter("let a = 1\r\nlet b = )\r\nexit\r\n");
    assert!(shown.ends_with("were not read.\n") && !desk.session.has_quit, "{shown}");
    assert_eq!(desk.enter("list"), "dialect: pascal\nlet a = 1\n");
}

#[test]
fn an_open_comment_waits_and_giving_up_says_why() {
    let mut desk = Desk::new(Dialect::Pascal);
    assert_eq!(desk.enter("{ one\nquit"), "");
    assert!(desk.session.give_up().contains("never closed"));
    assert!(desk.enter("{ one\ntwo }\n1 + 1").ends_with("= 2\n"));
}

#[test]
fn a_bound_name_wins_over_a_command_without_a_colon() {
    let mut desk = Desk::new(Dialect::Pascal);
    desk.enter("let quit = 3");
    assert_eq!(desk.enter("quit"), "quit : integer = 3\n");
    assert_eq!(desk.enter(":quit\n1"), "");
    assert!(desk.session.has_quit);
}

#[test]
fn the_last_expression_is_explained_as_it_was_before_it_changed_a_name() {
    let mut desk = Desk::new(Dialect::Legato);
    desk.enter("let n = 1\nlet n = n + 1");
    let shown = desk.enter("explain");
    assert!(shown.contains("= 2") && !shown.contains("= 3"), "{shown}");
}

#[test]
fn compare_keeps_what_this_dialect_takes_for_a_comment() {
    let shown = Desk::new(Dialect::Pcc2).enter("compare 7 % 4");
    assert!(shown.lines().any(|it| it.starts_with("Legato") && it.ends_with(" 3")), "{shown}");
}

#[test]
fn what_a_dialect_cannot_read_comes_back_with_one_that_can() {
    let mut desk = Desk::new(Dialect::Pascal);
    desk.enter(&format!("{TWICE}\nlet a = 7 div 2\nlet c = 5"));
    let before = desk.enter("list");
    desk.enter("dialect: legato");
    assert_eq!(desk.enter("list"), "dialect: legato\nlet c = 5\n");
    assert!(desk.enter("save s").contains("set aside: let a"));
    desk.enter("dialect PASCAL");
    assert_eq!(desk.enter("list"), before);
}

#[test]
fn a_long_call_is_run() {
    let mut desk = Desk::new(Dialect::Legato);
    desk.enter(
        "int count(int n) { int s; s = 0; while (s < n) s++; return 100000 / (s - 70000); }",
    );
    assert_snapshot!(desk.typing("count(80000)\ncount(70000)"), @"
    legato> count(80000)
    count(80000) : int ▸ 10
    legato> count(70000)
    error[failed-run]: this divides by zero
      |
    1 | count(70000)
      | ^^^^^^^^^^^^
    ");
}

#[test]
fn saving_replaces_a_file_only_when_told_to() {
    let mut desk = Desk::new(Dialect::Pcc2);
    assert!(desk.enter("let a = 1\nsave sums").ends_with("Saved sums.expr\n"));
    assert!(desk.enter("let b = 2\nsave sums.expr").contains("it exists"));
    assert_eq!(desk.read("sums.expr"), "dialect: pcc2\nlet a = 1\n");
    desk.enter("save! sums");
    assert_eq!(desk.read("sums.expr"), "dialect: pcc2\nlet a = 1\nlet b = 2\n");
    assert!(desk.enter("save nowhere/sums").contains("was not saved"));
}

#[test]
fn a_saved_worksheet_finds_its_program_from_another_folder() {
    let mut desk = Desk::new(Dialect::Pascal);
    let program = format!("program p;\n{TWICE}\nbegin end.");
    fs::write(desk.folder.path().join("p.pas"), &program).unwrap();
    fs::create_dir(desk.folder.path().join("below")).unwrap();
    desk.enter("program: p.pas\nTwice(4)\nsave below/s\nsave! p.pas");
    assert_eq!(desk.read("p.pas"), program);
    assert_eq!(desk.read("p.pas.expr"), "dialect: pascal\nprogram: p.pas\nTwice(4)\n");
    let shown = Desk::new(Dialect::Legato).enter(&desk.read("below/s.expr"));
    assert!(shown.ends_with("= 8\n"), "{shown}");
}

#[test]
fn tab_offers_names_built_ins_keywords_commands_and_dialects() {
    let mut desk = Desk::new(Dialect::Pascal);
    desk.enter("let width = 40");
    let cases = [
        ("1 + wid", 4, "width"),
        ("'é' + WID", 7, "width"),
        ("explain wid", 8, "width"),
        ("sqr", 0, "sqr sqrt"),
        ("func", 0, "function"),
        ("expl", 0, "explain"),
        (":qu", 1, "quit"),
        ("1 + expl", 4, ""),
        ("dialect p", 8, "paleovu pascal pcc2"),
        ("dialect: l", 9, "legato"),
    ];
    for (typed, start, words) in cases {
        let (at, found) = complete(&desk.session, typed);
        assert_eq!((at, found.join(" ").to_lowercase().as_str()), (start, words), "{typed}");
    }
}

#[test]
fn the_manuals_sessions_are_what_the_calculator_shows() {
    let page = include_str!("../../../../docs/calculator.md");
    let screens: Vec<_> = page.split("```text\n").skip(1).collect();
    assert!(!screens.is_empty());
    for screen in screens.iter().filter_map(|it| it.split("```").next()) {
        let is_prompt = |it: &str| it.trim() == "..." || Dialect::from_id(it).is_some();
        let prompted = screen.lines().filter_map(|it| it.split_once("> "));
        let typed: Vec<_> = prompted.filter(|it| is_prompt(it.0)).map(|it| it.1).collect();
        let shown = Desk::new(Dialect::Pascal).typing(&typed.join("\n"));
        assert!(shown == screen, "it shows:\n{shown}");
    }
}
