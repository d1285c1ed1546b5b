//! Keeps the JSON schema of `fixity.toml` in step with what the binary accepts, which it lists
//! when it is given something else.

use std::collections::BTreeSet;

use fixity_analysis::Code;
use serde_json::Value;

use crate::support::{Folder, repository};

/// What the binary says of one setting.
fn complaint(key: &str, value: &str) -> String {
    let folder = Folder::with(&[("fixity.toml", &format!("{key} = {value}")), ("a.pas", "")]);
    folder.run(&["check", "a.pas"]).stderr
}

/// The words between pairs of `quote` after the last `;`.
fn offered(complaint: &str, quote: char) -> BTreeSet<String> {
    let list = complaint.rsplit_once(';').unwrap().1;
    list.split(quote).skip(1).step_by(2).map(String::from).collect()
}

fn assert_agrees(key: &str, schema: &Value) {
    let child = |name: &str| format!("{key}.{name}").trim_start_matches('.').to_owned();
    let accepts = |value: &str| complaint(key, value).is_empty();
    if let Some(choices) = schema["enum"].as_array() {
        let choices = choices.iter().map(|it| it.as_str().unwrap().to_owned()).collect();
        assert_eq!(offered(&complaint(key, "0"), '"'), choices, "{key}");
    } else if let Some(properties) = schema["properties"].as_object() {
        assert_eq!(schema["additionalProperties"], false, "{key}");
        let listed: BTreeSet<_> = properties.keys().map(|name| child(name)).collect();
        if key == "levels" {
            assert_eq!(listed, Code::ALL.iter().map(|it| child(it.name())).collect());
            assert!(properties.values().all(|it| it["$ref"] == "#/definitions/level"));
        } else {
            assert_eq!(listed, offered(&complaint(&child("unknown"), "0"), '`'));
            properties.iter().for_each(|(name, it)| assert_agrees(&child(name), it));
        }
    } else if let Some(forms) = schema["oneOf"].as_array() {
        forms.iter().for_each(|form| assert_agrees(key, form));
    } else if let Some(constant) = schema.get("const") {
        assert!(accepts(&constant.to_string()) && !accepts("'other'"), "{key}");
    } else {
        match schema["type"].as_str().unwrap() {
            "object" => assert_agrees(&child("any"), &schema["additionalProperties"]),
            "boolean" => assert!(accepts("true") && !accepts("0"), "{key}"),
            "array" => assert!(accepts("['a.pas']") && !accepts("[0]") && !accepts("'a'"), "{key}"),
            "integer" => {
                let [least, most] = ["minimum", "maximum"].map(|it| schema[it].as_i64().unwrap());
                let verdicts =
                    [least - 1, least, most, most + 1].map(|it| accepts(&it.to_string()));
                assert_eq!(verdicts, [false, true, true, false], "{key}");
            }
            other => panic!("{key} is of a type that this test does not know: {other}"),
        }
    }
}

#[test]
fn the_schema_has_every_setting_and_code_and_no_other() {
    let text = std::fs::read_to_string(repository().join("docs/fixity.schema.json")).unwrap();
    let schema: Value = serde_json::from_str(&text).unwrap();
    assert_agrees("", &schema);
    assert_agrees("levels.type", &schema["definitions"]["level"]);
}
