//! The comment of a declaration, in hover, completion and signature help.

use fixity_syntax::Dialect::{self, Legato, Pascal, Pcc2, Sheerpower};

use super::at_cursor;

fn hover(dialect: Dialect, text: &str) -> String {
    let (mut analysis, offset) = at_cursor(dialect, text);
    analysis.hover(offset).expect("a hover").content.to_plain_text()
}

#[test]
fn hover_shows_the_comment_above_a_routine() {
    for (dialect, text) in [
        (Pascal, "{ other }\n\n{ Says\n  hello. }\nprocedure hi; begin end;\nbegin $0hi end."),
        (Pcc2, "% other\n\n% Says\n% hello.\nSub Hi\nEndSub\n$0Hi\n"),
        (
            Sheerpower,
            "$0say_hi\n! other\n\n!!!!!!\n! Says\n! hello.\nroutine say_hi\nend routine\n",
        ),
        (Legato, "int n; // other\n/**\n * Says\n * hello.\n */\nvoid hi() { $0hi(); }"),
    ] {
        let shown = hover(dialect, text);
        assert!(shown.ends_with("\n\nSays\nhello.") && !shown.contains("other"), "{shown}");
    }
}

#[test]
fn each_name_has_the_comment_of_its_own_declaration() {
    let program = "var\n  n: integer; { the global }\n  m: integer;\n  r: record\n    { the field }\n    n: char end;
{ the routine }\n{ fixity: try p(1) }\nprocedure p(k: integer);\nvar\n  { the local }\n  n: char;
begin write(A) end;\nbegin write(B) end.";
    let comment = |place: &str, name: &str| {
        let shown = hover(Pascal, &program.replace(place, name));
        shown.split("\n\n").filter(|it| it.contains("the ")).collect::<String>()
    };
    assert_eq!(comment("A", "$0n"), "the local");
    assert_eq!(comment("B", "$0n"), "the global");
    assert_eq!(comment("B", "r.$0n"), "the field");
    assert_eq!(comment("write(B)", "$0p(1)"), "the routine");
    assert_eq!([comment("A", "$0k"), comment("B", "$0m")], ["", ""]);
}

#[test]
fn completion_and_signature_help_show_it_as_text() {
    let text = "% Goes [far](away).\nSub Fly(n)\nEndSub\nFly $0";
    let (mut analysis, offset) = at_cursor(Pcc2, text);
    let offered = analysis.completions(offset).items.into_iter().find(|it| it.label == "Fly");
    for help in [offered.unwrap().help, analysis.signature_help(offset).unwrap().help] {
        assert_eq!(help.unwrap().to_markdown(), r"Goes \[far\](away).");
    }
}

#[test]
fn of_very_many_completions_those_that_match_are_described_first() {
    let many: String = (0..1_200).map(|it| format!("a{it}: char; {{ one of many }}\n")).collect();
    let text = format!("var {many} zeta: char; {{ the last }}\nbegin Z$0 end.");
    let (mut analysis, offset) = at_cursor(Pascal, &text);
    let items = analysis.completions(offset).items;
    let own: Vec<_> = items.iter().take(1_201).collect();
    assert_eq!(own[1_200].help.as_ref().unwrap().to_markdown(), "the last");
    assert_eq!(own.iter().filter(|it| it.help.is_some()).count(), 1_000);
}
