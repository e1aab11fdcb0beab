// Makes the next level: a vertex in the middle of each edge that is split, and then two to four triangles for one.

const NEWTON_ROUNDS = 8u;

// One invocation makes an edge's midpoint once, and gives it to all its sides.
@compute @workgroup_size(WORKGROUP)
fn split_edges(@builtin(global_invocation_id) id: vec3u) {
    let level = state.levels[state.level - 1u];
    if id.x >= state.splitting.x {
        return;
    }
    let index = scratch[list_slot(0u, id.x)];
    let first = sides[index];
    let members = members_of(first.links);
    let earlier = before(index).x;
    let point = level.vertices + earlier;
    let halves = state.levels[state.level].sides.x + 2u * earlier;
    let t = 0.5 * (first.range.x + first.range.y);
    var position = 0.5 * (position_of(vertices[first.ends.x]) + position_of(vertices[first.ends.y]));
    if first.course < PARAMETERS {
        position = spot_at(net_at(first.course), vec2f(t, 0.0)).point;
    }
    for (var member = 0u; member < members; member++) {
        let side = sides[index + member];
        let a = vertices[side.ends.x];
        let b = vertices[side.ends.y];
        let of_a = extras[side.ends.x];
        let of_b = extras[side.ends.y];
        let net = net_at(of_a.object);
        let step = step_between(net, a.tail.zw, b.tail.zw);
        let rounds = select(NEWTON_ROUNDS, 1u, first.course == PARAMETERS);
        let foot = foot_of(net, position, within(net, a.tail.zw + 0.5 * step), abs(step), rounds);

        // Where the surface is singular or folds back, the ends know better.
        let own = normal_at(net, foot.spot.jet);
        let between = normal_of(a) + normal_of(b);
        let is_regular = dot(own, between) > 0.0;
        let normal = select(select(normal_of(a), unit(between, 0.0), dot(between, between) > 1e-6), own, is_regular);
        let curvature = select(of_a.curvature, curvature_at(net, foot.spot.jet, own), is_regular);
        // It moves only along the normal, even where a gap in the file puts the chord beyond the surface's end.
        if member == 0u && first.course == SURFACE {
            position -= normal * dot(position - foot.spot.point, normal);
        } else if member == 0u && first.course == PARAMETERS {
            position = foot.spot.point;
        }
        let lift = select(dot(position - foot.spot.point, normal), 0.0, net.counts.y == 0u);
        let vertex = point + member;
        vertices[vertex] = make_vertex(position, normal, foot.uv);
        extras[vertex] = Extra(curvature, foot.spot.place, lift, min(of_a.roughness, of_b.roughness), of_a.object, point);
        let open = array(NONE, NONE);
        sides[halves + member] = Side(vec2u(side.ends.x, vertex), open, vec2f(side.range.x, t), side.course, side.links);
        sides[halves + members + member] = Side(vec2u(vertex, side.ends.y), open, vec2f(t, side.range.y), side.course, side.links);
    }
}

// A triangle's side, as its children see it.
struct Halves {
    middle: u32,
    first: u32,
    second: u32,
    is_curved: bool,
}

fn halves_of(reference: u32, level: Level, next: Level) -> Halves {
    let index = reference >> 1u;
    let side = sides[index];
    let earlier = before(index).x;
    let first = next.sides.x + 2u * earlier - member_of(side.links);
    let both = 2u * vec2u(first, first + members_of(side.links));
    let ordered = select(both, both.yx + 1u, (reference & 1u) == 1u);
    return Halves(level.vertices + earlier, ordered.x, ordered.y, side.course <= PARAMETERS);
}

// Adds a side inside a triangle, and returns the reference that runs along it.
fn add_side(index: u32, start: u32, end: u32, draw: u32) -> u32 {
    sides[index] = Side(vec2u(start, end), array(NONE, NONE), vec2f(), SURFACE, (draw << 8u) | 16u);
    return 2u * index;
}

fn set_apex(reference: u32, apex: u32) {
    if reference != NONE {
        sides[reference >> 1u].apexes[reference & 1u] = apex;
    }
}

fn add_triangle(index: u32, draw: u32, corners: vec3u, references: vec3u) {
    triangles[index] = Triangle(corners, draw, references);
    set_apex(references.x, corners.z);
    set_apex(references.y, corners.x);
    set_apex(references.z, corners.y);
}

fn span_between(start: u32, end: u32) -> f32 {
    return distance(position_of(vertices[start]), position_of(vertices[end]));
}

@compute @workgroup_size(WORKGROUP)
fn split_triangles(@builtin(global_invocation_id) id: vec3u) {
    let level = state.levels[state.level - 1u];
    if id.x >= state.splitting.y {
        return;
    }
    let index = scratch[list_slot(1u, id.x)];
    var triangle = triangles[index];
    var split = splits_of(scratch[triangle_node(index)]);
    let count = dot(split, vec3u(1u));
    // Turned so that the sides which are split come first.
    for (var turn = 0u; turn < 2u && count < 3u && (split.x == 0u || split.z == 1u); turn++) {
        triangle = Triangle(triangle.corners.yzx, triangle.draw, triangle.sides.yzx);
        split = split.yzx;
    }
    let next = state.levels[state.level];
    let earlier = before(triangle_node(index));
    let child = next.triangles.x + earlier.x + earlier.y;
    let inner = next.sides.x + 2u * level.side_tally.x + earlier.x;
    let draw = triangle.draw;
    let a = triangle.corners.x;
    let b = triangle.corners.y;
    let c = triangle.corners.z;
    let ab = halves_of(triangle.sides.x, level, next);
    if count == 1u {
        let spoke = add_side(inner, ab.middle, c, draw);
        add_triangle(child, draw, vec3u(a, ab.middle, c), vec3u(ab.first, spoke, NONE));
        add_triangle(child + 1u, draw, vec3u(ab.middle, b, c), vec3u(ab.second, NONE, spoke + 1u));
        return;
    }
    let bc = halves_of(triangle.sides.y, level, next);
    let past_b = add_side(inner, bc.middle, ab.middle, draw);
    add_triangle(child, draw, vec3u(ab.middle, b, bc.middle), vec3u(ab.second, bc.first, past_b));
    if count == 3u {
        let ca = halves_of(triangle.sides.z, level, next);
        let past_a = add_side(inner + 1u, ab.middle, ca.middle, draw);
        let past_c = add_side(inner + 2u, ca.middle, bc.middle, draw);
        add_triangle(child + 1u, draw, vec3u(a, ab.middle, ca.middle), vec3u(ab.first, past_a, ca.second));
        add_triangle(child + 2u, draw, vec3u(ca.middle, bc.middle, c), vec3u(past_c, bc.second, ca.first));
        add_triangle(child + 3u, draw, vec3u(ab.middle, bc.middle, ca.middle), vec3u(past_b, past_c, past_a) + 1u);
        return;
    }
    // Only the opposite corner is known to see all of a curved side. The margin keeps rounding from breaking ties.
    let is_shorter = span_between(ab.middle, c) <= 1.01 * span_between(a, bc.middle);
    if select(ab.is_curved, is_shorter, ab.is_curved == bc.is_curved) {
        let spoke = add_side(inner + 1u, ab.middle, c, draw);
        add_triangle(child + 1u, draw, vec3u(a, ab.middle, c), vec3u(ab.first, spoke, NONE));
        add_triangle(child + 2u, draw, vec3u(ab.middle, bc.middle, c), vec3u(past_b + 1u, bc.second, spoke + 1u));
    } else {
        let spoke = add_side(inner + 1u, bc.middle, a, draw);
        add_triangle(child + 1u, draw, vec3u(a, ab.middle, bc.middle), vec3u(ab.first, past_b + 1u, spoke));
        add_triangle(child + 2u, draw, vec3u(a, bc.middle, c), vec3u(spoke + 1u, bc.second, NONE));
    }
}
