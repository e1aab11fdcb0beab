// What the passes of src/tessellate share. Its mod.rs explains them, and the structs mirror its layout.rs.
//
// A pass is net.wgsl, functions.wgsl, jet.wgsl, this file, shape.wgsl and its own file, after lines
// that set ORDER and CURVATURE.

const WORKGROUP = 128u;
const LEVELS = 11u;
// Errors are sorted into bins, each √2 times the one before. Bin 0 is within the pixel error.
const BINS = 48u;
const NONE = 0xffffffffu;

// An edge's course: what its midpoint is put on. Any lower number is that of a curve's net.
const FROZEN = 0xffffffffu;
// The point of the surface nearest to the chord's middle.
const SURFACE = 0xfffffffeu;
const STRAIGHT = 0xfffffffdu;
// Halfway in the parameters: a crease, or a curve that is an object.
const PARAMETERS = 0xfffffffcu;

// The lists of edges to weigh. The first two are then used again, for the edges and the triangles to split.
const PLAIN = 0u;
const PROBED = 1u;
const CURVED = 2u;
const LISTS = 3u;

// A vertex whose `point` has this bit keeps the position and the normal that the CPU gave it.
const PINNED = 0x80000000u;

// What a vertex has besides its position, normal and uv.
struct Extra {
    // Gaussian and mean.
    curvature: vec2f,
    // In knot spans along u and v.
    place: vec2f,
    // How far it is in front of its surface, where the file's edge is off that.
    lift: f32,
    // How far the surface near it may stray unseen between vertices that are a span apart.
    roughness: f32,
    object: u32,
    // Equal for all vertices at one place in space.
    point: u32,
}

// One face's view of an edge. Those of one edge follow one another, and the first works for all.
struct Side {
    ends: vec2u,
    // The third corner of the triangle that runs along it, and of the one that runs back.
    apexes: array<u32, 2>,
    // The curve's parameters at the ends.
    range: vec2f,
    course: u32,
    // Its place among its edge's sides (4 bits), how many those are (4 bits), and its draw.
    links: u32,
}

struct Triangle {
    corners: vec3u,
    draw: u32,
    // From each corner to the next: twice the side's number, plus 1 if it runs back. NONE once it is settled.
    sides: vec3u,
}

// The sides and triangles that one round looks at. Each range starts at a multiple of WORKGROUP.
struct Level {
    sides: vec2u,
    triangles: vec2u,
    // The sums of their tallies: see count.wgsl.
    side_tally: vec2u,
    triangle_tally: vec2u,
    // The first vertex that it makes.
    vertices: u32,
    // Edges in bins above this one are split.
    cut: u32,
}

struct State {
    levels: array<Level, LEVELS + 1u>,
    level: u32,
    // The highest cut that the budget has forced.
    coarsening: u32,
    // How many triangles have been added: once each, and once for each copy on screen.
    spent: vec2u,
    // The lengths of the lists in `scratch`: for the passes that split, and while they are being filled.
    splitting: vec2u,
    listed: array<atomic<u32>, LISTS + 1u>,
    // The same two as `spent`, for splitting all edges of each bin.
    costs: array<atomic<u32>, 2u * BINS>,
}

// A part has four: its triangles, the edges that faces share, its open edges, and its curves.
struct Draw {
    indexed: array<u32, 5>,
    // The same draw for a vertex shader that reads the indices itself, with six vertices to a line.
    pulled: array<u32, 4>,
    // Its triangles or sides in the base mesh.
    start: u32,
    end: u32,
    // For each level, what takes the number of a finished triangle or side there to its place in the indices.
    shifts: array<u32, LEVELS>,
}

struct Job {
    // The most that `spent` may be.
    room: vec2u,
    // The base vertices to evaluate.
    stale: vec2u,
    side_capacity: u32,
    triangle_capacity: u32,
    // Where lines start in the indices.
    first_line: u32,
    draw_count: u32,
    // The inverse of the allowed error of an interpolated normal.
    per_radian: f32,
}

@group(0) @binding(1) var<uniform> job: Job;
// For each part: (its first row here, its copies on screen, the least error that f32 can hold, the base's deviation).
// Then for each copy the rows x, y and w of the map to clip space, scaled so that w is the allowed error.
@group(0) @binding(2) var<storage> views: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> vertices: array<Vertex>;
@group(0) @binding(5) var<storage, read_write> extras: array<Extra>;
@group(0) @binding(6) var<storage, read_write> sides: array<Side>;
@group(0) @binding(7) var<storage, read_write> triangles: array<Triangle>;
@group(0) @binding(8) var<storage, read_write> state: State;
// A tally for each side and each triangle, a bin for each side, three lists, and two sums
// for each block of tallies. The lists keep the heavy passes to the few that need them, in no fixed order.
// One buffer holds all, since a pass may bind only eight.
@group(0) @binding(9) var<storage, read_write> scratch: array<u32>;
// The workgroups of `split_edges`, `split_triangles`, `cull`, `count` and `connect`.
@group(0) @binding(10) var<storage, read_write> dispatches: array<vec4u, 5>;
@group(0) @binding(11) var<storage, read_write> draws: array<Draw>;
@group(0) @binding(12) var<storage, read_write> indices: array<u32>;
// The workgroups that weigh each list. No pass may write to the buffer that it is dispatched from.
@group(0) @binding(13) var<storage, read_write> weighing: array<atomic<u32>, 4u * LISTS>;

fn member_of(links: u32) -> u32 {
    return links & 15u;
}

fn members_of(links: u32) -> u32 {
    return (links >> 4u) & 15u;
}

fn draw_of(links: u32) -> u32 {
    return links >> 8u;
}

// Sides inside a face belong to the draw of its triangles, and make no line.
fn is_line(draw: u32) -> bool {
    return draw % 4u != 0u;
}

fn blocks_in(range: vec2u) -> u32 {
    return (range.y - range.x + WORKGROUP - 1u) / WORKGROUP;
}

// A node is a side's number, or a triangle's after all those.
fn triangle_node(triangle: u32) -> u32 {
    return job.side_capacity + triangle;
}

fn bin_slot(side: u32) -> u32 {
    return job.side_capacity + job.triangle_capacity + side;
}

fn list_slot(list: u32, place: u32) -> u32 {
    return bin_slot(job.side_capacity) + list * max(job.side_capacity, job.triangle_capacity) + place;
}

fn block_slot(node: u32) -> u32 {
    return list_slot(LISTS, 0u) + 2u * (node / WORKGROUP);
}

// A node's word has the two sums before it in its block (12 bits each), and a bit for each of its sides that is split.
fn splits_of(word: u32) -> vec3u {
    return (vec3u(word) >> vec3u(24u, 25u, 26u)) & vec3u(1u);
}

// The sum of the tallies before a node in its level.
fn before(node: u32) -> vec2u {
    let own = (vec2u(scratch[node]) >> vec2u(0u, 12u)) & vec2u(0xfffu);
    return own + vec2u(scratch[block_slot(node)], scratch[block_slot(node) + 1u]);
}

fn position_of(vertex: Vertex) -> vec3f {
    return vertex.head.xyz;
}

fn normal_of(vertex: Vertex) -> vec3f {
    return vec3f(vertex.head.w, vertex.tail.xy);
}

fn on_surface(vertex: Vertex, extra: Extra) -> vec3f {
    return position_of(vertex) - extra.lift * normal_of(vertex);
}
