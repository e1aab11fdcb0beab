//! Takes keys and the pointer in the order that they came, so that a slow frame loses no gesture.

use egui::{Context, Event, MouseWheelUnit, PointerButton, Pos2};

use super::{App, Departure};
use crate::viewer::command::Command;

/// The natural logarithm of the zoom for one notch of the wheel.
const NOTCH: f32 = 0.18;
const POINTS_IN_A_NOTCH: f32 = 40.0;

impl App {
    pub(super) fn take_input(&mut self, context: &Context) {
        let (events, dropped) = context.input(|input| (input.events.clone(), input.raw.dropped_files.clone()));
        if let Some(file) = dropped.last() {
            self.depart(Departure::Open(file.path().into()));
        }
        for (index, event) in events.iter().enumerate() {
            let is_overtaken =
                matches!((event, events.get(index + 1)), (Event::PointerMoved(_), Some(Event::PointerMoved(_))));
            // Clicks are ignored during a load, which would discard their edits, and while a field has the
            // focus: the typed value must go to the present selection, not to one that the click makes.
            let is_blocked = self.dialog.is_some() || self.loading.is_running() || context.text_edit_focused();
            match *event {
                Event::Key { key, physical_key, modifiers, pressed: true, .. } if self.dialog.is_none() => {
                    let command =
                        [Some(key), physical_key].into_iter().flatten().find_map(|key| Command::of_key(key, modifiers));
                    let is_free = !context.text_edit_focused() && !self.gesture.is_active();
                    command.filter(|_| is_free).into_iter().for_each(|command| self.obey(command));
                }
                Event::PointerButton { pressed: true, .. } if is_blocked => {}
                _ if is_overtaken => {}
                _ => self.take_pointer(context, event),
            }
        }
    }

    fn take_pointer(&mut self, context: &Context, event: &Event) {
        let (Some(session), canvas) = (&mut self.session, &self.canvas) else { return };
        let in_view = |position: Pos2| canvas.is_uncovered_at(context, position).then(|| canvas.pixel(position));
        let (cursor, shift) = context.input(|input| (input.pointer.latest_pos(), input.modifiers.shift));
        let mut zoom = |factor: f32| {
            cursor.and_then(in_view).into_iter().for_each(|pixel| self.gesture.zoom(session, pixel, factor.into()));
        };
        match *event {
            Event::Zoom(factor) => zoom(factor),
            Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => {
                zoom((NOTCH * delta.y / POINTS_IN_A_NOTCH).exp())
            }
            Event::MouseWheel { delta, .. } => zoom((NOTCH * delta.y).exp()),
            Event::PointerButton { pos, button, pressed: true, modifiers } => {
                if let Some(pixel) = in_view(pos) {
                    self.gesture.press(session, pixel, button == PointerButton::Primary, modifiers.shift);
                }
            }
            Event::PointerButton { pressed: false, .. } | Event::WindowFocused(false) => self.gesture.release(session),
            Event::PointerMoved(position) => {
                let moved = self.gesture.move_to(session, canvas.pixel(position), shift);
                self.report(moved);
            }
            _ => {}
        }
    }
}
