//! The assembly: which items form each part, and where the copies go.

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::Catalog;
use super::entity::{Entity, Value};
use super::file::File;
use super::items::{Class, Item};
use super::products::{Links, first_name, listed, product_name};
use super::representation::Representations;
use super::styles::Styles;
use super::units::Units;
use crate::Model;
use crate::read::cad::{Child, Definition};
use crate::read::{Fault, text};

#[derive(Default)]
pub(super) struct Structure<'a> {
    pub definitions: Vec<Definition>,
    pub parts: Vec<Vec<Item<'a>>>,
}

/// What a definition is made from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Product(u64),
    Representation(u64),
}

struct Builder<'a, 'b> {
    file: &'a File,
    styles: &'a Styles,
    links: &'b Links,
    model: &'b mut Model,
    representations: Representations<'a>,
    structure: Structure<'a>,
    /// In the order of the definitions, some of which are still to be made.
    sources: Vec<Source>,
    indices: FxHashMap<Source, usize>,
    /// Parts by their items' numbers, so that products with one shape share it.
    parts: FxHashMap<Vec<u64>, usize>,
}

impl<'a> Structure<'a> {
    pub fn of(file: &'a File, catalog: &Catalog, styles: &'a Styles, model: &mut Model) -> Result<Self, Fault> {
        let links = Links::of(file, catalog)?;
        let products = links.products.iter().map(|&id| Source::Product(id));
        let structure = Builder::new(file, styles, &links, model).build(products)?;
        if !structure.parts.is_empty() {
            return Ok(structure);
        }
        // With no products to go by, every shape in the file is meant.
        let unowned = Links { siblings: Default::default(), owners: Default::default(), ..links };
        let representations = catalog.representations.iter().map(|&id| Source::Representation(id));
        let loose = Builder::new(file, styles, &unowned, model).build(representations)?;
        match (loose.parts.is_empty(), catalog.bodies.is_empty()) {
            (false, _) => Ok(loose),
            (true, true) => Ok(structure),
            (true, false) => Self::of_bodies(file, catalog),
        }
    }

    fn of_bodies(file: &'a File, catalog: &Catalog) -> Result<Self, Fault> {
        let units = catalog.contexts.first().map_or(Ok(Units::USUAL), |&id| Units::of(&file.entity(id)?))?;
        let item = |&id| Item { reference: Value::itself(file, id), class: Class::Body, units, color: None };
        let definition = Definition { part: Some(0), ..Definition::default() };
        Ok(Self { definitions: vec![definition], parts: vec![catalog.bodies.iter().map(item).collect()] })
    }
}

impl<'a, 'b> Builder<'a, 'b> {
    fn new(file: &'a File, styles: &'a Styles, links: &'b Links, model: &'b mut Model) -> Self {
        let (representations, structure) = (Representations::new(file, styles), Structure::default());
        let (indices, parts) = Default::default();
        Self { file, styles, links, model, representations, structure, sources: Vec::new(), indices, parts }
    }

    fn build(mut self, sources: impl Iterator<Item = Source>) -> Result<Structure<'a>, Fault> {
        sources.for_each(|source| _ = self.index(source));
        while let Some(&source) = self.sources.get(self.structure.definitions.len()) {
            let definition = match source {
                Source::Product(id) => self.product(id)?,
                Source::Representation(id) => {
                    let name = self.representations.get(id)?.name.clone();
                    self.shape(Definition { place: format!("#{id}"), name, ..Definition::default() }, &[id])?
                }
            };
            self.structure.definitions.push(definition);
        }
        Ok(self.structure)
    }

    fn index(&mut self, source: Source) -> usize {
        *self.indices.entry(source).or_insert_with(|| {
            self.sources.push(source);
            self.sources.len() - 1
        })
    }

    /// The definition that a representation stands for: its product, if it has one.
    fn index_of_shape(&mut self, id: u64) -> usize {
        let links = self.links;
        let owner = [id].iter().chain(listed(&links.siblings, id).iter().take(8)).find_map(|id| links.owners.get(id));
        self.index(owner.map_or(Source::Representation(id), |&product| Source::Product(product)))
    }

    fn product(&mut self, id: u64) -> Result<Definition, Fault> {
        let (links, name) = (self.links, product_name(&self.file.entity(id)?));
        let shapes = self.family(listed(&links.shapes, id))?;
        let mut definition =
            self.shape(Definition { place: format!("#{id}"), name, ..Definition::default() }, &shapes)?;
        self.add_occurrences(&mut definition, listed(&links.occurrences, id))?;
        // In an assembly, placements are there for the copies.
        if definition.children.is_empty() {
            let read = shapes.iter().map(|&id| self.representations.get(id)).collect::<Result<Vec<_>, _>>()?;
            if let [only] = &read.iter().filter(|shape| !shape.items.is_empty()).collect::<Vec<_>>()[..] {
                definition.root_transform = self.representations.output_frame(only).unwrap_or_default();
            }
        }
        if definition.part.is_none() && definition.children.is_empty() {
            definition = self.shape(definition, listed(&links.aspects, id))?;
            if let (None, Some(name)) = (definition.part, links.external.get(&id)) {
                self.model
                    .omit(&definition.place, format_args!("its shape is in another file, {}", text::quoted(name)));
            }
        }
        Ok(definition)
    }

    /// A product's representations and all that are related to them, short of another product's.
    fn family(&self, own: &[u64]) -> Result<Vec<u64>, Fault> {
        let mut seen = FxHashSet::default();
        let mut family: Vec<u64> = own.iter().copied().filter(|&id| seen.insert(id)).collect();
        let mut next = 0;
        while let Some(&id) = family.get(next) {
            let siblings = listed(&self.links.siblings, id);
            self.file.budget.spend(siblings.len())?;
            family.extend(siblings.iter().filter(|id| !self.links.owners.contains_key(id) && seen.insert(**id)));
            next += 1;
        }
        Ok(family)
    }

    /// Gives a definition the items of these representations, and the copies that they place.
    fn shape(&mut self, mut definition: Definition, shapes: &[u64]) -> Result<Definition, Fault> {
        let (mut items, mut seen) = (Vec::new(), FxHashSet::default());
        for &id in shapes {
            let shape = self.representations.get(id)?;
            self.file.budget.spend(1 + 4 * shape.items.len() + 8 * shape.mapped.len())?;
            items.extend(shape.items.iter().filter(|item| item.reference.reference().is_none_or(|id| seen.insert(id))));
            for &item in shape.mapped.iter().filter(|&&item| seen.insert(item)) {
                let (shown, transform) = self.representations.mapping(item, shape.units)?;
                let (name, color) = (self.file.entity(item)?.name(), self.styles.color(item));
                let source = if shapes.contains(&shown) && shown != id {
                    self.index(Source::Representation(shown))
                } else {
                    self.index_of_shape(shown)
                };
                definition.children.push(Child { definition: source, name, transform, color });
            }
            for &relationship in listed(&self.links.nested, id) {
                self.file.budget.spend(8)?;
                let relationship = self.file.entity(relationship)?;
                let transform = self.representations.relation(&relationship)?;
                definition.children.push(Child::new(self.index_of_shape(relationship.at(2).id()?), transform));
            }
        }
        if !items.is_empty() {
            let key = items.iter().filter_map(|item: &Item| item.reference.reference()).collect();
            let parts = &mut self.structure.parts;
            definition.part = Some(*self.parts.entry(key).or_insert_with(|| {
                parts.push(items);
                parts.len() - 1
            }));
        }
        Ok(definition)
    }

    /// A file may state one copy both as an occurrence and as a mapped item. It is placed once.
    fn add_occurrences(&mut self, definition: &mut Definition, occurrences: &[u64]) -> Result<(), Fault> {
        let mapped: FxHashSet<usize> = definition.children.iter().map(|child| child.definition).collect();
        let (mut children, mut placed) = (Vec::new(), FxHashSet::default());
        for &id in occurrences {
            let occurrence = self.file.entity(id)?;
            let index = self.index(Source::Product(occurrence.at(4).id()?));
            let transform = self.transform(&occurrence)?;
            if transform.is_none() && mapped.contains(&index) {
                continue;
            }
            let sources = [&[id], listed(&self.links.placements, id), listed(&self.links.shapes, id)];
            let color = sources.into_iter().flatten().find_map(|&id| self.styles.color(id));
            let name = Some(first_name(&occurrence, [1, 2])).filter(|name| is_telling(name)).unwrap_or_default();
            children.push(Child { definition: index, name, transform: transform.unwrap_or(DAffine3::IDENTITY), color });
            placed.insert(index);
        }
        definition.children.retain(|child| !placed.contains(&child.definition));
        definition.children.append(&mut children);
        Ok(())
    }

    /// From an occurrence's coordinates to its assembly's, if the file says.
    fn transform(&mut self, occurrence: &Entity) -> Result<Option<DAffine3>, Fault> {
        let links = self.links;
        if let Some(&relationship) = listed(&links.placements, occurrence.id).first() {
            let relationship = self.file.entity(relationship)?;
            let transform = self.representations.relation(&relationship)?;
            let [first, second] = [relationship.at(2).id()?, relationship.at(3).id()?];
            let (parent, child) = (occurrence.at(3).id()?, occurrence.at(4).id()?);
            let is_of = |shape, product| listed(&links.shapes, product).iter().take(8).any(|&own| own == shape);
            // The component should come first, but many writers put the assembly there.
            let is_swapped =
                (is_of(first, parent) || is_of(second, child)) && !is_of(first, child) && !is_of(second, parent);
            return Ok(Some(if is_swapped { transform.inverse() } else { transform }));
        }
        for &shape in listed(&links.shapes, occurrence.id) {
            let shape = self.representations.get(shape)?;
            if let Some(&item) = shape.mapped.first() {
                return Ok(Some(self.representations.mapping(item, shape.units)?.1));
            }
        }
        Ok(None)
    }
}

/// Writers fill in occurrences' names with counters and stock phrases, which say less than the product's name.
fn is_telling(name: &str) -> bool {
    let word = name.trim_end_matches(|character: char| !character.is_alphabetic());
    !["", "NAUO", "Next assembly relationship"].iter().any(|stock| stock.eq_ignore_ascii_case(word))
}
