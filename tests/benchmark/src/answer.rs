//! What a server answered, read once the clock has stopped.

use std::collections::HashMap;

use serde_json::Value;
use serde_json::value::RawValue;

use crate::requests::Request;

pub(crate) struct Answer {
    pub(crate) request: Request,
    /// From sending to the last byte.
    pub(crate) milliseconds: f64,
    pub(crate) body: Vec<u8>,
}

/// A member of an object, still as text. The largest replies would take gigabytes as a `Value`.
pub(crate) fn member<'a>(object: &'a str, name: &str) -> Option<&'a str> {
    let members: HashMap<&str, &RawValue> = serde_json::from_str(object).ok()?;
    members.get(name).map(|it| it.get())
}

fn is_empty(result: &str) -> bool {
    let lists = ["items", "data", "changes", "documentChanges", "signatures"];
    let inner = lists.into_iter().find_map(|name| member(result, name));
    ["null", "[]", "{}"].contains(&inner.unwrap_or(result))
}

impl Answer {
    fn text(&self) -> &str {
        str::from_utf8(&self.body).expect("the server writes UTF-8")
    }

    /// The parameters stand for the result of a notification.
    pub(crate) fn result(&self) -> Option<&str> {
        member(self.text(), "result").or_else(|| member(self.text(), "params"))
    }

    pub(crate) fn error_code(&self) -> Option<i64> {
        member(member(self.text(), "error")?, "code")?.parse().ok()
    }

    /// What is wrong with it, if anything: a failing server must not look fast.
    pub(crate) fn flaw(&self) -> Option<String> {
        let is_sound = self.result().is_some_and(|it| self.request.may_be_empty() || !is_empty(it));
        (!is_sound).then(|| format!("{} got {:.300}", self.request, self.text()))
    }

    pub(crate) fn assert_sound(&self) {
        if let Some(flaw) = self.flaw() {
            panic!("{flaw}");
        }
    }

    /// The result as a list: of diagnostics, pulled or pushed, or of anything else.
    pub(crate) fn items(&self) -> Vec<Value> {
        let list = self.result().map(|result| {
            member(result, "items").or_else(|| member(result, "diagnostics")).unwrap_or(result)
        });
        let items = list.and_then(|it| serde_json::from_str(it).ok());
        items.unwrap_or_else(|| panic!("{} got {:.300}", self.request, self.text()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::requests::TOKENS;

    #[test]
    fn an_error_or_an_empty_result_is_a_flaw() {
        let is_flawed = |body: &str| {
            Answer { request: TOKENS, milliseconds: 0.0, body: body.into() }.flaw().is_some()
        };
        assert!(is_flawed(r#"{"error":{"code":-32603}}"#));
        assert!(is_flawed(r#"{"result":null}"#));
        assert!(is_flawed(r#"{"result":{"resultId":"1","data":[]}}"#));
        assert!(!is_flawed(r#"{"result":{"data":[0,0,1,0,0]}}"#));
        assert!(!is_flawed(r#"{"result":{"resultId":"2","edits":[]}}"#));
    }
}
