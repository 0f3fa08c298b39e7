//! Whether the samples say anything about a box.

use alloc::vec::Vec;

use super::data::Data;
use crate::sobol;

/// A gap is a cube that evenly spread samples would leave empty with probability `exp(-GAP)`.
const GAP: f64 = 5.0;
/// Random points leave a margin of this many times their mean spacing once in 20,000 times.
const MARGIN: f64 = 10.0;
/// The space between a grid's planes is no gap, unless an axis has three or fewer of them.
const MAX_GRID_REACH: f64 = 0.4;
const PROBES: usize = 128;
/// The samples are in random order, so this many of them show where the rest lie.
const MAX_POINTS: usize = 8192;

/// Where the samples lie, in normalised coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Coverage {
    points: Vec<f64>,
    /// The mean distance between distinct coordinates along each axis: a grid's spacing.
    spacing: Vec<f64>,
}

impl Coverage {
    pub fn new(data: &Data) -> Self {
        let points = data.points[..data.len().min(MAX_POINTS) * data.dims].to_vec();
        let spacing = (0..data.dims).map(|axis| {
            let mut keys: Vec<_> = points
                .iter()
                .skip(axis)
                .step_by(data.dims)
                .copied()
                .collect();
            keys.sort_unstable_by(f64::total_cmp);
            keys.dedup();
            2.0 / (keys.len() - 1).max(1) as f64
        });
        Self {
            spacing: spacing.collect(),
            points,
        }
    }

    fn len(&self) -> f64 {
        (self.points.len() / self.spacing.len()) as f64
    }

    /// The first axis along which the box passes the samples by more than the margin that random
    /// points, or the centres of a grid's cells, would leave.
    pub fn axis_outside(&self, lower: &[f64], upper: &[f64]) -> Option<usize> {
        (0..self.spacing.len()).find(|&axis| {
            let margin = (2.0 * MARGIN / self.len())
                .max(0.51 * self.spacing[axis])
                .min(0.25);
            lower[axis].min(upper[axis]) < -1.0 - margin
                || lower[axis].max(upper[axis]) > 1.0 + margin
        })
    }

    /// The share of the box that lies in gaps between the samples, or beyond them.
    pub fn empty_share(&self, lower: &[f64], upper: &[f64]) -> f64 {
        let dims = self.spacing.len();
        let cube = libm::pow(GAP / self.len(), 1.0 / dims as f64);
        let reach: Vec<_> = self
            .spacing
            .iter()
            .map(|spacing| cube.max((0.51 * spacing).min(MAX_GRID_REACH)))
            .collect();
        let mut centre = reach.clone();
        let empty = (0..PROBES).filter(|&probe| {
            let mut beyond = false;
            for axis in 0..dims {
                let share = sobol::coordinate(probe, axis, 0);
                let at = lower[axis] + share * (upper[axis] - lower[axis]);
                beyond |= at.abs() > 1.0 + reach[axis].min(0.25);
                // A cube that stuck out past a face would hold fewer samples.
                let limit = (1.0 - reach[axis]).max(0.0);
                centre[axis] = at.max(-limit).min(limit);
            }
            let near = |point: &[f64]| (0..dims).all(|j| (point[j] - centre[j]).abs() <= reach[j]);
            beyond || !self.points.chunks_exact(dims).any(near)
        });
        empty.count() as f64 / PROBES as f64
    }
}
