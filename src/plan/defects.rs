//! Says where a plan is not what was asked for.

use super::soundness::Flaw;
use crate::brep::{BodyKind, Brep, Edge};
use crate::diagnostic::{Diagnostic, Kind};
use crate::model::Model;

/// What is wrong with one object's mesh, if anything.
pub(super) fn of_mesh(deviation: f64, tolerance: f64, is_capped: bool) -> Option<Diagnostic> {
    if deviation > tolerance {
        let cause = if is_capped { ", since refinement stopped at its limit" } else { "" };
        let [deviation, tolerance] = [deviation, tolerance].map(three_digits);
        let message = format!("its mesh is up to {deviation} from it, over the tolerance of {tolerance}{cause}");
        return Some(Diagnostic::new(Kind::OverTolerance, message));
    }
    let message = "refinement stopped at its limit, so the angle or the edge length may not be met";
    is_capped.then(|| Diagnostic::new(Kind::RefinementCapped, message))
}

pub(super) fn of_flaw(Flaw { kind, count, place }: Flaw) -> Diagnostic {
    let [one, many] = match kind {
        Kind::FoldedTriangles => ["triangle is wound against its normals", "triangles are wound against their normals"],
        Kind::FlatTriangles => ["triangle has no area in f32", "triangles have no area in f32"],
        Kind::NonManifoldEdges => ["edge has more than two triangles", "edges have more than two triangles"],
        Kind::CrossingTriangles => ["triangle crosses another of its body", "triangles cross others of its body"],
        _ => ["triangle is thinner than was asked for", "triangles are thinner than was asked for"],
    };
    let ([x, y, z], what) = (place.as_vec3().to_array().map(|it| it + 0.0), if count == 1 { one } else { many });
    let first = if count == 1 { "" } else { " the first" };
    Diagnostic::new(kind, format!("{count} {what},{first} at ({x}, {y}, {z}) in its part")).counting(count)
}

pub(super) fn of_cracks(count: u64) -> Diagnostic {
    let message = format!("its loops cross or it is torn, which leaves {count} open edges in its part");
    Diagnostic::new(Kind::OpenEdges, message).counting(count)
}

fn three_digits(value: f64) -> String {
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or(value);
    if (1e-4..1e6).contains(&rounded) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// One diagnostic for each body that the file calls a solid, and whose faces do not close.
pub(super) fn open_solids(model: &Model, part: usize, brep: &Brep) -> Vec<Diagnostic> {
    let first_object = model.parts()[part].objects().start;
    let solids = brep.bodies().iter().filter(|body| body.kind() == BodyKind::Solid);
    let open = solids.filter_map(|body| {
        let faces = body.shells().iter().filter(|shell| !shell.is_closed()).flat_map(|shell| shell.faces());
        let is_free = |edge: &Edge| edge.curve().is_some() && brep.faces_along(edge.id()).count() % 2 == 1;
        let free_edges =
            |&id| brep.face(id).into_iter().flat_map(|face| face.coedges()).filter(|it| is_free(it.edge())).count();
        let first = faces.clone().find(|id| free_edges(id) > 0).or(faces.clone().next())?;
        let (object, count) = (first_object + first.index(), faces.map(free_edges).sum::<usize>());
        let solid = [body.source().unwrap_or(""), &body.name().escape_debug().to_string()].join(" ");
        let solid = if solid.trim().is_empty() { "its solid".into() } else { format!("its solid, {},", solid.trim()) };
        let message = match count {
            0 => format!("{solid} has faces that cannot all be turned to agree"),
            1 => format!("{solid} does not close: 1 edge has a face on one side only"),
            _ => format!("{solid} does not close: {count} edges have a face on one side only"),
        };
        Some(Diagnostic::new(Kind::OpenSolid, message).on(model, object).counting(count.max(1) as u64))
    });
    open.collect()
}
