//! Draws one face's parameter domain as SVG, to show how it was healed and triangulated.

use std::fmt::Write;

use glam::DVec2;

use super::names;
use crate::brep::domain::uv_box_of;
use crate::brep::{Brep, Coedge, Face, FaceId};
use crate::geometry::range::along;
use crate::plan::diagram::Diagram;
use crate::plan::{Options, PlanError, Prepared};

/// The picture's side and its margin, in pixels.
const SIDE: f64 = 1000.0;
const MARGIN: f64 = 40.0;
/// A pcurve is drawn with this many segments for each of its polyline's.
const SMOOTHING: usize = 8;

/// Each layer's id, the attributes that it is drawn with, and its colour.
const GRID: [&str; 3] = ["grid", r#"stroke-width="0.6""#, "#9ecae1"];
const TRIANGLES: [&str; 3] = ["triangles", r##"stroke-width="0.5" fill="#f3f3ee" fill-opacity="0.7""##, "#8c8c8c"];
const CONSTRAINTS: [&str; 3] = ["constraints", r#"stroke-width="1.5""#, "#222222"];
const LOOPS: [&str; 3] = ["loops", r#"stroke-width="2" stroke-opacity="0.8""#, "#1f6fd0"];
const FREE_EDGES: [&str; 3] = ["free-edges", r#"stroke-width="2.5""#, "#d62728"];
const SEAMS: [&str; 3] = ["seams", r#"stroke-width="2.5" stroke-dasharray="8 5""#, "#2ca02c"];
const POLES: [&str; 3] = ["poles", r#"stroke-width="2.5" stroke-dasharray="2 4""#, "#9467bd"];
const VERTICES: [&str; 3] = ["vertices", r#"stroke-width="7" stroke-linecap="round""#, "#1f3f80"];
const STEINER_POINTS: [&str; 3] = ["steiner-points", r#"stroke-width="5" stroke-linecap="round""#, "#ff7f0e"];

/// The parameter domain of one of the model's objects as an SVG document, with u to the right and v up.
///
/// It shows the loops, seams and poles, and the grid, constraint edges, Steiner points and triangles
/// of the mesh that `options` ask for. A face that gets no mesh still shows its loops. `None` if the
/// object is no face, or could not be healed.
///
/// # Errors
/// As for [`Prepared::plan`].
pub fn domain_svg(prepared: &Prepared, object: usize, options: &Options) -> Result<Option<String>, PlanError> {
    let Some(((part, id), face)) = prepared.locate(object).zip(prepared.face(object)) else { return Ok(None) };
    let plan = prepared.plan(&Options { observed: Some(object), ..options.clone() })?;
    let piece = plan.pieces.iter().find(|piece| piece.object == object);
    let diagram = plan.diagram.as_deref().cloned().or_else(|| piece.map(Diagram::of_grid)).unwrap_or_default();

    let [in_u, in_v] = uv_box_of(face.coedges().flat_map(points));
    let mut canvas = Canvas { uv_box: [in_u, in_v], text: String::new(), layers: 0 };
    let lines = diagram.grids.iter().flat_map(|[us, vs]| {
        let [in_u, in_v] = [us, vs].map(|lines| [lines[0], lines[lines.len() - 1]]);
        let columns = us.iter().map(move |&u| in_v.map(|v| DVec2::new(u, v)));
        columns.chain(vs.iter().map(move |&v| in_u.map(|u| DVec2::new(u, v))))
    });
    canvas.layer(GRID, lines);
    canvas.layer(TRIANGLES, diagram.triangles.iter().map(|&[a, b, c]| [a, b, c, a]));
    canvas.layer(CONSTRAINTS, diagram.constraints);
    for layer in [LOOPS, FREE_EDGES, SEAMS, POLES] {
        canvas.layer(layer, face.coedges().filter(|it| layer_of(prepared.brep(part), id, it) == layer).map(points));
    }
    canvas.layer(VERTICES, starts(face).map(|uv| [uv; 2]));
    canvas.layer(STEINER_POINTS, diagram.steiner_points.iter().map(|&uv| [uv; 2]));

    let (size, title) = (SIDE + 2.0 * MARGIN, names::xml(&prepared.model().objects()[object].label(object)));
    let ranges = format!("u from {:.6} to {:.6}, v from {:.6} to {:.6}", in_u[0], in_u[1], in_v[0], in_v[1]);
    Ok(Some(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{size}\" height=\"{size}\" viewBox=\"0 0 {size} {size}\" \
         font-family=\"sans-serif\" font-size=\"14\">\n<title>{title}</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<text x=\"{MARGIN}\" y=\"24\">{title}: {ranges}</text>\n{}</svg>\n",
        canvas.text
    )))
}

fn layer_of(brep: &Brep, face: FaceId, coedge: &Coedge) -> [&'static str; 3] {
    let faces = || brep.faces_along(coedge.edge().id());
    match (faces().count(), faces().filter(|&other| other == face).count()) {
        _ if coedge.edge().curve().is_none() => POLES,
        (1, _) => FREE_EDGES,
        (_, 1) => LOOPS,
        _ => SEAMS,
    }
}

fn starts(face: &Face) -> impl Iterator<Item = DVec2> {
    face.coedges().filter_map(|coedge| Some(coedge.pcurve()?.ends()[0]))
}

fn points(coedge: &Coedge) -> Vec<DVec2> {
    let Some(pcurve) = coedge.pcurve() else { return Vec::new() };
    let steps = if pcurve.is_polygonal() { 1 } else { SMOOTHING };
    let inner = pcurve
        .polyline
        .array_windows()
        .flat_map(|[from, to]| (1..=steps).map(|i| along([from.t, to.t], i as f64 / steps as f64)));
    [pcurve.range()[0]].into_iter().chain(inner).map(|t| pcurve.uv(t)).collect()
}

/// The box is stretched to a square.
struct Canvas {
    uv_box: [[f64; 2]; 2],
    text: String,
    layers: usize,
}

impl Canvas {
    /// Adds a group of polylines, and its name to the key along the bottom.
    fn layer(
        &mut self,
        [id, attributes, color]: [&str; 3],
        lines: impl IntoIterator<Item = impl IntoIterator<Item = DVec2>>,
    ) {
        let text = &mut self.text;
        let fill = if attributes.contains("fill=") { "" } else { r#" fill="none""# };
        _ = writeln!(text, r#"<g id="{id}" stroke="{color}" {attributes}{fill}>"#);
        for line in lines {
            text.push_str(r#"<polyline points=""#);
            for uv in line {
                let [x, y] = [0, 1].map(|i| {
                    (uv[i] - self.uv_box[i][0]) / (self.uv_box[i][1] - self.uv_box[i][0]).max(f64::MIN_POSITIVE)
                });
                _ = write!(text, "{:.3},{:.3} ", MARGIN + SIDE * x, MARGIN + SIDE * (1.0 - y));
            }
            text.push_str("\"/>\n");
        }
        let (x, y) = (MARGIN + 110.0 * self.layers as f64, SIDE + MARGIN + 26.0);
        _ = writeln!(text, "</g>\n<text x=\"{x}\" y=\"{y}\" fill=\"{color}\">{}</text>", id.replace('-', " "));
        self.layers += 1;
    }
}
