//! The edges and corners that the faces of a B-rep part share.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Context, object};
use crate::geometry::{MAX_COORDINATE, is_in_range};
use crate::model::{Corner, Edge, EdgeLoop, EdgeUse, Object, Shape};
use crate::read::Fault;
use crate::read::json::{Fields, Json};

/// A part's edges by id.
pub(super) struct Edges(HashMap<u64, Arc<Edge>>);

impl Edges {
    pub fn read(part: &Fields, context: &Context) -> Result<Self, Fault> {
        let corners = by_id(part, "corners", |id, corner| {
            let json = corner.need("point")?;
            match json.point()? {
                point if is_in_range(point) => Ok(Corner { id, point }),
                _ => Err(json.fault(format_args!("a point must be within ±{MAX_COORDINATE:e}"))),
            }
        })?;
        let edges = by_id(part, "edges", |id, edge| {
            let ends = edge.need("corners")?.array(|end| look_up(&corners, end, "corner"))?;
            Ok(Arc::new(Edge { id, ends, curve: object::curve(edge.need("curve")?, context)? }))
        })?;
        Ok(Self(edges))
    }

    /// The edges that one object uses, which is all it takes to read that object again.
    pub fn around(object: &Object) -> Self {
        Self(of(object).map(|edge| (edge.id, Arc::clone(edge))).collect())
    }

    pub fn chain(&self, json: Json) -> Result<EdgeLoop, Fault> {
        let edge_use = |fields: &Fields| {
            Ok(EdgeUse { edge: look_up(&self.0, fields.need("edge")?, "edge")?, reversed: fields.flag("reversed")? })
        };
        Ok(EdgeLoop { uses: json.list(|item| item.strictly(edge_use))? })
    }
}

/// Each use of an edge by an object.
pub(super) fn of(object: &Object) -> impl Iterator<Item = &Arc<Edge>> {
    let chains = if let Shape::Face(face) = object.shape() { face.edge_loops() } else { &[] };
    chains.iter().flat_map(|chain| &chain.uses).map(|edge_use| &edge_use.edge)
}

fn by_id<T>(
    part: &Fields,
    key: &'static str,
    read: impl Fn(u64, &Fields) -> Result<T, Fault>,
) -> Result<HashMap<u64, T>, Fault> {
    let mut table = HashMap::new();
    part.list_of(key, |item| {
        item.strictly(|fields| {
            let id = fields.need("id")?.whole()?;
            match table.insert(id, read(id, fields)?) {
                None => Ok(()),
                Some(_) => Err(item.fault(format_args!("id {id} is given twice"))),
            }
        })
    })?;
    Ok(table)
}

fn look_up<T: Clone>(table: &HashMap<u64, T>, json: Json, what: &str) -> Result<T, Fault> {
    let id = json.whole()?;
    table.get(&id).cloned().ok_or_else(|| json.fault(format_args!("the part has no {what} with id {id}")))
}
