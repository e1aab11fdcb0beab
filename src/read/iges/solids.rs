//! B-rep solids: entity 186, and the shells, faces, loops, edges and vertices under it.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::faces::{Item, scale};
use super::file::{Entry, File};
use super::record::{Record, color};
use crate::brep::{BodyKind, Coedge, Edge, Shell, Vertex};
use crate::model::{Color, Object};
use crate::read::Fault;
use crate::read::cad::{self, Bounded, PartBuilder};
use crate::tasks::Uneven;

/// A face of a shell, with what it inherits.
struct Member<'a> {
    face: &'a Entry<'a>,
    flipped: bool,
    color: Option<Color>,
    /// Its item, and which of that item's shells it is in.
    item: usize,
    shell: Option<usize>,
}

/// A list of edges or vertices by its number, and a place in it from 1.
type Key = (usize, usize);

/// A loop's use of an edge or a vertex.
struct Use<'a> {
    key: Key,
    reversed: bool,
    pcurve: Option<&'a Entry<'a>>,
}

type Loops<'a> = Vec<Vec<Use<'a>>>;

/// The lists of edges and of vertices, each parsed once.
type Lists<'a> = FxHashMap<usize, Result<Record<'a>, Fault>>;

/// Reads solids, shells and lone faces. The transform of a solid or shell is its node's.
pub(super) fn read<'a>(file: &'a File<'a>, items: &[Item<'a>], builder: &mut PartBuilder) {
    let mut members = Vec::new();
    let mut shells = vec![Vec::new(); items.len()];
    for (place, item) in items.iter().enumerate() {
        let member = Member { face: item.entry, flipped: false, color: item.color, item: place, shell: None };
        let outcome = collect(file, member, &mut members, &mut shells[place]);
        builder.add(&file.budget, || item.entry.place(), outcome.map(|()| None));
    }
    let with_loops: Vec<_> = members.par_iter().with_min_len(8).map(|member| face_loops(file, member.face)).collect();
    let mut keys: Vec<Key> =
        with_loops.iter().flatten().flat_map(|(_, loops)| loops).flatten().map(|used| used.key).collect();
    keys.sort_unstable();
    keys.dedup();
    let lists = lists(file, &keys);
    let edges: Vec<_> = keys.par_iter().uneven().with_min_len(16).map(|&key| edge(&lists, key)).collect();
    let edge_of = |key: Key| edges[keys.partition_point(|&other| other < key)].as_ref().map_err(Fault::clone);
    let faces = with_loops.into_par_iter().zip(&members).uneven().with_min_len(8);
    let objects: Vec<_> = faces.map(|(face, member)| object(face?, member, edge_of).map(Some)).collect();
    for (member, object) in members.iter().zip(objects) {
        let ids = builder.add(&file.budget, || member.face.place(), object);
        if let Some(shell) = member.shell {
            shells[member.item][shell].faces.extend(ids);
        }
    }
    for (Item { entry, .. }, shells) in items.iter().zip(shells).filter(|(_, shells)| !shells.is_empty()) {
        let kind = if entry.kind == 186 { BodyKind::Solid } else { BodyKind::Sheet };
        builder.add_body(
            kind,
            shells,
            entry.place(),
            file.record(entry).map(|record| record.name()).unwrap_or_default(),
        );
    }
}

/// Walks down from a solid or a shell to the faces.
fn collect<'a>(
    file: &'a File<'a>,
    member: Member<'a>,
    members: &mut Vec<Member<'a>>,
    shells: &mut Vec<Shell>,
) -> Result<(), Fault> {
    let color = color(file, member.face).or(member.color);
    file.budget.spend(16)?;
    let (record, kind) = match member.face.kind {
        186 => (file.record(member.face)?, 514),
        514 => (file.record(member.face)?, 510),
        _ => {
            members.push(Member { color, ..member });
            return Ok(());
        }
    };
    // Each pointer is followed by a flag: whether that entity keeps its own orientation.
    let pointers: Vec<usize> = match kind {
        514 => [1].into_iter().chain((4..).step_by(2).take(record.count(3)?)).collect(),
        _ => (2..).step_by(2).take(record.count(1)?).collect(),
    };
    if kind == 510 && member.shell.is_none() {
        shells.push(Shell { is_closed: member.face.form == 1, ..Shell::open([]) });
    }
    for index in pointers {
        let (face, flipped) = (record.target(index)?, member.flipped == (record.integer(index + 1)? != 0));
        if face.kind != kind {
            return Err(face.unexpected(if kind == 514 { "a shell" } else { "a face" }));
        }
        if kind == 514 {
            shells.push(if index == 1 { Shell::closed([]) } else { Shell::void([]) });
        }
        collect(file, Member { face, flipped, color, shell: Some(shells.len() - 1), ..member }, members, shells)?;
    }
    Ok(())
}

fn face_loops<'a>(file: &'a File<'a>, face: &'a Entry<'a>) -> Result<(Record<'a>, Loops<'a>), Fault> {
    let face = file.record(face)?;
    let loops = (0..face.count(2)?).map(|index| {
        let (chain, mut at) = (face.expect(4 + index, 508, "a loop")?, 2);
        let uses = (0..chain.count(1)?).map(|_| {
            let (key, pcurves) =
                ((chain.target(at + 1)?.number, chain.integer(at + 2)? as usize), chain.count(at + 4)?);
            let pcurve = (pcurves == 1).then(|| chain.target(at + 6).ok()).flatten();
            let used = Use { key, reversed: chain.integer(at + 3)? == 0, pcurve };
            at += 5 + 2 * pcurves;
            Ok(used)
        });
        uses.collect()
    });
    let loops = loops.collect::<Result<_, Fault>>()?;
    Ok((face, loops))
}

fn lists<'a>(file: &'a File<'a>, keys: &[Key]) -> Lists<'a> {
    let mut lists = Lists::default();
    let parse = |number: usize| file.record(&file.entries[number / 2]);
    for &(number, place) in keys {
        let list = lists.entry(number).or_insert_with(|| parse(number));
        let edges = list.as_ref().ok().filter(|list| list.kind() == 504);
        let ends = [1, 3].map(|end| edges.and_then(|edges| edges.target(item(edges, place, 5).ok()? + end).ok()));
        for vertices in ends.into_iter().flatten() {
            lists.entry(vertices.number).or_insert_with(|| parse(vertices.number));
        }
    }
    lists
}

/// The first parameter of a list's item.
fn item(list: &Record, place: usize, width: usize) -> Result<usize, Fault> {
    let is_listed = (1..=list.count(1)?).contains(&place);
    is_listed.then(|| 2 + width * (place - 1)).ok_or_else(|| list.fault(format_args!("the list has no item {place}")))
}

fn id((list, place): Key) -> u64 {
    (list as u64) << 32 | place as u64
}

fn vertex(lists: &Lists, key: Key) -> Result<Vertex, Fault> {
    let list = lists[&key.0].as_ref().map_err(Fault::clone)?;
    if list.kind() != 502 {
        return Err(list.entry.unexpected("a list of edges or vertices"));
    }
    Ok(Vertex::new(id(key), list.point(item(list, key.1, 3)?)? * list.file.global.unit))
}

fn edge(lists: &Lists, key: Key) -> Result<Edge, Fault> {
    let list = lists[&key.0].as_ref().map_err(Fault::clone)?;
    if list.kind() != 504 {
        return Ok(Edge::degenerate(id(key), vertex(lists, key)?));
    }
    let at = item(list, key.1, 5)?;
    let end = |at: usize| vertex(lists, (list.target(at)?.number, list.integer(at + 1)? as usize));
    let (ends, curve) = ([end(at + 1)?, end(at + 3)?], list.follow(at)?);
    let path = curve.basis_curve()?.transformed(scale(list.file));
    path.and_then(|path| cad::edge(id(key), ends, &path, true)).map_err(|flaw| curve.fault(flaw))
}

/// Loops run by the surface's normal, so they turn with a face that is flipped.
fn object<'a, 'f>(
    (face, loops): (Record<'f>, Loops<'f>),
    member: &Member,
    edge_of: impl Fn(Key) -> Result<&'a Edge, Fault>,
) -> Result<Object, Fault> {
    let surface = face.follow(1)?;
    let basis = surface.basis_surface()?.transformed(scale(face.file));
    // A pcurve only guides healing, so a bad one is no loss.
    let pcurve = |entry| face.file.record(entry).ok()?.basis_curve().ok()?.curve().ok();
    let coedge = |Use { key, reversed, pcurve: entry }| {
        let coedge = Coedge::new(edge_of(key)?, reversed);
        Ok(entry.filter(|_| basis.keeps_pcurves()).and_then(pcurve).into_iter().fold(coedge, Coedge::with_pcurve))
    };
    let mut bounded = Bounded::default();
    for chain in loops {
        bounded.add_loop(chain.into_iter().map(coedge).collect::<Result<_, Fault>>()?, member.flipped);
    }
    let shape = bounded.on(&basis, member.flipped).map_err(|flaw| face.fault(flaw))?;
    face.file.budget.spend(shape.surface().points().len())?;
    Ok(face.labelled(shape.into(), member.color.or_else(|| color(face.file, surface.entry))))
}
