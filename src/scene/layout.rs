//! The top level of a scene: its unit, its objects or parts, and the nodes that place them.

use std::ops::Range;

use super::edges::Edges;
use super::{Context, VERSION, bodies, object, values};
use crate::brep::Builder;
use crate::geometry::MAX_COORDINATE;
use crate::model::{Model, Node, Unit};
use crate::read::Fault;
use crate::read::json::{Fields, Json};
use crate::read::text::{printable, quoted};

/// One item of an `objects` list.
#[derive(Clone, Debug)]
#[cfg_attr(not(any(feature = "viewer", test)), expect(dead_code, reason = "only the viewer edits"))]
pub(super) struct Item {
    /// Where it is in the text.
    pub span: Range<usize>,
    /// Which of the model's objects it made. Operations can make several.
    pub objects: Range<usize>,
}

pub(super) fn read(root: Json, context: &Context) -> Result<(Model, Vec<Item>), Fault> {
    root.strictly(|scene| {
        check_version(scene)?;
        scene.text("$schema")?;
        scene.text("description")?;
        let (mut model, mut items) = (Model::default(), Vec::new());
        match scene.get("parts") {
            None => add_part(&mut model, &mut items, scene, context)?,
            Some(parts) if scene.get("objects").is_some() => {
                return Err(parts.fault("a scene has either objects or parts, not both"));
            }
            Some(parts) => parts
                .items()?
                .try_for_each(|part| part.strictly(|part| add_part(&mut model, &mut items, part, context)))?,
        }
        add_nodes(&mut model, scene.get("nodes"))?;
        add_notes(&mut model, scene)?;
        for (link, table) in context.tables.borrow().iter() {
            table.warnings.iter().for_each(|warning| model.warn(format!("{}: {warning}", quoted(link))));
        }
        if let Some(resolution) = scene.optional("resolution", values::positive)? {
            model.set_resolution(resolution);
        }
        let units = Unit::ALL.iter().map(|&unit| (unit.symbol(), unit));
        let unit = scene.optional("unit", |unit| unit.choice(units))?;
        Ok((unit.into_iter().fold(model, Model::with_unit), items))
    })
}

/// Comes first, because a newer version explains whatever else would look wrong.
fn check_version(scene: &Fields) -> Result<(), Fault> {
    let Some(version) = scene.get("version") else {
        let is_scene = scene.get("objects").or(scene.get("parts")).is_some();
        return if is_scene {
            Ok(())
        } else {
            Err(scene.fault("not a scene or a geomdl file: it has no \"objects\" or \"shape\""))
        };
    };
    match version.whole::<u64>()? {
        0 => Err(version.fault("versions start at 1")),
        1..=VERSION => Ok(()),
        newer => Err(version.fault(format_args!(
            "the scene is of version {newer}, and this knotmesh reads up to version {VERSION}: update knotmesh"
        ))),
    }
}

fn add_part(model: &mut Model, items: &mut Vec<Item>, part: &Fields, context: &Context) -> Result<(), Fault> {
    let edges = Edges::read(part, context)?;
    let mut brep = Builder::new();
    for item in part.need("objects")?.items()? {
        let first = model.objects().len() + brep.objects.len();
        object::read(item, &edges, context)?.into_iter().for_each(|object| _ = brep.add(object));
        items.push(Item { span: item.span(), objects: first..model.objects().len() + brep.objects.len() });
    }
    bodies::read(part, &mut brep)?;
    model.add_brep(part.text("name")?, brep);
    Ok(())
}

/// With no nodes given, each part stands once where it is.
fn add_nodes(model: &mut Model, nodes: Option<Json>) -> Result<(), Fault> {
    let Some(nodes) = nodes else {
        for part in 0..model.parts().len() {
            model.add_node(Node::new("").with_part(part));
        }
        return Ok(());
    };
    for item in nodes.items()? {
        model.add_node(item.strictly(|fields| node(fields, model))?);
    }
    let in_range = |numbers: [f64; 12]| numbers.iter().all(|number| number.abs() <= MAX_COORDINATE);
    if model.placements().iter().all(|placement| in_range(placement.transform.to_cols_array())) {
        Ok(())
    } else {
        Err(nodes.fault(format_args!("the transforms multiply to more than {MAX_COORDINATE:e}")))
    }
}

fn node(fields: &Fields, model: &Model) -> Result<Node, Fault> {
    let index_below = |count: usize, what: &'static str| {
        move |json: Json| match json.whole()? {
            index if index < count => Ok(index),
            index => Err(json.fault(format_args!("{index} is not one of the {count} {what}, which count from 0"))),
        }
    };
    let mut node = Node::new(fields.text("name")?);
    node.parent = fields.optional("parent", index_below(model.nodes().len(), "earlier nodes"))?;
    node.part = fields.optional("part", index_below(model.parts().len(), "parts"))?;
    node.transform = fields.optional("transform", values::affine)?.unwrap_or_default();
    node.color = fields.optional("color", values::color)?;
    Ok(node)
}

/// What was lost or odd in the file that the scene was saved from.
fn add_notes(model: &mut Model, scene: &Fields) -> Result<(), Fault> {
    let text = |json: Json| Ok(printable(&json.string()?));
    let omission = |json: Json| json.strictly(|fields| Ok((text(fields.need("item")?)?, text(fields.need("cause")?)?)));
    scene.list_of("omissions", omission)?.into_iter().for_each(|(item, cause)| model.omit(item, cause));
    scene.list_of("warnings", text)?.into_iter().for_each(|warning| model.warn(warning));
    Ok(())
}
