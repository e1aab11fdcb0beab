//! Plans one part. It is sized up first, so that a request which is too large is refused before
//! the work that it would take.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::edges::{EdgeGraph, refine_edges};
use super::face::PlanFace;
use super::grid::{GridSizing, ParameterGrid, untrimmed};
use super::object_mesh::ObjectMesh;
use super::polyline::{Polyline, SMALLEST_CORNER, Sizing};
use super::size::{Size, TriangleCounter};
use super::tolerances::Tolerances;
use super::trim::{TrimError, TrimmedFace};
use super::{Axis, Layout, Options, PlanError, Prepared, curve};
use crate::brep::{Brep, HealedFace};
use crate::geometry::{Curve, Direction, KnotVector};
use crate::model::Shape;
use crate::progress::Progress;
use crate::tasks::Uneven;

/// Evenly spaced axes, shared by all shapes with the same domain.
#[derive(Default)]
pub(super) struct EvenAxes(Mutex<FxHashMap<([u64; 2], usize), Axis>>);

impl EvenAxes {
    fn get(&self, knots: &KnotVector, count: usize) -> Axis {
        let mut axes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let make = || (0..count).map(|i| knots.at_fraction(i as f64 / (count - 1) as f64).into()).collect();
        Arc::clone(axes.entry((knots.domain().map(f64::to_bits), count)).or_insert_with(make))
    }
}

/// An object that is a curve.
struct FreeCurve<'p> {
    object: usize,
    curve: &'p Curve,
    tolerances: Tolerances,
    sizing: Option<Sizing>,
}

/// A part that is sized up.
pub(super) struct PartPlanner<'p> {
    options: &'p Options,
    brep: &'p Brep,
    curves: Vec<FreeCurve<'p>>,
    faces: Vec<PlanFace<'p>>,
    /// For each face, the tolerances that were asked for. Its own leave room for its sewn gaps.
    asked: Vec<Tolerances>,
    graph: EdgeGraph,
    /// For each face that is untrimmed, unless the grid is fixed.
    grid_sizings: Vec<Option<Box<GridSizing<'p>>>>,
    trimmed: Vec<TrimmedFace<'p>>,
    /// For each edge that no grid samples.
    edge_sizings: Vec<Option<Sizing>>,
}

/// A part whose objects have their meshes.
pub(super) struct MeshedPart<'p> {
    pub brep: &'p Brep,
    pub graph: EdgeGraph,
    pub curves: Vec<(usize, Tolerances, ObjectMesh)>,
    /// One for each of the B-rep's faces.
    pub faces: Vec<MeshedFace>,
}

pub(super) struct MeshedFace {
    pub object: usize,
    pub tolerances: Tolerances,
    /// Boxed, because it passes through several lists as long as the part.
    pub mesh: Result<Box<ObjectMesh>, TrimError>,
}

impl<'p> PartPlanner<'p> {
    /// It takes one step of `progress` for each face.
    pub fn new(
        prepared: &'p Prepared,
        part: usize,
        options: &'p Options,
        progress: &Progress,
        tolerances: impl Fn(usize) -> Tolerances + Sync,
    ) -> Result<Self, PlanError> {
        let (model, brep, bounds) = (prepared.model(), prepared.brep(part), prepared.bounds(part));
        let (objects, shape) = (model.parts()[part].objects(), |object: usize| model.objects()[object].shape());
        let curve = |object: usize| {
            let (Shape::Curve(curve), tolerances) = (shape(object), tolerances(object)) else { return None };
            let sizing = || Sizing::new(curve, curve.domain(), tolerances.sag(), tolerances, SMALLEST_CORNER);
            Some(FreeCurve { object, curve, tolerances, sizing: options.grid.is_none().then(sizing) })
        };
        let curves = objects.clone().into_par_iter().uneven().with_min_len(64).filter_map(curve).collect();
        let face = |healed: &'p HealedFace| {
            let object = objects.start + healed.id.index();
            let Shape::Face(stated) = shape(object) else { unreachable!("only faces are healed") };
            PlanFace {
                object,
                stated,
                healed,
                coedges: healed.face.coedges().collect(),
                tolerances: tolerances(object),
            }
        };
        let mut faces: Vec<PlanFace> = brep.faces.iter().map(face).collect();
        let (graph, asked) = (EdgeGraph::new(brep, &faces), faces.iter().map(|face| face.tolerances).collect());
        for (index, face) in faces.iter_mut().enumerate() {
            // Sewing moves a boundary by its gap, which leaves that much less for the triangles.
            let gap = graph.widest_gap(index);
            if gap > face.tolerances.slack() {
                face.tolerances.tolerance -= gap.min(face.tolerances.tolerance / 2.0);
            }
        }
        let size_up = |(index, face): (usize, &PlanFace<'p>)| {
            if progress.step().is_err() {
                return (None, None);
            }
            let sizing = || GridSizing::of(face.healed, &bounds[index], face.tolerances).ok().map(Box::new);
            match face.healed.is_untrimmed {
                true => (options.grid.is_none().then(sizing).flatten(), None),
                false => (None, Some(TrimmedFace::new(index, face, &bounds[index], options))),
            }
        };
        let (grid_sizings, trimmed): (Vec<_>, Vec<_>) = faces.par_iter().enumerate().uneven().map(size_up).unzip();
        progress.check()?;
        let (trimmed, edge_sizings) = (trimmed.into_iter().flatten().collect(), graph.sizings(&faces));
        Ok(Self { options, brep, curves, faces, asked, graph, grid_sizings, trimmed, edge_sizings })
    }

    pub fn size(&self) -> Size {
        let [columns, rows] = self.options.grid.unwrap_or([2, 2]).map(|count| (count - 1) as f64);
        let untrimmed = self.faces.iter().zip(&self.grid_sizings).filter(|(face, _)| face.healed.is_untrimmed);
        let cells = untrimmed.map(|(_, it)| it.as_ref().map_or(columns * rows, |it| it.counts().iter().product()));
        let segments = self.curves.iter().map(|curve| curve.sizing.as_ref().map_or(columns, Sizing::estimate));
        let chords = self.edge_sizings.iter().flatten().map(Sizing::estimate);
        let listed = self.trimmed.iter().map(TrimmedFace::estimate).chain(chords).sum();
        Size { regular: 2.0 * cells.sum::<f64>() + segments.sum::<f64>(), listed }
    }

    /// It takes one step of `progress` for each face.
    pub fn mesh(
        self,
        even_axes: &EvenAxes,
        counter: &TriangleCounter<'_>,
        progress: &Progress,
    ) -> Result<MeshedPart<'p>, PlanError> {
        let Self { options, brep, curves, faces, asked, mut graph, grid_sizings, trimmed, edge_sizings } = self;
        let is_fixed = options.grid.is_some();
        let grid = |(sizing, face): (Option<Box<GridSizing>>, &PlanFace)| {
            if !face.healed.is_untrimmed || progress.step().is_err() {
                return None;
            }
            let even = |counts: [usize; 2]| {
                Direction::BOTH.map(|it| even_axes.get(face.surface().knots(it), counts[it.index()]))
            };
            sizing.map(|sizing| sizing.finish()).or_else(|| options.grid.map(even).map(ParameterGrid::unchecked))
        };
        let grids: Vec<_> = grid_sizings.into_par_iter().zip(&faces).uneven().map(grid).collect();
        progress.check()?;
        // The nodes of a fixed grid stay where they were asked for.
        graph.sample(&faces, &edge_sizings, &grids, |tolerances| tolerances.slack() * if is_fixed { 0.1 } else { 1.0 });
        drop(edge_sizings);
        let mut of_trimmed = refine_edges(&faces, &trimmed, &mut graph, counter, progress)?.into_iter();

        let lay_out = |(index, grid): (usize, Option<ParameterGrid>)| {
            Some(Box::new(untrimmed::lay_out(index, &faces[index], &grid?, &graph, is_fixed)))
        };
        let of_untrimmed: Vec<_> = grids.into_par_iter().uneven().enumerate().map(lay_out).collect();
        let meshed = |((face, tolerances), mesh): ((&PlanFace, Tolerances), Option<Box<ObjectMesh>>)| {
            let mut mesh = mesh.map(Ok).or_else(|| of_trimmed.next()).expect("a face is trimmed or it is not");
            if let Ok(ObjectMesh { layout: Layout::Face(layout), .. }) = mesh.as_deref_mut() {
                // A fixed grid is the surface as it is given, front and all.
                let reversed = if is_fixed { face.stated.is_reversed() } else { face.healed.face.is_reversed() };
                layout.flipped = reversed != (options.flip && !face.healed.is_in_closed_shell);
            }
            MeshedFace { object: face.object, tolerances, mesh }
        };
        let faces = faces.iter().zip(asked).zip(of_untrimmed).map(meshed).collect();
        let of_curve = |FreeCurve { object, curve, tolerances, sizing }| {
            let even = || {
                let samples = even_axes.get(curve.knots(), options.grid.map_or(2, |grid| grid[0])).to_vec();
                Polyline { samples, deviation: 0.0, is_capped: false }
            };
            (object, tolerances, curve::lay_out(curve, sizing.map_or_else(even, |it| it.place(curve)), tolerances))
        };
        Ok(MeshedPart { brep, graph, curves: curves.into_par_iter().map(of_curve).collect(), faces })
    }
}
