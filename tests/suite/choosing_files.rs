//! Which files `check` takes: the current folder, `exclude` and standard input.

use std::process::Command;

use crate::support::{FIXITY, Folder, Run, run};

const FAULT: &str = "1 + true";

fn faulty(names: &str) -> Folder {
    Folder::with(&names.split(' ').map(|name| (name, FAULT)).collect::<Vec<_>>())
}

fn checked(folder: &Folder, arguments: &[&str]) -> String {
    let run = folder.run(&[&["check", "--format", "json"], arguments].concat());
    assert!(run.status < 2, "{}", run.stderr);
    let paths: Vec<_> =
        run.json().iter().map(|it| it["path"].as_str().unwrap().replace('\\', "/")).collect();
    paths.join(" ")
}

fn piped(folder: &Folder, arguments: &str, input: &str) -> Run {
    run(Command::new(FIXITY).args(arguments.split(' ')).current_dir(folder.path("")), input)
}

#[test]
fn git_has_a_say_only_when_no_folder_is_named() {
    let folder = faulty(".git/HEAD .hidden.pas a.pas out/b.pas src/c.pas src/d.pas");
    folder.write(".gitignore", "/out\r\n[z-a]\r\nc.pas\r\n");
    folder.write(".ignore", "a.pas");
    assert_eq!(checked(&folder, &[]), "a.pas src/d.pas");
    assert_eq!(checked(&folder, &["."]), "./a.pas ./out/b.pas ./src/c.pas ./src/d.pas");
    let below = run(Command::new(FIXITY).arg("check").current_dir(folder.path("src")), "");
    assert!(below.stdout.contains("d.pas") && !below.stdout.contains("c.pas"));
    assert_eq!((below.status, &*below.stderr), (1, ""));
}

#[test]
fn an_ignore_file_in_a_code_page_counts() {
    let folder = faulty(".git/HEAD src/a.pas src/b.pas");
    folder.write(".gitignore", b"# \xe9\nb.pas\n");
    assert_eq!(checked(&folder, &[]), "src/a.pas");
}

#[test]
fn exclude_serves_searches_and_named_files_only_if_forced() {
    for glob in ["vendor", "Vendor/", "src/vendor/*", r"src\vendor\**", "ven*"] {
        let folder = faulty("src/a.pas src/b.gen.pas src/vendor/c.pas src/vendor/lib/d.pas");
        folder.write("fixity.toml", format!("exclude = ['{glob}', '*.gen.pas']"));
        folder.write("src/vendor/lib/fixity.toml", "");
        let named = ["src/a.pas", "src/b.gen.pas", "src/vendor/c.pas", "src/vendor/lib/d.pas"];
        assert_eq!(checked(&folder, &[]), "src/a.pas", "{glob}");
        assert_eq!(checked(&folder, &["src"]), "src/a.pas", "{glob}");
        assert_eq!(checked(&folder, &["src/vendor/.."]), "src/vendor/../a.pas", "{glob}");
        assert_eq!(checked(&folder, &named), named.join(" "));
        assert_eq!(checked(&folder, &[&["--force-exclude"], &named[..]].concat()), "src/a.pas");
    }
}

#[test]
fn a_bad_exclude_is_named_and_the_rest_applies() {
    let folder = faulty("a.pas b.pas");
    folder.write("fixity.toml", "exclude = ['!a.pas', '', 'b.pas']");
    assert_eq!(checked(&folder, &[]), "a.pas");
    let said = folder.run(&["check"]).stderr;
    assert!(said.lines().count() == 2 && said.contains("cannot hold \"!a.pas\""), "{said}");
}

#[test]
fn finding_nothing_is_a_warning() {
    let folder = faulty("docs/a.txt");
    for (arguments, place) in [(&["check"][..], "the current folder"), (&["check", "docs"], "docs")]
    {
        let run = folder.run(arguments);
        assert_eq!(run.status, 0);
        assert!(run.stderr.contains(&format!("warning: found no file to check in {place};")));
    }
}

#[test]
fn standard_input_stands_in_for_the_named_file() {
    let folder = Folder::with(&[
        ("src/fixity.toml", "levels.type = 'warning'"),
        ("src/names.inc", "var c: char;"),
        ("src/a.pas", "("),
    ]);
    let text = "program a; {$I names.inc}\nbegin c := 1 end.";
    let found = piped(&folder, "check --format json --stdin-filename src/a.pas -", text).json();
    assert_eq!(found.len(), 1);
    assert!(found[0]["path"] == "src/a.pas" && found[0]["severity"] == "warning");

    assert_eq!(piped(&folder, "check --dialect pascal -", FAULT).status, 1);
    for (arguments, cause) in [("check -", "--stdin-filename"), ("check - src", "other paths")] {
        let run = piped(&folder, arguments, FAULT);
        assert!(run.status == 2 && run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn fixing_standard_input_always_gives_the_text_back() {
    let folder = Folder::with(&[
        ("fixity.toml", "exclude = ['x.*']\ndialects.'*.inc' = 'none'"),
        ("a.pas", "old"),
    ]);
    let text = "{ \x1b[31m } x := a != b\r\n";
    let fix = |name: &str, text: &str| {
        let run =
            piped(&folder, &format!("check --fix --force-exclude --stdin-filename {name}"), text);
        (run.status, run.stdout)
    };
    assert_eq!(fix("a.pas", text), (0, text.replace("!=", "<>")));
    assert_eq!(folder.read("a.pas"), b"old");
    let too_large = " ".repeat(13 << 20);
    let unchanged = [
        ("a.pas", FAULT, 1),
        ("x.pas", text, 0),
        ("a.inc", text, 0),
        ("a.txt", text, 2),
        ("a.pas", "%PDF-1.4", 2),
        ("a.pas", &too_large, 2),
    ];
    for (name, text, status) in unchanged {
        assert!(fix(name, text) == (status, text.into()), "{name}, {} bytes", text.len());
    }
}
