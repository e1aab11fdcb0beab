use knotmesh::render::{Painter, Shading};
use knotmesh::wgpu::{self, TextureFormat};

use super::*;

#[test]
fn a_callers_texture_gets_the_picture_in_its_own_format() {
    const WIDTH: u32 = 256;
    let picture = bare().size(WIDTH, WIDTH).shading(Shading::Normals).pixel_size(0.02);
    let (expected, mut evaluator) = (draw(picture.clone(), SPHERE), Evaluator::new(Backend::Gpu).unwrap());
    let model = read::bytes("scene.json", format!(r#"{{"objects": [{SPHERE}]}}"#).as_bytes()).unwrap();
    let (mut painter, (device, queue)) = (Painter::new(&model, &mut evaluator).unwrap(), evaluator.device().unwrap());
    for (format, channels) in [(TextureFormat::Rgba8UnormSrgb, [0, 1, 2]), (TextureFormat::Bgra8Unorm, [2, 1, 0])] {
        let texture = device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: WIDTH, height: WIDTH, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
        });
        let (size, usage) = (u64::from(4 * WIDTH * WIDTH), wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST);
        let buffer =
            &device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false });
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * WIDTH), ..Default::default() };
        let mut encoder = device.create_command_encoder(&Default::default());
        painter.paint(&mut encoder, &texture, &picture).unwrap();
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer, layout },
            texture.size(),
        );
        encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., Result::unwrap);
        queue.submit([encoder.finish()]);
        device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
        let bytes = buffer.get_mapped_range(..).unwrap();
        let pixels = bytes.chunks(4).map(|pixel| channels.map(|channel| pixel[channel]));
        // Only the outline differs, since the two have bases of their own.
        let differing =
            pixels.zip(expected.pixels()).filter(|&(found, &expected)| difference(found, expected) > 12).count();
        assert!(differing < 600, "{format:?}: {differing}");
    }
}
