// A point of a net with its first and second derivatives, in the net's unit. What a kernel does
// not use costs it nothing.

// A curve has only du and duu.
struct Jet {
    point: vec3f,
    du: vec3f,
    dv: vec3f,
    duu: vec3f,
    duv: vec3f,
    dvv: vec3f,
    // By what factors u and v were scaled: see functions.wgsl.
    steepness: vec2f,
}

fn heaviest(functions: ptr<function, Functions>, order: u32) -> u32 {
    var best = 0u;
    for (var i = 1u; i < order; i++) {
        best = select(best, i, functions[i].x > functions[best].x);
    }
    return best;
}

// Measured from the control point that weighs most, a collapsed edge sums to exactly zero, and
// the derivatives beside it keep all their digits.
fn jet_at(net: u32, stride: u32, is_curve: bool, u: Sample, v: Sample) -> Jet {
    var in_u: Functions;
    var in_v: Functions;
    let along = functions_at(u, &in_u);
    var across = Support(1u, 0u, 1.0);
    in_v[0] = vec3f(1.0, 0.0, 0.0);
    if !is_curve {
        across = functions_at(v, &in_v);
    }
    let first = net + along.first * stride + across.first;
    let origin = control_at(first + heaviest(&in_u, along.order) * stride + heaviest(&in_v, across.order)).point;

    // Column k of each is differentiated k more times in v.
    var h: mat3x4f;
    var hu: mat3x4f;
    var huu: vec4f;
    for (var i = 0u; i < along.order; i++) {
        var row: mat3x4f;
        for (var j = 0u; j < across.order; j++) {
            let control = homogeneous(control_at(first + i * stride + j), origin);
            row += mat3x4f(control * in_v[j].x, control * in_v[j].y, control * in_v[j].z);
        }
        h += row * in_u[i].x;
        hu += row * in_u[i].y;
        huu += row[0] * in_u[i].z;
    }
    let weight = h[0].w;
    let point = h[0].xyz / weight;
    let du = direction(point, hu[0]) / weight;
    let dv = direction(point, h[1]) / weight;
    return Jet(
        vec3f(origin) * QUANTUM + point,
        du,
        dv,
        (direction(point, huu) - 2.0 * du * hu[0].w) / weight,
        (direction(point, hu[1]) - du * h[1].w - dv * hu[0].w) / weight,
        (direction(point, h[2]) - 2.0 * dv * h[1].w) / weight,
        vec2f(along.steepness, across.steepness),
    );
}

// The unit vector, or zero if the vector is no longer than its noise.
fn unit(vector: vec3f, noise: f32) -> vec3f {
    let square = dot(vector, vector);
    return vector * select(0.0, inverseSqrt(max(square, TINY)), square > max(noise * noise, TINY));
}

// Gaussian and mean curvature, from the two fundamental forms with both tangents made unit.
fn surface_curvature(jet: Jet, normal: vec3f, scale: f32) -> vec4f {
    let speeds = vec2f(length(jet.du), length(jet.dv));
    let tangents = mat2x3f(jet.du / speeds.x, jet.dv / speeds.y);
    let across = cross(tangents[0], tangents[1]);
    let bends = normal * mat3x3f(jet.duu, jet.duv, jet.dvv) / (speeds.xxy * speeds.xyy) / scale;
    let gaussian = bends.x * bends.z - bends.y * bends.y;
    let mean = bends.y * dot(tangents[0], tangents[1]) - 0.5 * (bends.x + bends.z);
    return vec4f(vec2f(gaussian, mean) / dot(across, across), 0.0, 0.0);
}
