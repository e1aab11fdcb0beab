//! Finished pixels, and their way to a PNG file.

use std::fmt;
use std::io;
use std::path::Path;

use super::RenderError;
use crate::evaluate::EvaluateError;
use crate::evaluate::gpu::Context;
use crate::model::Omission;
use crate::write::replace_file;

/// A rendered picture.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    size: [u32; 2],
    pixels: Vec<[u8; 3]>,
    pub(super) triangles: u64,
    pub(super) omissions: Vec<Omission>,
}

impl Image {
    /// The width and the height.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Red, green and blue in sRGB, row by row from the top.
    pub fn pixels(&self) -> &[[u8; 3]] {
        &self.pixels
    }

    /// How many triangles were drawn, each copy of a part counted.
    pub fn triangles(&self) -> u64 {
        self.triangles
    }

    /// The faces and curves that are missing because they could not be planned.
    pub fn omissions(&self) -> &[Omission] {
        &self.omissions
    }

    /// Writes a PNG file, whatever it is called.
    ///
    /// # Errors
    /// If it cannot be written. An earlier file of that name is then untouched.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), RenderError> {
        let path = path.as_ref();
        let saved = self.to_png().map_err(io::Error::other).and_then(|png| replace_file(path, &png));
        saved.map_err(|cause| RenderError::Write { path: path.into(), cause })
    }

    fn to_png(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        Ok(bytes)
    }

    /// Waits for a texture of four bytes a pixel, and copies it.
    pub(super) fn read(gpu: &Context, texture: &wgpu::Texture) -> Result<Self, EvaluateError> {
        let (width, height) = (texture.width(), texture.height());
        let row = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let size = (row * height) as usize;
        let buffer = gpu.buffer("Picture", size, wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row), ..Default::default() };
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        gpu.submit(|encoder| encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size()));
        let pixels = gpu.read(&buffer, size, |bytes| {
            let rows = bytes.chunks(row as usize).flat_map(|row| &row.as_chunks().0[..width as usize]);
            rows.map(|&[red, green, blue, _]| [red, green, blue]).collect()
        })?;
        Ok(Self { size: [width, height], pixels, triangles: 0, omissions: Vec::new() })
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Image").field("size", &self.size).finish_non_exhaustive()
    }
}
