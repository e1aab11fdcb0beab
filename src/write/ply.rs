//! PLY: all the vertices with their normals, then the faces, then the edges of curves.

use super::disk::{Disk, Section, Spool, put};
use super::error::Fault;
use super::job::{Counts, Job};
use super::pending_file::PendingFile;
use super::text::Text;
use crate::mesh::{Precision, Strip};

const VERTEX_BYTES: usize = 24;

pub(super) fn write(job: &mut Job) -> Result<Vec<PendingFile>, Fault> {
    job.check_flat_size()?;
    Fault::check_size("vertices", job.total.vertices, i32::MAX as u64, job.instancing_formats())?;
    let output = job.create_file()?;
    let precision = job.precision(job.ascii);
    let header_bytes = header(job, job.total, precision, 0).len();
    let mut body = Body {
        disk: Disk::new(output.file()?),
        vertices: Section::at(header_bytes as u64),
        faces: Section::at(header_bytes as u64 + job.total.vertices * VERTEX_BYTES as u64),
        text_faces: Spool::new(output.folder()),
        edges: Spool::new(output.folder()),
    };
    let (ascii, mut base, mut count) = (job.ascii, 0, 0);
    job.stream_flat(precision, |strip, _, _| {
        if strip.starts_piece {
            base = count;
        }
        count += strip.vertex_count as u32;
        if ascii { body.add_text(strip, base, precision) } else { body.add_binary(strip, base) }
    })?;

    // Dropping degenerate triangles may leave the counts with fewer digits than there is room for. The
    // comment line is padded with spaces, so that the header keeps its length.
    let written = Counts { triangles: job.summary().triangles(), segments: job.summary().segments(), ..job.total };
    let mut head = Section::at(0);
    *head.bytes() = header(job, written, precision, header_bytes - header(job, written, precision, 0).len());
    let Body { mut disk, mut vertices, mut faces, mut text_faces, mut edges } = body;
    let last = if ascii { &mut vertices } else { &mut faces };
    disk.append(last, &mut text_faces)?;
    disk.append(last, &mut edges)?;
    disk.finish(&[&head, &vertices, &faces])?;
    Ok(vec![output])
}

fn header(job: &Job, counts: Counts, precision: Precision, padding: usize) -> Vec<u8> {
    let mut out = Vec::new();
    out.text("ply\nformat ").text(if job.ascii { "ascii" } else { "binary_little_endian" }).text(" 1.0\n");
    out.text("comment ").text(&job.credit());
    out.text(&" ".repeat(padding)).text("\nelement vertex ").integer(counts.vertices).text("\n");
    for axis in ["x\n", "y\n", "z\n"] {
        out.text(if precision == Precision::Double { "property double " } else { "property float " }).text(axis);
    }
    out.text("property float nx\nproperty float ny\nproperty float nz\n");
    out.text("element face ").integer(counts.triangles).text("\nproperty list uchar int vertex_indices\n");
    if job.total.segments > 0 {
        out.text("element edge ").integer(counts.segments).text("\nproperty int vertex1\nproperty int vertex2\n");
    }
    out.text("end_header\n");
    out
}

struct Body {
    disk: Disk,
    vertices: Section,
    /// Binary vertices have a known size, so the faces go straight to their place.
    faces: Section,
    text_faces: Spool,
    edges: Spool,
}

impl Body {
    fn add_binary(&mut self, strip: &Strip, base: u32) -> Result<(), Fault> {
        let records = self.vertices.records::<VERTEX_BYTES>(strip.vertex_count);
        for (vertex, record) in strip.vertices().zip(records) {
            put(record, vertex.position);
            put(&mut record[12..], vertex.normal);
        }
        strip.encode_triangles(strip.numbers, self.faces.records::<13>(strip.triangle_count()), |record, [a, b, c]| {
            // A face is 13 bytes, a count and three indices. Two overlapping 8-byte stores write it.
            let [a, b, c] = [a, b, c].map(|number| u64::from(base + number));
            record[..8].copy_from_slice(&(3 | a << 8).to_le_bytes());
            record[5..].copy_from_slice(&(b | c << 32).to_le_bytes());
        });
        self.edges.bytes.extend(strip.segments().flatten().flat_map(|end| (base + end).to_le_bytes()));
        self.disk.offer(&mut self.vertices)?;
        self.disk.offer(&mut self.faces)?;
        Ok(self.edges.spill()?)
    }

    fn add_text(&mut self, strip: &Strip, base: u32, precision: Precision) -> Result<(), Fault> {
        let index = |number: u32| u64::from(base + number);
        for (position, vertex) in strip.positions().zip(strip.vertices()) {
            self.vertices.bytes().point(position, precision).floats(&vertex.normal).text("\n");
        }
        for [a, b, c] in strip.triangles().map(|corners| corners.map(index)) {
            self.text_faces.bytes.text("3 ").integer(a).text(" ").integer(b).text(" ").integer(c).text("\n");
        }
        for [a, b] in strip.segments().map(|ends| ends.map(index)) {
            self.edges.bytes.integer(a).text(" ").integer(b).text("\n");
        }
        self.disk.offer(&mut self.vertices)?;
        self.text_faces.spill()?;
        Ok(self.edges.spill()?)
    }
}
