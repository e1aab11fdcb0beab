//! Runs the `knotmesh` binary as a user would.
#![cfg(feature = "cli")]

mod batch;
mod describe;
mod inspect;
mod mesh;
mod naming;
#[cfg(unix)]
mod process;
mod refusals;
mod strict;
mod support;
mod verify;
