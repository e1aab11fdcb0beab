//! `knotmesh bench --fly-through`: the cost of a frame as a camera closes in on a model.

use std::path::Path;
use std::time::{Duration, Instant};

use knotmesh::evaluate::EvaluateError;
use knotmesh::geometry::Bounds;
use knotmesh::plan::{PlanError, Prepared};
use knotmesh::tessellate::{BaseMesh, Tessellator, Viewpoint};
use knotmesh::{Backend, DAffine3, DMat4, DVec3, Error, Evaluator, Model, Options, wgpu};
use serde::Serialize;

use super::record::{Device, SOFTWARE_NOTE};
use crate::cli::terminal::{count, duration, row};

const SIZE: [u32; 2] = [1280, 800];
const ZOOMS: [f64; 6] = [1.0, 3.0, 10.0, 30.0, 100.0, 200.0];
/// How many frames a zoom gets, each from a slightly different side.
const FRAMES: [usize; 2] = [3, 101];
/// The eye is this many of the model's diagonals away, and zooms by narrowing its view.
const DISTANCE: f64 = 2.0;

#[derive(Serialize)]
pub struct Flight {
    input: String,
    version: &'static str,
    adapter: Option<Device>,
    size: [u32; 2],
    base_triangles: u64,
    base_seconds: f64,
    timestamps: bool,
    notes: Vec<&'static str>,
    zooms: Vec<Zoom>,
}

/// Medians over the frames at one zoom.
#[derive(Serialize)]
struct Zoom {
    zoom: f64,
    frames: usize,
    triangles: u64,
    /// To record and submit a frame, and from its start until its buffers are finished.
    cpu_seconds: f64,
    frame_seconds: f64,
    passes: Vec<PassTime>,
    /// Planning and evaluating for the same view; `None` if that mesh is over the triangle limit.
    replanned: Option<Replanned>,
}

#[derive(Serialize)]
struct PassTime {
    name: &'static str,
    seconds: f64,
}

#[derive(Serialize)]
struct Replanned {
    triangles: u64,
    seconds: f64,
}

#[derive(Clone, Copy)]
struct Camera {
    view: DAffine3,
    /// The length of a pixel at the target, which is `distance` away.
    pixel: f64,
    distance: f64,
}

impl Camera {
    fn new(target: DVec3, diagonal: f64, zoom: f64, frame: usize) -> Self {
        let (turn, distance) = (
            DAffine3::from_rotation_x(-1.1) * DAffine3::from_rotation_z(0.002 * frame as f64 - 0.5),
            DISTANCE * diagonal,
        );
        let view = DAffine3::from_translation(DVec3::NEG_Z * distance) * turn * DAffine3::from_translation(-target);
        Self { view, pixel: diagonal / f64::from(SIZE[1]) / zoom, distance }
    }

    fn viewpoint(self) -> Viewpoint {
        let [x, y] = SIZE.map(|side| 2.0 * self.distance / (self.pixel * f64::from(side)));
        let mut projection = DMat4::from_scale(DVec3::new(x, y, 1.0));
        (projection.z_axis.w, projection.w_axis.w) = (-1.0, 0.0);
        Viewpoint::new(self.view, projection, SIZE)
    }

    /// The pixel error for each object that is in the picture, and a hundredth of the model's size for the others.
    fn tolerances(self, model: &Model) -> Vec<f64> {
        let mut tolerances = vec![self.distance / DISTANCE / 100.0; model.objects().len()];
        for copy in model.placements() {
            for object in model.parts()[copy.part].objects() {
                let corners = model.objects()[object].shape().bounds().corners();
                let seen = Bounds::of(corners.map(|corner| (self.view * copy.transform).transform_point3(corner)));
                let reach = |axis: usize| f64::from(SIZE[axis]) / 2.0 * self.pixel * -seen.min().z / self.distance;
                if (0..2).all(|axis| seen.min()[axis] <= reach(axis) && seen.max()[axis] >= -reach(axis)) {
                    tolerances[object] = Viewpoint::DEFAULT_PIXEL_ERROR * self.pixel;
                }
            }
        }
        tolerances
    }
}

pub fn fly(input: &Path, model: &Model, evaluator: &mut Evaluator, time: Duration) -> Result<Option<Flight>, Error> {
    let start = Instant::now();
    let prepared = Prepared::new(model, &Options::new())?;
    let base = BaseMesh::new(&prepared, &Options::new())?;
    let (base_seconds, base_triangles) = (start.elapsed().as_secs_f64(), base.plan().triangle_count());
    let Some((target, diagonal)) = target(&base)? else { return Ok(None) };
    let (mut tessellator, mut zooms, mut timestamps) = (Tessellator::new(base, evaluator)?, Vec::new(), true);
    let (device, queue) =
        evaluator.device().map(|(it, queue)| (it.clone(), queue.clone())).ok_or(EvaluateError::NoAdapter)?;
    let wait = || device.poll(wgpu::PollType::wait_indefinitely()).map_err(|_| EvaluateError::DeviceLost);
    for zoom in ZOOMS {
        let (camera, started, mut times) =
            (|frame| Camera::new(target, diagonal, zoom, frame), Instant::now(), Vec::new());
        // The first frame warms up.
        while times.len() <= FRAMES[0]
            || times.len() <= FRAMES[1] && started.elapsed() < time / (2 * ZOOMS.len() as u32)
        {
            let (start, mut encoder) = (Instant::now(), device.create_command_encoder(&Default::default()));
            tessellator.record(&mut encoder, &camera(times.len() + 1).viewpoint());
            queue.submit([encoder.finish()]);
            let on_cpu = start.elapsed();
            wait()?;
            times.push([on_cpu, start.elapsed()]);
        }
        let [cpu_seconds, frame_seconds] = [0, 1].map(|kind| median(times[1..].iter().map(|it| it[kind])));
        let timings =
            (0..FRAMES[0]).map(|_| tessellator.time_passes(&camera(0).viewpoint())).collect::<Result<Vec<_>, _>>()?;
        timestamps &= timings.iter().all(|timing| timing.timestamps);
        let pass = |(i, &(name, _)): (usize, &(_, _))| PassTime {
            name,
            seconds: median(timings.iter().map(|it| it.passes[i].1)),
        };
        let (passes, triangles) =
            (timings[0].passes.iter().enumerate().map(pass).collect(), tessellator.figures()?.triangles);

        let (options, mut replanned) = (Options::new().angle(40.0).max_triangles(8_000_000), Vec::new());
        for _ in 0..FRAMES[0] {
            let start = Instant::now();
            let plan = match prepared.plan(&options.clone().object_tolerances(camera(0).tolerances(model))) {
                Err(PlanError::TooLarge { .. }) => break,
                plan => plan?,
            };
            let _mesh = evaluator.gpu_mesh(&plan)?;
            wait()?;
            replanned.push((plan.triangle_count(), start.elapsed()));
        }
        let replanned = replanned
            .first()
            .map(|&(triangles, _)| Replanned { triangles, seconds: median(replanned.iter().map(|it| it.1)) });
        zooms.push(Zoom { zoom, frames: times.len() - 1, triangles, cpu_seconds, frame_seconds, passes, replanned });
    }
    let notes = Vec::from_iter(evaluator.adapter().filter(|it| it.is_software()).map(|_| SOFTWARE_NOTE));
    let (input, version, adapter) =
        (input.display().to_string(), env!("CARGO_PKG_VERSION"), evaluator.adapter().map(Device::from));
    Ok(Some(Flight { input, version, adapter, size: SIZE, base_triangles, base_seconds, timestamps, notes, zooms }))
}

/// A vertex in the middle of the object that has the most, and the size of the model.
fn target(base: &BaseMesh) -> Result<Option<(DVec3, f64)>, Error> {
    let mesh = Evaluator::new(Backend::Cpu)?.mesh(base.plan())?;
    let objects =
        mesh.instances().iter().flat_map(|copy| mesh.parts()[copy.part].objects().iter().map(move |it| (copy, it)));
    let busiest = objects.filter(|(_, it)| !it.vertices.is_empty()).max_by_key(|(_, it)| it.vertices.len());
    let diagonal = Bounds::of(mesh.triangles().flatten().chain(mesh.segments().flatten())).diagonal();
    Ok(busiest.filter(|_| diagonal > 0.0).map(|(copy, object)| {
        let middle = object.vertices.start.midpoint(object.vertices.end) as u32;
        (copy.transform.transform_point3(mesh.parts()[copy.part].point(middle)), diagonal)
    }))
}

fn median(times: impl Iterator<Item = Duration>) -> f64 {
    let mut times: Vec<Duration> = times.collect();
    times.sort_unstable();
    times[times.len() / 2].as_secs_f64()
}

impl Flight {
    pub fn lines(&self) -> Vec<String> {
        let mut lines =
            vec![format!("knotmesh {}: {} at {} × {}", self.version, self.input, self.size[0], self.size[1])];
        lines.extend(self.adapter.iter().flat_map(|adapter| [row("gpu", adapter), row("api", &adapter.api)]));
        lines.push(row(
            "base mesh",
            format_args!("{} in {}", count(self.base_triangles, "triangle"), duration(self.base_seconds)),
        ));
        let mut add = |label: &str, cell: &dyn Fn(&Zoom) -> String| {
            lines.push(
                self.zooms.iter().fold(format!("  {label:<22}"), |line, zoom| format!("{line}{:>10}", cell(zoom))),
            );
        };
        let milliseconds = |seconds: f64| format!("{:.2}", 1e3 * seconds);
        let replanned =
            |zoom: &Zoom, cell: &dyn Fn(&Replanned) -> String| zoom.replanned.as_ref().map_or("-".into(), cell);
        add("zoom", &|it| it.zoom.to_string());
        add("triangles", &|it| it.triangles.to_string());
        add("frame, ms", &|it| milliseconds(it.frame_seconds));
        add("  on the cpu", &|it| milliseconds(it.cpu_seconds));
        for (index, pass) in self.zooms[0].passes.iter().enumerate() {
            add(&format!("  {}", pass.name), &|it| milliseconds(it.passes[index].seconds));
        }
        add("planned for it, ms", &|zoom| replanned(zoom, &|it| milliseconds(it.seconds)));
        add("  triangles", &|zoom| replanned(zoom, &|it| it.triangles.to_string()));
        add("  against a frame", &|zoom| replanned(zoom, &|it| format!("{:.1} ×", it.seconds / zoom.frame_seconds)));
        let clock =
            if self.timestamps { "timestamp queries" } else { "the host's clock, with a submit and a wait each" };
        lines.extend([String::new(), format!("Medians. The passes are timed apart, by {clock}.")]);
        lines.extend(self.notes.iter().map(ToString::to_string));
        lines
    }
}
