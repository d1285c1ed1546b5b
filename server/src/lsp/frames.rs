//! Cutting a byte stream into JSON messages, and getting back in step after a bad one.

use std::io::{self, BufRead, Read};

use serde_json::Value;

pub(super) const MAX_FRAME_SIZE: u64 = 64 << 20;
const MAX_HEADER_LINE: u64 = 8 << 10;
const LENGTH_HEADER: &[u8] = b"content-length:";

/// The next message, or what was wrong with it. `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    let length = match content_length(input)? {
        Ok(length) if length <= MAX_FRAME_SIZE => length,
        // The length may be a lie, so the body is not counted off: the next header is looked for.
        Ok(_) => {
            return Some(Err(format!(
                "a message may be at most {} MiB long",
                MAX_FRAME_SIZE >> 20
            )));
        }
        Err(problem) => return Some(Err(problem)),
    };
    let mut body = Vec::with_capacity(length.min(1 << 20) as usize);
    input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    Some(serde_json::from_slice(&body).or_else(|_| {
        replace_lone_surrogates(&mut body);
        serde_json::from_slice(&body)
            .map_err(|error| format!("the message is not valid JSON: {error}"))
    }))
}

/// Reads headers through their blank line. What is left of a broken message may come before them.
fn content_length(input: &mut impl BufRead) -> Option<Result<u64, String>> {
    let (mut length, mut has_headers) = (None, false);
    let mut line = Vec::new();
    loop {
        read_line_end(input, &mut line).ok().filter(|&read| read > 0)?;
        match line.trim_ascii() {
            [] if has_headers => {
                return Some(
                    length.unwrap_or(Err("the message has no Content-Length header".into())),
                );
            }
            [] => {}
            header => {
                has_headers = true;
                if let Some(at) = header
                    .windows(LENGTH_HEADER.len())
                    .rposition(|it| it.eq_ignore_ascii_case(LENGTH_HEADER))
                {
                    let digits =
                        String::from_utf8_lossy(header[at + LENGTH_HEADER.len()..].trim_ascii());
                    length = Some(
                        digits
                            .parse()
                            .map_err(|_| format!("`{digits}` is not a valid Content-Length")),
                    );
                }
            }
        }
    }
}

/// Reads a whole line, but keeps only its end.
fn read_line_end(input: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<usize> {
    line.clear();
    while input.take(MAX_HEADER_LINE).read_until(b'\n', line)? > 0 && !line.ends_with(b"\n") {
        line.drain(..line.len().saturating_sub(MAX_HEADER_LINE as usize));
    }
    Ok(line.len())
}

/// An editor sends half an emoji as an unpaired escape. U+FFFD is as wide, so positions stay right.
fn replace_lone_surrogates(json: &mut [u8]) {
    let unit_at = |json: &[u8], at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while at < json.len() {
        at += match (unit_at(json, at), json[at]) {
            (Some(0xd800..=0xdbff), _)
                if matches!(unit_at(json, at + 6), Some(0xdc00..=0xdfff)) =>
            {
                12
            }
            (Some(0xd800..=0xdfff), _) => {
                json[at..at + 6].copy_from_slice(b"\\ufffd");
                6
            }
            (_, b'\\') => 2,
            _ => 1,
        };
    }
}
