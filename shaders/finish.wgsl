// What takes second derivatives, for vertices that stay on the GPU: the normals and tangents that
// the fast kernels gave up on, and curvatures if CURVATURE is set. An invocation is one vertex.

// Derivatives below this share of the others are rounding.
const NOISE = 1e-5f;
// The first step away from a singular point, as a share of the span. Each next is 4 times as long.
const FIRST_STEP = 0x1p-9f;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= job.count {
        return;
    }
    let strip = find_strip(job.first + id.x, BY_VERTEX);
    if !is_own_order(max(strip.orders.x, strip.orders.y)) {
        return;
    }
    let index = job.first + id.x - strip.start.y;
    let vertex = vertices[strip.output + index];
    var normal = vec3f(vertex.head.w, vertex.tail.xy);
    if !CURVATURE && any(normal != vec3f()) {
        return;
    }
    let is_curve = strip.orders.y == 1u;
    let column = index % strip.width;
    let row = index / strip.width + strip.loose * column;
    let u = samples[u32(bases[strip.columns + column * record_size(strip.orders.x)].z)];
    let v = samples[u32(bases[select(strip.rows + row * record_size(strip.orders.y), 0u, is_curve)].z)];

    // A singular point takes its normal from the limit, and its curvature from just beside it.
    var curvature = vec4f();
    for (var step = 0.0; step < 1.0; step = max(4.0 * step, FIRST_STEP)) {
        let jet = jet_at(strip.net, strip.stride, is_curve, moved(u, step), moved(v, step));
        let here = select(regular_normal(jet) * strip.side, regular_tangent(jet), is_curve);
        if any(here != vec3f()) {
            normal = select(here, normal, any(normal != vec3f()));
            if CURVATURE && is_curve {
                curvature = curve_curvature(jet, here, strip.scale);
            } else if CURVATURE {
                curvature = surface_curvature(jet, here, strip.scale);
            }
            break;
        }
        if step == 0.0 && all(normal == vec3f()) {
            let inward = vec2f(inward_sign(u), inward_sign(v));
            normal = select(limit_normal(jet, inward) * strip.side, limit_tangent(jet, inward.x), is_curve);
        }
        if !CURVATURE && any(normal != vec3f()) {
            break;
        }
    }
    // What is left has no area or no length, so any direction will do.
    normal = select(vec3f(0.0, 0.0, 1.0), normal, any(normal != vec3f()));
    vertices[strip.output + index] = make_vertex(vertex.head.xyz, normal, vertex.tail.zw);
    if CURVATURE {
        curvatures[strip.output + index] = curvature;
    }
}

// Towards the farther end of the span.
fn inward_sign(sample: Sample) -> f32 {
    return select(-1.0, 1.0, sample.behind <= sample.ahead);
}

fn moved(sample: Sample, step: f32) -> Sample {
    let shift = inward_sign(sample) * step * (sample.behind + sample.ahead);
    return Sample(sample.span, sample.record, sample.behind + shift, sample.ahead - shift, sample.texcoord);
}

fn regular_tangent(jet: Jet) -> vec3f {
    return unit(jet.du, NOISE * length(jet.duu) + QUANTUM);
}

fn limit_tangent(jet: Jet, inward: f32) -> vec3f {
    return unit(inward * jet.duu, 4.0 * QUANTUM);
}

// The rate at which ∂u × ∂v changes along a direction.
fn normal_rate(jet: Jet, along: vec2f) -> vec3f {
    return cross(jet.duu * along.x + jet.duv * along.y, jet.dv) + cross(jet.du, jet.duv * along.x + jet.dvv * along.y);
}

fn regular_normal(jet: Jet) -> vec3f {
    let speeds = vec2f(length(jet.du), length(jet.dv));
    let rate = length(normal_rate(jet, vec2f(1.0, 0.0))) + length(normal_rate(jet, vec2f(0.0, 1.0)));
    return unit(cross(jet.du, jet.dv), NOISE * (rate + speeds.x * speeds.y) + 2.0 * QUANTUM * (speeds.x + speeds.y));
}

// Where ∂u × ∂v is zero, it leaves zero in the direction of its rate of change.
fn limit_normal(jet: Jet, inward: vec2f) -> vec3f {
    let size = length(jet.du) + length(jet.dv) + length(jet.duu) + length(jet.duv) + length(jet.dvv);
    return unit(normal_rate(jet, inward), (NOISE * size + 8.0 * QUANTUM) * size);
}

// The vector towards the centre of curvature, and its length.
fn curve_curvature(jet: Jet, tangent: vec3f, scale: f32) -> vec4f {
    let bend = (jet.duu - tangent * dot(jet.duu, tangent)) / dot(jet.du, jet.du);
    return vec4f(bend, length(bend)) / scale;
}
