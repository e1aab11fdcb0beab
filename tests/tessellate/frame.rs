//! A tessellator driven through its public buffers, as another program's renderer would.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use knotmesh::glam::{DQuat, Vec3};
use knotmesh::mesh::Vertex;
use knotmesh::plan::Prepared;
use knotmesh::tessellate::{BaseMesh, Instance, Tessellator, Viewpoint};
use knotmesh::{Backend, DAffine3, DMat4, DVec3, Evaluator, Model, Options, wgpu};

use crate::shapes::Random;

pub const SIZE: [u32; 2] = [900, 600];

/// It looks at the origin of view space from `distance` along z. A pixel there is `pixel` long.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub view: DAffine3,
    pub pixel: f64,
    /// Infinite for an orthographic camera.
    pub distance: f64,
}

impl Camera {
    pub fn above(target: DVec3, pixel: f64) -> Self {
        Self { view: DAffine3::from_translation(-target), pixel, distance: f64::INFINITY }
    }

    /// From any direction, in either projection, at a zoom from 1 to 200 on a model of this size.
    pub fn random(random: &mut Random, target: DVec3, size: f64) -> Self {
        let turn = DAffine3::from_quat(DQuat::from_scaled_axis(random.offset(2.0)));
        let pixel = size / f64::from(SIZE[1]) / 200_f64.powf(random.between(0.0, 1.3).min(1.0));
        let distance = if random.below(2) == 0 { f64::INFINITY } else { pixel * random.between(600.0, 3000.0) };
        Self { view: turn * DAffine3::from_translation(-target), pixel, distance }
    }

    pub fn viewpoint(&self) -> Viewpoint {
        let [x, y] = SIZE.map(|side| 2.0 / (self.pixel * f64::from(side)));
        let mut projection = DMat4::from_scale(DVec3::new(x, y, 1.0));
        projection.z_axis.w = -1.0 / self.distance;
        Viewpoint::new(self.view, projection, SIZE)
    }

    /// The length of a pixel at a point, if that is in the picture and not at the eye.
    pub fn pixel_at(&self, point: DVec3) -> Option<f64> {
        let point = self.view.transform_point3(point);
        let pixel = self.pixel * (1.0 - point.z / self.distance);
        let is_in = (0..2).all(|axis| point[axis].abs() <= pixel * f64::from(SIZE[axis]) / 2.0);
        (is_in && pixel > self.pixel / 4.0).then_some(pixel)
    }
}

pub struct Rig {
    pub tessellator: Tessellator,
    device: wgpu::Device,
    queue: wgpu::Queue,
}

/// A vertex of one copy, in the model's coordinates. Its normal is in its part's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    pub position: DVec3,
    pub in_part: DVec3,
    pub normal: DVec3,
    pub uv: [f32; 2],
    pub curvature: [f32; 2],
    pub object: u32,
    /// The copy, and the number of its point.
    pub point: (usize, u32),
}

#[derive(Debug, Default, PartialEq)]
pub struct Frame {
    pub triangles: Vec<[Corner; 3]>,
    /// The shared edges, the open edges and the curves.
    pub lines: [Vec<[Corner; 2]>; 3],
}

impl Rig {
    pub fn new(model: &Model) -> Self {
        static GPU: LazyLock<Mutex<Evaluator>> = LazyLock::new(|| Evaluator::new(Backend::Gpu).unwrap().into());
        let base = BaseMesh::new(&Prepared::new(model, &Options::new()).unwrap(), &Options::new()).unwrap();
        let mut evaluator = GPU.lock().unwrap_or_else(PoisonError::into_inner);
        let (tessellator, (device, queue)) =
            (Tessellator::new(base, &mut evaluator).unwrap(), evaluator.device().unwrap());
        Self { tessellator, device: device.clone(), queue: queue.clone() }
    }

    /// Returns whether there was anything to do.
    pub fn record(&mut self, viewpoint: &Viewpoint) -> bool {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let has_work = self.tessellator.record(&mut encoder, viewpoint);
        self.queue.submit([encoder.finish()]);
        has_work
    }

    fn read<T: bytemuck::Pod>(&self, buffer: &wgpu::Buffer, offset: u64, count: usize) -> Vec<T> {
        let (size, usage) =
            ((count * size_of::<T>()) as u64, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST);
        let copy = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: size + 8,
            usage,
            mapped_at_creation: false,
        });
        let mut encoder = self.device.create_command_encoder(&Default::default());
        encoder.copy_buffer_to_buffer(buffer, offset, &copy, 0, size);
        self.queue.submit([encoder.finish()]);
        let (sender, mapped) = std::sync::mpsc::channel();
        copy.map_async(wgpu::MapMode::Read, .., move |result| sender.send(result).unwrap());
        self.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
        mapped.recv().unwrap().unwrap();
        let bytes = copy.get_mapped_range(..).unwrap();
        bytes.chunks_exact(size_of::<T>()).take(count).map(bytemuck::pod_read_unaligned).collect()
    }

    pub fn frame(&mut self, camera: &Camera) -> Frame {
        self.frame_of(camera, &camera.viewpoint())
    }

    /// All that the draws would draw.
    pub fn frame_of(&mut self, camera: &Camera, viewpoint: &Viewpoint) -> Frame {
        self.record(viewpoint);
        let (own, mut frame) = (&self.tessellator, Frame::default());
        for draws in own.draws() {
            let copies = (draws.instances.end - draws.instances.start) as usize / size_of::<Instance>();
            let lists = [draws.triangles, draws.shared_edges, draws.open_edges, draws.curves].map(|offset| {
                let [count, instances, first, 0, 0] = self.read::<[u32; 5]>(own.indirect(), offset, 1)[0] else {
                    panic!()
                };
                assert_eq!(instances as usize, copies);
                self.read::<u32>(own.indices(), 4 * u64::from(first), count as usize)
            });
            let count = lists.iter().flatten().max().map_or(0, |&last| last as usize + 1);
            let (vertices, attributes) =
                (self.read::<Vertex>(own.vertices(), 0, count), self.read::<[u32; 8]>(own.attributes(), 0, count));
            let instances = self.read::<Instance>(own.instances(), draws.instances.start, copies);
            for (instance, copy) in instances.iter().zip(draws.instances.start as usize..) {
                let [x, y, z] = instance.rows.map(|row| row.map(f64::from));
                let map = DMat4::from(camera.view.inverse())
                    * DMat4::from_cols_array_2d(&[x, y, z, [0.0, 0.0, 0.0, 1.0]]).transpose();
                let corner = |index: u32| {
                    let (vertex, [gaussian, mean, .., object, point]) =
                        (vertices[index as usize], attributes[index as usize]);
                    let [in_part, normal] = [vertex.position, vertex.normal].map(|it| Vec3::from(it).as_dvec3());
                    let (position, curvature) = (map.transform_point3(in_part), [gaussian, mean].map(f32::from_bits));
                    Corner { position, in_part, normal, uv: vertex.uv, curvature, object, point: (copy, point) }
                };
                frame.triangles.extend(lists[0].as_chunks().0.iter().map(|it| it.map(corner)));
                (0..3).for_each(|class| {
                    frame.lines[class].extend(lists[class + 1].as_chunks().0.iter().map(|it| it.map(corner)))
                });
            }
        }
        frame
    }
}

impl Frame {
    /// The sides that no triangle runs back along, by the numbers of their points. Those of one number must be at one place.
    pub fn open_edges(&self) -> usize {
        let (mut balances, mut places) = (HashMap::<_, i32>::new(), HashMap::new());
        for (from, to) in self.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]) {
            assert_eq!(*places.entry(from.point).or_insert(from.in_part), from.in_part);
            *balances.entry([from.point.min(to.point), from.point.max(to.point)]).or_default() +=
                from.point.cmp(&to.point) as i32;
        }
        balances.values().filter(|&&balance| balance != 0).count()
    }

    /// The triangles that are wound against all their normals, and are wider than `least`.
    pub fn folds(&self, least: f64) -> Vec<[Corner; 3]> {
        let is_folded = |corners @ [a, b, c]: &[Corner; 3]| {
            let [ab, bc, ca] = [b.in_part - a.in_part, c.in_part - b.in_part, a.in_part - c.in_part];
            let least = least * ab.length().max(bc.length()).max(ca.length());
            corners.iter().all(|corner| corner.normal.dot(ab.cross(bc)) < -least)
        };
        self.triangles.iter().copied().filter(is_folded).collect()
    }
}

/// The most pixels that one of the points in the picture is from all of the triangles or segments.
pub fn pixel_error<const N: usize>(camera: &Camera, pieces: &[[Corner; N]], points: &[DVec3]) -> f64 {
    let ball = |corners: &[Corner; N]| {
        let corners = [0, 1, N - 1].map(|i| corners[i].position);
        (corners, corners[0].distance(corners[1]).max(corners[0].distance(corners[2])))
    };
    let balls: Vec<_> = pieces.iter().map(ball).collect();
    let error = |(point, pixel): (DVec3, f64)| {
        let near = balls
            .iter()
            .filter(|(corners, radius)| corners[0].distance_squared(point) <= (radius + 9.0 * pixel).powi(2));
        near.map(|&(corners, _)| crate::shapes::distance_to_triangle(point, corners) / pixel)
            .fold(f64::INFINITY, f64::min)
    };
    let seen = points.iter().filter_map(|&point| Some((point, camera.pixel_at(point)?)));
    seen.map(error).reduce(f64::max).expect("a point is in the picture")
}
