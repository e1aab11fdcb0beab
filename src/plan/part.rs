//! Plans one part. It is sized up first, so that a request which is too large is refused before
//! the work that it would take.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::edges::{Course, EdgeGraph};
use super::face::PlanFace;
use super::grid::{GridSizing, ParameterGrid};
use super::object_mesh::ObjectMesh;
use super::polyline::{Polyline, SMALLEST_CORNER, Sizing};
use super::rounds::{Mesher, Rounds};
use super::size::{Size, TriangleCounter};
use super::tolerances::Tolerances;
use super::trim::{Survey, TrimError, tolerable_waste};
use super::{Axis, Layout, Options, PlanError, Prepared, curve};
use crate::brep::{Brep, HealedFace};
use crate::geometry::{Curve, Direction, KnotVector};
use crate::model::Shape;
use crate::progress::Progress;
use crate::tasks::Uneven;

/// A grid of no more triangles than this could hardly be bettered.
const FEW_TRIANGLES: f64 = 8.0;
/// One grid gives way to blocks if it takes this many times the triangles of a free mesh, up to a size. By trial.
const WASTE_BEFORE_BLOCKS: f64 = 3.0;
const MOST_IN_BLOCKS: f64 = 5e6;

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
    sized: Vec<SizedFace<'p>>,
    /// For each edge that no grid samples.
    edge_sizings: Vec<Option<Sizing>>,
}

/// A face that is sized up.
enum SizedFace<'p> {
    /// All of its surface takes the grid that was asked for.
    Even,
    Grid(Box<GridSizing<'p>>),
    Other(Mesher<'p>),
}

impl<'p> SizedFace<'p> {
    fn new(face: &PlanFace<'p>, options: &Options) -> Self {
        if face.healed.is_untrimmed && options.grid.is_some() {
            return Self::Even;
        }
        let sizing = face.healed.is_untrimmed.then(|| GridSizing::of(face).ok()).flatten();
        // A grid is the fastest to plan and to evaluate, and its bound is proven. It has to be worth its triangles.
        let is_worthwhile = |sizing: &GridSizing| {
            let free = || Survey::new(face, face.surface(), 4).triangles(face.healed.uv_box);
            // Blocks are nearly as fast as one grid, but they are held in memory.
            let most = |free: f64| if free < MOST_IN_BLOCKS { WASTE_BEFORE_BLOCKS } else { f64::INFINITY };
            let is_lean = |free: f64| sizing.triangles() <= tolerable_waste(free).min(most(free)) * free;
            sizing.is_torn() || options.min_angle.is_none() && (sizing.triangles() <= FEW_TRIANGLES || is_lean(free()))
        };
        sizing
            .filter(is_worthwhile)
            .map_or_else(|| Self::Other(Mesher::free(face, options)), |it| Self::Grid(it.into()))
    }
}

/// A part whose objects have their meshes.
pub(super) struct MeshedPart<'p> {
    pub brep: &'p Brep,
    pub graph: EdgeGraph,
    /// In a base mesh, one for each edge that is not degenerate.
    pub courses: Vec<Course>,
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
        let face = |(healed, bounds): (&'p HealedFace, _)| {
            let object = objects.start + healed.id.index();
            let Shape::Face(stated) = shape(object) else { unreachable!("only faces are healed") };
            PlanFace {
                object,
                stated,
                healed,
                coedges: healed.face.coedges().collect(),
                bounds,
                tolerances: tolerances(object),
                gap: healed.face.coedges().map(|coedge| coedge.edge().tolerance()).fold(0.0, f64::max),
            }
        };
        let mut faces: Vec<PlanFace> = brep.faces.iter().zip(bounds).map(face).collect();
        let (graph, asked) = (EdgeGraph::new(brep, &faces), faces.iter().map(|face| face.tolerances).collect());
        for (index, face) in faces.iter_mut().enumerate() {
            // Sewing moves a boundary by its gap, which leaves that much less for the triangles.
            let gap = graph.widest_gap(index);
            if gap > face.tolerances.slack() {
                face.tolerances.tolerance -= gap.min(face.tolerances.tolerance / 2.0);
            }
        }
        let size_up = |face| progress.step().map(|()| SizedFace::new(face, options));
        let sized: Vec<SizedFace> = faces.par_iter().uneven().map(size_up).collect::<Result<_, _>>()?;
        let edge_sizings = graph.sizings(&faces, |face| !matches!(sized[face], SizedFace::Other(_)));
        Ok(Self { options, brep, curves, faces, asked, graph, sized, edge_sizings })
    }

    pub fn size(&self) -> Size {
        let [columns, rows] = self.options.grid.unwrap_or([2, 2]).map(|count| (count - 1) as f64);
        let of_face = |sized: &SizedFace| match sized {
            SizedFace::Even => Size { regular: 2.0 * columns * rows, ..Size::default() },
            SizedFace::Grid(sizing) => Size { regular: sizing.triangles(), ..Size::default() },
            SizedFace::Other(mesher) => Size { listed: mesher.listed(), ..Size::default() },
        };
        let of_curve = |sizing: Option<&Sizing>| match sizing {
            Some(sizing) => Size { chords: sizing.estimate(), ..Size::default() },
            None => Size { regular: columns, ..Size::default() },
        };
        let curves = self.curves.iter().map(|curve| curve.sizing.as_ref());
        let curves = curves.chain(self.edge_sizings.iter().flatten().map(Some)).map(of_curve);
        self.sized.iter().map(of_face).chain(curves).sum()
    }

    /// It takes one step of `progress` for each face.
    pub fn mesh(
        self,
        even_axes: &EvenAxes,
        counter: &TriangleCounter<'_>,
        progress: &Progress,
    ) -> Result<MeshedPart<'p>, PlanError> {
        let Self { options, brep, curves, faces, asked, mut graph, sized, edge_sizings } = self;
        let is_fixed = options.grid.is_some();
        let mesher = |(sized, face): (SizedFace<'p>, &PlanFace)| {
            let even = |it: Direction| {
                even_axes.get(face.surface().knots(it), options.grid.map_or(2, |grid| grid[it.index()]))
            };
            progress.check().map(|()| match sized {
                SizedFace::Even => Mesher::Grid(ParameterGrid::unchecked(Direction::BOTH.map(even))),
                SizedFace::Grid(sizing) => Mesher::Grid(sizing.finish()),
                SizedFace::Other(mesher) => mesher,
            })
        };
        let meshers: Vec<Mesher> = sized.into_par_iter().zip(&faces).uneven().map(mesher).collect::<Result<_, _>>()?;
        let grids: Vec<_> =
            meshers.iter().map(|it| if let Mesher::Grid(grid) = it { Some(grid) } else { None }).collect();
        // The nodes of a fixed grid stay where they were asked for.
        graph.sample(&faces, &edge_sizings, &grids, |tolerances| tolerances.slack() * if is_fixed { 0.1 } else { 1.0 });
        drop(edge_sizings);
        let meshes = Rounds { options, brep, faces: &faces, counter, progress }.run(meshers, &mut graph)?;
        let courses = if options.is_base { graph.courses(&faces) } else { Vec::new() };

        let meshed = |((face, tolerances), mut mesh): ((&PlanFace, Tolerances), Result<Box<ObjectMesh>, _>)| {
            if let Ok(ObjectMesh { layout: Layout::Face(layout), .. }) = mesh.as_deref_mut() {
                // A fixed grid is the surface as it is given, front and all.
                let reversed = if is_fixed { face.stated.is_reversed() } else { face.healed.face.is_reversed() };
                layout.flipped = reversed != (options.flip && !face.healed.is_in_closed_shell);
            }
            MeshedFace { object: face.object, tolerances, mesh }
        };
        let faces = faces.iter().zip(asked).zip(meshes).map(meshed).collect();
        let of_curve = |FreeCurve { object, curve, tolerances, sizing }| {
            let even = || {
                let samples = even_axes.get(curve.knots(), options.grid.map_or(2, |grid| grid[0])).to_vec();
                Polyline { samples, deviation: 0.0, is_capped: false }
            };
            (object, tolerances, curve::lay_out(curve, sizing.map_or_else(even, |it| it.place(curve)), tolerances))
        };
        Ok(MeshedPart { brep, graph, courses, curves: curves.into_par_iter().map(of_curve).collect(), faces })
    }
}
