//! Reads the GPU's buffers back for random cameras, and holds them to closed forms.
#![cfg(feature = "gpu")]

mod corpus;
mod frame;
mod frames;
#[allow(dead_code, reason = "the planner's tests use the rest")]
#[path = "../plan/shapes.rs"]
mod shapes;
mod views;
