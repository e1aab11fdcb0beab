//! Accounts for the statements that are not read.

use crate::Model;
use crate::read::text::quoted;

/// Statements that stand for shapes, and why those are not in the model.
const SHAPES: &[(&[&str], &str)] = &[
    (&["f", "fo", "l", "p"], "polygons, lines and points are not read, only free-form curves and surfaces"),
    (&["bsp", "bzp", "cdc", "cdp"], "the curves and patches of OBJ 2.11 are not read"),
    (&["call"], "other files are not included"),
];

/// Past this many, further keywords that stand for no shape are not listed.
const MAX_KEYWORDS: usize = 16;

#[derive(Default)]
pub(super) struct Skipped(Vec<SkippedKeyword>);

struct SkippedKeyword {
    keyword: String,
    first_line: usize,
    count: usize,
}

impl Skipped {
    pub fn add(&mut self, line: usize, keyword: &str) {
        if let Some(skipped) = self.0.iter_mut().find(|skipped| skipped.keyword == keyword) {
            skipped.count += 1;
        } else if self.0.len() < MAX_KEYWORDS || loss(keyword).is_some() {
            self.0.push(SkippedKeyword { keyword: keyword.into(), first_line: line, count: 1 });
        }
    }

    pub fn has_polygons(&self) -> bool {
        self.0.iter().any(|skipped| skipped.keyword == "f")
    }

    pub fn report(&self, model: &mut Model) {
        let mut harmless = Vec::new();
        for SkippedKeyword { keyword, first_line, count } in &self.0 {
            let item = format!("{} ({count} from line {first_line})", quoted(keyword));
            match loss(keyword) {
                Some(cause) => model.omit(item, cause),
                None => harmless.push(item),
            }
        }
        if !harmless.is_empty() {
            model.warn(format!("these statements are not read: {}", harmless.join(", ")));
        }
    }
}

fn loss(keyword: &str) -> Option<&'static str> {
    SHAPES.iter().find(|(keywords, _)| keywords.contains(&keyword)).map(|&(_, cause)| cause)
}
