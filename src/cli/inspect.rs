//! `knotmesh inspect`

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use knotmesh::brep::Repair;
use knotmesh::model::{Shape, Unit};
use knotmesh::plan::Prepared;
use knotmesh::{Backend, Evaluator, Options, Plan, scene, write};
use serde::Serialize;

use super::arguments::{self, Quality, Source};
use super::paths::Identity;
use super::terminal::{self, count, rounded, row};
use super::{Exit, Failure};

const AFTER_HELP: &str = "\
Examples:
  knotmesh inspect part.step --tolerance 0.01
  knotmesh inspect part.step --object 12 --svg face.svg --extract face.json";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Show only this face, counted from 0 as in messages and `info`
    #[arg(long, value_name = "K")]
    object: Option<usize>,
    /// Draw the face's parameter domain: loops, seams, grid, constraint edges and Steiner points
    #[arg(long, value_name = "FILE", requires = "object")]
    svg: Option<PathBuf>,
    /// Save the face alone as a scene, to attach to a bug report
    #[arg(long, value_name = "FILE.json", requires = "object")]
    extract: Option<PathBuf>,
    #[command(flatten)]
    quality: Quality,
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let (options, input) = (arguments.quality.options()?, &arguments.source.input);
    check_outputs(arguments)?;
    let model = arguments.source.open()?;
    if let Some(object) = arguments.object {
        match model.objects().get(object).map(|it| it.shape()) {
            Some(Shape::Face(_)) => {}
            Some(_) => return Err(Failure::in_file(input, format_args!("object {object} is not a face"))),
            None => {
                let has = count(model.objects().len() as u64, "object");
                return Err(Failure::in_file(input, format_args!("there is no object {object}: it has {has}, from 0")));
            }
        }
        // Before planning, since a face that planning fails on is the one to attach.
        if let Some(path) = &arguments.extract {
            save(path, &scene::to_json(&model.extract(object)))?;
        }
    }
    let failure = |error| arguments::plan_failure(input, error);
    let prepared = Prepared::new(&model, &options).map_err(failure)?;
    let plan = prepared.plan(&options).map_err(failure)?;
    let inspection = Inspection::new(input, &prepared, &plan, arguments.object)?;
    terminal::print(if arguments.json { vec![terminal::json(&inspection)] } else { inspection.lines() })?;
    if let Some((path, object)) = arguments.svg.as_ref().zip(arguments.object) {
        draw(input, &prepared, object, &options, path)?;
    }
    Ok(Exit::Done)
}

fn check_outputs(arguments: &Arguments) -> Result<(), Failure> {
    let has_extension = |path: &Path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"));
    if let Some(path) = arguments.extract.as_deref().filter(|path| !has_extension(path)) {
        return Err(Failure::usage(format_args!("{}: a scene's name must end in .json", path.display())));
    }
    let mut taken = vec![Identity::of(&arguments.source.input)];
    for path in arguments.svg.iter().chain(&arguments.extract) {
        if taken.contains(&Identity::of(path)) {
            return Err(Failure::usage(format_args!(
                "{} is named twice: give each output its own name",
                path.display()
            )));
        }
        taken.push(Identity::of(path));
    }
    Ok(())
}

fn draw(input: &Path, prepared: &Prepared, object: usize, options: &Options, path: &Path) -> Result<(), Failure> {
    let svg = write::domain_svg(prepared, object, options).map_err(|error| arguments::plan_failure(input, error))?;
    save(path, &svg.ok_or_else(|| Failure::in_file(input, format_args!("object {object} has no loops to draw")))?)
}

fn save(path: &Path, text: &str) -> Result<(), Failure> {
    fs::write(path, text).map_err(|error| Failure::in_file(path, format_args!("cannot write the file: {error}")))
}

#[derive(Serialize)]
struct Inspection<'a> {
    input: String,
    unit: Option<&'static str>,
    tolerance: Option<f64>,
    faces: Vec<FaceRow<'a>>,
}

/// Areas and triangles are those of one copy, in its part's coordinates.
#[derive(Serialize)]
struct FaceRow<'a> {
    object: usize,
    name: &'a str,
    /// Its analytic form, or "nurbs".
    surface: &'static str,
    triangles: usize,
    area: f64,
    deviation: Option<f64>,
    edge_gap: f64,
    /// How many of its edges no other face shares.
    free_edges: usize,
    repairs: Vec<&'static str>,
    /// Its defects, or why it is omitted.
    diagnostics: Vec<&'a str>,
}

impl<'a> Inspection<'a> {
    fn new(input: &Path, prepared: &Prepared, plan: &'a Plan, only: Option<usize>) -> Result<Self, Failure> {
        let model = plan.model();
        let mesh =
            Evaluator::new(Backend::Cpu).and_then(|mut it| it.mesh(plan)).map_err(|it| Failure::in_file(input, it))?;
        let mut faces = BTreeMap::new();
        for (part, object) in
            model.parts().iter().enumerate().flat_map(|(part, it)| it.objects().map(move |i| (part, i)))
        {
            let (Shape::Face(stated), true) = (model.objects()[object].shape(), only.is_none_or(|it| it == object))
            else {
                continue;
            };
            let healed = prepared.face(object);
            let edges = healed.into_iter().flat_map(|face| face.coedges()).map(|coedge| coedge.edge());
            let row = FaceRow {
                object,
                name: model.objects()[object].name(),
                surface: stated.analytic().map_or("nurbs", |form| form.name()),
                triangles: 0,
                area: 0.0,
                deviation: None,
                edge_gap: 0.0,
                free_edges: edges
                    .filter(|it| it.curve().is_some() && prepared.brep(part).faces_along(it.id()).count() == 1)
                    .count(),
                repairs: healed.unwrap_or(stated).repairs().map(Repair::name).collect(),
                diagnostics: Vec::new(),
            };
            faces.insert(object, row);
        }
        for figures in plan.figures() {
            faces
                .entry(figures.object)
                .and_modify(|row| (row.deviation, row.edge_gap) = (figures.deviation, figures.edge_gap));
        }
        for (object, diagnostic) in plan.diagnostics().iter().filter_map(|it| Some((it.object()?, it))) {
            faces.entry(object).and_modify(|row| row.diagnostics.push(diagnostic.message()));
        }
        for (part, range) in mesh.parts().iter().flat_map(|part| part.objects().iter().map(move |range| (part, range)))
        {
            let corners =
                part.triangles()[range.triangles.clone()].iter().map(|it| it.map(|vertex| part.point(vertex)));
            let area = || corners.fold(0.0, |sum, [a, b, c]| sum + (b - a).cross(c - a).length() / 2.0);
            faces.entry(range.object).and_modify(|row| (row.triangles, row.area) = (range.triangles.len(), area()));
        }
        let (input, unit) = (input.display().to_string(), model.unit().map(Unit::symbol));
        Ok(Self { input, unit, tolerance: plan.tolerance(), faces: faces.into_values().collect() })
    }

    fn lines(&self) -> Vec<String> {
        let mut lines = vec![format!("{}: {}", self.input, count(self.faces.len() as u64, "face"))];
        let unit = self.unit.map_or(String::new(), |unit| format!(" {unit}"));
        lines.extend(self.tolerance.map(|tolerance| row("tolerance", rounded(tolerance, 6) + &unit)));
        let mut made: BTreeMap<&str, u64> = BTreeMap::new();
        self.faces.iter().flat_map(|face| &face.repairs).for_each(|repair| *made.entry(repair).or_default() += 1);
        let made: Vec<String> =
            made.into_iter().map(|(repair, faces)| format!("{repair} on {}", count(faces, "face"))).collect();
        lines.push(row("repairs", if made.is_empty() { "none".into() } else { made.join(", ") }));
        let line = |[object, surface, triangles, area, deviation, gap, free, rest]: [&str; 8]| {
            format!("{object:>8}  {surface:<10} {triangles:>9} {area:>11} {deviation:>10} {gap:>9} {free:>10}  {rest}")
                .trim_end()
                .to_owned()
        };
        lines.push(line([
            "object",
            "surface",
            "triangles",
            "area",
            "deviation",
            "edge gap",
            "free edges",
            "name and repairs",
        ]));
        for face in &self.faces {
            let [object, triangles, free] = [face.object, face.triangles, face.free_edges].map(|it| it.to_string());
            let deviation = face.deviation.map_or("-".into(), |deviation| rounded(deviation, 3));
            let repairs =
                if face.repairs.is_empty() { String::new() } else { format!("({})", face.repairs.join(", ")) };
            let rest = format!("{} {repairs}", face.name);
            let (area, gap) = (rounded(face.area, 5), rounded(face.edge_gap, 2));
            lines.push(line([&object, face.surface, &triangles, &area, &deviation, &gap, &free, rest.trim()]));
            lines.extend(face.diagnostics.iter().map(|message| format!("{:10}! {message}", "")));
        }
        lines
    }
}
