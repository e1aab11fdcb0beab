//! STEP and IGES, on small files that the tests write themselves.

mod brep;
mod cards;
mod corpus;
mod damage;
mod distance;
mod iges_geometry;
mod iges_meshing;
mod iges_structure;
mod meshing;
mod part21;
mod solid;
mod step_assembly;
mod step_geometry;
mod step_syntax;
mod support;
