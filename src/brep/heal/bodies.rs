//! Turns closed shells to face away from the material, and groups shells into bodies.
//!
//! A void that the file states is one. Any other closed shell is the outside of a solid, unless it
//! lies within one and faces the opposite way.

use rayon::prelude::*;

use super::shells::Component;
use super::skin::{Measures, Skin};
use super::thresholds::SKIN_SAG_SHARE;
use crate::brep::{Body, BodyKind, Brep, Repair, Shell};
use crate::geometry::Bounds;
use crate::tasks::Uneven;

/// Where the file puts a face.
#[derive(Clone, Copy)]
pub(super) struct Membership<'m> {
    pub body: usize,
    /// Counts through the shells of all bodies.
    pub number: usize,
    pub shell: &'m Shell,
}

/// For each of a part's objects.
pub(super) fn memberships(bodies: &[Body], objects: usize) -> Vec<Option<Membership<'_>>> {
    let mut memberships = vec![None; if bodies.is_empty() { 0 } else { objects }];
    let shells = bodies.iter().enumerate().flat_map(|(body, it)| it.shells.iter().map(move |shell| (body, shell)));
    for (number, (body, shell)) in shells.enumerate() {
        shell.faces.iter().for_each(|face| memberships[face.0] = Some(Membership { body, number, shell }));
    }
    memberships
}

/// A component, and what is known of it.
struct Candidate<'m> {
    component: Component,
    /// That of its first face in a solid, or else of its first face.
    stated: Option<Membership<'m>>,
    /// The solid that the file puts it in.
    solid: Option<usize>,
    /// `None` if it is open, or encloses nothing.
    measures: Option<Measures>,
}

pub(super) fn build(brep: &mut Brep, components: Vec<Component>, stated: &[Body], memberships: &[Option<Membership>]) {
    let candidate = |component: Component| {
        let of_faces = || component.faces.iter().filter_map(|&face| *memberships.get(brep.faces[face].id.0)?);
        let in_solid = of_faces().find(|it| stated[it.body].kind == BodyKind::Solid);
        let measures = component.is_closed.then(|| skin(brep, &component).measure()).flatten();
        Candidate {
            stated: in_solid.or_else(|| of_faces().next()),
            solid: in_solid.map(|it| it.body),
            measures,
            component,
        }
    };
    let candidates: Vec<Candidate> = components.into_par_iter().uneven().map(candidate).collect();
    let holders = holders(brep, &candidates);

    let mut body_of_solid = vec![None; stated.len()];
    let mut body_of = vec![0; candidates.len()];
    // A cavity comes after the shell that holds it.
    let (outer, cavities): (Vec<usize>, Vec<usize>) = (0..candidates.len()).partition(|&i| holders[i].is_none());
    for i in outer.into_iter().chain(cavities) {
        let Candidate { component: Component { faces, is_closed }, stated: membership, solid, measures } =
            &candidates[i];
        let is_void = holders[i].is_some() || membership.is_some_and(|it| it.shell.is_void);
        let is_inside_out = measures.is_some_and(|measures| (measures.volume < 0.0) != is_void);
        for &face in faces {
            let healed = &mut brep.faces[face];
            healed.is_in_closed_shell = *is_closed;
            healed.face.reversed ^= is_inside_out;
            healed.face.repairs.add_if(is_inside_out, Repair::ShellReversed);
        }
        let known = holders[i].map(|holder| body_of[holder]).or_else(|| body_of_solid[(*solid)?]);
        body_of[i] = known.unwrap_or(brep.bodies.len());
        if known.is_none() {
            let kind = if solid.is_some() || measures.is_some() { BodyKind::Solid } else { BodyKind::Sheet };
            let (name, source) =
                membership.map(|it| (stated[it.body].name.clone(), stated[it.body].source.clone())).unwrap_or_default();
            brep.bodies.push(Body { name, source, kind, shells: Vec::new() });
            solid.iter().for_each(|&solid| body_of_solid[solid] = Some(body_of[i]));
        }
        let faces = faces.iter().map(|&face| brep.faces[face].id).collect();
        brep.bodies[body_of[i]].shells.push(Shell { faces, is_closed: *is_closed, is_void });
    }
}

fn skin<'b>(brep: &'b Brep, component: &Component) -> Skin<'b> {
    Skin(component.faces.iter().map(|&face| &brep.faces[face]).collect())
}

/// For each shell that is a cavity though the file does not say so, the shell that it is in.
fn holders(brep: &Brep, candidates: &[Candidate]) -> Vec<Option<usize>> {
    let is_void = |i: usize| candidates[i].stated.is_some_and(|it| it.shell.is_void);
    let measured = candidates.iter().enumerate().filter_map(|(i, it)| Some((i, it.measures.filter(|_| !is_void(i))?)));
    let mut by_size: Vec<(usize, Measures)> = measured.collect();
    by_size.sort_by(|a, b| b.1.volume.abs().total_cmp(&a.1.volume.abs()));
    let mut holders = vec![None; candidates.len()];
    // The larger shells that are no cavities: those that face outward, and inward.
    let mut larger: [Vec<(usize, Bounds)>; 2] = Default::default();
    for (i, measures) in by_size {
        let (Candidate { component, solid, .. }, faces_inward) = (&candidates[i], measures.volume < 0.0);
        let vertices = std::cell::LazyCell::new(|| {
            let coedges = component.faces.iter().flat_map(|&face| brep.faces[face].face.coedges());
            Bounds::of(coedges.map(|coedge| coedge.vertices()[0].point))
        });
        let points = std::cell::LazyCell::new(|| skin(brep, component).inner_points(&measures));
        let holds = |&&(other, room): &&(usize, Bounds)| {
            (solid.is_none() || *solid == candidates[other].solid)
                && room.union(*vertices) == room
                && skin(brep, &candidates[other].component).holds(&points)
        };
        holders[i] = larger[usize::from(!faces_inward)].iter().rev().find(holds).map(|&(other, _)| other);
        if holders[i].is_none() {
            let (bounds, sag) = (measures.bounds, 2.0 * SKIN_SAG_SHARE * measures.bounds.diagonal());
            larger[usize::from(faces_inward)].push((i, Bounds::of([bounds.min() - sag, bounds.max() + sag])));
        }
    }
    holders
}
