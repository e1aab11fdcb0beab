//! Wavefront OBJ, with its colours in a material file beside it.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::disk::{Disk, Section};
use super::error::Fault;
use super::job::Job;
use super::palette::Palette;
use super::pending_file::PendingFile;
use super::text::Text;
use super::{Format, names};
use crate::mesh::{Precision, Strip};
use crate::model::{Model, Object, Placement};

pub(super) fn write(job: &mut Job) -> Result<Vec<PendingFile>, Fault> {
    job.check_flat_size()?;
    let output = job.create_file()?;
    let (model, precision) = (job.model(), job.precision(true));
    let (mut disk, mut body) = (Disk::new(output.file()?), Section::at(0));
    body.bytes().text("# ").text(&job.credit()).text("\n");

    // A device or a pipe has no place for a second file.
    let has_materials = job.has_colors() && output.folder().is_some();
    let library = has_materials.then(|| library_path(job.path));
    if let Some(name) = library.as_deref().and_then(Path::file_name) {
        body.bytes().text("mtllib ").text(&name.to_string_lossy()).text("\n");
    }
    let mut labels = Labels { palette: has_materials.then(Palette::default), ..Labels::default() };
    let mut elements = Elements::default();
    job.stream_flat(precision, |strip, placement, object| {
        if strip.starts_pass {
            labels.start_placement(body.bytes(), model, placement);
        }
        if strip.starts_piece {
            labels.start_object(body.bytes(), placement, object);
        }
        elements.add(body.bytes(), strip, precision);
        Ok(disk.offer(&mut body)?)
    })?;
    disk.finish(&[&body])?;

    let Some((path, palette)) = library.zip(labels.palette) else { return Ok(vec![output]) };
    let materials = write_materials(&path, &palette)
        .map_err(|error| std::io::Error::new(error.kind(), format!("{}: {error}", path.display())))?;
    Ok(vec![materials, output])
}

/// The output's name with `.mtl`, changed only as far as it takes to stand in an `mtllib` line.
pub(super) fn library_path(path: &Path) -> PathBuf {
    let stem = if Format::from_path(path) == Some(Format::Obj) { path.file_stem() } else { path.file_name() };
    let stem = stem.unwrap_or_default().to_string_lossy().replace(names::is_control, "_");
    path.with_file_name(format!("{}.mtl", stem.trim_start()))
}

fn write_materials(path: &Path, palette: &Palette) -> std::io::Result<PendingFile> {
    let mut out = Vec::new();
    for (index, color) in (0..).zip(&palette.colors) {
        out.text("newmtl color").integer(index).text("\nKd").floats(&color[..3]);
        out.text("\nd").floats(&color[3..]).text("\nillum 1\n\n");
    }
    let output = PendingFile::create(path)?;
    output.file()?.write_all(&out)?;
    Ok(output)
}

/// The `o`, `g` and `usemtl` in force. Each holds until the next, so only changes are written.
#[derive(Default)]
struct Labels {
    palette: Option<Palette>,
    material: Option<usize>,
    /// The statement that names the current part's objects, if they are listed.
    keyword: Option<&'static str>,
    object: String,
    any_name: bool,
}

impl Labels {
    fn start_placement(&mut self, out: &mut Vec<u8>, model: &Model, placement: &Placement) {
        let name = names::of_placement(model, placement);
        if !name.is_empty() || self.any_name {
            self.name(out, "o ", name);
        }
        self.keyword = names::lists_objects(model, placement.part).then_some(if name.is_empty() { "o " } else { "g " });
        self.object.clear();
    }

    fn start_object(&mut self, out: &mut Vec<u8>, placement: &Placement, object: &Object) {
        if let Some(keyword) = self.keyword.filter(|_| self.object != object.name()) {
            self.name(out, keyword, object.name());
            object.name().clone_into(&mut self.object);
        }
        let material = self.palette.as_mut().map(|palette| palette.index(placement.color.or(object.color())));
        if let Some(index) = material.filter(|&index| self.material.replace(index) != Some(index)) {
            out.text("usemtl color").integer(index as u64).text("\n");
        }
    }

    fn name(&mut self, out: &mut Vec<u8>, keyword: &str, name: &str) {
        out.text(keyword).text(&names::one_line(name)).text("\n");
        // Some readers reset the material at each `o` or `g`, so `usemtl` is written again.
        (self.any_name, self.material) = (true, None);
    }
}

/// Counts `v` lines, and `vt` and `vn` lines apart from them, since curves have neither.
#[derive(Default)]
struct Elements {
    written: [u64; 2],
    /// The indices of the current piece's first vertex. They start at 1.
    first: [u64; 2],
}

impl Elements {
    fn add(&mut self, out: &mut Vec<u8>, strip: &Strip, precision: Precision) {
        if strip.starts_piece {
            self.first = self.written.map(|count| count + 1);
        }
        for (position, vertex) in strip.positions().zip(strip.vertices()) {
            out.text("v ").point(position, precision).text("\n");
            self.written[0] += 1;
            if !strip.is_curve {
                out.text("vt").floats(&vertex.uv).text("\nvn").floats(&vertex.normal).text("\n");
                self.written[1] += 1;
            }
        }
        for corners in strip.triangles() {
            out.text("f");
            for corner in corners {
                let [position, other] = self.first.map(|first| first + u64::from(corner));
                out.text(" ").integer(position).text("/").integer(other).text("/").integer(other);
            }
            out.text("\n");
        }
        for [a, b] in strip.segments().map(|ends| ends.map(|end| self.first[0] + u64::from(end))) {
            out.text("l ").integer(a).text(" ").integer(b).text("\n");
        }
    }
}
