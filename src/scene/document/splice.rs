//! Changes parts of a scene's text and leaves the rest.

use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use crate::read::json::{self, Json};
use crate::scene::tidy::Tidy;

/// A stretch of text and what takes its place.
pub(super) type Change = (Range<usize>, String);

/// The text after changes that do not overlap.
pub(super) fn replaced(text: &str, mut changes: Vec<Change>) -> String {
    changes.sort_by_key(|(range, _)| range.start);
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for (range, replacement) in changes {
        result.extend([&text[copied..range.start], &replacement]);
        copied = range.end;
    }
    result + &text[copied..]
}

/// How far the line that holds `offset` is indented.
pub(super) fn indent_at(text: &str, offset: usize) -> usize {
    let line = text[..offset].rsplit('\n').next().unwrap_or_default();
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

/// A valid scene that moves between folders, with its relative links to the same files.
pub(super) fn relinked(text: &str, from: &Path, to: &Path) -> String {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    // Folders on different drives have no way between them.
    let up = to.components().skip(shared).filter(|_| shared > 0).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(from.components().skip(shared)).collect();
    let (plain, mut changes) = (json::without_comments(text), Vec::new());
    let mut pending: Vec<Json> = Json::parse(&plain).into_iter().filter(|_| from != to).collect();
    while let Some(json) = pending.pop() {
        if json.is_list() {
            pending.extend(json.items().into_iter().flatten());
        } else if let Some(Ok(fields)) = json.is_object().then(|| json.fields()) {
            let link = fields.get("points").filter(|points| points.is_string());
            let moved = link.and_then(|link| Some((link.span(), way.join(&*link.string().ok()?))));
            changes.extend(moved.map(|(range, path)| (range, Tidy::string(&path.to_string_lossy()).laid_out(0))));
            pending.extend(fields.others().map(|(_, value)| value));
        }
    }
    replaced(text, changes)
}
