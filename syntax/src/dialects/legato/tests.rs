use insta::assert_snapshot;

use crate::testing::{check_formatting, check_reparsing, errors, sketch};
use crate::{Dialect, Language, MAX_DEPTH, Source};

const SCRIPT: Language = Language::Program(Dialect::Legato);

const SAMPLE: &str = r##"#include "common.ls"
#define LIMIT 10 /* rows */ + \
    2 // and a margin
#pragma DebugTrace robust
struct Point { int x, y; };
int total, grid[3][], seeds[] = { 1, { 2, 3 }, };
string[] split(string, char &);
void log(void);

/* Adds up a table. */
float sum(float rows[], int &count, int step = 1) {
    Money due;
    unsigned int bits = 0xFFu;
    for (int i = 0, j; i < count; i += step, j++) {
        if (rows[i] < .5e1) continue;
        elseif (!rows["key"] && ~bits) break;
        else if (due.cents) { ; }
        else total = total ? (int) rows[i] : 'x';
    }
#ifdef FAST
    while (count-- > 0) {
#else
    while (--count >= 0) {
#endif
        do text .= L"a\"" "b" VERSION; while (0);
    }
#ifndef QUIET
    log();
#elif
    if (total) { total = 017; }
    path = R"x(a "b"
c)x";
#endif
    switch (text) {
        case "a":
        case 2: { return -1; }
        default: exit;
    }
    for (;;) exit 1;
}
#if 0
it's not code
#endif
#beginresource
#define IDC_NAME 201
Dlg DIALOGEX 0, 0, 200, 100 { CONTROL "it's", IDC_NAME }
#endresource
"##;

#[test]
fn every_construct_parses() {
    assert_eq!(errors(SCRIPT, SAMPLE), "");
}

#[test]
fn declarations_and_functions() {
    let text = "int a[3][], b = 1;\nMoney m;\nint f(int, char &c);\nvoid g(string s[], int n = 2) { return; }";
    assert_snapshot!(sketch(SCRIPT, text), @"
    Declaration‹NamedType‹int› Declarator‹a ArrayType‹[ 3 ]› ArrayType‹[ ]›› , Declarator‹b = 1› ;›
    Declaration‹NamedType‹Money› Declarator‹m› ;›
    Declaration‹Heading‹NamedType‹int› f Parameters‹( Parameter‹NamedType‹int›› , Parameter‹NamedType‹char› & c› )›› ;›
    Routine‹Heading‹NamedType‹void› g Parameters‹( Parameter‹NamedType‹string› s ArrayType‹[ ]›› , Parameter‹NamedType‹int› n = 2› )›› Block‹{ «Jump‹return ;›» }››
    ");
}

#[test]
fn control_flow() {
    let text = "if (a) b; elseif (c) d; else if (e) f; else g;
        for (int i; i < 3; i++) do x; while (y);
        switch (s) { case \"a\": case 2: break; default: exit 1; }";
    assert_snapshot!(sketch(SCRIPT, text), @r#"
    If‹Arm‹if ( Condition‹a› ) ExpressionStatement‹b ;›› Arm‹elseif ( Condition‹c› ) ExpressionStatement‹d ;›› Arm‹else if ( Condition‹e› ) ExpressionStatement‹f ;›› Arm‹else ExpressionStatement‹g ;›››
    Loop‹for ( LoopSetup‹Declaration‹NamedType‹int› Declarator‹i››› ; Condition‹Binary‹i < 3›› ; LoopStep‹Postfix‹i ++›› ) Loop‹do ExpressionStatement‹x ;› while ( Condition‹y› ) ;››
    Switch‹switch ( s ) { «» Arm‹case Choices‹"a"› : «»› Arm‹case Choices‹2› : «Jump‹break ;›»› Arm‹default : «Jump‹exit 1 ;›»› }›
    "#);
}

#[test]
fn expressions() {
    let text = "s.=\"x\" \"y\";\n-a[i++].b * (int) f(1, 2) => 3;\na = b ? c, d : e, @1;";
    assert_snapshot!(sketch(SCRIPT, text), @r#"
    ExpressionStatement‹Binary‹s .= "x" "y"› ;›
    ExpressionStatement‹Binary‹Binary‹Prefix‹- Member‹Index‹a Arguments‹[ Postfix‹i ++› ]›› . b›› * Cast‹( NamedType‹int› ) Call‹f Arguments‹( 1 , 2 )›››› => 3› ;›
    ExpressionStatement‹Binary‹Binary‹a = Conditional‹b ? Binary‹c , d› : e›› , @1› ;›
    "#);
}

#[test]
fn the_words_for_aggregates_are_not_reserved() {
    let text = "enum { A, B }\nobject = 1;\nobject class;\ntypedef int Count;";
    assert_snapshot!(sketch(SCRIPT, text), @"
    Command‹enum { A , B }›
    ExpressionStatement‹Binary‹object = 1› ;›
    Declaration‹NamedType‹object› Declarator‹class› ;›
    Command‹typedef int Count ;›
    ");
}

#[test]
fn a_half_typed_line_gets_one_error() {
    let lines = [
        "x = 1 +",
        "x = f(1, 2",
        "x = a[",
        "x = 1 2 3;",
        "f(a b,\n  c);",
        "total",
        "int",
        "int y[",
        "int g(int a b) { }",
        "if",
        "if (x >",
        "if x > 1 { }",
        "else { }",
        "case 1:",
        "for (i = 0; i <",
        "switch (x)",
        "do { }",
        "s = \"open;",
        "c = 'x;",
        "x = 16b + $1;",
        "x = \u{201c}a\u{201d};",
        "x = a\u{2013}b;",
        ") x;",
    ];
    let report = lines.map(|line| {
        let text = format!("void f() {{\n{line}\nif (ok) {{ done(); }}\n}}\nint last;");
        let source = Source::parse(SCRIPT, &text);
        assert_eq!((source.errors().len(), source.root().children().count()), (1, 2), "{line}");
        errors(SCRIPT, &text)
    });
    assert_snapshot!(report.concat(), @r#"
    2: "+": expected an operand after this
    2: "2": expected `)` after this
    2: "[": expected an operand after this
    2: "2": expected `;`, found a number
    2: "b": expected `)`, found `b`
    2: "total": expected `;` after this
    2: "int": expected a name after this
    2: "[": expected an operand after this
    2: "b": expected `)`, found `b`
    2: "if": expected `(` after this
    2: ">": expected an operand after this
    2: "x": expected `(`, found `x`
    2: "else": this `else` follows no `if`
    2: "case": this `case` is outside any `switch`
    2: "<": expected an operand after this
    2: ")": expected `{` after this
    2: "}": expected `while` after this
    2: "\"open;": this string is not closed on its line
    2: "'x;": this character constant is not closed on its line
    2: "16b": this is not a number, and a name cannot start with a digit
    2: "“a”": `“` is a curly double quote (U+201C); write `"`
    2: "–": `–` is an en dash (U+2013); write `-`
    2: ")": expected an operand, found `)`
    "#);
}

#[test]
fn a_worksheet_type_starts_with_a_word() {
    let text = "dialect: legato\nlet a: int[3]\nlet b: + int";
    assert_eq!(errors(Language::Worksheet, text), "3: \"+\": expected a type, found `+`\n");
}

#[test]
fn what_is_never_closed_is_reported() {
    let texts = [
        "void f() {\nx;",
        "x; }",
        "/* x",
        "#define A /* x",
        "#beginresource\nx",
        "R\"(x",
        "#else\nx;",
    ];
    assert_snapshot!(texts.map(|text| errors(SCRIPT, text)).concat(), @r##"
    1: "{": this `{` has no `}`
    1: "}": expected a statement, found `}`
    1: "/* x": this comment has no `*/`
    1: "#define A /* x": the comment in this directive has no `*/`
    1: "#beginresource\nx": this `#beginresource` has no `#endresource`
    1: "R\"(x": this raw string is never closed
    1: "#else\nx;": this branch has no `#endif`
    "##);
}

#[test]
fn branches_may_share_the_rest_of_a_statement() {
    let shapes = [
        ("", "int f(int a) {", "int f(int a, int b) {", "}"),
        ("", "int f(int a)", "int f(float a)", "{ }"),
        ("x =", "1", "2", ";"),
        ("x = 1", "+ 2;", "* 3;", ""),
        ("f(1,", "a);", "b);", ""),
        ("if (a) {", "x; }", "y; }", ""),
        ("if (a) x;", "else y;", "else z;", ""),
    ];
    for (before, first, second, after) in shapes {
        for test in ["#ifdef A", "#if 0"] {
            let text = format!("{before}\n{test}\n{first}\n#else\n{second}\n#endif\n{after}");
            assert_eq!(errors(SCRIPT, &text), "", "in {text}");
        }
    }
}

#[test]
fn a_later_branch_is_parsed_if_it_is_whole_statements() {
    let text = "#if 0\na;\n#elif B\nb;\n#elif C\nif (c) {\n#else\n#ifdef D\nd;\n#endif\n#endif";
    assert_snapshot!(sketch(SCRIPT, text), @"
    ExpressionStatement‹b ;›
    ExpressionStatement‹d ;›
    ");
}

#[test]
fn a_pragma_can_mark_resources() {
    let text = "#pragma BeginResource\nit's { not code\n#pragma EndResource\nx;";
    assert_snapshot!(sketch(SCRIPT, text), @"ExpressionStatement‹x ;›");
}

#[test]
fn deep_nesting_stops_at_the_limit() {
    let parse = || {
        for opener in ["{", "if (a) ", "if (a) b; else while (c) ", "void f() {", "(int) ", "f("] {
            for padding in ["", "{", "{{"] {
                let text = format!("{padding}{} else", opener.repeat(2 * MAX_DEPTH));
                let source = Source::parse(SCRIPT, &text);
                assert!(source.errors().iter().any(|error| error.is_limit), "{opener}");
            }
        }
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(parse).unwrap().join().unwrap();
}

#[test]
fn reparsing_equals_parsing() {
    #[rustfmt::skip]
    let fragments = [
        "{", "}", "[", "]", ";", ":", "?", "=", ".", "&", "\"", "'", "\\", "/*", "*/", "//", "#", "L",
        "R\"(", ")\"", "0x", "N", "\n#ifdef A\n", "\n#else\n", "\n#endif\n", "\n#if 0\n",
        "\n#beginresource\n", "\n#endresource\n", "\n#pragma resource\n", "let a = ", "let a: ",
    ];
    check_reparsing(Dialect::Legato, SAMPLE, &fragments);
}

#[test]
fn formatting_keeps_the_tree_and_is_stable() {
    check_formatting(Dialect::Legato, SAMPLE);
}
