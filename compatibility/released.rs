//! Uses every public item of the release. Written by `generate.py`; do not edit.

#![allow(warnings)]

macro_rules! implements {
    ($type:ty: $($bound:path),+) => { const _: () = { fn check<T: $($bound +)+>() {} let _ = check::<$type>; }; };
}

mod always {
    fn Backend_Auto(it: knotmesh::Backend) { if let knotmesh::Backend::Auto = it { let _ = knotmesh::Backend::Auto; } }
    fn Backend_Gpu(it: knotmesh::Backend) { if let knotmesh::Backend::Gpu = it { let _ = knotmesh::Backend::Gpu; } }
    fn Backend_Cpu(it: knotmesh::Backend) { if let knotmesh::Backend::Cpu = it { let _ = knotmesh::Backend::Cpu; } }
    fn Backend_Reference(it: knotmesh::Backend) { if let knotmesh::Backend::Reference = it { let _ = knotmesh::Backend::Reference; } }
    fn Backend_name(a: knotmesh::Backend) -> &'static str { knotmesh::Backend::name(a) }
    implements!(knotmesh::Backend: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::fmt::Display, std::hash::Hash, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    use knotmesh::DAffine3 as _;
    use knotmesh::DMat4 as _;
    use knotmesh::DVec3 as _;
    fn Error_Geometry(it: knotmesh::Error) { if let knotmesh::Error::Geometry { 0: f0 } = it { let _: knotmesh::geometry::GeometryError = f0; let _ = knotmesh::Error::Geometry { 0: f0 }; } }
    fn Error_Read(it: knotmesh::Error) { if let knotmesh::Error::Read { 0: f0 } = it { let _: knotmesh::read::ReadError = f0; let _ = knotmesh::Error::Read { 0: f0 }; } }
    fn Error_Plan(it: knotmesh::Error) { if let knotmesh::Error::Plan { 0: f0 } = it { let _: knotmesh::plan::PlanError = f0; let _ = knotmesh::Error::Plan { 0: f0 }; } }
    fn Error_Evaluate(it: knotmesh::Error) { if let knotmesh::Error::Evaluate { 0: f0 } = it { let _: knotmesh::evaluate::EvaluateError = f0; let _ = knotmesh::Error::Evaluate { 0: f0 }; } }
    fn Error_Write(it: knotmesh::Error) { if let knotmesh::Error::Write { 0: f0 } = it { let _: knotmesh::write::WriteError = f0; let _ = knotmesh::Error::Write { 0: f0 }; } }
    implements!(knotmesh::Error: std::convert::From<knotmesh::evaluate::EvaluateError>, std::convert::From<knotmesh::geometry::GeometryError>, std::convert::From<knotmesh::plan::PlanError>, std::convert::From<knotmesh::read::ReadError>, std::convert::From<knotmesh::write::WriteError>, std::error::Error, std::fmt::Debug, std::fmt::Display, std::marker::Send, std::marker::Sync, std::marker::Unpin);
    fn Evaluator(it: knotmesh::Evaluator) { if let knotmesh::Evaluator { .. } = it {  } }
    fn Evaluator_mesh(a: &mut knotmesh::Evaluator, b: &knotmesh::Plan) -> std::result::Result<knotmesh::mesh::Mesh, knotmesh::evaluate::EvaluateError> { knotmesh::Evaluator::mesh(a, b) }
    fn Evaluator_new(a: knotmesh::Backend) -> std::result::Result<knotmesh::Evaluator, knotmesh::evaluate::EvaluateError> { knotmesh::Evaluator::new(a) }
    fn Evaluator_backend(a: &knotmesh::Evaluator) -> knotmesh::Backend { knotmesh::Evaluator::backend(a) }
    fn Evaluator_adapter<'s>(a: &'s knotmesh::Evaluator) -> std::option::Option<&'s knotmesh::evaluate::Adapter> { knotmesh::Evaluator::adapter(a) }
    fn Evaluator_notes<'s>(a: &'s knotmesh::Evaluator) -> &'s [std::string::String] { knotmesh::Evaluator::notes(a) }
    fn Evaluator_verify(a: &mut knotmesh::Evaluator, b: &knotmesh::Plan) -> std::result::Result<knotmesh::evaluate::Verification, knotmesh::evaluate::EvaluateError> { knotmesh::Evaluator::verify(a, b) }
    fn Evaluator_measure(a: &mut knotmesh::Evaluator, b: &knotmesh::Plan, c: &mut std::vec::Vec<knotmesh::mesh::Vertex>) -> std::result::Result<knotmesh::evaluate::Timing, knotmesh::evaluate::EvaluateError> { knotmesh::Evaluator::measure(a, b, c) }
    fn Evaluator_measure_stores(a: &mut knotmesh::Evaluator, b: &mut [knotmesh::mesh::Vertex]) -> std::result::Result<std::time::Duration, knotmesh::evaluate::EvaluateError> { knotmesh::Evaluator::measure_stores(a, b) }
    implements!(knotmesh::Evaluator: std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin);
    fn Model(it: knotmesh::Model) { if let knotmesh::Model { .. } = it {  } }
    fn Model_add_part(a: &mut knotmesh::Model, b: impl std::convert::Into<std::string::String>, c: impl std::iter::IntoIterator<Item = impl std::convert::Into<knotmesh::model::Object>>) -> usize { knotmesh::Model::add_part(a, b, c) }
    fn Model_add_node(a: &mut knotmesh::Model, b: knotmesh::model::Node) -> usize { knotmesh::Model::add_node(a, b) }
    fn Model_parts<'s>(a: &'s knotmesh::Model) -> &'s [knotmesh::model::Part] { knotmesh::Model::parts(a) }
    fn Model_nodes<'s>(a: &'s knotmesh::Model) -> &'s [knotmesh::model::Node] { knotmesh::Model::nodes(a) }
    fn Model_placements(a: &knotmesh::Model) -> std::vec::Vec<knotmesh::model::Placement> { knotmesh::Model::placements(a) }
    fn Model_new(a: impl std::iter::IntoIterator<Item = impl std::convert::Into<knotmesh::model::Object>>) -> knotmesh::Model { knotmesh::Model::new(a) }
    fn Model_with_unit(a: knotmesh::Model, b: knotmesh::model::Unit) -> knotmesh::Model { knotmesh::Model::with_unit(a, b) }
    fn Model_converted_to(a: knotmesh::Model, b: knotmesh::model::Unit) -> std::result::Result<knotmesh::Model, knotmesh::geometry::GeometryError> { knotmesh::Model::converted_to(a, b) }
    fn Model_objects<'s>(a: &'s knotmesh::Model) -> &'s [knotmesh::model::Object] { knotmesh::Model::objects(a) }
    fn Model_objects_mut<'s>(a: &'s mut knotmesh::Model) -> &'s mut [knotmesh::model::Object] { knotmesh::Model::objects_mut(a) }
    fn Model_unit(a: &knotmesh::Model) -> std::option::Option<knotmesh::model::Unit> { knotmesh::Model::unit(a) }
    fn Model_resolution(a: &knotmesh::Model) -> std::option::Option<f64> { knotmesh::Model::resolution(a) }
    fn Model_omissions<'s>(a: &'s knotmesh::Model) -> &'s [knotmesh::model::Omission] { knotmesh::Model::omissions(a) }
    fn Model_warnings<'s>(a: &'s knotmesh::Model) -> &'s [std::string::String] { knotmesh::Model::warnings(a) }
    fn Model_bounds(a: &knotmesh::Model) -> knotmesh::geometry::Bounds { knotmesh::Model::bounds(a) }
    implements!(knotmesh::Model: std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn Options(it: knotmesh::Options) { if let knotmesh::Options { .. } = it {  } }
    const _: u64 = knotmesh::Options::DEFAULT_MAX_TRIANGLES;
    fn Options_new() -> knotmesh::Options { knotmesh::Options::new() }
    fn Options_tolerance(a: knotmesh::Options, b: f64) -> knotmesh::Options { knotmesh::Options::tolerance(a, b) }
    fn Options_object_tolerances(a: knotmesh::Options, b: impl std::convert::Into<std::sync::Arc<[f64]>>) -> knotmesh::Options { knotmesh::Options::object_tolerances(a, b) }
    fn Options_angle(a: knotmesh::Options, b: f64) -> knotmesh::Options { knotmesh::Options::angle(a, b) }
    fn Options_max_edge(a: knotmesh::Options, b: f64) -> knotmesh::Options { knotmesh::Options::max_edge(a, b) }
    fn Options_grid(a: knotmesh::Options, b: usize, c: usize) -> knotmesh::Options { knotmesh::Options::grid(a, b, c) }
    fn Options_sew(a: knotmesh::Options, b: f64) -> knotmesh::Options { knotmesh::Options::sew(a, b) }
    fn Options_flip(a: knotmesh::Options, b: bool) -> knotmesh::Options { knotmesh::Options::flip(a, b) }
    fn Options_max_triangles(a: knotmesh::Options, b: u64) -> knotmesh::Options { knotmesh::Options::max_triangles(a, b) }
    fn Options_validate(a: &knotmesh::Options) -> std::result::Result<(), knotmesh::plan::PlanError> { knotmesh::Options::validate(a) }
    implements!(knotmesh::Options: std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn Plan(it: knotmesh::Plan) { if let knotmesh::Plan { .. } = it {  } }
    fn Plan_new<'m>(a: &'m knotmesh::Model, b: &'m knotmesh::Options) -> std::result::Result<knotmesh::Plan, knotmesh::plan::PlanError> { knotmesh::Plan::new(a, b) }
    fn Plan_model<'s>(a: &'s knotmesh::Plan) -> &'s knotmesh::Model { knotmesh::Plan::model(a) }
    fn Plan_tolerance(a: &knotmesh::Plan) -> std::option::Option<f64> { knotmesh::Plan::tolerance(a) }
    fn Plan_deviation(a: &knotmesh::Plan) -> std::option::Option<f64> { knotmesh::Plan::deviation(a) }
    fn Plan_needs_f64(a: &knotmesh::Plan) -> bool { knotmesh::Plan::needs_f64(a) }
    fn Plan_omissions<'s>(a: &'s knotmesh::Plan) -> &'s [knotmesh::model::Omission] { knotmesh::Plan::omissions(a) }
    fn Plan_vertex_count(a: &knotmesh::Plan) -> u64 { knotmesh::Plan::vertex_count(a) }
    fn Plan_triangle_count(a: &knotmesh::Plan) -> u64 { knotmesh::Plan::triangle_count(a) }
    implements!(knotmesh::Plan: std::clone::Clone, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn evaluate_Adapter(it: knotmesh::evaluate::Adapter) { if let knotmesh::evaluate::Adapter { .. } = it {  } }
    fn evaluate_Adapter_name<'s>(a: &'s knotmesh::evaluate::Adapter) -> &'s str { knotmesh::evaluate::Adapter::name(a) }
    fn evaluate_Adapter_is_software(a: &knotmesh::evaluate::Adapter) -> bool { knotmesh::evaluate::Adapter::is_software(a) }
    implements!(knotmesh::evaluate::Adapter: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    use knotmesh::evaluate::Backend as _;
    fn evaluate_EvaluateError_NoAdapter(it: knotmesh::evaluate::EvaluateError) { if let knotmesh::evaluate::EvaluateError::NoAdapter = it { let _ = knotmesh::evaluate::EvaluateError::NoAdapter; } }
    fn evaluate_EvaluateError_NoSuchAdapter(it: knotmesh::evaluate::EvaluateError) { if let knotmesh::evaluate::EvaluateError::NoSuchAdapter { wanted: f0, found: f1, .. } = it { let _: std::string::String = f0; let _: std::vec::Vec<std::string::String> = f1; } }
    fn evaluate_EvaluateError_NotBuilt(it: knotmesh::evaluate::EvaluateError) { if let knotmesh::evaluate::EvaluateError::NotBuilt = it { let _ = knotmesh::evaluate::EvaluateError::NotBuilt; } }
    fn evaluate_EvaluateError_DeviceLost(it: knotmesh::evaluate::EvaluateError) { if let knotmesh::evaluate::EvaluateError::DeviceLost = it { let _ = knotmesh::evaluate::EvaluateError::DeviceLost; } }
    fn evaluate_EvaluateError_OutOfMemory(it: knotmesh::evaluate::EvaluateError) { if let knotmesh::evaluate::EvaluateError::OutOfMemory = it { let _ = knotmesh::evaluate::EvaluateError::OutOfMemory; } }
    fn evaluate_EvaluateError_TooLarge(it: knotmesh::evaluate::EvaluateError) { if let knotmesh::evaluate::EvaluateError::TooLarge { 0: f0 } = it { let _: std::string::String = f0; let _ = knotmesh::evaluate::EvaluateError::TooLarge { 0: f0 }; } }
    fn evaluate_EvaluateError_Device(it: knotmesh::evaluate::EvaluateError) { if let knotmesh::evaluate::EvaluateError::Device { 0: f0 } = it { let _: std::string::String = f0; let _ = knotmesh::evaluate::EvaluateError::Device { 0: f0 }; } }
    fn evaluate_EvaluateError_NeedsNewPlan(it: knotmesh::evaluate::EvaluateError) { if let knotmesh::evaluate::EvaluateError::NeedsNewPlan { 0: f0 } = it { let _: usize = f0; let _ = knotmesh::evaluate::EvaluateError::NeedsNewPlan { 0: f0 }; } }
    implements!(knotmesh::evaluate::EvaluateError: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::error::Error, std::fmt::Debug, std::fmt::Display, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    use knotmesh::evaluate::Evaluator as _;
    fn evaluate_Timing(it: knotmesh::evaluate::Timing) { if let knotmesh::evaluate::Timing { total: f0, upload: f1, compute: f2, read_back: f3, dispatches: f4, timestamps: f5, .. } = it { let _: std::time::Duration = f0; let _: std::time::Duration = f1; let _: std::time::Duration = f2; let _: std::time::Duration = f3; let _: usize = f4; let _: bool = f5; } }
    implements!(knotmesh::evaluate::Timing: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn evaluate_Verification(it: knotmesh::evaluate::Verification) { if let knotmesh::evaluate::Verification { vertices: f0, position: f1, normal: f2, uv: f3, .. } = it { let _: u64 = f0; let _: knotmesh::evaluate::WorstError = f1; let _: knotmesh::evaluate::WorstError = f2; let _: knotmesh::evaluate::WorstError = f3; } }
    const _: f64 = knotmesh::evaluate::Verification::POSITION_LIMIT;
    const _: f64 = knotmesh::evaluate::Verification::NORMAL_LIMIT;
    const _: f64 = knotmesh::evaluate::Verification::UV_LIMIT;
    fn evaluate_Verification_passed(a: &knotmesh::evaluate::Verification) -> bool { knotmesh::evaluate::Verification::passed(a) }
    implements!(knotmesh::evaluate::Verification: std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn evaluate_WorstError(it: knotmesh::evaluate::WorstError) { if let knotmesh::evaluate::WorstError { error: f0, object: f1, parameters: f2, .. } = it { let _: f64 = f0; let _: usize = f1; let _: [f64; 2] = f2; } }
    implements!(knotmesh::evaluate::WorstError: std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn evaluate_normal(a: &knotmesh::geometry::Surface, b: f64, c: f64) -> glam::DVec3 { knotmesh::evaluate::normal(a, b, c) }
    fn evaluate_tangent(a: &knotmesh::geometry::Curve, b: f64) -> glam::DVec3 { knotmesh::evaluate::tangent(a, b) }
    fn geometry_ArcLength(it: knotmesh::geometry::ArcLength<'static>) { if let knotmesh::geometry::ArcLength { .. } = it {  } }
    fn geometry_ArcLength_total(a: &knotmesh::geometry::ArcLength<'_>) -> f64 { knotmesh::geometry::ArcLength::total(a) }
    fn geometry_ArcLength_at(a: &knotmesh::geometry::ArcLength<'_>, b: f64) -> f64 { knotmesh::geometry::ArcLength::at(a, b) }
    fn geometry_ArcLength_parameter(a: &knotmesh::geometry::ArcLength<'_>, b: f64) -> f64 { knotmesh::geometry::ArcLength::parameter(a, b) }
    fn geometry_ArcLength_even_parameters<'s>(a: &'s knotmesh::geometry::ArcLength<'_>, b: usize) -> impl std::iter::ExactSizeIterator<Item = f64> + 's { knotmesh::geometry::ArcLength::even_parameters(a, b) }
    implements!(knotmesh::geometry::ArcLength<'static>: std::clone::Clone, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Bounds(it: knotmesh::geometry::Bounds) { if let knotmesh::geometry::Bounds { .. } = it {  } }
    const _: knotmesh::geometry::Bounds = knotmesh::geometry::Bounds::EMPTY;
    fn geometry_Bounds_of(a: impl std::iter::IntoIterator<Item = glam::DVec3>) -> knotmesh::geometry::Bounds { knotmesh::geometry::Bounds::of(a) }
    fn geometry_Bounds_union(a: knotmesh::geometry::Bounds, b: knotmesh::geometry::Bounds) -> knotmesh::geometry::Bounds { knotmesh::geometry::Bounds::union(a, b) }
    fn geometry_Bounds_is_empty(a: knotmesh::geometry::Bounds) -> bool { knotmesh::geometry::Bounds::is_empty(a) }
    fn geometry_Bounds_min(a: knotmesh::geometry::Bounds) -> glam::DVec3 { knotmesh::geometry::Bounds::min(a) }
    fn geometry_Bounds_max(a: knotmesh::geometry::Bounds) -> glam::DVec3 { knotmesh::geometry::Bounds::max(a) }
    fn geometry_Bounds_center(a: knotmesh::geometry::Bounds) -> glam::DVec3 { knotmesh::geometry::Bounds::center(a) }
    fn geometry_Bounds_diagonal(a: knotmesh::geometry::Bounds) -> f64 { knotmesh::geometry::Bounds::diagonal(a) }
    fn geometry_Bounds_corners(a: knotmesh::geometry::Bounds) -> [glam::DVec3; 8] { knotmesh::geometry::Bounds::corners(a) }
    implements!(knotmesh::geometry::Bounds: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Closure_Open(it: knotmesh::geometry::Closure) { if let knotmesh::geometry::Closure::Open = it { let _ = knotmesh::geometry::Closure::Open; } }
    fn geometry_Closure_Closed(it: knotmesh::geometry::Closure) { if let knotmesh::geometry::Closure::Closed = it { let _ = knotmesh::geometry::Closure::Closed; } }
    implements!(knotmesh::geometry::Closure: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::hash::Hash, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Continuity_Broken(it: knotmesh::geometry::Continuity) { if let knotmesh::geometry::Continuity::Broken = it { let _ = knotmesh::geometry::Continuity::Broken; } }
    fn geometry_Continuity_C0(it: knotmesh::geometry::Continuity) { if let knotmesh::geometry::Continuity::C0 = it { let _ = knotmesh::geometry::Continuity::C0; } }
    fn geometry_Continuity_G1(it: knotmesh::geometry::Continuity) { if let knotmesh::geometry::Continuity::G1 = it { let _ = knotmesh::geometry::Continuity::G1; } }
    fn geometry_Continuity_C1(it: knotmesh::geometry::Continuity) { if let knotmesh::geometry::Continuity::C1 = it { let _ = knotmesh::geometry::Continuity::C1; } }
    fn geometry_Continuity_G2(it: knotmesh::geometry::Continuity) { if let knotmesh::geometry::Continuity::G2 = it { let _ = knotmesh::geometry::Continuity::G2; } }
    fn geometry_Continuity_C2(it: knotmesh::geometry::Continuity) { if let knotmesh::geometry::Continuity::C2 = it { let _ = knotmesh::geometry::Continuity::C2; } }
    implements!(knotmesh::geometry::Continuity: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::fmt::Display, std::hash::Hash, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_ConvexHull(it: knotmesh::geometry::ConvexHull) { if let knotmesh::geometry::ConvexHull { .. } = it {  } }
    fn geometry_ConvexHull_of(a: &[glam::DVec3]) -> std::result::Result<knotmesh::geometry::ConvexHull, knotmesh::geometry::GeometryError> { knotmesh::geometry::ConvexHull::of(a) }
    fn geometry_ConvexHull_dimension(a: &knotmesh::geometry::ConvexHull) -> usize { knotmesh::geometry::ConvexHull::dimension(a) }
    fn geometry_ConvexHull_vertices<'s>(a: &'s knotmesh::geometry::ConvexHull) -> &'s [usize] { knotmesh::geometry::ConvexHull::vertices(a) }
    fn geometry_ConvexHull_edges<'s>(a: &'s knotmesh::geometry::ConvexHull) -> &'s [[usize; 2]] { knotmesh::geometry::ConvexHull::edges(a) }
    fn geometry_ConvexHull_triangles<'s>(a: &'s knotmesh::geometry::ConvexHull) -> &'s [[usize; 3]] { knotmesh::geometry::ConvexHull::triangles(a) }
    implements!(knotmesh::geometry::ConvexHull: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Curvature(it: knotmesh::geometry::Curvature) { if let knotmesh::geometry::Curvature { gaussian: f0, mean: f1, principal: f2, .. } = it { let _: f64 = f0; let _: f64 = f1; let _: [f64; 2] = f2; } }
    implements!(knotmesh::geometry::Curvature: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Curve(it: knotmesh::geometry::Curve) { if let knotmesh::geometry::Curve { .. } = it {  } }
    fn geometry_Curve_length(a: &knotmesh::geometry::Curve) -> f64 { knotmesh::geometry::Curve::length(a) }
    fn geometry_Curve_arc_length<'s>(a: &'s knotmesh::geometry::Curve) -> knotmesh::geometry::ArcLength<'s> { knotmesh::geometry::Curve::arc_length(a) }
    fn geometry_Curve_de_casteljau_levels(a: &knotmesh::geometry::Curve, b: f64) -> std::vec::Vec<std::vec::Vec<glam::DVec3>> { knotmesh::geometry::Curve::de_casteljau_levels(a, b) }
    fn geometry_Curve_bspline(a: &[glam::DVec3], b: usize, c: &knotmesh::geometry::KnotStyle) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::bspline(a, b, c) }
    fn geometry_Curve_nurbs(a: &[glam::DVec3], b: &[f64], c: usize, d: &knotmesh::geometry::KnotStyle) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::nurbs(a, b, c, d) }
    fn geometry_Curve_closest(a: &knotmesh::geometry::Curve, b: glam::DVec3) -> f64 { knotmesh::geometry::Curve::closest(a, b) }
    fn geometry_Curve_line(a: glam::DVec3, b: glam::DVec3) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::line(a, b) }
    fn geometry_Curve_polyline(a: impl std::convert::Into<std::vec::Vec<glam::DVec3>>) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::polyline(a) }
    fn geometry_Curve_conic(a: glam::DVec3, b: glam::DVec3, c: glam::DVec3, d: f64) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::conic(a, b, c, d) }
    fn geometry_Curve_elliptic_arc(a: glam::DVec3, b: glam::DVec3, c: glam::DVec3, d: [f64; 2]) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::elliptic_arc(a, b, c, d) }
    fn geometry_Curve_circle(a: glam::DVec3, b: glam::DVec3, c: f64) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::circle(a, b, c) }
    fn geometry_Curve_arc_through(a: glam::DVec3, b: glam::DVec3, c: glam::DVec3) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::arc_through(a, b, c) }
    fn geometry_Curve_new(a: knotmesh::geometry::KnotVector, b: impl std::convert::Into<std::vec::Vec<glam::DVec3>>) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::new(a, b) }
    fn geometry_Curve_bezier(a: impl std::convert::Into<std::vec::Vec<glam::DVec3>>) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::bezier(a) }
    fn geometry_Curve_with_weights(a: knotmesh::geometry::Curve, b: impl std::convert::Into<std::vec::Vec<f64>>) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::with_weights(a, b) }
    fn geometry_Curve_set_control(a: &mut knotmesh::geometry::Curve, b: usize, c: glam::DVec3, d: f64) -> std::result::Result<(), knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::set_control(a, b, c, d) }
    fn geometry_Curve_knots<'s>(a: &'s knotmesh::geometry::Curve) -> &'s knotmesh::geometry::KnotVector { knotmesh::geometry::Curve::knots(a) }
    fn geometry_Curve_points<'s>(a: &'s knotmesh::geometry::Curve) -> &'s [glam::DVec3] { knotmesh::geometry::Curve::points(a) }
    fn geometry_Curve_weights<'s>(a: &'s knotmesh::geometry::Curve) -> std::option::Option<&'s [f64]> { knotmesh::geometry::Curve::weights(a) }
    fn geometry_Curve_domain(a: &knotmesh::geometry::Curve) -> [f64; 2] { knotmesh::geometry::Curve::domain(a) }
    fn geometry_Curve_bounds(a: &knotmesh::geometry::Curve) -> knotmesh::geometry::Bounds { knotmesh::geometry::Curve::bounds(a) }
    fn geometry_Curve_point(a: &knotmesh::geometry::Curve, b: f64) -> glam::DVec3 { knotmesh::geometry::Curve::point(a, b) }
    fn geometry_Curve_derivatives(a: &knotmesh::geometry::Curve, b: f64) -> knotmesh::geometry::CurvePoint { knotmesh::geometry::Curve::derivatives(a, b) }
    fn geometry_Curve_tangent(a: &knotmesh::geometry::Curve, b: f64) -> std::option::Option<glam::DVec3> { knotmesh::geometry::Curve::tangent(a, b) }
    fn geometry_Curve_curvature(a: &knotmesh::geometry::Curve, b: f64) -> std::option::Option<f64> { knotmesh::geometry::Curve::curvature(a, b) }
    fn geometry_Curve_elevated(a: &knotmesh::geometry::Curve, b: usize) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::elevated(a, b) }
    fn geometry_Curve_from_form(a: knotmesh::geometry::Form, b: &[glam::DVec3]) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::from_form(a, b) }
    fn geometry_Curve_to_form(a: &knotmesh::geometry::Curve, b: knotmesh::geometry::Form) -> std::result::Result<std::vec::Vec<glam::DVec3>, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::to_form(a, b) }
    fn geometry_Curve_convex_hull(a: &knotmesh::geometry::Curve) -> knotmesh::geometry::ConvexHull { knotmesh::geometry::Curve::convex_hull(a) }
    fn geometry_Curve_refined(a: &knotmesh::geometry::Curve, b: &[f64]) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::refined(a, b) }
    fn geometry_Curve_restricted(a: &knotmesh::geometry::Curve, b: [f64; 2]) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::restricted(a, b) }
    fn geometry_Curve_split(a: &knotmesh::geometry::Curve, b: f64) -> std::result::Result<[knotmesh::geometry::Curve; 2], knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::split(a, b) }
    fn geometry_Curve_bezier_segments(a: &knotmesh::geometry::Curve) -> std::result::Result<std::vec::Vec<knotmesh::geometry::Curve>, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::bezier_segments(a) }
    fn geometry_Curve_joined(a: &[knotmesh::geometry::Curve]) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::joined(a) }
    fn geometry_Curve_lagrange(a: &[glam::DVec3], b: &knotmesh::geometry::Parameters) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::lagrange(a, b) }
    fn geometry_Curve_bezier_path(a: &[glam::DVec3], b: usize, c: knotmesh::geometry::Closure) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::bezier_path(a, b, c) }
    fn geometry_Curve_is_closed(a: &knotmesh::geometry::Curve) -> bool { knotmesh::geometry::Curve::is_closed(a) }
    fn geometry_Curve_joints(a: &knotmesh::geometry::Curve) -> std::vec::Vec<knotmesh::geometry::Joint> { knotmesh::geometry::Curve::joints(a) }
    fn geometry_Curve_with_joint(a: &knotmesh::geometry::Curve, b: f64, c: knotmesh::geometry::Continuity) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::with_joint(a, b, c) }
    fn geometry_Curve_smoothing_spline(a: &[glam::DVec3], b: &knotmesh::geometry::Parameters, c: &knotmesh::geometry::Smoothing) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::smoothing_spline(a, b, c) }
    fn geometry_Curve_hermite(a: &[glam::DVec3], b: &[glam::DVec3], c: &knotmesh::geometry::Parameters) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::hermite(a, b, c) }
    fn geometry_Curve_cubic_spline(a: &[glam::DVec3], b: &knotmesh::geometry::Parameters, c: knotmesh::geometry::Ends) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::cubic_spline(a, b, c) }
    fn geometry_Curve_transformed(a: &knotmesh::geometry::Curve, b: glam::DAffine3) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::transformed(a, b) }
    fn geometry_Curve_projected(a: &knotmesh::geometry::Curve, b: glam::DMat4) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::projected(a, b) }
    fn geometry_Curve_reversed(a: &knotmesh::geometry::Curve) -> knotmesh::geometry::Curve { knotmesh::geometry::Curve::reversed(a) }
    fn geometry_Curve_with_domain(a: knotmesh::geometry::Curve, b: [f64; 2]) -> std::result::Result<knotmesh::geometry::Curve, knotmesh::geometry::GeometryError> { knotmesh::geometry::Curve::with_domain(a, b) }
    implements!(knotmesh::geometry::Curve: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    implements!(knotmesh::model::Object: std::clone::Clone, std::cmp::PartialEq, std::convert::From<knotmesh::geometry::Curve>, std::convert::From<knotmesh::geometry::Implicit>, std::convert::From<knotmesh::geometry::Surface>, std::convert::From<knotmesh::model::Face>, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_CurvePoint(it: knotmesh::geometry::CurvePoint) { if let knotmesh::geometry::CurvePoint { point: f0, dt: f1, dtt: f2, .. } = it { let _: glam::DVec3 = f0; let _: glam::DVec3 = f1; let _: glam::DVec3 = f2; } }
    implements!(knotmesh::geometry::CurvePoint: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Direction_U(it: knotmesh::geometry::Direction) { if let knotmesh::geometry::Direction::U = it { let _ = knotmesh::geometry::Direction::U; } }
    fn geometry_Direction_V(it: knotmesh::geometry::Direction) { if let knotmesh::geometry::Direction::V = it { let _ = knotmesh::geometry::Direction::V; } }
    fn geometry_Direction(it: knotmesh::geometry::Direction) { match it { knotmesh::geometry::Direction::U { .. } | knotmesh::geometry::Direction::V { .. } => {} } }
    const _: [knotmesh::geometry::Direction; 2] = knotmesh::geometry::Direction::BOTH;
    fn geometry_Direction_other(a: knotmesh::geometry::Direction) -> knotmesh::geometry::Direction { knotmesh::geometry::Direction::other(a) }
    fn geometry_Direction_index(a: knotmesh::geometry::Direction) -> usize { knotmesh::geometry::Direction::index(a) }
    implements!(knotmesh::geometry::Direction: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::hash::Hash, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Ends_Natural(it: knotmesh::geometry::Ends) { if let knotmesh::geometry::Ends::Natural = it { let _ = knotmesh::geometry::Ends::Natural; } }
    fn geometry_Ends_Tangents(it: knotmesh::geometry::Ends) { if let knotmesh::geometry::Ends::Tangents { 0: f0 } = it { let _: [glam::DVec3; 2] = f0; let _ = knotmesh::geometry::Ends::Tangents { 0: f0 }; } }
    fn geometry_Ends_SecondDerivatives(it: knotmesh::geometry::Ends) { if let knotmesh::geometry::Ends::SecondDerivatives { 0: f0 } = it { let _: [glam::DVec3; 2] = f0; let _ = knotmesh::geometry::Ends::SecondDerivatives { 0: f0 }; } }
    fn geometry_Ends_Cyclic(it: knotmesh::geometry::Ends) { if let knotmesh::geometry::Ends::Cyclic = it { let _ = knotmesh::geometry::Ends::Cyclic; } }
    fn geometry_Ends_Anticyclic(it: knotmesh::geometry::Ends) { if let knotmesh::geometry::Ends::Anticyclic = it { let _ = knotmesh::geometry::Ends::Anticyclic; } }
    implements!(knotmesh::geometry::Ends: std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Form_Bernstein(it: knotmesh::geometry::Form) { if let knotmesh::geometry::Form::Bernstein = it { let _ = knotmesh::geometry::Form::Bernstein; } }
    fn geometry_Form_Power(it: knotmesh::geometry::Form) { if let knotmesh::geometry::Form::Power = it { let _ = knotmesh::geometry::Form::Power; } }
    fn geometry_Form_Hermite(it: knotmesh::geometry::Form) { if let knotmesh::geometry::Form::Hermite = it { let _ = knotmesh::geometry::Form::Hermite; } }
    implements!(knotmesh::geometry::Form: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::hash::Hash, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_GeometryError_Degree(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Degree { 0: f0 } = it { let _: usize = f0; let _ = knotmesh::geometry::GeometryError::Degree { 0: f0 }; } }
    fn geometry_GeometryError_TooFewPoints(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::TooFewPoints { degree: f0, count: f1, .. } = it { let _: usize = f0; let _: usize = f1; } }
    fn geometry_GeometryError_TooManyPoints(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::TooManyPoints { 0: f0 } = it { let _: usize = f0; let _ = knotmesh::geometry::GeometryError::TooManyPoints { 0: f0 }; } }
    fn geometry_GeometryError_TooFewKnots(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::TooFewKnots { degree: f0, count: f1, .. } = it { let _: usize = f0; let _: usize = f1; } }
    fn geometry_GeometryError_KnotOutOfRange(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::KnotOutOfRange { index: f0, value: f1, .. } = it { let _: usize = f0; let _: f64 = f1; } }
    fn geometry_GeometryError_FallingKnot(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::FallingKnot { index: f0, previous: f1, value: f2, .. } = it { let _: usize = f0; let _: f64 = f1; let _: f64 = f2; } }
    fn geometry_GeometryError_TinySpan(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::TinySpan { 0: f0 } = it { let _: usize = f0; let _ = knotmesh::geometry::GeometryError::TinySpan { 0: f0 }; } }
    fn geometry_GeometryError_KnotMultiplicity(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::KnotMultiplicity { value: f0, degree: f1, .. } = it { let _: f64 = f0; let _: usize = f1; } }
    fn geometry_GeometryError_EmptyDomain(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::EmptyDomain { 0: f0 } = it { let _: f64 = f0; let _ = knotmesh::geometry::GeometryError::EmptyDomain { 0: f0 }; } }
    fn geometry_GeometryError_PointCount(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::PointCount { expected: f0, found: f1, .. } = it { let _: usize = f0; let _: usize = f1; } }
    fn geometry_GeometryError_PointOutOfRange(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::PointOutOfRange { 0: f0 } = it { let _: usize = f0; let _ = knotmesh::geometry::GeometryError::PointOutOfRange { 0: f0 }; } }
    fn geometry_GeometryError_WeightCount(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::WeightCount { points: f0, weights: f1, .. } = it { let _: usize = f0; let _: usize = f1; } }
    fn geometry_GeometryError_Weight(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Weight { index: f0, value: f1, .. } = it { let _: usize = f0; let _: f64 = f1; } }
    fn geometry_GeometryError_NoSuchPoint(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::NoSuchPoint { index: f0, count: f1, .. } = it { let _: usize = f0; let _: usize = f1; } }
    fn geometry_GeometryError_Range(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Range { range: f0, domain: f1, .. } = it { let _: [f64; 2] = f0; let _: [f64; 2] = f1; } }
    fn geometry_GeometryError_Domain(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Domain { 0: f0 } = it { let _: [f64; 2] = f0; let _ = knotmesh::geometry::GeometryError::Domain { 0: f0 }; } }
    fn geometry_GeometryError_Parameter(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Parameter { t: f0, domain: f1, .. } = it { let _: f64 = f0; let _: [f64; 2] = f1; } }
    fn geometry_GeometryError_LowerDegree(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::LowerDegree { from: f0, to: f1, .. } = it { let _: usize = f0; let _: usize = f1; } }
    fn geometry_GeometryError_TooFew(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::TooFew { what: f0, least: f1, found: f2, .. } = it { let _: &'static str = f0; let _: usize = f1; let _: usize = f2; } }
    fn geometry_GeometryError_NotPositive(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::NotPositive { what: f0, value: f1, .. } = it { let _: &'static str = f0; let _: f64 = f1; } }
    fn geometry_GeometryError_Angles(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Angles { 0: f0 } = it { let _: [f64; 2] = f0; let _ = knotmesh::geometry::GeometryError::Angles { 0: f0 }; } }
    fn geometry_GeometryError_Singular(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Singular { 0: f0 } = it { let _: &'static str = f0; let _ = knotmesh::geometry::GeometryError::Singular { 0: f0 }; } }
    fn geometry_GeometryError_Gap(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Gap { first: f0, second: f1, distance: f2, .. } = it { let _: usize = f0; let _: usize = f1; let _: f64 = f2; } }
    fn geometry_GeometryError_Count(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Count { what: f0, expected: f1, found: f2, .. } = it { let _: &'static str = f0; let _: usize = f1; let _: usize = f2; } }
    fn geometry_GeometryError_OutOfRange(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::OutOfRange { what: f0, index: f1, .. } = it { let _: &'static str = f0; let _: usize = f1; } }
    fn geometry_GeometryError_RaggedRow(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::RaggedRow { row: f0, expected: f1, found: f2, .. } = it { let _: usize = f0; let _: usize = f1; let _: usize = f2; } }
    fn geometry_GeometryError_ParameterOrder(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::ParameterOrder { index: f0, previous: f1, value: f2, .. } = it { let _: usize = f0; let _: f64 = f1; let _: f64 = f2; } }
    fn geometry_GeometryError_RepeatedPoint(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::RepeatedPoint { 0: f0 } = it { let _: usize = f0; let _ = knotmesh::geometry::GeometryError::RepeatedPoint { 0: f0 }; } }
    fn geometry_GeometryError_Smoothing(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Smoothing { 0: f0 } = it { let _: f64 = f0; let _ = knotmesh::geometry::GeometryError::Smoothing { 0: f0 }; } }
    fn geometry_GeometryError_LagrangePoints(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::LagrangePoints { found: f0, .. } = it { let _: usize = f0; } }
    fn geometry_GeometryError_PathPoints(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::PathPoints { degree: f0, found: f1, .. } = it { let _: usize = f0; let _: usize = f1; } }
    fn geometry_GeometryError_Joint(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Joint { t: f0, why: f1, .. } = it { let _: f64 = f0; let _: &'static str = f1; } }
    fn geometry_GeometryError_Form(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Form { 0: f0 } = it { let _: &'static str = f0; let _ = knotmesh::geometry::GeometryError::Form { 0: f0 }; } }
    fn geometry_GeometryError_OpenBoundary(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::OpenBoundary { 0: f0 } = it { let _: f64 = f0; let _ = knotmesh::geometry::GeometryError::OpenBoundary { 0: f0 }; } }
    fn geometry_GeometryError_Expression(it: knotmesh::geometry::GeometryError) { if let knotmesh::geometry::GeometryError::Expression { column: f0, cause: f1, .. } = it { let _: usize = f0; let _: std::string::String = f1; } }
    implements!(knotmesh::geometry::GeometryError: std::clone::Clone, std::cmp::PartialEq, std::error::Error, std::fmt::Debug, std::fmt::Display, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Implicit(it: knotmesh::geometry::Implicit) { if let knotmesh::geometry::Implicit { .. } = it {  } }
    fn geometry_Implicit_new(a: &str, b: [glam::DVec3; 2]) -> std::result::Result<knotmesh::geometry::Implicit, knotmesh::geometry::GeometryError> { knotmesh::geometry::Implicit::new(a, b) }
    fn geometry_Implicit_expression<'s>(a: &'s knotmesh::geometry::Implicit) -> &'s str { knotmesh::geometry::Implicit::expression(a) }
    fn geometry_Implicit_region(a: &knotmesh::geometry::Implicit) -> knotmesh::geometry::Bounds { knotmesh::geometry::Implicit::region(a) }
    fn geometry_Implicit_placement(a: &knotmesh::geometry::Implicit) -> glam::DAffine3 { knotmesh::geometry::Implicit::placement(a) }
    fn geometry_Implicit_bounds(a: &knotmesh::geometry::Implicit) -> knotmesh::geometry::Bounds { knotmesh::geometry::Implicit::bounds(a) }
    fn geometry_Implicit_transformed(a: &knotmesh::geometry::Implicit, b: glam::DAffine3) -> std::result::Result<knotmesh::geometry::Implicit, knotmesh::geometry::GeometryError> { knotmesh::geometry::Implicit::transformed(a, b) }
    fn geometry_Implicit_value(a: &knotmesh::geometry::Implicit, b: glam::DVec3) -> f64 { knotmesh::geometry::Implicit::value(a, b) }
    fn geometry_Implicit_gradient(a: &knotmesh::geometry::Implicit, b: glam::DVec3) -> glam::DVec3 { knotmesh::geometry::Implicit::gradient(a, b) }
    implements!(knotmesh::geometry::Implicit: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Joint(it: knotmesh::geometry::Joint) { if let knotmesh::geometry::Joint { .. } = it {  } }
    fn geometry_Joint_parameter(a: &knotmesh::geometry::Joint) -> f64 { knotmesh::geometry::Joint::parameter(a) }
    fn geometry_Joint_continuity(a: &knotmesh::geometry::Joint) -> knotmesh::geometry::Continuity { knotmesh::geometry::Joint::continuity(a) }
    fn geometry_Joint_is(a: &knotmesh::geometry::Joint, b: knotmesh::geometry::Continuity) -> bool { knotmesh::geometry::Joint::is(a, b) }
    implements!(knotmesh::geometry::Joint: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_KnotStyle_OpenUniform(it: knotmesh::geometry::KnotStyle) { if let knotmesh::geometry::KnotStyle::OpenUniform = it { let _ = knotmesh::geometry::KnotStyle::OpenUniform; } }
    fn geometry_KnotStyle_Periodic(it: knotmesh::geometry::KnotStyle) { if let knotmesh::geometry::KnotStyle::Periodic = it { let _ = knotmesh::geometry::KnotStyle::Periodic; } }
    fn geometry_KnotStyle_Closed(it: knotmesh::geometry::KnotStyle) { if let knotmesh::geometry::KnotStyle::Closed = it { let _ = knotmesh::geometry::KnotStyle::Closed; } }
    fn geometry_KnotStyle_Given(it: knotmesh::geometry::KnotStyle) { if let knotmesh::geometry::KnotStyle::Given { 0: f0 } = it { let _: std::vec::Vec<f64> = f0; let _ = knotmesh::geometry::KnotStyle::Given { 0: f0 }; } }
    implements!(knotmesh::geometry::KnotStyle: std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_KnotVector(it: knotmesh::geometry::KnotVector) { if let knotmesh::geometry::KnotVector { .. } = it {  } }
    fn geometry_KnotVector_basis(a: &knotmesh::geometry::KnotVector, b: f64) -> std::vec::Vec<[f64; 3]> { knotmesh::geometry::KnotVector::basis(a, b) }
    fn geometry_KnotVector_new(a: usize, b: impl std::convert::Into<std::vec::Vec<f64>>) -> std::result::Result<knotmesh::geometry::KnotVector, knotmesh::geometry::GeometryError> { knotmesh::geometry::KnotVector::new(a, b) }
    fn geometry_KnotVector_bezier(a: usize) -> std::result::Result<knotmesh::geometry::KnotVector, knotmesh::geometry::GeometryError> { knotmesh::geometry::KnotVector::bezier(a) }
    fn geometry_KnotVector_open_uniform(a: usize, b: usize) -> std::result::Result<knotmesh::geometry::KnotVector, knotmesh::geometry::GeometryError> { knotmesh::geometry::KnotVector::open_uniform(a, b) }
    fn geometry_KnotVector_uniform_periodic(a: usize, b: usize) -> std::result::Result<knotmesh::geometry::KnotVector, knotmesh::geometry::GeometryError> { knotmesh::geometry::KnotVector::uniform_periodic(a, b) }
    fn geometry_KnotVector_degree(a: &knotmesh::geometry::KnotVector) -> usize { knotmesh::geometry::KnotVector::degree(a) }
    fn geometry_KnotVector_knots<'s>(a: &'s knotmesh::geometry::KnotVector) -> &'s [f64] { knotmesh::geometry::KnotVector::knots(a) }
    fn geometry_KnotVector_control_count(a: &knotmesh::geometry::KnotVector) -> usize { knotmesh::geometry::KnotVector::control_count(a) }
    fn geometry_KnotVector_domain(a: &knotmesh::geometry::KnotVector) -> [f64; 2] { knotmesh::geometry::KnotVector::domain(a) }
    fn geometry_KnotVector_is_bezier(a: &knotmesh::geometry::KnotVector) -> bool { knotmesh::geometry::KnotVector::is_bezier(a) }
    fn geometry_KnotVector_is_clamped(a: &knotmesh::geometry::KnotVector) -> bool { knotmesh::geometry::KnotVector::is_clamped(a) }
    fn geometry_KnotVector_multiplicity(a: &knotmesh::geometry::KnotVector, b: f64) -> usize { knotmesh::geometry::KnotVector::multiplicity(a, b) }
    implements!(knotmesh::geometry::KnotVector: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    const _: usize = knotmesh::geometry::MAX_CONTROL_POINTS;
    const _: f64 = knotmesh::geometry::MAX_COORDINATE;
    const _: usize = knotmesh::geometry::MAX_DEGREE;
    fn geometry_Parameters_Uniform(it: knotmesh::geometry::Parameters) { if let knotmesh::geometry::Parameters::Uniform = it { let _ = knotmesh::geometry::Parameters::Uniform; } }
    fn geometry_Parameters_ChordLength(it: knotmesh::geometry::Parameters) { if let knotmesh::geometry::Parameters::ChordLength = it { let _ = knotmesh::geometry::Parameters::ChordLength; } }
    fn geometry_Parameters_Centripetal(it: knotmesh::geometry::Parameters) { if let knotmesh::geometry::Parameters::Centripetal = it { let _ = knotmesh::geometry::Parameters::Centripetal; } }
    fn geometry_Parameters_Given(it: knotmesh::geometry::Parameters) { if let knotmesh::geometry::Parameters::Given { 0: f0 } = it { let _: std::vec::Vec<f64> = f0; let _ = knotmesh::geometry::Parameters::Given { 0: f0 }; } }
    implements!(knotmesh::geometry::Parameters: std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Plane(it: knotmesh::geometry::Plane) { if let knotmesh::geometry::Plane { .. } = it {  } }
    fn geometry_Plane_through(a: glam::DVec3, b: glam::DVec3, c: glam::DVec3) -> std::result::Result<knotmesh::geometry::Plane, knotmesh::geometry::GeometryError> { knotmesh::geometry::Plane::through(a, b, c) }
    fn geometry_Plane_normal(a: &knotmesh::geometry::Plane) -> glam::DVec3 { knotmesh::geometry::Plane::normal(a) }
    fn geometry_Plane_signed_distance(a: &knotmesh::geometry::Plane, b: glam::DVec3) -> f64 { knotmesh::geometry::Plane::signed_distance(a, b) }
    fn geometry_Plane_side(a: &knotmesh::geometry::Plane, b: glam::DVec3) -> knotmesh::geometry::Side { knotmesh::geometry::Plane::side(a, b) }
    fn geometry_Plane_barycentric(a: &knotmesh::geometry::Plane, b: glam::DVec3) -> [f64; 3] { knotmesh::geometry::Plane::barycentric(a, b) }
    fn geometry_Plane_point(a: &knotmesh::geometry::Plane, b: [f64; 3]) -> glam::DVec3 { knotmesh::geometry::Plane::point(a, b) }
    implements!(knotmesh::geometry::Plane: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Side_Front(it: knotmesh::geometry::Side) { if let knotmesh::geometry::Side::Front = it { let _ = knotmesh::geometry::Side::Front; } }
    fn geometry_Side_On(it: knotmesh::geometry::Side) { if let knotmesh::geometry::Side::On = it { let _ = knotmesh::geometry::Side::On; } }
    fn geometry_Side_Back(it: knotmesh::geometry::Side) { if let knotmesh::geometry::Side::Back = it { let _ = knotmesh::geometry::Side::Back; } }
    fn geometry_Side(it: knotmesh::geometry::Side) { match it { knotmesh::geometry::Side::Front { .. } | knotmesh::geometry::Side::On { .. } | knotmesh::geometry::Side::Back { .. } => {} } }
    implements!(knotmesh::geometry::Side: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::hash::Hash, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Smoothing(it: knotmesh::geometry::Smoothing) { if let knotmesh::geometry::Smoothing { .. } = it {  } }
    fn geometry_Smoothing_p(a: knotmesh::geometry::Smoothing, b: f64) -> knotmesh::geometry::Smoothing { knotmesh::geometry::Smoothing::p(a, b) }
    fn geometry_Smoothing_weights(a: knotmesh::geometry::Smoothing, b: impl std::convert::Into<std::vec::Vec<f64>>) -> knotmesh::geometry::Smoothing { knotmesh::geometry::Smoothing::weights(a, b) }
    fn geometry_Smoothing_p_for(a: &knotmesh::geometry::Smoothing, b: &[glam::DVec3], c: &knotmesh::geometry::Parameters) -> std::result::Result<f64, knotmesh::geometry::GeometryError> { knotmesh::geometry::Smoothing::p_for(a, b, c) }
    implements!(knotmesh::geometry::Smoothing: std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_Surface(it: knotmesh::geometry::Surface) { if let knotmesh::geometry::Surface { .. } = it {  } }
    fn geometry_Surface_de_casteljau_levels(a: &knotmesh::geometry::Surface, b: f64, c: f64) -> std::vec::Vec<std::vec::Vec<std::vec::Vec<glam::DVec3>>> { knotmesh::geometry::Surface::de_casteljau_levels(a, b, c) }
    fn geometry_Surface_bspline(a: &[impl std::convert::AsRef<[glam::DVec3]>], b: [usize; 2], c: &[knotmesh::geometry::KnotStyle; 2]) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::bspline(a, b, c) }
    fn geometry_Surface_nurbs(a: &[impl std::convert::AsRef<[glam::DVec3]>], b: &[impl std::convert::AsRef<[f64]>], c: [usize; 2], d: &[knotmesh::geometry::KnotStyle; 2]) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::nurbs(a, b, c, d) }
    fn geometry_Surface_closest(a: &knotmesh::geometry::Surface, b: glam::DVec3) -> [f64; 2] { knotmesh::geometry::Surface::closest(a, b) }
    fn geometry_Surface_coons(a: &[knotmesh::geometry::Curve; 4]) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::coons(a) }
    fn geometry_Surface_normal(a: &knotmesh::geometry::Surface, b: f64, c: f64) -> std::option::Option<glam::DVec3> { knotmesh::geometry::Surface::normal(a, b, c) }
    fn geometry_Surface_curvature(a: &knotmesh::geometry::Surface, b: f64, c: f64) -> std::option::Option<knotmesh::geometry::Curvature> { knotmesh::geometry::Surface::curvature(a, b, c) }
    fn geometry_Surface_elevated(a: &knotmesh::geometry::Surface, b: knotmesh::geometry::Direction, c: usize) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::elevated(a, b, c) }
    fn geometry_Surface_from_form(a: knotmesh::geometry::Form, b: &[impl std::convert::AsRef<[glam::DVec3]>]) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::from_form(a, b) }
    fn geometry_Surface_to_form(a: &knotmesh::geometry::Surface, b: knotmesh::geometry::Form) -> std::result::Result<std::vec::Vec<std::vec::Vec<glam::DVec3>>, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::to_form(a, b) }
    fn geometry_Surface_convex_hull(a: &knotmesh::geometry::Surface) -> knotmesh::geometry::ConvexHull { knotmesh::geometry::Surface::convex_hull(a) }
    fn geometry_Surface_refined(a: &knotmesh::geometry::Surface, b: knotmesh::geometry::Direction, c: &[f64]) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::refined(a, b, c) }
    fn geometry_Surface_restricted(a: &knotmesh::geometry::Surface, b: knotmesh::geometry::Direction, c: [f64; 2]) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::restricted(a, b, c) }
    fn geometry_Surface_split(a: &knotmesh::geometry::Surface, b: knotmesh::geometry::Direction, c: f64) -> std::result::Result<[knotmesh::geometry::Surface; 2], knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::split(a, b, c) }
    fn geometry_Surface_bezier_patches(a: &knotmesh::geometry::Surface) -> std::result::Result<std::vec::Vec<knotmesh::geometry::Surface>, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::bezier_patches(a) }
    fn geometry_Surface_loft(a: &[knotmesh::geometry::Curve], b: &knotmesh::geometry::Parameters, c: knotmesh::geometry::Closure) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::loft(a, b, c) }
    fn geometry_Surface_through_grid(a: &[impl std::convert::AsRef<[glam::DVec3]>], b: &[knotmesh::geometry::Parameters; 2], c: [knotmesh::geometry::Closure; 2]) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::through_grid(a, b, c) }
    fn geometry_Surface_plane(a: glam::DVec3, b: glam::DVec3, c: glam::DVec3) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::plane(a, b, c) }
    fn geometry_Surface_triangle(a: glam::DVec3, b: glam::DVec3, c: glam::DVec3) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::triangle(a, b, c) }
    fn geometry_Surface_sphere(a: glam::DVec3, b: f64) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::sphere(a, b) }
    fn geometry_Surface_ellipsoid(a: glam::DVec3, b: glam::DVec3) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::ellipsoid(a, b) }
    fn geometry_Surface_cylinder(a: glam::DVec3, b: f64, c: f64) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::cylinder(a, b, c) }
    fn geometry_Surface_cone(a: glam::DVec3, b: [f64; 2], c: f64) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::cone(a, b, c) }
    fn geometry_Surface_torus(a: glam::DVec3, b: f64, c: f64) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::torus(a, b, c) }
    fn geometry_Surface_new(a: knotmesh::geometry::KnotVector, b: knotmesh::geometry::KnotVector, c: impl std::convert::Into<std::vec::Vec<glam::DVec3>>) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::new(a, b, c) }
    fn geometry_Surface_bezier(a: [usize; 2], b: impl std::convert::Into<std::vec::Vec<glam::DVec3>>) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::bezier(a, b) }
    fn geometry_Surface_with_weights(a: knotmesh::geometry::Surface, b: impl std::convert::Into<std::vec::Vec<f64>>) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::with_weights(a, b) }
    fn geometry_Surface_set_control(a: &mut knotmesh::geometry::Surface, b: usize, c: glam::DVec3, d: f64) -> std::result::Result<(), knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::set_control(a, b, c, d) }
    fn geometry_Surface_knots<'s>(a: &'s knotmesh::geometry::Surface, b: knotmesh::geometry::Direction) -> &'s knotmesh::geometry::KnotVector { knotmesh::geometry::Surface::knots(a, b) }
    fn geometry_Surface_counts(a: &knotmesh::geometry::Surface) -> [usize; 2] { knotmesh::geometry::Surface::counts(a) }
    fn geometry_Surface_points<'s>(a: &'s knotmesh::geometry::Surface) -> &'s [glam::DVec3] { knotmesh::geometry::Surface::points(a) }
    fn geometry_Surface_weights<'s>(a: &'s knotmesh::geometry::Surface) -> std::option::Option<&'s [f64]> { knotmesh::geometry::Surface::weights(a) }
    fn geometry_Surface_domain(a: &knotmesh::geometry::Surface) -> [[f64; 2]; 2] { knotmesh::geometry::Surface::domain(a) }
    fn geometry_Surface_bounds(a: &knotmesh::geometry::Surface) -> knotmesh::geometry::Bounds { knotmesh::geometry::Surface::bounds(a) }
    fn geometry_Surface_point(a: &knotmesh::geometry::Surface, b: f64, c: f64) -> glam::DVec3 { knotmesh::geometry::Surface::point(a, b, c) }
    fn geometry_Surface_derivatives(a: &knotmesh::geometry::Surface, b: f64, c: f64) -> knotmesh::geometry::SurfacePoint { knotmesh::geometry::Surface::derivatives(a, b, c) }
    fn geometry_Surface_isocurve(a: &knotmesh::geometry::Surface, b: knotmesh::geometry::Direction, c: f64) -> knotmesh::geometry::Curve { knotmesh::geometry::Surface::isocurve(a, b, c) }
    fn geometry_Surface_extrusion(a: &knotmesh::geometry::Curve, b: glam::DVec3) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::extrusion(a, b) }
    fn geometry_Surface_ruled(a: &knotmesh::geometry::Curve, b: &knotmesh::geometry::Curve) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::ruled(a, b) }
    fn geometry_Surface_revolution(a: &knotmesh::geometry::Curve, b: glam::DVec3, c: glam::DVec3, d: [f64; 2]) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::revolution(a, b, c, d) }
    fn geometry_Surface_transformed(a: &knotmesh::geometry::Surface, b: glam::DAffine3) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::transformed(a, b) }
    fn geometry_Surface_projected(a: &knotmesh::geometry::Surface, b: glam::DMat4) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::projected(a, b) }
    fn geometry_Surface_reversed(a: &knotmesh::geometry::Surface, b: knotmesh::geometry::Direction) -> knotmesh::geometry::Surface { knotmesh::geometry::Surface::reversed(a, b) }
    fn geometry_Surface_transposed(a: &knotmesh::geometry::Surface) -> knotmesh::geometry::Surface { knotmesh::geometry::Surface::transposed(a) }
    fn geometry_Surface_with_domain(a: knotmesh::geometry::Surface, b: [[f64; 2]; 2]) -> std::result::Result<knotmesh::geometry::Surface, knotmesh::geometry::GeometryError> { knotmesh::geometry::Surface::with_domain(a, b) }
    implements!(knotmesh::geometry::Surface: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_SurfacePoint(it: knotmesh::geometry::SurfacePoint) { if let knotmesh::geometry::SurfacePoint { point: f0, du: f1, dv: f2, duu: f3, duv: f4, dvv: f5, .. } = it { let _: glam::DVec3 = f0; let _: glam::DVec3 = f1; let _: glam::DVec3 = f2; let _: glam::DVec3 = f3; let _: glam::DVec3 = f4; let _: glam::DVec3 = f5; } }
    implements!(knotmesh::geometry::SurfacePoint: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn geometry_bernstein(a: usize, b: f64) -> std::vec::Vec<f64> { knotmesh::geometry::bernstein(a, b) }
    fn geometry_de_casteljau<P>(a: &[P], b: f64) -> std::option::Option<P> where P: std::marker::Copy + std::ops::Add<Output = P> + std::ops::Mul<f64, Output = P> { knotmesh::geometry::de_casteljau(a, b) }
    use knotmesh::glam as _;
    fn mesh_Instance(it: knotmesh::mesh::Instance) { if let knotmesh::mesh::Instance { part: f0, transform: f1, .. } = it { let _: usize = f0; let _: glam::DAffine3 = f1; } }
    implements!(knotmesh::mesh::Instance: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn mesh_Mesh(it: knotmesh::mesh::Mesh) { if let knotmesh::mesh::Mesh { .. } = it {  } }
    fn mesh_Mesh_area(a: &knotmesh::mesh::Mesh) -> f64 { knotmesh::mesh::Mesh::area(a) }
    fn mesh_Mesh_volume(a: &knotmesh::mesh::Mesh) -> f64 { knotmesh::mesh::Mesh::volume(a) }
    fn mesh_Mesh_topology(a: &knotmesh::mesh::Mesh) -> knotmesh::mesh::Topology { knotmesh::mesh::Mesh::topology(a) }
    fn mesh_Mesh_parts<'s>(a: &'s knotmesh::mesh::Mesh) -> &'s [knotmesh::mesh::PartMesh] { knotmesh::mesh::Mesh::parts(a) }
    fn mesh_Mesh_instances<'s>(a: &'s knotmesh::mesh::Mesh) -> &'s [knotmesh::mesh::Instance] { knotmesh::mesh::Mesh::instances(a) }
    fn mesh_Mesh_triangles<'s>(a: &'s knotmesh::mesh::Mesh) -> impl std::iter::Iterator<Item = [glam::DVec3; 3]> + 's { knotmesh::mesh::Mesh::triangles(a) }
    fn mesh_Mesh_segments<'s>(a: &'s knotmesh::mesh::Mesh) -> impl std::iter::Iterator<Item = [glam::DVec3; 2]> + 's { knotmesh::mesh::Mesh::segments(a) }
    implements!(knotmesh::mesh::Mesh: std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn mesh_ObjectRange(it: knotmesh::mesh::ObjectRange) { if let knotmesh::mesh::ObjectRange { object: f0, vertices: f1, triangles: f2, segments: f3, .. } = it { let _: usize = f0; let _: std::ops::Range<usize> = f1; let _: std::ops::Range<usize> = f2; let _: std::ops::Range<usize> = f3; } }
    implements!(knotmesh::mesh::ObjectRange: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn mesh_PartMesh(it: knotmesh::mesh::PartMesh) { if let knotmesh::mesh::PartMesh { .. } = it {  } }
    fn mesh_PartMesh_origin(a: &knotmesh::mesh::PartMesh) -> glam::DVec3 { knotmesh::mesh::PartMesh::origin(a) }
    fn mesh_PartMesh_vertices<'s>(a: &'s knotmesh::mesh::PartMesh) -> &'s [knotmesh::mesh::Vertex] { knotmesh::mesh::PartMesh::vertices(a) }
    fn mesh_PartMesh_triangles<'s>(a: &'s knotmesh::mesh::PartMesh) -> &'s [[u32; 3]] { knotmesh::mesh::PartMesh::triangles(a) }
    fn mesh_PartMesh_segments<'s>(a: &'s knotmesh::mesh::PartMesh) -> &'s [[u32; 2]] { knotmesh::mesh::PartMesh::segments(a) }
    fn mesh_PartMesh_objects<'s>(a: &'s knotmesh::mesh::PartMesh) -> &'s [knotmesh::mesh::ObjectRange] { knotmesh::mesh::PartMesh::objects(a) }
    fn mesh_PartMesh_point(a: &knotmesh::mesh::PartMesh, b: u32) -> glam::DVec3 { knotmesh::mesh::PartMesh::point(a, b) }
    implements!(knotmesh::mesh::PartMesh: std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn mesh_Topology(it: knotmesh::mesh::Topology) { if let knotmesh::mesh::Topology { vertices: f0, edges: f1, triangles: f2, open_edges: f3, non_manifold_edges: f4, .. } = it { let _: u64 = f0; let _: u64 = f1; let _: u64 = f2; let _: u64 = f3; let _: u64 = f4; } }
    fn mesh_Topology_euler_number(a: &knotmesh::mesh::Topology) -> i64 { knotmesh::mesh::Topology::euler_number(a) }
    fn mesh_Topology_is_closed(a: &knotmesh::mesh::Topology) -> bool { knotmesh::mesh::Topology::is_closed(a) }
    implements!(knotmesh::mesh::Topology: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn mesh_Vertex(it: knotmesh::mesh::Vertex) { if let knotmesh::mesh::Vertex { position: f0, normal: f1, uv: f2 } = it { let _: [f32; 3] = f0; let _: [f32; 3] = f1; let _: [f32; 2] = f2; let _ = knotmesh::mesh::Vertex { position: f0, normal: f1, uv: f2 }; } }
    implements!(knotmesh::mesh::Vertex: bytemuck::Pod, bytemuck::Zeroable, std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    const _: fn(knotmesh::model::Color) -> [f32; 4] = |it| it;
    fn model_Face(it: knotmesh::model::Face) { if let knotmesh::model::Face { .. } = it {  } }
    fn model_Face_new(a: knotmesh::geometry::Surface) -> knotmesh::model::Face { knotmesh::model::Face::new(a) }
    fn model_Face_with_loop(a: knotmesh::model::Face, b: knotmesh::model::Loop) -> knotmesh::model::Face { knotmesh::model::Face::with_loop(a, b) }
    fn model_Face_with_reversed(a: knotmesh::model::Face, b: bool) -> knotmesh::model::Face { knotmesh::model::Face::with_reversed(a, b) }
    fn model_Face_surface<'s>(a: &'s knotmesh::model::Face) -> &'s knotmesh::geometry::Surface { knotmesh::model::Face::surface(a) }
    fn model_Face_surface_mut<'s>(a: &'s mut knotmesh::model::Face) -> &'s mut knotmesh::geometry::Surface { knotmesh::model::Face::surface_mut(a) }
    fn model_Face_loops<'s>(a: &'s knotmesh::model::Face) -> &'s [knotmesh::model::Loop] { knotmesh::model::Face::loops(a) }
    fn model_Face_is_reversed(a: &knotmesh::model::Face) -> bool { knotmesh::model::Face::is_reversed(a) }
    fn model_Face_is_trimmed(a: &knotmesh::model::Face) -> bool { knotmesh::model::Face::is_trimmed(a) }
    implements!(knotmesh::model::Face: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn model_Loop(it: knotmesh::model::Loop) { if let knotmesh::model::Loop { .. } = it {  } }
    fn model_Loop_outer(a: impl std::convert::Into<std::vec::Vec<knotmesh::geometry::Curve>>) -> knotmesh::model::Loop { knotmesh::model::Loop::outer(a) }
    fn model_Loop_hole(a: impl std::convert::Into<std::vec::Vec<knotmesh::geometry::Curve>>) -> knotmesh::model::Loop { knotmesh::model::Loop::hole(a) }
    fn model_Loop_curves<'s>(a: &'s knotmesh::model::Loop) -> &'s [knotmesh::geometry::Curve] { knotmesh::model::Loop::curves(a) }
    fn model_Loop_is_hole(a: &knotmesh::model::Loop) -> bool { knotmesh::model::Loop::is_hole(a) }
    implements!(knotmesh::model::Loop: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    use knotmesh::model::Model as _;
    fn model_Node(it: knotmesh::model::Node) { if let knotmesh::model::Node { name: f0, parent: f1, transform: f2, part: f3, color: f4, .. } = it { let _: std::string::String = f0; let _: std::option::Option<usize> = f1; let _: glam::DAffine3 = f2; let _: std::option::Option<usize> = f3; let _: std::option::Option<knotmesh::model::Color> = f4; } }
    fn model_Node_new(a: impl std::convert::Into<std::string::String>) -> knotmesh::model::Node { knotmesh::model::Node::new(a) }
    fn model_Node_with_parent(a: knotmesh::model::Node, b: usize) -> knotmesh::model::Node { knotmesh::model::Node::with_parent(a, b) }
    fn model_Node_with_transform(a: knotmesh::model::Node, b: glam::DAffine3) -> knotmesh::model::Node { knotmesh::model::Node::with_transform(a, b) }
    fn model_Node_with_part(a: knotmesh::model::Node, b: usize) -> knotmesh::model::Node { knotmesh::model::Node::with_part(a, b) }
    implements!(knotmesh::model::Node: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn model_Object(it: knotmesh::model::Object) { if let knotmesh::model::Object { .. } = it {  } }
    fn model_Object_new(a: knotmesh::model::Shape) -> knotmesh::model::Object { knotmesh::model::Object::new(a) }
    fn model_Object_with_name(a: knotmesh::model::Object, b: impl std::convert::AsRef<str>) -> knotmesh::model::Object { knotmesh::model::Object::with_name(a, b) }
    fn model_Object_with_color(a: knotmesh::model::Object, b: knotmesh::model::Color) -> knotmesh::model::Object { knotmesh::model::Object::with_color(a, b) }
    fn model_Object_name<'s>(a: &'s knotmesh::model::Object) -> &'s str { knotmesh::model::Object::name(a) }
    fn model_Object_color(a: &knotmesh::model::Object) -> std::option::Option<knotmesh::model::Color> { knotmesh::model::Object::color(a) }
    fn model_Object_shape<'s>(a: &'s knotmesh::model::Object) -> &'s knotmesh::model::Shape { knotmesh::model::Object::shape(a) }
    fn model_Object_shape_mut<'s>(a: &'s mut knotmesh::model::Object) -> &'s mut knotmesh::model::Shape { knotmesh::model::Object::shape_mut(a) }
    fn model_Omission(it: knotmesh::model::Omission) { if let knotmesh::model::Omission { item: f0, cause: f1, .. } = it { let _: std::string::String = f0; let _: std::string::String = f1; } }
    implements!(knotmesh::model::Omission: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::fmt::Display, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn model_Part(it: knotmesh::model::Part) { if let knotmesh::model::Part { .. } = it {  } }
    fn model_Part_name<'s>(a: &'s knotmesh::model::Part) -> &'s str { knotmesh::model::Part::name(a) }
    fn model_Part_objects(a: &knotmesh::model::Part) -> std::ops::Range<usize> { knotmesh::model::Part::objects(a) }
    implements!(knotmesh::model::Part: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn model_Placement(it: knotmesh::model::Placement) { if let knotmesh::model::Placement { node: f0, part: f1, transform: f2, color: f3, .. } = it { let _: usize = f0; let _: usize = f1; let _: glam::DAffine3 = f2; let _: std::option::Option<knotmesh::model::Color> = f3; } }
    implements!(knotmesh::model::Placement: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn model_Shape_Curve(it: knotmesh::model::Shape) { if let knotmesh::model::Shape::Curve { 0: f0 } = it { let _: knotmesh::geometry::Curve = f0; let _ = knotmesh::model::Shape::Curve { 0: f0 }; } }
    fn model_Shape_Face(it: knotmesh::model::Shape) { if let knotmesh::model::Shape::Face { 0: f0 } = it { let _: knotmesh::model::Face = f0; let _ = knotmesh::model::Shape::Face { 0: f0 }; } }
    fn model_Shape_Implicit(it: knotmesh::model::Shape) { if let knotmesh::model::Shape::Implicit { 0: f0 } = it { let _: knotmesh::geometry::Implicit = f0; let _ = knotmesh::model::Shape::Implicit { 0: f0 }; } }
    fn model_Shape_bounds(a: &knotmesh::model::Shape) -> knotmesh::geometry::Bounds { knotmesh::model::Shape::bounds(a) }
    implements!(knotmesh::model::Shape: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn model_Unit_Micrometre(it: knotmesh::model::Unit) { if let knotmesh::model::Unit::Micrometre = it { let _ = knotmesh::model::Unit::Micrometre; } }
    fn model_Unit_Millimetre(it: knotmesh::model::Unit) { if let knotmesh::model::Unit::Millimetre = it { let _ = knotmesh::model::Unit::Millimetre; } }
    fn model_Unit_Centimetre(it: knotmesh::model::Unit) { if let knotmesh::model::Unit::Centimetre = it { let _ = knotmesh::model::Unit::Centimetre; } }
    fn model_Unit_Metre(it: knotmesh::model::Unit) { if let knotmesh::model::Unit::Metre = it { let _ = knotmesh::model::Unit::Metre; } }
    fn model_Unit_Inch(it: knotmesh::model::Unit) { if let knotmesh::model::Unit::Inch = it { let _ = knotmesh::model::Unit::Inch; } }
    fn model_Unit_Foot(it: knotmesh::model::Unit) { if let knotmesh::model::Unit::Foot = it { let _ = knotmesh::model::Unit::Foot; } }
    const _: &[knotmesh::model::Unit] = knotmesh::model::Unit::ALL;
    fn model_Unit_millimetres(a: knotmesh::model::Unit) -> f64 { knotmesh::model::Unit::millimetres(a) }
    fn model_Unit_symbol(a: knotmesh::model::Unit) -> &'static str { knotmesh::model::Unit::symbol(a) }
    implements!(knotmesh::model::Unit: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::hash::Hash, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    const _: usize = knotmesh::plan::MAX_GRID_SIDE;
    use knotmesh::plan::Options as _;
    use knotmesh::plan::Plan as _;
    fn plan_PlanError_Option(it: knotmesh::plan::PlanError) { if let knotmesh::plan::PlanError::Option { 0: f0 } = it { let _: std::string::String = f0; let _ = knotmesh::plan::PlanError::Option { 0: f0 }; } }
    fn plan_PlanError_TooLarge(it: knotmesh::plan::PlanError) { if let knotmesh::plan::PlanError::TooLarge { estimate: f0, limit: f1, remedy: f2, .. } = it { let _: f64 = f0; let _: u64 = f1; let _: std::string::String = f2; } }
    implements!(knotmesh::plan::PlanError: std::clone::Clone, std::cmp::PartialEq, std::error::Error, std::fmt::Debug, std::fmt::Display, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    const _: &[&str] = knotmesh::read::DEMOS;
    const _: u64 = knotmesh::read::MAX_FILE_SIZE;
    fn read_ReadError_Io(it: knotmesh::read::ReadError) { if let knotmesh::read::ReadError::Io { path: f0, error: f1, .. } = it { let _: std::path::PathBuf = f0; let _: std::io::Error = f1; } }
    fn read_ReadError_UnknownFormat(it: knotmesh::read::ReadError) { if let knotmesh::read::ReadError::UnknownFormat { path: f0, .. } = it { let _: std::path::PathBuf = f0; } }
    fn read_ReadError_UnknownDemo(it: knotmesh::read::ReadError) { if let knotmesh::read::ReadError::UnknownDemo { name: f0, .. } = it { let _: std::string::String = f0; } }
    fn read_ReadError_Invalid(it: knotmesh::read::ReadError) { if let knotmesh::read::ReadError::Invalid { path: f0, place: f1, cause: f2, .. } = it { let _: std::path::PathBuf = f0; let _: std::string::String = f1; let _: std::string::String = f2; } }
    implements!(knotmesh::read::ReadError: std::error::Error, std::fmt::Debug, std::fmt::Display, std::marker::Send, std::marker::Sync, std::marker::Unpin);
    fn read_bytes(a: impl std::convert::AsRef<std::path::Path>, b: &[u8]) -> std::result::Result<knotmesh::Model, knotmesh::read::ReadError> { knotmesh::read::bytes(a, b) }
    fn read_extensions() -> impl std::iter::Iterator<Item = &'static str> { knotmesh::read::extensions() }
    fn read_is_supported(a: impl std::convert::AsRef<std::path::Path>) -> bool { knotmesh::read::is_supported(a) }
    fn read_open(a: impl std::convert::AsRef<std::path::Path>) -> std::result::Result<knotmesh::Model, knotmesh::read::ReadError> { knotmesh::read::open(a) }
    fn read_scene_to_json(a: &knotmesh::Model) -> std::string::String { knotmesh::read::scene::to_json(a) }
    fn write_Format_Stl(it: knotmesh::write::Format) { if let knotmesh::write::Format::Stl = it { let _ = knotmesh::write::Format::Stl; } }
    fn write_Format_Ply(it: knotmesh::write::Format) { if let knotmesh::write::Format::Ply = it { let _ = knotmesh::write::Format::Ply; } }
    fn write_Format_Obj(it: knotmesh::write::Format) { if let knotmesh::write::Format::Obj = it { let _ = knotmesh::write::Format::Obj; } }
    fn write_Format_Glb(it: knotmesh::write::Format) { if let knotmesh::write::Format::Glb = it { let _ = knotmesh::write::Format::Glb; } }
    fn write_Format_ThreeMf(it: knotmesh::write::Format) { if let knotmesh::write::Format::ThreeMf = it { let _ = knotmesh::write::Format::ThreeMf; } }
    fn write_Format_Svg(it: knotmesh::write::Format) { if let knotmesh::write::Format::Svg = it { let _ = knotmesh::write::Format::Svg; } }
    fn write_Format_companion(a: knotmesh::write::Format, b: impl std::convert::AsRef<std::path::Path>) -> std::option::Option<std::path::PathBuf> { knotmesh::write::Format::companion(a, b) }
    const _: &[knotmesh::write::Format] = knotmesh::write::Format::ALL;
    fn write_Format_from_path(a: impl std::convert::AsRef<std::path::Path>) -> std::option::Option<knotmesh::write::Format> { knotmesh::write::Format::from_path(a) }
    fn write_Format_from_extension(a: &str) -> std::option::Option<knotmesh::write::Format> { knotmesh::write::Format::from_extension(a) }
    fn write_Format_extension(a: knotmesh::write::Format) -> &'static str { knotmesh::write::Format::extension(a) }
    implements!(knotmesh::write::Format: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::fmt::Display, std::hash::Hash, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn write_Summary(it: knotmesh::write::Summary) { if let knotmesh::write::Summary { .. } = it {  } }
    fn write_Summary_vertices(a: &knotmesh::write::Summary) -> u64 { knotmesh::write::Summary::vertices(a) }
    fn write_Summary_triangles(a: &knotmesh::write::Summary) -> u64 { knotmesh::write::Summary::triangles(a) }
    fn write_Summary_segments(a: &knotmesh::write::Summary) -> u64 { knotmesh::write::Summary::segments(a) }
    fn write_Summary_open_edges(a: &knotmesh::write::Summary) -> u64 { knotmesh::write::Summary::open_edges(a) }
    fn write_Summary_area(a: &knotmesh::write::Summary) -> f64 { knotmesh::write::Summary::area(a) }
    fn write_Summary_volume(a: &knotmesh::write::Summary) -> std::option::Option<f64> { knotmesh::write::Summary::volume(a) }
    fn write_Summary_evaluate_time(a: &knotmesh::write::Summary) -> std::time::Duration { knotmesh::write::Summary::evaluate_time(a) }
    fn write_Summary_write_time(a: &knotmesh::write::Summary) -> std::time::Duration { knotmesh::write::Summary::write_time(a) }
    fn write_Summary_warnings<'s>(a: &'s knotmesh::write::Summary) -> &'s [std::string::String] { knotmesh::write::Summary::warnings(a) }
    implements!(knotmesh::write::Summary: std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn write_WriteError_UnknownFormat(it: knotmesh::write::WriteError) { if let knotmesh::write::WriteError::UnknownFormat { path: f0, .. } = it { let _: std::path::PathBuf = f0; } }
    fn write_WriteError_TooLarge(it: knotmesh::write::WriteError) { if let knotmesh::write::WriteError::TooLarge { path: f0, what: f1, estimate: f2, limit: f3, remedy: f4, .. } = it { let _: std::path::PathBuf = f0; let _: &'static str = f1; let _: u64 = f2; let _: u64 = f3; let _: std::string::String = f4; } }
    fn write_WriteError_Unsuitable(it: knotmesh::write::WriteError) { if let knotmesh::write::WriteError::Unsuitable { path: f0, cause: f1, .. } = it { let _: std::path::PathBuf = f0; let _: std::string::String = f1; } }
    fn write_WriteError_Io(it: knotmesh::write::WriteError) { if let knotmesh::write::WriteError::Io { path: f0, cause: f1, .. } = it { let _: std::path::PathBuf = f0; let _: std::io::Error = f1; } }
    implements!(knotmesh::write::WriteError: std::error::Error, std::fmt::Debug, std::fmt::Display, std::marker::Send, std::marker::Sync, std::marker::Unpin);
    fn write_Writer(it: knotmesh::write::Writer) { if let knotmesh::write::Writer { .. } = it {  } }
    fn write_Writer_new(a: knotmesh::write::Format) -> knotmesh::write::Writer { knotmesh::write::Writer::new(a) }
    fn write_Writer_ascii(a: knotmesh::write::Writer, b: bool) -> knotmesh::write::Writer { knotmesh::write::Writer::ascii(a, b) }
    fn write_Writer_save(a: &knotmesh::write::Writer, b: &knotmesh::Plan, c: &mut knotmesh::Evaluator, d: impl std::convert::AsRef<std::path::Path>) -> std::result::Result<knotmesh::write::Summary, knotmesh::Error> { knotmesh::write::Writer::save(a, b, c, d) }
    implements!(knotmesh::write::Writer: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn write_discard_unfinished() { knotmesh::write::discard_unfinished() }
    fn write_save(a: &knotmesh::Plan, b: &mut knotmesh::Evaluator, c: impl std::convert::AsRef<std::path::Path>) -> std::result::Result<knotmesh::write::Summary, knotmesh::Error> { knotmesh::write::save(a, b, c) }
}

#[cfg(feature = "gpu")]
mod gpu {
    fn Evaluator_with_device(a: wgpu::Device, b: wgpu::Queue) -> knotmesh::Evaluator { knotmesh::Evaluator::with_device(a, b) }
    fn Evaluator_with_adapter(a: &str) -> std::result::Result<knotmesh::Evaluator, knotmesh::evaluate::EvaluateError> { knotmesh::Evaluator::with_adapter(a) }
    fn Evaluator_device<'s>(a: &'s knotmesh::Evaluator) -> std::option::Option<(&'s wgpu::Device, &'s wgpu::Queue)> { knotmesh::Evaluator::device(a) }
    fn Evaluator_gpu_mesh(a: &mut knotmesh::Evaluator, b: &knotmesh::Plan) -> std::result::Result<knotmesh::evaluate::GpuMesh, knotmesh::evaluate::EvaluateError> { knotmesh::Evaluator::gpu_mesh(a, b) }
    fn Evaluator_gpu_mesh_with_curvature(a: &mut knotmesh::Evaluator, b: &knotmesh::Plan) -> std::result::Result<knotmesh::evaluate::GpuMesh, knotmesh::evaluate::EvaluateError> { knotmesh::Evaluator::gpu_mesh_with_curvature(a, b) }
    fn evaluate_Adapter_all() -> std::vec::Vec<knotmesh::evaluate::Adapter> { knotmesh::evaluate::Adapter::all() }
    fn evaluate_Draw(it: knotmesh::evaluate::Draw) { if let knotmesh::evaluate::Draw { object: f0, part: f1, origin: f2, vertices: f3, triangles: f4, segments: f5, .. } = it { let _: usize = f0; let _: usize = f1; let _: glam::DVec3 = f2; let _: std::ops::Range<u32> = f3; let _: std::ops::Range<u32> = f4; let _: std::ops::Range<u32> = f5; } }
    implements!(knotmesh::evaluate::Draw: std::clone::Clone, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn evaluate_GpuBatch(it: knotmesh::evaluate::GpuBatch) { if let knotmesh::evaluate::GpuBatch { .. } = it {  } }
    fn evaluate_GpuBatch_vertices<'s>(a: &'s knotmesh::evaluate::GpuBatch) -> &'s wgpu::Buffer { knotmesh::evaluate::GpuBatch::vertices(a) }
    fn evaluate_GpuBatch_curvatures<'s>(a: &'s knotmesh::evaluate::GpuBatch) -> std::option::Option<&'s wgpu::Buffer> { knotmesh::evaluate::GpuBatch::curvatures(a) }
    fn evaluate_GpuBatch_indices<'s>(a: &'s knotmesh::evaluate::GpuBatch) -> &'s wgpu::Buffer { knotmesh::evaluate::GpuBatch::indices(a) }
    fn evaluate_GpuBatch_draws<'s>(a: &'s knotmesh::evaluate::GpuBatch) -> &'s [knotmesh::evaluate::Draw] { knotmesh::evaluate::GpuBatch::draws(a) }
    implements!(knotmesh::evaluate::GpuBatch: std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin);
    fn evaluate_GpuMesh(it: knotmesh::evaluate::GpuMesh) { if let knotmesh::evaluate::GpuMesh { .. } = it {  } }
    fn evaluate_GpuMesh_update(a: &mut knotmesh::evaluate::GpuMesh, b: usize, c: &knotmesh::model::Shape) -> std::result::Result<(), knotmesh::evaluate::EvaluateError> { knotmesh::evaluate::GpuMesh::update(a, b, c) }
    fn evaluate_GpuMesh_batches<'s>(a: &'s knotmesh::evaluate::GpuMesh) -> &'s [knotmesh::evaluate::GpuBatch] { knotmesh::evaluate::GpuMesh::batches(a) }
    implements!(knotmesh::evaluate::GpuMesh: std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin);
    use knotmesh::wgpu as _;
}

#[cfg(feature = "render")]
mod render {
    fn Error_Render(it: knotmesh::Error) { if let knotmesh::Error::Render { 0: f0 } = it { let _: knotmesh::render::RenderError = f0; let _ = knotmesh::Error::Render { 0: f0 }; } }
    implements!(knotmesh::Error: std::convert::From<knotmesh::render::RenderError>);
    implements!(knotmesh::render::RenderError: std::convert::From<knotmesh::evaluate::EvaluateError>, std::convert::From<knotmesh::geometry::GeometryError>, std::convert::From<knotmesh::plan::PlanError>, std::error::Error, std::fmt::Debug, std::fmt::Display, std::marker::Send, std::marker::Sync, std::marker::Unpin);
    fn render_Image(it: knotmesh::render::Image) { if let knotmesh::render::Image { .. } = it {  } }
    fn render_Image_size(a: &knotmesh::render::Image) -> [u32; 2] { knotmesh::render::Image::size(a) }
    fn render_Image_pixels<'s>(a: &'s knotmesh::render::Image) -> &'s [[u8; 3]] { knotmesh::render::Image::pixels(a) }
    fn render_Image_triangles(a: &knotmesh::render::Image) -> u64 { knotmesh::render::Image::triangles(a) }
    fn render_Image_omissions<'s>(a: &'s knotmesh::render::Image) -> &'s [knotmesh::model::Omission] { knotmesh::render::Image::omissions(a) }
    fn render_Image_save(a: &knotmesh::render::Image, b: impl std::convert::AsRef<std::path::Path>) -> std::result::Result<(), knotmesh::render::RenderError> { knotmesh::render::Image::save(a, b) }
    implements!(knotmesh::render::Image: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn render_Overlay_Net(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::Net = it { let _ = knotmesh::render::Overlay::Net; } }
    fn render_Overlay_Edges(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::Edges = it { let _ = knotmesh::render::Overlay::Edges; } }
    fn render_Overlay_OpenEdges(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::OpenEdges = it { let _ = knotmesh::render::Overlay::OpenEdges; } }
    fn render_Overlay_Knots(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::Knots = it { let _ = knotmesh::render::Overlay::Knots; } }
    fn render_Overlay_Normals(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::Normals = it { let _ = knotmesh::render::Overlay::Normals; } }
    fn render_Overlay_Comb(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::Comb = it { let _ = knotmesh::render::Overlay::Comb; } }
    fn render_Overlay_Grid(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::Grid = it { let _ = knotmesh::render::Overlay::Grid; } }
    fn render_Overlay_Axes(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::Axes = it { let _ = knotmesh::render::Overlay::Axes; } }
    fn render_Overlay_Legend(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::Legend = it { let _ = knotmesh::render::Overlay::Legend; } }
    fn render_Overlay_Names(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::Names = it { let _ = knotmesh::render::Overlay::Names; } }
    fn render_Overlay_Casteljau(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::Casteljau = it { let _ = knotmesh::render::Overlay::Casteljau; } }
    fn render_Overlay_Hull(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::Hull = it { let _ = knotmesh::render::Overlay::Hull; } }
    fn render_Overlay_Basis(it: knotmesh::render::Overlay) { if let knotmesh::render::Overlay::Basis = it { let _ = knotmesh::render::Overlay::Basis; } }
    const _: &[knotmesh::render::Overlay] = knotmesh::render::Overlay::ALL;
    fn render_Overlay_name(a: knotmesh::render::Overlay) -> &'static str { knotmesh::render::Overlay::name(a) }
    implements!(knotmesh::render::Overlay: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::hash::Hash, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn render_Picture(it: knotmesh::render::Picture) { if let knotmesh::render::Picture { .. } = it {  } }
    const _: u32 = knotmesh::render::Picture::MAX_SIDE;
    fn render_Picture_new() -> knotmesh::render::Picture { knotmesh::render::Picture::new() }
    fn render_Picture_size(a: knotmesh::render::Picture, b: u32, c: u32) -> knotmesh::render::Picture { knotmesh::render::Picture::size(a, b, c) }
    fn render_Picture_shading(a: knotmesh::render::Picture, b: knotmesh::render::Shading) -> knotmesh::render::Picture { knotmesh::render::Picture::shading(a, b) }
    fn render_Picture_view(a: knotmesh::render::Picture, b: knotmesh::render::View) -> knotmesh::render::Picture { knotmesh::render::Picture::view(a, b) }
    fn render_Picture_angles(a: knotmesh::render::Picture, b: f64, c: f64) -> knotmesh::render::Picture { knotmesh::render::Picture::angles(a, b, c) }
    fn render_Picture_orthographic(a: knotmesh::render::Picture, b: bool) -> knotmesh::render::Picture { knotmesh::render::Picture::orthographic(a, b) }
    fn render_Picture_y_up(a: knotmesh::render::Picture, b: bool) -> knotmesh::render::Picture { knotmesh::render::Picture::y_up(a, b) }
    fn render_Picture_zoom(a: knotmesh::render::Picture, b: f64) -> knotmesh::render::Picture { knotmesh::render::Picture::zoom(a, b) }
    fn render_Picture_pixel_error(a: knotmesh::render::Picture, b: f64) -> knotmesh::render::Picture { knotmesh::render::Picture::pixel_error(a, b) }
    fn render_Picture_overlay(a: knotmesh::render::Picture, b: knotmesh::render::Overlay, c: bool) -> knotmesh::render::Picture { knotmesh::render::Picture::overlay(a, b, c) }
    fn render_Picture_parameter(a: knotmesh::render::Picture, b: f64, c: f64) -> knotmesh::render::Picture { knotmesh::render::Picture::parameter(a, b, c) }
    fn render_Picture_focus(a: knotmesh::render::Picture, b: usize) -> knotmesh::render::Picture { knotmesh::render::Picture::focus(a, b) }
    fn render_Picture_elevate(a: knotmesh::render::Picture) -> knotmesh::render::Picture { knotmesh::render::Picture::elevate(a) }
    fn render_Picture_insert_knot(a: knotmesh::render::Picture, b: f64, c: f64) -> knotmesh::render::Picture { knotmesh::render::Picture::insert_knot(a, b, c) }
    fn render_Picture_marks(a: knotmesh::render::Picture, b: impl std::convert::Into<std::vec::Vec<glam::DVec3>>) -> knotmesh::render::Picture { knotmesh::render::Picture::marks(a, b) }
    fn render_Picture_validate(a: &knotmesh::render::Picture) -> std::result::Result<(), knotmesh::render::RenderError> { knotmesh::render::Picture::validate(a) }
    fn render_Picture_render(a: &knotmesh::render::Picture, b: &knotmesh::Model, c: &mut knotmesh::Evaluator) -> std::result::Result<knotmesh::render::Image, knotmesh::render::RenderError> { knotmesh::render::Picture::render(a, b, c) }
    implements!(knotmesh::render::Picture: std::clone::Clone, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn render_RenderError_Setting(it: knotmesh::render::RenderError) { if let knotmesh::render::RenderError::Setting { 0: f0 } = it { let _: std::string::String = f0; let _ = knotmesh::render::RenderError::Setting { 0: f0 }; } }
    fn render_RenderError_Empty(it: knotmesh::render::RenderError) { if let knotmesh::render::RenderError::Empty = it { let _ = knotmesh::render::RenderError::Empty; } }
    fn render_RenderError_Geometry(it: knotmesh::render::RenderError) { if let knotmesh::render::RenderError::Geometry { 0: f0 } = it { let _: knotmesh::geometry::GeometryError = f0; let _ = knotmesh::render::RenderError::Geometry { 0: f0 }; } }
    fn render_RenderError_Plan(it: knotmesh::render::RenderError) { if let knotmesh::render::RenderError::Plan { 0: f0 } = it { let _: knotmesh::plan::PlanError = f0; let _ = knotmesh::render::RenderError::Plan { 0: f0 }; } }
    fn render_RenderError_NoAdapter(it: knotmesh::render::RenderError) { if let knotmesh::render::RenderError::NoAdapter = it { let _ = knotmesh::render::RenderError::NoAdapter; } }
    fn render_RenderError_Evaluate(it: knotmesh::render::RenderError) { if let knotmesh::render::RenderError::Evaluate { 0: f0 } = it { let _: knotmesh::evaluate::EvaluateError = f0; let _ = knotmesh::render::RenderError::Evaluate { 0: f0 }; } }
    fn render_RenderError_Write(it: knotmesh::render::RenderError) { if let knotmesh::render::RenderError::Write { path: f0, cause: f1, .. } = it { let _: std::path::PathBuf = f0; let _: std::io::Error = f1; } }
    fn render_Shading_Shaded(it: knotmesh::render::Shading) { if let knotmesh::render::Shading::Shaded = it { let _ = knotmesh::render::Shading::Shaded; } }
    fn render_Shading_Wireframe(it: knotmesh::render::Shading) { if let knotmesh::render::Shading::Wireframe = it { let _ = knotmesh::render::Shading::Wireframe; } }
    fn render_Shading_Normals(it: knotmesh::render::Shading) { if let knotmesh::render::Shading::Normals = it { let _ = knotmesh::render::Shading::Normals; } }
    fn render_Shading_Zebra(it: knotmesh::render::Shading) { if let knotmesh::render::Shading::Zebra = it { let _ = knotmesh::render::Shading::Zebra; } }
    fn render_Shading_Gaussian(it: knotmesh::render::Shading) { if let knotmesh::render::Shading::Gaussian = it { let _ = knotmesh::render::Shading::Gaussian; } }
    fn render_Shading_Mean(it: knotmesh::render::Shading) { if let knotmesh::render::Shading::Mean = it { let _ = knotmesh::render::Shading::Mean; } }
    const _: &[knotmesh::render::Shading] = knotmesh::render::Shading::ALL;
    fn render_Shading_name(a: knotmesh::render::Shading) -> &'static str { knotmesh::render::Shading::name(a) }
    implements!(knotmesh::render::Shading: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::default::Default, std::fmt::Debug, std::hash::Hash, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    fn render_View_Corner(it: knotmesh::render::View) { if let knotmesh::render::View::Corner = it { let _ = knotmesh::render::View::Corner; } }
    fn render_View_Front(it: knotmesh::render::View) { if let knotmesh::render::View::Front = it { let _ = knotmesh::render::View::Front; } }
    fn render_View_Back(it: knotmesh::render::View) { if let knotmesh::render::View::Back = it { let _ = knotmesh::render::View::Back; } }
    fn render_View_Left(it: knotmesh::render::View) { if let knotmesh::render::View::Left = it { let _ = knotmesh::render::View::Left; } }
    fn render_View_Right(it: knotmesh::render::View) { if let knotmesh::render::View::Right = it { let _ = knotmesh::render::View::Right; } }
    fn render_View_Top(it: knotmesh::render::View) { if let knotmesh::render::View::Top = it { let _ = knotmesh::render::View::Top; } }
    fn render_View_Bottom(it: knotmesh::render::View) { if let knotmesh::render::View::Bottom = it { let _ = knotmesh::render::View::Bottom; } }
    const _: &[knotmesh::render::View] = knotmesh::render::View::ALL;
    fn render_View_name(a: knotmesh::render::View) -> &'static str { knotmesh::render::View::name(a) }
    fn render_View_angles(a: knotmesh::render::View) -> [f64; 2] { knotmesh::render::View::angles(a) }
    implements!(knotmesh::render::View: std::clone::Clone, std::cmp::Eq, std::cmp::PartialEq, std::fmt::Debug, std::hash::Hash, std::marker::Copy, std::marker::Send, std::marker::Sync, std::marker::Unpin, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

#[cfg(feature = "viewer")]
mod viewer {
    fn Error_View(it: knotmesh::Error) { if let knotmesh::Error::View { 0: f0 } = it { let _: knotmesh::viewer::ViewError = f0; let _ = knotmesh::Error::View { 0: f0 }; } }
    implements!(knotmesh::Error: std::convert::From<knotmesh::viewer::ViewError>);
    implements!(knotmesh::viewer::ViewError: std::convert::From<knotmesh::read::ReadError>, std::convert::From<knotmesh::render::RenderError>, std::error::Error, std::fmt::Debug, std::fmt::Display, std::marker::Send, std::marker::Sync, std::marker::Unpin);
    fn viewer_ViewError_NoDisplay(it: knotmesh::viewer::ViewError) { if let knotmesh::viewer::ViewError::NoDisplay { 0: f0 } = it { let _: std::string::String = f0; let _ = knotmesh::viewer::ViewError::NoDisplay { 0: f0 }; } }
    fn viewer_ViewError_Read(it: knotmesh::viewer::ViewError) { if let knotmesh::viewer::ViewError::Read { 0: f0 } = it { let _: knotmesh::read::ReadError = f0; let _ = knotmesh::viewer::ViewError::Read { 0: f0 }; } }
    fn viewer_ViewError_Render(it: knotmesh::viewer::ViewError) { if let knotmesh::viewer::ViewError::Render { 0: f0 } = it { let _: knotmesh::render::RenderError = f0; let _ = knotmesh::viewer::ViewError::Render { 0: f0 }; } }
    fn viewer_run(a: std::option::Option<&std::path::Path>) -> std::result::Result<(), knotmesh::viewer::ViewError> { knotmesh::viewer::run(a) }
}
