//! Runs `knotmesh bench` with no time to spare. Nothing here depends on how fast it is.
#![cfg(all(feature = "cli", feature = "gpu"))]

#[allow(dead_code, reason = "the other commands' tests use the rest")]
#[path = "../cli/support.rs"]
mod support;

use knotmesh::evaluate::Adapter;
use serde_json::{Value, json};

use crate::support::{Folder, assert_has, finish, saddle, scene};

fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn column(rows: &Value, key: &str) -> Value {
    items(rows).iter().map(|row| row[key].clone()).collect()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn median(stage: &Value) -> f64 {
    number(&stage["seconds"]["median"])
}

#[track_caller]
fn assert_close(actual: &Value, expected: f64) {
    assert!((number(actual) / expected - 1.0).abs() < 1e-12, "{actual} is not {expected}");
}

fn default_adapter() -> Adapter {
    Adapter::all().into_iter().next().expect("an adapter")
}

/// Checks that every figure follows from the times, and that the stages fit in the whole.
fn assert_consistent(result: &Value, vertices: f64) {
    let on_gpu = result["backend"] == "gpu";
    assert!(number(&result["runs"]) >= 3.0);
    assert_eq!(result["check"]["passed"], true);
    // f32 always rounds somewhere, so no error at all would mean that nothing was compared.
    assert_eq!(number(&result["check"]["normal"]) > 0.0, result["backend"] != "reference", "{result}");
    for name in ["upload", "compute", "read_back", "total", "limit"] {
        let stage = &result[name];
        if !on_gpu && matches!(name, "upload" | "read_back") {
            assert!(stage.is_null());
            continue;
        }
        let [min, max, spread] = ["min", "max", "spread"].map(|key| number(&stage["seconds"][key]));
        assert!(0.0 < min && min <= median(stage) && median(stage) <= max, "{stage}");
        assert!((0.0..=(max - min) / median(stage)).contains(&spread), "{stage}");
        assert!(name == "limit" || median(stage) <= median(&result["total"]), "{result}");
        assert_close(&stage["vertices_per_second"], vertices / median(stage));
        assert_close(&stage["share_of_limit"], median(&result["limit"]) / median(stage));
        if name != "upload" {
            assert_close(&stage["gigabytes_per_second"], 32e-9 * vertices / median(stage));
        }
    }
}

/// The text that a chart shows, and how many dots it has.
fn read_chart(svg: &str) -> (String, usize) {
    let document = roxmltree::Document::parse(svg).unwrap();
    let root = document.root_element();
    assert!(root.has_tag_name(("http://www.w3.org/2000/svg", "svg")));
    let named = |name| root.descendants().filter(move |node| node.has_tag_name(name));
    for (dot, (place, side)) in named("circle").flat_map(|dot| [(dot, ("cx", "width")), (dot, ("cy", "height"))]) {
        let [place, side] = [dot.attribute(place), root.attribute(side)].map(|it| it.unwrap().parse::<f64>().unwrap());
        assert!((0.0..side).contains(&place), "{dot:?} is off the page");
    }
    (Vec::from_iter(named("text").filter_map(|node| node.text())).join("\n"), named("circle").count())
}

#[test]
fn the_sweeps_give_consistent_json_and_a_chart() {
    let (folder, adapter) = (Folder::new(), default_adapter());
    let record = folder.run("bench --seconds 0 --json --chart speed.svg", 0).json();
    assert_eq!(
        record["adapter"],
        json!({"name": adapter.name(), "software": adapter.is_software(), "api": adapter.api()})
    );
    assert_eq!(record["passed"], true);

    let sweeps = &record["sweeps"];
    assert_eq!(column(sweeps, "name"), json!(["grid", "patches", "basis", "degree", "net"]));
    assert_eq!(column(&sweeps[0]["cases"], "vertices"), json!([256, 1024, 4096]));
    assert_eq!(column(&sweeps[1]["cases"], "vertices"), json!([256, 1024, 4096]));
    assert_eq!(sweeps[1]["skipped"], json!(["64", "256", "1024", "4096", "16384"]));
    assert_eq!(column(&sweeps[3]["cases"], "label"), json!(["1", "2", "3", "5", "7", "15"]));
    let cases: Vec<_> = items(sweeps).iter().flat_map(|sweep| items(&sweep["cases"])).collect();
    for case in &cases {
        assert_eq!(column(&case["results"], "backend"), json!(["gpu", "cpu", "reference"]));
        assert_eq!(column(&case["results"], "software"), json!([adapter.is_software(), false, false]));
        items(&case["results"]).iter().for_each(|result| assert_consistent(result, number(&case["vertices"])));
    }
    for stage in ["total", "compute"] {
        let gpu_wins = |case: &Value| median(&case["results"][0][stage]) < median(&case["results"][1][stage]);
        let grids = items(&sweeps[0]["cases"]);
        let first = (0..grids.len()).find(|&first| grids[first..].iter().all(gpu_wins));
        assert_eq!(record["crossover"][stage], json!(first.map(|first| &grids[first]["vertices"])));
    }

    let (text, dots) = read_chart(&folder.text("speed.svg"));
    assert_has(&text, &["Grid size", "Patch count", "Basis", "Degree", "Net size", "read-back", adapter.name()]);
    assert_eq!(dots, 4 * (cases.len() + 1), "four series, each with a dot in the legend");
    assert_labelled(&text, &adapter);
    assert_eq!(folder.files("."), ["speed.svg"]);
}

/// Wherever the GPU back end is named, a software adapter is called one.
fn assert_labelled(text: &str, adapter: &Adapter) {
    let lines: Vec<_> = text.lines().filter(|line| line.contains("gpu") || line.contains(adapter.name())).collect();
    assert!(lines.len() >= 4, "{text}");
    for line in lines {
        assert_eq!(line.contains("software"), adapter.is_software(), "{line}");
    }
}

#[test]
fn a_users_file_is_timed_on_a_named_adapter() {
    let name = if cfg!(unix) { "<a&b>\u{1b}.json" } else { "a&b.json" };
    let (folder, adapter) = (Folder::new().with(name, scene(&[saddle(), saddle()])), default_adapter());
    let mut command = folder.command("bench --grid 9x5 --seconds 0 --chart c.svg --report r.json --adapter");
    let table = finish(command.arg(adapter.name().to_uppercase()).arg(name), 0).stdout;
    assert_has(&table, &["2 objects, 90 vertices", "upload", "read-back", "GB/s", "on this job", "agrees with"]);
    assert!(!table.contains('\u{1b}'));
    assert_labelled(&table, &adapter);

    let record = &folder.report("r.json")[0];
    assert_eq!((&record["input"], column(&record["sweeps"], "name")), (&json!(name), json!(["file"])));
    assert_eq!(record["sweeps"][0]["cases"][0]["vertices"], 90);
    assert_has(&read_chart(&folder.text("c.svg")).0, &[&name.replace('\u{1b}', "\u{fffd}")]);
}

#[test]
fn a_fly_through_gives_each_zoom_its_frame_and_passes() {
    let folder = Folder::new();
    let flight: Value =
        serde_json::from_str(&folder.run("bench demo:plate --fly-through --seconds 0 --json", 0).stdout).unwrap();
    assert_eq!(column(&flight["zooms"], "zoom"), json!([1.0, 3.0, 10.0, 30.0, 100.0, 200.0]));
    assert_eq!(flight["adapter"]["api"], default_adapter().api());
    for zoom in items(&flight["zooms"]) {
        assert!(number(&zoom["triangles"]) > number(&flight["base_triangles"]), "{zoom}");
        assert!(0.0 < number(&zoom["cpu_seconds"]) && number(&zoom["cpu_seconds"]) <= number(&zoom["frame_seconds"]));
        assert!(
            items(&zoom["passes"]).len() == 11 && items(&zoom["passes"]).iter().any(|it| number(&it["seconds"]) > 0.0)
        );
    }
    let table = folder.run("bench demo:curves --fly-through --seconds 0", 0).stdout;
    assert_has(&table, &["split_edges", "on the cpu", default_adapter().api()]);
    assert_eq!(table.contains("software adapter"), default_adapter().is_software());
}

#[test]
fn a_wrong_adapter_is_refused_with_the_right_ones() {
    let (folder, adapter) = (Folder::new().with("c.svg", "earlier"), default_adapter());
    folder.refuses("bench --adapter abacus --chart c.svg --report r.json", 1, &["abacus", adapter.name()]);
    assert!(folder.run("bench --list-adapters", 0).stdout.starts_with(adapter.name()));
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_adapter_the_cpu_runs_alone() {
    let folder = Folder::new();
    let run = |arguments, exit| finish(support::without_adapter(&mut folder.command(arguments)), exit);
    let printed = run("bench demo:torus --grid 8x8 --seconds 0 --json --chart c.svg", 0);
    let record = printed.json();
    assert_eq!(column(&record["sweeps"][0]["cases"][0]["results"], "backend"), json!(["cpu", "reference"]));
    assert!(record["adapter"].is_null() && record["crossover"].is_null());
    for text in [printed.stderr, record["notes"].to_string(), read_chart(&folder.text("c.svg")).0] {
        assert_has(&text, &["only the CPU is timed"]);
    }
    for arguments in ["bench --backend gpu", "bench --adapter any", "bench --list-adapters"] {
        assert_has(&run(arguments, 1).stderr, &["no GPU adapter"]);
    }
}

#[test]
fn bad_requests_are_refused_before_any_timing() {
    let folder = Folder::new().with("model.json", scene(&[saddle()]));
    folder.refuses("bench --chart model.json", 2, &["model.json", ".svg"]);
    folder.refuses("bench --chart missing/c.svg", 1, &["c.svg", "cannot write the chart"]);
    folder.refuses("bench --backend cpu --adapter any", 2, &["--adapter", "--backend"]);
    folder.refuses("bench --seconds nan", 2, &["0 to 3600"]);
    folder.refuses("bench --tolerance 0.1", 2, &["INPUT"]);
    folder.refuses("bench absent.json", 1, &["absent.json"]);
    folder.refuses("bench model.json --grid 6000x6000", 1, &["model.json", "36000000 vertices", "coarser"]);
}

#[test]
fn the_manual_names_every_flag_of_its_own() {
    let help = Folder::new().run("bench --help", 0).stdout;
    let (own, _) = help.split_once("Mesh quality:").unwrap();
    let flags: Vec<_> = own.split_whitespace().filter(|word| word.starts_with("--") && *word != "--version").collect();
    assert!(flags.contains(&"--chart"));
    assert_has(include_str!("../../docs/bench.md"), &flags);
}
