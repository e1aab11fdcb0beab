use std::f64::consts::PI;

use knotmesh::render::{Shading, View};

use super::*;

const SQUARE: &str = r##""type": "plane", "color": "#3080c0", "points": [[-1, -1], [1, -1], [-1, 1]]"##;

/// The mean and the spread of the distances from a shape's centroid to its outermost pixels.
fn silhouette(image: &Image) -> (f64, f64) {
    let (mut radii, pixels) = ([0.0_f64; 36], covered(image));
    let center = [0, 1].map(|axis| pixels.iter().map(|pixel| pixel[axis]).sum::<f64>() / pixels.len() as f64);
    assert!(center[0].hypot(center[1]) < 0.02 * REACH, "it is off the middle, at {center:?}");
    for [x, y] in pixels.into_iter().map(|[x, y]| [x - center[0], y - center[1]]) {
        let sector = &mut radii[((y.atan2(x) + PI) / PI * 18.0) as usize % 36];
        *sector = sector.max(x.hypot(y));
    }
    radii.sort_by(f64::total_cmp);
    (radii.iter().sum::<f64>() / 36.0, radii[35] - radii[0])
}

#[test]
fn a_sphere_is_a_full_round_disc_at_any_size_and_place() {
    for (radius, x, orthographic) in [(2.0, 0.0, true), (1e-6, 0.0, false), (1e6, 0.0, true), (1.0, 1e8, false)] {
        let sphere = format!(r#"{{"type": "sphere", "radius": {radius:e}, "center": [{x:e}, {x:e}, 0]}}"#);
        let image = draw(bare().view(View::Corner).orthographic(orthographic).shading(Shading::Normals), &sphere);
        let (mean, spread) = silhouette(&image);
        assert!((mean / REACH - 1.0).abs() < 0.03 && spread < 2.0, "{radius}: {mean} ± {spread}");
        assert!((covered(&image).len() as f64 / (PI * mean * mean) - 1.0).abs() < 0.015);
    }
}

#[test]
fn normals_are_encoded_as_srgb_numbers_and_edges_are_smooth() {
    let image = draw(bare().shading(Shading::Normals), SPHERE);
    let (radius, _) = silhouette(&image);
    for ([x, y], color) in pixels(&image).filter(|([x, y], _)| x.hypot(*y) < 0.85 * radius) {
        let normal = [x, y, (radius * radius - x * x - y * y).sqrt()].map(|part| part / radius);
        assert!(difference(color, normal.map(|part| (127.5 + 127.5 * part) as u8)) <= 5, "{color:?} at {x}, {y}");
    }
    // The blue of the rim is at least 127, and that of the background about 48.
    assert!(image.pixels().iter().filter(|color| (70..120).contains(&color[2])).count() > 200);
}

/// The share of blue and of red in a pixel's light, against its green. Shading changes neither.
fn hue([red, green, blue]: [u8; 3]) -> [f64; 2] {
    [red, blue].map(|channel| (f64::from(channel) + 14.0) / (f64::from(green) + 14.0))
}

#[test]
fn a_sphere_has_one_curvature_colour_even_at_its_pole() {
    for shading in [Shading::Gaussian, Shading::Mean] {
        let image = draw(bare().shading(shading), SPHERE);
        let [red, blue] = hue(at(&image, [0.0; 2]));
        assert!(red > 1.3 && blue < 1.1, "{shading:?} is positive");
        for (place, color) in pixels(&image).filter(|([x, y], _)| x.hypot(*y) < 0.95 * REACH) {
            let own = hue(color);
            assert!((own[0] / red - 1.0).abs() < 0.04 && (own[1] / blue - 1.0).abs() < 0.04, "{color:?} at {place:?}");
        }
    }
}

#[test]
fn an_implicit_sphere_has_the_form_and_the_curvature_of_a_nurbs_one() {
    let [implicit, nurbs] = [&implicit_sphere(-3.0), SPHERE].map(|it| draw(bare().shading(Shading::Mean), it));
    assert!(silhouette(&implicit).1 < 2.0 && difference(at(&implicit, [20.0; 2]), at(&nurbs, [20.0; 2])) < 8);
}

#[test]
fn gaussian_curvature_has_the_signs_of_a_torus_and_is_zero_on_a_cylinder() {
    let picture = || bare().shading(Shading::Gaussian);
    let torus = draw(picture(), r#"{"type": "torus", "major_radius": 2, "minor_radius": 1}"#);
    let [inside, outside] = [1.3, 2.7].map(|radius| hue(at(&torus, [radius / 3.0 * REACH, 0.0])));
    assert!(inside[0] < 0.8 && outside[0] > 1.1, "{inside:?} {outside:?}");
    let cylinder = r#"{"type": "cylinder", "radius": 1, "height": 2}"#;
    let [flat, bent] = [picture(), bare().shading(Shading::Mean)].map(|it| draw(it.view(View::Front), cylinder));
    assert!(hue(at(&flat, [30.0, 0.0])).iter().all(|share| (share - 1.0).abs() < 0.05));
    assert!(hue(at(&bent, [30.0, 0.0]))[0] > 1.3);
}

#[test]
fn zebra_stripes_on_a_cylinder_run_straight_along_it() {
    let cylinder =
        r#"{"type": "extrusion", "curve": {"type": "circle", "radius": 1, "normal": [1, 0, 0]}, "vector": [2, 0, 0]}"#;
    let image = draw(bare().shading(Shading::Zebra), cylinder);
    let column = |x| (-80..80).map(|y| at(&image, [x, y.into()])[1] > 128).collect::<Vec<_>>();
    assert!(column(-60.0).iter().zip(column(70.0)).filter(|&(&left, right)| left != right).count() <= 2);
    assert!(column(0.0).windows(2).filter(|pair| pair[0] != pair[1]).count() >= 16);
}

#[test]
fn both_sides_of_a_face_are_lit_alike_in_its_own_colour() {
    let [front, back] =
        ["false", "true"].map(|reversed| draw(bare(), &format!(r#"{{{SQUARE}, "reversed": {reversed}}}"#)));
    let [red, green, blue] = at(&front, [0.0; 2]);
    assert!(red + 30 < green && green + 30 < blue);
    assert!(changes(&front, &back).is_empty());
}

#[test]
fn a_trimmed_hole_shows_the_background() {
    let hole = r#""trims": [{"hole": [{"type": "circle", "center": [0.5, 0.5], "radius": 0.25}]}]"#;
    let gone = changes(&draw(bare(), &format!("{{{SQUARE}}}")), &draw(bare(), &format!("{{{SQUARE}, {hole}}}")));
    assert!((gone.len() as f64 / (PI * (REACH / 2.0).powi(2)) - 1.0).abs() < 0.04, "{}", gone.len());
}

#[test]
fn copies_take_their_own_place_and_colour_and_a_mirrored_one_is_lit_alike() {
    let scene = r##"{"parts": [{"objects": [{"type": "sphere", "radius": 1}]}], "nodes": [
        {"part": 0, "transform": [[1, 0, 0, -2], [0, 1, 0, 0], [0, 0, 1, 0]]},
        {"part": 0, "color": "#e02020"},
        {"part": 0, "transform": [[-1, 0, 0, 2], [0, 1, 0, 0], [0, 0, 1, 0]]}]}"##;
    let image = draw_scene(bare(), scene);
    let [left, middle, right] = [-2.0, 0.0, 2.0].map(|x| at(&image, [x / 3.0 * REACH + 12.0, 0.0]));
    assert!(difference(left, right) <= 6 && left[1] > 80 && middle[0] > 2 * middle[1], "{left:?} {middle:?} {right:?}");
}

#[test]
fn a_curve_keeps_its_width_at_any_size_and_zoom() {
    for (side, zoom) in [(200, 1.0), (600, 1.0), (600, 0.3)] {
        let image = draw(bare().size(side, side).zoom(zoom), r#"{"type": "circle", "radius": 5}"#);
        let (ring, radius) = (covered(&image), 0.42 * f64::from(side) * zoom);
        assert!(ring.iter().all(|[x, y]| (x.hypot(*y) - radius).abs() < 2.0 + 0.01 * radius));
        let width = ring.len() as f64 / (2.0 * PI * radius);
        assert!((2.9..3.4).contains(&width), "{width}");
    }
}

#[test]
fn wires_follow_the_detail() {
    let [coarse, fine] = [8.0, 0.5].map(|error| draw(bare().shading(Shading::Wireframe).pixel_error(error), SPHERE));
    let wire = |image: &Image| image.pixels().iter().filter(|color| color[1] > 110).count();
    assert!(fine.triangles() > 4 * coarse.triangles() && 2 * wire(&fine) > 3 * wire(&coarse) && wire(&coarse) > 500);
}
