// Sums along u over a local net: the control points of one pair of spans. They are measured from one of
// themselves, which keeps the digits that derivatives need however small the spans are.

struct Spans {
    first: u32,
    origin: vec3i,
}

// The largest coordinates and the largest weight that have been summed.
var<private> largest: vec4f;

fn spans_at(strip: Strip, first_u: f32, first_v: f32) -> Spans {
    let first = strip.net + u32(first_u) * strip.stride + u32(first_v);
    let middle = strip.orders / 2u;
    return Spans(first, control_at(first + middle.x * strip.stride + middle.y).point);
}

fn take(index: u32, origin: vec3i) -> vec4f {
    let control = control_at(index);
    largest = max(largest, vec4f(abs(vec3f(control.point - origin)) * QUANTUM, control.weight));
    return homogeneous(control, origin);
}

// A block of four control points along u, at `j` along v. Past the local net's end the last ones
// repeat: their functions are zero, and no lane has to branch.
fn four_controls(strip: Strip, here: Spans, block: u32, j: u32) -> mat4x4f {
    let i = min(4u * block + vec4u(0u, 1u, 2u, 3u), vec4u(strip.orders.x - 1u));
    let at = here.first + i * strip.stride + min(j, strip.orders.y - 1u);
    return mat4x4f(take(at.x, here.origin), take(at.y, here.origin), take(at.z, here.origin), take(at.w, here.origin));
}

// A record's values and slopes for that block.
fn four_functions(record: u32, block: u32) -> mat2x4f {
    return mat2x4f(bases[record + 1u + 2u * block], bases[record + 2u + 2u * block]);
}

// The least `direction` that f32 can vouch for, squared, and the least weight.
fn faintest() -> vec2f {
    let radius = max(max(largest.x, largest.y), max(largest.z, SMALLEST_RADIUS));
    let slope = FAINT_SLOPE * radius * largest.w;
    return vec2f(slope * slope, FAINT_WEIGHT * largest.w);
}

// The local net's origin, seen from that of the vertices.
fn corner(strip: Strip, here: Spans) -> vec3f {
    return strip.offset + vec3f(here.origin) * QUANTUM * strip.scale;
}
