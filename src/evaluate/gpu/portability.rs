//! Checks a shader for what other platforms would refuse, with no adapter of theirs.

use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use naga::{AddressSpace, Block, Expression, Function, Handle, Module, Statement, TypeInner};

pub fn parse(source: &str) -> Module {
    naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)))
}

/// Compute shaders that are valid on any device, translate for all three APIs, and suit FXC.
#[track_caller]
pub fn assert_portable(source: &str) {
    let module = parse(source);
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module);
    let info = info.unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    assert!(spv::write_vec(&module, &info, &Default::default(), None).unwrap().len() > 100);
    let (metal, _) = msl::write_string(&module, &info, &Default::default(), &Default::default()).unwrap();
    assert!(metal.contains("kernel void"));
    let mut direct3d = String::new();
    hlsl::Writer::new(&mut direct3d, &Default::default(), &Default::default()).write(&module, &info, None).unwrap();
    assert!(direct3d.contains("[numthreads("));
    assert_eq!(refused_by_fxc(&module), [""; 0]);
}

/// The functions that store at a run-time index into a local vector, a local matrix, or an array in a local struct.
/// FXC, wgpu's default compiler on DirectX 12, can only do that by unrolling the loop, and gives up.
pub fn refused_by_fxc(module: &Module) -> Vec<&str> {
    let functions = module.functions.iter().map(|(_, it)| it).chain(module.entry_points.iter().map(|it| &it.function));
    let is_refused = |function: &&Function| {
        stores(&function.body)
            .into_iter()
            .any(|pointer| follow(module, function, pointer).is_some_and(|it| it.is_refused))
    };
    functions.filter(is_refused).filter_map(|function| function.name.as_deref()).collect()
}

fn stores(block: &Block) -> Vec<Handle<Expression>> {
    let within = |statement: &Statement| match statement {
        Statement::Store { pointer, .. } => vec![*pointer],
        Statement::Block(block) => stores(block),
        Statement::If { accept: first, reject: second, .. }
        | Statement::Loop { body: first, continuing: second, .. } => [stores(first), stores(second)].concat(),
        Statement::Switch { cases, .. } => cases.iter().flat_map(|case| stores(&case.body)).collect(),
        _ => Vec::new(),
    };
    block.iter().flat_map(within).collect()
}

/// What a pointer into local memory leads to. A part of a vector or a matrix has no type of its own.
struct Place<'m> {
    ty: Option<&'m TypeInner>,
    is_in_struct: bool,
    is_refused: bool,
}

fn follow<'m>(module: &'m Module, function: &Function, pointer: Handle<Expression>) -> Option<Place<'m>> {
    let inner = |ty: Handle<naga::Type>| Some(&module.types[ty].inner);
    let root = |ty| Some(Place { ty: inner(ty), is_in_struct: false, is_refused: false });
    let (base, index) = match function.expressions[pointer] {
        Expression::LocalVariable(variable) => return root(function.local_variables[variable].ty),
        Expression::GlobalVariable(it) if module.global_variables[it].space == AddressSpace::Private => {
            return root(module.global_variables[it].ty);
        }
        Expression::FunctionArgument(index) => {
            let TypeInner::Pointer { base, .. } = inner(function.arguments[index as usize].ty)? else { return None };
            return root(*base);
        }
        Expression::Access { base, .. } => (base, None),
        Expression::AccessIndex { base, index } => (base, Some(index as usize)),
        _ => return None,
    };
    let outer = follow(module, function, base)?;
    Some(match (outer.ty, index) {
        (Some(TypeInner::Struct { members, .. }), Some(index)) => {
            Place { ty: inner(members[index].ty), is_in_struct: true, ..outer }
        }
        (Some(TypeInner::Array { base, .. }), _) => {
            Place { ty: inner(*base), is_refused: outer.is_refused || outer.is_in_struct && index.is_none(), ..outer }
        }
        _ => Place { ty: None, is_refused: outer.is_refused || index.is_none(), ..outer },
    })
}

#[test]
fn the_search_finds_each_pattern_and_no_other() {
    let module = parse(
        "struct S { at: array<f32, 4> }
         fn in_struct() { var s: S; for (var i = 0u; i < 4u; i++) { s.at[i] = 1.0; } }
         fn by_pointer(s: ptr<function, S>, i: u32) { s.at[i] = 1.0; }
         fn column(i: u32) { var m: mat2x2f; if i > 0u { m[i] += vec2f(1.0); } }
         fn lane(i: u32) { var v: vec4f; v[i] = 1.0; }
         fn plain(i: u32) { var a: array<vec2f, 4>; var s: S; a[i].x = s.at[i]; s.at[2] = 1.0; }",
    );
    assert_eq!(refused_by_fxc(&module), ["in_struct", "by_pointer", "column", "lane"]);
}

/// Asserts that a WGSL struct has the fields, offsets and size of the Rust one.
macro_rules! assert_mirrors {
    ($module:expr, $name:ident: $($field:ident),+) => {
        let (_, found) = $module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(stringify!($name))).unwrap();
        let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("not a struct") };
        let offsets: Vec<_> = members.iter().map(|it| (it.name.as_deref().unwrap(), it.offset as usize)).collect();
        assert_eq!(offsets, [$((stringify!($field), std::mem::offset_of!($name, $field))),+]);
        assert_eq!(*span as usize, size_of::<$name>());
    };
}
pub(crate) use assert_mirrors;
