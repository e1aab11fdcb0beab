//! Surfaces and curves that are shapes by themselves, with no topology.

use rustc_hash::FxHashSet;

use super::curves::{COMPOSITE_CURVES, SURFACE_CURVES};
use super::entity::{Entity, Value};
use super::items::{Item, named};
use super::scope::Scope;
use super::styles::Styles;
use crate::geometry::Curve;
use crate::model::{Color, Face, Object};
use crate::read::Fault;
use crate::read::cad::{self, Boundary, Bounded, PartBuilder, Role};

const SETS: [&str; 4] = ["GEOMETRIC_SET", "GEOMETRIC_CURVE_SET", "EDGE_BASED_WIREFRAME_MODEL", "CONNECTED_EDGE_SET"];

pub(super) fn is_member(kind: &str) -> bool {
    SETS.contains(&kind) || is_surface(kind) || is_curve(kind)
}

fn is_surface(kind: &str) -> bool {
    kind.ends_with("_SURFACE") && !kind.ends_with("_ON_SURFACE")
        || kind.starts_with("SURFACE_OF_")
        || matches!(kind, "B_SPLINE_SURFACE_WITH_KNOTS" | "SURFACE_REPLICA")
}

fn is_curve(kind: &str) -> bool {
    kind.ends_with("_CURVE")
        || matches!(
            kind,
            "B_SPLINE_CURVE_WITH_KNOTS" | "CIRCLE" | "ELLIPSE" | "POLYLINE" | "CURVE_REPLICA" | "OFFSET_CURVE_3D"
        )
}

/// The item's bounded surfaces. An unbounded one is construction geometry.
pub(super) fn faces(scope: Scope, styles: &Styles, item: &Item, first_id: u64, builder: &mut PartBuilder) {
    let mut next_id = first_id;
    visit(scope, styles, item, builder, |reference, member| match member.kind {
        "CURVE_BOUNDED_SURFACE" => Ok(Some(curve_bounded(scope, member, &mut next_id)?.into())),
        kind if is_surface(kind) => {
            let basis = scope.basis_surface(reference)?;
            let face = basis.is_bounded().then(|| Bounded::default().on(&basis, false)).transpose();
            let face = face.map_err(|flaw| member.fault(flaw))?;
            scope.file.budget.spend(face.as_ref().map_or(0, |face| 16 + face.surface().points().len()))?;
            Ok(face.map(Object::from))
        }
        _ => Ok(None),
    });
}

pub(super) fn curves(scope: Scope, styles: &Styles, item: &Item, builder: &mut PartBuilder) {
    visit(scope, styles, item, builder, |reference, member| {
        let path = match member.kind {
            "EDGE_CURVE" => {
                let path = scope.basis_curve(member.at(3))?;
                let end = |index| Ok::<_, Fault>(path.parameter(scope.point(member.at(index).entity()?.at(1))?));
                let range = [end(1)?, end(2)?];
                path.trimmed(range, member.at(4).flag())
            }
            kind if is_curve(kind) => scope.basis_curve(reference)?,
            _ => return Ok(None),
        };
        scope.file.budget.spend(16)?;
        path.range().map(|range| path.cut(range).map(Object::from).map_err(|flaw| member.fault(flaw))).transpose()
    });
}

/// Converts the item, or each member if it is a set, once.
fn visit(
    scope: Scope,
    styles: &Styles,
    item: &Item,
    builder: &mut PartBuilder,
    mut convert: impl FnMut(Value, &Entity) -> Result<Option<Object>, Fault>,
) {
    let mut waiting: Vec<(Value, Option<Color>)> = vec![(item.reference, item.color)];
    let mut seen = FxHashSet::default();
    while let Some((reference, color)) = waiting.pop() {
        let outcome = reference.entity().and_then(|member| {
            scope.file.budget.spend(1)?;
            let color = styles.color(member.id).or(color);
            if !seen.insert(member.id) {
                Ok(None)
            } else if SETS.contains(&member.kind) {
                waiting.extend(member.at(1).each(|inner| Ok((inner, color)))?.into_iter().rev());
                Ok(None)
            } else {
                Ok(convert(reference, &member)?.map(|object| named(object, &member, color)))
            }
        });
        reference.yields(outcome, builder);
    }
}

fn curve_bounded(scope: Scope, surface: &Entity, next_id: &mut u64) -> Result<Face, Fault> {
    let (on, has_implicit_outer) = (surface.at(1), surface.at(3).word() == "T");
    let basis = scope.basis_surface(on)?;
    let boundaries = surface.at(2).each(|reference| {
        let role = match reference.entity()?.is("OUTER_BOUNDARY_CURVE") {
            _ if has_implicit_outer => Role::Hole,
            true => Role::Outer,
            false => Role::Unstated,
        };
        match (pieces(scope, reference, Some(on.id()?)), pieces(scope, reference, None)) {
            (Err(_), Err(fault)) => Err(fault),
            (parametric, model) => {
                Ok(Boundary { parametric: parametric.unwrap_or_default(), model: model.unwrap_or_default(), role })
            }
        }
    })?;
    let first_id = *next_id;
    // Each curve may become an edge with two vertices.
    *next_id +=
        boundaries.iter().map(|boundary| 3 * (boundary.model.len() + boundary.parametric.len()) as u64).sum::<u64>();
    let face =
        cad::trimmed_face(&basis, boundaries, scope.resolution(), first_id).map_err(|flaw| surface.fault(flaw))?;
    scope.file.budget.spend(16 + face.surface().points().len())?;
    Ok(face)
}

/// The curves of a boundary: in the parameters of the surface with that number, or else in space.
pub(super) fn pieces(scope: Scope, reference: Value, surface: Option<u64>) -> Result<Vec<Curve>, Fault> {
    let curve = reference.entity()?;
    let inner = scope.within(&curve)?;
    match (curve.kind, surface) {
        (kind, _) if COMPOSITE_CURVES.contains(&kind) => {
            inner.segments(&curve, |parent| pieces(inner, parent, surface))
        }
        (_, None) => Ok(vec![inner.curve(reference)?]),
        ("PCURVE" | "BOUNDED_PCURVE", _) if curve.at(1).reference() == surface => {
            Ok(vec![inner.parameter_path(&curve)?.curve().map_err(|flaw| curve.fault(flaw))?])
        }
        (kind, _) if SURFACE_CURVES.contains(&kind) => {
            let mut found = curve.at(2).list()?.filter_map(|pcurve| pieces(inner, pcurve, surface).ok());
            // A seam has two, and the file does not say which this use means.
            found.next().filter(|_| found.next().is_none()).ok_or_else(|| curve.fault("it has no one parameter curve"))
        }
        _ => Err(curve.unexpected("a parameter curve")),
    }
}
