//! The parameters at which a fitted shape meets its data.

use glam::DVec3;

use super::controls::{check_size, check_vectors};
use super::error::{check_enough, check_equal};
use super::{Bounds, GeometryError, MAX_COORDINATE};

/// Data that are nearer than this fraction of their size are one point written twice.
const SAME_POINT: f64 = 1e-9;

/// Which parameter goes with each data point. The result is evaluated by the same parameter.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Parameters {
    /// 0, 1, 2, …
    #[default]
    Uniform,
    /// From 0, in steps of the distance between points.
    ChordLength,
    /// From 0, in steps of the square root of that distance, which turns corners more tightly.
    Centripetal,
    /// One for each point, rising. A closed shape whose last point does not repeat its first
    /// takes one more, for the return; without it, the return takes the mean step.
    Given(Vec<f64>),
}

/// Whether a shape returns to its start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Closure {
    /// It ends at its last point.
    #[default]
    Open,
    /// It returns to its first point, which the data may repeat at their end or not.
    Closed,
}

/// The parameters of a fit, the return of a closed one included.
pub(super) struct Sites {
    pub parameters: Vec<f64>,
    pub closure: Closure,
}

impl Sites {
    pub fn of_points(points: &[DVec3], parameters: &Parameters, closure: Closure) -> Result<Self, GeometryError> {
        check_vectors("point", points)?;
        let distance = |i: usize, j: usize| points[i].distance(points[j]);
        Self::new(points.len(), distance, Bounds::of(points.iter().copied()), parameters, closure)
    }

    /// For `count` data within `bounds`, which may be whole rows or curves.
    pub fn new(
        count: usize,
        distance: impl Fn(usize, usize) -> f64,
        bounds: Bounds,
        parameters: &Parameters,
        closure: Closure,
    ) -> Result<Self, GeometryError> {
        check_enough("points", 2, count)?;
        check_size(count)?;
        let returns = closure == Closure::Closed && !is_repeat(distance(0, count - 1), bounds);
        let total = count + usize::from(returns);
        if closure == Closure::Closed {
            check_enough("different points", 2, total - 1)?;
        }
        let chords = (1..total).map(|i| distance(i - 1, i % count));
        let parameters = match parameters {
            Parameters::Uniform => (0..total).map(|i| i as f64).collect(),
            Parameters::ChordLength => accumulate(chords)?,
            Parameters::Centripetal => accumulate(chords.map(f64::sqrt))?,
            Parameters::Given(given) if returns && given.len() == count => {
                let (first, last) = (given[0], given[count - 1]);
                [given.as_slice(), &[last + (last - first) / (count - 1) as f64]].concat()
            }
            Parameters::Given(given) => given.clone(),
        };
        check_equal("parameters", total, parameters.len())?;
        check_rising(&parameters)?;
        Ok(Self { parameters, closure })
    }

    /// The datum at each parameter, given the data by index.
    pub fn gather<T>(&self, datum: impl Fn(usize) -> T) -> Vec<T> {
        let last = self.parameters.len() - 1;
        (0..=last).map(|i| datum(if i == last && self.closure == Closure::Closed { 0 } else { i })).collect()
    }

    /// The length of each interval.
    pub fn steps(&self) -> Vec<f64> {
        self.parameters.array_windows().map(|[from, to]| to - from).collect()
    }
}

/// Whether two of the points in `bounds` that are this far apart are meant to be the same.
pub(super) fn is_repeat(distance: f64, bounds: Bounds) -> bool {
    distance <= SAME_POINT * bounds.diagonal() + bounds.rounding()
}

fn accumulate(steps: impl Iterator<Item = f64>) -> Result<Vec<f64>, GeometryError> {
    let mut sums = vec![0.0];
    for (index, step) in steps.enumerate() {
        if sums[index] + step == sums[index] {
            return Err(GeometryError::RepeatedPoint(index + 1));
        }
        sums.push(sums[index] + step);
    }
    Ok(sums)
}

fn check_rising(parameters: &[f64]) -> Result<(), GeometryError> {
    let mut previous = f64::NEG_INFINITY;
    for (index, &value) in parameters.iter().enumerate() {
        if value.is_nan() || value.abs() > MAX_COORDINATE {
            return Err(GeometryError::OutOfRange { what: "parameter", index });
        }
        if value <= previous {
            return Err(GeometryError::ParameterOrder { index, previous, value });
        }
        previous = value;
    }
    Ok(())
}
