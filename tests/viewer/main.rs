//! Uses the viewer in a real window, as a person would.
#![cfg(all(feature = "viewer", feature = "cli", target_os = "linux"))]

mod desktop;
#[path = "../driver/mod.rs"]
mod driver;

use std::fs;
use std::process::Command;

use desktop::{BINARY, Desktop, Pixel, Screen, extent};
use serde_json::{Value, json};

/// Two green squares side by side, which fill [0, 2] × [0, 1].
const SQUARES: &str = r##"{"version": 1, "unit": "cm", "objects": [
  // This remark has to survive.
  {"type": "bezier_surface", "color": "#00ff00", "points": [[[0, 0], [0, 1]], [[1, 0], [1, 1]]]},
  {"type": "bezier_surface", "color": "#00ff00", "points": [[[1, 0], [1, 1]], [[2, 0], [2, 1]]]}
]}"##;

/// The box around the model's green. The panel's swatches, at the far left, do not count.
fn model(screen: &Screen) -> Option<[Pixel; 2]> {
    let green = screen.find(|[red, green, blue]| green > 2 * red.max(blue) && green > 90);
    let swatch = |&[x, _]: &Pixel| x < 60;
    extent(&green.into_iter().filter(|pixel| !swatch(pixel)).collect::<Vec<_>>())
}

fn is_near(a: [Pixel; 2], b: [Pixel; 2]) -> bool {
    a.as_flattened().iter().zip(b.as_flattened()).all(|(a, b)| (a - b).abs() <= 4)
}

/// The model's box, once nothing moves any more.
fn settled(desktop: &Desktop) -> [Pixel; 2] {
    desktop.wait_until_idle();
    desktop.wait_for_screen("the model shows", model)
}

#[track_caller]
fn expect_model(desktop: &Desktop, expectation: &str, expected: [Pixel; 2]) {
    desktop.wait_for_screen(expectation, |screen| model(screen).filter(|&found| is_near(found, expected)));
}

/// A dialog darkens all behind it, the white-ish text of the menu too.
#[track_caller]
fn expect_dialog(desktop: &Desktop, shown: bool) {
    let is_dimmed = |screen: &Screen| screen.find(|[red, ..]| red > 160).iter().all(|&[_, y]| y > 22);
    desktop.wait_for_screen("the dialog comes or goes", |screen| (is_dimmed(screen) == shown).then_some(()));
    desktop.wait_until_idle();
}

fn choose_file(desktop: &Desktop, keys: &str, name: &str) {
    desktop.xdotool(&format!("key {keys}"));
    expect_dialog(desktop, true);
    desktop.xdotool(&format!("type {name}"));
    desktop.xdotool("key Return");
    expect_dialog(desktop, false);
}

fn saved_objects(desktop: &Desktop) -> Value {
    let text = fs::read_to_string(desktop.path("scene.json")).unwrap();
    assert!(text.contains("// This remark has to survive."));
    serde_json::from_str::<Value>(&text.replace("// This remark has to survive.", "")).unwrap()["objects"].take()
}

#[test]
fn a_dragged_point_is_shown_undone_redone_saved_and_exported() {
    let mut desktop = Desktop::open(SQUARES, 1.0);
    let flat @ [[left, top], [right, bottom]] = settled(&desktop);
    assert!(((right - left) - 2 * (bottom - top)).abs() <= 3 && right - left > 600, "{flat:?}");

    // A click on the left square brings up its points, and the top right one is the other's too.
    let (middle, raised) = ((left + right) / 2, [[left, top - 100], [right, bottom]]);
    desktop.xdotool(&format!("mousemove {} {} click 1", left + 100, top + 100));
    desktop.drag(1, [middle, top], [0, -104]);
    desktop.wait_for_title("*scene.json");
    expect_model(&desktop, "the squares follow the point", raised);
    desktop.xdotool("key ctrl+z");
    desktop.wait_for_title("scene.json");
    expect_model(&desktop, "the drag is undone", flat);
    desktop.xdotool("key ctrl+shift+z");
    expect_model(&desktop, "the drag is redone", raised);

    desktop.xdotool("key ctrl+q");
    expect_dialog(&desktop, true);
    desktop.xdotool("key Escape");
    expect_dialog(&desktop, false);
    assert_eq!(fs::read_to_string(desktop.path("scene.json")).unwrap(), SQUARES);
    desktop.xdotool("key ctrl+s");
    desktop.wait_for_title("scene.json");
    let objects = saved_objects(&desktop);
    let (moved, height) = (&objects[0]["points"][1][1], 1.0 + 104.0 / f64::from(bottom - top));
    assert!(moved[0] == 1 && (moved[1].as_f64().unwrap() - height).abs() < 0.01, "{moved}");
    assert_eq!(objects[1]["points"], json!([[[1, 0], moved], [[2, 0], [2, 1]]]));

    choose_file(&desktop, "ctrl+e", "viewed.ply");
    let viewed = desktop.wait("the mesh is exported", || fs::read(desktop.path("viewed.ply")).ok());
    let mut mesh = Command::new(BINARY);
    assert!(
        mesh.args("mesh scene.json -q -o meshed.ply".split(' '))
            .current_dir(desktop.path(""))
            .status()
            .unwrap()
            .success()
    );
    assert!(viewed == fs::read(desktop.path("meshed.ply")).unwrap());
    desktop.xdotool("key ctrl+q");
    assert_eq!(desktop.exit_code(), Some(0));
}

#[test]
fn the_camera_follows_the_pointer_and_the_window_on_a_dense_screen() {
    let desktop = Desktop::open(SQUARES, 1.5);
    settled(&desktop);
    desktop.xdotool("key t");
    settled(&desktop);
    desktop.xdotool("key f");
    let fitted @ [[left, top], [right, bottom]] = settled(&desktop);
    assert!((right - left - 1280 * 84 / 100).abs() <= 3, "{fitted:?}");

    desktop.drag(3, [600, 400], [40, -30]);
    expect_model(&desktop, "the model is panned", [[left + 40, top - 30], [right + 40, bottom - 30]]);
    desktop.xdotool(&format!("key f mousemove {right} {top} click 5"));
    desktop.wait_for_screen("the model shrinks towards the cursor", |screen| {
        model(screen).filter(|&found @ [[x, _], [_, y]]| x > left + 100 && is_near(found, [[x, top], [right, y]]))
    });
    // A turn of 0.007 radians a point: 60°, which halves the height.
    desktop.xdotool("key f");
    desktop.drag(1, [640, 700], [0, -224]);
    let quarter = (bottom - top) / 4;
    expect_model(&desktop, "the model is turned", [[left, top + quarter], [right, bottom - quarter]]);

    desktop.window("windowunmap --sync", "");
    desktop.wait_for_screen("the window is gone", |screen| model(screen).is_none().then_some(()));
    desktop.window("windowsize", "1000 640");
    desktop.window("windowmap --sync", "");
    desktop.wait_for_screen("the model is in the middle of the smaller window", |screen| {
        model(screen).filter(|[[left, _], [right, _]]| (left + right - 1000).abs() <= 3)
    });
}

#[test]
fn a_changed_file_is_reloaded_and_a_bad_one_leaves_the_model() {
    let desktop = Desktop::open(SQUARES, 1.0);
    let whole @ [[left, top], [right, bottom]] = settled(&desktop);
    let error = |screen: &Screen| screen.find(|color| color == [0x7a, 0x26, 0x2b]).len() > 5000;
    fs::write(desktop.path("scene.json"), &SQUARES[..150]).unwrap();
    desktop.wait_for_screen("the error shows", |screen| error(screen).then_some(()));
    expect_model(&desktop, "the model stays", whole);

    fs::write(desktop.path("scene.json"), SQUARES.replacen("#00ff00", "#808080", 1)).unwrap();
    expect_model(&desktop, "the left square is grey", [[(left + right) / 2, top], [right, bottom]]);
    desktop.wait_for_screen("the error is gone", |screen| (!error(screen)).then_some(()));

    fs::write(desktop.path("other.json"), SQUARES).unwrap();
    choose_file(&desktop, "ctrl+o", "other.json");
    desktop.wait_for_title("other.json");
    expect_model(&desktop, "the other file shows", whole);
}

#[test]
fn edits_outlive_a_device_that_is_lost_at_a_submit() {
    let desktop = Desktop::open_with(SQUARES, 1.0, |folder| driver::faulty(folder).into());
    let [[left, top], [right, bottom]] = settled(&desktop);
    desktop.xdotool(&format!("mousemove {} {} click 1", left + 100, top + 100));
    desktop.drag(1, [(left + right) / 2, top], [0, -104]);
    desktop.wait_for_title("*scene.json");
    // A frame submits the model, then the panels, and then presents.
    for submits in 0..3 {
        desktop.wait_until_idle();
        let (fuse, shift) = (driver::fuse(&desktop.path("")), 10 * (submits + 1));
        fs::write(&fuse, submits.to_string()).unwrap();
        desktop.xdotool("key g");
        desktop.wait("the device is lost", || (!fuse.exists()).then_some(()));
        desktop.wait_until_idle();
        desktop.drag(3, [600, 600], [0, 10]);
        expect_model(&desktop, "the edited model is drawn again", [[left, top - 100 + shift], [right, bottom + shift]]);
    }
    desktop.xdotool("key ctrl+s");
    desktop.wait_for_title("scene.json");
    assert!(saved_objects(&desktop)[0]["points"][1][1][1].as_f64().unwrap() > 1.1);
}

#[test]
fn with_no_display_it_says_what_to_do() {
    let output = Command::new(BINARY).arg("view").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(1) && message.contains("knotmesh render") && !message.contains(".rs"),
        "{message}"
    );
}
