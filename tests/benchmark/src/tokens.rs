//! The semantic tokens that an editor holds, and brings up to date from each reply.

use serde_json::Value;

use crate::answer::member;

#[derive(Default)]
pub(crate) struct Tokens {
    /// What to name when asking for a delta.
    pub(crate) result_id: Option<Value>,
    pub(crate) numbers: Vec<u32>,
}

impl Tokens {
    /// Takes all the tokens or a delta.
    pub(crate) fn update(&mut self, result: &str) {
        self.result_id = member(result, "resultId").and_then(|it| serde_json::from_str(it).ok());
        let numbers = |object: &str| -> Option<Vec<u32>> {
            member(object, "data").and_then(|it| serde_json::from_str(it).ok())
        };
        let Some(edits) = member(result, "edits") else {
            self.numbers = numbers(result).expect("tokens are numbers");
            return;
        };
        let mut edits: Vec<Value> = serde_json::from_str(edits).expect("edits are a list");
        let count = |it: &Value| it.as_u64().expect("an edit has a start and a length") as usize;
        // Each counts from the old list, so the last is made first.
        edits.sort_by_key(|it| count(&it["start"]));
        for edit in edits.iter().rev() {
            let start = count(&edit["start"]);
            let inserted = numbers(&edit.to_string()).unwrap_or_default();
            self.numbers.splice(start..start + count(&edit["deleteCount"]), inserted);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Tokens;

    #[test]
    fn every_edit_of_a_delta_counts_from_the_old_list() {
        let mut tokens = Tokens::default();
        tokens.update(r#"{"resultId":"a","data":[1,2,3,4,5]}"#);
        let edits = r#"[{"start":0,"deleteCount":2},{"start":3,"deleteCount":1,"data":[8,9]}]"#;
        tokens.update(&format!(r#"{{"resultId":"b","edits":{edits}}}"#));
        assert_eq!(tokens.numbers, [3, 8, 9, 5]);
        assert_eq!(tokens.result_id, Some("b".into()));
    }
}
