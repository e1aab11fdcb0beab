//! `knotmesh render`: a picture of a model, with no display.

use std::path::PathBuf;

use clap::Args;
use knotmesh::render::{Overlay, Picture, RenderError, Shading, View};
use knotmesh::write::{self, Format};
use knotmesh::{Backend, DVec3, Evaluator};

use super::arguments::{self, Source, one_of};
use super::backend::BackendUsed;
use super::{Exit, Failure, terminal};

const EXAMPLES: &str = "\
Examples:
  knotmesh render demo:knot -o knot.png
  knotmesh render part.step -o part.png --shading zebra --view top --hide grid,axes
  knotmesh render demo:curves -o curve.png --object 0 --show casteljau,hull,basis --at 0.4";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// The PNG file to write
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// Width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x800", value_parser = parse_size)]
    size: [u32; 2],
    /// How faces are coloured
    #[arg(long, default_value = "shaded", ignore_case = true, value_parser = one_of(Shading::ALL, Shading::name))]
    shading: Shading,
    /// Overlays to add, separated by commas
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = one_of(Overlay::ALL, Overlay::name))]
    show: Vec<Overlay>,
    /// Overlays to leave out
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true, hide_possible_values = true)]
    #[arg(value_parser = one_of(Overlay::ALL, Overlay::name))]
    hide: Vec<Overlay>,
    /// Largest distance between mesh and surface, in pixels
    #[arg(long, value_name = "PIXELS", default_value_t = 0.5, allow_hyphen_values = true)]
    pixel_error: f64,
    /// Also write the triangles that the GPU made for this view: all of them, in the model's coordinates
    #[arg(long, value_name = "FILE")]
    save_mesh: Option<PathBuf>,
    /// Print no summary
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    camera: Camera,
    #[command(flatten)]
    lesson: Lesson,
}

#[derive(Args)]
#[command(next_help_heading = "Camera")]
struct Camera {
    /// corner, front, back, left, right, top, bottom, or AZIMUTH,ELEVATION in degrees [default: from the model]
    #[arg(long, value_parser = parse_view, allow_hyphen_values = true)]
    view: Option<[f64; 2]>,
    /// Leave perspective out [default: for flat models]
    #[arg(long, conflicts_with = "perspective")]
    orthographic: bool,
    /// Use perspective on a flat model too
    #[arg(long)]
    perspective: bool,
    /// Stand the model on y, and not on z
    #[arg(long)]
    y_up: bool,
    /// Magnify the middle of the view
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, allow_hyphen_values = true)]
    zoom: f64,
    /// Put this point of the model in the middle of the picture
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_point, allow_hyphen_values = true)]
    look_at: Option<DVec3>,
    /// The length that one pixel covers, in the model's units; leaves perspective out
    #[arg(long, value_name = "LENGTH", conflicts_with = "perspective", allow_hyphen_values = true)]
    pixel_size: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "Teaching aids")]
struct Lesson {
    /// Show this object's control points, and keep the aids to it; counted from 0
    #[arg(long, value_name = "K")]
    object: Option<usize>,
    /// The parameter for casteljau and basis, as fractions of the domain
    #[arg(long, value_name = "U[,V]", default_value = "0.5", value_parser = parse_pair, allow_hyphen_values = true)]
    at: [f64; 2],
    /// Raise the degree by this much before drawing
    #[arg(long, value_name = "N", default_value_t = 0)]
    elevate: u8,
    /// Insert a knot before drawing, at fractions of the domain; may be repeated
    #[arg(long, value_name = "U[,V]", value_parser = parse_pair, allow_hyphen_values = true)]
    insert_knot: Vec<[f64; 2]>,
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let (input, output, picture) = (&arguments.source.input, &arguments.output, arguments.picture());
    picture.validate().map_err(Failure::usage)?;
    if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
        return Err(Failure::usage(format_args!("{}: a picture's name must end in .png", output.display())));
    }
    if let Some(path) = arguments.save_mesh.as_ref().filter(|path| Format::from_path(path).is_none()) {
        return Err(Failure::usage(format_args!(
            "{}: its extension names no mesh format, such as .stl",
            path.display()
        )));
    }
    let model = arguments.source.open()?;
    let mut evaluator = Evaluator::new(Backend::Gpu).map_err(|error| Failure::new(RenderError::from(error)))?;
    let rendered = match &arguments.save_mesh {
        Some(path) => picture.render_with_mesh(&model, &mut evaluator).map(|(image, mesh)| (image, Some((mesh, path)))),
        None => picture.render(&model, &mut evaluator).map(|image| (image, None)),
    };
    let (image, mesh) = rendered.map_err(|error| match error {
        RenderError::Setting(_) => Failure::usage(error),
        _ => Failure::in_file(input, error),
    })?;
    arguments::tell(input, "omitted", image.omissions());
    image.save(output).map_err(Failure::new)?;
    if let Some((mesh, path)) = mesh {
        write::save(&mesh, &mut Evaluator::new(Backend::Cpu).map_err(Failure::new)?, path).map_err(Failure::new)?;
    }
    if !arguments.quiet {
        let ([width, height], triangles) = (image.size(), terminal::count(image.triangles(), "triangle"));
        let used = BackendUsed::of(&evaluator);
        terminal::print([format!("{}: {width}x{height}, {triangles}, {used}", output.display())])?;
    }
    Ok(if model.omissions().is_empty() && image.omissions().is_empty() { Exit::Done } else { Exit::Partial })
}

impl Arguments {
    fn picture(&self) -> Picture {
        let Self { size: [width, height], camera, lesson, .. } = self;
        let mut picture = Picture::new().size(*width, *height).shading(self.shading).pixel_error(self.pixel_error);
        picture = self.show.iter().fold(picture, |picture, &overlay| picture.overlay(overlay, true));
        picture = self.hide.iter().fold(picture, |picture, &overlay| picture.overlay(overlay, false));
        picture =
            camera.view.into_iter().fold(picture, |picture, [azimuth, elevation]| picture.angles(azimuth, elevation));
        if camera.orthographic || camera.perspective {
            picture = picture.orthographic(camera.orthographic);
        }
        picture = camera.look_at.into_iter().fold(picture, Picture::look_at);
        picture = camera.pixel_size.into_iter().fold(picture, Picture::pixel_size);
        picture = lesson.object.into_iter().fold(picture, Picture::focus);
        picture = (0..lesson.elevate).fold(picture, |picture, _| picture.elevate());
        picture = lesson.insert_knot.iter().fold(picture, |picture, &[u, v]| picture.insert_knot(u, v));
        picture.y_up(camera.y_up).zoom(camera.zoom).parameter(lesson.at[0], lesson.at[1])
    }
}

fn parse_size(text: &str) -> Result<[u32; 2], &'static str> {
    text.split_once(['x', 'X', '×']).and_then(parse_both).ok_or("expected a width and a height, such as 1920x1080")
}

fn parse_point(text: &str) -> Result<DVec3, &'static str> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
    numbers
        .and_then(|it| <[f64; 3]>::try_from(it).ok())
        .map(DVec3::from)
        .ok_or("expected three numbers, such as 10,0,2.5")
}

/// One number stands for both.
fn parse_pair(text: &str) -> Result<[f64; 2], &'static str> {
    parse_both(text.split_once(',').unwrap_or((text, text))).ok_or("expected one number or two, such as 0.25,0.5")
}

fn parse_view(text: &str) -> Result<[f64; 2], String> {
    let named = View::ALL.iter().find(|view| view.name().eq_ignore_ascii_case(text)).map(|view| view.angles());
    named.or_else(|| text.split_once(',').and_then(parse_both)).ok_or_else(|| {
        let names: Vec<_> = View::ALL.iter().map(|view| view.name()).collect();
        format!("expected {}, or two angles such as 30,25", names.join(", "))
    })
}

fn parse_both<T: std::str::FromStr>((first, second): (&str, &str)) -> Option<[T; 2]> {
    Some([first.trim().parse().ok()?, second.trim().parse().ok()?])
}
