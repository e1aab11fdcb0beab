//! A model as it is shown: where its parts stand, which are hidden, and which are on screen.

use std::ops::Range;

use glam::{DAffine3, DVec3};

use super::camera::{Ball, Camera};
use crate::geometry::Bounds;
use crate::model::{Color, Model, Placement};

#[derive(Debug)]
pub(crate) struct Scene {
    model: Model,
    /// The bounds of each object and of each part, in the part's coordinates.
    bounds: Vec<Bounds>,
    part_bounds: Vec<Bounds>,
    /// For each part.
    copies: Vec<Vec<Placed>>,
    pub hidden: Hidden,
}

/// A flag for each object and each node. A hidden node hides all that is under it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Hidden {
    pub objects: Vec<bool>,
    pub nodes: Vec<bool>,
}

/// One copy of a part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placed {
    pub node: usize,
    pub part: usize,
    pub transform: DAffine3,
    pub color: Option<Color>,
    /// An upper bound on the factor by which the transform scales lengths.
    pub stretch: f64,
}

impl From<Placement> for Placed {
    fn from(placement: Placement) -> Self {
        let (stretch, Placement { node, part, transform, color }) = (placement.stretch(), placement);
        Self { node, part, transform, color, stretch }
    }
}

impl Placed {
    pub fn point(&self, point: DVec3) -> DVec3 {
        self.transform.transform_point3(point)
    }

    pub fn ball(&self, bounds: Bounds) -> Ball {
        let Ball { center, radius } = bounds.into();
        Ball { center: self.point(center), radius: radius * self.stretch }
    }
}

impl Scene {
    pub fn new(model: Model) -> Self {
        let bounds: Vec<_> = model.objects().iter().map(|object| object.shape().bounds()).collect();
        let around = |objects: Range<usize>| bounds[objects].iter().copied().fold(Bounds::EMPTY, Bounds::union);
        let part_bounds = model.parts().iter().map(|part| around(part.objects())).collect();
        let mut copies = vec![Vec::new(); model.parts().len()];
        model.placements().into_iter().for_each(|placement| copies[placement.part].push(placement.into()));
        let hidden = Hidden { objects: vec![false; bounds.len()], nodes: vec![false; model.nodes().len()] };
        Self { model, bounds, part_bounds, copies, hidden }
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Takes an edited model, which differs from the present one only in the shapes of `changed`.
    pub fn update(&mut self, model: &Model, changed: Range<usize>) {
        self.model.clone_from(model);
        for object in changed {
            let (part, bounds) = (self.part_of(object), model.objects()[object].shape().bounds());
            self.part_bounds[part] = self.part_bounds[part].union(bounds);
            self.bounds[object] = bounds;
        }
    }

    pub fn bounds(&self, object: usize) -> Bounds {
        self.bounds[object]
    }

    pub fn part_bounds(&self, part: usize) -> Bounds {
        self.part_bounds[part]
    }

    pub fn part_of(&self, object: usize) -> usize {
        self.model().parts().partition_point(|part| part.objects().end <= object)
    }

    /// For each node, whether it or one above it is hidden.
    pub fn hidden_nodes(&self) -> Vec<bool> {
        let mut hidden = self.hidden.nodes.clone();
        for (index, node) in self.model().nodes().iter().enumerate() {
            hidden[index] |= node.parent.is_some_and(|parent| hidden[parent]);
        }
        hidden
    }

    /// For each part, the copies that are not hidden.
    pub fn shown(&self) -> impl Iterator<Item = Vec<&Placed>> {
        let hidden = self.hidden_nodes();
        self.copies.iter().map(move |copies| copies.iter().filter(|copy| !hidden[copy.node]).collect())
    }

    /// Each object on each copy that is on or near the screen, and at least `points` across there.
    pub fn objects_in_view<'a>(&'a self, camera: &'a Camera, points: f64) -> impl Iterator<Item = (&'a Placed, usize)> {
        let is_seen = move |Ball { center, radius }| {
            // Control points and combs reach beyond their shape.
            let pixel = camera.pixel_on(Ball { center, radius: 2.0 * radius });
            pixel.is_some_and(|pixel| 2.0 * radius >= points * camera.scale * pixel)
        };
        let copies = self.shown().flatten().filter(move |copy| is_seen(copy.ball(self.part_bounds[copy.part])));
        copies
            .flat_map(|copy| self.model().parts()[copy.part].objects().map(move |object| (copy, object)))
            .filter(move |&(copy, object)| !self.hidden.objects[object] && is_seen(copy.ball(self.bounds[object])))
    }
}
