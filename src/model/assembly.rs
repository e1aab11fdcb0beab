//! Parts, and the tree that places them.

use std::ops::Range;

use glam::DAffine3;

use super::{Color, Model, Object};
use crate::brep::{Body, Builder};

/// Objects that are meshed together, once, however often they are placed. Only faces of the
/// same part share edges.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    name: String,
    objects: Range<usize>,
    bodies: Vec<Body>,
}

impl Part {
    /// The name as the file gave it; empty if it gave none.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Which of [`Model::objects`] it holds.
    pub fn objects(&self) -> Range<usize> {
        self.objects.clone()
    }

    /// The bodies that the file states. Their faces count from the part's first object.
    pub fn bodies(&self) -> &[Body] {
        &self.bodies
    }
}

/// A node of the assembly tree: a group, a placed part, or both.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// The name as the file gave it; empty if it gave none.
    pub name: String,
    /// An earlier one of [`Model::nodes`]; `None` at a root.
    pub parent: Option<usize>,
    /// From this node's coordinates to its parent's.
    pub transform: DAffine3,
    /// Which of [`Model::parts`] stands here.
    pub part: Option<usize>,
    /// Overrides the colours of everything at and under this node.
    pub color: Option<Color>,
}

impl Node {
    /// An empty root with no transform.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), parent: None, transform: DAffine3::IDENTITY, part: None, color: None }
    }

    /// Hangs the node under another.
    #[must_use]
    pub fn with_parent(self, parent: usize) -> Self {
        Self { parent: Some(parent), ..self }
    }

    /// Places the node in its parent.
    #[must_use]
    pub fn with_transform(self, transform: DAffine3) -> Self {
        Self { transform, ..self }
    }

    /// Stands a part at the node.
    #[must_use]
    pub fn with_part(self, part: usize) -> Self {
        Self { part: Some(part), ..self }
    }
}

/// One copy of a part, in the model's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// Which of [`Model::nodes`] places it.
    pub node: usize,
    /// Which of [`Model::parts`] it is a copy of.
    pub part: usize,
    /// From the part's coordinates to the model's.
    pub transform: DAffine3,
    /// The colour that overrides its objects' own, if a node sets one.
    pub color: Option<Color>,
}

impl Placement {
    /// A bound on the factor by which it scales lengths; exact unless it shears.
    pub(crate) fn stretch(&self) -> f64 {
        let gram = self.transform.matrix3.transpose() * self.transform.matrix3;
        (gram.abs() * glam::DVec3::ONE).max_element().sqrt()
    }
}

impl Model {
    /// Adds a part and returns its index. It appears wherever a node places it.
    pub fn add_part(&mut self, name: impl Into<String>, objects: impl IntoIterator<Item = impl Into<Object>>) -> usize {
        let first = self.objects.len();
        self.objects.extend(objects.into_iter().map(Into::into));
        self.parts.push(Part { name: name.into(), objects: first..self.objects.len(), bodies: Vec::new() });
        self.parts.len() - 1
    }

    /// Adds a part that has bodies, as [`add_part`](Self::add_part) does.
    pub fn add_brep(&mut self, name: impl Into<String>, brep: Builder) -> usize {
        let part = self.add_part(name, brep.objects);
        self.parts[part].bodies = brep.bodies;
        part
    }

    /// The part that holds one of the [`objects`](Self::objects).
    pub fn part_of(&self, object: usize) -> Option<usize> {
        Some(self.parts.partition_point(|part| part.objects.end <= object)).filter(|&part| part < self.parts.len())
    }

    /// Adds a node to the assembly tree and returns its index.
    ///
    /// # Panics
    /// If its parent or part has not been added.
    pub fn add_node(&mut self, node: Node) -> usize {
        assert!(node.parent.is_none_or(|parent| parent < self.nodes.len()), "the node's parent is not in the model");
        assert!(node.part.is_none_or(|part| part < self.parts.len()), "the node's part is not in the model");
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The parts. Their objects follow one another in [`objects`](Self::objects).
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The assembly tree; parents come before their children.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Every placed copy of a part, in the order of the nodes.
    pub fn placements(&self) -> Vec<Placement> {
        let mut inherited: Vec<(DAffine3, Option<Color>)> = Vec::with_capacity(self.nodes.len());
        let mut placements = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let (outer, outer_color) = node.parent.map_or((DAffine3::IDENTITY, None), |parent| inherited[parent]);
            let (transform, color) = (outer * node.transform, outer_color.or(node.color));
            inherited.push((transform, color));
            placements.extend(node.part.map(|part| Placement { node: index, part, transform, color }));
        }
        placements
    }
}
