//! The server under bad input, floods and every stage of its life.

use serde_json::{Value, json};

use crate::client::{Client, at, document, range, within};
use crate::support::{Folder, codes, fixity, server, unstarted_server};

const URI: &str = "untitled:one";

fn with_document(capabilities: Value, language: &str, text: &str) -> Client {
    let mut client = server(capabilities);
    client.open(URI, language, text);
    client
}

fn exit_status(mut client: Client) -> Option<i32> {
    client.process.wait().unwrap().code()
}

#[test]
fn a_bad_message_gets_its_error_and_the_next_is_served() {
    const PARSE_ERROR: i64 = -32700;
    const INVALID_REQUEST: i64 = -32600;
    let deep = "[".repeat(200) + &"]".repeat(200);
    let bodies: [(&[u8], i64); 7] = [
        (b"{not json", PARSE_ERROR),
        (b"{\"a\": \"\xff\"}", PARSE_ERROR),
        (b"", PARSE_ERROR),
        (deep.as_bytes(), PARSE_ERROR),
        (br#"[{"jsonrpc": "2.0", "id": 1, "method": "shutdown"}]"#, INVALID_REQUEST),
        (b"7", INVALID_REQUEST),
        (br#"{"jsonrpc": "2.0", "id": [], "method": "shutdown"}"#, INVALID_REQUEST),
    ];
    let frames: [&[u8]; 4] = [
        b"Content-Length: 99999999999\r\n\r\n{}",
        b"Content-Length: many\r\n\r\n{}",
        b"Content-Type: text/plain\r\n\r\n{}",
        b"Content-Length: 3\r\n\r\n{\"cut\": \"short\"}",
    ];
    let mut client = with_document(json!({}), "pascal", "1 + 2");
    let expect = |client: &mut Client, code: i64| {
        let error = client.wait_for(|it| it.get("error").is_some());
        assert_eq!((&error["id"], &error["error"]["code"]), (&Value::Null, &json!(code)));
        assert_eq!(client.hint_labels(URI), ["→ 3"]);
    };
    for (body, code) in bodies {
        client.frame(body);
        expect(&mut client, code);
    }
    for frame in frames {
        client.write(frame);
        expect(&mut client, PARSE_ERROR);
    }
}

#[test]
fn headers_may_be_in_any_case_and_number() {
    let mut client = server(json!({}));
    let body = r#"{"jsonrpc": "2.0", "id": "a", "method": "shutdown"}"#;
    client.write(
        format!(
            "X-Other: 1\r\ncontent-length:{}\r\nContent-Type: application/json\r\n\r\n{body}",
            body.len()
        )
        .as_bytes(),
    );
    assert_eq!(client.wait_for(|it| it["id"] == "a").get("result"), Some(&Value::Null));
}

#[test]
fn half_an_emoji_keeps_its_width() {
    let mut client = with_document(json!({}), "pascal", "{} 1 + 2");
    let change = json!({ "textDocument": { "uri": URI, "version": 1 }, "contentChanges": [{ "range": range((0, 1), (0, 1)), "text": "HALF" }] });
    let message = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": change });
    client.frame(message.to_string().replace("HALF", r"\ud83d\\ud83d\ud83d\ude00").as_bytes());
    client.change(URI, 2, range((0, 12), (0, 13)), "5");
    assert_eq!(client.hint_labels(URI), ["→ 7"]);
}

#[test]
fn bad_parameters_and_unknown_methods_are_answered() {
    let mut client = with_document(json!({}), "pascal", "1 + 2");
    client.notify("textDocument/didChange", json!({ "textDocument": 7 }));
    client.notify("no/such", json!({}));
    assert_eq!(client.error_of("textDocument/hover", json!({}))["code"], -32602);
    assert_eq!(client.error_of("no/such", json!({}))["code"], -32601);
    assert_eq!(client.error_of("$/noSuch", json!({}))["code"], -32601);
    assert_eq!(client.hint_labels(URI), ["→ 3"]);
}

#[test]
fn a_dropped_notification_is_logged_to_standard_error() {
    let body = r#"{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{}}"#;
    let run = fixity(&[], &format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    assert_eq!(
        (run.stdout.as_str(), run.stderr.contains("ignoring textDocument/didOpen")),
        ("", true)
    );
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_costs_one_answer() {
    let mut client = with_document(json!({}), "pascal", "1 + 2");
    for uri in [URI, "untitled:other"] {
        assert_eq!(client.error_of("fixity/panic", json!({ "uri": uri }))["code"], -32603);
    }
    client.change(URI, 1, range((0, 0), (0, 1)), "5");
    assert_eq!(client.hint_labels(URI), ["→ 7"]);
}

#[test]
fn under_a_flood_each_answer_is_about_the_version_it_was_asked_of() {
    let mut client =
        with_document(json!({ "workspace": { "configuration": true } }), "pascal", "0 + 0000");
    let ask = |n: i64| {
        client.change(URI, n, range((0, 4), (0, 8)), &format!("{n:04}"));
        // Each of these has the server ask us something, which we leave unanswered for now.
        client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
        client.send("textDocument/inlayHint", within(URI, range((0, 0), (1, 0))))
    };
    let ids: Vec<_> = (1..=2000).map(ask).collect();
    for (n, id) in (1..).zip(ids) {
        assert_eq!(client.response(id)["result"][0]["label"], format!("→ {n}"));
    }
    client.pushed(URI, 2000);
    let versions: Vec<_> =
        client.unread.iter().filter_map(|it| it["params"]["version"].as_i64()).collect();
    assert!(versions.is_sorted(), "{versions:?}");
}

#[test]
fn long_work_can_be_cancelled_and_is_dropped_when_superseded() {
    let mut client = with_document(
        json!({ "textDocument": { "diagnostic": {} } }),
        "pascal",
        &"x := 1 + 2 * 3;\n".repeat(100_000),
    );
    let (cancelled, superseded) = (
        client.send("textDocument/semanticTokens/full", document(URI)),
        client.send("textDocument/diagnostic", document(URI)),
    );
    client.notify("$/cancelRequest", json!({ "id": cancelled }));
    client.change(URI, 1, range((9, 5), (9, 6)), "true");
    assert_eq!(client.response(cancelled)["error"]["code"], -32800);
    assert_eq!(client.response(superseded)["error"]["code"], -32802);
    assert_eq!(codes(&client.pulled(URI)), ["type"]);
}

#[test]
fn positions_are_right_in_both_encodings_and_for_all_line_ends() {
    for (encoding, column) in [("utf-16", 9), ("utf-8", 12)] {
        let mut client = unstarted_server();
        let offered = client.initialize(
            json!({ "capabilities": { "general": { "positionEncodings": [encoding] } } }),
        );
        assert_eq!(offered["positionEncoding"], encoding);
        client.open(URI, "pascal", "1;\r2;\r\n3;\n{é😀\u{c}} 1 + true");
        assert_eq!(client.pushed(URI, 0)[0]["range"], range((3, column), (3, column + 1)));
        client.change(URI, 1, range((3, column + 2), (3, column + 6)), "2");
        assert_eq!(client.hint_labels(URI), ["→ 3"]);
    }
}

#[test]
fn positions_outside_the_text_are_clamped() {
    let mut client = with_document(json!({}), "pascal", "1 + 2\r\n{😀}");
    client.change(URI, 1, range((0, 99), (0, 999)), "0");
    client.change(URI, 2, range((1, 2), (1, 2)), "x");
    client.change(URI, 3, range((7, 0), (9, 9)), "* 2");
    client.change(
        URI,
        4,
        json!({ "start": { "line": -1, "character": -1 }, "end": { "line": 0, "character": 1e0 } }),
        "2",
    );
    assert_eq!(client.hint_labels(URI), ["→ 42"]);
    assert!(
        client.request("textDocument/hover", at(URI, 4_000_000_000, 4_000_000_000)).is_object()
    );
}

#[test]
fn requests_outside_the_servers_life_get_the_specified_errors() {
    let mut client = unstarted_server();
    client.open(URI, "pascal", "1 + 2");
    assert_eq!(client.error_of("textDocument/hover", at(URI, 0, 2))["code"], -32002);
    client.initialize(json!({ "capabilities": {} }));
    assert_eq!(client.error_of("initialize", json!({ "capabilities": {} }))["code"], -32600);
    assert_eq!(client.request("textDocument/hover", at(URI, 0, 2)), Value::Null);
    client.request("shutdown", json!({}));
    assert_eq!(client.error_of("textDocument/hover", at(URI, 0, 2))["code"], -32600);
}

#[test]
fn the_exit_status_says_whether_shutdown_came_first() {
    for (shuts_down, says_exit) in [(true, true), (true, false), (false, true), (false, false)] {
        let mut client = server(json!({ "workspace": { "configuration": true } }));
        if shuts_down {
            client.request("shutdown", Value::Null);
        }
        if says_exit {
            client.notify("exit", Value::Null)
        } else {
            client.input = None
        }
        assert_eq!(exit_status(client), Some(i32::from(!shuts_down)));
    }
}

#[test]
fn work_under_way_is_finished_when_the_input_closes() {
    let mut client = with_document(json!({}), "pascal", "1 + true");
    client.input = None;
    assert_eq!(codes(&client.pushed(URI, 0)), ["type"]);
}

#[test]
fn closing_a_document_clears_its_diagnostics_under_the_clients_spelling() {
    let folder = Folder::with(&[]);
    let [opened, closed] = &["a b+é[1].pas", "a%20b%2B%C3%A9%5B1%5D.pas"].map(|it| folder.uri(it));
    let mut client = server(json!({}));
    client.open(opened, "", "1 + true");
    client.await_codes(opened, &["type"]);
    client.notify("textDocument/didClose", document(closed));
    client.await_codes(opened, &[]);
}

#[test]
fn a_client_that_offers_nothing_gets_nothing_special() {
    let mut client = unstarted_server();
    let offered = client.initialize(json!({ "capabilities": {} }));
    assert_eq!(
        (
            &offered["diagnosticProvider"],
            &offered["codeActionProvider"],
            &offered["renameProvider"]
        ),
        (&Value::Null, &Value::Null, &json!(true))
    );
    client.open(URI, "pascal", "const k = 1; write(abs(k + 2))");
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "fixity": { "reading": "implementation" } } }),
    );
    assert_eq!(
        client.request("textDocument/hover", at(URI, 0, 25))["contents"]["kind"],
        "plaintext"
    );
    assert!(
        client.request("textDocument/documentSymbol", document(URI))[0]["location"].is_object()
    );
    let signature =
        client.request("textDocument/signatureHelp", at(URI, 0, 23))["signatures"][0].take();
    assert!(
        signature["documentation"].is_string() && signature["parameters"][0]["label"] == "number"
    );
    let completions = client.request("textDocument/completion", at(URI, 0, 23));
    assert!(completions.as_array().unwrap().iter().all(|it| it["kind"].as_u64() <= Some(18)));
    assert!(
        client.unread.iter().all(|it| it["method"] == "textDocument/publishDiagnostics"),
        "{:?}",
        client.unread
    );
}

#[test]
fn a_client_that_pulls_is_not_pushed_to() {
    let mut client =
        with_document(json!({ "textDocument": { "diagnostic": {} } }), "pcc2", "Print \"a\" - 1");
    assert_eq!(codes(&client.pulled(URI)), ["type"]);
    assert_eq!(client.pulled("untitled:never-opened"), json!([]));
    assert!(client.unread.is_empty());
}

#[test]
fn a_document_past_the_size_limit_says_so_until_it_shrinks() {
    let mut client =
        with_document(json!({}), "pascal", &("1 + true\n".to_owned() + &" ".repeat(13 << 20)));
    assert_eq!(codes(&client.pushed(URI, 0)), ["limit"]);
    client.change(URI, 1, range((1, 0), (2, 0)), "");
    assert_eq!(codes(&client.pushed(URI, 1)), ["type"]);
}
