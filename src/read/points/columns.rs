//! Finds where the table starts, and what its columns mean.

use super::rows::{ColumnSet, DelimitedText, Row, SAMPLE};
use crate::read::Fault;
use crate::read::text::quoted;

/// Headings of a first column that only numbers the rows.
const ROW_NUMBERS: &[&str] = &["", "#", "i", "n", "no", "nr", "id", "index", "point", "row"];

pub(super) struct Columns {
    /// How many rows of title and header come first.
    pub first_row: usize,
    pub x: usize,
    pub y: usize,
    pub z: Option<usize>,
    pub t: Option<usize>,
    pub w: Option<usize>,
    /// The columns in which a number is no surprise.
    expected: ColumnSet,
}

impl Columns {
    pub fn find(delimited: &DelimitedText, warnings: &mut Vec<String>) -> Result<Self, Fault> {
        let rows: Vec<Row> = delimited.rows().take(SAMPLE).collect();
        let sets: Vec<ColumnSet> = rows.iter().map(Row::numeric_columns).collect();
        let frequency = |set: &ColumnSet| (sets.iter().filter(|&other| other == set).count(), set.count_ones());
        let numeric = sets.iter().copied().filter(|set| set.count_ones() >= 2).max_by_key(frequency);
        let numeric = numeric.ok_or_else(|| Fault::whole("found no points: a row needs two or three numbers"))?;
        let preamble = &rows[..sets.iter().take_while(|&&set| set & numeric != numeric).count()];
        let is_header = |row: &&Row| row.numeric_columns() == 0 && (row.filled_columns() & numeric).count_ones() >= 2;
        let first_row = match preamble.iter().rposition(|row| is_header(&row)) {
            Some(last_header) => last_header + 1,
            None => sets.iter().take_while(|&&set| set & numeric == 0).count(),
        };
        let headers: Vec<&Row> = preamble.iter().filter(is_header).collect();
        let filled = rows[first_row..].iter().fold(0, |filled, row| filled | row.filled_columns());
        let named = headers.iter().rev().find_map(|&header| Some((Self::by_name(header, filled)?, header)));
        let header = named.as_ref().map(|&(_, header)| header).or(headers.last().copied());
        let columns =
            named.map_or_else(|| Self::by_order(numeric, header, &rows[first_row]), |(found, _)| Ok(found))?;
        for column in members(numeric).filter(|column| !columns.used().contains(column)) {
            let name = header.filter(|_| !numbers_the_rows(column, numeric, header)).map(|header| header.cell(column));
            warnings.extend(name.map(|name| format!("column {} ({}) is not read", column + 1, quoted(name))));
        }
        Ok(Self { first_row, expected: numeric | header.map_or(0, Row::filled_columns), ..columns })
    }

    pub fn used(&self) -> Vec<usize> {
        [Some(self.x), Some(self.y), self.z, self.t, self.w].into_iter().flatten().collect()
    }

    /// A number beyond the table's columns means that the row was split in the wrong places.
    pub fn refuse_strays(&self, row: &Row) -> Result<(), Fault> {
        let stray = members(row.numeric_columns() & !self.expected).next();
        stray.map_or(Ok(()), |column| Err(row.fault(column, "the row has more numbers than the others")))
    }

    /// A heading over an empty column counts for nothing.
    fn by_name(header: &Row, filled: ColumnSet) -> Option<Self> {
        let find =
            |names: &[&str]| members(filled & header.columns_where(|cell| names.contains(&&*heading(cell)))).next();
        let (x, y, z) = (find(&["x"])?, find(&["y"])?, find(&["z"]));
        Some(Self { first_row: 0, x, y, z, t: find(&["t", "parameter"]), w: find(&["w", "weight"]), expected: 0 })
    }

    fn by_order(numeric: ColumnSet, header: Option<&Row>, first: &Row) -> Result<Self, Fault> {
        let columns: Vec<_> = members(numeric).filter(|&column| !numbers_the_rows(column, numeric, header)).collect();
        let (&[x, y] | &[x, y, _]) = &columns[..] else {
            let cause = format!("there are {} columns of numbers: head those to read x, y and z", columns.len());
            return Err(Fault::on_line(first.line, cause));
        };
        Ok(Self { first_row: 0, x, y, z: columns.get(2).copied(), t: None, w: None, expected: 0 })
    }
}

fn numbers_the_rows(column: usize, numeric: ColumnSet, header: Option<&Row>) -> bool {
    let is_spare = numeric.count_ones() > 2 && column == numeric.trailing_zeros() as usize;
    is_spare && header.is_some_and(|header| ROW_NUMBERS.contains(&&*heading(header.cell(column))))
}

/// A heading in lower case and without its unit: "X (mm)" and "x_mm" are "x".
fn heading(cell: &str) -> String {
    cell.split([' ', '(', '[', '_', '/', '.']).next().unwrap_or_default().to_lowercase()
}

fn members(set: ColumnSet) -> impl Iterator<Item = usize> {
    (0..ColumnSet::BITS as usize).filter(move |column| set >> column & 1 == 1)
}
