//! The edges and vertices that the faces of a B-rep part share.

use std::collections::HashMap;

use super::{Context, object, values};
use crate::brep::{Coedge, Edge, Loop, Vertex};
use crate::geometry::{MAX_COORDINATE, is_in_range};
use crate::model::{Object, Shape};
use crate::read::Fault;
use crate::read::json::{Fields, Json};

/// A part's edges by id.
pub(super) struct Edges(HashMap<u64, Edge>);

impl Edges {
    pub fn read(part: &Fields, context: &Context) -> Result<Self, Fault> {
        let vertices = by_id(part, "corners", |id, vertex| {
            let json = vertex.need("point")?;
            match json.point()? {
                point if is_in_range(point) => Ok(Vertex::new(id, point)),
                _ => Err(json.fault(format_args!("a point must be within ±{MAX_COORDINATE:e}"))),
            }
        })?;
        let edges = by_id(part, "edges", |id, edge| {
            let ends = edge.need("corners")?.array(|end| look_up(&vertices, end, "corner"))?;
            let tolerance = edge.optional("tolerance", values::positive)?.unwrap_or(0.0);
            Ok(match ends {
                [start, end] if start == end && edge.get("curve").is_none() => Edge::degenerate(id, start),
                _ => Edge::new(id, object::curve(edge.need("curve")?, context)?, ends),
            }
            .with_tolerance(tolerance))
        })?;
        Ok(Self(edges))
    }

    /// The edges that one object uses, which is all it takes to read that object again.
    #[cfg(any(feature = "viewer", test))]
    pub fn around(object: &Object) -> Self {
        Self(of(object).map(|edge| (edge.id().0, edge.clone())).collect())
    }

    /// A list of coedges, by itself or under "outer" or "hole".
    pub fn edge_loop(&self, json: Json, context: &Context) -> Result<Loop, Fault> {
        let coedge = |fields: &Fields| {
            let coedge = Coedge::new(&look_up(&self.0, fields.need("edge")?, "edge")?, fields.flag("reversed")?);
            Ok(fields
                .optional("pcurve", |it| object::curve(it, context))?
                .into_iter()
                .fold(coedge, Coedge::with_pcurve))
        };
        let coedges = |list: Json| list.list(|item| item.strictly(coedge));
        if json.is_list() {
            return coedges(json).map(Loop::new);
        }
        json.strictly(|fields| {
            let (list, is_hole) = object::outer_or_hole(fields)?;
            coedges(list).map(if is_hole { Loop::hole } else { Loop::outer })
        })
    }
}

/// The edge of each of an object's coedges.
pub(super) fn of(object: &Object) -> impl Iterator<Item = &Edge> {
    let loops = if let Shape::Face(face) = object.shape() { face.edge_loops() } else { &[] };
    loops.iter().flat_map(Loop::coedges).map(Coedge::edge)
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
