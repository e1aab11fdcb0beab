//! What must hold for any content at all. The fuzz targets share this file.

use knotmesh::diagnostic::Severity;
use knotmesh::{Backend, Evaluator, Model, Options, Plan, read};

/// How many kinds of request there are.
pub const REQUESTS: usize = 6;
/// The request for a small fixed grid.
pub const GRID: usize = 5;

/// Small enough to mesh in milliseconds, so that a slow run shows work that the limit misses.
const MAX_TRIANGLES: u64 = 30_000;

/// Reads the content and meshes it in one of the [`REQUESTS`] ways. Returns all that a user is
/// told: the error, or the warnings, defects and omissions.
///
/// # Panics
/// If a message could steer a terminal, a vertex is not finite, or an object is lost
/// without a word.
pub fn run(name: &str, content: &[u8], request: usize) -> Vec<String> {
    outcome(name, content, request).unwrap_or_else(|error| vec![error])
}

/// Like [`run`], but keeps an error apart from the warnings and omissions of a mesh that was made.
pub fn outcome(name: &str, content: &[u8], request: usize) -> Result<Vec<String>, String> {
    read_and_mesh(name, content, request)
        .map_err(|error| error.to_string())
        .inspect(|messages| messages.iter().for_each(|message| assert_printable(message)))
        .inspect_err(|error| assert_printable(error))
}

/// A scene of the implicit surface with this expression.
pub fn scene_of(expression: &[u8]) -> String {
    let expression = serde_json::Value::from(String::from_utf8_lossy(expression));
    let object = format!(r#""type": "implicit_surface", "expression": {expression}, "box": [[-2, -2, -2], [2, 2, 2]]"#);
    format!(r#"{{"version": 1, "objects": [{{{object}}}]}}"#)
}

fn read_and_mesh(name: &str, content: &[u8], request: usize) -> Result<Vec<String>, knotmesh::Error> {
    let model = read::bytes(name, content)?;

    let plan = Plan::new(&model, &options(&model, request).max_triangles(MAX_TRIANGLES))?;
    assert!(plan.triangle_count() <= MAX_TRIANGLES, "the plan is over its limit");
    let mut evaluator = Evaluator::new(Backend::Cpu)?;
    let mesh = evaluator.mesh(&plan)?;
    let omissions = model.omissions().iter().chain(plan.omissions()).map(ToString::to_string);
    let collapsed = evaluator.notes().iter().filter(|note| objects_named(note) > 0);
    let defects =
        plan.diagnostics().iter().filter(|it| it.severity() == Severity::Defect).map(|it| format!("defect: {it}"));
    let messages: Vec<String> =
        omissions.chain(defects).chain(model.warnings().iter().chain(collapsed).cloned()).collect();

    let parts = mesh.parts();
    let mut corners = mesh.triangles().flatten().chain(mesh.segments().flatten()).take(1 << 20);
    assert!(corners.all(|corner| corner.is_finite()), "a position is not finite");
    let mut normals = parts.iter().flat_map(|part| part.vertices()).flat_map(|vertex| vertex.normal);
    assert!(normals.all(f32::is_finite), "a normal is not finite");
    let ranges = parts.iter().flat_map(|part| part.objects());
    let meshed = ranges.filter(|range| !(range.triangles.is_empty() && range.segments.is_empty())).count();
    let warned: usize = model.warnings().iter().chain(evaluator.notes()).map(|text| objects_named(text)).sum();
    let lost = model.objects().len() - meshed;
    assert!(lost <= plan.omissions().len() + warned, "of {lost} lost objects, some are not named in {messages:?}");
    Ok(messages)
}

/// How many objects a warning stands for, as in "object 3 and 2 more collapsed".
fn objects_named(warning: &str) -> usize {
    let more = warning.rsplit_once(" more ").and_then(|(head, _)| head.rsplit(' ').next()?.parse().ok());
    if warning.starts_with("object ") { 1 + more.unwrap_or(0) } else { 0 }
}

fn options(model: &Model, request: usize) -> Options {
    let size = || model.bounds().diagonal();
    match request % REQUESTS {
        0 => Options::new(),
        1 => Options::new().tolerance(size() / 30.0),
        2 => Options::new().tolerance(0.1).flip(true),
        3 => Options::new().angle(60.0).sew(size() / 100.0),
        4 => Options::new().tolerance(size()).max_edge(size() / 4.0),
        GRID.. => Options::new().grid(5, 4),
    }
}

fn assert_printable(text: &str) {
    assert!(!text.contains(char::is_control), "a control character is in {text:?}");
}
