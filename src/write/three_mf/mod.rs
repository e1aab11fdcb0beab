//! 3MF: a welded mesh object for each part, and a component for each placed copy.

mod object;
mod package;
mod weld;

use glam::{DAffine3, DVec3};
use object::{MeshObject, open_object};
use package::Package;

use super::error::Fault;
use super::job::{Counts, Job};
use super::names;
use super::palette::{Palette, hex};
use super::pending_file::PendingFile;
use super::text::Text;
use super::totals::Copies;
use crate::mesh::{Pass, Precision};
use crate::model::{Placement, Unit};

const MATERIALS_ID: u64 = 1;
const FIRST_OBJECT_ID: u64 = 2;
/// An object has fewer than 2³¹ vertices, and fewer than 2³¹ triangles.
const MAX_ELEMENTS: u64 = i32::MAX as u64;

/// The copies of a part that can share one object. A component cannot recolour its object, and
/// many readers turn a mirrored one inside out, so either makes another variant.
struct Variant {
    /// Their transforms start from the object's coordinates.
    copies: Vec<Placement>,
    pass: Pass,
}

pub(super) fn write(job: &mut Job) -> Result<Vec<PendingFile>, Fault> {
    let variants = variants(&job.placements);
    let sizes = || variants.iter().map(|variant| job.parts[variant.pass.part]);
    for counts in sizes() {
        Fault::check_size("vertices in one part", counts.vertices, MAX_ELEMENTS, None)?;
        Fault::check_size("triangles in one part", counts.triangles, MAX_ELEMENTS, None)?;
    }
    let output = job.create_file()?;
    let mut package = Package::start(output.file()?, most_bytes(job, sizes().sum()))?;
    let mut palette = job.has_colors().then(|| palette(job, &variants));
    package.write(&header(job.model().unit(), palette.as_ref()))?;

    let passes: Vec<Pass> = variants.iter().map(|variant| variant.pass.clone()).collect();
    let copies: Vec<Copies> = variants.iter().map(|variant| Copies::of(&variant.copies)).collect();
    let precisions: Vec<_> =
        passes.iter().zip(&copies).map(|(pass, copies)| job.part_precision(pass.part, copies)).collect();
    let (model, mut written, mut open) = (job.model(), Vec::new(), None::<MeshObject>);
    job.stream(
        &passes,
        |pass| &copies[pass],
        |strip, object| {
            let (id, first) = (FIRST_OBJECT_ID + strip.pass as u64, &variants[strip.pass].copies[0]);
            let material = palette.as_mut().map(|palette| palette.index(first.color.or(object.color())));
            if let Some(done) = open.take_if(|open| open.id != id) {
                written.extend(done.finish(&mut package)?);
            }
            let name = || match names::of_part(model, first.part) {
                "" => names::of_placement(model, first),
                name => name,
            };
            let open = open.get_or_insert_with(|| MeshObject::new(id, names::xml(name()), material, output.folder()));
            Ok(open.add(strip, material, precisions[strip.pass])?)
        },
    )?;
    if let Some(done) = open {
        written.extend(done.finish(&mut package)?);
    }
    package.write(&build(job, &variants, &written))?;
    package.finish()?;
    if let open_edges @ 1.. = job.summary().open_edges() {
        job.warn(format!("3MF is meant for closed solids, and the mesh has {open_edges} open edges"));
    }
    Ok(vec![output])
}

fn variants(placements: &[Placement]) -> Vec<Variant> {
    let is_mirrored = |placement: &Placement| placement.transform.matrix3.determinant() < 0.0;
    let key = |at: &Placement| (at.part, is_mirrored(at), at.color.map(|color| color.map(f32::to_bits)));
    let mut sorted = placements.to_vec();
    sorted.sort_by_key(key);
    let variant = |copies: &[Placement]| {
        let mirror = DAffine3::from_scale(DVec3::new(if is_mirrored(&copies[0]) { -1.0 } else { 1.0 }, 1.0, 1.0));
        let pass = Pass::new(copies[0].part, mirror, Precision::Double);
        let copies = copies.iter().map(|&copy| Placement { transform: copy.transform * mirror, ..copy }).collect();
        Variant { copies, pass }
    };
    sorted.chunk_by(|one, other| key(one) == key(other)).map(variant).collect()
}

/// An upper bound on the length of the XML.
fn most_bytes(job: &Job, counts: Counts) -> u64 {
    const PER_ELEMENT: u64 = 100;
    const PER_ITEM: usize = 1000;
    const PER_NAME_BYTE: usize = "&quot;".len();
    let model = job.model();
    let name_bytes = |at: &Placement| names::of_part(model, at.part).len() + names::of_placement(model, at).len();
    let names = names::of_model(model).len() + job.placements.iter().map(name_bytes).sum::<usize>();
    let items = 1 + job.placements.len() + job.plan.pieces.len();
    PER_ELEMENT * (counts.vertices + counts.triangles) + (PER_ITEM * items + PER_NAME_BYTE * names) as u64
}

/// Every colour in use, since the materials come before the objects.
fn palette(job: &Job, variants: &[Variant]) -> Palette {
    let mut palette = Palette::default();
    for copy in variants.iter().map(|variant| &variant.copies[0]) {
        for piece in job.pieces(copy.part) {
            palette.index(copy.color.or(job.model().objects()[piece.object].color()));
        }
    }
    palette
}

fn header(unit: Option<Unit>, palette: Option<&Palette>) -> Vec<u8> {
    let unit = match unit {
        Some(Unit::Micrometre) => "micron",
        Some(Unit::Millimetre) | None => "millimeter",
        Some(Unit::Centimetre) => "centimeter",
        Some(Unit::Metre) => "meter",
        Some(Unit::Inch) => "inch",
        Some(Unit::Foot) => "foot",
    };
    let mut out = Vec::new();
    out.text("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<model unit=\"").text(unit);
    out.text("\" xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n");
    out.text("<metadata name=\"Application\">knotmesh</metadata>\n<resources>\n");
    if let Some(palette) = palette {
        out.text("<basematerials id=\"").integer(MATERIALS_ID).text("\">\n");
        for (index, &color) in (0..).zip(&palette.colors) {
            out.text("<base name=\"color").integer(index).text("\" displaycolor=\"").text(&hex(color)).text("\"/>\n");
        }
        out.text("</basematerials>\n");
    }
    out
}

/// The end of the XML. Several copies are components of one object, which no slicer may rearrange.
fn build(job: &Job, variants: &[Variant], written: &[u64]) -> Vec<u8> {
    let copies_of =
        |id: u64| variants[(id - FIRST_OBJECT_ID) as usize].copies.iter().map(move |copy| (id, copy.transform));
    let mut copies: Vec<_> = written.iter().copied().flat_map(copies_of).collect();
    let mut out = Vec::new();
    if copies.len() > 1 {
        let assembly = FIRST_OBJECT_ID + variants.len() as u64;
        open_object(&mut out, assembly, &names::xml(names::of_model(job.model())));
        out.text(">\n<components>\n");
        copies.iter().for_each(|&copy| reference(&mut out, "component", copy));
        out.text("</components>\n</object>\n");
        copies = vec![(assembly, DAffine3::IDENTITY)];
    }
    out.text("</resources>\n<build>\n");
    copies.iter().for_each(|&copy| reference(&mut out, "item", copy));
    out.text("</build>\n</model>\n");
    out
}

fn reference(out: &mut Vec<u8>, tag: &str, (id, transform): (u64, DAffine3)) {
    out.text("<").text(tag).text(" objectid=\"").integer(id);
    if transform != DAffine3::IDENTITY {
        // 3MF multiplies row vectors, so its rows are these columns.
        for (index, number) in transform.to_cols_array().into_iter().enumerate() {
            out.text(if index == 0 { "\" transform=\"" } else { " " }).float(number, Precision::Double);
        }
    }
    out.text("\"/>\n");
}
