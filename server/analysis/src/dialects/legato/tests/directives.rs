use fixity_syntax::Dialect::Legato;
use fixity_syntax::Language;
use insta::assert_snapshot;

use crate::testing::{annotated, annotated_with, open};

#[test]
fn a_macro_is_replaced_as_text() {
    let text = r#"#define N 1 + 2
#define WHOLE (N) // in one piece
#define LESS -1
#define PAIR 4, 9
#define DONE 5;
#define NAME "b"
#define NEXT x++
int x, table[N * 2];
x = N * 3;
x = N * 3 * 2 + Unheard(2 * 2);
x = 10 - N;
x = N + Unheard(WHOLE * 3, -LESS, !N);
x = Max(PAIR);
x = DONE;
x = NEXT + NEXT;
Show(x, "a" NAME, table[4 + 1]);
x = DONE + 1;
Show(x);"#;
    assert_snapshot!(annotated(Legato, text), @r#"
    #define N 1 + 2
    #define WHOLE (N) // in one piece
    #define LESS -1
    #define PAIR 4, 9
    #define DONE 5;
    #define NAME "b"
    #define NEXT x++
    int x, table[N * 2«= 5»];
    x = N * 3«= 7»;
    x = N * 3 * 2«= 13» + Unheard(2 * 2«= 4»);
    x = 10 - N«= 11»;
    x = N«= 3» + Unheard(WHOLE * 3«= 9», -LESS«= 1», !N«= 2»);
    x = Max(PAIR)«= 9»;
    x = DONE«= 5»;
    x = NEXT + NEXT«= 11»;
    Show(x«= 11», "a" NAME«= "ab"», table[4 + 1«= 5»]);
                                          ^^^^^ warning range: this axis runs from 0 to 4, so it has no element 5
    x = DONE + 1;
    Show(x);
    "#);
}

#[test]
fn hover_tells_what_a_regrouped_expression_expands_to() {
    let text = "#define N 1 + 2\nint x = N * 3 * 2;";
    let mut analysis = open(Language::Program(Legato), text, &[]);
    let focus = analysis.source().root().range();
    let findings = analysis.check(Some(focus)).expressions;
    let of = |code| findings.iter().find(|(range, _)| &text[**range] == code).map(|it| it.1);
    assert_eq!(of("N * 3 * 2").unwrap().notes, ["This expands to `1 + 2 * 3 * 2`."]);
    assert!(of("N * 3").is_none());
}

#[test]
fn runaway_macros_have_no_value() {
    let doubling: String = (1..60).map(|n| format!("#define M{n} M{0} + M{0}\n", n - 1)).collect();
    let text =
        format!("#define M0 1\n{doubling}#define SELF SELF + 1\nShow(M2);\nShow(M59, SELF);");
    assert!(annotated(Legato, &text).ends_with("Show(M2«= 4»);\nShow(M59, SELF);\n"));
}

#[test]
fn a_name_keeps_what_all_its_definitions_agree_on() {
    let text = "#ifdef A
#define SAME 1
#define OTHER 1
#define LOOSE 1
int n;
#else
#define SAME 1
#define OTHER 2
#define LOOSE 1 || 1
float n;
#endif
#ifndef PRESET
#define PRESET 3
#endif
#define GONE 4
#undef GONE
#define TRUE 1
Show(SAME, OTHER, 0 && OTHER, PRESET, TRUE);
Show(0 && LOOSE);
Show(GONE);
n = 1;
n = n / 2;";
    assert_snapshot!(annotated(Legato, text), @"
    #ifdef A
    #define SAME 1
    #define OTHER 1
    #define LOOSE 1
    int n;
    #else
    #define SAME 1
    #define OTHER 2
    #define LOOSE 1 || 1
    float n;
    #endif
    #ifndef PRESET
    #define PRESET 3
    #endif
    #define GONE 4
    #undef GONE
    #define TRUE 1
    Show(SAME«= 1», OTHER, 0 && OTHER«= 0», PRESET, TRUE«= 1»);
    Show(0 && LOOSE);
    Show(GONE);
    n = 1;
    n = n / 2;
    ");
}

#[test]
fn each_branch_is_checked_by_itself() {
    let text = "int n = 1;
#ifdef A
n = n + 1;
return;
#else
Show(n);
n = 7;
n = n / 0;
#endif
Show(n);";
    assert_snapshot!(annotated(Legato, text), @"
    int n = 1;
    #ifdef A
    n = n + 1«= 2»;
    return;
    #else
    Show(n);
    n = 7;
    n = n«= 7» / 0;
        ^^^^^^^^^^ warning division-by-zero: this divides by zero
    #endif
    Show(n);
    ");
}

#[test]
fn a_conditional_within_a_statement_leaves_it_without_values() {
    let text = "int n = 1
#ifdef A
  + 2
#endif
  ;
Show(n);
#ifdef A
if (1)
#endif
  n = 2 + 2;
Show(n);";
    assert_snapshot!(annotated(Legato, text), @"
    int n = 1
    #ifdef A
      + 2
    #endif
      ;
    Show(n);
    #ifdef A
    if (1)
    #endif
      n = 2 + 2«= 4»;
    Show(n);
    ");
}

#[test]
fn each_branch_may_open_the_same_block() {
    let text = "#ifdef A
void f(int x) {
#else
int f(float x, int extra) {
#endif
  int n;
  x = 1;
  n = x / 2 + extra;
#ifdef A
  if (1) {
#else
  if (Ready()) {
#endif
    n = 5;
    x = n + 1;
  }
  return n + 1;
}
f(1, 2);";
    assert_snapshot!(annotated(Legato, text), @"
    #ifdef A
    void f(int x) {
    #else
    int f(float x, int extra) {
    #endif
      int n;
      x = 1;
      n = x / 2 + extra;
    #ifdef A
      if (1) {
    #else
      if (Ready()) {
    #endif
        n = 5;
        x = n + 1«= 6»;
      }
      return n + 1;
    }
    f(1, 2);
    ");
}

#[test]
fn includes_and_resources_share_their_definitions() {
    let text = "#include \"Limits\"
#include <dialog.rc>
#beginresource
#define IDC_NAME 201
Main DIALOGEX 0, 0 { CONTROL \"it's\", IDC_NAME }
#endresource
Show(ROWS * 2, IDC_NAME, IDC_OK, total, twice(1) % 2.0);";
    let limits = "#ifndef LIMITS\n#define LIMITS\n#define ROWS 20\nint total;\nint twice(int n) { return 2 * n; }\n#endif";
    let dialog = "#define IDC_OK 1\nOther DIALOGEX 0, 0, 9, 9\nBEGIN\nEND";
    let others = [("limits.ls", limits), ("dialog.rc", dialog)];
    assert_snapshot!(annotated_with(Legato, text, &others), @r#"
    #include "Limits"
    #include <dialog.rc>
    #beginresource
    #define IDC_NAME 201
    Main DIALOGEX 0, 0 { CONTROL "it's", IDC_NAME }
    #endresource
    Show(ROWS * 2«= 40», IDC_NAME«= 201», IDC_OK«= 1», total, twice(1)«= 2» % 2.0);
                                                                            ^ warning doubtful: `%` cannot take an int and a float; it takes two integers
    "#);
}

#[test]
fn a_missing_include_may_declare_anything() {
    assert_snapshot!(annotated(Legato, "#include \"gone.ls\"\ntotal = 1;"), @r#"
    #include "gone.ls"
             ^^^^^^^^^ warning missing-include: `gone.ls` was not found, so the names it declares are unknown
    total = 1;
    "#);
}

#[test]
fn so_may_an_include_that_a_macro_names() {
    let text = "int n = 1;\n#include LIBRARY\ntotal = n;\n";
    assert_eq!(annotated(Legato, text).trim_end(), text.trim_end());
}

#[test]
fn a_macro_is_mentioned_wherever_it_is_spelled() {
    let text = r#"#define N 1 + 2
#define TWICE N * 2 /* N */ + "N"
#define OWN(N) N
#ifdef N
int x = N * 3, y[N];
if (N) {
#else
if (x > N) {
#endif
}
#beginresource
CONTROL "N", N
#endresource"#;
    let mentions = open(Language::Program(Legato), text, &[]).mentions();
    let mut marked = text.to_owned();
    for mention in mentions.iter().filter(|mention| mention.symbol.spelling == "N") {
        marked.replace_range(std::ops::Range::<usize>::from(mention.range), "@");
    }
    assert_snapshot!(marked, @r#"
    #define @ 1 + 2
    #define TWICE @ * 2 /* N */ + "N"
    #define OWN(N) N
    #ifdef @
    int x = @ * 3, y[@];
    if (@) {
    #else
    if (x > @) {
    #endif
    }
    #beginresource
    CONTROL "N", @
    #endresource
    "#);
}

#[test]
fn a_macro_may_stand_for_a_statement_or_the_head_of_one() {
    let text = "#define LOG AddMessage(\"x\");\n#define FOREVER while (TRUE)\nvoid f() {\nint a = 1, b;\nFOREVER { b = a; a = 2; }\nLOG\nb = a;\nLOG\n}";
    assert_eq!(annotated(Legato, text).trim_end(), text);
}
