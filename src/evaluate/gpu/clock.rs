//! Times a compute pass by the device's own timestamps.

use std::time::Duration;

use wgpu::BufferUsages;

use super::context::Context;
use crate::evaluate::EvaluateError;

const BYTES: usize = size_of::<[u64; 2]>();

#[derive(Debug)]
pub(crate) struct Clock {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    mappable: wgpu::Buffer,
}

impl Clock {
    /// `None` if the device has no timestamp queries.
    pub fn new(context: &Context) -> Option<Self> {
        let queries = wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count: 2 };
        context.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| Self {
            queries: context.device.create_query_set(&queries),
            resolved: context.buffer("Timestamps", BYTES, BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC),
            mappable: context.buffer("Timestamps", BYTES, BufferUsages::MAP_READ | BufferUsages::COPY_DST),
        })
    }

    /// For a pass that is the first of those to be timed, the last, or both.
    pub fn around_passes(&self, is_first: bool, is_last: bool) -> wgpu::ComputePassTimestampWrites<'_> {
        let query_set = &self.queries;
        wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: is_first.then_some(0),
            end_of_pass_write_index: is_last.then_some(1),
        }
    }

    /// How long the latest pass took, once it has finished. `None` if the timestamps cannot be right: some drivers
    /// offer them and then write zeros.
    pub fn read(&self, context: &Context) -> Result<Option<Duration>, EvaluateError> {
        context.submit(|encoder| {
            encoder.resolve_query_set(&self.queries, 0..2, &self.resolved, 0);
            encoder.copy_buffer_to_buffer(&self.resolved, 0, &self.mappable, 0, None);
        });
        let [start, end] = context.read(&self.mappable, BYTES, bytemuck::pod_read_unaligned::<[u64; 2]>)?;
        Ok(between([start, end], context.queue.get_timestamp_period()))
    }
}

/// `period` is the nanoseconds of one tick.
fn between([start, end]: [u64; 2], period: f32) -> Option<Duration> {
    let ticks = end.checked_sub(start).filter(|&ticks| start > 0 && ticks > 0)?;
    Duration::try_from_secs_f64(1e-9 * ticks as f64 * f64::from(period)).ok().filter(|time| !time.is_zero())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timestamps_that_stand_still_or_run_back_are_not_believed() {
        assert_eq!(between([100, 600], 4.0), Some(Duration::from_micros(2)));
        for (stamps, period) in [([0, 0], 1.0), ([0, 900], 1.0), ([7, 7], 1.0), ([9, 3], 1.0), ([3, 9], 0.0)] {
            assert_eq!(between(stamps, period), None, "{stamps:?}");
        }
    }
}
