//! The JSON of geomdl (NURBS-Python), and of its converters from Rhino and ACIS.

use std::collections::BTreeSet;

use glam::DVec3;

use super::json::{Fields, Json};
use super::text::quoted;
use super::{Fault, nets};
use crate::geometry::{Curve, Direction, KnotVector, Surface};
use crate::model::{Face, Loop, Model, Object};

/// Keys that repeat what the data shows, or that steer geomdl's own sampling.
const REDUNDANT: &[&str] = &["type", "count", "id", "name", "rational", "dimension", "delta", "reversed", "sense"];

/// Reads the value of a file's `shape` key.
pub(crate) fn read(shape: Json) -> Result<Model, Fault> {
    let shape = shape.fields()?;
    let is_surface = shape.need("type")?.choice([("curve", false), ("surface", true)])?;
    let (mut notes, mut objects, mut gaps) = (Notes::default(), Vec::new(), Vec::new());
    for (index, item) in shape.need("data")?.items()?.enumerate() {
        if item.is_null() {
            gaps.push(index);
            continue;
        }
        let fields = item.fields()?;
        let object: Object = if is_surface { notes.face(&fields)?.into() } else { curve(&fields)?.into() };
        objects.push(object.with_name(fields.text("name")?));
        notes.skip_others(&fields);
    }
    let mut model = Model::new(objects);
    gaps.into_iter().for_each(|index| model.omit(format!("shape.data[{index}]"), "the exporter left it empty"));
    notes.0.into_iter().for_each(|warning| model.warn(warning));
    Ok(model)
}

/// Warnings, each once.
#[derive(Default)]
struct Notes(BTreeSet<String>);

impl Notes {
    fn skip_others(&mut self, fields: &Fields) {
        for (key, _) in fields.others().filter(|(key, _)| !REDUNDANT.contains(key)) {
            if self.0.len() < 16 {
                self.0.insert(format!("the key {} is not read", quoted(key)));
            }
        }
    }

    fn face(&mut self, fields: &Fields) -> Result<Face, Fault> {
        let knots = |[size, degree, knots]: [&'static str; 3]| {
            knot_vector(fields.need(size)?.whole()?, fields.need(degree)?, fields.need(knots)?)
        };
        let knots = [knots(["size_u", "degree_u", "knotvector_u"])?, knots(["size_v", "degree_v", "knotvector_v"])?];
        let (points, weights) = controls(fields)?;
        let surface = fields.need("control_points")?.blame(nets::surface(knots, points, weights))?;
        let trims = fields.optional("trims", |trims| trims.fields()?.list_of("data", |trim| self.trim(trim)))?;
        let mut trims = trims.unwrap_or_default();
        if let Some(stretch) = normalisation(&surface, &trims) {
            self.0.insert("trims within the unit square are stretched over their surface's knots, as in geomdl".into());
            for (curves, _) in &mut trims {
                *curves = fields.blame(curves.iter().map(|curve| curve.map_points(&stretch)).collect())?;
            }
        }
        let face = Face::new(surface).with_reversed(sense(fields)?.unwrap_or(false));
        let loops =
            trims.into_iter().map(|(curves, keeps)| if keeps { Loop::outer(curves) } else { Loop::hole(curves) });
        Ok(loops.fold(face, Face::with_loop))
    }

    /// A loop's curves, and whether it keeps what it encloses.
    fn trim(&mut self, trim: Json) -> Result<(Vec<Curve>, bool), Fault> {
        let fields = trim.fields()?;
        let curves = match fields.get("data") {
            Some(data) => data.list(|item| curve(&item.fields()?))?,
            None => vec![curve(&fields)?],
        };
        if curves.is_empty() {
            return Err(trim.fault("the trim has no curves"));
        }
        // In ACIS, type 1 is a face's periphery and type 2 a hole; the rest cross a seam.
        let is_periphery = fields.optional("loop_type", Json::whole::<u8>)?.is_some_and(|kind| kind != 2);
        let keeps = sense(&fields)?.unwrap_or(is_periphery);
        self.skip_others(&fields);
        Ok((curves, keeps))
    }
}

/// `reversed`, which older files call `sense`. It turns a surface over, and makes a trim keep
/// its inside where it would cut it out.
fn sense(fields: &Fields) -> Result<Option<bool>, Fault> {
    let switch = |value: Json| if value.is_number() { Ok(value.number()? != 0.0) } else { value.boolean() };
    fields.get("reversed").or(fields.get("sense")).map(switch).transpose()
}

/// geomdl scales knots to [0, 1] as it reads, so that is where it looks for trims. Converters
/// that keep the knots write trims to match, which then reach well outside the unit square.
fn normalisation(surface: &Surface, trims: &[(Vec<Curve>, bool)]) -> Option<impl Fn(DVec3) -> DVec3 + use<>> {
    let [u, v] = Direction::BOTH.map(|direction| surface.knots(direction).knots());
    let (low, high) = (DVec3::new(u[0], v[0], 0.0), DVec3::new(u[u.len() - 1], v[v.len() - 1], 1.0));
    let fits = |curve: &Curve| {
        let samples = (0..=8).map(|step| curve.point(curve.knots().at_fraction(f64::from(step) / 8.0)));
        samples.map(|point| (point.truncate() - 0.5).abs().max_element()).all(|reach| reach < 0.51)
    };
    let is_normal = low.abs_diff_eq(DVec3::ZERO, 1e-6) && high.abs_diff_eq(DVec3::ONE, 1e-6);
    let applies = !is_normal && !trims.is_empty() && trims.iter().flat_map(|(curves, _)| curves).all(fits);
    applies.then_some(move |point| low + (high - low) * point)
}

/// A "spline", or a "freeform": a line through points.
fn curve(fields: &Fields) -> Result<Curve, Fault> {
    if let Some(list) = fields.get("points") {
        let points = list.points()?;
        return list.blame(KnotVector::open_uniform(1, points.len()).and_then(|knots| Curve::new(knots, points)));
    }
    let (points, weights) = controls(fields)?;
    let knots = knot_vector(points.len(), fields.need("degree")?, fields.need("knotvector")?)?;
    fields.need("control_points")?.blame(nets::curve(knots, points, weights))
}

fn knot_vector(count: usize, degree: Json, knots: Json) -> Result<KnotVector, Fault> {
    knots.blame(nets::knots_for(count, degree.whole()?, knots.numbers()?))
}

/// The points are not multiplied by the weights, and v runs fastest.
fn controls(fields: &Fields) -> Result<(Vec<DVec3>, Option<Vec<f64>>), Fault> {
    let controls = fields.need("control_points")?.fields()?;
    Ok((controls.need("points")?.points()?, controls.optional("weights", Json::numbers)?))
}
