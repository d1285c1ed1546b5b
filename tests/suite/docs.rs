//! Keeps the documentation true. With `UPDATE_DOCS=1` the operator tables, and the binary's
//! copy of the diagnostics page, are rewritten.

use std::fs;

use fixity_analysis::Code;
use fixity_syntax::{Associativity, Dialect, Operator, Position};

use crate::support::{Folder, fixity, repository};

fn operator_table(dialect: Dialect) -> String {
    let table = dialect.operators();
    let row = |operator: &Operator| {
        let written = |spelling: &&str| match operator.position {
            Position::Prefix if operator.is_word() => format!("`{spelling} a`"),
            Position::Prefix => format!("`{spelling}a`"),
            Position::Infix if *spelling == "?" => "`a ? b : c`".into(),
            Position::Infix => format!("`a {} b`", spelling.replace('|', "\\|")),
            Position::Postfix => format!("`a{spelling}`"),
        };
        let forms: Vec<_> =
            [&operator.spelling].into_iter().chain(operator.aliases).map(written).collect();
        let level = table.level_of(operator);
        let groups =
            match level.map(|it| it.associativity).filter(|_| operator.position == Position::Infix)
            {
                Some(Associativity::Left) => "left to right",
                Some(Associativity::Right) => "right to left",
                Some(Associativity::None) => "does not chain",
                None => "",
            };
        let level = level.map_or("none".into(), |it| format!("{} ({})", operator.level, it.name));
        format!("| {level} | {} | {} | {groups} |\n", forms.join(", "), operator.meaning)
    };
    let mut text = String::from(
        "| Level, tightest first | Operator | Meaning | Groups |\n| --- | --- | --- | --- |\n",
    );
    for (number, level) in (1..).zip(table.levels()) {
        let rows: String =
            table.operators().iter().filter(|it| it.level == number).map(row).collect();
        text += &if rows.is_empty() {
            format!("| {number} ({}) | `(a)` | grouping | |\n", level.name)
        } else {
            rows
        };
    }
    text + &table.operators().iter().filter(|it| it.level == 0).map(row).collect::<String>()
}

#[test]
fn each_dialects_page_has_the_codes_operator_table() {
    const START: &str = "<!-- operators -->\n";
    for dialect in Dialect::ALL {
        let path = repository().join(format!("docs/dialects/{}.md", dialect.id()));
        let page = fs::read_to_string(&path).unwrap();
        let written =
            page.find(START).unwrap() + START.len()..page.find("<!-- /operators -->").unwrap();
        if std::env::var_os("UPDATE_DOCS").is_some() {
            fs::write(
                &path,
                [&page[..written.start], &operator_table(dialect), &page[written.end..]].concat(),
            )
            .unwrap();
        } else {
            assert_eq!(page[written], operator_table(dialect), "run the tests with UPDATE_DOCS=1");
        }
    }
}

/// Under each `### code` heading, every example must give that code and no other.
#[test]
fn every_diagnostic_code_has_an_example_that_gives_it() {
    let page = fs::read_to_string(repository().join("docs/diagnostics.md")).unwrap();
    let sections: Vec<_> =
        page.split("\n### ").skip(1).map(|it| it.split_once('\n').unwrap()).collect();
    let mut documented: Vec<_> =
        sections.iter().map(|(heading, _)| Code::from_name(heading).unwrap()).collect();
    documented.sort();
    assert_eq!(documented, Code::ALL);

    for (code, section) in sections {
        let examples: Vec<_> = section
            .split("```")
            .skip(1)
            .step_by(2)
            .map(|it| it.split_once('\n').unwrap())
            .collect();
        assert!(!examples.is_empty(), "{code} has no example");
        for (dialect, example) in examples {
            let name = format!("example.{}", Dialect::from_id(dialect).unwrap().extensions()[0]);
            let example = example.replace("… 1000 more …", &"+ 1 ".repeat(1000));
            let findings = Folder::with(&[(&name, &example)]).findings(&name);
            assert!(
                findings.len() == 1 && findings[0].ends_with(&format!(" {code}")),
                "{example}gives {findings:?}, not one {code}"
            );
        }
    }
}

#[test]
fn the_binary_has_the_current_diagnostics_page() {
    let page = fs::read_to_string(repository().join("docs/diagnostics.md")).unwrap();
    let copy = repository().join("server/src/cli/diagnostics.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&copy, &page).unwrap();
    }
    assert!(fs::read_to_string(copy).unwrap() == page, "run the tests with UPDATE_DOCS=1");
}

#[test]
fn rule_explains_each_code() {
    let list = fixity(&["rule"], "").stdout;
    assert_eq!(list.lines().count(), Code::ALL.len());
    for (line, code) in list.lines().zip(Code::ALL) {
        let is_a_sentence = line.ends_with('.') && !line.contains("```");
        assert!(line.starts_with(code.name()) && is_a_sentence, "{line}");
    }
    let page = fixity(&["rule", "failed-run"], "").stdout;
    assert!(page.starts_with("# failed-run\n\nThe program was run, and"), "{page}");
    assert!(page.ends_with("end.\n```\n"), "{page}");
    let run = fixity(&["rule", "sintax"], "");
    assert!(run.status == 2 && run.stderr.contains("'syntax'"), "{}", run.stderr);
}

#[test]
fn the_pre_commit_hooks_take_every_known_extension() {
    let hooks = fs::read_to_string(repository().join(".pre-commit-hooks.yaml")).unwrap();
    let lists = hooks.lines().filter_map(|it| it.strip_prefix(r"  files: (?i)\.("));
    let lists: Vec<Vec<_>> = lists.map(|it| it.split(['|', ')']).collect()).collect();
    assert_eq!(lists.len(), 2);
    for extension in Dialect::ALL.iter().flat_map(|it| it.extensions()) {
        assert!(lists.iter().all(|it| it.contains(extension)), "{extension}");
    }
}

/// A `console` block shows commands after `$ `, each followed by exactly what it prints.
#[test]
fn every_transcript_is_what_the_command_prints() {
    let mut checked = 0;
    for page in ["README.md", "docs/command-line.md"]
        .map(|it| fs::read_to_string(repository().join(it)).unwrap())
    {
        let blocks = page.split("```console").skip(1).map(|it| it.split_once("```").unwrap().0);
        for (command, shown) in blocks
            .flat_map(|it| it.split("\n$ fixity ").skip(1))
            .map(|it| it.split_once('\n').unwrap())
        {
            let (words, quoted) = command
                .split_once(" '")
                .map_or((command, None), |(words, it)| (words, it.strip_suffix('\'')));
            let mut fixity = std::process::Command::new(crate::support::FIXITY);
            let run = crate::support::run(
                fixity.args(words.split(' ')).args(quoted).current_dir(repository()),
                "",
            );
            assert_eq!(run.stdout.trim_end(), shown.trim_end(), "fixity {command}");
            checked += 1;
        }
    }
    assert!(checked >= 4);
}

#[test]
fn the_examples_have_only_the_mistakes_they_mean_to_show() {
    let run =
        fixity(&["check", "--format", "json", repository().join("examples").to_str().unwrap()], "");
    let errors: Vec<_> = run.json().into_iter().filter(|it| it["severity"] == "error").collect();
    assert!(
        !errors.is_empty()
            && errors.iter().all(|it| it["path"].as_str().unwrap().ends_with("mistakes.pas")),
        "{errors:?}"
    );
}
