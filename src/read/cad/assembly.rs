//! From definitions that use one another to the model's tree of nodes.

use glam::DAffine3;

use crate::Model;
use crate::brep::Builder;
use crate::model::{Color, Node};
use crate::read::Fault;

/// The most nodes that an assembly may expand to.
const MAX_NODES: usize = 1_000_000;

/// The most levels of an assembly.
const MAX_DEPTH: usize = 256;

/// A product or subfigure: shapes of its own, and placed copies of others.
#[derive(Default)]
pub(in crate::read) struct Definition {
    /// How messages refer to it.
    pub place: String,
    pub name: String,
    /// Which of [`Assembly::parts`] it holds.
    pub part: Option<usize>,
    pub children: Vec<Child>,
    /// Where it stands if no other uses it.
    pub root_transform: DAffine3,
}

/// One use of a definition.
pub(in crate::read) struct Child {
    pub definition: usize,
    /// Empty to go by the definition's name.
    pub name: String,
    pub transform: DAffine3,
    pub color: Option<Color>,
}

impl Child {
    pub fn new(definition: usize, transform: DAffine3) -> Self {
        Self { definition, name: String::new(), transform, color: None }
    }
}

pub(in crate::read) struct Assembly {
    pub definitions: Vec<Definition>,
    pub parts: Vec<Builder>,
}

#[derive(Clone, Copy)]
enum Size {
    Unknown,
    Counting,
    /// Nodes and levels. Neither counts a branch with no shape on it.
    Known(usize, usize),
}

impl Assembly {
    /// Adds a tree for each definition that no other uses.
    pub fn place_in(mut self, model: &mut Model) -> Result<(), Fault> {
        let mut sizes = vec![Size::Unknown; self.definitions.len()];
        let mut is_root = vec![true; self.definitions.len()];
        self.definitions.iter().flat_map(|parent| &parent.children).for_each(|child| is_root[child.definition] = false);
        let mut total = 0;
        for (index, &is_root) in is_root.iter().enumerate() {
            let (nodes, _) = self.measure(index, 0, &mut sizes)?;
            total += if is_root { nodes } else { 0 };
            if total.max(nodes) > MAX_NODES {
                let cause = format!("the assembly expands to more than the limit of {MAX_NODES} nodes");
                return Err(Fault::new(&self.definitions[index].place, cause));
            }
        }
        let has_shape = |index: usize| !matches!(sizes[index], Size::Known(0, _));
        for definition in &mut self.definitions {
            definition.children.retain(|child| has_shape(child.definition));
        }
        let parts = self.move_parts(model);
        for root in (0..is_root.len()).filter(|&index| is_root[index] && has_shape(index)) {
            self.expand(&Child::new(root, self.definitions[root].root_transform), None, &parts, model);
        }
        Ok(())
    }

    fn measure(&self, index: usize, depth: usize, sizes: &mut [Size]) -> Result<(usize, usize), Fault> {
        let definition = &self.definitions[index];
        let too_deep = || Fault::new(&definition.place, format!("the assembly has more than {MAX_DEPTH} levels"));
        match sizes[index] {
            Size::Known(nodes, levels) => return Ok((nodes, levels)),
            Size::Counting => return Err(Fault::new(&definition.place, "the assembly contains itself")),
            Size::Unknown if depth >= MAX_DEPTH => return Err(too_deep()),
            Size::Unknown => sizes[index] = Size::Counting,
        }
        let (mut nodes, mut levels) = (0usize, 0);
        for child in &definition.children {
            let (more, below) = self.measure(child.definition, depth + 1, sizes)?;
            (nodes, levels) = (nodes.saturating_add(more), levels.max(below));
        }
        if nodes > 0 || definition.part.is_some_and(|part| !self.parts[part].objects.is_empty()) {
            (nodes, levels) = (nodes.min(MAX_NODES) + 1, levels + 1);
        }
        sizes[index] = Size::Known(nodes, levels);
        if levels > MAX_DEPTH { Err(too_deep()) } else { Ok((nodes, levels)) }
    }

    /// Hands over the parts that hold something, and says where each went.
    fn move_parts(&mut self, model: &mut Model) -> Vec<Option<usize>> {
        let mut moved = vec![None; self.parts.len()];
        for definition in &self.definitions {
            if let Some(part) = definition.part.filter(|&part| !self.parts[part].objects.is_empty()) {
                moved[part] = Some(model.add_brep(&definition.name, std::mem::take(&mut self.parts[part])));
            }
        }
        moved
    }

    fn expand(&self, child: &Child, parent: Option<usize>, parts: &[Option<usize>], model: &mut Model) {
        let definition = &self.definitions[child.definition];
        let name = if child.name.is_empty() { &definition.name } else { &child.name };
        let part = definition.part.and_then(|part| parts[part]);
        let node = Node { name: name.clone(), parent, transform: child.transform, part, color: child.color };
        let node = model.add_node(node);
        definition.children.iter().for_each(|child| self.expand(child, Some(node), parts, model));
    }
}
