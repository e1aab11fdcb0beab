//! The buffers of a tessellator, with room for the largest frame.

use std::ops::Index;

use bytemuck::{Pod, Zeroable, cast_slice};
use wgpu::BufferUsages;

use super::base::BaseMesh;
use super::layout::{Extra, FEW_COPIES, Instance, Job, LEVELS, LISTS, Level, Side, State, Triangle, WORKGROUP};
use super::passes::Pass;
use crate::evaluate::EvaluateError;
use crate::evaluate::gpu::{Context, Control};
use crate::mesh::Vertex;

/// A frame may add this many triangles, or this many times the base's. A view holds only so much, however close it is. By trial.
const LEAST_ROOM: usize = 250_000;
const ROOM_PER_TRIANGLE: usize = 6;
/// Each level starts on a whole workgroup.
const PADDING: usize = (LEVELS + 1) * WORKGROUP;
/// With no more sides and no more triangles than this, a pass over both stays within 65,535 workgroups.
const MOST_NODES: usize = 4_000_000;

/// The first fourteen are in the order of their bindings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    Controls,
    Job,
    Views,
    Spans,
    Vertices,
    Extras,
    Sides,
    Triangles,
    State,
    Scratch,
    Dispatches,
    Draws,
    Indices,
    Weighing,
    Instances,
    /// What the state and the dispatches are at the start of each frame.
    Start,
}

#[derive(Debug)]
pub(super) struct Buffers {
    all: Vec<wgpu::Buffer>,
    /// The first of its `room` is how many triangles a frame may add.
    pub job: Job,
}

type Dispatches = [[u32; 4]; 5];

impl Buffers {
    pub fn new(context: &Context, base: &BaseMesh, copies: usize) -> Result<Self, EvaluateError> {
        let (vertices, sides, triangles) = (base.vertices.len(), base.sides.len(), base.triangles.len());
        let too_large = || EvaluateError::TooLarge("the model's base mesh".into());
        // Each added triangle takes at most one vertex, two triangles and three sides over all levels.
        let most = (context.capacity / size_of::<Side>()).min(MOST_NODES).saturating_sub(PADDING + WORKGROUP);
        let left = |count: usize, each: usize| Some(most.checked_sub(count)? / each);
        let fitting = left(sides, 3).min(left(triangles, 2)).min(left(vertices, 1)).ok_or_else(too_large)?;
        let room = (ROOM_PER_TRIANGLE * triangles.max(sides / 2)).max(LEAST_ROOM).min(fitting);
        let [side_capacity, triangle_capacity] =
            [sides + 3 * room, triangles + 2 * room].map(|count| count.next_multiple_of(WORKGROUP) + PADDING);
        let (nodes, first_line) = (side_capacity + triangle_capacity, 3 * (triangles + room));

        let (vertex, read, written) =
            (BufferUsages::VERTEX, BufferUsages::STORAGE, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
        let sizes = [
            (Slot::Controls, size_of_val(&*base.nets.headers) + size_of_val(&*base.nets.controls), read),
            (Slot::Job, size_of::<Job>(), BufferUsages::UNIFORM),
            (Slot::Views, 16 * (base.parts.len() + 3 * copies.min(FEW_COPIES * base.parts.len())), read),
            (Slot::Spans, size_of_val(&*base.nets.spans), read),
            (Slot::Vertices, (vertices + room) * size_of::<Vertex>(), written | vertex),
            (Slot::Extras, (vertices + room) * size_of::<Extra>(), written | vertex),
            (Slot::Sides, side_capacity * size_of::<Side>(), read),
            (Slot::Triangles, triangle_capacity * size_of::<Triangle>(), read),
            (Slot::State, size_of::<State>(), written),
            (
                Slot::Scratch,
                4 * (nodes + side_capacity + LISTS * side_capacity.max(triangle_capacity) + 2 * nodes / WORKGROUP),
                read,
            ),
            (Slot::Dispatches, size_of::<Dispatches>(), read | BufferUsages::INDIRECT),
            (Slot::Draws, size_of_val(&*base.draws), written | BufferUsages::INDIRECT),
            (Slot::Indices, 4 * (first_line + 2 * (sides + room)), written | BufferUsages::INDEX),
            (Slot::Weighing, 16 * LISTS, read | BufferUsages::INDIRECT),
            (Slot::Instances, copies * size_of::<Instance>(), vertex | BufferUsages::COPY_SRC),
            (Slot::Start, size_of::<State>() + size_of::<Dispatches>(), BufferUsages::COPY_SRC),
        ];
        // Places in `spans` and `views` are held as f32, which counts exactly up to 2²⁴.
        let is_countable = base.nets.spans.len().max(4 * base.draws.len()).max(copies) < 1 << 24;
        if !is_countable || sizes.iter().any(|&(_, bytes, _)| bytes > context.capacity) {
            return Err(too_large());
        }
        // A binding has to hold one element.
        let create = |(slot, bytes, usage): (Slot, usize, _)| {
            context.buffer(&format!("{slot:?}"), bytes.max(128), usage | BufferUsages::COPY_DST)
        };
        let [side_capacity, triangle_capacity, first_line, draw_count, room] =
            [side_capacity, triangle_capacity, first_line, base.draws.len(), room].map(|it| it as u32);
        let job = Job { room: [room; 2], side_capacity, triangle_capacity, first_line, draw_count, ..Job::default() };
        let buffers = Self { all: sizes.map(create).into(), job };
        buffers.upload(context, base);
        Ok(buffers)
    }

    fn upload(&self, context: &Context, base: &BaseMesh) {
        self.write(context, Slot::Controls, 0, &base.nets.headers);
        self.write(
            context,
            Slot::Controls,
            size_of_val(&*base.nets.headers) / size_of::<Control>(),
            &base.nets.controls,
        );
        self.write(context, Slot::Spans, 0, &base.nets.spans);
        self.write(context, Slot::Vertices, 0, &base.vertices);
        self.write(context, Slot::Extras, 0, &base.extras);
        self.write(context, Slot::Sides, 0, &base.sides);
        self.write(context, Slot::Triangles, 0, &base.triangles);
        self.write(context, Slot::Draws, 0, &base.draws);
        self.write(context, Slot::Weighing, 0, &[[0_u32, 1, 1, 0]; LISTS]);

        let [vertices, sides, triangles] =
            [base.vertices.len(), base.sides.len(), base.triangles.len()].map(|it| it as u32);
        let (mut state, mut dispatches) = (State::zeroed(), [[0, 1, 1, 0]; 5]);
        state.levels[0] = Level { sides: [0, sides], triangles: [0, triangles], vertices, ..Level::default() };
        let [of_sides, of_triangles] = [sides, triangles].map(|count| count.div_ceil(WORKGROUP as u32));
        for (pass, workgroups) in [(Pass::Cull, of_sides), (Pass::Count, of_sides + of_triangles)] {
            pass.indirect().into_iter().for_each(|(_, place)| dispatches[place][0] = workgroups);
        }
        self.write(
            context,
            Slot::Start,
            0,
            &[bytemuck::bytes_of(&state), cast_slice::<[u32; 4], _>(&dispatches)].concat(),
        );
    }

    /// Queues a write of the elements from `first` on.
    pub fn write<T: Pod>(&self, context: &Context, slot: Slot, first: usize, elements: &[T]) {
        if !elements.is_empty() {
            context.queue.write_buffer(&self[slot], (first * size_of::<T>()) as u64, cast_slice(elements));
        }
    }

    /// Records the copies that take the passes back to the base.
    pub fn restart(&self, encoder: &mut wgpu::CommandEncoder) {
        let [state, dispatches] = [size_of::<State>(), size_of::<Dispatches>()].map(|bytes| bytes as u64);
        encoder.copy_buffer_to_buffer(&self[Slot::Start], 0, &self[Slot::State], 0, state);
        encoder.copy_buffer_to_buffer(&self[Slot::Start], state, &self[Slot::Dispatches], 0, dispatches);
    }
}

impl Index<Slot> for Buffers {
    type Output = wgpu::Buffer;

    fn index(&self, slot: Slot) -> &wgpu::Buffer {
        &self.all[slot as usize]
    }
}
