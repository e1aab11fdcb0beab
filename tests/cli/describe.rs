//! `eval`, `info` and the help.

use serde_json::json;

use crate::support::*;

#[test]
fn eval_gives_a_curve_s_point_and_derivatives_for_each_parameter() {
    let values = Folder::new().with("c.json", CUBIC).run("eval c.json --at 0.3 --at 1", 0).json();
    assert_eq!(values.as_array().unwrap().len(), 2);
    assert_near(&values[0]["point"], &[1.332, 2.106, 0.0], 1e-12);
    assert_near(&values[1]["dt"], &[3.0, -9.0, 0.0], 1e-12);
    assert_near(&values[1]["dtt"], &[-12.0, -24.0, 0.0], 1e-12);
    assert_near(&values[1]["tangent"], &[0.1_f64.sqrt(), -0.9_f64.sqrt(), 0.0], 1e-12);
}

#[test]
fn eval_takes_negative_parameters_on_the_chosen_surface() {
    let line = json!({"type": "bezier_curve", "points": [[0, 0], [1, 1]]});
    let folder = Folder::new().with("s.json", scene(&[line, saddle()]));
    let value = &folder.run("eval s.json --at -0.5,1 --object 1", 0).json()[0];
    assert_near(&value["point"], &[-0.5, 1.0, -0.5], 1e-12);
    assert_near(&value["du"], &[1.0, 0.0, 1.0], 1e-12);
    assert_near(&value["dv"], &[0.0, 1.0, -0.5], 1e-12);
    assert_near(&value["duv"], &[0.0, 0.0, 1.0], 1e-12);
    assert_near(&value["normal"], &[-2.0 / 3.0, 1.0 / 3.0, 2.0 / 3.0], 1e-12);
}

#[test]
fn eval_gives_the_limit_normal_at_a_pole() {
    let value = &Folder::new().run("eval demo:sphere --at 0,0", 0).json()[0];
    let point: [f64; 3] = serde_json::from_value(value["point"].clone()).unwrap();
    assert_near(&value["normal"], &glam::DVec3::from(point).normalize().to_array(), 1e-6);
}

#[test]
fn eval_refuses_what_the_object_does_not_have() {
    let folder = Folder::new().with("c.json", CUBIC).with("s.json", scene(&[saddle()]));
    folder.refuses("eval c.json --at 0.5 --at 1.001", 2, &["c.json", "t = 1.001", "[0.0, 1.0]"]);
    folder.refuses("eval s.json --at -1,-0.1", 2, &["v = -0.1", "[0.0, 2.0]"]);
    folder.refuses("eval c.json --at 0,0", 2, &["one parameter"]);
    folder.refuses("eval s.json --at 0", 2, &["two parameters"]);
    folder.refuses("eval c.json --at 0 --object 1", 2, &["no object 1", "counted from 0"]);
    for at in ["nan", "0,0,0,0", "0,", "x"] {
        folder.refuses(&format!("eval c.json --at {at}"), 2, &["one number or two"]);
    }
}

#[test]
fn info_describes_each_object() {
    let folder = Folder::new().with("s.json", scene(&[saddle()]));
    let info = folder.run("info s.json --json", 0).json();
    assert_eq!((&info["surfaces"], &info["curves"], &info["unit"]), (&json!(1), &json!(0), &json!(null)));
    assert_near(&info["bounds"]["min"], &[-1.0, 0.0, -2.0], 0.0);
    let object = json!({"index": 0, "name": "", "type": "surface", "degree": [1, 1], "control_points": [2, 2],
                        "domain": [[-1.0, 1.0], [0.0, 2.0]], "rational": false, "trimmed": false});
    assert_eq!(info["objects"], json!([object]));
    assert_has(&folder.run("info s.json", 0).stdout, &["1 surface", "degree 1x1", "[-1, 1] x [0, 2]"]);
}

#[test]
fn each_command_has_help_with_examples() {
    let folder = Folder::new();
    assert_has(&folder.run("--help", 0).stdout, &["Examples:", "Exit codes:"]);
    assert_has(&folder.run("--version", 0).stdout, &[env!("CARGO_PKG_VERSION")]);
    assert_has(&folder.run("", 2).stderr, &["Usage:"]);
    for command in ["mesh", "verify", "eval", "info"] {
        let help = folder.run(&format!("{command} --help"), 0).stdout;
        assert_has(&help, &["Examples:", &format!("  knotmesh {command} "), "demo:"]);
    }
}

#[test]
fn the_manual_names_every_flag() {
    for command in ["mesh", "verify", "eval", "info"] {
        let help = Folder::new().run(&format!("{command} --help"), 0).stdout;
        let words = help.split(|character: char| !character.is_ascii_lowercase() && character != '-');
        let flags: Vec<_> = words.filter(|word| word.starts_with("--")).collect();
        assert!(flags.contains(&"--unit"));
        assert_has(include_str!("../../docs/cli.md"), &flags);
    }
}
