//! Opening, reloading, saving and exporting, and the questions that go with them.

use std::path::{Path, PathBuf};

use super::{App, Departure, Dialog};
use crate::read::ReadError;
use crate::viewer::command::Command;
use crate::viewer::files::{self, Loaded};
use crate::viewer::panels::{self, Answer, Browser, Purpose, Tree};
use crate::viewer::session::Session;
use crate::viewer::watcher::Watcher;

impl App {
    pub(super) fn load(&mut self, read: impl FnOnce() -> Result<Loaded, ReadError> + Send + 'static) {
        let (gpu, budget) = (self.gpu.clone(), self.quality.budget);
        self.loading.start(&self.waker, move || Session::new(&gpu, read().map_err(|error| error.to_string())?, budget));
    }

    /// Shows a file that has finished loading; if loading failed, the present model stays. Returns whether it
    /// is a different file, in which case the caller fits the camera after laying out the panels.
    pub(super) fn adopt_loaded(&mut self) -> bool {
        let Some(mut session) = self.loading.poll().and_then(|loaded| self.report(loaded)) else { return false };
        self.canvas.forget();
        (self.error, self.news, self.gesture) = Default::default();
        self.tree = Tree::new(session.editor.scene.model());
        let earlier = self.session.take().filter(|old| old.origin.path == session.origin.path);
        let is_new = earlier.is_none();
        if let Some(earlier) = earlier {
            session.take_over(earlier);
            self.news = "Reloaded".into();
        }
        self.watcher = Some(Watcher::new(session.origin.path.clone(), session.origin.stamp, &self.waker));
        self.session = Some(session);
        is_new
    }

    pub(super) fn follow_files(&mut self) {
        let is_free = self.dialog.is_none() && !self.loading.is_running() && !self.gesture.is_active();
        if is_free && self.watcher.as_ref().is_some_and(Watcher::take_change) {
            self.depart(Departure::Reload);
        }
        if let Some(news) = self.exporting.poll().and_then(|exported| self.report(exported)) {
            self.news = news;
        }
    }

    /// Carries out an action that drops the document. With unsaved edits, it asks the user first.
    pub(super) fn depart(&mut self, departure: Departure) {
        if self.session.as_ref().is_some_and(|session| session.editor.has_unsaved_edits()) {
            self.dialog = Some(Dialog::Unsaved(departure));
        } else {
            self.depart_now(departure);
        }
    }

    fn depart_now(&mut self, departure: Departure) {
        let path = match departure {
            Departure::Open(path) => Some(path),
            Departure::Reload => self.session.as_ref().map(|session| session.origin.path.clone()),
            Departure::Quit => {
                // Wait for a running export before quitting. If it fails, stay open to show the error.
                self.has_quit = self.exporting.wait().is_none_or(|exported| self.report(exported).is_some());
                None
            }
        };
        path.into_iter().for_each(|path| self.load(move || Loaded::read(path)));
    }

    pub(super) fn save(&mut self) {
        match self.session.as_ref().map(|session| session.origin.clone()) {
            Some(origin) if origin.is_scene => self.save_to(&origin.path),
            _ => self.browse(Command::SaveAs),
        }
    }

    fn save_to(&mut self, path: &Path) {
        let (next, Some(session)) = (self.after_saving.take(), &mut self.session) else { return };
        match files::save(session.editor.document(), path) {
            Ok(origin) => {
                self.watcher = Some(Watcher::new(origin.path.clone(), origin.stamp, &self.waker));
                (self.news, self.error, session.origin) = (format!("Saved {}", path.display()), None, origin);
                session.editor.mark_saved();
                next.into_iter().for_each(|departure| self.depart_now(departure));
            }
            Err(message) => self.error = Some(message),
        }
    }

    pub(super) fn browse(&mut self, command: Command) {
        let purpose = match command {
            Command::SaveAs => Purpose::Save,
            Command::Export => Purpose::Export,
            _ => Purpose::Open,
        };
        let near = self.session.as_ref().map_or_else(PathBuf::new, |session| session.origin.path.clone());
        self.dialog = Some(Dialog::Files(Browser::new(purpose, &near)));
    }

    pub(super) fn show_dialog(&mut self, context: &egui::Context) {
        match self.dialog.take() {
            None => return,
            Some(Dialog::Files(mut browser)) => match browser.show(context, &mut self.export) {
                None => return self.dialog = Some(Dialog::Files(browser)),
                Some(None) => self.after_saving = None,
                Some(Some(path)) => self.use_path(browser.purpose, path),
            },
            Some(Dialog::Unsaved(departure)) => match panels::ask_unsaved(context, &departure) {
                None => return self.dialog = Some(Dialog::Unsaved(departure)),
                Some(Answer::Cancel) => {}
                Some(Answer::Discard) => self.depart_now(departure),
                Some(Answer::Save) => {
                    self.after_saving = Some(departure);
                    self.save();
                }
            },
        }
        context.request_repaint();
    }

    fn use_path(&mut self, purpose: Purpose, path: PathBuf) {
        match (purpose, &self.session) {
            (Purpose::Open, _) => self.depart(Departure::Open(path)),
            (Purpose::Save, _) => self.save_to(&path),
            (Purpose::Export, _) if self.exporting.is_running() => {
                self.error = Some("an export is still running".into())
            }
            (Purpose::Export, Some(session)) => {
                let (export, model) = (self.export.clone(), session.editor.scene.model().clone());
                self.exporting.start(&self.waker, move || export.write(model, &path));
            }
            (Purpose::Export, None) => {}
        }
    }
}
