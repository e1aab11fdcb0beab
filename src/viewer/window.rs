//! The event loop. It sleeps until there is input, finished work, or an animation to carry on.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

use super::app::App;
use super::command::Command;
use super::files::Loaded;
use super::screen::Screen;
use super::task::Waker;
use super::{ViewError, panels};
use crate::render::lettering::Lettering;

/// How long to wait before asking again for a texture that the surface did not give.
const RETRY: Duration = Duration::from_millis(100);

pub fn no_display(error: impl Display) -> ViewError {
    // winit's message starts with a file and line in its own source, which mean nothing to a user.
    let cause = error.to_string();
    let cause = cause.strip_prefix("os error at ").and_then(|rest| rest.split_once(": ")).map_or(&*cause, |it| it.1);
    ViewError::NoDisplay(cause.trim_end_matches('.').into())
}

pub fn run(events: EventLoop<()>, first: Loaded) -> Result<(), ViewError> {
    let proxy = events.create_proxy();
    let waker: Waker = Arc::new(move || _ = proxy.send_event(()));
    let mut handler = Handler { first: Some(first), waker, running: None, result: Ok(()) };
    events.run_app(&mut handler).map_err(no_display)?;
    handler.result
}

struct Handler {
    first: Option<Loaded>,
    waker: Waker,
    running: Option<Running>,
    result: Result<(), ViewError>,
}

struct Running {
    app: App,
    interface: Interface,
    screen: Screen,
    window: Arc<Window>,
    title: String,
    is_occluded: bool,
    next_frame: Option<Instant>,
}

/// egui's state, which is tied to a device by its font texture.
struct Interface {
    context: egui::Context,
    input: egui_winit::State,
    lettering: Lettering,
}

impl Interface {
    fn new(window: &Window, screen: &Screen) -> Self {
        let (context, device) = (panels::context(), &screen.gpu.context.device);
        let (scale, side) = (window.scale_factor() as f32, device.limits().max_texture_dimension_2d as usize);
        let input =
            egui_winit::State::new(context.clone(), egui::ViewportId::ROOT, window, Some(scale), None, Some(side));
        Self { context, input, lettering: Lettering::new(&screen.gpu.context, screen.format()) }
    }
}

impl Running {
    fn new(events: &ActiveEventLoop, waker: &Waker, first: Loaded) -> Result<Self, ViewError> {
        let attributes = Window::default_attributes()
            .with_title("knotmesh")
            .with_theme(Some(winit::window::Theme::Dark))
            .with_inner_size(LogicalSize::new(1280, 800))
            .with_min_inner_size(LogicalSize::new(640, 400));
        let window = Arc::new(events.create_window(attributes).map_err(no_display)?);
        let screen = Screen::new(&window, waker)?;
        let (app, interface) = (App::new(screen.gpu.clone(), waker.clone(), first), Interface::new(&window, &screen));
        Ok(Self {
            app,
            interface,
            screen,
            window,
            title: String::new(),
            is_occluded: false,
            next_frame: Some(Instant::now()),
        })
    }

    /// wgpu may panic on a device that is lost in the middle of a frame. The next frame opens another, and keeps the edits.
    fn draw(&mut self, waker: &Waker) -> Result<(), ViewError> {
        catch_unwind(AssertUnwindSafe(|| self.draw_frame(waker))).unwrap_or_else(|panic| {
            if !self.screen.device_is_lost() {
                resume_unwind(panic);
            }
            self.next_frame = Some(Instant::now());
            Ok(())
        })
    }

    fn draw_frame(&mut self, waker: &Waker) -> Result<(), ViewError> {
        self.next_frame = None;
        if self.screen.device_is_lost() {
            self.screen.drop_surface();
            self.screen = Screen::new(&self.window, waker)?;
            self.interface = Interface::new(&self.window, &self.screen);
            self.app.move_to(self.screen.gpu.clone());
        }
        let size: [u32; 2] = self.window.inner_size().into();
        if size.contains(&0) || self.is_occluded {
            return Ok(());
        }
        let Some(texture) = self.screen.acquire(size) else {
            self.next_frame = Some(Instant::now() + RETRY);
            return Ok(());
        };
        let start = Instant::now();
        if let Some(error) = self.screen.errors.try_iter().reduce(|first, _| first) {
            self.app.report::<()>(Err(error));
        }
        let Interface { context, input, lettering } = &mut self.interface;
        let mut output = context.run_ui(input.take_egui_input(&self.window), |ui| self.app.frame(ui, lettering));
        input.handle_platform_output(&self.window, std::mem::take(&mut output.platform_output));
        let delay = output.viewport_output.get(&egui::ViewportId::ROOT).map(|root| root.repaint_delay);
        lettering.draw(context, output, &texture.texture.create_view(&Default::default()));
        self.window.pre_present_notify();
        self.screen.gpu.context.queue.present(texture);
        self.app.time_frame(start.elapsed());
        self.next_frame = delay.and_then(|delay| start.checked_add(delay));

        if self.title != self.app.title() {
            self.title = self.app.title();
            self.window.set_title(&self.title);
        }
        Ok(())
    }
}

impl Handler {
    fn fail(&mut self, events: &ActiveEventLoop, error: ViewError) {
        self.result = Err(error);
        events.exit();
    }
}

impl ApplicationHandler for Handler {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        match self.first.take().map(|first| Running::new(events, &self.waker, first)) {
            Some(Ok(running)) => self.running = Some(running),
            Some(Err(error)) => self.fail(events, error),
            None => {}
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.running.iter().for_each(|running| running.window.request_redraw());
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(running) = &mut self.running else { return };
        match event {
            WindowEvent::RedrawRequested => {
                return running.draw(&self.waker).unwrap_or_else(|error| self.fail(events, error));
            }
            WindowEvent::CloseRequested => {
                running.window.set_minimized(false);
                running.app.obey(Command::Quit);
            }
            WindowEvent::Destroyed => return events.exit(),
            WindowEvent::Occluded(is_occluded) => running.is_occluded = is_occluded,
            _ => {}
        }
        if running.interface.input.on_window_event(&running.window, &event).repaint {
            running.window.request_redraw();
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let Some(running) = &mut self.running else { return };
        if running.app.has_quit() {
            return events.exit();
        }
        if running.next_frame.take_if(|due| *due <= Instant::now()).is_some() {
            running.window.request_redraw();
        }
        events.set_control_flow(running.next_frame.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// The surface has to go before the connection to the display does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.running = None;
    }
}
