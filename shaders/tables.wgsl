// What the kernels that run a plan share. The structs mirror those of src/evaluate/gpu/layout.rs.
//
// A kernel is net.wgsl, this file, the libraries that it needs and its own file, after a line that sets
// ORDER: 4, 8, 16 or 32, the most basis functions that it has to hold at once.

const WORKGROUP = 64u;
// Rounding to quanta costs a local net of this size as much as rounding to f32 does.
const SMALLEST_RADIUS = 0x1p-8f;
// Below these shares of what was summed, f32 cannot vouch for a vertex: see src/evaluate/net.rs.
const FAINT_SLOPE = 0x1p-10f;
const FAINT_WEIGHT = 1e-6f;

// One dispatch: a range of invocations, and the strips among which they find their work.
struct Job {
    first: u32,
    count: u32,
    first_strip: u32,
    strip_count: u32,
}

// Evenly spaced rows in a span of degree 3 at most, from which a kernel can work out each row's
// functions without reading memory.
struct Ramp {
    // How far the next two knots lie below the span, and the next two above it.
    knots: vec4f,
    // The first row's `behind`, the last row's `ahead`, the step, and how many steps there are:
    // zero if the rows are no ramp.
    parameters: vec4f,
    // The first and last row's texcoord, the step, and the steps up to the strip's first row.
    texcoords: vec4f,
}

// Rows within one span of v, by all the columns of a grid. Loose samples are a strip of one row
// whose v differs from column to column. A curve's strip has only columns.
struct Strip {
    // The net's origin, seen from that of the vertices, and the length of its unit.
    offset: vec3f,
    scale: f32,
    // How many columns, and how many vertices, the strips before it in its class have.
    start: vec2u,
    orders: vec2u,
    // The net's first control point, and how far apart neighbours along u are.
    net: u32,
    stride: u32,
    // The records in `bases` of the first column and the first row.
    columns: u32,
    rows: u32,
    width: u32,
    height: u32,
    // Its first vertex.
    output: u32,
    // 1 for loose samples, else 0.
    loose: u32,
    // -1 to turn normals over, else 1.
    side: f32,
    ramp: Ramp,
}

struct Pin {
    position: vec3f,
    vertex: u32,
}

@group(0) @binding(1) var<storage> strips: array<Strip>;
@group(0) @binding(2) var<storage> samples: array<Sample>;
@group(0) @binding(4) var<storage> pins: array<Pin>;
// For each sample: (texcoord, first control point, the sample's index, 0), and then its functions
// in blocks of four, a vector of values before each vector of slopes.
@group(0) @binding(5) var<storage, read_write> bases: array<vec4f>;
@group(0) @binding(6) var<storage, read_write> vertices: array<Vertex>;
@group(0) @binding(7) var<storage, read_write> curvatures: array<vec4f>;
@group(0) @binding(8) var<uniform> job: Job;

const BY_COLUMN = 0u;
const BY_VERTEX = 1u;

// The strip that holds a column or a vertex of the job.
fn find_strip(item: u32, key: u32) -> Strip {
    // Strips are often all of one size. Then a guess is right, and saves a chain of dependent loads.
    let usual_size = max(job.count / job.strip_count, 1u);
    let guess = job.first_strip + min((item - job.first) / usual_size, job.strip_count - 1u);
    let size = strips[guess].width * select(1u, strips[guess].height, key == BY_VERTEX);
    // Before the strip's start, the difference wraps round.
    let is_right = item - strips[guess].start[key] < size;
    var low = select(job.first_strip, guess, is_right);
    for (var count = select(job.strip_count, 1u, is_right); count > 1u; count -= count / 2u) {
        let middle = low + count / 2u;
        low = select(low, middle, strips[middle].start[key] <= item);
    }
    return strips[low];
}

fn block_count(order: u32) -> u32 {
    return (order + 3u) / 4u;
}

fn record_size(order: u32) -> u32 {
    return 1u + 2u * block_count(order);
}
