// Lines of constant width on the screen. A segment is a quad of six vertices around a capsule,
// whose round ends make the joins.

struct Ribbon {
    @builtin(position) clip: vec4f,
    // In pixels from the segment's start: along it, and across.
    @location(0) at: vec2f,
    @location(1) color: vec4f,
    // The length and the width, in pixels.
    @location(2) @interpolate(flat) size: vec2f,
}

// Mirrors `Stroke` in src/render/layout.rs.
struct Stroke {
    @location(0) start_and_width: vec4f,
    @location(1) end_and_lift: vec4f,
    @location(2) start_color: vec4f,
    @location(3) end_color: vec4f,
}

// A curve's `knots` start with this. It has tangents where faces have normals.
const CURVE = 0xffffffffu;
// How many points a line is brought towards the eye, so that the face under it does not hide it.
const LIFT = 2.5;

// An end of a segment in normalised device coordinates, moved along it to be in front of the eye.
fn visible_end(end: vec3f, other: vec3f, lift: f32) -> vec3f {
    var point = end;
    if is_perspective() && end.z > -2.0 * NEAR && other.z < end.z {
        point = mix(end, other, (end.z + 2.0 * NEAR) / (end.z - other.z));
    }
    let clip = to_clip(point + towards_eye(point) * lift * point_length(point));
    return clip.xyz / clip.w;
}

fn is_far_corner(slot: u32) -> bool {
    return ((0x32u >> (slot % 6u)) & 1u) == 1u;
}

fn ribbon(start: vec3f, end: vec3f, slot: u32, points: f32, lift: f32, color: vec4f) -> Ribbon {
    if is_perspective() && min(start.z, end.z) > -2.0 * NEAR {
        return Ribbon();
    }
    let first = visible_end(start, end, lift);
    let last = visible_end(end, start, lift);
    let run = 0.5 * (last.xy - first.xy) * frame.size;
    let size = vec2f(length(run), points * frame.scale);
    let along = select(vec2f(1.0, 0.0), run / max(size.x, 1e-4), size.x > 1e-4);

    let far = is_far_corner(slot);
    let left = ((0x2cu >> (slot % 6u)) & 1u) == 1u;
    let margin = (0.5 * size.y + 1.0) * select(vec2f(-1.0), vec2f(1.0), vec2(far, left));
    let offset = 2.0 * (along * margin.x + vec2f(-along.y, along.x) * margin.y) / frame.size;
    let corner = select(first, last, far) + vec3f(offset, 0.0);
    return Ribbon(vec4f(corner, 1.0), margin + vec2f(select(0.0, size.x, far), 0.0), color, size);
}

// Curves and the edges of faces: pairs of indices into the evaluated vertices.
@vertex
fn segment(@builtin(vertex_index) slot: u32, copy: Instance) -> Ribbon {
    let first = index_at(slot / 6u * 2u, copy);
    let object = extras[first].object;
    if is_hidden(object) {
        return Ribbon();
    }
    let start = position_of(vertices[first], copy);
    let end = position_of(vertices[index_at(slot / 6u * 2u + 1u, copy)], copy);
    return ribbon(start, end, slot, paint.width + f32(object == paint.focus), LIFT, color_of(object, copy));
}

@vertex
fn normal_hair(@builtin(vertex_index) slot: u32, copy: Instance) -> Ribbon {
    let vertex = vertices[slot / 6u * paint.stride];
    let object = extras[slot / 6u * paint.stride].object;
    if is_hidden(object) || finishes[object].knots.x == CURVE {
        return Ribbon();
    }
    let root = position_of(vertex, copy);
    let tip = root + normal_of(vertex, copy) * 16.0 * point_length(root);
    return ribbon(root, tip, slot, paint.width, 0.0, color_of(object, copy));
}

@vertex
fn stroke(@builtin(vertex_index) slot: u32, in: Stroke) -> Ribbon {
    let color = select(in.start_color, in.end_color, is_far_corner(slot));
    let light = vec4f(from_srgb(color.rgb), color.a);
    return ribbon(in.start_and_width.xyz, in.end_and_lift.xyz, slot, in.start_and_width.w, in.end_and_lift.w, light);
}

fn inked(in: Ribbon, opacity: f32) -> vec4f {
    let beyond = max(0.0, max(-in.at.x, in.at.x - in.size.x));
    return vec4f(in.color.rgb, opacity * in.color.a * coverage(length(vec2f(beyond, in.at.y)), in.size.y));
}

@fragment
fn ink(in: Ribbon) -> @location(0) vec4f {
    return inked(in, 1.0);
}

// What lies behind a face shows faintly through it.
@fragment
fn ghost(in: Ribbon) -> @location(0) vec4f {
    return inked(in, 0.2);
}
