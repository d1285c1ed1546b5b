use fixity_syntax::Dialect::Pcc2;
use fixity_syntax::Language;
use insta::assert_snapshot;

use crate::Access;
use crate::testing::{annotated, annotated_with, diagnostics, open};

#[test]
fn types_flow_with_values() {
    let program = "s := 'x'\ns - 1\nIf u Then s := 'y'\nPrint s * 2\nFor i = 1 To u Do Print i + s\nFor i = s To 2 Do Print";
    assert_snapshot!(annotated(Pcc2, program), @r#"
    s := 'x'
    s«= "x"» - 1
             ^ error type: `-` cannot take a string and an integer; it takes two numbers
    If u Then s := 'y'
    Print s * 2
            ^ error type: `*` cannot take a string and an integer; it takes two numbers
    For i = 1 To u Do Print i + s
                              ^ error type: `+` cannot take an integer and a string; it takes two numbers or two strings
    For i = s To 2 Do Print
            ^ error type: `For` counts with numbers, not with a string
    "#);
}

#[test]
fn a_declared_type_only_picks_the_first_value() {
    let program = "Dim n As Integer, f As Double, e, v(3) As String\nPrint n, f, e, -v\nn := 'a'\nPrint n + 'b'";
    assert_snapshot!(annotated(Pcc2, program), @r#"
    Dim n As Integer, f As Double, e, v(3) As String
    Print n«= 0», f«= 0.0», e«= EMPTY», -v
                                        ^ error type: `-` cannot take an array; it takes a number
    n := 'a'
    Print n + 'b'«= "ab"»
    "#);
}

#[test]
fn code_that_is_ruled_out_never_fails() {
    let program = "n := 0\nIf n Then Print 1 / n\nPrint n And 1 - 'a'\nFor i = 1 To n Do Print 1 / n\nPrint 1 / n";
    assert_snapshot!(diagnostics(Pcc2, program), @r#"5: "1 / n" warning division-by-zero: this divides by zero"#);
}

#[test]
fn jumps_need_the_right_surroundings() {
    let program = "Return 1\nDo\n  If u Then Break\n  Sub s\n    Continue\n  EndSub\nLoop\n\
                   Function f\n  On Load Do Return\n  ForEach Ship Do Return Id\n  Return\nEndFunction";
    assert_snapshot!(diagnostics(Pcc2, program), @r#"
    1: "Return 1" error syntax: only a `Function` can return a value
    5: "Continue" error syntax: this stands outside any loop
    9: "Return" error syntax: a hook cannot `Return`
    11: "Return" error syntax: `Return` in a `Function` needs a value
    "#);
}

#[test]
fn only_places_can_be_assigned_to() {
    let program =
        "1 = 2\na = 1 = 2\nLeft(a, 1) = 'x'\nInput #1, a + 1\n(a) = 1\nGo - 1 = 2\nGo(1) + 1 = 2";
    assert_snapshot!(diagnostics(Pcc2, program), @r#"
    1: "1" error syntax: only a variable, a property or an element can be assigned to
    2: "a = 1" error syntax: only a variable, a property or an element can be assigned to
    3: "Left(a, 1)" error syntax: only a variable, a property or an element can be assigned to
    4: "a + 1" error syntax: only a variable, a property or an element can be assigned to
    "#);
}

#[test]
fn options_are_checked_and_permit_local_declarations() {
    let program = "Option Encoding('UTF-8'), Optimize(-1), Unheard(1 2)\nOption Encoding('ebcdic')\nOption Optimize(4)\n\
                   Sub a\n  Option LocalSubs\n  Local Sub b\n  EndSub\nEndSub\n\
                   Local Sub c\nEndSub\nLocal Struct d\nEndStruct\nSelectionExec 1 + 2";
    assert_snapshot!(diagnostics(Pcc2, program), @r#"
    2: "'ebcdic'" error syntax: `Encoding` takes a string that names a known encoding, such as "utf-8", "latin1" or "cp437"
    3: "4" error syntax: `Optimize` takes a level from -1 to 3
    9: "Local" error syntax: `Local` works here only after `Option LocalSubs`
    11: "Local" error syntax: `Local` works here only after `Option LocalTypes`
    13: "2" error syntax: a selection's only numbers are `0` for nothing and `1` for everything
    "#);
}

#[test]
fn a_structure_needs_distinct_names() {
    assert_snapshot!(diagnostics(Pcc2, "Struct Leg\n  x, y\n  X\nEndStruct\nStruct Hash\nEndStruct"), @r#"
    3: "X" error duplicate-name: this structure already has a field `X`
    5: "Hash" error duplicate-name: `Hash` is a built-in type; choose another name
    "#);
}

#[test]
fn a_variable_may_share_a_name_with_a_built_in_function() {
    assert_snapshot!(annotated(Pcc2, "Dim Len = 'abc'\nPrint Len(Len) + 1\nPrint Key, Count"), @"
    Dim Len = 'abc'
    Print Len(Len) + 1«= 4»
    Print Key, Count
    ");
}

#[test]
fn loaded_files_declare_variables() {
    let program = "Load 'LIB.Q'\nTryLoad 'mine.q'\nLoad 'gone.q'\nLoad dir & 'x.q'\nreserve := 5\nPrint reserve * 2";
    let library = ("lib.q", "Dim Shared reserve\nLoad 'lib.q'");
    assert_snapshot!(annotated_with(Pcc2, program, &[library]), @"
    Load 'LIB.Q'
    TryLoad 'mine.q'
    Load 'gone.q'
         ^^^^^^^^ warning missing-include: `gone.q` was not found, so the names it declares are unknown
    Load dir & 'x.q'
    reserve := 5
    Print reserve * 2«= 10»
    ");
}

#[test]
fn only_names_that_no_other_code_sees_are_bound_early() {
    let program = "Dim top\n\
                   Function Alone(param, Optional more())\n  Local own = Abs(param), early = early\n  \
                   If own Then Local maybe\n  Return own\nEndFunction\n\
                   Sub Calling(lent)\n  Other\nEndSub";
    let mentions = open(Language::Program(Pcc2), program, &[]).mentions();
    let declared = mentions.iter().filter(|it| it.access == Access::Declaration);
    let certain = declared.filter(|it| it.symbol.late_binding.is_none());
    let names: Vec<_> = certain.map(|it| &program[it.range]).collect();
    assert_eq!(names, ["param", "more", "own"]);
}

#[test]
fn a_routine_knows_its_heading_and_parameters() {
    let program = "Sub Go(ship,  Optional x, y, more()) % far\nEndSub Go";
    let mentions = open(Language::Program(Pcc2), program, &[]).mentions();
    let routine = &mentions.last().unwrap().symbol;
    assert_eq!(routine.definition.as_deref(), Some("Sub Go(ship, Optional x, y, more())"));
    let signature = routine.signature.as_ref().unwrap();
    let accepts = |count| signature.arity_error("Go", count).is_none();
    assert_eq!([0, 1, 9].map(accepts), [false, true, true]);
}

#[test]
fn a_tight_sign_before_a_string_joins_even_if_the_name_is_out_of_sight() {
    let text = "Sub Go(h)\n  ForEach h Do Value +\" y\"\n  title +\" z\"\nEndSub";
    assert_eq!(crate::testing::diagnostics(fixity_syntax::Dialect::Pcc2, text), "");
}
