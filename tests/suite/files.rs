//! Files as people really save them.

use insta::assert_snapshot;

use crate::support::Folder;

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// The same text in every form. `é` is the byte `legacy_e` in the dialect's code page.
fn savings(text: &str, legacy_e: u8) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let legacy: Vec<u8> = text.chars().map(|c| if c == 'é' { legacy_e } else { c as u8 }).collect();
    vec![
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("Ctrl-Z and old disk contents", [text.as_bytes(), b"\x1a\0\0\xff\xfe(* \x1a"].concat()),
        ("code page", legacy),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_findings() {
    let programs = [
        ("pas", "{ é }\nx := 'é' * 2;\n", 0x82),
        ("q", "% é\nPrint \"é\" * 2\n", 0xe9),
        ("spsrc", "! é\nprint 'é' * 2\n", 0xe9),
        ("ls", "// é\nstring s = \"é\" ) ;\n", 0xe9),
        ("pvq", "[é] > 1\n[é] + [b] > 1\n", 0xe9),
        ("expr", "dialect: pascal\n'é' * 2\n", 0xe9),
    ];
    for (extension, text, legacy_e) in programs {
        let (clean, odd) = (
            format!("clean.{extension}"),
            format!("Ä FOLDER/MY FILÉ.{}", extension.to_uppercase()),
        );
        let folder = Folder::with(&[(&clean, text)]);
        let expected = folder.findings(&clean);
        assert_eq!(expected.len(), 1, "{extension}: {expected:?}");
        for (how, bytes) in savings(text, legacy_e) {
            folder.write(&odd, bytes);
            assert_eq!(folder.findings(&odd), expected, "{extension}, {how}");
        }
    }
}

#[test]
fn includes_are_read_in_every_form_and_letter_case() {
    let folder =
        Folder::with(&[("main.pas", "program p; {$I lib\\defs} begin write(1 div zero) end.")]);
    for (how, bytes) in savings("{ é }\nconst zero = 0;\n", 0x82) {
        folder.write("LIB/DEFS.PAS", bytes);
        assert_eq!(folder.findings("main.pas"), ["1:38 warning division-by-zero"], "{how}");
    }
}

#[test]
fn pcc2_can_switch_its_encoding() {
    let folder = Folder::with(&[]);
    folder.write("a.q", b"Print \xe9\nOption Encoding(\"cp437\")\nPrint \xe9\n");
    let found = folder.run(&["check", "--format", "json", "a.q"]).json();
    let names = |index: usize, letter| found[index]["message"].as_str().unwrap().contains(letter);
    assert!(names(0, 'é') && names(1, 'Θ'), "{found:?}");
}

#[test]
fn pasted_characters_are_named_and_mended() {
    let folder = Folder::with(&[(
        "a.pas",
        "x := \u{2018}it\u{2019};\ny := 2\u{a0}* 3;\nz := 5 \u{2212} 1\n",
    )]);
    let messages: Vec<_> = folder
        .run(&["check", "--format", "json", "a.pas"])
        .json()
        .iter()
        .map(|it| it["message"].as_str().unwrap().to_owned())
        .collect();
    assert_snapshot!(messages.join("\n"), @"
    `‘` is a curly single quote (U+2018); write `'`
    this is a no-break space (U+00A0); write an ordinary space
    `−` is a Unicode minus sign (U+2212); write `-`
    ");
    assert_eq!(folder.run(&["check", "--fix", "a.pas"]).status, 0);
    assert_eq!(folder.read("a.pas"), b"x := 'it';\ny := 2 * 3;\nz := 5 - 1\n");
}

#[test]
fn binaries_are_told_for_what_they_are() {
    let folder = Folder::with(&[]);
    folder.write("a.ap", b"AP\x04\0\x01\x02");
    folder.write("b.pas", b"\x7fELF\x02\x01");
    folder.write("c.ls", (0..=253).rev().cycle().take(2000).collect::<Vec<u8>>());
    let run = folder.run(&["check", "a.ap", "b.pas", "c.ls"]);
    assert_eq!(run.status, 2);
    assert_snapshot!(run.stderr, @"
    fixity: cannot check a.ap: it is a program in ALICE's binary format; ALICE's TEXT command writes it out as a .pas file
    fixity: cannot check b.pas: it is a compiled program, not source text
    fixity: cannot check c.ls: it is a binary file, not source text
    ");
}

#[test]
fn fixing_keeps_every_other_byte_and_settles_at_once() {
    let [before, after] = ["a > b { é } and b > c", "(a > b) { é } and (b > c)"]
        .map(|it| format!("{{ é }}\nif {it} then\n"));
    let folder = Folder::with(&[]);
    for ((how, before), (_, after)) in savings(&before, 0x82).into_iter().zip(savings(&after, 0x82))
    {
        folder.write("a.pas", before);
        assert!(folder.run(&["check", "--fix", "a.pas"]).stdout.contains("fixed 1"), "{how}");
        assert_eq!(folder.read("a.pas"), after, "{how}");
        assert!(!folder.run(&["check", "--fix", "a.pas"]).stdout.contains("fixed"), "{how}");
    }
}

#[test]
fn fixing_leaves_what_has_several_meanings() {
    let text = "var i: integer; begin i := i / 2; if 1 < i < 5 then end";
    let folder = Folder::with(&[("a.pas", text)]);
    assert_eq!(folder.run(&["check", "--fix", "a.pas"]).status, 1);
    assert_eq!(folder.read("a.pas"), text.as_bytes());
}

#[cfg(unix)]
#[test]
fn fixing_keeps_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real.pas", "x := a != b")]);
    std::fs::set_permissions(folder.path("real.pas"), PermissionsExt::from_mode(0o751)).unwrap();
    symlink("real.pas", folder.path("link.pas")).unwrap();
    folder.run(&["check", "--fix", "link.pas"]);
    assert_eq!(folder.read("real.pas"), b"x := a <> b");
    assert_eq!(folder.path("real.pas").metadata().unwrap().permissions().mode() & 0o777, 0o751);
    assert!(folder.path("link.pas").is_symlink());
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
}
