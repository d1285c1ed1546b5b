//! `fixity format`, and formatting in an editor.

use std::process::Command;

use serde_json::{Value, json};

use crate::client::{document, range};
use crate::support::{FIXITY, Folder, run, server};

const UNTIDY: &str = "Do\n x:=1\nLoop\n";

#[test]
fn only_blanks_change_in_any_encoding() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let cases: [(&[u8], &[u8]); 2] = [
        (
            b"{ \x82\xff } x:='\xe1'+y \r\n\x1a \0\xfe ",
            b"{ \x82\xff } x := '\xe1' + y\r\n\x1a \0\xfe ",
        ),
        (&utf16("\u{feff}x:='😀'\r"), &utf16("\u{feff}x := '😀'\r")),
    ];
    for (old, new) in cases {
        let folder = Folder::with(&[]);
        folder.write("a.pas", old);
        let run = folder.run(&["format"]);
        assert_eq!((run.status, &*run.stderr), (0, "Formatted 1 of 1 file.\n"));
        assert_eq!(folder.read("a.pas"), new);
    }
}

#[test]
fn check_and_diff_write_nothing() {
    let folder = Folder::with(&[("a.q", UNTIDY), ("b.q", "x := 1\n")]);
    let (check, diff) = (folder.run(&["format", "--check"]), folder.run(&["format", "--diff"]));
    assert_eq!((check.status, &*check.stdout), (1, "Would format a.q\n"));
    assert!(diff.status == 1 && diff.stdout.contains("- x:=1\n+ x := 1\n"), "{}", diff.stdout);
    assert_eq!(folder.read("a.q"), UNTIDY.as_bytes());
    assert_eq!(folder.run(&["format", "--check", "b.q"]).status, 0);
}

#[test]
fn what_does_not_parse_is_named_and_left_alone() {
    let folder = Folder::with(&[("a.q", "x:=1\ny:=(\n"), ("b.q", "x:=1\n")]);
    let outcome = folder.run(&["format", "a.q", "b.q"]);
    assert_eq!(outcome.status, 2);
    assert!(outcome.stderr.starts_with("fixity: cannot format a.q: line 2 has a syntax error\n"));
    assert_eq!([folder.read("a.q"), folder.read("b.q")], [&b"x:=1\ny:=(\n"[..], b"x := 1\n"]);

    let piped =
        |text| run(Command::new(FIXITY).args(["format", "--dialect=pcc2", "-"]), text).stdout;
    assert_eq!([piped("x:=1"), piped("x:=(")], ["x := 1", "x:=("]);
}

#[test]
fn the_setting_wins_over_editorconfig_and_that_over_the_editor() {
    let editorconfig = (".editorconfig", "root = true\n[*.q]\nindent_style = tab\n");
    let setting = ("fixity.toml", "format.indent = 5");
    for (files, margin) in
        [(&[][..], "   "), (&[editorconfig], "\t"), (&[editorconfig, setting], "     ")]
    {
        let (folder, mut client) = (Folder::with(files), server(json!({})));
        let uri = folder.uri("a.q");
        client.open(&uri, "pcc2", UNTIDY);
        let mut params = document(&uri);
        params["options"] = json!({"tabSize": 3, "insertSpaces": true});
        (params["position"], params["ch"]) = (json!({"line": 1, "character": 0}), json!("\n"));
        for method in ["textDocument/formatting", "textDocument/onTypeFormatting"] {
            assert_eq!(client.request(method, params.clone())[0]["newText"], margin, "{method}");
        }

        folder.write("a.q", UNTIDY);
        folder.run(&["format"]);
        let margin = if files.is_empty() { " " } else { margin };
        assert_eq!(folder.read("a.q"), format!("Do\n{margin}x := 1\nLoop\n").as_bytes());
    }
}

#[test]
fn a_range_is_its_whole_lines() {
    let mut client = server(json!({}));
    client.open("untitled:a", "pcc2", "a:=1\nb:='😀'&c\nd:=2\n");
    let mut params = document("untitled:a");
    (params["range"], params["options"]) =
        (range((1, 3), (2, 0)), json!({"tabSize": 2, "insertSpaces": true}));
    let edits = client.request("textDocument/rangeFormatting", params);
    let places: Vec<Value> =
        edits.as_array().unwrap().iter().map(|it| it["range"].clone()).collect();
    assert_eq!(places, [1, 3, 7, 8].map(|column| range((1, column), (1, column))));
}

#[test]
fn nothing_is_written_under_faulty_settings() {
    for settings in ["exclude = 'vendor'", "exclude = ['vendor'"] {
        let folder = Folder::with(&[("fixity.toml", settings), ("vendor/a.q", UNTIDY)]);
        let run = folder.run(&["format"]);
        assert!(run.status == 2 && run.stderr.contains("exclude"), "{}", run.stderr);
        assert_eq!(folder.read("vendor/a.q"), UNTIDY.as_bytes());
    }
}

#[test]
fn a_file_in_another_language_is_passed_over() {
    let folder = Folder::with(&[("a.inc", "<?php echo 1+2; ?>")]);
    let run = folder.run(&["format"]);
    assert!(run.status == 0 && run.stderr.contains("another language"), "{}", run.stderr);
    assert_eq!(folder.read("a.inc"), b"<?php echo 1+2; ?>");
}

#[test]
fn a_file_that_two_paths_lead_to_counts_once() {
    let folder = Folder::with(&[("src/a.q", UNTIDY)]);
    let run = folder.run(&["format", "--check", ".", "src", "src/a.q"]);
    assert_eq!(run.stderr, "Would format 1 of 1 file.\n");
}

#[test]
fn an_editor_may_ask_to_keep_trailing_blanks() {
    let mut client = server(json!({}));
    client.open("untitled:a", "pcc2", "a := 1  \n");
    for (trims, count) in [(json!(false), 0), (json!(null), 1)] {
        let mut params = document("untitled:a");
        params["options"] =
            json!({"tabSize": 2, "insertSpaces": true, "trimTrailingWhitespace": trims});
        let edits = client.request("textDocument/formatting", params);
        assert_eq!(edits.as_array().unwrap().len(), count);
    }
}
