//! The kinds of value that several keys take.

use std::f64::consts::TAU;

use glam::{DAffine3, DMat4, DVec3, DVec4};

use crate::geometry::{Closure, KnotStyle, KnotVector, Parameters};
use crate::model::Color;
use crate::read::json::{Fields, Json};
use crate::read::{Fault, nets};

pub(super) fn positive(json: Json) -> Result<f64, Fault> {
    Some(json.number()?).filter(|&number| number > 0.0).ok_or_else(|| json.expected("a number above 0"))
}

/// `"#rrggbb"` or `[r, g, b]`, either with an opacity after the blue.
pub(super) fn color(json: Json) -> Result<Color, Fault> {
    let channels = if json.is_list() {
        Some(json.numbers()?.into_iter().map(|channel| channel as f32).collect())
    } else {
        json.string().ok().and_then(|text| hex_channels(&text))
    };
    match channels.filter(|channels| channels.iter().all(|channel| (0.0..=1.0).contains(channel))).as_deref() {
        Some(&[red, green, blue]) => Ok([red, green, blue, 1.0]),
        Some(&[red, green, blue, opacity]) => Ok([red, green, blue, opacity]),
        _ => Err(json.expected("a colour, \"#rrggbb\" or [r, g, b] from 0 to 1")),
    }
}

fn hex_channels(text: &str) -> Option<Vec<f32>> {
    let (pairs, []) = text.strip_prefix('#')?.as_bytes().as_chunks() else { return None };
    let digit = |byte: u8| char::from(byte).to_digit(16);
    pairs.iter().map(|&[high, low]| Some((16 * digit(high)? + digit(low)?) as f32 / 255.0)).collect()
}

/// The rows of a matrix that multiplies the column (x, y, z, 1). The fourth may be left out.
pub(super) fn matrix(json: Json) -> Result<DMat4, Fault> {
    let rows = match json.list(|row| row.array(Json::number))?[..] {
        [x, y, z] => [x, y, z, [0.0, 0.0, 0.0, 1.0]],
        [x, y, z, w] => [x, y, z, w],
        _ => return Err(json.expected("three or four rows")),
    };
    Ok(DMat4::from_cols_array_2d(&rows).transpose())
}

/// A [`matrix`] that can place a part.
pub(super) fn affine(json: Json) -> Result<DAffine3, Fault> {
    match matrix(json)? {
        matrix if matrix.row(3) != DVec4::W => Err(json.fault("a node's fourth row can only be [0, 0, 0, 1]")),
        matrix if matrix.determinant() == 0.0 => Err(json.fault("the transform flattens space")),
        matrix => Ok(DAffine3::from_mat4(matrix)),
    }
}

pub(super) fn point_or_zero(fields: &Fields, key: &'static str) -> Result<DVec3, Fault> {
    Ok(fields.optional(key, Json::point)?.unwrap_or_default())
}

/// A unit vector, which is +z unless given.
pub(super) fn direction_or_z(fields: &Fields, key: &'static str) -> Result<DVec3, Fault> {
    let unit = |json: Json| json.point()?.try_normalize().ok_or_else(|| json.fault("a direction cannot be zero"));
    Ok(fields.optional(key, unit)?.unwrap_or(DVec3::Z))
}

/// The key `angles`, from degrees to radians; a full turn unless given.
pub(super) fn angles(fields: &Fields) -> Result<[f64; 2], Fault> {
    let turn = |json: Json| match json.array(Json::number)? {
        [start, end] if start < end && end <= start + 360.0 => Ok([start, end].map(f64::to_radians)),
        _ => Err(json.fault("the angles must rise, by at most 360 degrees")),
    };
    Ok(fields.optional("angles", turn)?.unwrap_or([0.0, TAU]))
}

pub(super) fn degree(json: Json) -> Result<usize, Fault> {
    json.blame(KnotVector::bezier(json.whole()?)).map(|knots| knots.degree())
}

/// The degree and knots of `count` control points. Knots are written out in full, or are a style.
pub(super) fn basis(count: usize, degree_json: Json, knots: Option<Json>) -> Result<(usize, KnotStyle), Fault> {
    let degree = degree(degree_json)?;
    let style = match knots {
        None => KnotStyle::OpenUniform,
        Some(name) if name.is_string() => name.choice([
            ("open", KnotStyle::OpenUniform),
            ("periodic", KnotStyle::Periodic),
            ("closed", KnotStyle::Closed),
        ])?,
        Some(list) => KnotStyle::Given(list.blame(nets::knots_for(count, degree, list.numbers()?))?.knots().into()),
    };
    Ok((degree, style))
}

pub(super) fn parameters(json: Json) -> Result<Parameters, Fault> {
    if !json.is_string() {
        return json.numbers().map(Parameters::Given);
    }
    json.choice([
        ("uniform", Parameters::Uniform),
        ("chord_length", Parameters::ChordLength),
        ("centripetal", Parameters::Centripetal),
    ])
}

pub(super) fn closure(json: Json) -> Result<Closure, Fault> {
    Ok(if json.boolean()? { Closure::Closed } else { Closure::Open })
}

/// Rows of equal length, as `[u][v]`.
pub(super) fn grid<'a, T>(json: Json<'a>, item: impl Fn(Json<'a>) -> Result<T, Fault>) -> Result<Vec<Vec<T>>, Fault> {
    let mut length = None;
    json.list(|row| {
        let values = row.list(&item)?;
        match *length.get_or_insert(values.len()) {
            0 => Err(row.expected("a row with something in it")),
            length if length == values.len() => Ok(values),
            length => Err(row.expected(format_args!("a row of {length} like the first"))),
        }
    })
}
