// What every pass shares. View space has the eye at the origin, looking down -z, and the camera's
// target at z = -1. So its numbers are near 1, whatever the model's size and place.

// Mirrors `Frame` in src/render/layout.rs.
struct Frame {
    world_from_view: mat3x3f,
    // In pixels.
    size: vec2f,
    // The cotangent of half the field of view.
    focal: f32,
    // How far an orthographic view sees on each side of the target; 0 in perspective.
    reach: f32,
    // Pixels in a point, the unit of line widths.
    scale: f32,
    // The curvature at the ends of the ramp.
    limit: f32,
    ramp: array<vec4f, 7>,
    // The top and the bottom of the background.
    backdrop: array<vec4f, 2>,
}

// Mirrors `Paint`: how one kind of thing is drawn.
struct Paint {
    // That of edges and normals. Faces and curves have their own, and the focus is tinted by this.
    color: vec4f,
    width: f32,
    // Which of a part's draws it is for: 0 for faces, and 3 for curves.
    draw: u32,
    // Normals are drawn at every so many vertices.
    stride: u32,
    // The object that is singled out.
    focus: u32,
    has_knots: u32,
}

// Mirrors `Finish`: how one object looks.
struct Finish {
    // Transparent if it is hidden.
    color: vec4f,
    // The start and end in `knots` of the u lines, and of the v lines.
    knots: vec4u,
}

// What is needed here of `Extra` and `Draw` in ../tessellate/tables.wgsl.
struct Extra {
    @size(24) curvature: vec2f,
    object: u32,
}

struct Draw {
    @size(8) count: u32,
    @size(80) first_index: u32,
}

// Mirrors `Instance` in src/tessellate/layout.rs: one placed copy of a part.
struct Instance {
    // The rows of the map into view space.
    @location(0) x: vec4f,
    @location(1) y: vec4f,
    @location(2) z: vec4f,
    // Transparent if the copy has no colour of its own.
    @location(3) color: vec4f,
    // How much the copy is enlarged; negative if it is mirrored.
    @location(4) stretch: f32,
    @location(5) part: u32,
}

// Mirrors `Vertex` in src/mesh/vertex.rs, whose vectors are not aligned.
struct Vertex {
    position_and_nx: vec4f,
    nyz_and_uv: vec4f,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var<uniform> paint: Paint;

// The buffers that the compute passes write.
@group(1) @binding(0) var<storage> vertices: array<Vertex>;
@group(1) @binding(1) var<storage> extras: array<Extra>;
@group(1) @binding(2) var<storage> indices: array<u32>;
@group(1) @binding(3) var<storage> draws: array<Draw>;
// For each object.
@group(1) @binding(4) var<storage> finishes: array<Finish>;
@group(1) @binding(5) var<storage> knots: array<f32>;

const NEAR = 0.002;

fn is_perspective() -> bool {
    return frame.reach == 0.0;
}

// Depth is reversed, so that floats spend their precision evenly.
fn to_clip(point: vec3f) -> vec4f {
    let across = point.xy * frame.focal * vec2f(frame.size.y / frame.size.x, 1.0);
    if is_perspective() {
        return vec4f(across, NEAR, -point.z);
    }
    return vec4f(across, 0.5 + 0.5 * (point.z + 1.0) / frame.reach, 1.0);
}

fn towards_eye(point: vec3f) -> vec3f {
    return select(vec3f(0.0, 0.0, 1.0), normalize(-point), is_perspective());
}

// The length of one point of the screen, at some place in view space.
fn point_length(place: vec3f) -> f32 {
    return 2.0 * frame.scale * select(1.0, -place.z, is_perspective()) / (frame.focal * frame.size.y);
}

fn position_of(vertex: Vertex, copy: Instance) -> vec3f {
    return vec4f(vertex.position_and_nx.xyz, 1.0) * mat3x4f(copy.x, copy.y, copy.z);
}

// By the inverse transpose, whose rows are cross products of the rows.
fn normal_of(vertex: Vertex, copy: Instance) -> vec3f {
    let largest = max(abs(copy.x.x), max(abs(copy.x.y), abs(copy.x.z)));
    let x = copy.x.xyz / largest;
    let y = copy.y.xyz / largest;
    let z = copy.z.xyz / largest;
    let normal = vec3f(vertex.position_and_nx.w, vertex.nyz_and_uv.xy);
    return unit(normal * mat3x3f(cross(y, z), cross(z, x), cross(x, y))) * sign(copy.stretch);
}

// One of the draw's indices. Not every API adds an indirect draw's first vertex to the built-in index.
fn index_at(slot: u32, copy: Instance) -> u32 {
    return indices[draws[4u * copy.part + paint.draw].first_index + slot];
}

fn is_hidden(object: u32) -> bool {
    return finishes[object].color.a == 0.0;
}

fn color_of(object: u32, copy: Instance) -> vec4f {
    let tinted = mix(finishes[object].color.rgb, paint.color.rgb, paint.color.a * f32(object == paint.focus));
    let own = vec4f(select(tinted, saturate(copy.color.rgb), copy.color.a > 0.0), 1.0);
    let color = select(paint.color, own, paint.draw == 0u || paint.draw == 3u);
    return vec4f(from_srgb(color.rgb), color.a);
}

fn unit(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-30));
}

// Light is summed and blended in linear terms. The target encodes it again.
fn from_srgb(color: vec3f) -> vec3f {
    return select(pow((color + 0.055) / 1.055, vec3f(2.4)), color / 12.92, color <= vec3f(0.04045));
}

// How much of a pixel a line covers, when its middle is `distance` pixels away.
fn coverage(distance: f32, width: f32) -> f32 {
    return saturate(0.5 * width + 0.5 - distance);
}

struct Tinted {
    @builtin(position) clip: vec4f,
    @location(0) color: vec4f,
}

// One triangle that covers the screen.
@vertex
fn backdrop(@builtin(vertex_index) corner: u32) -> Tinted {
    let at = vec2f(f32(corner & 1u), f32(corner >> 1u)) * 2.0;
    return Tinted(vec4f(at * 2.0 - 1.0, 0.0, 1.0), mix(frame.backdrop[1], frame.backdrop[0], at.y));
}

@vertex
fn fill(@location(0) point: vec3f, @location(1) color: vec4f) -> Tinted {
    return Tinted(to_clip(point), color);
}

@fragment
fn tinted(in: Tinted) -> @location(0) vec4f {
    return vec4f(from_srgb(in.color.rgb), in.color.a);
}
