//! What is left to learn after the net that training starts from.

use alloc::vec::Vec;

use super::descent::midpoint;
use crate::fit::data::Data;
use crate::fit::monitor::Monitor;
use crate::fit::net::Net;
use crate::fit::rows::paced_residuals;
use crate::fit::sums::Sums;
use crate::fit::validation::mean_squares;

const MAX_HELD_OUT: usize = 8192;
/// In units of the first residuals.
const MAX_LIVE_WEIGHT: f64 = 30.0;
/// Past this bias, `f32` cannot place a step finely enough.
const MAX_LIVE_BIAS: f64 = 1e5;

/// Neurons whose output weights dwarf the residuals cancel too finely for `f32` and for noisy
/// steps, so they are frozen. The live ones fit the rest, in units of the first residuals.
pub struct Task<'a> {
    pub data: &'a Data,
    pub monitor: &'a Monitor,
    pub threads: usize,
    /// So many samples, from the first on, are never trained on.
    pub held_out: usize,
    /// A row of outputs for each sample.
    pub targets: Vec<f64>,
    /// Each output's unit, in standard deviations of its values.
    pub units: Vec<f64>,
    pub frozen: Net,
}

impl<'a> Task<'a> {
    /// Returns the live part of `start` too. If `start` was fitted to the same samples, `unseen`
    /// holds its leave-one-out residuals on the first so many.
    pub async fn new(start: &Net, unseen: Option<&[f64]>, sums: &Sums<'a>) -> (Self, Net) {
        let (data, outputs, count) = (sums.data, start.outputs, sums.data.len());
        let held_out = (count / 12)
            .max((count / 4).clamp(1, 128))
            .min(unseen.map_or(MAX_HELD_OUT, |all| MAX_HELD_OUT.min(all.len() / outputs)));
        let seen = paced_residuals(data, start, held_out, sums.monitor).await;
        let unseen = unseen.map_or(&seen[..], |all| &all[..seen.len()]);
        let mut units = mean_squares(data, unseen);
        units.iter_mut().for_each(|unit| *unit = libm::sqrt(*unit));

        let (live, frozen): (Vec<usize>, Vec<usize>) = (0..start.neurons).partition(|&neuron| {
            let small =
                |(output, unit)| start.output(output)[neuron].abs() <= MAX_LIVE_WEIGHT * unit;
            units.iter().enumerate().all(small) && start.hidden(0)[neuron].abs() < MAX_LIVE_BIAS
        });
        let (mut live, mut frozen) = (start.select(&live), start.select(&frozen));
        let per_unit = |output: usize| {
            if units[output] > 1e-100 {
                1.0 / units[output]
            } else {
                0.0
            }
        };
        for output in 0..outputs {
            // The frozen part takes the offset, so that the targets are small.
            let (offset, live_bias, frozen_bias) =
                (midpoint(&live, output), live.neurons, frozen.neurons);
            live.output_mut(output)[live_bias] = -offset;
            frozen.output_mut(output)[frozen_bias] += offset;
            live.output_mut(output)
                .iter_mut()
                .for_each(|weight| *weight *= per_unit(output));
        }

        let mut targets = paced_residuals(data, &frozen, count, sums.monitor).await;
        // The start has seen the held-out samples. This undoes what it gained by that.
        for ((target, unseen), seen) in targets.iter_mut().zip(unseen).zip(&seen) {
            *target += unseen - seen;
        }
        for row in targets.chunks_exact_mut(outputs) {
            row.iter_mut()
                .enumerate()
                .for_each(|(output, target)| *target *= per_unit(output));
        }
        let task = Self {
            data,
            monitor: sums.monitor,
            threads: sums.threads,
            held_out,
            targets,
            units,
            frozen,
        };
        (task, live)
    }

    /// Makes `live` the fit's current model. `squares` are its outputs' mean squared residuals.
    pub fn show(&self, live: &Net, squares: &[f64]) {
        let squares = squares
            .iter()
            .zip(&self.units)
            .map(|(square, unit)| square * unit * unit);
        let error = libm::sqrt(squares.sum::<f64>() / live.outputs as f64);
        self.monitor.show(&self.whole(live), error);
    }

    /// The frozen neurons and the `live` ones, as one net for the standardised values.
    pub fn whole(&self, live: &Net) -> Net {
        let mut live = live.clone();
        for (output, unit) in self.units.iter().enumerate() {
            live.output_mut(output)
                .iter_mut()
                .for_each(|weight| *weight *= unit);
        }
        Net::sum(&[(1.0, &self.frozen), (1.0, &live)])
    }
}
