//! Real files against OpenCASCADE's exact figures for them.

use std::path::{Path, PathBuf};

use knotmesh::diagnostic::Kind;
use knotmesh::plan::Prepared;
use knotmesh::{Backend, Evaluator, Options, Plan, read};
use serde_json::Value;

/// Files that OpenCASCADE misreads, with their true area and volume.
///
/// head_back is half of a hollow ball, of radii 59 and 60, with a short tube on it. The table counts
/// the complement of one outer quarter (34,450 mm² for 10,789), and so nearly all of the ball's volume.
///
/// rot_ec11n has two equal wedges of 0.47 mm², and lists the vertices of one's arcs the wrong way round.
/// The table takes the long way round those, which makes it a disc of 105 mm², and leaves the solid open.
const MISREAD: [(&str, [f64; 2]); 2] = [
    ("step/stepcode_s1-c5-head_back.stp", [47_635.0, 23_635.0]),
    ("step/marbastlib_rot_ec11n.step", [1_091.0, 1_007.0]),
];

/// Files with a surface that folds over itself or has a part of no area, and so has no sound mesh.
const DEGENERATE: [&str; 3] = ["persky_surf128.igs", "brlcad_vsp.stp", "afem_defaultwing_openvsp_3_15_0.step"];

/// A row of expected.tsv.
struct Expected {
    is_solid: bool,
    tolerance: f64,
    area: f64,
    volume: f64,
    edge_gap: f64,
}

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// The corpus, or a folder beside it.
fn shared(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("KNOTMESH_CORPUS").expect("KNOTMESH_CORPUS is not set")).join(name)
}

fn check_folder(corpus: &str, name: &str, check: impl Fn(&Path, &Expected) -> Outcome) {
    let folder = shared(corpus);
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> =
        table.lines().filter(|row| row.starts_with(name)).map(|row| row.split('\t').collect()).collect();
    assert!(!rows.is_empty(), "the corpus has no {name} files");
    let faults = rows.iter().filter_map(|row| {
        let [tolerance, area, volume, edge_gap] = [4, 5, 6, 7].map(|column| row[column].parse().unwrap());
        let [area, volume] = MISREAD.iter().find(|(file, _)| *file == row[0]).map_or([area, volume], |known| known.1);
        let outcome =
            check(&folder.join(row[0]), &Expected { is_solid: row[2] == "1", tolerance, area, volume, edge_gap });
        outcome.err().map(|fault| format!("{}: {fault}", row[0]))
    });
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{} of {} files fail:\n{}", faults.len(), rows.len(), faults.join("\n"));
}

fn has_its_figures(path: &Path, expected: &Expected) -> Outcome {
    let model = read::open(path)?;
    let prepared = Prepared::new(&model, &Options::new())?;
    let plan = prepared.plan(&Options::new().tolerance(expected.tolerance).angle(0.5f64.to_degrees()))?;
    if let Some(omission) = model.omissions().iter().chain(plan.omissions()).next() {
        return Err(omission.to_string().into());
    }
    let mesh = Evaluator::new(Backend::Cpu)?.mesh(&plan)?;
    let is_excused = |kind| {
        matches!(kind, Kind::FoldedTriangles | Kind::FlatTriangles)
            && DEGENERATE.iter().any(|name| path.ends_with(name))
    };
    let fault = if (mesh.area() / expected.area - 1.0).abs() > 0.03 {
        format!("area {}, not {}", mesh.area(), expected.area)
    } else if expected.is_solid && !mesh.topology().is_closed() {
        format!("{} open edges", mesh.topology().open_edges)
    } else if expected.is_solid && (mesh.volume() - expected.volume).abs() > expected.area * expected.tolerance {
        format!("volume {}, not {}", mesh.volume(), expected.volume)
    } else if let Some(defect) = plan.diagnostics().iter().find(|it| !is_excused(it.kind())) {
        defect.to_string()
    } else if plan.edge_gap() > 1.5 * expected.edge_gap + 0.25 * expected.tolerance {
        format!("edge gap {}, not {}", plan.edge_gap(), expected.edge_gap)
    } else if !mesh.topology().is_closed() || has_free_edges(&prepared) {
        // A sheet keeps the file's front, even if the samples of two free edges happen to meet.
        return Ok(());
    } else if mesh.volume() <= 0.0 {
        format!("it is closed, and inside out: volume {}", mesh.volume())
    } else {
        return stays_closed(&prepared, expected.tolerance);
    };
    Err(fault.into())
}

fn has_free_edges(prepared: &Prepared) -> bool {
    let bodies = (0..prepared.model().parts().len()).flat_map(|part| prepared.brep(part).bodies());
    bodies.flat_map(|body| body.shells()).any(|shell| !shell.is_closed())
}

fn stays_closed(prepared: &Prepared, tolerance: f64) -> Outcome {
    for factor in [10.0, 0.1] {
        let plan = prepared.plan(&Options::new().tolerance(factor * tolerance))?;
        let open = Evaluator::new(Backend::Cpu)?.mesh(&plan)?.topology().open_edges;
        if open > 0 {
            return Err(format!("{open} open edges at {factor} × the tolerance").into());
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs KNOTMESH_CORPUS"]
fn step_files_have_their_area_closure_and_volume() {
    check_folder(".", "step/", has_its_figures);
}

#[test]
#[ignore = "needs KNOTMESH_CORPUS"]
fn iges_files_have_their_area_closure_and_volume() {
    check_folder(".", "iges/", has_its_figures);
}

#[test]
#[ignore = "needs KNOTMESH_CORPUS"]
fn wide_step_files_have_their_area_closure_and_volume() {
    check_folder("../wide", "step/", has_its_figures);
}

#[test]
#[ignore = "needs KNOTMESH_CORPUS"]
fn wide_iges_files_have_their_area_closure_and_volume() {
    check_folder("../wide", "iges/", has_its_figures);
}

#[test]
#[ignore = "needs KNOTMESH_CORPUS"]
fn solids_have_no_defect_in_a_strict_plan() {
    for corpus in [".", "../wide"] {
        check_folder(corpus, "step/", |path, expected| {
            let plan = Plan::new(&read::open(path)?, &Options::new().strict(true))?;
            let Some(defect) = plan.diagnostics().first().filter(|_| expected.is_solid) else { return Ok(()) };
            Err(defect.to_string().into())
        });
    }
}

/// Each of these was once meshed wrong with no word of it.
#[test]
#[ignore = "needs KNOTMESH_CORPUS"]
fn hard_solids_have_their_volume() {
    let cases: Vec<Value> = serde_json::from_slice(&std::fs::read(shared("../cases/cases.json")).unwrap()).unwrap();
    let solids = cases.iter().filter(|case| case["file"].as_str().unwrap().starts_with("solids/"));
    let volumes: Vec<_> = solids.filter_map(|case| Some((case, case["volume"].as_f64()?))).collect();
    assert!(volumes.len() > 10);
    for (case, volume) in volumes {
        let model = read::open(shared("../cases").join(case["file"].as_str().unwrap())).unwrap();
        let plan = Plan::new(&model, &case["options"][1].as_f64().into_iter().fold(Options::new(), Options::tolerance))
            .unwrap();
        let mesh = Evaluator::new(Backend::Cpu).unwrap().mesh(&plan).unwrap();
        assert!(
            mesh.topology().is_closed() && (mesh.volume() / volume - 1.0).abs() < 0.03,
            "{case}: {}",
            mesh.volume()
        );
    }
}

/// Only a few large faces have vertices that a triangulator puts off, and may then take in any order.
#[test]
#[ignore = "needs KNOTMESH_CORPUS"]
fn step_files_give_the_same_fine_mesh_on_every_run() {
    check_folder(".", "step/", |path, expected| {
        let (model, options) = (read::open(path)?, Options::new().tolerance(expected.tolerance / 5.0).angle(15.0));
        let mesh = || Evaluator::new(Backend::Cpu).unwrap().mesh(&Plan::new(&model, &options).unwrap()).unwrap();
        let first = mesh();
        if mesh() == first && mesh() == first { Ok(()) } else { Err("the meshes differ".into()) }
    });
}
