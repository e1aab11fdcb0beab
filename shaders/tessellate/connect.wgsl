// Gathers the finished triangles and lines of all levels, so that each part's follow one another in the indices.

// How many children, and how many finished ones, the triangles or sides of a level have before one of them.
fn reach(level: Level, index: u32, of_lines: bool) -> vec2u {
    if of_lines {
        var sum = level.side_tally;
        if index < level.sides.y {
            sum = before(index);
        }
        return vec2u(2u * sum.x, sum.y);
    }
    var sum = level.triangle_tally;
    if index < level.triangles.y {
        sum = before(triangle_node(index));
    }
    return vec2u(sum.x + sum.y, index - level.triangles.x - sum.y);
}

// Children are in the order of their parents, so a draw's range in one level gives its range in the next.
@compute @workgroup_size(WORKGROUP)
fn place_draws(@builtin(global_invocation_id) id: vec3u) {
    let draw = id.x;
    if draw >= job.draw_count {
        return;
    }
    let of_lines = is_line(draw);
    var range = vec2u(draws[draw].start, draws[draw].end);
    var first = 0u;
    var count = 0u;
    for (var index = 0u; index < LEVELS; index++) {
        let start = reach(state.levels[index], range.x, of_lines);
        let end = reach(state.levels[index], range.y, of_lines);
        draws[draw].shifts[index] = count - start.y;
        first += start.y;
        count += end.y - start.y;
        range = select(state.levels[index + 1u].triangles.x, state.levels[index + 1u].sides.x, of_lines) + vec2u(start.x, end.x);
    }
    let copies = u32(views[draw / 4u].y);
    let first_index = select(3u * first, job.first_line + 2u * first, of_lines);
    draws[draw].indexed = array(select(3u, 2u, of_lines) * count, copies, first_index, 0u, 0u);
    draws[draw].pulled = array(select(3u, 6u, of_lines) * count, copies, 0u, 0u);
}

@compute @workgroup_size(WORKGROUP)
fn connect(@builtin(global_invocation_id) id: vec3u) {
    let side_lanes = state.levels[LEVELS].sides.x;
    let of_lines = id.x < side_lanes;
    let index = select(id.x - side_lanes, id.x, of_lines);
    var depth = 0u;
    while index >= select(state.levels[depth + 1u].triangles.x, state.levels[depth + 1u].sides.x, of_lines) {
        depth++;
    }
    let range = select(state.levels[depth].triangles, state.levels[depth].sides, of_lines);
    let node = select(triangle_node(index), index, of_lines);
    if index >= range.y || any(splits_of(scratch[node]) != vec3u()) {
        return;
    }
    var draw: u32;
    var corners: vec3u;
    if of_lines {
        draw = draw_of(sides[index].links);
        if !is_line(draw) {
            return;
        }
        corners = sides[index].ends.xyy;
    } else {
        draw = triangles[index].draw;
        corners = triangles[index].corners;
    }
    let earlier = before(node).y;
    let number = draws[draw].shifts[depth] + select(index - range.x - earlier, earlier, of_lines);
    let slot = draws[draw].indexed[2] + select(3u, 2u, of_lines) * number;
    indices[slot] = corners.x;
    indices[slot + 1u] = corners.y;
    if !of_lines {
        indices[slot + 2u] = corners.z;
    }
}
