//! A net after one run of training, judged on the held-out samples.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::descent::Descent;
use super::passes::BATCH;
use super::survey::Survey;
use super::task::Task;
use crate::fit::net::Net;
use crate::fit::random::Random;
use crate::fit::validation::{Trained, mean_squares};

/// A stage sees so many samples, and so many more for each parameter and for each sample.
const BASE_VISITS: f64 = 3e5;
const PARAMETER_VISITS: f64 = 40.0;
const SAMPLE_VISITS: f64 = 0.2;
/// It stops sooner after so many rounds of the samples, or so many visits times the parameters of
/// one neuron. That keeps the time linear in the neurons.
const MAX_ROUNDS: f64 = 200.0;
const MAX_WORK: f64 = 7.5e6;

#[derive(Clone)]
pub struct Stage {
    /// The live neurons.
    pub net: Net,
    /// Standardised residuals of the held-out samples, and then of as many others.
    pub residuals: Vec<f64>,
}

impl Stage {
    /// Trains `net` for `effort` times the steps that suit its size.
    pub async fn run(
        task: &Task<'_>,
        net: Net,
        effort: usize,
        progress: Range<f64>,
        random: &mut Random,
    ) -> Self {
        let (count, parameters) = (task.data.len() as f64, net.parameters.len() as f64);
        let visits = (BASE_VISITS + PARAMETER_VISITS * parameters + SAMPLE_VISITS * count)
            .min(MAX_ROUNDS * count)
            .min(MAX_WORK / (net.dims + 1 + net.outputs) as f64);
        let mut descent = Descent::new(task, net, random);
        descent
            .train(effort * (visits as usize / BATCH + 32), progress)
            .await;
        Self {
            residuals: descent.residuals(2 * task.held_out).await,
            net: descent.net(),
        }
    }

    /// The share by which the held-out error has fallen from the `old` residuals, and its standard error.
    pub fn gain(&self, old: &[f64], task: &Task<'_>) -> (f64, f64) {
        let (outputs, count) = (task.data.outputs, task.held_out);
        let scales = mean_squares(task.data, &old[..count * outputs]);
        let varying = scales.iter().filter(|&&scale| scale > 0.0).count() as f64;
        let (mut sum, mut squares, mut total) = (0.0, 0.0, 0.0);
        for (sample, weight) in task.data.weights[..count].iter().enumerate() {
            let pairs = old[sample * outputs..]
                .iter()
                .zip(&self.residuals[sample * outputs..]);
            let falls = pairs
                .zip(&scales)
                .map(|((old, new), scale)| (old * old - new * new) / (scale + 1e-30));
            let fall = weight * falls.sum::<f64>();
            sum += fall;
            squares += fall * fall;
            total += 2.0 * weight * varying;
        }
        let scatter = (squares - sum * sum / count as f64).max(0.0);
        (sum / total, libm::sqrt(scatter) / total)
    }

    /// Whether the gain on `old` is more than `margin`, and more than its standard error.
    pub fn beats(&self, old: &[f64], margin: f64, task: &Task<'_>) -> bool {
        let (gain, standard_error) = self.gain(old, task);
        gain > margin.max(standard_error)
    }

    /// Takes the mean out of the residuals, and records them for the error bars.
    pub async fn finish(self, task: &Task<'_>, random: &mut Random) -> Trained {
        let (data, outputs) = (task.data, task.data.outputs);
        let mut net = task.whole(&self.net);
        let mut residuals = Descent::new(task, self.net, random)
            .residuals(data.len())
            .await;
        let mut squares = vec![];
        for output in 0..outputs {
            let column = residuals[output..]
                .iter()
                .step_by(outputs)
                .zip(&data.weights);
            let mean = column.map(|(r, weight)| r * weight).sum::<f64>() / data.len() as f64;
            let bias = net.neurons;
            net.output_mut(output)[bias] += mean;

            let (mut sums, mut totals) = ([0.0; 2], [0.0; 2]);
            for (sample, weight) in data.weights.iter().enumerate() {
                let residual = &mut residuals[sample * outputs + output];
                *residual -= mean;
                let side = usize::from(sample < task.held_out);
                sums[side] += weight * *residual * *residual;
                totals[side] += weight;
            }
            squares.push((sums[0] / totals[0], sums[1] / totals[1]));
        }
        let survey = Survey::new(data, &residuals, squares, task.monitor).await;
        residuals.truncate(task.held_out * outputs);
        Trained {
            net,
            residuals,
            perturbations: Vec::new(),
            degrees_of_freedom: task.held_out as f64,
            survey: Some(survey),
        }
    }
}
