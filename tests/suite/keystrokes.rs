//! After any edits, an editor has what it would have on opening the text.

use serde_json::{Value, json};

use crate::client::{Client, at, document, range, within};
use crate::support::{repository, server};

const EDITED: &str = "untitled:edited";
const FRESH: &str = "untitled:fresh";
const FULL: &str = "textDocument/semanticTokens/full";

/// What the editor holds of a document's tokens.
struct Tokens {
    id: Value,
    data: Vec<Value>,
}

impl Tokens {
    fn ask(client: &mut Client, uri: &str) -> Tokens {
        let reply = client.request(FULL, document(uri));
        Tokens { id: reply["resultId"].clone(), data: reply["data"].as_array().unwrap().clone() }
    }

    /// Gives how many numbers were sent.
    fn update(&mut self, client: &mut Client) -> usize {
        let mut params = document(EDITED);
        params["previousResultId"] = self.id.take();
        let reply = client.request(&format!("{FULL}/delta"), params);
        self.id = reply["resultId"].clone();
        let apply = |edit: &Value| {
            let [start, count] =
                ["start", "deleteCount"].map(|it| edit[it].as_u64().unwrap() as usize);
            let data = edit["data"].as_array().unwrap();
            self.data.splice(start..start + count, data.iter().cloned());
            data.len()
        };
        reply["edits"].as_array().unwrap().iter().map(apply).sum()
    }
}

/// In UTF-16, for a text whose lines end in LF or CRLF.
fn position(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    (before.matches('\n').count(), before.rsplit('\n').next().unwrap().encode_utf16().count())
}

#[test]
fn deltas_outline_folds_and_references_equal_those_of_a_fresh_file() {
    let capabilities =
        json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
    let (mut client, mut random) = (server(capabilities), fastrand::Rng::with_seed(1985));
    let examples = [
        ("alice-pascal", "calendar.pas"),
        ("pcc2", "fleet.q"),
        ("sheerpower", "invoice.spsrc"),
        ("legato", "report.ls"),
        ("paleovu", "sites.pvq"),
    ];
    for (language, name) in examples {
        let example = std::fs::read_to_string(repository().join("examples").join(name)).unwrap();
        let mut text = example.repeat(6) + &example.replace('\n', "\r\n");
        let fragments = [
            "",
            " ",
            "\n",
            "\r\n",
            "x",
            "😀",
            "'",
            "{",
            "}",
            "/*",
            "*/",
            "{ a\n\n é }",
            "/* a\r\nb */",
        ];
        let insertions: Vec<_> =
            fragments.into_iter().chain(example.split_inclusive('\n').take(8)).collect();
        client.open(EDITED, language, &text);
        let mut tokens = Tokens::ask(&mut client, EDITED);
        for version in 1..40 {
            let settled = |at: usize| {
                let at = text.floor_char_boundary(at);
                at - usize::from(text[..at].ends_with('\r'))
            };
            let start =
                settled([0, text.len(), random.usize(..=text.len())][random.usize(..12).min(2)]);
            let (end, insertion) =
                (settled(start + random.usize(..3) * 4), random.choice(&insertions).unwrap());
            client.change(
                EDITED,
                version,
                range(position(&text, start), position(&text, end)),
                insertion,
            );
            text.replace_range(start..end, insertion);
            // Some edits pile up before the editor asks.
            if random.usize(..4) == 0 {
                continue;
            }

            client.open(FRESH, language, &text);
            tokens.update(&mut client);
            assert!(tokens.data == Tokens::ask(&mut client, FRESH).data, "{name}, edit {version}");
            let (line, column) =
                position(&text, text.floor_char_boundary(random.usize(..=text.len())));
            for method in ["documentSymbol", "foldingRange", "documentHighlight", "references"] {
                let [edited, fresh] = [EDITED, FRESH].map(|uri| {
                    let mut params = at(uri, line, column);
                    params["context"] = json!({"includeDeclaration": true});
                    client
                        .request(&format!("textDocument/{method}"), params)
                        .to_string()
                        .replace(uri, "")
                });
                assert_eq!(edited, fresh, "{method} in {name}, edit {version}");
            }
            client.notify("textDocument/didClose", document(FRESH));
        }
        client.notify("textDocument/didClose", document(EDITED));
    }
}

#[test]
fn a_delta_is_as_small_as_the_edit_and_an_unknown_id_gets_everything() {
    let mut client = server(json!({}));
    client.open(EDITED, "pcc2", &"Print 1 + 2 % the sum of one and two\n".repeat(2000));
    let mut tokens = Tokens::ask(&mut client, EDITED);
    assert_eq!(tokens.update(&mut client), 0);
    client.change(EDITED, 1, range((1000, 7), (1000, 7)), " * 3");
    assert!((10..100).contains(&tokens.update(&mut client)));

    let mut params = document(EDITED);
    params["previousResultId"] = json!("never given");
    assert_eq!(client.request(&format!("{FULL}/delta"), params)["data"], json!(tokens.data));
}

#[test]
fn hints_for_a_long_range_are_those_of_its_parts() {
    let mut client = server(json!({}));
    client.open(
        EDITED,
        "pcc2",
        &"Print x + 2 * 3, 4 * 5 % a remark, to fill the line\r\n".repeat(2000),
    );
    let mut hints = |first, last| {
        let params = within(EDITED, range((first, 0), (last, 99)));
        client.request("textDocument/inlayHint", params).as_array().unwrap().clone()
    };
    let parts: Vec<_> = (0..2000).step_by(100).flat_map(|it| hints(it, it + 99)).collect();
    assert!(parts.len() == 4000 && hints(0, 2000) == parts);
}
