//! Groups faces into shells, and turns the fewest that make neighbours agree on their front.

use glam::DVec3;
use smallvec::SmallVec;

use super::sets::Sets;
use super::thresholds::COINCIDENT_COSINE;
use crate::brep::{Brep, CoedgeId, Repair};
use crate::geometry::range::{along, rising};

/// Faces that hang together, by their places in the B-rep.
pub(super) struct Component {
    pub faces: Vec<usize>,
    pub is_closed: bool,
}

/// A face that runs along an edge. One that runs there and back, as along a seam, makes no pass.
#[derive(Clone, Copy)]
struct Pass {
    coedge: CoedgeId,
    /// Seen from the face's front, it runs the way of the edge.
    forward: bool,
}

type Passes = SmallVec<[Pass; 2]>;

/// Two sets for each face: with its front as it is, and turned. Faces in one set agree.
struct Fronts(Sets);

impl Fronts {
    /// The face that leads its component, and whether it has to be turned to agree with that one.
    fn of(&mut self, face: usize) -> (usize, bool) {
        let leader = self.0.leader(2 * face);
        (leader / 2, leader % 2 == 1)
    }

    /// A pass's component, and 1 or -1 for its direction once the component agrees.
    fn direction(&mut self, pass: &Pass) -> (usize, i32) {
        let (component, turned) = self.of(pass.coedge.face);
        (component, if pass.forward == turned { -1 } else { 1 })
    }

    /// Neighbours agree if they pass their edge in opposite directions. A Möbius strip cannot.
    fn join(&mut self, a: Pass, b: Pass) {
        let (first, second, disagree) = (a.coedge.face, b.coedge.face, usize::from(a.forward == b.forward));
        if self.of(first).0 != self.of(second).0 {
            (0..2).for_each(|turned| self.0.unite(2 * first + turned, 2 * second + (turned ^ disagree)));
        }
    }

    /// The passes of an edge that no other in their component runs back along.
    fn unbalanced(&mut self, passes: &[Pass]) -> Passes {
        let mut sorted: SmallVec<[_; 2]> = passes.iter().map(|pass| (self.direction(pass), *pass)).collect();
        sorted.sort_by_key(|&(key, _)| key);
        let of_components = sorted.chunk_by(|a, b| a.0.0 == b.0.0);
        of_components
            .filter(|all| all.iter().map(|((_, sign), _)| sign).sum::<i32>() != 0)
            .map(|all| all[0].1)
            .collect()
    }
}

pub(super) fn components(brep: &mut Brep) -> Vec<Component> {
    let passes = passes(brep);
    let mut fronts = Fronts(Sets::new(2 * brep.faces.len()));
    passes.iter().filter(|passes| passes.len() == 2).for_each(|passes| fronts.join(passes[0], passes[1]));
    let mut crowded: Vec<usize> = (0..passes.len()).filter(|&edge| passes[edge].len() > 2).collect();
    crowded.sort_by_key(|&edge| passes[edge].len());
    crowded.into_iter().for_each(|edge| pair_up(brep, edge, &passes[edge], &mut fronts));

    let mut is_open = vec![false; brep.faces.len()];
    for pass in passes.iter().flat_map(|passes| fronts.unbalanced(passes)).collect::<Vec<_>>() {
        is_open[fronts.of(pass.coedge.face).0] = true;
    }
    let mut faces: Vec<((usize, bool), usize)> = (0..brep.faces.len()).map(|face| (fronts.of(face), face)).collect();
    faces.sort_by_key(|&((component, _), _)| component);
    let component = |members: &[((usize, bool), usize)]| {
        let most_are_turned = 2 * members.iter().filter(|((_, turned), _)| *turned).count() > members.len();
        for &(_, face) in members.iter().filter(|((_, turned), _)| *turned != most_are_turned) {
            brep.faces[face].face.reversed ^= true;
            brep.faces[face].face.repairs.add(Repair::FaceReversed);
        }
        Component { faces: members.iter().map(|&(_, face)| face).collect(), is_closed: !is_open[members[0].0.0] }
    };
    faces.chunk_by(|a, b| a.0.0 == b.0.0).map(component).collect()
}

/// For each edge.
fn passes(brep: &Brep) -> Vec<Passes> {
    let mut passes = vec![Passes::new(); brep.edges.len()];
    for (face, healed) in brep.faces.iter().enumerate() {
        for (place, coedge) in healed.face.coedges().enumerate().filter(|(_, it)| it.edge.curve().is_some()) {
            let (passes, forward) = (&mut passes[coedge.edge.id().0 as usize], coedge.reversed == healed.face.reversed);
            if passes.last().is_some_and(|last| last.coedge.face == face && last.forward != forward) {
                passes.pop();
            } else {
                passes.push(Pass { coedge: CoedgeId { face, coedge: place }, forward });
            }
        }
    }
    passes
}

/// Joins the components that are still open at an edge of more than two faces. Where two solids
/// share a wall, two of the four faces coincide, and each of those closes one solid.
fn pair_up(brep: &Brep, edge: usize, passes: &[Pass], fronts: &mut Fronts) {
    match fronts.unbalanced(passes)[..] {
        [a, b] => fronts.join(a, b),
        [a, b, c, d] => {
            let passes = [a, b, c, d];
            let inward = passes.map(|pass| into_face(brep, edge, pass.coedge));
            let orders = [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 0, 2], [2, 3, 0, 1]];
            let walls = orders.into_iter().find(|&[i, j, ..]| inward[i].dot(inward[j]) > COINCIDENT_COSINE);
            if let Some([wall, twin, one, other]) = walls.map(|order| order.map(|i| passes[i])) {
                let agrees = fronts.direction(&wall).1 != fronts.direction(&one).1;
                fronts.join(wall, if agrees { one } else { other });
                fronts.join(twin, if agrees { other } else { one });
            }
        }
        _ => {}
    }
}

/// The unit vector from the middle of an edge into one of its faces.
fn into_face(brep: &Brep, edge: usize, id: CoedgeId) -> DVec3 {
    let (edge, healed) = (&brep.edges[edge], &brep.faces[id.face]);
    let direction = || {
        let pcurve = healed.face.coedges().nth(id.coedge)?.pcurve()?;
        let (image, [start, end]) = (pcurve.image.as_ref()?, pcurve.range());
        let t = image.closest_in(edge.curve()?.point(along(edge.range(), 0.5)), rising([start, end])).t;
        let [_, du, dv] = healed.domain.frame(pcurve.uv(t));
        du.cross(dv).cross(image.derivatives(t).dt * (end - start)).try_normalize()
    };
    direction().unwrap_or(DVec3::ZERO)
}
