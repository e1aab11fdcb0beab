//! Looks for the flaws that no face can see by itself: sides that two faces both have, and triangles that cross.

mod intersect;
mod tree;

use std::collections::BTreeMap;

use glam::DVec3;
use rayon::prelude::*;

use super::edges::EdgeGraph;
use super::face::PlanFace;
use super::object_mesh::ObjectMesh;
use super::soundness::Flaws;
use super::trim::Complaint;
use crate::brep::{Body, Brep};
use crate::diagnostic::Kind;
use tree::{Facet, Tree};

/// What is wrong with one face: for its mesher, and for the user if that cannot mend it.
#[derive(Default)]
pub(super) struct Finding {
    pub complaint: Complaint,
    pub flaws: Flaws,
}

/// The findings, by the faces' places.
pub(super) fn audit(
    brep: &Brep,
    faces: &[PlanFace<'_>],
    graph: &EdgeGraph,
    meshes: &[Option<&ObjectMesh>],
    finds_crossings: bool,
) -> BTreeMap<usize, Finding> {
    let mut findings: BTreeMap<usize, Finding> = BTreeMap::new();
    for (face, ends) in doubled_sides(brep, faces, graph, meshes) {
        let finding = findings.entry(face).or_default();
        finding.complaint.doubled.push(ends);
        finding.flaws.add(Kind::NonManifoldEdges, graph.point(ends[0]).midpoint(graph.point(ends[1])));
    }
    let of_body = |body: &Body| {
        crossing_triangles(
            faces_of(brep, body).filter_map(|face| Some((face, &faces[face], meshes[face]?))).collect(),
            graph,
        )
    };
    let bodies = if finds_crossings { brep.bodies() } else { &[] };
    for (face, triangle, place) in bodies.par_iter().flat_map_iter(of_body).collect::<Vec<_>>() {
        let finding = findings.entry(face).or_default();
        finding.complaint.crossing.push(triangle);
        finding.flaws.add(Kind::CrossingTriangles, place);
    }
    findings
}

fn faces_of<'b>(brep: &'b Brep, body: &'b Body) -> impl Iterator<Item = usize> + 'b {
    body.shells().iter().flat_map(|shell| shell.faces()).filter_map(|&id| brep.place_of(id))
}

/// Where two faces of a body meet at a sharp corner or along a thin wedge, both may cut across between the
/// same two samples. The flattest keeps that side, since a vertex on it would change nothing there.
fn doubled_sides(
    brep: &Brep,
    faces: &[PlanFace<'_>],
    graph: &EdgeGraph,
    meshes: &[Option<&ObjectMesh>],
) -> Vec<(usize, [u32; 2])> {
    const EDGE: u32 = u32::MAX;
    let key = |[a, b]: [u32; 2]| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
    let chords = graph.edges.iter().flat_map(|edge| edge.anchors.array_windows()).map(|&ends| (key(ends), EDGE));
    let of_faces = meshes.iter().zip(0..).filter_map(|(mesh, face)| Some(((*mesh)?, face)));
    let diagonals = of_faces.flat_map(|(mesh, face)| mesh.diagonals.iter().map(move |&ends| (key(ends), face)));
    let mut sides: Vec<(u64, u32)> = chords.chain(diagonals).collect();
    sides.sort_unstable_by_key(|&(key, _)| key);
    let bodies = std::cell::LazyCell::new(|| {
        let mut bodies = vec![0; faces.len()];
        for (number, body) in brep.bodies().iter().enumerate() {
            faces_of(brep, body).for_each(|face| bodies[face] = number);
        }
        bodies
    });
    let mut doubled = Vec::new();
    for same in sides.chunk_by_mut(|a, b| a.0 == b.0).filter(|same| same.len() > 1) {
        let is_chord = same.iter().any(|&(_, face)| face == EDGE);
        let rank = |face: u32| {
            (face != EDGE).then(|| (bodies[face as usize], !faces[face as usize].domain().is_plane(), face))
        };
        same.sort_by_key(|&(_, face)| rank(face));
        let diagonals = &same[same.partition_point(|&(_, face)| face == EDGE)..];
        for of_body in diagonals.chunk_by(|a, b| bodies[a.1 as usize] == bodies[b.1 as usize]) {
            let others = of_body[usize::from(!is_chord)..].iter();
            doubled.extend(others.map(|&(key, face)| (face as usize, [(key >> 32) as u32, key as u32])));
        }
    }
    doubled
}

/// The face, the number in its layout and the centre of each triangle of a body that crosses another.
fn crossing_triangles(faces: Vec<(usize, &PlanFace<'_>, &ObjectMesh)>, graph: &EdgeGraph) -> Vec<(usize, u32, DVec3)> {
    let facets_of = |&(index, face, mesh): &(usize, &PlanFace<'_>, &ObjectMesh)| {
        // Positions are compared as most files will hold them, unless that would lose the shape.
        let is_single = face.tolerances.resolution < face.tolerances.slack() / 8.0;
        let rounded = |point: DVec3| if is_single { point.as_vec3().as_dvec3() } else { point };
        let points: Vec<DVec3> = mesh.points(face.surface(), &graph.anchors).into_iter().map(rounded).collect();
        let (mut facets, is_flat) = (Vec::with_capacity(mesh.triangles()), face.domain().is_plane());
        mesh.layout.for_each_triangle(|corners| {
            let corners = corners.map(|vertex| points[vertex as usize]);
            facets.push(Facet { corners, face: index as u32, number: facets.len() as u32, is_flat });
        });
        facets
    };
    let tree = Tree::new(faces.par_iter().flat_map_iter(facets_of).collect());
    let mut found: Vec<_> = tree.pairs(intersect::cross).into_iter().flatten().collect();
    found.sort_unstable_by_key(|facet| (facet.face, facet.number));
    found.dedup_by_key(|facet| (facet.face, facet.number));
    found.into_iter().map(|it| (it.face as usize, it.number, it.corners.iter().sum::<DVec3>() / 3.0)).collect()
}
