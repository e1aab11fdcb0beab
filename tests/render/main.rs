//! Checks pictures by their properties: against closed forms, and against one another.
#![cfg(feature = "render")]

#[cfg(feature = "cli")]
mod command;
#[cfg(all(feature = "cli", target_os = "linux"))]
#[path = "../driver/mod.rs"]
mod driver;
mod overlays;
mod painter;
mod shapes;

use std::sync::{LazyLock, Mutex, PoisonError};

use knotmesh::render::{Image, Overlay, Picture, View};
use knotmesh::{Backend, Evaluator, read};

const SIDE: u32 = 240;
const SPHERE: &str = r#"{"type": "sphere", "radius": 2}"#;

/// The part of that sphere above a height, as the roots of a field.
fn implicit_sphere(floor: f64) -> String {
    format!(
        r#"{{"type": "implicit_surface", "expression": "x^2 + y^2 + z^2 - 4", "box": [[-3, -3, {floor}], [3, 3, 3]]}}"#
    )
}

/// A square picture from above, with no perspective and nothing but the shapes.
fn bare() -> Picture {
    let picture = Picture::new().size(SIDE, SIDE).view(View::Top).orthographic(true);
    Overlay::ALL.iter().fold(picture, |picture, &overlay| picture.overlay(overlay, false))
}

fn draw(picture: Picture, objects: &str) -> Image {
    draw_scene(picture, &format!(r#"{{"objects": [{objects}]}}"#))
}

fn draw_scene(picture: Picture, scene: &str) -> Image {
    static GPU: LazyLock<Mutex<Evaluator>> = LazyLock::new(|| Evaluator::new(Backend::Gpu).unwrap().into());
    let model = read::bytes("scene.json", scene.as_bytes()).unwrap();
    picture.render(&model, &mut GPU.lock().unwrap_or_else(PoisonError::into_inner)).unwrap()
}

/// Each pixel, with the offset of its middle from the picture's: to the right and up.
fn pixels(image: &Image) -> impl Iterator<Item = ([f64; 2], [u8; 3])> {
    let [width, height] = image.size();
    (0..).zip(image.pixels()).map(move |(index, &color): (u32, _)| {
        let [x, y] = [index % width, index / width].map(|step| f64::from(step) + 0.5);
        ([x - f64::from(width) / 2.0, f64::from(height) / 2.0 - y], color)
    })
}

fn at(image: &Image, [x, y]: [f64; 2]) -> [u8; 3] {
    let [width, height] = image.size().map(f64::from);
    image.pixels()[(height / 2.0 - y) as usize * width as usize + (width / 2.0 + x) as usize]
}

fn difference(a: [u8; 3], b: [u8; 3]) -> u8 {
    (0..3).map(|channel| a[channel].abs_diff(b[channel])).max().unwrap()
}

/// Where two pictures plainly differ.
fn changes(a: &Image, b: &Image) -> Vec<[f64; 2]> {
    pixels(a).zip(b.pixels()).filter(|&((_, a), &b)| difference(a, b) > 24).map(|((place, _), _)| place).collect()
}

/// The pixels that are not background, which is the same all along a row.
fn covered(image: &Image) -> Vec<[f64; 2]> {
    let left = 0.5 - f64::from(image.size()[0]) / 2.0;
    pixels(image).filter(|&([_, y], color)| difference(color, at(image, [left, y])) > 12).map(|it| it.0).collect()
}

/// Half the width of a fitted model.
const REACH: f64 = 0.42 * SIDE as f64;
