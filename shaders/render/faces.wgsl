// Faces, with one fragment entry point for each shading.

struct Fragment {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    // Taken within the triangle: beyond a sliver on the silhouette, it would run wild.
    @location(1) @interpolate(perspective, centroid) normal: vec3f,
    @location(2) uv: vec2f,
    // Gaussian and mean.
    @location(3) @interpolate(perspective, centroid) curvature: vec2f,
    // Barycentric coordinates, for wires.
    @location(4) corner: vec3f,
    @location(5) @interpolate(flat) color: vec3f,
    @location(6) @interpolate(flat) stretch: f32,
    @location(7) @interpolate(flat) knots: vec4u,
}

fn place(index: u32, copy: Instance, corner: vec3f) -> Fragment {
    let vertex = vertices[index];
    let object = extras[index].object;
    if is_hidden(object) {
        return Fragment();
    }
    let position = position_of(vertex, copy);
    let curvature = extras[index].curvature / vec2f(copy.stretch * copy.stretch, abs(copy.stretch));
    let normal = normal_of(vertex, copy);
    let uv = vertex.nyz_and_uv.zw;
    let color = color_of(object, copy).rgb;
    let lines = finishes[object].knots * paint.has_knots;
    return Fragment(to_clip(position), position, normal, uv, curvature, corner, color, copy.stretch, lines);
}

@vertex
fn face(@builtin(vertex_index) index: u32, copy: Instance) -> Fragment {
    return place(index, copy, vec3f(0.0));
}

// Drawn without an index buffer, so that a vertex knows which corner it is.
@vertex
fn wired_face(@builtin(vertex_index) slot: u32, copy: Instance) -> Fragment {
    return place(index_at(slot, copy), copy, vec3f(vec3u(slot % 3u) == vec3u(0u, 1u, 2u)));
}

// The normal on the side that is seen.
fn seen_normal(in: Fragment, front: bool) -> vec3f {
    return unit(in.normal) * select(-1.0, 1.0, front == (in.stretch > 0.0));
}

// The lamps move with the camera: a warm key, a cool fill, and a rim light behind.
const KEY = vec3f(-0.55, 0.48, 0.683);
const FILL = vec3f(0.8, -0.06, 0.597);
const RIM = vec3f(0.55, 0.6, -0.581);

// A wide lamp reaches a little past the terminator.
fn wrapped(normal: vec3f, lamp: vec3f) -> f32 {
    let light = saturate((dot(normal, lamp) + 0.25) / 1.25);
    return light * sqrt(light);
}

fn studio(color: vec3f, normal: vec3f, eye: vec3f, gloss: f32) -> vec3f {
    let sky = mix(vec3f(0.05, 0.045, 0.045), vec3f(0.15, 0.165, 0.19), 0.5 + 0.5 * normal.y);
    let lamps = vec3f(0.9, 0.85, 0.78) * wrapped(normal, KEY) + vec3f(0.15, 0.17, 0.2) * wrapped(normal, FILL)
        + vec3f(0.3, 0.33, 0.38) * wrapped(normal, RIM);
    let mirrored = reflect(-eye, normal);
    let key = dot(mirrored, KEY);
    let softboxes = 3.2 * smoothstep(0.93, 0.985, key) + 0.8 * smoothstep(0.45, 1.0, key)
        + 0.6 * smoothstep(0.86, 0.97, dot(mirrored, FILL)) + 0.5 * smoothstep(0.6, 0.95, dot(mirrored, RIM))
        + 0.3 * smoothstep(-0.3, 0.8, mirrored.y);
    let fresnel = 0.045 + 0.35 * pow(1.0 - saturate(dot(normal, eye)), 4.0);
    // No paint is so black that it shows no form.
    return shoulder(max(color, vec3f(0.015)) * (sky + lamps) + gloss * fresnel * softboxes);
}

// Rolls highlights off, and leaves other colours as they are.
fn shoulder(light: vec3f) -> vec3f {
    let over = max(light - 0.7, vec3f(0.0));
    return min(light, vec3f(0.7)) + 0.3 * over / (over + 0.3);
}

// From `t` to the nearest of some rising knots.
fn knot_distance(t: f32, range: vec2u) -> f32 {
    var low = range.x;
    var high = range.y - 1u;
    while high - low > 1u {
        let middle = (low + high) / 2u;
        if knots[middle] <= t { low = middle; } else { high = middle; }
    }
    return min(abs(t - knots[low]), abs(knots[high] - t));
}

// Knot lines come from the parameters, so they end at trims and follow edits by themselves.
fn with_knot_lines(color: vec3f, in: Fragment) -> vec4f {
    let uv = in.uv;
    let dx = dpdx(uv);
    let dy = dpdy(uv);
    if in.knots.y == 0u {
        return vec4f(color, 1.0);
    }
    let distances = vec2f(knot_distance(uv.x, in.knots.xy), knot_distance(uv.y, in.knots.zw));
    let pixels = distances / max(sqrt(dx * dx + dy * dy), vec2f(1e-12));
    return vec4f(color * (1.0 - 0.8 * coverage(min(pixels.x, pixels.y), 1.1 * frame.scale)), 1.0);
}

@fragment
fn shaded(in: Fragment, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    return with_knot_lines(studio(in.color, seen_normal(in, front), towards_eye(in.position), 1.0), in);
}

@fragment
fn wireframe(in: Fragment, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    let dx = dpdx(in.corner);
    let dy = dpdy(in.corner);
    let pixels = abs(in.corner) / max(sqrt(dx * dx + dy * dy), vec3f(1e-12));
    let wire = coverage(min(pixels.x, min(pixels.y, pixels.z)), 0.7 * frame.scale);
    let lit = studio(mix(in.color, vec3f(0.8), 0.35), seen_normal(in, front), towards_eye(in.position), 0.0);
    return with_knot_lines(mix(0.012 + 0.07 * lit, 0.1 + 0.8 * lit, wire), in);
}

// The front's normal in the model's coordinates, so a face that is turned over stands out.
@fragment
fn normals(in: Fragment) -> @location(0) vec4f {
    return with_knot_lines(from_srgb(0.5 + 0.5 * (frame.world_from_view * unit(in.normal))), in);
}

const STRIPES_IN_A_RADIAN = 3.2;

// The mirror image of a room whose walls are striped about the vertical of the screen.
@fragment
fn zebra(in: Fragment, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    let normal = seen_normal(in, front);
    let eye = towards_eye(in.position);
    let phase = STRIPES_IN_A_RADIAN * asin(clamp(reflect(-eye, normal).y, -1.0, 1.0));
    // A square wave filtered over the pixel, which fades to grey where the stripes crowd.
    let blur = max(fwidth(phase), 1e-5);
    let white = mix(saturate(0.5 + (abs(fract(phase) - 0.5) - 0.25) / blur), 0.5, smoothstep(0.25, 0.6, blur));
    let shade = 0.45 + 0.55 * abs(dot(normal, eye));
    return with_knot_lines(vec3f(mix(0.006, 0.88 * shade, white)), in);
}

// The square root spreads the small values, where most of a fair surface lies.
fn charted(in: Fragment, curvature: f32) -> vec4f {
    let along = 3.0 + 3.0 * sign(curvature) * sqrt(min(abs(curvature) / frame.limit, 1.0));
    let stop = min(u32(along), 5u);
    let color = from_srgb(mix(frame.ramp[stop].rgb, frame.ramp[stop + 1u].rgb, along - f32(stop)));
    // Just enough light to show the form. It changes no hue.
    let shade = 0.6 + 0.4 * abs(dot(unit(in.normal), towards_eye(in.position)));
    return with_knot_lines(color * shade, in);
}

@fragment
fn gaussian(in: Fragment) -> @location(0) vec4f {
    return charted(in, in.curvature.x);
}

@fragment
fn mean(in: Fragment) -> @location(0) vec4f {
    return charted(in, in.curvature.y);
}
