//! Results recorded from ALICE, c2ng, Free Pascal and gcc. Each case names its origin.

use serde_json::Value;

use crate::support::{fixity, repository};

fn agrees(case: &Value, answer: &Value) -> bool {
    let number = |it: &Value| it["value"].as_str().and_then(|text| text.parse::<f64>().ok());
    // Floats were recorded with 17 digits, from other maths libraries.
    let is_close = (case["type"] == "float" || case["type"] == "real")
        && number(case)
            .zip(number(answer))
            .is_some_and(|(a, b)| a == b || (a - b).abs() <= a.abs() * 1e-12);
    let matches = |key: &str| case.get(key).is_none_or(|wanted| *wanted == answer[key]);
    case["error"] == answer["error"] && matches("type") && (matches("value") || is_close)
}

fn check_recorded_cases(dialect: &str) {
    let text =
        std::fs::read_to_string(repository().join(format!("tests/cases/{dialect}.jsonl"))).unwrap();
    let cases: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let input: String =
        cases.iter().map(|case| format!("{}\n", case["expr"].as_str().unwrap())).collect();
    let answers = fixity(
        &["eval", "--dialect", dialect, "--reading", "implementation", "--format", "json"],
        &input,
    )
    .json();
    assert_eq!(answers.len(), cases.len());
    assert!(cases.len() > 500);
    let wrong: Vec<_> = cases
        .iter()
        .zip(&answers)
        .filter(|(case, answer)| !agrees(case, answer))
        .map(|(case, answer)| format!("{case}\n  {answer}"))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn pascal() {
    check_recorded_cases("pascal");
}

#[test]
fn pcc2() {
    check_recorded_cases("pcc2");
}

#[test]
fn legato() {
    check_recorded_cases("legato");
}
