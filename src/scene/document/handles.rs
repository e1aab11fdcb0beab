//! The points by which a shape is edited: in its text, or else in its control net.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DMat4, DVec3};

use super::splice::{self, Change};
use crate::geometry::GeometryError;
use crate::model::Shape;
use crate::read::Fault;
use crate::read::json::{Fields, Json};
use crate::read::points::Table;
use crate::scene::operations;
use crate::scene::tidy::Tidy;
use crate::scene::types::{Points, Type};
use crate::scene::{Context, values};

/// A point that shapes an object.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Handle {
    pub point: DVec3,
    /// `None` where the object takes no weights. Setting `None` keeps the weight.
    pub weight: Option<f64>,
}

/// All the handles of an object.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Handles {
    pub list: Vec<Handle>,
    /// The list is a grid with this many in a row, along v; 1 for a curve.
    pub row: usize,
    /// They are points that the shape is fitted to, not control points.
    pub fitted: bool,
    /// Setting one turns the object from the construction that it was written as into NURBS.
    pub converts: bool,
}

impl Handles {
    pub(super) fn of_controls(shape: &Shape) -> Self {
        let (points, weights, row) = match shape {
            Shape::Curve(curve) => (curve.points(), curve.weights(), 1),
            Shape::Face(face) => (face.surface().points(), face.surface().weights(), face.surface().counts()[1]),
            Shape::Implicit(_) => (&[][..], None, 1),
        };
        let handle = |(index, &point)| Handle { point, weight: Some(weight_at(weights, index)) };
        Self { list: points.iter().enumerate().map(handle).collect(), row, fitted: false, converts: false }
    }
}

fn weight_at(weights: Option<&[f64]>, index: usize) -> f64 {
    weights.and_then(|weights| weights.get(index).copied()).unwrap_or(1.0)
}

pub(super) fn set_controls(shape: &mut Shape, changes: &[(usize, Handle)]) -> Result<(), Fault> {
    for &(index, Handle { point, weight }) in changes {
        let weight = |weights| weight.unwrap_or(weight_at(weights, index));
        match shape {
            Shape::Curve(curve) => {
                let weight = weight(curve.weights());
                curve.set_control(index, point, weight)
            }
            Shape::Face(face) => {
                let weight = weight(face.surface().weights());
                face.surface_mut().set_control(index, point, weight)
            }
            Shape::Implicit(_) => Err(GeometryError::NoSuchPoint { index, count: 0 }),
        }
        .map_err(Fault::whole)?;
    }
    Ok(())
}

/// The handles of an object that are its `points` and `weights` keys.
pub(super) struct Written<'a> {
    fields: &'a Fields<'a>,
    role: Points,
    points: Json<'a>,
    /// The numbers as written, or as in the linked file.
    table: Table,
    /// The length of a row, if the points are a grid.
    row: Option<usize>,
    /// What the object's operations do to a point.
    placement: DMat4,
}

impl<'a> Written<'a> {
    pub fn find(fields: &'a Fields<'a>, context: &Context) -> Result<Option<Self>, Fault> {
        let (kind, (placement, only_placed)) = (Type::of(fields)?, operations::placement(fields)?);
        let role = kind.points;
        let can_show = placement.determinant() != 0.0 && (only_placed || role == Points::Fitted);
        let Some(points) = fields.get("points").filter(|_| can_show) else { return Ok(None) };
        let first = |json: Json<'a>| json.is_list().then(|| json.items().ok()?.next()).flatten();
        let (mut table, mut row) = (Table::default(), None);
        if first(points).and_then(first).is_some_and(Json::is_list) {
            let grid = values::grid(points, Json::point)?;
            (table.points, row) = (grid.concat(), grid.first().map(Vec::len));
        } else {
            table = Arc::unwrap_or_clone(context.table(points)?);
        }
        if points.is_string() {
            // Of the file's other columns, only those that the type reads belong to the object.
            kind.build(fields, context)?;
            table.parameters.take_if(|_| !fields.was_asked("parameters"));
            table.weights.take_if(|_| !fields.was_asked("weights"));
        }
        Ok(Some(Self { fields, role, points, table, row, placement }))
    }

    pub fn handles(&self) -> Handles {
        let weights = self.weights();
        let handle = |(index, &point)| Handle {
            point: self.placement.project_point3(point),
            weight: (self.role == Points::Weighted).then(|| weight_at(weights.as_deref(), index)),
        };
        let list = self.table.points.iter().enumerate().map(handle).collect();
        Handles { list, row: self.row.unwrap_or(1), fitted: self.role == Points::Fitted, converts: false }
    }

    /// The object's text with these handles set.
    pub fn edited(&self, text: &str, changes: &[(usize, Handle)]) -> Result<String, Fault> {
        let (before, count) = (self.handles().list, self.table.points.len());
        let (mut points, mut weights) = (BTreeMap::new(), BTreeMap::new());
        for &(index, Handle { point, weight }) in changes {
            let old = before.get(index).ok_or_else(|| Fault::whole(GeometryError::NoSuchPoint { index, count }))?;
            let written = self.placement.inverse().project_point3(point);
            if !written.is_finite() || weight.is_some_and(|weight| !weight.is_finite()) {
                return Err(Fault::whole("a point and its weight must be finite"));
            }
            points.extend((point != old.point).then_some((index, written)));
            weights.extend(weight.filter(|&new| old.weight.is_some_and(|old| old != new)).map(|new| (index, new)));
        }
        let mut splices = self.point_splices(&points);
        splices.extend(self.weight_splices(&weights));
        Ok(splice::replaced(text, splices))
    }

    fn point_splices(&self, moved: &BTreeMap<usize, DVec3>) -> Vec<Change> {
        if !self.points.is_string() {
            let flat = |old: Json| old.items().is_ok_and(|numbers| numbers.count() == 2);
            return self.in_place(self.points, moved, |point, old| Tidy::point(point, flat(old)));
        }
        // The file is the user's data, so the scene takes a copy to change.
        let mut points = self.table.points.clone();
        moved.iter().for_each(|(&index, &point)| points[index] = point);
        let mut splices = vec![(self.points.span(), Tidy::points(&points).laid_out(4))];
        if let Some(parameters) = self.table.parameters.as_ref().filter(|_| self.fields.get("parameters").is_none()) {
            splices.push(self.added("parameters", Tidy::numbers(parameters)));
        }
        splices
    }

    fn weight_splices(&self, changed: &BTreeMap<usize, f64>) -> Vec<Change> {
        if let Some(written) = self.fields.get("weights") {
            return self.in_place(written, changed, |weight, _| Tidy::number(weight));
        }
        let linked = self.table.weights.as_deref();
        if changed.is_empty() && linked.is_none() {
            return Vec::new();
        }
        let weight = |index| changed.get(&index).copied().unwrap_or(weight_at(linked, index));
        let weights: Vec<_> = (0..self.table.points.len()).map(weight).collect();
        let list =
            self.row.map_or_else(|| Tidy::numbers(&weights), |row| Tidy::list(weights.chunks(row), Tidy::numbers));
        vec![self.added("weights", list)]
    }

    fn weights(&self) -> Option<Vec<f64>> {
        let Some(list) = self.fields.get("weights") else { return self.table.weights.clone() };
        self.cells(list).map(|weight| weight.number().ok()).collect()
    }

    /// The items of a list that has the form of the points.
    fn cells(&self, list: Json<'a>) -> impl Iterator<Item = Json<'a>> {
        let items = |json: Json<'a>| json.items().into_iter().flatten();
        let rows: Vec<_> = if self.row.is_some() { items(list).collect() } else { vec![list] };
        rows.into_iter().flat_map(items)
    }

    fn in_place<T: Copy>(
        &self,
        list: Json<'a>,
        new: &BTreeMap<usize, T>,
        tidy: impl Fn(T, Json) -> Tidy,
    ) -> Vec<Change> {
        let change = |(index, old): (usize, Json)| Some((old.span(), tidy(*new.get(&index)?, old).laid_out(0)));
        self.cells(list).enumerate().filter_map(change).collect()
    }

    /// A new key after the points, or a value in place of its `null`.
    fn added(&self, key: &'static str, value: Tidy) -> Change {
        let (end, value) = (self.points.span().end, value.laid_out(4));
        match self.fields.member(key) {
            Some(null) => (null.span(), value),
            None => (end..end, format!(", \"{key}\": {value}")),
        }
    }
}
