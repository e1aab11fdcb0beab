//! Text to rows of cells.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::fmt::Display;

use super::numbers::is_numeric;
use crate::read::Fault;

/// How many rows show a file's delimiter and columns.
pub(super) const SAMPLE: usize = 200;

/// A set of the first 64 columns, a bit each. Further ones are not read.
pub(super) type ColumnSet = u64;

pub(super) struct DelimitedText<'a> {
    text: Cow<'a, str>,
    pub delimiter: u8,
}

pub(super) struct Row {
    pub line: usize,
    cells: csv::StringRecord,
}

impl<'a> DelimitedText<'a> {
    /// Takes the delimiter that leaves most rows with two numbers. The comma loses a tie, since
    /// it also splits "1,5;2,5".
    pub fn new(text: &'a str) -> Self {
        let head = &text[..text.floor_char_boundary(1 << 16)];
        let score = |&delimiter: &u8| {
            let delimited = DelimitedText::split_at(head, delimiter);
            Reverse(delimited.rows().take(SAMPLE).filter(|row| row.numeric_columns().count_ones() >= 2).count())
        };
        Self::split_at(text, b"\t;| ,".iter().copied().min_by_key(score).unwrap_or(b','))
    }

    fn split_at(text: &'a str, delimiter: u8) -> Self {
        if delimiter != b' ' {
            return Self { text: text.into(), delimiter };
        }
        let single_spaced = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n";
        Self { text: text.lines().map(single_spaced).collect(), delimiter }
    }

    /// The rows that hold something, comments aside.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        let bytes = self.text.as_bytes();
        let reader =
            csv::ReaderBuilder::new().delimiter(self.delimiter).has_headers(false).flexible(true).from_reader(bytes);
        // Text in memory, with rows of any length, gives no errors.
        let rows = reader.into_records().map_while(Result::ok).map(|cells| {
            let (line, start) = cells.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
            Row { line: line + bytes[start..].iter().take_while(|&&byte| byte == b'\n').count(), cells }
        });
        rows.filter(|row| row.filled_columns() != 0 && !row.is_comment())
    }
}

impl Row {
    /// A cell without its padding; empty if the row is shorter.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim_matches(|c: char| c.is_whitespace() || c == '"' || c == '\'')
    }

    pub fn columns_where(&self, test: impl Fn(&str) -> bool) -> ColumnSet {
        let columns = 0..self.cells.len().min(ColumnSet::BITS as usize);
        columns.filter(|&column| test(self.cell(column))).map(|column| 1 << column).sum()
    }

    pub fn filled_columns(&self) -> ColumnSet {
        self.columns_where(|cell| !cell.is_empty())
    }

    pub fn numeric_columns(&self) -> ColumnSet {
        self.columns_where(is_numeric)
    }

    pub fn fault(&self, column: usize, cause: impl Display) -> Fault {
        Fault::new(format_args!("line {}, column {}", self.line, column + 1), cause)
    }

    /// A lone "#" heads a column of row numbers, and "#N/A" is a spreadsheet's missing value.
    fn is_comment(&self) -> bool {
        let first = self.cell(0);
        let is_header = first == "#" && self.cell(1).eq_ignore_ascii_case("x");
        let is_error = first == "#N/A" || (first.ends_with(['!', '?']) && !first.contains(char::is_lowercase));
        first.starts_with('#') && !is_header && !is_error
    }
}
