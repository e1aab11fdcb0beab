//! Gathers runs of samples into the tables of one batch of dispatches.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::rc::Rc;

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::implicit;
use super::kernel::{Dispatch, Kernel, Order};
use super::layout::{self, Control, Strip, VECTOR, record_size};
use super::pack::{Band, Span, bands, pack_net};
use crate::evaluate::EvaluateError;
use crate::evaluate::net::Net;
use crate::geometry::{KnotVector, Sample};
use crate::mesh::Vertex;
use crate::model::Shape;
use crate::plan::{Layout, Piece, Plan, Rectangle, Samples};

/// What a batch uploads, and how much it computes.
#[derive(Debug, Default)]
pub(super) struct Tables {
    pub controls: Vec<Control>,
    /// One list for each of [`Kernel::CLASSES`]. In their buffer they follow one another.
    pub strips: [Vec<Strip>; Kernel::CLASSES.len()],
    pub samples: Vec<layout::Sample>,
    pub spans: Vec<f32>,
    pub pins: Vec<layout::Pin>,
    /// How many vectors the samples' records take.
    pub bases: usize,
    pub vertex_count: usize,
    /// The sizes that the samples need.
    orders: FxHashSet<Order>,
}

impl Tables {
    /// A dispatch over some strips of one class.
    pub fn dispatch(&self, kernel: Kernel, class: usize, strips: Range<usize>) -> Dispatch {
        let mut dispatch = kernel.over_strips(&self.strips[class], strips);
        dispatch.job.first_strip += self.first_strip(class) as u32;
        dispatch
    }

    /// Where a class starts in the buffer of strips.
    pub fn first_strip(&self, class: usize) -> usize {
        self.strips[..class].iter().map(Vec::len).sum()
    }

    /// The dispatches that evaluate every vertex.
    pub fn dispatches(&self) -> Vec<Dispatch> {
        let classes = Kernel::CLASSES.into_iter().enumerate();
        let classes = classes.map(|(class, kernel)| self.dispatch(kernel, class, 0..self.strips[class].len()));
        let orders = Order::ALL.into_iter().filter(|order| self.orders.contains(order));
        orders.map(|order| Kernel::Basis(order).over(0..self.samples.len())).chain(classes).collect()
    }
}

/// The first sample of a range of rows, and its strips.
type Rows = (usize, Rc<[Band]>);

/// Fills [`Tables`], none of them past a size.
pub(super) struct Builder<'a> {
    plan: &'a Plan,
    /// The most bytes of one buffer.
    capacity: usize,
    strip_rows: usize,
    pub tables: Tables,
    /// The first sample of each axis that is in the tables.
    axes: FxHashMap<AxisKey<'a>, usize>,
    rows: FxHashMap<(AxisKey<'a>, Range<usize>), Rows>,
    /// The object that was added last, and what its strips have in common.
    latest: Option<(usize, Strip)>,
}

impl<'a> Builder<'a> {
    /// Starts a batch in the memory of an earlier one.
    pub fn new(plan: &'a Plan, context: &Context, mut tables: Tables) -> Self {
        tables.controls.clear();
        tables.strips.iter_mut().for_each(Vec::clear);
        tables.samples.clear();
        tables.spans.clear();
        tables.pins.clear();
        (tables.bases, tables.vertex_count, tables.orders) = Default::default();
        let (capacity, strip_rows) = (context.capacity, context.strip_rows());
        Self {
            plan,
            capacity,
            strip_rows,
            tables,
            axes: FxHashMap::default(),
            rows: FxHashMap::default(),
            latest: None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.tables.vertex_count == 0
    }

    /// Whether runs of one piece fit, assuming that they share no axis with earlier runs. Of the tables that
    /// grow with each sample, `bases` grows fastest, so only it is checked.
    pub fn fits(&self, piece: &Piece, runs: &[Samples]) -> bool {
        let (tables, earlier_strips) = (&self.tables, self.tables.first_strip(Kernel::CLASSES.len()));
        if let Shape::Implicit(surface) = self.plan.shape(piece) {
            let count: usize = runs.iter().map(|samples| piece.vertices(samples).len()).sum();
            let controls = tables.controls.len() + implicit::size(surface, count);
            return self.holds([tables.vertex_count + count, tables.bases, earlier_strips + 1, controls]);
        }
        let net = Net::of(self.plan.shape(piece));
        let [in_u, in_v] = net.orders().map(record_size);
        let (mut vertices, mut bases, mut strips) = (tables.vertex_count, tables.bases, earlier_strips);
        for samples in runs {
            let count = piece.vertices(samples).len();
            let [columns, rows, most_strips] = match &piece.layout {
                Layout::Face(face) => {
                    let (loose, rectangles) = face.split(samples);
                    rectangles.fold([loose.len(), loose.len(), 1], |[columns, rows, strips], it| {
                        [columns + it.columns.len(), rows + it.rows.len(), strips + it.rows.len()]
                    })
                }
                _ => [count, 0, 1],
            };
            (vertices, bases, strips) = (vertices + count, bases + columns * in_u + rows * in_v, strips + most_strips);
        }
        let controls = tables.controls.len() + if self.common(piece).is_some() { 0 } else { net.points.len() };
        self.holds([vertices, bases, strips, controls])
    }

    fn holds(&self, [vertices, bases, strips, controls]: [usize; 4]) -> bool {
        [vertices * size_of::<Vertex>(), bases * VECTOR, strips * size_of::<Strip>(), controls * size_of::<Control>()]
            .into_iter()
            .all(|bytes| bytes <= self.capacity)
    }

    /// How many steps from the start of a run there is room for, beside another run of its piece.
    pub fn room_for(&self, piece: &Piece, beside: &Samples, samples: &Samples) -> usize {
        let steps = steps_of(samples);
        let (mut fitting, mut too_many, mut tried) = (0, steps.len() + 1, steps.len());
        while fitting + 1 < too_many {
            let fits = self.fits(piece, &[beside.clone(), with_steps(samples, steps.start..steps.start + tried)]);
            *(if fits { &mut fitting } else { &mut too_many }) = tried;
            tried = fitting.midpoint(too_many);
        }
        fitting
    }

    /// The error for a piece of which not even the smallest part fits in an empty batch.
    pub fn too_large(&self, piece: &Piece) -> EvaluateError {
        EvaluateError::TooLarge(self.plan.model().objects()[piece.object].label(piece.object))
    }

    /// Appends a run that fits. Its vertices follow the earlier ones, relative to `origin`.
    pub fn add(&mut self, piece: &'a Piece, samples: &Samples, origin: DVec3) {
        if let (Shape::Implicit(surface), Some(contour)) = (self.plan.shape(piece), piece.contour()) {
            let (crossings, side) = (&contour.crossings[steps_of(samples)], if contour.flipped { -1.0 } else { 1.0 });
            let strip = implicit::pack((surface, piece), crossings, side, origin, &mut self.tables.controls);
            return self.push(Kernel::IMPLICIT_CLASS, strip);
        }
        let net = Net::of(self.plan.shape(piece));
        let common = self.common(piece).unwrap_or_else(|| self.add_net(piece, &net, origin));
        match (&piece.layout, samples, net.v) {
            (Layout::Curve(axis), Samples::Curve(range), None) => {
                let columns = self.axis(net.u, &axis[range.clone()]);
                self.add_strip(common, [columns, columns], [range.len(), 1]);
            }
            (Layout::Face(face), _, Some(v)) => {
                let (loose, rectangles) = face.split(samples);
                if !loose.is_empty() {
                    let columns = self.add_samples(net.u, loose.iter().map(|at| at[0]));
                    let rows = self.add_samples(v, loose.iter().map(|at| at[1]));
                    self.add_strip(Strip { loose: 1, ..common }, [columns, rows], [loose.len(), 1]);
                }
                for Rectangle { axes, columns, rows: range } in rectangles {
                    let (width, (first, bands)) = (columns.len(), self.rows(v, axes[1], &range));
                    let columns = self.axis(net.u, &axes[0][columns]);
                    for Band { rows, ramp } in bands.iter().cloned() {
                        let first_samples = [columns, first + rows.start - range.start];
                        self.add_strip(Strip { ramp, ..common }, first_samples, [width, rows.len()]);
                    }
                }
            }
            _ => unreachable!("a piece is laid out for its shape"),
        }
    }

    fn common(&self, piece: &Piece) -> Option<Strip> {
        self.latest.filter(|&(object, _)| object == piece.object).map(|(_, strip)| strip)
    }

    fn add_net(&mut self, piece: &Piece, net: &Net, origin: DVec3) -> Strip {
        let (first, orders) = (self.tables.controls.len(), net.orders());
        let strip = Strip {
            offset: (piece.origin - origin).as_vec3().into(),
            scale: pack_net(net, piece.origin, &mut self.tables.controls),
            orders: orders.map(|order| order as u32),
            net: first as u32,
            stride: net.stride() as u32,
            side: if matches!(&piece.layout, Layout::Face(face) if face.flipped) { -1.0 } else { 1.0 },
            ..Strip::default()
        };
        self.tables.orders.extend(orders.map(Order::holding));
        self.latest = Some((piece.object, strip));
        strip
    }

    fn add_strip(&mut self, common: Strip, first_samples: [usize; 2], [width, height]: [usize; 2]) {
        let [columns, rows] = first_samples.map(|sample| self.tables.samples[sample].record);
        let strip = Strip { columns, rows, width: width as u32, height: height as u32, ..common };
        self.push(Kernel::class_of(common.orders[1] as usize), strip);
    }

    /// Puts a strip after the others of its class, and its vertices after all others.
    fn push(&mut self, class: usize, strip: Strip) {
        let class = &mut self.tables.strips[class];
        let (start, output) = (class.last().map_or([0; 2], Strip::end), self.tables.vertex_count as u32);
        class.push(Strip { start, output, ..strip });
        self.tables.vertex_count += (strip.width * strip.height) as usize;
    }

    /// The first sample of an axis, which is added unless an equal one has been.
    fn axis(&mut self, knots: &'a KnotVector, samples: &'a [Sample]) -> usize {
        let next = self.tables.samples.len();
        match *self.axes.entry(AxisKey { knots, samples }).or_insert(next) {
            first if first == next => self.add_samples(knots, samples.iter().copied()),
            first => first,
        }
    }

    fn rows(&mut self, knots: &'a KnotVector, axis: &'a [Sample], range: &Range<usize>) -> Rows {
        let key = (AxisKey { knots, samples: axis }, range.clone());
        self.rows.get(&key).cloned().unwrap_or_else(|| {
            let rows =
                (self.axis(knots, &axis[range.clone()]), bands(knots, axis, range.clone(), self.strip_rows).into());
            self.rows.entry(key).or_insert(rows).clone()
        })
    }

    fn add_samples(&mut self, knots: &KnotVector, samples: impl Iterator<Item = Sample>) -> usize {
        let tables = &mut self.tables;
        let (first, domain, mut latest) = (tables.samples.len(), knots.domain(), None);
        for sample in samples {
            let span = Span::of(knots, sample, latest, &mut tables.spans);
            tables.samples.push(span.pack(sample.t, domain, tables.bases));
            tables.bases += record_size(knots.degree() + 1);
            latest = Some(span);
        }
        first
    }
}

#[derive(PartialEq)]
struct AxisKey<'a> {
    knots: &'a KnotVector,
    samples: &'a [Sample],
}

// Neither knots nor samples are NaN.
impl Eq for AxisKey<'_> {}

impl Hash for AxisKey<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let numbers = self.knots.knots().iter().copied().chain(self.samples.iter().map(|sample| sample.t));
        // Adding zero turns −0 into +0, so that equal axes hash equally. Round numbers differ only in their
        // high bits, which the rotation moves down to where the hash mixes them.
        numbers.for_each(|number| state.write_u64((number + 0.0).to_bits().rotate_left(20)));
    }
}

pub(super) fn steps_of(samples: &Samples) -> Range<usize> {
    let (Samples::Curve(range) | Samples::Held(range) | Samples::Rows(range)) = samples;
    range.clone()
}

/// Samples of the same kind, over another range.
pub(super) fn with_steps(samples: &Samples, steps: Range<usize>) -> Samples {
    match samples {
        Samples::Curve(_) => Samples::Curve(steps),
        Samples::Held(_) => Samples::Held(steps),
        Samples::Rows(_) => Samples::Rows(steps),
    }
}
