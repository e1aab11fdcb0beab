//! One mesh object of a 3MF model.

use std::io;
use std::path::Path;

use super::MATERIALS_ID;
use super::package::Package;
use super::weld::Welder;
use crate::mesh::{Precision, Strip};
use crate::write::disk::Spool;
use crate::write::text::Text;

/// Gathers an object's XML, which is written only if it turns out to have triangles.
pub(super) struct MeshObject {
    pub id: u64,
    /// Escaped already.
    name: String,
    /// The object's default material, which is that of its first face.
    material: Option<usize>,
    welder: Welder,
    vertices: Spool,
    triangles: Spool,
    has_triangles: bool,
}

impl MeshObject {
    pub fn new(id: u64, name: String, material: Option<usize>, folder: Option<&Path>) -> Self {
        let (vertices, triangles) = (Spool::new(folder), Spool::new(folder));
        Self { id, name, material, welder: Welder::default(), vertices, triangles, has_triangles: false }
    }

    pub fn add(&mut self, strip: &Strip, material: Option<usize>, precision: Precision) -> io::Result<()> {
        if strip.starts_piece {
            self.welder.start_piece();
        }
        for (position, anchor) in strip.positions().zip(strip.anchors()).filter(|(_, anchor)| self.welder.add(*anchor))
        {
            // Vertices shared between faces are written in f64. Rounding could merge the ends of a very short
            // edge, and make the mesh non-manifold.
            let precision = if anchor.is_some() { Precision::Double } else { precision };
            let ([x, y, z], out) = (position.to_array(), &mut self.vertices.bytes);
            out.text("<vertex x=\"").float(x, precision).text("\" y=\"").float(y, precision);
            out.text("\" z=\"").float(z, precision).text("\"/>\n");
        }
        for corners in strip.triangles() {
            let ([a, b, c], out) = (corners.map(|corner| self.welder.index(corner).into()), &mut self.triangles.bytes);
            out.text("<triangle v1=\"").integer(a).text("\" v2=\"").integer(b).text("\" v3=\"").integer(c);
            if let Some(index) = material.filter(|_| material != self.material) {
                out.text("\" pid=\"").integer(MATERIALS_ID).text("\" p1=\"").integer(index as u64);
            }
            out.text("\"/>\n");
            self.has_triangles = true;
        }
        self.vertices.spill()?;
        self.triangles.spill()
    }

    /// Writes the object and returns its id, unless it is empty.
    pub fn finish(mut self, package: &mut Package) -> io::Result<Option<u64>> {
        if !self.has_triangles {
            return Ok(None);
        }
        let mut head = Vec::new();
        open_object(&mut head, self.id, &self.name);
        if let Some(index) = self.material {
            head.text(" pid=\"").integer(MATERIALS_ID).text("\" pindex=\"").integer(index as u64).text("\"");
        }
        package.write(head.text(">\n<mesh>\n<vertices>\n"))?;
        self.vertices.drain(|xml| package.write(xml))?;
        package.write(b"</vertices>\n<triangles>\n")?;
        self.triangles.drain(|xml| package.write(xml))?;
        package.write(b"</triangles>\n</mesh>\n</object>\n")?;
        Ok(Some(self.id))
    }
}

/// Starts an `object` tag. Open sheets are of type "model" too, since slicers skip a "surface".
pub(super) fn open_object(out: &mut Vec<u8>, id: u64, escaped_name: &str) {
    out.text("<object id=\"").integer(id).text("\" type=\"model\"");
    if !escaped_name.is_empty() {
        out.text(" name=\"").text(escaped_name).text("\"");
    }
}
