//! Evaluates a grid row by row in f64, sharing the basis work between its nodes.

use std::ops::Range;

use glam::{DVec3, DVec4};

use crate::geometry::basis::Basis;
use crate::geometry::{Direction, Sample, Surface};

pub(in crate::plan) struct Rows<'s> {
    surface: &'s Surface,
    origin: DVec3,
    columns: Vec<Basis<2>>,
    /// The control points along u that the columns touch.
    controls: Range<usize>,
}

impl<'s> Rows<'s> {
    /// `columns` rise, and there is at least one. Points will be relative to `origin`.
    pub fn new(surface: &'s Surface, columns: impl Iterator<Item = Sample>, origin: DVec3) -> Self {
        let vector = surface.knots(Direction::U);
        let columns: Vec<_> = columns.map(|sample| Basis::at(vector, sample)).collect();
        let controls = columns[0].first..columns[columns.len() - 1].first + vector.degree() + 1;
        Self { surface, origin, columns, controls }
    }

    /// The point, ∂u and ∂v at each column of one row.
    pub fn frames(&self, row: Sample) -> impl Iterator<Item = [DVec3; 3]> + '_ {
        let basis = Basis::<2>::at(self.surface.knots(Direction::V), row);
        let contract = |i: usize| {
            (basis.first..).zip(&basis.functions).fold([DVec4::ZERO; 2], |[sum, slope_sum], (j, [value, slope])| {
                let control = self.surface.homogeneous([i, j], self.origin);
                [sum + control * *value, slope_sum + control * *slope]
            })
        };
        let polygon: Vec<[DVec4; 2]> = self.controls.clone().map(contract).collect();
        self.columns.iter().map(move |basis| {
            let [mut h, mut hu, mut hv] = [DVec4::ZERO; 3];
            for ([control, across], [value, slope]) in
                polygon[basis.first - self.controls.start..].iter().zip(&basis.functions)
            {
                h += *control * *value;
                hu += *control * *slope;
                hv += *across * *value;
            }
            let scale = h.w.recip();
            let point = h.truncate() * scale;
            [point, (hu.truncate() - point * hu.w) * scale, (hv.truncate() - point * hv.w) * scale]
        })
    }
}
