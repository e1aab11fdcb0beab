//! An expression as the program of a stack machine, run on dual numbers.

use std::array::from_fn;
use std::sync::Arc;

use glam::DVec3;
use smallvec::SmallVec;

use super::scalar::Scalar;

/// The most values that wait on the stack. Mirrored in `shaders/implicit.wgsl`.
pub(super) const MAX_STACK: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Op {
    Constant(f64),
    /// x, y or z.
    Axis(usize),
    Copy,
    Swap,
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
    Atan2,
    Negate,
    Abs,
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Tanh,
    /// A whole exponent of 2 or more.
    Whole(i32),
    /// An exponent that is no whole number, of a base that is not negative.
    Power(f64),
}

impl Op {
    /// How many values it adds to the stack.
    pub(super) fn growth(self) -> isize {
        match self {
            Self::Constant(_) | Self::Axis(_) | Self::Copy => 1,
            Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Min | Self::Max | Self::Atan2 => -1,
            _ => 0,
        }
    }
}

/// A value with its derivatives in x, y and z.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dual<S> {
    pub value: S,
    pub gradient: [S; 3],
}

/// Operations that leave one value, and never overrun the stack.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tape(pub(super) Arc<[Op]>);

impl Tape {
    pub fn ops(&self) -> &[Op] {
        &self.0
    }

    /// The value and the gradient.
    pub fn at(&self, point: DVec3) -> (f64, DVec3) {
        let Dual { value, gradient } = self.run(point.to_array(), |_, exact| exact);
        (value, gradient.into())
    }

    /// The same, but where the chain rule meets zero times infinity, the gradient is a difference over `reach`.
    pub fn at_or_near(&self, point: DVec3, reach: f64) -> (f64, DVec3) {
        let (value, gradient) = self.at(point);
        if !gradient.is_nan() || !value.is_finite() {
            return (value, gradient);
        }
        let rise = |axis: DVec3| self.at(point + reach * axis).0 - self.at(point - reach * axis).0;
        (value, DVec3::from(DVec3::AXES.map(rise)) / (2.0 * reach))
    }

    /// Runs the tape, and passes the result of each operation through `round`.
    #[inline]
    pub fn run<S: Scalar>(&self, point: [S; 3], round: impl Fn(Op, Dual<S>) -> Dual<S>) -> Dual<S> {
        let constant = |value| Dual { value: S::of(value), gradient: [S::of(0.0); 3] };
        let (mut top, mut below) = (constant(0.0), SmallVec::<[Dual<S>; MAX_STACK]>::new());
        for &op in self.ops() {
            if op.growth() > 0 {
                below.push(top);
            }
            let mut pop = || below.pop().expect("the parser balances the stack");
            let result = match op {
                Op::Constant(value) => constant(value),
                Op::Axis(axis) => Dual { value: point[axis], gradient: from_fn(|i| S::of(f64::from(i == axis))) },
                Op::Copy => top,
                Op::Swap => {
                    let second = pop();
                    below.push(top);
                    second
                }
                _ if op.growth() < 0 => binary(op, pop(), top),
                _ => {
                    let (value, slope) = unary(op, top.value);
                    Dual { value, gradient: top.gradient.map(|part| part.chain(slope)) }
                }
            };
            top = round(op, result);
        }
        top
    }
}

/// A function's value and slope.
#[inline(always)]
fn unary<S: Scalar>(op: Op, x: S) -> (S, S) {
    let one = S::of(1.0);
    let with_slope = |value: S, slope: fn(S) -> S| (value, slope(value));
    match op {
        Op::Negate => (-x, -one),
        Op::Abs => (x.abs(), x.if_below(S::of(0.0), -one, one)),
        Op::Sqrt => with_slope(x.sqrt(), |root| S::of(0.5) / root),
        Op::Exp => with_slope(x.exp(), |power| power),
        Op::Tanh => with_slope(x.tanh(), |tanh| S::of(1.0) - tanh.powi(2)),
        Op::Ln => (x.ln(), one / x),
        Op::Sin => x.sin_cos(),
        Op::Cos => {
            let (sin, cos) = x.sin_cos();
            (cos, -sin)
        }
        Op::Whole(exponent) => (x.powi(exponent), S::of(exponent.into()) * x.powi(exponent - 1)),
        Op::Power(exponent) => (x.powf(exponent), S::of(exponent) * x.powf(exponent - 1.0)),
        _ => unreachable!("{op:?} does not take one value"),
    }
}

#[inline(always)]
fn binary<S: Scalar>(op: Op, left: Dual<S>, right: Dual<S>) -> Dual<S> {
    let (Dual { value: a, gradient: da }, Dual { value: b, gradient: db }) = (left, right);
    let (value, gradient) = match op {
        Op::Add => (a + b, from_fn(|i| da[i] + db[i])),
        Op::Subtract => (a - b, from_fn(|i| da[i] - db[i])),
        Op::Multiply => (a * b, from_fn(|i| da[i] * b + a * db[i])),
        Op::Divide => {
            let (quotient, inverse) = (a / b, S::of(1.0) / b);
            (quotient, from_fn(|i| (da[i] - quotient * db[i]) * inverse))
        }
        Op::Min => (a.least(b), from_fn(|i| a.if_below(b, da[i], db[i]))),
        Op::Max => (-(-a).least(-b), from_fn(|i| a.if_below(b, db[i], da[i]))),
        Op::Atan2 => {
            let (angle, scale) = a.angle(b);
            (angle, from_fn(|i| (b * da[i] - a * db[i]) * scale))
        }
        _ => unreachable!("{op:?} does not take two values"),
    };
    Dual { value, gradient }
}
