use insta::assert_snapshot;

use crate::testing::{check_formatting, check_reparsing, errors, sketch};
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

const LATER_CONSTRUCTS: &str = "\
{$mode objfpc} { comments { nest } here }
unit Depot.Stock deprecated 'use another';
interface
uses Crt, Maps in 'maps.pas';
const built = {$I %DATE%}; mask = %1010 or &17; half = 1. / 2;
  names: array[0..1] of string = {$I names.inc};
type
  TBin = class;
  TKind = class of TBin;
  TCount = type integer;
  TVisit = procedure(const bin: TBin; out n: integer = 0) of object; cdecl;
  generic TPair<K, V: class> = record key: K; class operator +(a, b: TPair): TPair; end;
  [Stored('bins')]
  TBin = class sealed(TObject,
    IBin, IOther)
  strict private
    const most = 4;
    class var count: integer;
  public
    name: string;
    constructor Create; overload;
    property Items[i: integer]: TList<TList<char>> read Get; default;
  end;
  TOld = object(TBase) procedure Draw; virtual; end;
var hook: procedure; cdecl = nil;
operator = (a, b: TOld): boolean;
implementation
function Port: word; assembler;
asm
  mov ax, 'a' // a remark
@end: ret
end;
procedure Fail; [external name 'FAIL']; procedure Split;
{$I body.inc}
end;
constructor TBin.Create;
begin
  inherited Create;
  var spare: integer;
  var all := TMap<string, TBin>.Create
    (sizeof(file));
  try
    for var bin in all do spare += ord(bin is TBin);
    Each(procedure(n: integer) var m: byte; begin m := n end);
    {$IFDEF FAST} if spare > 0 then {$ELSE} while spare > 0 do {$ENDIF}
      (all as TBin).Free
  except
    on e: EFull do raise EStop.Create(@e);
    else raise
  end
end;
initialization
  try Open finally Close end
finalization
  asm end
end.
";

#[test]
fn every_later_construct_parses() {
    assert_eq!(errors(PASCAL, LATER_CONSTRUCTS), "");
}

#[test]
fn the_older_pascals_may_use_the_later_words_as_names() {
    let text = "\
program unit;
type
  class = (is, on); operator = (plus, minus); object = char; uses = object;
  r = record property: class; case class of is: (public: object); on: (x: class) end;
  s = record private: object end;
var operator, inherited, raise: integer; a: array[class] of class;
procedure try(n: integer); begin try
  (n - 1) end;
procedure asm; begin if a then asm else asm end;
procedure initialization; begin initialization end;
begin
  operator := (raise + 1); raise := inherited xor 1;
  writeln(a < b, c > (d), '{'); { an opener { alone } writeln('}')
end. }";
    assert_eq!(errors(PASCAL, text), "");
    let source = crate::Source::parse(PASCAL, text);
    let mut elements = source.root().descendants_in(source.root().range());
    let later = elements.find(|it| crate::ast::pascal::later_feature(*it).is_some());
    assert_eq!(later.map(|it| &text[it.range()]), None);
}

#[test]
fn later_statements_have_the_shared_shapes() {
    let text = "try a except on E do b end;\nx := L<T>.Make(y as T);\nasm nop end";
    assert_snapshot!(sketch(PASCAL, text), @"
    Try‹Arm‹try «ExpressionStatement‹a›»› Arm‹except «With‹on Clause‹NamedType‹E›› do ExpressionStatement‹b››»› end›
    Assignment‹x := Call‹Member‹Opaque‹L < T >› . Make› Arguments‹( Cast‹y as NamedType‹T›› )›››
    Block‹asm nop end›
    ");
}

#[test]
fn only_a_directive_that_changes_the_code_excuses_a_gap() {
    let found = ["{$I more}", "{$IFDEF a}{$ELSE}1{$ENDIF}", "{$I+}", "{$R-}"]
        .map(|it| errors(PASCAL, &format!("x := {it};")).lines().count());
    assert_eq!(found, [0, 0, 1, 1]);
}

#[test]
fn a_mistake_in_a_later_construct_gives_one_error() {
    let mistakes = [
        ("m := n", "m := n * )"),
        ("try Open", "try Open +"),
        ("name: string;", "name string;"),
        ("EFull do", "EFull"),
        ("uses Crt,", "uses Crt"),
        (" finally Close", ""),
    ];
    let found = mistakes.map(|(old, new)| errors(PASCAL, &LATER_CONSTRUCTS.replace(old, new)));
    assert_snapshot!(found.concat(), @r#"
    44: ")": expected an operand, found `)`
    53: "+": expected `;`, found `+`
    20: "string": expected `:`, found `string`
    48: "raise": expected `do`, found `raise`
    4: "Maps": expected `;`, found `Maps`
    53: "try": this `try` has no `except` or `finally`
    "#);
}

#[test]
fn reparsing_equals_parsing_in_the_later_pascals() {
    #[rustfmt::skip]
    let fragments = [
        ";", ":=", ":", "{", "}", "(*", "*)", "'", "@", ".", "[", "]", "=", "<", ">", "%", "$", "//",
        "{$I x}", "{$IFDEF x}", "{$IF 0}", "{$ELSE}", "{$ENDIF}", "asm", "class", "except", "finally",
        "implementation", "initialization", "interface", "operator", "property", "try", "uses",
    ];
    check_reparsing(Dialect::Pascal, LATER_CONSTRUCTS, &fragments);
}

#[test]
fn formatting_keeps_the_tree_and_is_stable() {
    check_formatting(Dialect::Pascal, EVERY_CONSTRUCT);
    check_formatting(Dialect::Pascal, LATER_CONSTRUCTS);
}
