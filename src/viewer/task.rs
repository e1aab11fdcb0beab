//! Work on another thread, so that input never waits for it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};
use std::thread;

/// Asks for a frame, from any thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// An error is a message for the user.
pub type Outcome<T> = Result<T, String>;

/// At most one piece of work. Starting another abandons it.
pub struct Task<T>(Option<mpsc::Receiver<Outcome<T>>>);

impl<T> Default for Task<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Task<T> {
    pub fn start(&mut self, waker: &Waker, work: impl FnOnce() -> Outcome<T> + Send + 'static) {
        let ((sender, receiver), waker) = (mpsc::channel(), waker.clone());
        self.0 = Some(receiver);
        thread::spawn(move || {
            // A panic becomes an error message, so that the viewer and its unsaved edits survive.
            let outcome = catch_unwind(AssertUnwindSafe(work));
            if sender.send(outcome.unwrap_or_else(|_| Err("a bug in knotmesh stopped the job".into()))).is_ok() {
                waker();
            }
        });
    }

    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }

    /// The outcome, once, when it is ready.
    pub fn poll(&mut self) -> Option<Outcome<T>> {
        let outcome = self.0.as_ref()?.try_recv().ok()?;
        self.0 = None;
        Some(outcome)
    }

    pub fn wait(&mut self) -> Option<Outcome<T>> {
        self.0.take()?.recv().ok()
    }
}
