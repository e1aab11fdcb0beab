use std::fs;
use std::path::Path;
use std::process::Command;

use knotmesh::render::Shading;

use super::*;

/// The exit code and the messages of `knotmesh render`, run with no display.
fn render(folder: &Path, arguments: &str, environment: &[(&str, &str)]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_knotmesh"));
    command.arg("render").args(arguments.split(' ')).current_dir(folder).env_remove("DISPLAY");
    let output = command.envs(environment.iter().copied()).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn the_file_holds_the_picture_that_the_flags_ask_for() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("ball.json"), format!(r#"{{"objects": [{SPHERE}]}}"#)).unwrap();
    let flags = "ball.json -o ball.PNG --size 301x203 --shading zebra --view -20,40 \
                 --orthographic --show net,knots --hide grid";
    assert_eq!(render(folder.path(), flags, &[]), (0, String::new()));

    let file = std::io::Cursor::new(fs::read(folder.path().join("ball.PNG")).unwrap());
    let (mut reader, mut written) = (png::Decoder::new(file).read_info().unwrap(), vec![0; 301 * 203 * 3]);
    assert_eq!(reader.next_frame(&mut written).unwrap().width, 301);
    let picture = Picture::new().size(301, 203).shading(Shading::Zebra).angles(-20.0, 40.0).orthographic(true);
    let picture = picture.overlay(Overlay::Net, true).overlay(Overlay::Knots, true).overlay(Overlay::Grid, false);
    assert!(written == draw(picture, SPHERE).pixels().as_flattened());
}

#[test]
fn a_refusal_gives_its_cause_and_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old.png"), "old").unwrap();
    let refusals = [
        ("demo:sphere -o old.png --size 0x10", 2, "from 1 to 8192"),
        ("demo:sphere -o old.png --size 99999x10", 2, "from 1 to 8192"),
        ("demo:sphere -o old.png --at 1.5", 2, "from 0 to 1"),
        ("demo:sphere -o old.png --zoom nan", 2, "zoom"),
        ("demo:sphere -o old.png --object 7", 2, "no object 7"),
        ("demo:sphere -o old.png --elevate 40", 1, "degree"),
        ("demo:sphere -o old.png --look-at 1,2", 2, "three numbers"),
        ("demo:sphere -o old.png --pixel-size 0", 2, "positive"),
        ("demo:sphere -o old.png --save-mesh view.txt", 2, "mesh format"),
        ("demo:sphere -o old.jpg", 2, ".png"),
        ("missing.step -o old.png", 1, "missing.step"),
        ("demo:sphere -o nowhere/new.png --size 1x1", 1, "folder nowhere does not exist"),
    ];
    for (arguments, expected, cause) in refusals {
        let (code, message) = render(folder.path(), arguments, &[]);
        assert!(code == expected && message.contains(cause), "{arguments}: {code}, {message}");
    }
    // No back end of this name is built in.
    let (code, message) = render(folder.path(), "demo:sphere -o old.png", &[("WGPU_BACKEND", "gl")]);
    assert!(code == 1 && message.contains("mesa-vulkan-drivers"), "{message}");
    assert_eq!(fs::read_to_string(folder.path().join("old.png")).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn the_saved_mesh_is_fine_where_the_picture_looks_and_whole_elsewhere() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("ball.json"), format!(r#"{{"objects": [{SPHERE}]}}"#)).unwrap();
    let flags =
        "ball.json -o ball.png --size 200x200 --view top --look-at=-1.2,0,1.6 --pixel-size 1e-4 --save-mesh ball.stl";
    assert_eq!(render(folder.path(), flags, &[]), (0, String::new()));
    let mesh = stl_io::read_stl(&mut fs::File::open(folder.path().join("ball.stl")).unwrap()).unwrap();
    mesh.validate().unwrap();
    let corners =
        |face: &stl_io::IndexedTriangle| face.vertices.map(|it| knotmesh::glam::Vec3::from(mesh.vertices[it].0));
    let centers = mesh.faces.iter().map(corners).map(|[a, b, c]| (a + b + c) / 3.0);
    let (near, far): (Vec<_>, Vec<_>) = centers.partition(|it| (it.x + 1.2).abs().max(it.y.abs()) < 0.01);
    let sag = |centers: &[knotmesh::glam::Vec3]| centers.iter().map(|it| 2.0 - it.length()).fold(0.0, f32::max);
    assert!(!near.is_empty() && sag(&near) < 0.5e-4 && sag(&far) > 1e-2, "{} and {}", sag(&near), sag(&far));
}

#[test]
#[cfg(target_os = "linux")]
fn a_device_that_is_lost_at_any_submit_is_no_bug() {
    let folder = tempfile::tempdir().unwrap();
    let variables = driver::faulty(folder.path());
    let variables = variables.each_ref().map(|(name, path)| (*name, path.to_str().unwrap()));
    for submits in 0.. {
        fs::write(driver::fuse(folder.path()), submits.to_string()).unwrap();
        let (code, message) =
            render(folder.path(), "demo:sphere -o ball.png --size 300x300 --save-mesh ball.stl", &variables);
        if driver::fuse(folder.path()).exists() {
            return assert!(code == 0 && submits > 2, "{submits}: {message}");
        }
        assert!(
            code == 1 && message.contains("the GPU was lost") && message.lines().count() == 1,
            "{submits}: {message}"
        );
    }
}
