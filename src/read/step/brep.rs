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
use super::{senses, sets};
use crate::brep::{BodyKind, Coedge, Edge, Repair, Shell, Vertex};
use crate::geometry::Curve;
use crate::model::{Color, Object};
use crate::read::Fault;
use crate::read::cad::{self, BasisCurve, BasisSurface, Bounded, Facets, PartBuilder};
use crate::tasks::Uneven;

/// Fewer faces or edges than this are not worth a task of their own.
const BATCH: usize = 8;

const SOLIDS: [&str; 3] = ["MANIFOLD_SOLID_BREP", "FACETED_BREP", "BREP_WITH_VOIDS"];
const SHELLS: [&str; 4] = ["CLOSED_SHELL", "OPEN_SHELL", "CONNECTED_FACE_SET", "CONNECTED_FACE_SUB_SET"];

/// A face of a shell, with what it inherits.
#[derive(Clone, Copy)]
struct Member<'a> {
    face: Value<'a>,
    flipped: bool,
    color: Option<Color>,
    /// Which of the body's shells it is in.
    shell: Option<usize>,
}

/// What a body holds.
#[derive(Default)]
struct Contents<'a> {
    members: Vec<Member<'a>>,
    shells: Vec<Shell>,
}

enum Bound {
    /// Edges by their entity numbers, and whether each is run backwards.
    Edges(Vec<(u64, bool)>),
    Points(Vec<DVec3>),
    Polygon(Vec<Coedge>),
    /// A degenerate edge.
    Vertex(Edge),
}

/// A face whose loops are read, but none of its geometry.
struct FaceBounds<'a> {
    face: Entity<'a>,
    flipped: bool,
    /// Each with whether it is run backwards.
    bounds: Vec<(Bound, bool)>,
}

/// One solid or surface model.
pub(super) struct BodyReader<'a> {
    pub scope: Scope<'a>,
    pub styles: &'a Styles,
    /// Keeps its edges and vertices apart from those of the part's other bodies.
    pub first_id: u64,
}

type Edges = Vec<(u64, Result<Edge, Fault>)>;

impl<'a> BodyReader<'a> {
    pub fn read(&self, item: Value<'a>, color: Option<Color>, builder: &mut PartBuilder) {
        let mut contents = Contents::default();
        self.collect(self.scope, Member { face: item, flipped: false, color, shell: None }, &mut contents, builder);
        let Contents { members, mut shells } = contents;
        let mut faces: Vec<_> =
            members.par_iter().uneven().with_min_len(BATCH).map(|member| self.face_bounds(member)).collect();
        let mut facets = Facets::new(self.first_id | 1 << 31);
        for read in &mut faces {
            if let Some(fault) = read.as_mut().ok().and_then(|read| read.share_polygons(&mut facets).err()) {
                *read = Err(fault);
            }
        }
        let mut edges = self.edges(&faces);
        let swapped = self.mend_senses(&faces, &mut edges);
        let faces = faces.into_par_iter().zip(&members).uneven().with_min_len(BATCH);
        let objects: Vec<_> = faces.map(|(read, member)| self.object(read?, member.color, &edges, &swapped)).collect();
        for (object, member) in objects.into_iter().zip(&members) {
            let ids = member.face.yields(object, builder);
            if let Some(shell) = member.shell {
                shells[shell].faces.extend(ids);
            }
        }
        if let Ok(body) = item.entity() {
            let kind = if SOLIDS.contains(&body.kind) { BodyKind::Solid } else { BodyKind::Sheet };
            builder.add_body(kind, shells, format!("#{}", body.id), body.name());
        }
    }

    /// Walks down from a solid, a model or a shell to the faces.
    fn collect(&self, scope: Scope<'a>, member: Member<'a>, contents: &mut Contents<'a>, builder: &mut PartBuilder) {
        let mut walk = || {
            let entity = member.face.entity()?;
            let (scope, color) = (scope.within(&entity)?, self.styles.color(entity.id).or(member.color));
            let (inner, flip): (Vec<Value>, bool) = match entity.kind {
                "MANIFOLD_SOLID_BREP" | "FACETED_BREP" => (vec![entity.at(1)], false),
                "BREP_WITH_VOIDS" => ([entity.at(1)].into_iter().chain(entity.at(2).list()?).collect(), false),
                "ORIENTED_CLOSED_SHELL" | "ORIENTED_OPEN_SHELL" | "ORIENTED_FACE" => {
                    (vec![entity.at_end(1)], !entity.at_end(0).flag())
                }
                "SHELL_BASED_SURFACE_MODEL" | "FACE_BASED_SURFACE_MODEL" => (entity.at(1).each(Ok)?, false),
                kind if SHELLS.contains(&kind) => (entity.at(1).each(Ok)?, false),
                _ => {
                    contents.members.push(Member { color, ..member });
                    return Ok(None);
                }
            };
            let mut shell = member.shell;
            let add_shell = |contents: &mut Contents, new: Shell| {
                contents.shells.push(new);
                Some(contents.shells.len() - 1)
            };
            if shell.is_none() && SHELLS.contains(&entity.kind) {
                shell = add_shell(contents, Shell { is_closed: entity.kind == "CLOSED_SHELL", ..Shell::open([]) });
            }
            for (place, face) in inner.into_iter().enumerate() {
                // Shells that hold one another fan out, and only the budget stops that.
                scope.file.budget.spend(8)?;
                if SOLIDS.contains(&entity.kind) {
                    shell = add_shell(contents, if place == 0 { Shell::closed([]) } else { Shell::void([]) });
                }
                self.collect(scope, Member { face, flipped: member.flipped != flip, color, shell }, contents, builder);
            }
            Ok(None)
        };
        let outcome = walk();
        member.face.yields(outcome, builder);
    }

    fn face_bounds(&self, member: &Member<'a>) -> Result<FaceBounds<'a>, Fault> {
        let face = member.face.entity()?;
        if !matches!(face.kind, "ADVANCED_FACE" | "FACE_SURFACE" | "FACE" | "SUBFACE") {
            return Err(face.unexpected("a face"));
        }
        self.scope.file.budget.spend(16)?;
        let bounds = face.at(1).each(|bound| {
            let bound = bound.entity()?;
            self.scope.file.budget.spend(4)?;
            Ok((self.bound_of(&bound.at(1).entity()?)?, bound.at(2).flag() == member.flipped))
        })?;
        Ok(FaceBounds { face, flipped: member.flipped, bounds })
    }

    fn bound_of(&self, chain: &Entity) -> Result<Bound, Fault> {
        match chain.kind {
            "EDGE_LOOP" => chain.at(1).each(|edge| oriented(self.scope, edge)).map(Bound::Edges),
            "POLY_LOOP" => chain.at(1).each(|point| self.scope.within(chain)?.point(point)).map(Bound::Points),
            "VERTEX_LOOP" => {
                Ok(Bound::Vertex(Edge::degenerate(self.first_id | chain.place(), self.vertex(chain.at(1))?)))
            }
            _ => Err(chain.unexpected("a loop")),
        }
    }

    /// Every edge that the faces use, in order of their numbers.
    fn edges(&self, faces: &[Result<FaceBounds, Fault>]) -> Edges {
        let uses = faces.iter().flatten().flat_map(FaceBounds::edge_loops).flatten();
        let mut ids: Vec<u64> = uses.map(|&(id, _)| id).collect();
        ids.sort_unstable();
        ids.dedup();
        ids.into_par_iter().uneven().with_min_len(2 * BATCH).map(|id| (id, self.edge(id, false))).collect()
    }

    /// Reads again those edges whose vertices are swapped, and returns their numbers.
    fn mend_senses(&self, faces: &[Result<FaceBounds, Fault>], edges: &mut Edges) -> Vec<u64> {
        let loops: Vec<_> = faces.iter().flatten().flat_map(FaceBounds::edge_loops).collect();
        let is_sound = |uses: &&[(u64, bool)]| resolve(uses, edges).is_ok_and(|coedges| senses::is_chained(&coedges));
        if loops.par_iter().with_min_len(32 * BATCH).all(is_sound) {
            return Vec::new();
        }
        let resolved =
            |uses: &[(u64, bool)]| Some((uses.iter().map(|&(id, _)| id).collect(), resolve(uses, edges).ok()?));
        let swapped = senses::swapped_edges(loops.into_iter().filter_map(resolved));
        for (id, edge) in edges.iter_mut().filter(|(id, _)| swapped.binary_search(id).is_ok()) {
            *edge = self.edge(*id, true);
        }
        swapped
    }

    /// If it `is_swapped`, it runs along its curve from its second vertex to its first.
    fn edge(&self, id: u64, is_swapped: bool) -> Result<Edge, Fault> {
        let edge = self.scope.file.entity(id)?;
        let [start, end] = if is_swapped { [2, 1] } else { [1, 2] };
        let ends = [self.vertex(edge.at(start))?, self.vertex(edge.at(end))?];
        let parent = whole_of(self.scope, &edge)?;
        let whole = parent.as_ref().unwrap_or(&edge);
        let path = match whole.at(3).optional() {
            Some(curve) => self.scope.basis_curve(curve)?,
            None => BasisCurve::segment(ends[0].point, ends[1].point),
        };
        cad::edge(self.first_id | edge.place(), ends, &path, is_swapped || whole.at(4).flag())
            .map_err(|flaw| edge.fault(flaw))
    }

    fn vertex(&self, reference: Value) -> Result<Vertex, Fault> {
        let vertex = reference.entity()?;
        let point = if vertex.kind == "VERTEX_POINT" { vertex.at(1) } else { reference };
        Ok(Vertex::new(self.first_id | vertex.place(), self.scope.point(point)?))
    }

    fn object(
        &self,
        read: FaceBounds,
        color: Option<Color>,
        edges: &Edges,
        swapped: &[u64],
    ) -> Result<Option<Object>, Fault> {
        let has_swapped_edge = read.edge_loops().flatten().any(|(id, _)| swapped.binary_search(id).is_ok());
        let FaceBounds { face, flipped, bounds } = read;
        let is_faceted = !bounds.is_empty() && bounds.iter().all(|(bound, _)| matches!(bound, Bound::Polygon(_)));
        let parent = whole_of(self.scope, &face)?;
        let whole = parent.as_ref().unwrap_or(&face);
        let basis = whole.at(2).optional().map(|surface| self.scope.basis_surface(surface)).transpose()?;
        let pcurves_on = whole.at(2).reference().filter(|_| basis.as_ref().is_some_and(BasisSurface::keeps_pcurves));
        let mut bounded = Bounded::default();
        for (bound, reversed) in bounds {
            let coedges = match bound {
                Bound::Edges(uses) => {
                    let pcurves = uses.iter().map(|&(edge, _)| self.pcurve(edge, pcurves_on?));
                    let coedges = resolve(&uses, edges)?.into_iter().zip(pcurves);
                    coedges.map(|(coedge, pcurve)| pcurve.into_iter().fold(coedge, Coedge::with_pcurve)).collect()
                }
                Bound::Polygon(coedges) => coedges,
                Bound::Vertex(edge) => vec![Coedge::new(&edge, false)],
                Bound::Points(_) => unreachable!("polygons have their edges by now"),
            };
            bounded.add_loop(coedges, reversed);
        }
        // A polygon's own corners give its plane more reliably than the file does.
        let shape = match basis.filter(|basis| !(is_faceted && basis.is_plane())) {
            Some(basis) => bounded.on(&basis, whole.at(3).flag() == flipped).map(Some),
            None => bounded.flat(),
        };
        let Some(mut shape) = shape.map_err(|flaw| face.fault(flaw))? else { return Ok(None) };
        self.scope.file.budget.spend(shape.surface().points().len())?;
        shape.repairs.add_if(has_swapped_edge, Repair::EdgeEndsSwapped);
        Ok(Some(named(shape.into(), &face, color)))
    }

    /// An edge's curve in the parameters of a surface. It only guides healing, so a bad one is no loss.
    fn pcurve(&self, edge: u64, surface: u64) -> Option<Curve> {
        let curve = self.scope.file.entity(edge).ok()?.at(3);
        curve.peek("SURFACE_CURVE(")?;
        <[Curve; 1]>::try_from(sets::pieces(self.scope, curve, Some(surface)).ok()?).ok().map(|[only]| only)
    }
}

impl FaceBounds<'_> {
    fn edge_loops(&self) -> impl Iterator<Item = &[(u64, bool)]> {
        self.bounds.iter().filter_map(|(bound, _)| if let Bound::Edges(uses) = bound { Some(&uses[..]) } else { None })
    }

    fn share_polygons(&mut self, facets: &mut Facets) -> Result<(), Fault> {
        for (bound, _) in &mut self.bounds {
            if let Bound::Points(points) = bound {
                *bound = Bound::Polygon(facets.polygon(points).map_err(|flaw| self.face.fault(flaw))?);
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

fn resolve(uses: &[(u64, bool)], edges: &Edges) -> Result<Vec<Coedge>, Fault> {
    let mut coedges = Vec::with_capacity(uses.len());
    for &(id, reversed) in uses {
        let (_, edge) = &edges[edges.partition_point(|&(other, _)| other < id)];
        coedges.push(Coedge::new(edge.as_ref().map_err(Fault::clone)?, reversed));
    }
    Ok(coedges)
}
