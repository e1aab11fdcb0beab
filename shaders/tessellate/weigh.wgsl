// Finds by how much each edge misses the pixel error, and how far down that list the budget reaches.

// In a bowl, the centre of a triangle is a third farther from the surface than its sides are. The
// rest is for what the cubic leaves out. By trial.
const BOWL = 1.4;
// For what lies between the probes of a curve. By trial.
const BETWEEN_PROBES = 1.1;
const MOST_PROBES = 32.0;
const PROBE_ROUNDS = 3u;
// No edge is split for its normals once it is shorter than this many allowed errors. By trial.
const SHORTEST = 48.0;
// A level leaves at most this share of a triangle's distance from the surface. A quarter is usual.
const FLATTENING = 0.3;
// With more copies of a part on screen, one view stands for all.
const FEW_COPIES = 8u;

// The least error that is allowed on the two triangles of a side, which may bulge by `bulge`. It is vast off screen.
fn allowed_on(part: vec4f, corners: mat4x3f, bulge: f32) -> f32 {
    let copies = select(u32(part.y), 1u, u32(part.y) > FEW_COPIES);
    var least = 1e30;
    for (var row = u32(part.x); row < u32(part.x) + 3u * copies; row += 3u) {
        let x = views[row];
        let y = views[row + 1u];
        let w = views[row + 2u];
        let depths = w.xyz * corners + w.w;
        let across = x.xyz * corners + x.w;
        let up = y.xyz * corners + y.w;
        let reach = bulge * (length(w.xyz) + vec2f(length(x.xyz), length(y.xyz)));
        let is_out = are_beyond(across - depths, reach.x) | are_beyond(-across - depths, reach.x)
            | are_beyond(up - depths, reach.y) | are_beyond(-up - depths, reach.y);
        let nearest = select(min(depths.zw, vec2f(min(depths.x, depths.y))), vec2f(1e30), is_out);
        least = min(least, min(nearest.x, nearest.y));
    }
    return max(least, part.z);
}

// For each of the two, whether all its corners are beyond a plane.
fn are_beyond(distances: vec4f, reach: f32) -> vec2<bool> {
    return min(distances.zw, vec2f(min(distances.x, distances.y))) > vec2f(reach);
}

// Along a chord the surface's height is nearly a cubic, which the normals at its ends determine.
// A spline may also hide bumps between them, which shrink with the chord, and faster once that is within a span.
fn surface_error(side: Side, probed: vec2f, part: vec4f, allowed: f32) -> f32 {
    let a = vertices[side.ends.x];
    let b = vertices[side.ends.y];
    let of_a = extras[side.ends.x];
    let of_b = extras[side.ends.y];
    let net = net_at(of_a.object);
    let chord = on_surface(b, of_b) - on_surface(a, of_a);
    let height = max(probed.x, abs(dot(normal_of(b) - normal_of(a), chord)) / 8.0);
    let wave = abs(dot(normal_of(b) + normal_of(a), chord)) / 2.0;
    let t = vec4f(0.22, 0.32, 0.41, 0.5);
    let sags = t * (1.0 - t) * (4.0 * height + (1.0 - 2.0 * t) * wave);

    let apart = abs(of_b.place - of_a.place);
    let crossed = select(apart, min(apart, vec2f(net.counts) - apart), net.low == net.high) * net.wiggles;
    let size = max(crossed.x, crossed.y);
    let hidden = min(min(of_a.roughness, of_b.roughness) * size * size * min(size, 1.0), min(part.w, length(chord) / 4.0));
    let of_shape = select(BOWL, BETWEEN_PROBES, net.form == DEVELOPABLE) * max(max(sags.x, sags.y), max(sags.z, sags.w)) + hidden;
    // The cubic's slope at its middle is off the mean of its ends' by this, unless that is only rounding.
    let turn = max(probed.y, 1.5 * (wave - part.z) / max(length(chord), TINY));
    let of_normals = min(turn * job.per_radian * allowed, dot(chord, chord) / (SHORTEST * SHORTEST * allowed));
    return select(max(of_shape, of_normals), 0.0, net.counts.y == 0u);
}

// Except on a quadric, a chord can have level ends and still sag in the middle, as on top of a torus.
// Returns that height, and how far the normal there is from the mean of the ends'.
fn probe(side: Side) -> vec2f {
    let a = vertices[side.ends.x];
    let b = vertices[side.ends.y];
    let net = net_at(extras[side.ends.x].object);
    let step = step_between(net, a.tail.zw, b.tail.zw);
    let middle = 0.5 * (on_surface(a, extras[side.ends.x]) + on_surface(b, extras[side.ends.y]));
    let spot = foot_of(net, middle, within(net, a.tail.zw + 0.5 * step), abs(step), PROBE_ROUNDS).spot;
    let normal = normal_at(net, spot.jet);
    return vec2f(abs(dot(middle - spot.point, normal)), distance(normal, unit(normal_of(a) + normal_of(b), 0.0)));
}

// Probes the curve against the chord of its own ends, since a file's vertex may be off it.
fn curve_error(side: Side) -> f32 {
    let is_own = side.course == PARAMETERS;
    let net = net_at(select(side.course, extras[side.ends.x].object, is_own));
    let start = select(vec2f(side.range.x, 0.0), vertices[side.ends.x].tail.zw, is_own);
    let step = step_between(net, start, select(vec2f(side.range.y, 0.0), vertices[side.ends.y].tail.zw, is_own));
    var first: Spot;
    var chord: vec3f;
    var parts = 4.0;
    var error = 0.0;
    for (var i = 0.0; i <= parts; i += 1.0) {
        let spot = spot_at(net, within(net, start + step * select((i - 1.0) / parts, i, i < 2.0)));
        let offset = spot.point - first.point;
        if i == 0.0 {
            first = spot;
        } else if i == 1.0 {
            let crossed = abs(spot.place - first.place) * net.wiggles;
            chord = offset;
            parts = min(4.0 + 2.0 * floor(max(crossed.x, crossed.y)), MOST_PROBES);
        } else {
            error = max(error, distance(offset, chord * saturate(dot(offset, chord) / max(dot(chord, chord), TINY))));
        }
    }
    return BETWEEN_PROBES * error;
}

// Lists the edges that are in view, by how much it takes to weigh them.
// A triangle's error depends on all its sides, so an edge is in view wherever
// one of its triangles is. For `weigh`, the edge's word gets the allowed error, and its bin the number of its triangles.
@compute @workgroup_size(WORKGROUP)
fn cull(@builtin(global_invocation_id) id: vec3u) {
    let level = state.level;
    let index = state.levels[level].sides.x + id.x;
    if index >= state.levels[level].sides.y {
        return;
    }
    let links = sides[index].links;
    if member_of(links) != 0u {
        return;
    }
    let part = views[draw_of(links) / 4u];
    var allowed = 1e30;
    var uses = 0u;
    if part.y > 0.0 && sides[index].course != FROZEN {
        let ends = sides[index].ends;
        let a = vertices[ends.x].head.xyz;
        let b = vertices[ends.y].head.xyz;
        for (var member = 0u; member < members_of(links); member++) {
            let apexes = vec2u(sides[index + member].apexes[0], sides[index + member].apexes[1]);
            // Where a triangle is missing, the chord stands for it.
            let known = select(apexes, ends, apexes == vec2u(NONE));
            let corners = mat4x3f(a, b, vertices[known.x].head.xyz, vertices[known.y].head.xyz);
            let longest = max(distance(a, b), max(distance(a, corners[2]), distance(a, corners[3])));
            allowed = min(allowed, allowed_on(part, corners, min(part.w * pow(FLATTENING, f32(level)), longest / 4.0)));
            uses += 1u + u32(all(apexes != vec2u(NONE)));
        }
    }
    for (var member = 0u; member < members_of(links); member++) {
        scratch[bin_slot(index + member)] = select(0u, uses, allowed < 1e30);
    }
    if allowed < 1e30 {
        let course = sides[index].course;
        let needs_probe = course == SURFACE && net_at(extras[sides[index].ends.x].object).form == FREE;
        let list = select(select(PLAIN, PROBED, needs_probe), CURVED, course <= PARAMETERS);
        let place = atomicAdd(&state.listed[list], 1u);
        scratch[index] = bitcast<u32>(allowed);
        scratch[list_slot(list, place)] = index;
        if place % WORKGROUP == 0u {
            atomicAdd(&weighing[4u * list], 1u);
        }
    }
}

@compute @workgroup_size(WORKGROUP)
fn weigh_plain(@builtin(global_invocation_id) id: vec3u) {
    if id.x < atomicLoad(&state.listed[PLAIN]) {
        weigh(scratch[list_slot(PLAIN, id.x)], vec2f(), 0.0);
    }
}

@compute @workgroup_size(WORKGROUP)
fn weigh_probed(@builtin(global_invocation_id) id: vec3u) {
    if id.x < atomicLoad(&state.listed[PROBED]) {
        let index = scratch[list_slot(PROBED, id.x)];
        weigh(index, probe(sides[index]), 0.0);
    }
}

@compute @workgroup_size(WORKGROUP)
fn weigh_curved(@builtin(global_invocation_id) id: vec3u) {
    if id.x < atomicLoad(&state.listed[CURVED]) {
        let index = scratch[list_slot(CURVED, id.x)];
        weigh(index, vec2f(), curve_error(sides[index]));
    }
}

fn weigh(index: u32, probed: vec2f, of_curve: f32) {
    let links = sides[index].links;
    let members = members_of(links);
    let part = views[draw_of(links) / 4u];
    let allowed = bitcast<f32>(scratch[index]);
    var error = of_curve;
    for (var member = 0u; member < members; member++) {
        error = max(error, surface_error(sides[index + member], probed, part, allowed));
    }
    // Facets show more on a line than on a shaded face.
    error *= select(1.0, 4.0, draw_of(links) % 4u == 3u);
    let bin = min(u32(ceil(2.0 * log2(max(error / allowed, 1.0)))), BINS - 1u);
    let uses = scratch[bin_slot(index)];
    for (var member = 0u; member < members; member++) {
        scratch[bin_slot(index + member)] = bin;
    }
    if bin > 0u {
        atomicAdd(&state.costs[2u * bin], uses);
        atomicAdd(&state.costs[2u * bin + 1u], uses * u32(part.y));
    }
}

// Splitting an edge adds one triangle for each that uses it, and takes its error down four bins. This finds
// the lowest cut at which this level and the next two fit, which coarsens all of the model alike.
@compute @workgroup_size(1)
fn choose() {
    let left = vec2f(job.room - state.spent);
    var cut = 0u;
    var cost: vec2u;
    for (; cut < BINS; cut++) {
        var foreseen = vec2f();
        cost = vec2u();
        for (var bin = cut + 1u; bin < BINS; bin++) {
            let own = vec2u(atomicLoad(&state.costs[2u * bin]), atomicLoad(&state.costs[2u * bin + 1u]));
            foreseen += vec2f(own) * select(select(21.0, 5.0, bin <= cut + 8u), 1.0, bin <= cut + 4u);
            cost += own;
        }
        if all(foreseen <= left) {
            break;
        }
    }
    for (var slot = 0u; slot < 2u * BINS; slot++) {
        atomicStore(&state.costs[slot], 0u);
    }
    for (var list = 0u; list < LISTS; list++) {
        atomicStore(&weighing[4u * list], 0u);
        atomicStore(&state.listed[list], 0u);
    }
    state.coarsening = max(state.coarsening, cut);
    state.spent += cost;
    state.levels[state.level].cut = select(cut, BINS, state.level == LEVELS - 1u);
}
