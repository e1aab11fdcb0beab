//! A glTF node can move, turn and scale, but not shear.

use glam::{DAffine3, DMat3, DQuat, DVec3};

use super::schema::Node;

/// Two axes count as perpendicular if their cosine is below this, which f32 readers cannot resolve.
const SQUARE: f64 = 1e-8;

/// Jacobi's method doubles its digits with each sweep.
const MAX_SWEEPS: usize = 20;

/// A node with the transform, and for a sheared one a second node to hang under the first.
/// `None` if the transform squashes space flat.
pub(super) fn nodes<'a>(transform: DAffine3) -> Option<(Node<'a>, Option<Node<'a>>)> {
    let (square, turn) = square_up(transform.matrix3);
    if !square.determinant().is_normal() {
        return None;
    }
    let inner = (turn != DMat3::IDENTITY).then(|| node(DAffine3::from_mat3(turn.transpose())));
    Some((node(DAffine3::from_mat3_translation(square, transform.translation)), inner))
}

fn node<'a>(transform: DAffine3) -> Node<'a> {
    let (scale, rotation, translation) = transform.to_scale_rotation_translation();
    Node {
        translation: (translation != DVec3::ZERO).then_some(translation.into()),
        rotation: (rotation != DQuat::IDENTITY).then_some(rotation.normalize().into()),
        // The axes of a plain rotation are of length 1 only up to rounding.
        scale: (!scale.abs_diff_eq(DVec3::ONE, 8.0 * f64::EPSILON)).then_some(scale.into()),
        ..Node::default()
    }
}

/// Finds a rotation V for which M V has perpendicular axes, and returns both: M = (M V) Vᵀ. Each step of this
/// one-sided Jacobi method turns two axes until they are perpendicular.
fn square_up(matrix: DMat3) -> (DMat3, DMat3) {
    let (mut square, mut turn) = (matrix, DMat3::IDENTITY);
    for [i, j] in std::iter::repeat_n([[0, 1], [0, 2], [1, 2]], MAX_SWEEPS).flatten() {
        let (a, b) = (square.col(i), square.col(j));
        if a.dot(b).powi(2) > SQUARE * SQUARE * a.length_squared() * b.length_squared() {
            let (sin, cos) = ((2.0 * a.dot(b) / (a.length_squared() - b.length_squared())).atan() / 2.0).sin_cos();
            for matrix in [&mut square, &mut turn] {
                let (a, b) = (matrix.col(i), matrix.col(j));
                *matrix.col_mut(i) = cos * a + sin * b;
                *matrix.col_mut(j) = cos * b - sin * a;
            }
        }
    }
    (square, turn)
}
