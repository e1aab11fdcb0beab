//! What floats over the view: an error, the key help, and the question about unsaved edits.

use egui::{Align2, Color32, Context, Frame, Id, Key, Modal, Rect, RichText, Ui, vec2};

use super::{MUTED, heading};
use crate::viewer::app::Departure;
use crate::viewer::command::Command;

const ERROR: Color32 = Color32::from_rgb(0x7a, 0x26, 0x2b);

const POINTER: [(&str, &str); 6] = [
    ("Drag", "Orbit"),
    ("Right, middle or Shift drag", "Pan"),
    ("Wheel", "Zoom to the cursor"),
    ("Click", "Select"),
    ("Drag a point", "Move it"),
    ("Shift drag a point", "Move it along an axis"),
];

pub fn error(context: &Context, view: Rect, error: &mut Option<String>) {
    let Some(message) = error.clone() else { return };
    let area =
        egui::Area::new(Id::unique("error")).pivot(Align2::CENTER_TOP).fixed_pos(view.center_top() + vec2(0.0, 12.0));
    area.show(context, |ui| {
        Frame::new().fill(ERROR).corner_radius(6).inner_margin(10).show(ui, |ui| {
            ui.set_width((view.width() - 60.0).clamp(120.0, 520.0));
            ui.label(RichText::new(message.chars().take(800).collect::<String>()).color(Color32::WHITE));
            if ui.button("Dismiss").clicked() {
                *error = None;
            }
        });
    });
}

pub fn help(context: &Context, open: &mut bool) {
    let table = |ui: &mut Ui, title: &str, rows: Vec<(String, String)>| {
        heading(ui, title);
        egui::Grid::new(title).spacing([14.0, 3.0]).show(ui, |ui| {
            for (input, effect) in rows {
                ui.colored_label(MUTED, input);
                ui.label(effect);
                ui.end_row();
            }
        });
    };
    let group = |command: &Command| match command {
        Command::Fit | Command::ToggleProjection | Command::ToggleUp | Command::Look(_) => "Camera",
        Command::Shade(_) => "Shading",
        Command::Toggle(_) => "Overlays",
        _ => "General",
    };
    let keys = |ui: &mut Ui, title: &str| {
        let commands = Command::with_keys().into_iter().filter(|command| group(command) == title);
        table(ui, title, commands.map(|command| (command.key(context), command.label())).collect());
    };
    let window = egui::Window::new("Keys").open(open).collapsible(false).resizable(false);
    window.anchor(Align2::CENTER_CENTER, [0.0; 2]).show(context, |ui| {
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                table(ui, "Pointer", POINTER.map(|(input, effect)| (input.into(), effect.into())).into());
                keys(ui, "General");
            });
            ui.add_space(16.0);
            ui.vertical(|ui| ["Camera", "Shading"].map(|title| keys(ui, title)));
            ui.add_space(16.0);
            ui.vertical(|ui| keys(ui, "Overlays"));
        });
    });
}

#[derive(Clone, Copy)]
pub enum Answer {
    Save,
    Discard,
    Cancel,
}

/// "Discard" has no shortcut, because this dialog can appear while the user is typing.
pub fn ask_unsaved(context: &Context, departure: &Departure) -> Option<Answer> {
    let (title, question, answers): (_, _, &[_]) = match departure {
        Departure::Reload => (
            "The file has changed",
            "Reloading it discards your unsaved edits.",
            &[
                ("Keep my edits (Esc)", Some(Key::Escape), Answer::Cancel),
                ("Discard and reload", None, Answer::Discard),
            ],
        ),
        _ => (
            "Save your edits?",
            "They will be lost otherwise.",
            &[
                ("Save (S)", Some(Key::S), Answer::Save),
                ("Discard", None, Answer::Discard),
                ("Cancel (Esc)", Some(Key::Escape), Answer::Cancel),
            ],
        ),
    };
    let modal = Modal::new(Id::unique("unsaved")).frame(dialog_frame(context)).show(context, |ui| {
        ui.heading(title);
        ui.label(question);
        ui.add_space(8.0);
        let buttons = ui.horizontal(|ui| {
            let mut is_chosen = |label, key: Option<Key>| {
                ui.button(label).clicked() || key.is_some_and(|key| ui.input(|it| it.key_pressed(key)))
            };
            answers.iter().filter(|&&(label, key, _)| is_chosen(label, key)).fold(None, |_, entry| Some(entry.2))
        });
        buttons.inner
    });
    modal.inner
}

pub fn dialog_frame(context: &Context) -> Frame {
    Frame::popup(&context.global_style()).inner_margin(16)
}
