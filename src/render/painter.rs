//! Draws a model into a texture of the caller's, frame after frame.

use glam::UVec2;
use wgpu::util::TextureBlitter;

use super::detail::{Detail, Quality, USUAL_HEIGHT};
use super::drawable::DrawableMesh;
use super::extents::ModelExtents;
use super::renderer::{FrameContents, Renderer};
use super::scene::Scene;
use super::{Picture, RenderError};
use crate::evaluate::Evaluator;
use crate::model::Model;
use crate::plan::{Options, Prepared, Progress};
use crate::tessellate::Tessellator;

/// A model on the GPU, to be drawn with knotmesh's shading in a program that has its own device and window.
///
/// ```
/// use knotmesh::render::{Painter, Picture, Shading};
/// use knotmesh::{Backend, Evaluator, wgpu};
///
/// let mut evaluator = Evaluator::new(Backend::Gpu)?; // or `Evaluator::with_device`
/// let mut painter = Painter::new(&knotmesh::read::open("demo:torus")?, &mut evaluator)?;
/// let (device, queue) = evaluator.device().unwrap();
/// # let texture = device.create_texture(&wgpu::TextureDescriptor {
/// #     label: None,
/// #     size: wgpu::Extent3d { width: 64, height: 48, depth_or_array_layers: 1 },
/// #     mip_level_count: 1,
/// #     sample_count: 1,
/// #     dimension: wgpu::TextureDimension::D2,
/// #     format: wgpu::TextureFormat::Bgra8Unorm,
/// #     usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
/// #     view_formats: &[],
/// # });
/// for azimuth in [0.0, 10.0, 20.0] {
///     let mut encoder = device.create_command_encoder(&Default::default());
///     painter.paint(&mut encoder, &texture, &Picture::new().angles(azimuth, 25.0).shading(Shading::Zebra))?;
///     queue.submit([encoder.finish()]);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Painter {
    scene: Scene,
    extents: ModelExtents,
    drawable: DrawableMesh,
    renderer: Renderer,
    /// For the format of the latest texture.
    blitter: Option<(wgpu::TextureFormat, TextureBlitter)>,
}

impl Painter {
    /// Plans the model's base mesh, which may take seconds, and uploads it to the evaluator's device.
    ///
    /// # Errors
    /// If nothing can be meshed, no adapter works, or the device fails.
    pub fn new(model: &Model, evaluator: &mut Evaluator) -> Result<Self, RenderError> {
        let (scene, prepared) = (Scene::new(model.clone()), Prepared::new(model, &Options::new())?);
        let base = Detail::new(&scene, Quality::default(), USUAL_HEIGHT).plan(&prepared, &Progress::new())?;
        let extents =
            Some(ModelExtents::of(base.plan())).filter(|it| !it.bounds.is_empty()).ok_or(RenderError::Empty)?;
        let drawable = DrawableMesh::new(base, evaluator)?;
        Ok(Self { renderer: Renderer::new(drawable.tessellator.context()), scene, extents, drawable, blitter: None })
    }

    /// Records the passes that tessellate the model for a picture and draw it over all of `texture`, which must be
    /// a render attachment with one sample. Submit the encoder before the next call.
    ///
    /// The texture gives the size. Lettering, such as the axes and the legend, is left out, and so are refinements.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn paint(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        texture: &wgpu::Texture,
        picture: &Picture,
    ) -> Result<(), RenderError> {
        let (size, format) = (UVec2::new(texture.width(), texture.height()), texture.format());
        let (picture, Self { scene, extents, drawable, renderer, blitter }) =
            (picture.clone().size(size.x, size.y), self);
        picture.validate_for(scene.model())?;
        let style = &picture.style(scene.model());
        let (camera, handles) = (&picture.camera(scene, extents, style), scene.model());
        let contents = FrameContents { scene, handles, extents, camera, style, marks: &picture.marks };
        let target = renderer.record(encoder, &contents, drawable, picture.quality());

        let device = &drawable.tessellator.context().device;
        blitter.take_if(|(own, _)| *own != format);
        let (_, blitter) = blitter.get_or_insert_with(|| (format, TextureBlitter::new(device, format)));
        // An sRGB texture encodes what it is given, and a float one holds linear light.
        let is_linear =
            format.is_srgb() || matches!(format, wgpu::TextureFormat::Rgba16Float | wgpu::TextureFormat::Rgba32Float);
        let source = if is_linear { &target.resolved } else { &target.encoded };
        blitter.copy(device, encoder, source, &texture.create_view(&Default::default()));
        Ok(())
    }

    /// What makes its triangles.
    pub fn tessellator(&self) -> &Tessellator {
        &self.drawable.tessellator
    }
}

impl std::fmt::Debug for Painter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Painter").finish_non_exhaustive()
    }
}
