// The Bernstein and B-spline basis functions, with two derivatives.
//
// Both recurrences raise the degree a level at a time, handing each function out to two
// successors in the shares `fall` and `rise`. Handing it out as -level and +level instead
// differentiates. So one pass over vectors gives all three: x always blends, y differentiates at
// the last level, and z at the last two.

// The functions that are not zero at a sample: value, first and second derivative. The parameter
// is scaled to make the first derivatives differences of numbers that sum to 1, so their rounding
// is the same at any degree and knot spacing. Directions and curvatures do not depend on it.
// The array stands alone, since FXC refuses indexed stores into one that is in a struct.
alias Functions = array<vec3f, ORDER>;

// Which control points the functions weigh, and by what factor the parameter was scaled.
struct Support {
    order: u32,
    first: u32,
    steepness: f32,
}

fn functions_at(sample: Sample, functions: ptr<function, Functions>) -> Support {
    let degree = u32(spans[sample.span]);
    functions[0] = vec3f(1.0, 1.0, select(1.0, 0.0, degree == 1u));
    var steepness: f32;
    if spans[sample.span + 2u] == 1.0 {
        steepness = bernstein(sample, degree, functions);
    } else {
        steepness = cox_de_boor(sample, degree, functions);
    }
    let scale = vec3f(1.0, 1.0 / steepness, 1.0 / (steepness * steepness));
    for (var i = 0u; i <= degree; i++) {
        functions[i] *= scale;
    }
    return Support(degree + 1u, u32(spans[sample.span + 1u]), steepness);
}

// Each size of a kernel takes only the orders that need it, so one high degree slows no other.
fn is_own_order(order: u32) -> bool {
    return order <= ORDER && (ORDER == 4u || order > ORDER / 2u);
}

fn share(blend: f32, difference: f32, level: u32, degree: u32) -> vec3f {
    return select(vec3f(blend), vec3f(difference), vec3(false, level == degree, level + 1u >= degree));
}

// A Bézier span is one unit wide, and has no other knots. Returns the steepness: the sum of what
// the last level differentiates.
fn bernstein(sample: Sample, degree: u32, functions: ptr<function, Functions>) -> f32 {
    for (var level = 1u; level <= degree; level++) {
        let fall = share(sample.ahead, -f32(level), level, degree);
        let rise = share(sample.behind, f32(level), level, degree);
        var carried = vec3f();
        for (var i = 0u; i < level; i++) {
            let lower = functions[i];
            functions[i] = carried + fall * lower;
            carried = rise * lower;
        }
        functions[level] = carried;
    }
    return f32(degree);
}

// Every distance is a sum of two that are not negative, so no digits cancel. Returns the steepness.
fn cox_de_boor(sample: Sample, degree: u32, functions: ptr<function, Functions>) -> f32 {
    let knots = sample.span + 3u;
    var steepness: f32;
    for (var level = 1u; level <= degree; level++) {
        var carried = vec3f();
        steepness = 0.0;
        for (var i = 0u; i < level; i++) {
            let behind = sample.behind + spans[knots + 2u * (level - 1u - i)];
            let ahead = sample.ahead + spans[knots + 2u * i + 1u];
            let lower = functions[i] / (behind + ahead);
            functions[i] = carried + share(ahead, -f32(level), level, degree) * lower;
            carried = share(behind, f32(level), level, degree) * lower;
            steepness += f32(level) * lower.y;
        }
        functions[level] = carried;
    }
    return steepness;
}
