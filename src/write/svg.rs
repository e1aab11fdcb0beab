//! SVG: a drawing of curves that lie in one plane.

use glam::{DAffine3, DMat3, DVec3};

use super::disk::{Disk, Section, Spool};
use super::error::Fault;
use super::job::Job;
use super::pending_file::PendingFile;
use super::text::Text;
use super::{names, palette};
use crate::geometry::Bounds;
use crate::mesh::{Precision, Strip};
use crate::model::{Color, Shape, Unit};

/// How far from their plane control points may lie, as a share of their diagonal.
const FLATNESS: f64 = 1e-5;
/// As shares of the drawing's longer side.
const MARGIN: f64 = 0.02;
const STROKE: f64 = 0.002;
/// The longer side of a drawing with no unit.
const PIXELS: f64 = 800.0;

pub(super) fn write(job: &mut Job) -> Result<Vec<PendingFile>, Fault> {
    let view = DAffine3::from_mat3(plane_axes(job)?.transpose());
    job.check_flat_size()?;
    job.placements.iter_mut().for_each(|placement| placement.transform = view * placement.transform);
    let output = job.create_file()?;
    let (model, precision, mut paths) = (job.model(), job.precision(true), Spool::new(output.folder()));
    let mut bounds = Bounds::EMPTY;
    job.stream_flat(precision, |strip, placement, object| {
        let name = if object.name().is_empty() { names::of_placement(model, placement) } else { object.name() };
        path(&mut paths.bytes, strip, precision, name, placement.color.or(object.color()));
        bounds = bounds.union(Bounds::of(strip.positions()));
        Ok(paths.spill()?)
    })?;
    let (mut disk, mut body) = (Disk::new(output.file()?), Section::at(0));
    header(body.bytes(), bounds, model.unit(), precision);
    disk.append(&mut body, &mut paths)?;
    body.bytes().text("</g>\n</svg>\n");
    disk.finish(&[&body])?;
    Ok(vec![output])
}

/// The drawing's right, its up, and the direction that it is seen from.
fn plane_axes(job: &Job) -> Result<DMat3, Fault> {
    let refuse =
        |cause: String| Fault::Unsuitable(format!("SVG holds only plane curves, and {cause}; write OBJ, PLY or GLB"));
    if job.total.triangles > 0 {
        return Err(refuse("the model has surfaces".into()));
    }
    let bounds = Bounds::of(control_points(job));
    let (size, slack) = (bounds.max() - bounds.min(), FLATNESS * bounds.diagonal());
    let upright = [[DVec3::X, DVec3::Y, DVec3::Z], [DVec3::X, DVec3::Z, DVec3::NEG_Y], [DVec3::Y, DVec3::Z, DVec3::X]];
    if let Some([right, up, front]) = upright.into_iter().find(|[.., front]| size.dot(front.abs()) <= slack) {
        return Ok(DMat3::from_cols(right, up, front));
    }

    // The plane of a wide triangle among the points.
    let start = control_points(job).next().unwrap_or_default();
    let furthest = |distance: &dyn Fn(DVec3) -> f64| {
        let offsets = control_points(job).map(|point| point - start);
        offsets.max_by(|&one, &other| distance(one).total_cmp(&distance(other))).unwrap_or_default()
    };
    let along = furthest(&|offset| offset.length()).normalize();
    let across = furthest(&|offset| offset.cross(along).length()).reject_from_normalized(along);
    let normal = if across.length() > slack { along.cross(across).normalize() } else { along.any_orthonormal_vector() };
    let height = furthest(&|offset| offset.dot(normal).abs()).dot(normal).abs();
    if height > slack {
        return Err(refuse(format!("the model's do not lie in one plane: a control point is {height:.1e} off it")));
    }
    let front = normal * normal.z.signum();
    let right = DVec3::Z.cross(front).normalize_or(DVec3::X);
    Ok(DMat3::from_cols(right, front.cross(right), front))
}

fn control_points<'a>(job: &'a Job) -> impl Iterator<Item = DVec3> + 'a {
    job.placements.iter().flat_map(|placement| {
        let points = job.pieces(placement.part).iter().flat_map(|piece| match job.plan.shape(piece) {
            Shape::Curve(curve) => curve.points(),
            Shape::Face(_) | Shape::Implicit(_) => &[],
        });
        points.map(|&point| placement.transform.transform_point3(point))
    })
}

fn header(out: &mut Vec<u8>, bounds: Bounds, unit: Option<Unit>, precision: Precision) {
    let longer = (bounds.max() - bounds.min()).truncate().max_element();
    let (min, max) = (bounds.min() - MARGIN * longer, bounds.max() + MARGIN * longer);
    let size = (max - min).truncate();
    let (scale, suffix) = unit.map_or((PIXELS / size.max_element(), ""), |unit| (unit.millimetres(), "mm"));
    out.text("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\"");
    for (name, length) in [(" width=\"", size.x), (" height=\"", size.y)] {
        out.text(name).float(length * scale, Precision::Single).text(suffix).text("\"");
    }
    out.text(" viewBox=\"").float(min.x, precision);
    for number in [-max.y, size.x, size.y] {
        out.text(" ").float(number, precision);
    }
    // SVG's y points down. Turning the group over lets the paths keep the model's numbers.
    out.text("\">\n<g transform=\"scale(1 -1)\" fill=\"none\" stroke=\"black\" stroke-width=\"");
    out.float(STROKE * longer, Precision::Single).text("\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n");
}

fn path(out: &mut Vec<u8>, strip: &Strip, precision: Precision, name: &str, color: Option<Color>) {
    if strip.segments().len() == 0 {
        return;
    }
    out.text("<path d=\"");
    let (mut start, mut pen) = (None, None);
    for [from, to] in strip.segment_points() {
        if pen != Some(from) {
            out.text("M").float(from.x, precision).text(" ").float(from.y, precision);
            start = Some(from);
        }
        out.text(" L").float(to.x, precision).text(" ").float(to.y, precision);
        pen = Some(to);
    }
    out.text(if pen == start { " Z\"" } else { "\"" });
    if let Some(color @ [.., opacity]) = color {
        out.text(" stroke=\"").text(&palette::hex(color)[..7]).text("\"");
        if opacity < 1.0 {
            out.text(" stroke-opacity=\"").float(opacity.into(), Precision::Single).text("\"");
        }
    }
    match name {
        "" => out.text("/>\n"),
        _ => out.text("><title>").text(&names::xml(name)).text("</title></path>\n"),
    };
}
