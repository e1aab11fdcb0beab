//! The viewer's state, and one frame of it.

mod canvas;
mod documents;
mod input;

use std::path::PathBuf;
use std::time::Duration;

use egui::Ui;

use super::command::Command;
use super::files::{Export, Loaded};
use super::gesture::Gesture;
use super::panels::{self, Browser, Tree};
use super::refiner::Gpu;
use super::session::Session;
use super::task::{Outcome, Task, Waker};
use super::watcher::Watcher;
use crate::render::detail::Quality;
use crate::render::hud::one_line;
use crate::render::lettering::Lettering;
use canvas::Canvas;

/// An action that drops the open document, and so needs confirming if there are unsaved edits.
#[derive(Clone, Debug)]
pub enum Departure {
    Open(PathBuf),
    Reload,
    Quit,
}

enum Dialog {
    Files(Browser),
    Unsaved(Departure),
}

pub struct App {
    /// `None` until the first model is planned.
    session: Option<Session>,
    gpu: Gpu,
    waker: Waker,
    canvas: Canvas,
    gesture: Gesture,
    quality: Quality,
    tree: Tree,
    loading: Task<Session>,
    exporting: Task<String>,
    export: Export,
    watcher: Option<Watcher>,
    dialog: Option<Dialog>,
    /// The action to resume once the user has chosen where to save.
    after_saving: Option<Departure>,
    /// The latest failure, until it is dismissed, and the latest success.
    error: Option<String>,
    news: String,
    shows_panels: bool,
    shows_help: bool,
    has_quit: bool,
    frame_time: Duration,
}

impl App {
    pub fn new(gpu: Gpu, waker: Waker, first: Loaded) -> Self {
        let mut app = Self {
            session: None,
            canvas: Canvas::new(&gpu),
            gpu,
            waker,
            gesture: Gesture::default(),
            quality: Quality::default(),
            tree: Tree::default(),
            loading: Task::default(),
            exporting: Task::default(),
            export: Export::default(),
            watcher: None,
            dialog: None,
            after_saving: None,
            error: None,
            news: String::new(),
            shows_panels: true,
            shows_help: false,
            has_quit: false,
            frame_time: Duration::ZERO,
        };
        app.load(move || Ok(first));
        app
    }

    /// Carries on with another device, after the loss of one. Edits are kept.
    pub fn move_to(&mut self, gpu: Gpu) {
        (self.canvas, self.gpu) = (Canvas::new(&gpu), gpu);
        self.session.iter_mut().for_each(Session::forget_device);
    }

    pub fn title(&self) -> String {
        let Some(Session { origin, editor, .. }) = &self.session else { return "knotmesh".into() };
        format!("{}{} - knotmesh", if editor.has_unsaved_edits() { "*" } else { "" }, one_line(&origin.name()))
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// Records how long the latest frame took, if the model was drawn in it.
    pub fn time_frame(&mut self, time: Duration) {
        if self.canvas.take_redrawn() {
            self.frame_time = time;
        }
    }

    pub fn report<T>(&mut self, outcome: Outcome<T>) -> Option<T> {
        outcome.map_err(|message| self.error = Some(message)).ok()
    }

    /// Input comes first and the view last, so that an edit shows in the frame that makes it.
    pub fn frame(&mut self, ui: &mut Ui, lettering: &mut Lettering) {
        let is_new = self.adopt_loaded();
        self.follow_files();
        // egui may lay a frame out twice.
        if ui.ctx().current_pass_index() == 0 {
            self.take_input(ui.ctx());
        }
        let commands = self.panels(ui);
        commands.into_iter().for_each(|command| self.obey(command));
        self.show_dialog(ui.ctx());
        self.canvas.place(ui);

        if let Some(session) = &mut self.session {
            let is_dragging = ui.input(|input| input.pointer.any_down());
            if !is_dragging {
                session.editor.finish_step();
            }
            self.canvas.size_camera(&mut session.camera);
            if is_new {
                session.fit();
            }
            let was_refining = session.is_refining();
            let updated = session.update(&self.gpu, &self.waker, self.quality, is_dragging);
            if self.canvas.show(ui, session, lettering, self.quality, self.gesture.is_active())
                || was_refining != session.is_refining()
            {
                // The status bar was laid out before this count was known, so it needs another frame.
                ui.ctx().request_repaint();
            }
            self.report(updated);
        }
        panels::error(ui.ctx(), self.canvas.area(), &mut self.error);
        panels::help(ui.ctx(), &mut self.shows_help);
    }

    fn panels(&mut self, ui: &mut Ui) -> Vec<Command> {
        let mut commands = Vec::new();
        panels::menu(ui, self.session.as_ref(), &mut commands);
        let activities = [
            (self.loading.is_running(), "Opening…"),
            (self.exporting.is_running(), "Exporting…"),
            (self.session.as_ref().is_some_and(Session::is_refining), "Refining…"),
        ];
        let status = panels::Status {
            news: activities.into_iter().find(|(running, _)| *running).map_or(&self.news, |(_, activity)| activity),
            figures: self.canvas.figures(),
            frame_time: self.frame_time,
            planning: self.session.as_ref().map(|session| session.planning),
            adapter: self.canvas.adapter(),
        };
        status.show(ui);
        if let Some(session) = self.session.as_mut().filter(|_| self.shows_panels) {
            self.tree.show(ui, session);
            let edited = panels::settings(ui, session, &mut self.quality, !self.loading.is_running(), &mut commands);
            self.report(edited);
        }
        commands
    }

    pub fn obey(&mut self, command: Command) {
        match (command, &mut self.session) {
            (Command::Open | Command::SaveAs | Command::Export, _) => self.browse(command),
            (Command::OpenDemo(name), _) => self.depart(Departure::Open(format!("demo:{name}").into())),
            (Command::Quit, _) => self.depart(Departure::Quit),
            (Command::Save, _) => self.save(),
            (Command::TogglePanels, _) => self.shows_panels ^= true,
            (Command::Help, _) => self.shows_help ^= true,
            (Command::Deselect, _) if self.error.is_some() || self.shows_help => {
                (self.error, self.shows_help) = (None, false)
            }
            (_, None) => {}
            (Command::Deselect, Some(session)) => session.select(None),
            (Command::Undo, Some(session)) => session.editor.undo(),
            (Command::Redo, Some(session)) => session.editor.redo(),
            (Command::Fit, Some(session)) => session.fit(),
            (Command::Look(view), Some(session)) => {
                session.camera.look_from(view.angles());
                session.fit();
            }
            (Command::ToggleProjection, Some(session)) => session.camera.orthographic ^= true,
            (Command::ToggleUp, Some(session)) => {
                session.camera.set_y_up(!session.camera.y_is_up());
                session.fit();
            }
            (Command::Shade(shading), Some(session)) => session.style.shading = shading,
            (Command::Toggle(overlay), Some(Session { style, .. })) => style.set(overlay, !style.shows(overlay)),
        }
    }
}
