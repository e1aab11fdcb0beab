//! Text as people and programs save it, and text that is safe to show.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file, with `\n` for every line end and no byte-order mark.
///
/// It takes UTF-8, UTF-16 and UTF-32; anything else counts as Windows-1252, which covers Latin-1.
/// Clean UTF-8 is not copied.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        _ => match Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes)) {
            Some(encoding) => encoding.decode_with_bom_removal(bytes).0,
            None => str::from_utf8(bytes).map_or_else(|_| legacy(bytes), Cow::from),
        },
    };
    // Tools that add a mark without looking leave two; DOS ends a file with Ctrl-Z, and tapes pad it.
    let trimmed = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if trimmed.len() == text.len() && memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    with_plain_line_ends(trimmed).into()
}

/// Text that is not all UTF-8. If most of its accents are, a stray byte does not spoil them.
fn legacy(bytes: &[u8]) -> Cow<'_, str> {
    let windows = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if 2 * stray > bytes.iter().filter(|byte| !byte.is_ascii()).count() {
        return windows(bytes);
    }
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), windows(chunk.invalid())]).collect::<String>().into()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'_, str> {
    let units = bytes.as_chunks().0.iter();
    units.map(|&bytes| char::from_u32(unit(bytes)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Every format here is mostly ASCII, which in UTF-16 has a zero for every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    let mostly_high_zero =
        |high: usize| 2 * units.iter().filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count() > units.len();
    [(UTF_16LE, 1), (UTF_16BE, 0)].into_iter().find_map(|(encoding, high)| mostly_high_zero(high).then_some(encoding))
}

fn with_plain_line_ends(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut start = 0;
    for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
        plain.push_str(&text[start..at]);
        start = at + 1;
        // A file that was converted twice has CR CR LF.
        if !matches!(text.as_bytes()[start..], [b'\n', ..] | [b'\r', b'\n', ..]) {
            plain.push('\n');
        }
    }
    plain + &text[start..]
}

/// A finite number, also with Fortran's `D` for the exponent or a typographic minus.
pub(super) fn number(word: &str) -> Result<f64, String> {
    match word.parse::<f64>().or_else(|_| word.replace(['d', 'D'], "e").replace('\u{2212}', "-").parse()) {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err(format!("{} is not a finite number", quoted(word))),
        Err(_) => Err(format!("expected a number, found {}", quoted(word))),
    }
}

/// A count or an index.
pub(super) fn whole_number(word: &str) -> Result<usize, String> {
    word.parse().map_err(|_| format!("expected a whole number, found {}", quoted(word)))
}

/// Text from a file for a message: in quotes, cut short, and printable.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("\"{}…\"", printable(&text[..end])),
        None => format!("\"{}\"", printable(text)),
    }
}

/// The text with escapes for whatever would steer a terminal or reorder a line.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
