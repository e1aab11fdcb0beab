//! The command line: one module a subcommand, and the pieces that they share.

mod arguments;
mod backend;
mod bench;
mod eval;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
mod info;
mod inspect;
mod interrupt;
mod mesh;
mod outcome;
mod paths;
#[cfg(feature = "render")]
mod render;
mod report;
mod terminal;
mod verify;
#[cfg(feature = "viewer")]
mod view;

use clap::{Parser, Subcommand};

use outcome::{Exit, Failure};

const AFTER_HELP: &str = "\
Examples:
  knotmesh mesh demo:torus -o torus.glb
  knotmesh mesh part.step -o part.stl --tolerance 0.01
  knotmesh mesh --help

Exit codes:
  0  done
  1  failed; an earlier output file is untouched
  2  wrong usage
  3  written, but some faces or some files of a batch failed";

#[derive(Parser)]
#[command(version, about, after_help = AFTER_HELP, max_term_width = 100, propagate_version = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Turn models into mesh files
    Mesh(mesh::Arguments),
    /// Check the GPU and the CPU against the f64 reference
    Verify(verify::Arguments),
    /// Print points and derivatives of a curve or surface as JSON
    Eval(eval::Arguments),
    /// Describe what a file holds
    Info(info::Arguments),
    /// Show how each face was healed and meshed
    Inspect(inspect::Arguments),
    /// Draw a model to a PNG file, with no display
    #[cfg(feature = "render")]
    Render(render::Arguments),
    /// Inspect and edit a model in a window
    #[cfg(feature = "viewer")]
    View(view::Arguments),
    /// Time each back end on this machine
    Bench(bench::Arguments),
}

/// Runs the subcommand that the process was given.
pub fn run() -> Exit {
    let command = Cli::parse().command;
    outcome::announce_panics();
    let result = outcome::catch_panic(|| match &command {
        Command::Mesh(arguments) => mesh::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Eval(arguments) => eval::run(arguments),
        Command::Info(arguments) => info::run(arguments),
        Command::Inspect(arguments) => inspect::run(arguments),
        #[cfg(feature = "render")]
        Command::Render(arguments) => render::run(arguments),
        #[cfg(feature = "viewer")]
        Command::View(arguments) => view::run(arguments),
        Command::Bench(arguments) => bench::run(arguments),
    });
    interrupt::wait_if_stopping();
    result.flatten().unwrap_or_else(|failure| {
        terminal::message("error", &failure);
        failure.exit()
    })
}
