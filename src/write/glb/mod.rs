//! Binary glTF 2.0: the assembly tree as JSON, then every part's vertices, then their indices.
//!
//! The JSON comes first but is known last. Room is left for its longest form, and spaces fill the rest.

mod document;
mod layout;
mod schema;
mod transform;

use glam::{DAffine3, Vec3A};
use layout::{Batch, Layout, VERTEX_BYTES};

use super::disk::{Disk, Section, put};
use super::error::Fault;
use super::job::Job;
use super::pending_file::PendingFile;
use crate::geometry::Bounds;
use crate::mesh::{Pass, Precision, Strip};

/// The file's header, and those of its two chunks.
const HEADER_BYTES: u64 = 12 + 8 + 8;

pub(super) fn write(job: &mut Job) -> Result<Vec<PendingFile>, Fault> {
    let mut layout = Layout::largest(job);
    let json_bytes = document::json(job.model(), &job.placements, &layout)?.len().next_multiple_of(4);
    let buffer_start = HEADER_BYTES + json_bytes as u64;
    let indices_start = buffer_start + layout.vertex_bytes();
    Fault::check_size(
        "bytes",
        indices_start + layout.index_bytes(),
        u32::MAX.into(),
        Some("PLY, which has no 4 GiB limit"),
    )?;

    let output = job.create_file()?;
    let mut disk = Disk::new(output.file()?);
    let (mut vertices, mut indices) = (Section::at(buffer_start), Section::at(indices_start));
    layout.clear();
    let Layout { parts, batches, batch_of_piece, .. } = &mut layout;
    let pass = |part: &layout::Part| Pass::new(part.index, DAffine3::from_translation(-part.origin), Precision::Single);
    let (passes, mut base) = (parts.iter().map(pass).collect::<Vec<_>>(), 0);
    job.stream(
        &passes,
        |pass| &parts[pass].copies,
        |strip, _| {
            let batch = &mut batches[batch_of_piece[strip.piece]];
            if strip.starts_piece {
                base = batch.vertices as u32;
            }
            encode(strip, base, batch, &mut vertices, &mut indices);
            disk.offer(&mut vertices)?;
            Ok(disk.offer(&mut indices)?)
        },
    )?;

    let mut json = document::json(job.model(), &job.placements, &layout)?;
    assert!(json.len() <= json_bytes, "the JSON of the largest layout is the longest");
    json.resize(json_bytes, b' ');
    disk.finish(&[&header(&json, indices.end()), &vertices, &indices])?;
    Ok(vec![output])
}

/// Everything before the buffer.
fn header(json: &[u8], file_bytes: u64) -> Section {
    let word = |number: u64| (number as u32).to_le_bytes();
    let buffer_bytes = file_bytes - HEADER_BYTES - json.len() as u64;
    let mut header = Section::at(0);
    header.bytes().extend([*b"glTF", word(2), word(file_bytes), word(json.len() as u64), *b"JSON"].as_flattened());
    header.bytes().extend(json);
    header.bytes().extend([word(buffer_bytes), *b"BIN\0"].as_flattened());
    header
}

fn encode(strip: &Strip, base: u32, batch: &mut Batch, vertices: &mut Section, indices: &mut Section) {
    let (mut min, mut max) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY);
    for (vertex, record) in strip.vertices().zip(vertices.records::<{ VERTEX_BYTES as usize }>(strip.vertex_count)) {
        (min, max) = (min.min(vertex.position.into()), max.max(vertex.position.into()));
        *record = bytemuck::cast(bytemuck::cast::<_, [u32; 8]>(vertex).map(u32::to_le));
    }
    if strip.vertex_count > 0 {
        batch.bounds = batch.bounds.union(Bounds::of([min.as_dvec3(), max.as_dvec3()]));
    }
    strip.encode_triangles(strip.numbers, indices.records::<12>(strip.triangle_count()), |record, [a, b, c]| {
        put(record, [base + a, base + b, base + c]);
    });
    indices.bytes().extend(strip.segments().flatten().flat_map(|end| (base + end).to_le_bytes()));
    batch.vertices += strip.vertex_count as u64;
    batch.indices += (3 * strip.triangle_count() + 2 * strip.segments().len()) as u64;
}
