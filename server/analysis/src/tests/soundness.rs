//! Whatever a check says of every run is true of the run that the interpreter makes.

use fixity_syntax::{Dialect, Language};

use super::random_programs::{Forms, program};
use crate::model::{Operand, Value};
use crate::testing::open;
use crate::{Code, Severity};

#[derive(Debug, Default)]
pub(crate) struct Compared {
    pub(crate) values: usize,
    pub(crate) ranges: usize,
    pub(crate) conditions: usize,
    pub(crate) finished: usize,
}

fn compare(dialect: Dialect, text: &str, compared: &mut Compared) {
    let mut analysis = open(Language::Program(dialect), text, &[]);
    let diagnostics = analysis.diagnostics();
    assert_eq!(diagnostics.iter().find(|it| it.severity == Severity::Error), None, "{text}");
    let record = analysis.check(Some(analysis.source().root().range()));
    analysis.perform_runs();
    let (rules, (observations, interruption)) = (analysis.semantics(), analysis.first_run());
    compared.finished += usize::from(interruption.is_none());

    for seen in observations {
        let (range, source) = (seen.site.range, analysis.source());
        let Some(finding) = record.expressions.get(&range) else { continue };
        let context = || {
            let line = source.line_of(range.start()) + 1;
            format!("`{}` on line {line} gave {:?} in\n{text}", &text[range], seen.values)
        };
        assert!(finding.is_reachable, "not reached, yet {}", context());
        if let Some(value) = &finding.operand.value {
            let [certain, actual] =
                [value, &seen.values[0]].map(|it| rules.show(&finding.operand.ty, it));
            assert!(!seen.varies() && certain == actual, "{certain}, yet {}", context());
            compared.values +=
                usize::from(!analysis.is_literal(*source.root().path_to(range).last().unwrap()));
        } else if let Some(interval) = finding.interval {
            assert!(
                seen.interval.is_some_and(|it| interval.contains(it)),
                "{interval:?}, yet {}",
                context()
            );
            compared.ranges +=
                usize::from(rules.ordinals(finding.operand.ty.base()) != Some(interval));
        }
        for warning in diagnostics.iter().filter(|it| it.range == range) {
            let truth = |value: &Value| {
                rules.truth(&Operand { ty: rules.type_of(value), value: Some(value.clone()) })
            };
            match warning.code {
                Code::ConstantCondition => {
                    let never = Ok(warning.message.starts_with("this is never true"));
                    assert!(
                        seen.values.iter().all(|it| truth(it) != never),
                        "{}, yet {}",
                        warning.message,
                        context()
                    );
                    compared.conditions += 1;
                }
                Code::Range | Code::DivisionByZero => {
                    assert!(interruption.is_some(), "{}, yet {}", warning.message, context())
                }
                _ => {}
            }
        }
    }
}

/// `PROPTEST_CASES` scales the number of programs, as it does in the property tests.
pub(crate) fn agrees_with_runs(dialect: Dialect, forms: &'static Forms, least: Compared) {
    let mut compared = Compared::default();
    for number in 0..u64::from(proptest::test_runner::Config::default().cases) * 150 / 256 {
        compare(dialect, &program(forms, number), &mut compared);
    }
    let counts = |it: &Compared| [it.values, it.ranges, it.conditions, it.finished];
    println!("{dialect}: {compared:?}");
    assert!(
        counts(&compared).into_iter().zip(counts(&least)).all(|(count, least)| count >= least),
        "{compared:?}"
    );
}
