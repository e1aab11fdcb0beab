//! Solids, shells and faces.
//!
//! The loops of all faces are read first, so that each edge is converted once; then the edges,
//! and then the surfaces under them. Each step runs in parallel.

use glam::DVec3;
use rayon::prelude::*;

use super::entity::{Entity, Value};
use super::items::named;
use super::scope::Scope;
use super::styles::Styles;
use crate::model::{Color, Corner, EdgeUse, Face, Object};
use crate::read::Fault;
use crate::read::cad::{self, BasisCurve, Bounded, Facets, Harvest, Span};
use crate::tasks::Uneven;

/// Fewer faces or edges than this are not worth a task of their own.
const BATCH: usize = 8;

/// A face of a shell, with what it inherits.
#[derive(Clone, Copy)]
struct Member<'a> {
    face: Value<'a>,
    flipped: bool,
    color: Option<Color>,
}

enum Outline {
    /// Edges by their entity numbers, and whether each is run backwards.
    Edges(Vec<(u64, bool)>),
    Points(Vec<DVec3>),
    Polygon(Vec<EdgeUse>),
    Vertex(DVec3),
}

/// A face whose loops are read, but none of its geometry.
struct Draft<'a> {
    face: Entity<'a>,
    flipped: bool,
    /// Each with whether it is run backwards.
    outlines: Vec<(Outline, bool)>,
}

/// One solid or surface model.
pub(super) struct Body<'a> {
    pub scope: Scope<'a>,
    pub styles: &'a Styles,
    /// Keeps its edges and corners apart from those of the part's other bodies.
    pub first_id: u64,
}

type Edges = Vec<(u64, Result<Span, Fault>)>;

impl<'a> Body<'a> {
    pub fn read(&self, item: Value<'a>, color: Option<Color>, harvest: &mut Harvest) {
        let mut members = Vec::new();
        self.collect(self.scope, Member { face: item, flipped: false, color }, &mut members, harvest);
        let mut drafts: Vec<_> =
            members.par_iter().uneven().with_min_len(BATCH).map(|member| self.draft(member)).collect();
        let mut facets = Facets::new(self.first_id | 1 << 31);
        for draft in &mut drafts {
            if let Some(fault) = draft.as_mut().ok().and_then(|draft| draft.share_polygons(&mut facets).err()) {
                *draft = Err(fault);
            }
        }
        let edges = self.edges(&drafts);
        let faces = drafts.into_par_iter().zip(&members).uneven().with_min_len(BATCH);
        let objects: Vec<_> = faces.map(|(draft, member)| self.object(draft?, member.color, &edges)).collect();
        for (object, member) in objects.into_iter().zip(&members) {
            member.face.yields(object, harvest);
        }
    }

    /// Walks down from a solid, a model or a shell to the faces.
    fn collect(&self, scope: Scope<'a>, member: Member<'a>, members: &mut Vec<Member<'a>>, harvest: &mut Harvest) {
        let mut walk = || {
            let entity = member.face.entity()?;
            let (scope, color) = (scope.within(&entity)?, self.styles.color(entity.id).or(member.color));
            let (inner, flip): (Vec<Value>, bool) = match entity.kind {
                "MANIFOLD_SOLID_BREP" | "FACETED_BREP" => (vec![entity.at(1)], false),
                "BREP_WITH_VOIDS" => ([entity.at(1)].into_iter().chain(entity.at(2).list()?).collect(), false),
                "ORIENTED_CLOSED_SHELL" | "ORIENTED_OPEN_SHELL" | "ORIENTED_FACE" => {
                    (vec![entity.at_end(1)], !entity.at_end(0).flag())
                }
                "SHELL_BASED_SURFACE_MODEL"
                | "FACE_BASED_SURFACE_MODEL"
                | "CLOSED_SHELL"
                | "OPEN_SHELL"
                | "CONNECTED_FACE_SET"
                | "CONNECTED_FACE_SUB_SET" => (entity.at(1).each(Ok)?, false),
                _ => {
                    members.push(Member { color, ..member });
                    return Ok(None);
                }
            };
            for face in inner {
                // Shells that hold one another fan out, and only the budget stops that.
                scope.file.budget.spend(8)?;
                self.collect(scope, Member { face, flipped: member.flipped != flip, color }, members, harvest);
            }
            Ok(None)
        };
        let outcome = walk();
        member.face.yields(outcome, harvest);
    }

    fn draft(&self, member: &Member<'a>) -> Result<Draft<'a>, Fault> {
        let face = member.face.entity()?;
        if !matches!(face.kind, "ADVANCED_FACE" | "FACE_SURFACE" | "FACE" | "SUBFACE") {
            return Err(face.unexpected("a face"));
        }
        self.scope.file.budget.spend(16)?;
        let outlines = face.at(1).each(|bound| {
            let bound = bound.entity()?;
            self.scope.file.budget.spend(4)?;
            Ok((self.outline(&bound.at(1).entity()?)?, bound.at(2).flag() == member.flipped))
        })?;
        Ok(Draft { face, flipped: member.flipped, outlines })
    }

    fn outline(&self, chain: &Entity) -> Result<Outline, Fault> {
        match chain.kind {
            "EDGE_LOOP" => chain.at(1).each(|edge| oriented(self.scope, edge)).map(Outline::Edges),
            "POLY_LOOP" => chain.at(1).each(|point| self.scope.within(chain)?.point(point)).map(Outline::Points),
            "VERTEX_LOOP" => Ok(Outline::Vertex(self.corner(chain.at(1))?.point)),
            _ => Err(chain.unexpected("a loop")),
        }
    }

    /// Every edge that the faces use, in order of their numbers.
    fn edges(&self, drafts: &[Result<Draft, Fault>]) -> Edges {
        let outlines = drafts.iter().flatten().flat_map(|draft| &draft.outlines);
        let uses = outlines.flat_map(|(outline, _)| if let Outline::Edges(uses) = outline { &uses[..] } else { &[] });
        let mut ids: Vec<u64> = uses.map(|&(id, _)| id).collect();
        ids.sort_unstable();
        ids.dedup();
        ids.into_par_iter().uneven().with_min_len(2 * BATCH).map(|id| (id, self.edge(id))).collect()
    }

    fn edge(&self, id: u64) -> Result<Span, Fault> {
        let edge = self.scope.file.entity(id)?;
        let ends = [self.corner(edge.at(1))?, self.corner(edge.at(2))?];
        let parent = whole_of(self.scope, &edge)?;
        let whole = parent.as_ref().unwrap_or(&edge);
        let path = match whole.at(3).optional() {
            Some(curve) => self.scope.basis_curve(curve)?,
            None => BasisCurve::segment(ends[0].point, ends[1].point),
        };
        cad::edge(self.first_id | edge.place(), ends, &path, whole.at(4).flag()).map_err(|flaw| edge.fault(flaw))
    }

    fn corner(&self, reference: Value) -> Result<Corner, Fault> {
        let vertex = reference.entity()?;
        let point = if vertex.kind == "VERTEX_POINT" { vertex.at(1) } else { reference };
        Ok(Corner { id: self.first_id | vertex.place(), point: self.scope.point(point)? })
    }

    fn object(&self, draft: Draft, color: Option<Color>, edges: &Edges) -> Result<Option<Object>, Fault> {
        let Draft { face, flipped, outlines } = draft;
        let is_faceted =
            !outlines.is_empty() && outlines.iter().all(|(outline, _)| matches!(outline, Outline::Polygon(_)));
        let mut bounded = Bounded::default();
        for (outline, reversed) in outlines {
            match outline {
                Outline::Edges(uses) => {
                    let uses = resolve(&uses, edges, &mut bounded)?;
                    bounded.add_loop(uses, reversed);
                }
                Outline::Polygon(uses) => bounded.add_loop(uses, reversed),
                Outline::Points(points) => points.into_iter().for_each(|point| bounded.add_vertex(point)),
                Outline::Vertex(point) => bounded.add_vertex(point),
            }
        }
        let shape = self.surfaced(&face, bounded, flipped, is_faceted)?;
        Ok(shape.map(|shape| named(shape.into(), &face, color)))
    }

    fn surfaced(
        &self,
        face: &Entity,
        bounded: Bounded,
        flipped: bool,
        is_faceted: bool,
    ) -> Result<Option<Face>, Fault> {
        let (scope, parent) = (self.scope, whole_of(self.scope, face)?);
        let whole = parent.as_ref().unwrap_or(face);
        let basis = whole.at(2).optional().map(|surface| scope.basis_surface(surface)).transpose()?;
        // A polygon's own corners give its plane more reliably than the file does.
        match basis.filter(|basis| !(is_faceted && basis.is_plane())) {
            Some(basis) => {
                let shape = bounded.on(&basis, whole.at(3).flag() == flipped).map_err(|flaw| face.fault(flaw))?;
                scope.file.budget.spend(shape.surface().points().len())?;
                Ok(Some(shape))
            }
            None => bounded.flat().map_err(|flaw| face.fault(flaw)),
        }
    }
}

impl Draft<'_> {
    fn share_polygons(&mut self, facets: &mut Facets) -> Result<(), Fault> {
        for (outline, _) in &mut self.outlines {
            if let Outline::Points(points) = outline {
                *outline = Outline::Polygon(facets.polygon(points).map_err(|flaw| self.face.fault(flaw))?);
            }
        }
        Ok(())
    }
}

/// The edge behind any number of oriented ones, and whether they turn it round.
fn oriented(scope: Scope, reference: Value) -> Result<(u64, bool), Fault> {
    if reference.peek("EDGE_CURVE(").is_some() {
        return Ok((reference.id()?, false));
    }
    let edge = reference.entity()?;
    match edge.kind {
        "ORIENTED_EDGE" => {
            let (id, reversed) = oriented(scope.within(&edge)?, edge.at_end(1))?;
            Ok((id, reversed == edge.at_end(0).flag()))
        }
        "EDGE_CURVE" | "SUBEDGE" | "EDGE" => Ok((edge.id, false)),
        _ => Err(edge.unexpected("an edge")),
    }
}

/// The entity that a `SUBEDGE` or `SUBFACE` is cut from, which has the geometry.
fn whole_of<'a>(mut scope: Scope, part: &Entity<'a>) -> Result<Option<Entity<'a>>, Fault> {
    let mut whole = None;
    while let part @ Entity { kind: "SUBEDGE" | "SUBFACE", .. } = whole.as_ref().unwrap_or(part) {
        (scope, whole) = (scope.within(part)?, Some(part.at_end(0).entity()?));
    }
    Ok(whole)
}

fn resolve(uses: &[(u64, bool)], edges: &Edges, bounded: &mut Bounded) -> Result<Vec<EdgeUse>, Fault> {
    let mut chain = Vec::with_capacity(uses.len());
    for &(id, reversed) in uses {
        let (_, span) = &edges[edges.partition_point(|&(other, _)| other < id)];
        chain.extend(bounded.use_of(span.as_ref().map_err(Fault::clone)?, reversed));
    }
    Ok(chain)
}
