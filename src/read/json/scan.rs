//! Finds the extent of values and comments.

use std::borrow::Cow;

/// The keys and values between a pair of brackets or braces, in valid JSON.
pub(super) fn values(mut inside: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let start = inside.bytes().position(|byte| !is_separator(byte))?;
        let (value, rest) = inside[start..].split_at(value_length(&inside.as_bytes()[start..]));
        inside = rest;
        Some(value)
    })
}

fn is_separator(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == b',' || byte == b':'
}

fn value_length(bytes: &[u8]) -> usize {
    let (mut at, mut depth) = (0, 0_usize);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'"' => at += string_length(&bytes[at..]) - 1,
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth -= 1,
            _ if depth == 0 && is_separator(byte) => break,
            _ => {}
        }
        at += 1;
    }
    at
}

/// The length of the string that starts here, quotes included; all that is left if it never ends.
fn string_length(bytes: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'"' => return at + 1,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
    bytes.len()
}

/// The text with spaces in place of `//` and `/* */` comments. Offsets and lines stay the same.
pub(crate) fn without_comments(text: &str) -> Cow<'_, str> {
    let (mut plain, mut at) = (Cow::from(text), 0);
    while let Some(skipped) = memchr::memchr2(b'"', b'/', &text.as_bytes()[at..]) {
        at += skipped;
        let rest = &text[at..];
        let comment = match rest.as_bytes() {
            [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
            [b'/', b'*', ..] if let Some(length) = rest[2..].find("*/") => length + 4,
            // Not JSON, as the parser will say.
            [b'/', ..] => break,
            string => {
                at += string_length(string);
                continue;
            }
        };
        let blank: String = rest[..comment].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        plain.to_mut().replace_range(at..at + comment, &blank);
        at += comment;
    }
    plain
}
