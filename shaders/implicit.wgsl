// Implicit surfaces. The twin of src/evaluate/cpu/implicit.rs, and of src/geometry/implicit/tape.rs.
//
// An invocation finds the root on one crossing by Newton's method, kept inside a bracket. It
// interprets the expression's tape on dual numbers (gradient, value). All invocations of a strip
// take the same branches, and no text of the user's is ever compiled.
//
// src/evaluate/gpu/implicit.rs lays out `controls`: from `strip.net` a header and `strip.stride`
// operations, and from `strip.columns` two vectors for each crossing.

const STACK = 32u;
const HEADER = 7u;
const ROUNDS = 20u;
// Newton's method stops at a step of this share of the crossing. That step is still taken.
const SETTLED = 0x1p-12f;
const PI = 3.14159265358979;

const CONSTANT = 0;
const AXIS = 1;
const COPY = 2;
const SWAP = 3;
const ADD = 4;
const SUBTRACT = 5;
const MULTIPLY = 6;
const DIVIDE = 7;
const MIN = 8;
const MAX = 9;
const ATAN2 = 10;
const NEGATE = 11;
const ABS = 12;
const SQRT = 13;
const EXP = 14;
const LN = 15;
const SIN = 16;
const COS = 17;
const TANH = 18;
const WHOLE = 19;
const POWER = 20;

fn vector_at(index: u32) -> vec4f {
    return bitcast<vec4f>(controls[index]);
}

fn matrix_at(index: u32) -> mat3x3f {
    return mat3x3f(vector_at(index).xyz, vector_at(index + 1u).xyz, vector_at(index + 2u).xyz);
}

// WGSL promises only 11 bits of sin and cos. These are Taylor series about the nearest quarter turn.
fn sin_cos(x: f32) -> vec2f {
    let quarters = round(x * (2.0 / PI));
    let r = (x - quarters * 1.5703125) - quarters * 4.8382679e-4;
    let s = r * r;
    let sine = r + r * s * (-1.0 / 6.0 + s * (1.0 / 120.0 + s * (-1.0 / 5040.0 + s / 362880.0)));
    let cosine = 1.0 + s * (-0.5 + s * (1.0 / 24.0 + s * (-1.0 / 720.0 + s / 40320.0)));
    let turned = select(vec2f(sine, cosine), vec2f(cosine, -sine), (i32(quarters) & 1) != 0);
    return select(turned, -turned, (i32(quarters) & 2) != 0);
}

// It promises as few of atan2, so one Newton step follows.
fn angle_of(y: f32, x: f32) -> f32 {
    let steep = abs(y) > abs(x);
    let flat = atan(min(abs(x), abs(y)) / max(max(abs(x), abs(y)), TINY));
    let acute = select(flat, PI / 2.0 - flat, steep);
    let rough = select(acute, PI - acute, x < 0.0) * select(1.0, -1.0, y < 0.0);
    let unit = sin_cos(rough);
    return rough + (y * unit.y - x * unit.x) / max(x * unit.y + y * unit.x, TINY);
}

// A function's value and slope.
fn unary(code: i32, x: f32, operand: f32) -> vec2f {
    switch code {
        case NEGATE: {
            return vec2f(-x, -1.0);
        }
        case ABS: {
            return vec2f(abs(x), select(1.0, -1.0, x < 0.0));
        }
        case SQRT: {
            let root = sqrt(max(x, 0.0));
            return vec2f(root, 0.5 / max(root, TINY));
        }
        case EXP: {
            return vec2f(exp(min(x, 87.0)));
        }
        case LN: {
            return vec2f(log(max(x, 1e-37)), 1.0 / max(x, 1e-37));
        }
        case SIN, COS: {
            let wave = sin_cos(x);
            return select(wave, vec2f(wave.y, -wave.x), code == COS);
        }
        case TANH: {
            let value = 1.0 - 2.0 / (exp(2.0 * clamp(x, -20.0, 20.0)) + 1.0);
            return vec2f(value, 1.0 - value * value);
        }
        case WHOLE: {
            var lower = 1.0;
            var square = x;
            for (var bits = u32(operand) - 1u; bits != 0u; bits >>= 1u) {
                lower *= select(1.0, square, (bits & 1u) != 0u);
                square *= select(1.0, square, bits > 1u);
            }
            return vec2f(lower * x, lower * operand);
        }
        case POWER, default: {
            let base = max(x, 1e-37);
            let value = select(0.0, pow(base, operand), x > 0.0);
            return vec2f(value, operand * value / base);
        }
    }
}

fn binary(code: i32, a: vec4f, b: vec4f) -> vec4f {
    switch code {
        case ADD: {
            return a + b;
        }
        case SUBTRACT: {
            return a - b;
        }
        case MULTIPLY: {
            return vec4f(a.xyz * b.w + a.w * b.xyz, a.w * b.w);
        }
        case DIVIDE: {
            let quotient = a.w / b.w;
            return vec4f((a.xyz - quotient * b.xyz) / b.w, quotient);
        }
        case MIN, MAX: {
            return select(b, a, (a.w < b.w) == (code == MIN));
        }
        case ATAN2, default: {
            let size = max(max(abs(a.w), abs(b.w)), TINY);
            let unit = vec2f(a.w, b.w) / size;
            return vec4f((unit.y * a.xyz - unit.x * b.xyz) / (size * dot(unit, unit)), angle_of(a.w, b.w));
        }
    }
}

// The gradient and value at an offset from the middle of the box.
fn field(strip: Strip, offset: vec3f) -> vec4f {
    let point = vector_at(strip.net).xyz + offset;
    var below: array<vec4f, STACK>;
    var depth = 0u;
    var top = vec4f();
    for (var index = 0u; index < strip.stride; index++) {
        let op = controls[strip.net + HEADER + index];
        let operand = bitcast<f32>(op.y);
        if op.x <= COPY {
            below[depth] = top;
            depth++;
            let axis = vec3f(vec3f(operand) == vec3f(0.0, 1.0, 2.0));
            let fresh = select(vec4f(0.0, 0.0, 0.0, operand), vec4f(axis, dot(axis, point)), op.x == AXIS);
            top = select(fresh, top, op.x == COPY);
        } else if op.x == SWAP {
            let second = below[depth - 1u];
            below[depth - 1u] = top;
            top = second;
        } else if op.x <= ATAN2 {
            depth--;
            top = binary(op.x, below[depth], top);
        } else {
            let result = unary(op.x, top.w, operand);
            top = vec4f(top.xyz * result.y, result.x);
        }
    }
    return top;
}

// The unit vector, whatever the size; zero for zero.
fn unit_of(vector: vec3f) -> vec3f {
    let scaled = vector / max(max(abs(vector.x), abs(vector.y)), max(abs(vector.z), 1e-37));
    return scaled * inverseSqrt(max(dot(scaled, scaled), TINY));
}

fn normal_of(strip: Strip, gradient: vec3f) -> vec3f {
    return unit_of(matrix_at(strip.net + 4u) * unit_of(gradient)) * strip.side;
}

// Gaussian and mean curvature, from how the normal differs at `strip.scale` to either side.
fn curvature_at(strip: Strip, offset: vec3f, normal: vec3f) -> vec4f {
    let across = unit_of(cross(normal, select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), abs(normal.x) > 0.7)));
    let tangents = mat2x3f(across, cross(normal, across));
    var shape: mat2x2f;
    for (var probe = 0u; probe < 4u; probe++) {
        let side = select(1.0, -1.0, probe >= 2u);
        let beside = offset + side * tangents[probe % 2u] * matrix_at(strip.net + 4u);
        let turn = normal_of(strip, field(strip, beside).xyz) * tangents * (0.5 * side / strip.scale);
        // FXC refuses a store into a column that is chosen at run time.
        shape += mat2x2f(turn * f32(1u - probe % 2u), turn * f32(probe % 2u));
    }
    return vec4f(determinant(shape), 0.5 * (shape[0].x + shape[1].y), 0.0, 0.0);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= job.count {
        return;
    }
    let strip = find_strip(job.first + id.x, BY_COLUMN);
    let column = job.first + id.x - strip.start.x;
    let start = vector_at(strip.columns + 2u * column);
    let step = vector_at(strip.columns + 2u * column + 1u).xyz;
    // Where f32 cannot be trusted, the two are the position and the normal, from f64.
    var vertex = make_vertex(strip.offset + start.xyz, step, vec2f());
    var curvature = vec4f();
    if start.w == 0.0 {
        var t = 0.5;
        var bracket = vec2f(0.0, 1.0);
        var here: vec4f;
        var moved = 1.0;
        for (var count = 0u; count < ROUNDS; count++) {
            here = field(strip, start.xyz + t * step);
            if moved <= SETTLED {
                break;
            }
            bracket = select(vec2f(bracket.x, t), vec2f(t, bracket.y), here.w < 0.0);
            let newton = t - here.w / max(dot(here.xyz, step), 1e-37);
            let next = select(0.5 * (bracket.x + bracket.y), newton, bracket.x <= newton && newton <= bracket.y);
            moved = abs(next - t);
            t = next;
        }
        let offset = start.xyz + t * step;
        let normal = normal_of(strip, here.xyz);
        vertex = make_vertex(strip.offset + matrix_at(strip.net + 1u) * offset, normal, vec2f());
        if CURVATURE {
            curvature = curvature_at(strip, offset, normal);
        }
    }
    vertices[strip.output + column] = vertex;
    if CURVATURE {
        curvatures[strip.output + column] = curvature;
    }
}
