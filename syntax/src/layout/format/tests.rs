use crate::testing::formatted;
use crate::{Dialect, Language, NotFormatted, Source, Style};

fn parsed(dialect: Dialect, text: &str) -> Source {
    Source::parse(Language::Program(dialect), text)
}

#[track_caller]
fn becomes(dialect: Dialect, old: &str, new: &str) {
    assert_eq!(formatted(&parsed(dialect, old), Style::default()).unwrap(), new);
}

#[track_caller]
fn stays(dialect: Dialect, text: &str) {
    becomes(dialect, text, text);
}

#[test]
fn blocks_are_indented_and_operators_spaced() {
    becomes(
        Dialect::Pascal,
        "begin\r\nIF a<-b Then\r\nf(a ,b*2);  \r\nend.",
        "begin\r\n  IF a < -b Then\r\n    f(a, b * 2);\r\nend.",
    );
    becomes(Dialect::Pcc2, "Sub S(a,b)\nx:=a&b\nEndSub\n", "Sub S(a, b)\n  x := a & b\nEndSub\n");
    becomes(Dialect::Sheerpower, "do\nx=x+1\nloop\n", "do\n  x = x + 1\nloop\n");
    becomes(Dialect::Legato, "int f() {\nreturn a?1:2;\n}", "int f() {\n  return a ? 1 : 2;\n}");
    becomes(Dialect::Paleovu, "[a  b]>=-1\n", "[a  b] >= -1\n");
}

#[test]
fn blanks_that_mean_something_are_kept() {
    stays(Dialect::Pcc2, "Go -1\n");
    becomes(Dialect::Sheerpower, "print a!=b\n", "print a != b\n");
    becomes(Dialect::Sheerpower, "x = 1+ &\n    2 ! a+b\n", "x = 1 + &\n    2 ! a+b\n");
    stays(Dialect::Sheerpower, "[[%spscript]]\n   <p>a+b </p>  \n[[/%spscript]]\n");
    stays(Dialect::Legato, "#define say(x) x+x\nx = - -y;\nsay(a+b);\n");
    stays(Dialect::Pascal, "procedure p;\nasm\n     mov ax,bx  \nend;\n");
}

#[test]
fn the_step_and_the_tastes_are_the_authors() {
    let habit = "begin\n    if a then\n        begin\n        b\n        end;\n    if a then\n        begin\n        b\n        end;\n";
    becomes(
        Dialect::Pascal,
        &format!("{habit}if c then\nbegin\nd\nend\nend."),
        &format!("{habit}    if c then\n        begin\n        d\n        end\nend."),
    );
}

#[test]
fn what_was_lined_up_stays_so() {
    becomes(
        Dialect::Pascal,
        "begin\n  a   := 1+2;     { x }\n  bcd := f(a+1,   { y }\n           2)\nend.",
        "begin\n  a   := 1 + 2;   { x }\n  bcd := f(a + 1, { y }\n           2)\nend.",
    );
    stays(
        Dialect::Pascal,
        "procedure p({in } var a: t;\n            {out} var b: t);\nbegin\nend;\n",
    );
}

#[test]
fn names_stay_level_and_a_record_that_nearly_hangs_does() {
    stays(Dialect::Pascal, "var\n  a,\n  b: t;\n");
    becomes(
        Dialect::Pascal,
        "var\n  point: record\n           x: t\n        end;\n",
        "var\n  point: record\n           x: t\n         end;\n",
    );
}

#[test]
fn a_record_may_hang_from_its_name() {
    let body = "begin\n  a;\n  b;\n  c\nend.\n";
    let hanging = "type r = record\n       x: t;\n       y: t\n     end;\n     p = ^r;\n";
    stays(Dialect::Pascal, &format!("{hanging}{body}"));
    stays(Dialect::Pascal, &format!("type r = record\n  x: t\nend;\n{body}"));
}

#[test]
fn a_style_overrides_the_step() {
    let source = parsed(Dialect::Pcc2, "Do\n  Do\n    x\n  Loop\nLoop\n");
    let with = |style| formatted(&source, style).unwrap();
    let tabs = Style { uses_tabs: Some(true), ..Style::default() };
    assert_eq!(with(tabs), "Do\n\tDo\n\t\tx\n\tLoop\nLoop\n");
    let three = Style { indent_size: Some(3), ..Style::default() };
    assert_eq!(with(three), "Do\n   Do\n      x\n   Loop\nLoop\n");
}

#[test]
fn only_the_lines_asked_for_change() {
    let source = parsed(Dialect::Pcc2, "a:=1\nb:=2\nc:=3\n");
    let edits = source.format(Style::default(), 1..2).unwrap();
    let lines: Vec<_> = edits.iter().map(|(range, _)| source.line_of(range.start())).collect();
    assert_eq!(lines, [1, 1]);
}

#[test]
fn a_text_with_a_syntax_error_is_left_alone() {
    let source = parsed(Dialect::Pcc2, "a:=1\nb:=(2\n");
    assert_eq!(formatted(&source, Style::default()), Err(NotFormatted::SyntaxError(1)));
}
