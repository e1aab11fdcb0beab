use super::range::leading;
use super::{GeometryError, MAX_CONTROL_POINTS, MAX_COORDINATE};

/// The highest degree of a curve, or of a surface in either direction.
pub const MAX_DEGREE: usize = 31;

/// The shortest span that is not empty, so that second derivatives stay finite.
pub(super) const MIN_SPAN: f64 = 1e-100;

/// A parameter, and the side it is approached from. The side matters only on a knot.
/// It is packed because a plan holds two for each vertex of a trimmed face.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, packed)]
pub(crate) struct Sample {
    pub t: f64,
    /// Use the span that ends at `t`, not the one that starts there.
    pub below: bool,
}

impl Sample {
    pub fn below(t: f64) -> Self {
        Self { t, below: true }
    }
}

impl From<f64> for Sample {
    fn from(t: f64) -> Self {
        Self { t, below: false }
    }
}

/// A degree and its knots, which together define a B-spline basis.
#[derive(Clone, Debug, PartialEq)]
pub struct KnotVector {
    degree: usize,
    knots: Vec<f64>,
}

impl KnotVector {
    /// Takes knots written out in full, clamped or not, on any domain.
    ///
    /// # Errors
    /// If the degree is outside 1 to [`MAX_DEGREE`], or the knots are too few, are not finite,
    /// fall, repeat more than degree + 1 times, or leave an empty domain.
    pub fn new(degree: usize, knots: impl Into<Vec<f64>>) -> Result<Self, GeometryError> {
        let knots = knots.into();
        check_degree(degree)?;
        if knots.len() < 2 * degree + 2 {
            return Err(GeometryError::TooFewKnots { degree, count: knots.len() });
        }
        check_count(degree, knots.len() - degree - 1)?;
        for (index, &value) in knots.iter().enumerate() {
            if value.is_nan() || value.abs() > MAX_COORDINATE {
                return Err(GeometryError::KnotOutOfRange { index, value });
            }
            if index > 0 && value < knots[index - 1] {
                return Err(GeometryError::FallingKnot { index, previous: knots[index - 1], value });
            }
            if index > 0 && value > knots[index - 1] && value - knots[index - 1] < MIN_SPAN {
                return Err(GeometryError::TinySpan(index));
            }
            if index > degree && value == knots[index - degree - 1] {
                return Err(GeometryError::KnotMultiplicity { value, degree });
            }
        }
        let vector = Self { degree, knots };
        let [start, end] = vector.domain();
        if start == end {
            return Err(GeometryError::EmptyDomain(start));
        }
        Ok(vector)
    }

    /// The one span on [0, 1] whose basis is the Bernstein polynomials.
    ///
    /// # Errors
    /// If the degree is outside 1 to [`MAX_DEGREE`].
    pub fn bezier(degree: usize) -> Result<Self, GeometryError> {
        Self::open_uniform(degree, degree.saturating_add(1))
    }

    /// Evenly spaced knots on [0, 1] for `count` control points, clamped at both ends.
    ///
    /// # Errors
    /// If the degree or the count is out of range.
    pub fn open_uniform(degree: usize, count: usize) -> Result<Self, GeometryError> {
        let mut vector = Self::uniform_periodic(degree, count)?;
        vector.knots.iter_mut().for_each(|knot| *knot = knot.clamp(0.0, 1.0));
        Ok(vector)
    }

    /// Evenly spaced knots for `count` control points, not clamped, with the domain [0, 1].
    /// The shape closes smoothly if its last `degree` points repeat its first.
    ///
    /// # Errors
    /// If the degree or the count is out of range.
    pub fn uniform_periodic(degree: usize, count: usize) -> Result<Self, GeometryError> {
        check_degree(degree)?;
        check_count(degree, count)?;
        let spans = (count - degree) as f64;
        let knots = (0..=count + degree).map(|i| (i as f64 - degree as f64) / spans).collect();
        Ok(Self { degree, knots })
    }

    /// The polynomial degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// All knots, repeats included.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// How many basis functions there are, and so how many control points.
    pub fn control_count(&self) -> usize {
        self.knots.len() - self.degree - 1
    }

    /// The first and last parameter. Both belong to the domain.
    pub fn domain(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.control_count()]]
    }

    /// Whether the basis is the Bernstein polynomials over the domain.
    pub fn is_bezier(&self) -> bool {
        self.control_count() == self.degree + 1 && self.is_clamped()
    }

    /// Whether both end knots occur degree + 1 times, so that a curve meets its end points.
    pub fn is_clamped(&self) -> bool {
        self.domain() == [self.knots[0], self.knots[self.knots.len() - 1]]
    }

    /// How many knots equal `t`.
    pub fn multiplicity(&self, t: f64) -> usize {
        self.knots.partition_point(|&knot| knot <= t) - self.knots.partition_point(|&knot| knot < t)
    }

    /// The index of the first knot of each span of the domain that is not empty.
    pub(crate) fn spans(&self) -> impl Iterator<Item = usize> + '_ {
        (self.degree..self.control_count()).filter(|&span| self.knots[span] < self.knots[span + 1])
    }

    /// The parameters at which a span starts and ends.
    pub(crate) fn span_range(&self, span: usize) -> [f64; 2] {
        [self.knots[span], self.knots[span + 1]]
    }

    /// The length of the span that holds a sample.
    pub(super) fn span_length(&self, sample: Sample) -> f64 {
        let [start, end] = self.span_range(self.span(sample));
        end - start
    }

    /// The span that holds a sample, or the nearest one. It is never empty, and its control
    /// points are `span - degree..=span`.
    #[inline]
    pub(crate) fn span(&self, sample: Sample) -> usize {
        let [start, end] = self.domain();
        let t = if sample.t > start { sample.t.min(end) } else { start };
        let inner = &self.knots[self.degree + 1..self.control_count()];
        if t == end || (sample.below && t > start) {
            self.degree + leading(inner, |knot| knot < t)
        } else {
            self.degree + leading(inner, |knot| knot <= t)
        }
    }

    /// The parameter a fraction of the way along the domain, exact at both ends.
    pub(crate) fn at_fraction(&self, fraction: f64) -> f64 {
        let [start, end] = self.domain();
        if fraction >= 1.0 { end } else { (start + (end - start) * fraction).min(end) }
    }

    /// The different knot values, each with its multiplicity.
    pub(super) fn runs(&self) -> impl Iterator<Item = (f64, usize)> + '_ {
        self.knots.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()))
    }

    /// Clamped knots with `multiplicity` copies of each inner break.
    pub(super) fn from_breaks(degree: usize, breaks: &[f64], multiplicity: usize) -> Result<Self, GeometryError> {
        let copies = |i: usize| if i == 0 || i + 1 == breaks.len() { degree + 1 } else { multiplicity };
        let knots = breaks.iter().enumerate().flat_map(|(i, &value)| std::iter::repeat_n(value, copies(i)));
        Self::new(degree, knots.collect::<Vec<_>>())
    }

    /// The mirror image on the same domain.
    pub(super) fn reversed(&self) -> Self {
        let negated = Self { degree: self.degree, knots: self.knots.iter().rev().map(|knot| 0.0 - knot).collect() };
        negated.stretched(self.domain())
    }

    /// The knots under the affine map that takes the domain to `[start, end]`, which must rise.
    pub(super) fn stretched(&self, [start, end]: [f64; 2]) -> Self {
        let [from, to] = self.domain();
        if [from, to] == [start, end] {
            return self.clone();
        }
        let scale = (end - start) / (to - from);
        self.moved(|knot| if knot < to { start + (knot - from) * scale } else { end + (knot - to) * scale })
    }

    /// The knots under a rising map. Those that it rounds together are parted again, which
    /// keeps each multiplicity.
    pub(super) fn moved(&self, map: impl Fn(f64) -> f64) -> Self {
        let mut runs: Vec<(f64, usize)> = self.runs().map(|(value, count)| (map(value), count)).collect();
        let [start, end] = self.domain();
        let [first, last] = [start, end].map(|t| self.runs().take_while(|run| run.0 < t).count());
        let size = runs[first].0.abs().max(runs[last].0.abs());
        let step = |value: f64| f64::EPSILON * size.max(value.abs());
        for i in first + 1..runs.len() {
            if i != last && runs[i].0 <= runs[i - 1].0 {
                runs[i].0 = runs[i - 1].0 + step(runs[i - 1].0);
            }
        }
        for i in (0..last).rev() {
            if runs[i].0 >= runs[i + 1].0 {
                runs[i].0 = runs[i + 1].0 - step(runs[i + 1].0);
            }
        }
        let knots = runs.into_iter().flat_map(|(value, count)| std::iter::repeat_n(value, count)).collect();
        Self { degree: self.degree, knots }
    }
}

fn check_degree(degree: usize) -> Result<(), GeometryError> {
    if (1..=MAX_DEGREE).contains(&degree) { Ok(()) } else { Err(GeometryError::Degree(degree)) }
}

fn check_count(degree: usize, count: usize) -> Result<(), GeometryError> {
    if count <= degree {
        Err(GeometryError::TooFewPoints { degree, count })
    } else if count > MAX_CONTROL_POINTS {
        Err(GeometryError::TooManyPoints(count))
    } else {
        Ok(())
    }
}
