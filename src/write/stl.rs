//! STL: every triangle with its own corners and normal.

use glam::{DVec3, Vec3A};

use super::disk::{Disk, Section, put};
use super::error::Fault;
use super::job::Job;
use super::names;
use super::pending_file::PendingFile;
use super::text::Text;
use crate::mesh::{Precision, Strip};

/// The free text of a binary file. It must not start with "solid", or readers take the file for ASCII.
const TITLE_BYTES: usize = 80;

pub(super) fn write(job: &mut Job) -> Result<Vec<PendingFile>, Fault> {
    job.check_flat_size()?;
    let output = job.create_file()?;
    let disk = Disk::new(output.file()?);
    if job.ascii { write_text(job, disk) } else { write_binary(job, disk) }?;
    Ok(vec![output])
}

fn write_binary(job: &mut Job, mut disk: Disk) -> Result<(), Fault> {
    let mut header = Section::at(0);
    header.bytes().text("Binary STL from knotmesh");
    if let Some(unit) = job.model().unit() {
        header.bytes().text(", UNITS=").text(unit.symbol());
    }
    header.bytes().resize(TITLE_BYTES, b' ');
    let mut body = Section::at(TITLE_BYTES as u64 + 4);
    job.stream_flat(Precision::Single, |strip, _, _| {
        strip.encode_triangles(strip.points.rounded(), body.records(strip.triangle_count()), record);
        Ok(disk.offer(&mut body)?)
    })?;
    header.bytes().extend((job.summary().triangles() as u32).to_le_bytes());
    Ok(disk.finish(&[&header, &body])?)
}

#[inline(always)]
fn record(record: &mut [u8; 50], [a, b, c]: [Vec3A; 3]) {
    let across = (b - a).cross(c - a);
    let normal = match across.length_squared() {
        square @ f32::MIN_POSITIVE..=f32::MAX => across / square.sqrt(),
        // Normalising squares the cross product, which overflows or underflows f32 for very large or small
        // triangles. Those are done in f64.
        _ => normal([a, b, c].map(Vec3A::as_dvec3)).as_vec3a(),
    };
    put(record, normal.to_array());
    put(&mut record[12..], a.to_array());
    put(&mut record[24..], b.to_array());
    put(&mut record[36..], c.to_array());
    record[48..].fill(0);
}

fn normal([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a).normalize_or_zero()
}

fn write_text(job: &mut Job, mut disk: Disk) -> Result<(), Fault> {
    let (name, precision) = (&names::one_word(names::of_model(job.model())), job.precision(true));
    let mut body = Section::at(0);
    body.bytes().text("solid ").text(name).text("\n");
    job.stream_flat(precision, |strip, _, _| {
        facets(body.bytes(), strip, precision);
        Ok(disk.offer(&mut body)?)
    })?;
    body.bytes().text("endsolid ").text(name).text("\n");
    Ok(disk.finish(&[&body])?)
}

fn facets(out: &mut Vec<u8>, strip: &Strip, precision: Precision) {
    for corners in strip.triangle_points() {
        out.text("facet normal ").point(normal(corners), Precision::Single).text("\n outer loop\n");
        for corner in corners {
            out.text("  vertex ").point(corner, precision).text("\n");
        }
        out.text(" endloop\nendfacet\n");
    }
}
