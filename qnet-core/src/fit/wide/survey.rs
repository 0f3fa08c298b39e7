//! Error bars from the residuals of the samples in a box.
//!
//! The error of the model's mean over a box is the mean of its residuals there. The samples in the
//! box estimate that, each standing for its share of a cell of a k-d tree, so that they need not be
//! evenly spread. The bar is a sum of the size of the estimate and of its standard error.

use alloc::vec;
use alloc::vec::Vec;

use super::growth::split;
use crate::fit::data::Data;
use crate::fit::monitor::Monitor;

/// The most samples in a cell, and the fewest that a spread is taken from.
const NEIGHBOURS: usize = 32;
/// The bar's two terms, with room for residuals that have long tails and that neighbours share.
const BIASES: f64 = 1.25;
const STANDARD_ERRORS: f64 = 2.5;
/// The share of a box that evenly spread samples may seem to leave empty.
const CHANCE_GAPS: f64 = 0.01;
/// What is added for a box with no samples near it, in standard deviations of the values.
const EMPTY_BOX: f64 = 5.0;

/// Works in normalised coordinates and standardised values.
#[derive(Clone, Debug)]
pub struct Survey {
    dims: usize,
    /// For each sample its point, the volume that it stands for, and its residuals.
    rows: Vec<f32>,
    /// For each output, the mean squares of residuals on training and on held-out samples.
    squares: Vec<(f64, f64)>,
}

impl Survey {
    pub async fn new(
        data: &Data,
        residuals: &[f64],
        squares: Vec<(f64, f64)>,
        monitor: &Monitor,
    ) -> Self {
        let (dims, outputs) = (data.dims, data.outputs);
        let mut order: Vec<usize> = (0..data.len()).collect();
        let mut rows = Vec::with_capacity(data.len() * (dims + 1 + outputs));
        let mut cells = vec![(&mut order[..], vec![(-1.0, 1.0); dims], 0)];
        while let Some((samples, mut sides, axis)) = cells.pop() {
            monitor.spend(500.0 * samples.len() as f64).await;
            if samples.len() > NEIGHBOURS {
                let (middle, at) = split(samples, &|sample| data.point(sample)[axis]);
                let ((low, high), mut other) = (samples.split_at_mut(middle), sides.clone());
                (sides[axis].1, other[axis].0) = (at, at);
                cells.push((low, sides, (axis + 1) % dims));
                cells.push((high, other, (axis + 1) % dims));
                continue;
            }
            let volume: f64 = sides.iter().map(|(from, to)| (to - from) / 2.0).product();
            let weight: f64 = samples.iter().map(|&sample| data.weights[sample]).sum();
            for &sample in &*samples {
                let share = (volume * data.weights[sample] / weight).max(1e-30);
                let residuals = &residuals[sample * outputs..][..outputs];
                let row = data.point(sample).iter().chain([&share]).chain(residuals);
                rows.extend(row.map(|&number| number as f32));
            }
        }
        Self {
            dims,
            rows,
            squares,
        }
    }

    /// The half-width of a 95% interval for each output's mean over a box, of which `empty_share`
    /// lies away from the samples.
    pub fn half_widths(&self, lower: &[f64], upper: &[f64], empty_share: f64) -> Vec<f64> {
        let (dims, outputs) = (self.dims, self.squares.len());
        let (mut inside, mut around) = (Tally::new(outputs), Tally::new(outputs));
        let mut nearest: Vec<(f64, &[f32])> = Vec::new();
        for row in self.rows.chunks_exact(dims + 1 + outputs) {
            let mut distance = f64::MIN;
            for ((&at, a), b) in row.iter().zip(lower).zip(upper) {
                distance =
                    distance.max((f64::from(at) - (a + b) / 2.0).abs() - (b - a).abs() / 2.0);
            }
            if distance <= 0.0 {
                inside.add(&row[dims..]);
            }
            if nearest
                .get(NEIGHBOURS - 1)
                .is_none_or(|last| distance < last.0)
            {
                nearest.truncate(NEIGHBOURS - 1);
                let place = nearest.partition_point(|other| other.0 < distance);
                nearest.insert(place, (distance, &row[dims..]));
            }
        }
        nearest.iter().for_each(|(_, row)| around.add(row));

        let count = inside.volume * inside.volume / inside.squared_volume;
        let count = if count > 1.0 { count } else { 1.0 };
        let spread = if count < NEIGHBOURS as f64 {
            &around
        } else {
            &inside
        };
        let samples = (self.rows.len() / (dims + 1 + outputs)) as f64;
        let sparseness = (samples * spread.squared_volume / spread.volume).max(1.0);
        // Errors grow with the depth of a gap, and so with its share.
        let gap = (empty_share - CHANCE_GAPS).max(0.0);
        let half_width = |(output, &(training, held_out)): (usize, &(f64, f64))| {
            let local = spread.squares[output] / spread.squared_volume;
            // What overfitting hides lies where residuals are large, and where samples are sparse.
            let places = 0.5 * local / (training + 1e-300) + sparseness * sparseness;
            let hidden = (held_out - training).max(0.0) * places;
            let standard_error = libm::sqrt((local + hidden) / count);
            let bias = inside.sums[output].abs() / (inside.volume + 1e-300);
            BIASES * bias + STANDARD_ERRORS * standard_error + EMPTY_BOX * gap * gap
        };
        self.squares.iter().enumerate().map(half_width).collect()
    }
}

/// Sums over samples of their volumes v and residuals r: Σv, Σv², Σvr and Σ(vr)².
struct Tally {
    volume: f64,
    squared_volume: f64,
    sums: Vec<f64>,
    squares: Vec<f64>,
}

impl Tally {
    fn new(outputs: usize) -> Self {
        Self {
            volume: 0.0,
            squared_volume: 0.0,
            sums: vec![0.0; outputs],
            squares: vec![0.0; outputs],
        }
    }

    fn add(&mut self, row: &[f32]) {
        let volume = f64::from(row[0]);
        self.volume += volume;
        self.squared_volume += volume * volume;
        for ((sum, square), &residual) in self.sums.iter_mut().zip(&mut self.squares).zip(&row[1..])
        {
            let term = volume * f64::from(residual);
            *sum += term;
            *square += term * term;
        }
    }
}
