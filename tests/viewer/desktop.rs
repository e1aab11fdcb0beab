//! The viewer on a virtual screen of its own, driven by xdotool and watched through the screen's memory.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_knotmesh");
/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub type Pixel = [i32; 2];

/// A child that ends with the test.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        // Asked and not killed, Xvfb removes its socket.
        if self.0.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = Command::new("sh").arg("-c").arg(format!("kill {}", self.0.id())).status();
            let _ = self.0.wait();
        }
    }
}

pub struct Desktop {
    viewer: Process,
    _server: Process,
    display: String,
    window: String,
    folder: TempDir,
}

impl Desktop {
    /// Shows a scene, as scene.json, in a window of 1280 × 800 pixels at the top left corner.
    pub fn open(scene: &str, scale: f64) -> Self {
        Self::open_with(scene, scale, |_| Vec::new())
    }

    /// `variables` gives more of the viewer's environment, from its folder.
    pub fn open_with(scene: &str, scale: f64, variables: impl Fn(&Path) -> Vec<(&'static str, PathBuf)>) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("scene.json"), scene).unwrap();
        let mut server = Command::new("Xvfb");
        server.args("-displayfd 1 -nolisten tcp -noreset -screen 0 1280x800x24 -fbdir".split(' ')).arg(folder.path());
        let mut server =
            Process(server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is installed"));
        let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().expect("Xvfb starts").unwrap();
        let (display, mut viewer) = (format!(":{number}"), Command::new(BINARY));
        viewer.args(["view", "scene.json"]).current_dir(&folder).env("DISPLAY", &display).env_remove("WAYLAND_DISPLAY");
        viewer.envs(variables(folder.path()));
        let viewer = Process(viewer.env("WINIT_X11_SCALE_FACTOR", scale.to_string()).spawn().unwrap());
        let mut desktop = Self { viewer, _server: server, display, window: String::new(), folder };
        desktop.window = desktop.wait("the window opens", || {
            Some(desktop.xdotool("search --onlyvisible --name ^scene.json")).filter(|window| !window.is_empty())
        });
        desktop.xdotool(&format!("windowsize {0} 1280 800 windowmove {0} 0 0 windowfocus {0}", desktop.window));
        desktop
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn xdotool(&self, words: &str) -> String {
        let output = Command::new("xdotool").args(words.split(' ')).env("DISPLAY", &self.display).output();
        String::from_utf8_lossy(&output.expect("xdotool is installed").stdout).trim().into()
    }

    /// Runs an xdotool command on the window.
    pub fn window(&self, command: &str, rest: &str) -> String {
        self.xdotool(format!("{command} {} {rest}", self.window).trim())
    }

    pub fn drag(&self, button: u8, [x, y]: Pixel, [dx, dy]: Pixel) {
        let moves = [(x + dx / 2, y + dy / 2), (x + dx, y + dy)].map(|(x, y)| format!("mousemove {x} {y}")).join(" ");
        self.xdotool(&format!("mousemove {x} {y} mousedown {button} {moves} mouseup {button}"));
    }

    /// Polls until there is an answer. A failure keeps a picture of the screen.
    #[track_caller]
    pub fn wait<T>(&self, expectation: &str, mut answer: impl FnMut() -> Option<T>) -> T {
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            if let Some(answer) = answer() {
                return answer;
            }
            thread::sleep(Duration::from_millis(100));
        }
        let kept = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("{expectation}.xwd"));
        fs::copy(self.path("Xvfb_screen0"), &kept).unwrap();
        panic!("waited in vain until {expectation}: see {}", kept.display());
    }

    #[track_caller]
    pub fn wait_for_screen<T>(&self, expectation: &str, mut answer: impl FnMut(&Screen) -> Option<T>) -> T {
        self.wait(expectation, || answer(&Screen(fs::read(self.path("Xvfb_screen0")).unwrap())))
    }

    #[track_caller]
    pub fn wait_for_title(&self, start: &str) {
        self.wait(&format!("the title is {start}"), || {
            self.window("getwindowname", "").starts_with(start).then_some(())
        });
    }

    /// Waits for a whole second in which the thread that draws is not woken once.
    pub fn wait_until_idle(&self) {
        let status = format!("/proc/{0}/task/{0}/status", self.viewer.0.id());
        let switches = || {
            fs::read_to_string(&status)
                .unwrap()
                .lines()
                .filter(|it| it.contains("ctxt") || it.starts_with("State"))
                .collect::<String>()
        };
        self.wait("the window is idle", || {
            let before = switches();
            thread::sleep(Duration::from_secs(1));
            (before.contains("sleeping") && before == switches()).then_some(())
        });
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        let start = Instant::now();
        while self.viewer.0.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
            thread::sleep(Duration::from_millis(100));
        }
        self.viewer.0.try_wait().unwrap().and_then(|status| status.code())
    }
}

/// A dump in the XWD format, whose last bytes are the pixels: blue, green, red and one unused.
pub struct Screen(Vec<u8>);

impl Screen {
    /// The pixels whose red, green and blue pass a test.
    pub fn find(&self, test: impl Fn([i32; 3]) -> bool) -> Vec<Pixel> {
        let pixels = self.0[self.0.len() - 1280 * 800 * 4..].as_chunks().0;
        let passes = |&(_, &[blue, green, red, _]): &(i32, &[u8; 4])| test([red, green, blue].map(i32::from));
        (0..).zip(pixels).filter(passes).map(|(index, _)| [index % 1280, index / 1280]).collect()
    }
}

/// The top left and the bottom right corner of the box around some pixels.
pub fn extent(pixels: &[Pixel]) -> Option<[Pixel; 2]> {
    let along = |axis: usize| pixels.iter().map(move |pixel| pixel[axis]);
    Some([[along(0).min()?, along(1).min()?], [along(0).max()?, along(1).max()?]])
}
