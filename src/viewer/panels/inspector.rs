//! The selected object and handle, with the fields and buttons that edit them.

use egui::{DragValue, Label, Ui};

use super::{note, tree};
use crate::geometry::Direction;
use crate::model::Shape;
use crate::render::hud::one_line;
use crate::render::refinement::Refinement;
use crate::viewer::editor::{Editor, Selection};
use crate::viewer::session::Session;
use crate::viewer::task::Outcome;

pub fn show(ui: &mut Ui, session: &mut Session) -> Outcome<()> {
    let editor = &mut session.editor;
    let Some(selection) = editor.selection() else {
        note(ui, "Click a curve or a face to see its control points.");
        return Ok(());
    };
    let object = editor.scene.model().objects()[selection.object].clone();
    ui.add(Label::new(tree::object_name(&object, selection.object)).truncate());
    note(ui, summary(object.shape()));
    let refined = refinements(ui, editor, object.shape(), session.style.parameter);
    let handles = editor.handles(selection.object);
    if handles.list.is_empty() {
        return refined;
    }
    if handles.converts {
        note(ui, "An edit turns this construction into plain NURBS.");
    }
    if matches!(object.shape(), Shape::Face(face) if face.has_edges()) {
        note(ui, "Its edges are curves of their own, and stay where they are.");
    }
    refined.and(handle(ui, editor, selection))
}

fn summary(shape: &Shape) -> String {
    let rational = |weights: Option<&[f64]>| if weights.is_some() { ", rational" } else { "" };
    match shape {
        Shape::Implicit(surface) => format!("{} = 0", one_line(surface.expression())),
        Shape::Curve(curve) => {
            format!("Degree {}, {} points{}", curve.knots().degree(), curve.points().len(), rational(curve.weights()))
        }
        Shape::Face(face) => {
            let (surface, trimmed) = (face.surface(), if face.is_trimmed() { ", trimmed" } else { "" });
            let ([p, q], [m, n]) = (Direction::BOTH.map(|it| surface.knots(it).degree()), surface.counts());
            format!("Degree {p} × {q}, {m} × {n} points{}{trimmed}", rational(surface.weights()))
        }
    }
}

fn refinements(ui: &mut Ui, editor: &mut Editor, shape: &Shape, parameter: [f64; 2]) -> Outcome<()> {
    let rows: &[_] = match shape {
        Shape::Implicit(_) => &[],
        Shape::Curve(_) => &[(Direction::U, "")],
        Shape::Face(_) => &[(Direction::U, " in u"), (Direction::V, " in v")],
    };
    let buttons = [(Refinement::Elevate, "Elevate"), (Refinement::InsertKnot(parameter), "Insert knot")];
    let mut chosen = None;
    for &(direction, suffix) in rows {
        ui.columns(2, |columns| {
            for (ui, (refinement, verb)) in columns.iter_mut().zip(buttons) {
                if ui.add_sized([ui.available_width(), 20.0], egui::Button::new(format!("{verb}{suffix}"))).clicked() {
                    chosen = Some((refinement, direction));
                }
            }
        });
    }
    chosen.map_or(Ok(()), |(refinement, direction)| editor.refine(refinement, &[direction]))
}

fn handle(ui: &mut Ui, editor: &mut Editor, selection: Selection) -> Outcome<()> {
    let (Some(handle), Some(index)) = (editor.handle(), selection.handle) else {
        note(ui, "Drag a point, or click it to type its place.");
        return Ok(());
    };
    let handles = editor.handles(selection.object);
    let kind = if handles.fitted { "Fitted point" } else { "Control point" };
    let place = if handles.row == 1 {
        index.to_string()
    } else {
        format!("[{}][{}]", index / handles.row, index % handles.row)
    };
    ui.add_space(4.0);
    ui.label(match editor.linked_count().saturating_sub(1) {
        0 => format!("{kind} {place}"),
        others => format!("{kind} {place}, with {others} more there"),
    });
    let (mut point, mut weight) = (handle.point, handle.weight);
    let speed = editor.scene.bounds(selection.object).diagonal() / 500.0;
    egui::Grid::new((selection.object, index)).min_col_width(42.0).show(ui, |ui| {
        ["x", "y", "z"].into_iter().zip(point.as_mut()).for_each(|(name, value)| number(ui, name, value, speed));
        weight.iter_mut().for_each(|weight| number(ui, "Weight", weight, *weight / 100.0));
    });
    editor.move_handle(point)?;
    weight.map_or(Ok(()), |weight| editor.set_weight(weight))
}

fn number(ui: &mut Ui, name: &str, value: &mut f64, speed: f64) {
    let rounded = |value: f64| format!("{value:.9e}").parse().unwrap_or(value) + 0.0;
    let mut typed = *value;
    ui.label(name);
    let field = DragValue::new(&mut typed).speed(speed).update_while_editing(false);
    ui.add_sized([130.0, 18.0], field.custom_formatter(|value, _| rounded(value).to_string()));
    // Entering a field and leaving it must not round the number to what it shows.
    if typed != rounded(*value) {
        *value = typed;
    }
    ui.end_row();
}
