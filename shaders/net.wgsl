// Control nets, parameters and vertices, as all kernels hold them. src/evaluate/gpu/pack.rs packs them.

// The size of one step of a control point's coordinates, in units of its net's scale.
const QUANTUM = 0x1p-30f;
// Keeps divisors away from zero and from the subnormals, which a GPU may flush.
const TINY = 1e-30f;

// Fixed point makes the difference of two neighbours exact, and 64 times finer than f32 would.
struct Control {
    point: vec3i,
    weight: f32,
}

// One parameter, given by its distances to the two ends of its span, so that neither loses digits.
struct Sample {
    span: u32,
    record: u32,
    behind: f32,
    ahead: f32,
    texcoord: f32,
}

// Position, normal and uv, as two whole vectors so that it takes two stores.
struct Vertex {
    head: vec4f,
    tail: vec4f,
}

@group(0) @binding(0) var<storage> controls: array<vec4i>;
// For each span: its degree, its first control point, and 1 if it is a Bézier span. If not, 0 and
// then `degree` pairs: how far each further knot lies below the span and above it.
@group(0) @binding(3) var<storage> spans: array<f32>;

// One load of 16 bytes, where a struct's members may take one each.
fn control_at(index: u32) -> Control {
    let bits = controls[index];
    return Control(bits.xyz, bitcast<f32>(bits.w));
}

// A control point as (w·(P − origin), w).
fn homogeneous(control: Control, origin: vec3i) -> vec4f {
    return vec4f(vec3f(control.point - origin) * QUANTUM, 1.0) * control.weight;
}

// The quotient rule, without the division by the weight: H′ − w′·S.
fn direction(point: vec3f, slope: vec4f) -> vec3f {
    return slope.xyz - point * slope.w;
}

fn make_vertex(position: vec3f, normal: vec3f, uv: vec2f) -> Vertex {
    return Vertex(vec4f(position, normal.x), vec4f(normal.yz, uv));
}
