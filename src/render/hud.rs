//! What is drawn flat over the view: the axes, the legend, the key of names and the basis plot.

use egui::{Align2, FontId, Painter, Pos2, Rect, Stroke, pos2, vec2};

use super::camera::Camera;
use super::extents::ModelExtents;
use super::palette::{self, to_egui};
use super::renderer::FrameContents;
use super::style::{Overlay, Shading, Style};
use crate::geometry::basis::Basis;
use crate::geometry::{Direction, KnotVector};
use crate::model::{Color, Object, Shape};

const MARGIN: f32 = 14.0;
/// A view fewer points across than this has no room for any of it.
const SMALLEST: f32 = 200.0;
const LEGEND_WIDTH: f32 = 84.0;
const PLOT_WIDTH: f32 = 240.0;
const NAMES_WIDTH: f32 = 130.0;
const MAX_NAMES: usize = 12;
const PLOT_STEPS: usize = 240;

pub fn draw(painter: &Painter, view: Rect, contents: &FrameContents) {
    if view.size().min_elem() < SMALLEST {
        return;
    }
    let (hud, style) = (Hud { painter, area: view.shrink(MARGIN), contents }, contents.style);
    if style.shows(Overlay::Axes) {
        hud.axes();
    }
    if let Some(limit) = contents.extents.limit(style.shading).filter(|_| style.shows(Overlay::Legend)) {
        hud.legend(limit);
    }
    if style.shows(Overlay::Names) {
        hud.names();
    }
    if style.shows(Overlay::Basis) {
        hud.bases();
    }
}

/// The room to leave on the left and on the right of a fitted model, in points.
pub fn margins(camera: &Camera, extents: &ModelExtents, style: &Style) -> [f64; 2] {
    let has_room = camera.size.min_element() / camera.scale >= f64::from(SMALLEST);
    let room = |overlay, width: f32| if has_room && style.shows(overlay) { f64::from(width) } else { 0.0 };
    let legend = extents.limit(style.shading).map_or(0.0, |_| room(Overlay::Legend, LEGEND_WIDTH));
    [room(Overlay::Names, NAMES_WIDTH), legend.max(room(Overlay::Basis, PLOT_WIDTH))]
}

/// A number to three digits, with an exponent only if it is very large or small.
pub fn short(value: f64) -> String {
    let value: f64 = format!("{value:.2e}").parse().unwrap_or(value);
    if value == 0.0 || (1e-3..1e5).contains(&value.abs()) { format!("{}", value + 0.0) } else { format!("{value:e}") }
}

/// A name from a file, made fit for one line.
pub fn one_line(name: &str) -> String {
    name.chars().take(80).map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}

pub fn color_of(object: &Object) -> Color {
    match object.shape() {
        Shape::Curve(_) => palette::of_curve(object.color()),
        _ => object.color().map_or(palette::FACE, palette::solid),
    }
}

struct Hud<'a> {
    painter: &'a Painter,
    area: Rect,
    contents: &'a FrameContents<'a>,
}

impl Hud<'_> {
    fn text(&self, at: Pos2, anchor: Align2, text: &str, color: Color) {
        self.painter.text(at, anchor, text, FontId::proportional(13.0), to_egui(color));
    }

    fn card(&self, rect: Rect) {
        self.painter.rect_filled(rect, 6.0, to_egui(palette::faded(palette::PANEL, 0.85)));
    }

    fn axes(&self) {
        let (center, to_view) = (self.area.left_bottom() + vec2(30.0, -30.0), self.contents.camera.axes().transpose());
        let mut axes = [0, 1, 2].map(|axis| (axis, to_view.col(axis).as_vec3()));
        axes.sort_by(|a, b| a.1.z.total_cmp(&b.1.z));
        for (axis, direction) in axes.into_iter().filter(|(_, direction)| direction.z.abs() < 0.99) {
            let (arm, color) = (vec2(direction.x, -direction.y), palette::AXES[axis]);
            self.painter.line_segment([center, center + arm * 24.0], Stroke::new(1.8, to_egui(color)));
            self.text(
                center + arm * 24.0 + arm.normalized() * 8.0,
                Align2::CENTER_CENTER,
                ["x", "y", "z"][axis],
                color,
            );
        }
    }

    fn legend(&self, limit: f64) {
        let card = Rect::from_min_size(
            self.area.right_top() - vec2(LEGEND_WIDTH, 0.0),
            vec2(LEGEND_WIDTH, self.area.height().min(230.0)),
        );
        self.card(card);
        let (title, power) =
            if self.contents.style.shading == Shading::Gaussian { ("Gaussian", "²") } else { ("Mean", "") };
        let unit = self.contents.scene.model().unit().map_or("unit", |unit| unit.symbol());
        self.text(card.min + vec2(10.0, 8.0), Align2::LEFT_TOP, title, palette::TEXT);
        self.text(card.min + vec2(10.0, 24.0), Align2::LEFT_TOP, &format!("1/{unit}{power}"), palette::GRID);

        let bar = Rect::from_min_max(card.min + vec2(10.0, 54.0), card.left_bottom() + vec2(24.0, -16.0));
        let height = |share: f32| bar.bottom() - share * bar.height();
        let mut ramp = egui::Mesh::default();
        for (stop, color) in (0..).zip(palette::RAMP) {
            let y = height(stop as f32 / (palette::RAMP.len() - 1) as f32);
            [bar.left(), bar.right()].into_iter().for_each(|x| ramp.colored_vertex(pos2(x, y), to_egui(color)));
            if stop > 0 {
                ramp.indices.extend([0, 1, 2, 1, 2, 3].map(|corner| 2 * (stop - 1) + corner));
            }
        }
        self.painter.add(ramp);
        for along in [-1.0, -0.5, 0.0, 0.5, 1.0_f64] {
            let at = pos2(bar.right() + 7.0, height(0.5 + 0.5 * along as f32));
            self.text(at, Align2::LEFT_CENTER, &short(limit * along * along.abs()), palette::TEXT);
        }
    }

    fn names(&self) {
        let scene = self.contents.scene;
        let shown = scene.model().objects().iter().zip(&scene.hidden.objects).filter(|(_, hidden)| !**hidden);
        let named = shown.map(|(object, _)| object).filter(|object| !object.name().is_empty());
        for (row, object) in named.take(MAX_NAMES).enumerate() {
            let at = self.area.min + vec2(0.0, 8.0 + 18.0 * row as f32);
            self.painter.line_segment([at, at + vec2(16.0, 0.0)], Stroke::new(3.0, to_egui(color_of(object))));
            self.text(at + vec2(23.0, 0.0), Align2::LEFT_CENTER, &one_line(object.name()), palette::TEXT);
        }
    }

    /// The functions of the focus, or else of the first object: one plot for each direction.
    fn bases(&self) {
        let style = self.contents.style;
        let Some(object) = self.contents.scene.model().objects().get(style.focus.unwrap_or(0)) else { return };
        let plots = match object.shape() {
            Shape::Curve(curve) => vec![("t", curve.knots())],
            Shape::Implicit(_) => Vec::new(),
            Shape::Face(face) => {
                ["u", "v"].into_iter().zip(Direction::BOTH.map(|it| face.surface().knots(it))).collect()
            }
        };
        let size = vec2((0.4 * self.area.width()).min(PLOT_WIDTH), (0.3 * self.area.height()).min(120.0));
        for (index, &(name, knots)) in plots.iter().enumerate() {
            let above = (plots.len() - 1 - index) as f32 * (size.y + 6.0);
            let card = Rect::from_min_size(self.area.max - size - vec2(0.0, above), size);
            self.plot(card, name, knots, style.parameter[index]);
        }
    }

    fn plot(&self, card: Rect, name: &str, knots: &KnotVector, fraction: f64) {
        self.card(card);
        let title = format!("Degree {}, {name} = {}", knots.degree(), short(knots.at_fraction(fraction)));
        self.text(card.min + vec2(10.0, 6.0), Align2::LEFT_TOP, &title, palette::TEXT);
        let area = Rect::from_min_max(card.min + vec2(10.0, 28.0), card.max - vec2(10.0, 12.0));
        let place = |x: f64, y: f64| area.lerp_inside(vec2(x as f32, 1.0 - y as f32));
        let basis = |fraction| Basis::<1>::at(knots, knots.at_fraction(fraction).into());
        let (rule, [start, end]) = (Stroke::new(1.0, to_egui(palette::GRID)), knots.domain());
        let breaks = knots.spans().map(|span| (knots.span_range(span)[0] - start) / (end - start)).chain([1.0]);
        for at in breaks.take(PLOT_STEPS).map(|x| place(x, 0.0)) {
            self.painter.line_segment([at, at + vec2(0.0, 5.0)], rule);
        }
        self.painter.line_segment([place(fraction, 0.0), place(fraction, 1.0)], rule);

        let mut graphs = std::collections::BTreeMap::<usize, Vec<Pos2>>::new();
        for x in (0..=PLOT_STEPS).map(|step| step as f64 / PLOT_STEPS as f64) {
            let Basis { first, functions } = basis(x);
            (first..).zip(functions).for_each(|(index, [y])| graphs.entry(index).or_default().push(place(x, y)));
        }
        for (index, graph) in graphs {
            self.painter.line(graph, Stroke::new(1.5, to_egui(palette::series(index))));
        }
        let Basis { first, functions } = basis(fraction);
        for (index, [y]) in (first..).zip(functions) {
            self.painter.circle_filled(place(fraction, y), 3.0, to_egui(palette::series(index)));
        }
    }
}
