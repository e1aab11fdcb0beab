//! Files that no program would write, read and meshed. `docs/fuzzing.md` says where they come from.

mod allocations;
mod files;
mod findings;
mod shapes;
mod trial;
