// Evaluates a net anywhere, by parameters that are fractions of its domain.
//
// src/tessellate/nets.rs lays out four vectors for each net at the start of `controls`. For each span of an
// axis, `spans` has where it starts, its entry and its width there.

// Two of the forms of nets.rs.
const FREE = 0u;
const DEVELOPABLE = 1u;

struct Net {
    first: u32,
    stride: u32,
    // For u and v: the first of its spans, and how many they are. A curve has none in v, an implicit surface none at all.
    breaks: vec2u,
    counts: vec2u,
    // The face's box. Along an axis where it crosses the seam, the two are equal.
    low: vec2f,
    high: vec2f,
    scale: f32,
    // -1 to turn normals over, else 1.
    side: f32,
    // How many wiggles a span may hold, as a multiple of a cubic's.
    wiggles: vec2f,
    form: u32,
}

fn net_at(index: u32) -> Net {
    let axes = vec4u(controls[4u * index]);
    let own = vec4u(controls[4u * index + 1u]);
    let bounds = bitcast<vec4f>(controls[4u * index + 2u]);
    let sizes = bitcast<vec4f>(controls[4u * index + 3u]);
    return Net(own.x, own.y, axes.xy, axes.zw, bounds.xy, bounds.zw, sizes.x, sizes.y, sizes.zw, own.z);
}

struct Located {
    sample: Sample,
    place: f32,
    // How fast the sample's parameter runs.
    rate: f32,
}

// Only the fraction of the span is rounded, so the point stays on the shape however close its knots are.
fn locate(breaks: u32, count: u32, t: f32) -> Located {
    var low = 0u;
    for (var left = count; left > 1u; left -= left / 2u) {
        let middle = low + left / 2u;
        low = select(low, middle, spans[breaks + 3u * middle] <= t);
    }
    let at = breaks + 3u * low;
    let extent = max(spans[at + 3u] - spans[at], TINY);
    let behind = saturate((t - spans[at]) / extent);
    let ahead = select(saturate((spans[at + 3u] - t) / extent), 1.0, behind == 0.0);
    let width = spans[at + 2u];
    return Located(Sample(u32(spans[at + 1u]), 0u, behind * width, ahead * width, t), f32(low) + behind, width / extent);
}

struct Spot {
    jet: Jet,
    point: vec3f,
    place: vec2f,
    // What a step along the jet's du or dv is, as a fraction of the domain.
    steps: vec2f,
}

fn spot_at(net: Net, uv: vec2f) -> Spot {
    let u = locate(net.breaks.x, net.counts.x, uv.x);
    let v = locate(net.breaks.y, net.counts.y, uv.y);
    let jet = jet_at(net.first, net.stride, net.counts.y == 0u, u.sample, v.sample);
    return Spot(jet, jet.point * net.scale, vec2f(u.place, v.place), 1.0 / (jet.steepness * vec2f(u.rate, v.rate)));
}

// ∂u × ∂v, or a curve's tangent; zero where the shape is singular.
fn normal_at(net: Net, jet: Jet) -> vec3f {
    let speed = max(length(jet.du), length(jet.dv));
    let normal = unit(cross(jet.du, jet.dv) / max(speed, TINY), 1e-5 * speed + 8.0 * QUANTUM) * net.side;
    return select(normal, unit(jet.du, 8.0 * QUANTUM), net.counts.y == 0u);
}

fn curvature_at(net: Net, jet: Jet, normal: vec3f) -> vec2f {
    if !CURVATURE || net.counts.y == 0u || all(normal == vec3f()) {
        return vec2f();
    }
    return surface_curvature(jet, normal, net.scale).xy;
}

// From one place to another, the short way round a seam that the face crosses.
fn step_between(net: Net, start: vec2f, end: vec2f) -> vec2f {
    return end - start - select(vec2f(), round(end - start), net.low == net.high);
}

fn within(net: Net, uv: vec2f) -> vec2f {
    return select(clamp(uv, net.low, net.high), fract(uv), net.low == net.high);
}

// Newton's method stops at a step of this share of the edge's own extent in u and v.
const SETTLED = 2e-3;

struct Foot {
    spot: Spot,
    uv: vec2f,
}

// The point of a surface nearest to `goal`. Halfway in the parameters would lie off to one side of the
// chord, and could fold a thin triangle.
fn foot_of(net: Net, goal: vec3f, seed: vec2f, extent: vec2f, rounds: u32) -> Foot {
    var best: Foot;
    var least = 3e38;
    var uv = seed;
    var step = vec2f();
    for (var round = 0u; round < rounds; round++) {
        let spot = spot_at(net, uv);
        let miss = (goal - spot.point) / net.scale;
        if dot(miss, miss) >= least {
            step *= 0.3;
            uv = within(net, best.uv + step);
            continue;
        }
        best = Foot(spot, uv);
        least = dot(miss, miss);
        if rounds == 1u {
            break;
        }
        let speeds = max(vec2f(length(spot.jet.du), length(spot.jet.dv)), vec2f(QUANTUM));
        let tangents = mat2x3f(spot.jet.du / speeds.x, spot.jet.dv / speeds.y);
        let cosine = dot(tangents[0], tangents[1]);
        let along = miss * tangents;
        step = (along - cosine * along.yx) / max(1.0 - cosine * cosine, 1e-6) / speeds * spot.steps;
        uv = within(net, uv + clamp(step, vec2f(-0.25), vec2f(0.25)));
        step = step_between(net, best.uv, uv);
        if all(abs(step) <= SETTLED * (extent + abs(step_between(net, seed, uv))) + 3e-7) {
            best.uv = uv;
            break;
        }
    }
    return best;
}
