use insta::assert_snapshot;

use crate::testing::{check_reparsing, errors, sketch};
use crate::{Dialect, Language};

const PASCAL: Language = Language::Program(Dialect::Pascal);

const EVERY_CONSTRUCT: &str = "\
program {+ Ignored Name}(input, output);
label 9, done;
const
  size = 10; low = -size; bell = ^G; reset = #27'[0m';
  table: array[1..2] of record x, y: byte end = ((x: 1; y: 2), (y: $FF));
type
  link = ^node; name = string[20]; keys = set of ^A..^Z;
  node = packed record
    next: link;
    case kind: (leaf, twig) of
      leaf: (value: real);
      twig: (case Boolean of true, false: ());
  end;
var
  grid: array(.1..size, char.) of file of integer; log: text[512];
  screen: byte absolute $B800:0; xor: file;
{$I common.inc}
function sum(var a: array[lo..hi: integer] of real; function f(x: real): real): real; forward;
procedure plot(var buffer); external 'PLOT.BIN';
overlay procedure walk(p: link);
  var i: integer;
  procedure inner; begin inline($90/$90/>i) end;
begin
  for i := size downto 1 do
    with p@, next^ do (* both records {still} *)
      if (i < > 2) and not odd(i) then value := 1.5e3
      else if i in [1, 3..5] then goto done
      else begin write(i:4, value:8:2); Mem[$B800:i] := 0 end;
  repeat
    i := i shr 1; {ISO closes this*)
    while i > 0 do i := i - 1;
    inner
  until i = 0;
end;
begin
  case grid[1, 'a']^ of
    1, 2..4: walk(nil);
    5: ;
    6: writeln(\"it's\") else writeln; halt
  end;
  9: done:
end. Anything goes 'here
";

#[test]
fn every_construct_parses() {
    assert_eq!(errors(PASCAL, EVERY_CONSTRUCT), "");
}

#[test]
fn a_sign_covers_a_term_but_only_a_factor_after_a_multiplying_operator() {
    assert_snapshot!(sketch(PASCAL, "-7 mod 2; 8 div -2 * 2; not a = b"), @"
    ExpressionStatement‹Prefix‹- Binary‹7 mod 2›››
    ExpressionStatement‹Binary‹Binary‹8 div Prefix‹- 2›› * 2››
    ExpressionStatement‹Binary‹Prefix‹not a› = b››
    ");
}

#[test]
fn a_fragment_holds_declarations_statements_and_expressions() {
    assert_snapshot!(sketch(PASCAL, "a, b: real;\na := 1;\na > b\n2 * 3"), @"
    Declaration‹Declarator‹a , b : NamedType‹real›› ;›
    Assignment‹a := 1›
    ExpressionStatement‹Binary‹a > b››
    ExpressionStatement‹Binary‹2 * 3››
    ");
}

#[test]
fn one_kind_of_comment_can_hold_the_other() {
    assert_eq!(errors(PASCAL, "{ old (* note *)\n 'code }\n(* a } b *) (* {x}\n ' *) 1"), "");
}

#[test]
fn a_half_typed_line_gives_one_error() {
    let lines = [
        "x := 1 +",
        "x := (1",
        "if x > ",
        "if x",
        "x := r.",
        "while",
        "for i := 1",
        "x = 1;",
        "writeln('a",
        "case x",
        "x := 1",
        "else x := 2;",
    ];
    let found = lines
        .map(|line| errors(PASCAL, &format!("begin\n{line}\ny := 2;\nif y > 1 then z := 3\nend.")));
    assert_snapshot!(found.concat(), @r#"
    2: "+": expected an operand after this
    2: "1": expected `)` after this
    2: ">": expected an operand after this
    2: "x": expected `then` after this
    2: ".": expected a field name after this
    2: "while": expected an expression after this
    2: "1": expected `to` or `downto` after this
    2: "=": `=` compares; write `:=` to assign
    2: "'a": this string is not closed on its line
    2: "x": expected `of` after this
    2: "1": expected `;` after this
    2: "else": this `else` has no `if`; is there a `;` before it?
    "#);
}

#[test]
fn a_missing_end_stops_at_the_next_routine() {
    let text =
        "procedure a; begin if x then begin y := 1 end;\nprocedure b; begin end;\nbegin end.";
    assert_snapshot!(errors(PASCAL, text), @r#"1: "begin": this `begin` has no `end`"#);
}

#[test]
fn reparsing_equals_parsing() {
    let fragments = [
        ";", ":=", ":", "{", "}", "(*", "*)", "'", "^", "^M", "#", "..", ".", "[", "]", "=", "<",
        "$", "{$I x}", "\x1a",
    ];
    check_reparsing(Dialect::Pascal, EVERY_CONSTRUCT, &fragments);
}
