//! The menu bar and the status bar.

use std::time::Duration;

use egui::{Align, Button, Label, Layout, Panel, RichText, Ui};

use super::{MUTED, WARNING, grouped, note};
use crate::read::DEMOS;
use crate::render::View;
use crate::render::hud::short;
use crate::tessellate::FrameFigures;
use crate::viewer::command::Command;
use crate::viewer::session::Session;

pub fn menu(ui: &mut Ui, session: Option<&Session>, commands: &mut Vec<Command>) {
    let mut items = |ui: &mut Ui, list: &[Command]| {
        for &command in list {
            let (enabled, selected) = match command {
                Command::Undo => (session.is_some_and(|it| it.editor.can_undo()), false),
                Command::Redo => (session.is_some_and(|it| it.editor.can_redo()), false),
                Command::ToggleProjection => (true, session.is_some_and(|it| it.camera.orthographic)),
                Command::ToggleUp => (true, session.is_some_and(|it| it.camera.y_is_up())),
                _ => (true, false),
            };
            let button = Button::new(command.label()).shortcut_text(command.key(ui.ctx())).selected(selected);
            commands.extend(ui.add_enabled(enabled, button).clicked().then_some(command));
        }
    };
    Panel::top("menu").show(ui, |ui| {
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding = egui::vec2(8.0, 3.0);
            ui.menu_button("File", |ui| {
                items(ui, &[Command::Open]);
                let demos: Vec<_> = DEMOS.iter().copied().map(Command::OpenDemo).collect();
                ui.menu_button("Built-in models", |ui| items(ui, &demos));
                ui.separator();
                items(ui, &[Command::Save, Command::SaveAs, Command::Export]);
                ui.separator();
                items(ui, &[Command::Quit]);
            });
            ui.menu_button("Edit", |ui| items(ui, &[Command::Undo, Command::Redo, Command::Deselect]));
            ui.menu_button("View", |ui| {
                items(ui, &[Command::Fit, Command::ToggleProjection, Command::ToggleUp, Command::TogglePanels]);
                ui.separator();
                items(ui, &View::ALL.iter().copied().map(Command::Look).collect::<Vec<_>>());
            });
            ui.menu_button("Help", |ui| items(ui, &[Command::Help]));
        });
    });
}

pub struct Status<'a> {
    pub news: &'a str,
    pub figures: Option<FrameFigures>,
    pub frame_time: Duration,
    pub planning: Option<Duration>,
    pub adapter: &'a str,
}

impl Status<'_> {
    pub fn show(&self, ui: &mut Ui) {
        let time = |name: &str, time: Duration| format!("{name} {} ms", short(time.as_secs_f64() * 1e3));
        let mut figures = Vec::from_iter(self.figures.map(|it| format!("{} triangles", grouped(it.triangles))));
        figures.push(time("frame", self.frame_time));
        figures.extend(self.planning.map(|planning| time("base mesh", planning)));
        figures.push(self.adapter.into());
        Panel::bottom("status").show(ui, |ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                note(ui, figures.join("   ·   "));
                if let Some(frame) = self.figures.filter(|frame| frame.coarsening > 1.0) {
                    let text = format!("{} × coarser, for the budget   ", short(frame.coarsening));
                    ui.label(RichText::new(text).size(12.0).color(WARNING));
                }
                let news =
                    if self.news.is_empty() { "Click a shape to edit it. F1 lists the keys." } else { self.news };
                let news = Label::new(RichText::new(news).size(12.0).color(MUTED)).truncate();
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(news));
            });
        });
    }
}
