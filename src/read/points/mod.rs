//! Points from CSV, as people and spreadsheets save it.

mod columns;
mod numbers;
mod rows;

use glam::DVec3;

use super::Fault;
use crate::Model;
use crate::geometry::{Curve, Ends, MAX_CONTROL_POINTS, Parameters};
use columns::Columns;
use numbers::DecimalMark;
use rows::DelimitedText;

/// The cubic spline through a file's points, which is cyclic if the last repeats the first.
pub(super) fn read(text: &str) -> Result<Model, Fault> {
    let Table { mut points, parameters, weights, mut warnings } = Table::read(text)?;
    warnings.extend(weights.map(|_| "the weights are not read: the curve passes through every point".into()));
    if parameters.is_none() {
        // A point that was recorded twice adds no chord.
        points.dedup();
    }
    let ends = if points.len() > 3 && points.first() == points.last() { Ends::Cyclic } else { Ends::Natural };
    let parameters = parameters.map_or(Parameters::ChordLength, Parameters::Given);
    let mut model = Model::new([Curve::cubic_spline(&points, &parameters, ends).map_err(Fault::whole)?]);
    warnings.into_iter().for_each(|warning| model.warn(warning));
    Ok(model)
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub points: Vec<DVec3>,
    /// The column headed `t`.
    pub parameters: Option<Vec<f64>>,
    /// The column headed `w`.
    pub weights: Option<Vec<f64>>,
    pub warnings: Vec<String>,
}

impl Table {
    pub fn read(text: &str) -> Result<Self, Fault> {
        let delimited = DelimitedText::new(text);
        let mut table = Self::default();
        let columns = Columns::find(&delimited, &mut table.warnings)?;
        let data = || delimited.rows().skip(columns.first_row);
        let mark = DecimalMark::find(data(), &columns.used(), delimited.delimiter, &mut table.warnings)?;
        let mut note = None;
        for row in data() {
            if row.numeric_columns() == 0 {
                note.get_or_insert(row);
                continue;
            }
            // Words may follow the table, but words within it stand for a missing point.
            let row = note.take().unwrap_or(row);
            if table.points.len() == MAX_CONTROL_POINTS {
                return Err(Fault::on_line(row.line, format!("more than the limit of {MAX_CONTROL_POINTS} points")));
            }
            let number = |column| mark.read(row.cell(column)).map_err(|cause| row.fault(column, cause));
            table.points.push(DVec3::new(number(columns.x)?, number(columns.y)?, columns.z.map_or(Ok(0.0), number)?));
            for (values, column) in [(&mut table.parameters, columns.t), (&mut table.weights, columns.w)] {
                if let Some(column) = column {
                    values.get_or_insert_default().push(number(column)?);
                }
            }
            columns.refuse_strays(&row)?;
        }
        table.warnings.extend(note.map(|row| format!("the text from line {} on is not read", row.line)));
        Ok(table)
    }
}
