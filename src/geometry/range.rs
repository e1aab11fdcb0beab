//! Ranges of a parameter, and places among rising ones.

/// The value a fraction of the way along a range, exact at both ends.
#[inline]
pub(crate) fn along([start, end]: [f64; 2], fraction: f64) -> f64 {
    if fraction == 1.0 { end } else { start + (end - start) * fraction }
}

/// A range with its lower end first.
#[inline]
pub(crate) fn rising([a, b]: [f64; 2]) -> [f64; 2] {
    if a <= b { [a, b] } else { [b, a] }
}

/// How many of some rising values pass a test that only the lowest do. Most such lists are short,
/// and then tests that do not wait for one another beat a binary search.
#[inline]
pub(crate) fn leading(values: &[f64], test: impl Fn(f64) -> bool) -> usize {
    const SHORT: usize = 12;
    match values.len() {
        ..=SHORT => values.iter().filter(|&&value| test(value)).count(),
        _ => values.partition_point(|&value| test(value)),
    }
}
