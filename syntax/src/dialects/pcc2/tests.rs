use insta::assert_snapshot;

use crate::testing::{check_formatting, check_reparsing, errors, sketch};
use crate::{Dialect, Language, Source};

const SCRIPT: Language = Language::Program(Dialect::Pcc2);

const EVERY_CONSTRUCT: &str = r#"Option LocalSubs(1), Encoding("utf-8"), Later(a, (b))
Dim Shared Fleet$ = 'x', grid(3, 4) As Float, h As Hash % three
CreateShipProperty Role, Rank
CreateKeymap Dock(Ship, ByName("Base")), Yard
Bind Dock "a" := "Go", "b" := Atom("x") + 1
Struct Leg
  x, y As Integer

  speed = 9
EndStruct
Function Total(a, Optional b, more())
  Local i, sum := 0
  Local Sub Note
    Print #2, "sum\"", sum
  EndSub Note
  For i = 0 To Dim(more) - 1
    If Not more(i) = 0 Then sum = sum + -more(i) ^ 2
  Next
  Do While a > 0
    Select Case a Mod 3
      Case 0, Is >= 2
        Continue
      Case Else
        Break
    EndSelect
  Loop Until b
  Return sum
EndFunction
If Turn > 1
  Go (1), 2
Else If Ship(1).Name & "" = "" Then
  Go -1
Else
  h("k")->x = .5; Stop
EndIf
Try
  Open "f" For Input As #1
  Input #1, a
  SetStr b, 0, 3, "abc"
Else
  Abort System.Err
EndTry
ForEach Ship As s Do With s Do Call s->Mark, True
With Planet(2)
  ReDim grid(5, 5)
EndWith
On Load
  TryLoad "extra.q"
  RunHook NewTurn
EndOn
SelectionExec A := Ships(B) - Not (C * 1)
Eval "End"
"#;

#[test]
fn every_construct_parses() {
    assert_eq!(errors(SCRIPT, EVERY_CONSTRUCT), "");
}

#[test]
fn reparsing_equals_parsing() {
    let fragments =
        ["\"", "'", "\\", "%", ".", "->", "#", "-", "=", ":=", ";", "!", "\nEnd If\n", "Ships"];
    check_reparsing(Dialect::Pcc2, EVERY_CONSTRUCT, &fragments);
}

#[test]
fn dots_belong_to_a_name_except_at_its_end() {
    assert_snapshot!(sketch(SCRIPT, "a := My.Race$ + b. c + f(1).d.e + Pi.x + 7Mod 4 % rest"), @"ExpressionStatement‹Binary‹a := Binary‹Binary‹Binary‹Binary‹My.Race$ + Member‹b . c›› + Member‹Call‹f Arguments‹( 1 )›› . d.e›› + Pi.x› + Binary‹7 Mod 4››››");
}

#[test]
fn not_is_loose_or_tight_by_its_place() {
    assert_snapshot!(sketch(SCRIPT, "Not a = b\n1 + Not 0 + 1\n-Not a = b\n2 ^ -1 ^ 2 * 4\n#1 # 2 ^ 3"), @"
    ExpressionStatement‹Prefix‹Not Binary‹a = b›››
    ExpressionStatement‹Binary‹Binary‹1 + Prefix‹Not 0›› + 1››
    ExpressionStatement‹Binary‹Prefix‹- Prefix‹Not a›› = b››
    ExpressionStatement‹Binary‹Binary‹2 ^ Prefix‹- Binary‹1 ^ 2››› * 4››
    ExpressionStatement‹Binary‹Prefix‹# 1› # Binary‹2 ^ 3›››
    ");
}

#[test]
fn the_second_token_tells_a_call_from_an_expression() {
    let lines =
        "Go\nGo Not a, 1\nGo (1), 2\nGo(1), 2\nGo -1\nClose #1\nn - 1\nn -1 )\nf(1)\nGo Mod 2";
    assert_snapshot!(sketch(SCRIPT, lines), @r#"
    CallStatement‹Go›
    CallStatement‹Go Arguments‹Prefix‹Not a› , 1››
    CallStatement‹Go Arguments‹Paren‹( 1 )› , 2››
    CallStatement‹Go Arguments‹Paren‹( 1 )› , 2››
    CallStatement‹Go Arguments‹Prefix‹- 1›››
    CallStatement‹Close Arguments‹Prefix‹# 1›››
    ExpressionStatement‹Binary‹n - 1››
    Group‹CallStatement‹n Arguments‹Prefix‹- 1››› Error‹)››
    ExpressionStatement‹Call‹f Arguments‹( 1 )›››
    ExpressionStatement‹Binary‹Go Mod 2››
    8: ")": expected the end of the line, found `)`
    "#);
}

#[test]
fn an_equals_sign_assigns_only_at_the_root() {
    assert_snapshot!(sketch(SCRIPT, "a = Not b\nx (1).y = 2\na = 1 Or 2\na = b < c"), @"
    Assignment‹a = Prefix‹Not b››
    Assignment‹Member‹Call‹x Arguments‹( 1 )›› . y› = 2›
    ExpressionStatement‹Binary‹Binary‹a = 1› Or 2››
    ExpressionStatement‹Binary‹Binary‹a = b› < c››
    ");
}

#[test]
fn one_line_forms_nest_and_a_comment_selects_the_block() {
    let lines = "For i = 1 To 3 Do If i Then Try Go i\nIf a Then % why\n  End\nEndIf";
    assert_snapshot!(sketch(SCRIPT, lines), @"
    Loop‹For LoopSetup‹Assignment‹i = 1› To 3› Do If‹Arm‹If Condition‹i› Then Try‹Arm‹Try CallStatement‹Go Arguments‹i›››››››
    If‹Arm‹If Condition‹a› Then «Jump‹End›»› EndIf›
    ");
}

#[test]
fn keywords_are_names_within_expressions_and_for_hooks() {
    assert_snapshot!(sketch(SCRIPT, "a := Next->Loop\nOn Load Do Dim To, Optional\nIf(a) Then Stop"), @"
    ExpressionStatement‹Binary‹a := Member‹Next -> Loop›››
    Command‹On Load Do Declaration‹Dim Declarator‹To› , Declarator‹Optional›››
    If‹Arm‹If Condition‹Paren‹( a )›› Then Command‹Stop›››
    ");
}

#[test]
fn each_bad_line_gets_one_error() {
    let lines = [
        "a := b * )",
        "Print 'open",
        "o->Method 1",
        "(f)(1)",
        "If a + Then Print 1",
        "If a Then Go 1 Else Go 2",
        "Dim x As Integer = 5",
        "Dim x()",
        "Dim Loop",
        "Get #1, a",
        "Open f As 1",
        "Bind Ship 'a' = 'b'",
        "SelectionExec Q",
        "If a Then Option Optimize",
        "Next",
        "While a",
    ];
    assert_snapshot!(errors(SCRIPT, &lines.join("\n")), @r#"
    1: ")": expected an operand, found `)`
    2: "'open": this string is not closed on its line
    3: "1": expected the end of the line, found a number
    4: "(": expected the end of the line, found `(`
    5: "Print": expected `Then`, found `Print`
    6: "Else": expected the end of the line, found `Else`
    7: "=": expected the end of the line, found `=`
    8: ")": expected an operand, found `)`
    9: "Loop": `Loop` is a keyword; choose another name
    10: "a": expected `,` and another argument after this
    11: "1": expected `For` after this
    12: "'b'": expected `:=` after this
    13: "Q": expected `Current`, a layer from `A` to `H`, `Ships` or `Planets`, found `Q`
    14: "Option": this cannot be part of a one-line statement; start a new line
    15: "Next": this `Next` belongs to no `For` or `ForEach` block
    16: "While": `While` cannot start a statement; write `Do While`
    "#);
}

#[test]
fn each_bad_block_gets_one_error() {
    let blocks = [
        "Sub a\n  If b Then\nEndSub",
        "Sub a\nEndFunction",
        "Sub a\nEndSub b",
        "Sub a(Optional b, Optional c)\nEndSub",
        "Sub a(b(), c)\nEndSub",
        "If a\nEnd If",
        "If a\nElse\nElse\nEndIf",
        "If a Then For i = 1 To 2\nNext",
        "For i = 1 To 9 Step 2\nNext",
        "Select Case a\nPrint 1\nCase 1\nEndSelect",
        "Select Case a\nCase Else\nCase 1\nEndSelect",
        "Struct a\n  b\nSub c\nEndSub",
    ];
    assert_snapshot!(blocks.map(|block| errors(SCRIPT, block)).concat(), @r#"
    2: "If": this `If` has no `EndIf`
    2: "EndFunction": this routine ends with `EndSub`
    2: "b": expected `a` or the end of the line, found `b`
    1: "Optional": the first `Optional` covers all later parameters; remove this one
    1: "c": no parameter can follow one with `()`, which takes all remaining arguments
    2: "End": write `EndIf` as one word
    3: "Else": this block already has an `Else`
    1: "For": this cannot be part of a one-line statement; start a new line
    1: "Step": expected `Do`, found `Step`
    1: "a": expected a line with `Case` after this
    3: "Case": nothing can follow `Case Else`, which matches everything
    1: "Struct": this `Struct` has no `EndStruct`
    "#);
}

#[test]
fn deep_nesting_ends_in_one_limit() {
    let texts = [
        "If a Then ".repeat(5000),
        "#".repeat(5000),
        format!("Go {}", "(".repeat(5000)),
        format!("SelectionExec {}", "(".repeat(5000)),
    ];
    let parse = move || {
        for text in texts {
            let source = Source::parse(SCRIPT, &text);
            assert!(matches!(source.errors(), [error] if error.is_limit), "in {}", &text[..20]);
        }
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(parse).unwrap().join().unwrap();
}

#[test]
fn formatting_keeps_the_tree_and_is_stable() {
    check_formatting(Dialect::Pcc2, EVERY_CONSTRUCT);
}
