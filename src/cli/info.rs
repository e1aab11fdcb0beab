//! `knotmesh info`

use clap::Args;
use knotmesh::Model;
use knotmesh::geometry::{Direction, KnotVector};
use knotmesh::model::{Object, Shape, Unit};
use serde::Serialize;

use super::arguments::Source;
use super::report::Omitted;
use super::terminal::{self, count, rounded, row};
use super::{Exit, Failure};

const AFTER_HELP: &str = "\
Examples:
  knotmesh info demo:torus
  knotmesh info part.step --json";

/// The text lists this many objects; JSON lists all.
const LISTED_OBJECTS: usize = 40;

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Print one JSON object, with every curve and surface in it
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let model = arguments.source.open()?;
    let info = Info::new(arguments.source.input.display().to_string(), &model);
    terminal::print(if arguments.json { vec![terminal::json(&info)] } else { info.lines() })?;
    // Freeing a large model would only delay the exit.
    std::mem::forget(model);
    Ok(Exit::Done)
}

#[derive(Serialize)]
struct Info<'a> {
    input: String,
    unit: Option<&'static str>,
    surfaces: u64,
    trimmed_surfaces: u64,
    curves: u64,
    parts: u64,
    placements: u64,
    bounds: Option<Extent>,
    objects: Vec<ObjectInfo<'a>>,
    omissions: Vec<Omitted>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Extent {
    min: [f64; 3],
    max: [f64; 3],
    diagonal: f64,
}

/// The lists have one entry for each parameter.
#[derive(Serialize)]
struct ObjectInfo<'a> {
    index: usize,
    name: &'a str,
    #[serde(rename = "type")]
    kind: &'static str,
    degree: Vec<usize>,
    control_points: Vec<usize>,
    domain: Vec<[f64; 2]>,
    rational: bool,
    trimmed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    expression: Option<&'a str>,
}

impl<'a> Info<'a> {
    fn new(input: String, model: &'a Model) -> Self {
        let objects: Vec<_> = model.objects().iter().enumerate().map(ObjectInfo::new).collect();
        let number_of = |test: fn(&&ObjectInfo) -> bool| objects.iter().filter(test).count() as u64;
        let bounds = Some(model.bounds()).filter(|bounds| !bounds.is_empty());
        Self {
            input,
            unit: model.unit().map(Unit::symbol),
            surfaces: number_of(|object| object.kind.ends_with("surface")),
            trimmed_surfaces: number_of(|object| object.trimmed),
            curves: number_of(|object| object.kind == "curve"),
            parts: model.parts().len() as u64,
            placements: model.placements().len() as u64,
            bounds: bounds.map(|it| Extent { min: it.min().into(), max: it.max().into(), diagonal: it.diagonal() }),
            objects,
            omissions: model.omissions().iter().map(Omitted::from).collect(),
            warnings: model.warnings(),
        }
    }

    fn lines(&self) -> Vec<String> {
        let (surfaces, curves) = (count(self.surfaces, "surface"), count(self.curves, "curve"));
        let mut lines = vec![
            self.input.clone(),
            row("shapes", format_args!("{surfaces} ({} trimmed), {curves}", self.trimmed_surfaces)),
            row("assembly", format_args!("{}, {}", count(self.parts, "part"), count(self.placements, "placement"))),
            row("unit", self.unit.unwrap_or("none")),
        ];
        if let Some(Extent { min, max, diagonal }) = &self.bounds {
            let [min, max] = [min, max].map(|corner| corner.map(|value| rounded(value, 7)).join(", "));
            lines.push(row("bounds", format_args!("({min}) to ({max}), diagonal {}", rounded(*diagonal, 6))));
        }
        lines.extend(self.objects.iter().take(LISTED_OBJECTS).map(ObjectInfo::line));
        if self.objects.len() > LISTED_OBJECTS {
            lines.push(format!("  and {} more, which --json lists", self.objects.len() - LISTED_OBJECTS));
        }
        lines
    }
}

impl<'a> ObjectInfo<'a> {
    fn new((index, object): (usize, &'a Object)) -> Self {
        let (kind, bases, weights, trimmed): (_, Vec<&KnotVector>, _, _) = match object.shape() {
            Shape::Curve(curve) => ("curve", vec![curve.knots()], curve.weights(), false),
            Shape::Face(face) => {
                let bases = Direction::BOTH.map(|direction| face.surface().knots(direction));
                ("surface", bases.into(), face.surface().weights(), face.is_trimmed())
            }
            Shape::Implicit(_) => ("implicit surface", Vec::new(), None, false),
            _ => ("other", Vec::new(), None, false),
        };
        Self {
            index,
            name: object.name(),
            kind,
            degree: bases.iter().map(|basis| basis.degree()).collect(),
            control_points: bases.iter().map(|basis| basis.control_count()).collect(),
            domain: bases.iter().map(|basis| basis.domain()).collect(),
            rational: weights.is_some_and(|weights| weights.iter().any(|&weight| weight != weights[0])),
            trimmed,
            expression: if let Shape::Implicit(surface) = object.shape() { Some(surface.expression()) } else { None },
        }
    }

    fn line(&self) -> String {
        let by = |values: &[usize]| values.iter().map(usize::to_string).collect::<Vec<_>>().join("x");
        let domain: Vec<_> = self.domain.iter().map(|[start, end]| format!("[{start}, {end}]")).collect();
        let trimmed = if self.trimmed { "trimmed " } else { "" };
        let rational = if self.rational { "rational " } else { "" };
        let name = if self.name.is_empty() { String::new() } else { format!(" \"{}\"", self.name) };
        let (degree, points, domain) = (by(&self.degree), by(&self.control_points), domain.join(" x "));
        let text = match self.expression {
            Some(expression) => format!("{}{name}, {expression:.200}", self.kind),
            None => format!("{trimmed}{rational}{}{name}, degree {degree}, {points} points, on {domain}", self.kind),
        };
        row(&format!("object {}", self.index), text)
    }
}
