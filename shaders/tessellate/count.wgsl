// Gives all that a level makes its place, by a scan. That takes two passes, since workgroups cannot wait for each other.
//
// A side's tally is (1 if it is split, 1 if it is a finished line).
// A triangle's is (how many of its sides are split, 1 if any is).

const RUN = 16u;

var<workgroup> sums: array<u32, WORKGROUP>;
var<workgroup> runs: array<u32, WORKGROUP / RUN + 1u>;

// The sum over the lanes before this one, and then over all.
fn scan_workgroup(lane: u32, own: u32) -> vec2u {
    sums[lane] = own;
    workgroupBarrier();
    if lane < WORKGROUP / RUN {
        var sum = 0u;
        for (var i = lane * RUN; i < (lane + 1u) * RUN; i++) {
            let next = sums[i];
            sums[i] = sum;
            sum += next;
        }
        runs[lane + 1u] = sum;
    }
    workgroupBarrier();
    if lane == 0u {
        runs[0] = 0u;
        for (var run = 1u; run <= WORKGROUP / RUN; run++) {
            runs[run] += runs[run - 1u];
        }
    }
    workgroupBarrier();
    return vec2u(sums[lane] + runs[lane / RUN], runs[WORKGROUP / RUN]);
}

// 1 if the side that a triangle's reference names is split.
fn is_split(reference: u32, cut: u32) -> u32 {
    return u32(reference != NONE && scratch[bin_slot(reference >> 1u)] > cut);
}

@compute @workgroup_size(WORKGROUP)
fn count(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
    let level = state.levels[state.level];
    let side_lanes = WORKGROUP * blocks_in(level.sides);
    let is_triangle = id.x >= side_lanes;
    let index = select(level.sides.x + id.x, level.triangles.x + id.x - side_lanes, is_triangle);
    var splits = vec3u();
    var second = 0u;
    var has_work = false;
    if is_triangle && index < level.triangles.y {
        let own = triangles[index].sides;
        splits = vec3u(is_split(own.x, level.cut), is_split(own.y, level.cut), is_split(own.z, level.cut));
        has_work = any(splits != vec3u());
        second = u32(has_work);
    } else if !is_triangle && index < level.sides.y {
        let links = sides[index].links;
        splits.x = is_split(2u * index, level.cut);
        has_work = splits.x == 1u && member_of(links) == 0u;
        second = u32(splits.x == 0u && is_line(draw_of(links)));
    }
    let first_node = triangle_node(0u) * u32(is_triangle);
    if has_work {
        scratch[list_slot(u32(is_triangle), atomicAdd(&state.listed[u32(is_triangle)], 1u))] = index;
    }
    let sum = scan_workgroup(lane, dot(splits, vec3u(1u)) | (second << 12u));
    scratch[first_node + index] = sum.x | (dot(splits, vec3u(1u, 2u, 4u)) << 24u);
    if lane == 0u {
        scratch[block_slot(first_node + index)] = sum.y & 0xfffu;
        scratch[block_slot(first_node + index) + 1u] = sum.y >> 12u;
    }
}

// Turns one of the two sums of some blocks into the sum before each, and returns the total.
fn scan_blocks(lane: u32, first: u32, blocks: u32) -> u32 {
    let each = (blocks + WORKGROUP - 1u) / WORKGROUP;
    let slots = first + 2u * min(vec2u(lane, lane + 1u) * each, vec2u(blocks));
    var own = 0u;
    for (var slot = slots.x; slot < slots.y; slot += 2u) {
        own += scratch[slot];
    }
    let scanned = scan_workgroup(lane, own);
    var sum = scanned.x;
    for (var slot = slots.x; slot < slots.y; slot += 2u) {
        let next = scratch[slot];
        scratch[slot] = sum;
        sum += next;
    }
    workgroupBarrier();
    return scanned.y;
}

// One workgroup. It also lays out the next level.
@compute @workgroup_size(WORKGROUP)
fn scan(@builtin(local_invocation_index) lane: u32) {
    let index = state.level;
    let level = state.levels[index];
    let blocks = vec2u(blocks_in(level.sides), blocks_in(level.triangles));
    let firsts = vec2u(block_slot(level.sides.x), block_slot(triangle_node(level.triangles.x)));
    let of_sides = vec2u(scan_blocks(lane, firsts.x, blocks.x), scan_blocks(lane, firsts.x + 1u, blocks.x));
    let of_triangles = vec2u(scan_blocks(lane, firsts.y, blocks.y), scan_blocks(lane, firsts.y + 1u, blocks.y));
    // Every lane has read the level before it changes.
    storageBarrier();
    if lane != 0u {
        return;
    }
    state.levels[index].side_tally = of_sides;
    state.levels[index].triangle_tally = of_triangles;
    let starts = vec2u(level.sides.x, level.triangles.x) + WORKGROUP * blocks;
    let next_sides = starts.x + vec2u(0u, 2u * of_sides.x + of_triangles.x);
    let next_triangles = starts.y + vec2u(0u, of_triangles.x + of_triangles.y);
    state.levels[index + 1u] = Level(next_sides, next_triangles, vec2u(), vec2u(), level.vertices + of_sides.x, 0u);
    state.level = index + 1u;

    state.splitting = vec2u(atomicExchange(&state.listed[0], 0u), atomicExchange(&state.listed[1], 0u));
    dispatches[0] = vec4u(blocks_in(vec2u(0u, state.splitting.x)), 1u, 1u, 0u);
    dispatches[1] = vec4u(blocks_in(vec2u(0u, state.splitting.y)), 1u, 1u, 0u);
    dispatches[2] = vec4u(blocks_in(next_sides), 1u, 1u, 0u);
    dispatches[3] = vec4u(blocks_in(next_sides) + blocks_in(next_triangles), 1u, 1u, 0u);
    dispatches[4] = vec4u((starts.x + starts.y) / WORKGROUP, 1u, 1u, 0u);
}
