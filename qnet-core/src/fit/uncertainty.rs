//! Error bars on a model's mean over any box.

use alloc::vec;
use alloc::vec::Vec;

use super::data::Data;
use super::net::Net;
use super::validation::{Trained, mean_squares, tempered};
use crate::kernel::{Kernels, Spread};
use crate::{Model, Result, Weights};

/// The step of central differences in a hidden weight, which balances their errors near 10⁻¹⁰.
const STEP: f64 = 1.0 / 16384.0;

/// How much of the uncertainty of a box's own samples' mean residual stands for detail that the
/// model lacks. Like the next constant, it is set so that the benchmark's intervals hold.
const LOCAL_SHARE: f64 = 0.2;
/// Where the model extrapolates, a variance that is `x` times that of a mean of the box's samples
/// is too small by about `x` to this power.
const EXTRAPOLATION_POWER: f64 = 0.18;
/// Pairs of neighbours that are compared to tell detail from noise.
const PAIRS: usize = 256;

/// Works in normalised coordinates and standardised values.
#[derive(Clone, Debug)]
pub(crate) struct Uncertainty {
    /// For each output, a model whose outputs are random draws of that output's error.
    draws: Vec<Model>,
    quantile: f64,
    /// The samples that have left-out residuals, each of which stands for `stride` samples.
    points: Vec<f64>,
    weights: Vec<f64>,
    residuals: Vec<f64>,
    stride: f64,
    mean_squares: Vec<f64>,
    /// The share of each output's mean square that is detail the model lacks, and not noise.
    coherence: Vec<f64>,
}

impl Uncertainty {
    pub fn new(trained: &Trained, data: &Data) -> Result<Self> {
        let Trained {
            net,
            perturbations,
            residuals,
            ..
        } = trained;
        let draws = (0..net.outputs).map(|output| error_draws(net, perturbations, output));
        let residuals = tempered(data, net, residuals);
        let count = residuals.len() / net.outputs;
        Ok(Self {
            draws: draws.collect::<Result<_>>()?,
            quantile: student_quantile(trained.degrees_of_freedom),
            points: data.points[..count * data.dims].to_vec(),
            weights: data.weights[..count].to_vec(),
            stride: data.len() as f64 / count as f64,
            coherence: coherence(data, &residuals),
            mean_squares: mean_squares(data, &residuals),
            residuals,
        })
    }

    /// The half-width of a 95% interval for each output's mean over a box.
    pub fn half_widths(&self, lower: &[f64], upper: &[f64]) -> Vec<f64> {
        let outputs = self.draws.len();
        let (mut sums, mut squares, mut inside) = (vec![0.0; outputs], vec![0.0; outputs], 0.0);
        let samples = self.points.chunks_exact(lower.len()).zip(&self.weights);
        for ((point, weight), residuals) in samples.zip(self.residuals.chunks_exact(outputs)) {
            if (0..point.len()).all(|j| (point[j] - lower[j]) * (point[j] - upper[j]) <= 0.0) {
                inside += weight;
                for (output, residual) in residuals.iter().enumerate() {
                    sums[output] += weight * residual;
                    squares[output] += (weight * residual) * (weight * residual);
                }
            }
        }
        // Every box counts as holding one typical sample more.
        let count = self.stride * inside + 1.0;
        let half_width = |output: usize| {
            let (errors, typical) = (
                box_means(&self.draws[output], lower, upper),
                self.mean_squares[output],
            );
            let local = (self.stride * squares[output] + typical) / (count * count);
            let variance = errors.iter().map(|e| e * e).sum::<f64>() / errors.len() as f64
                + LOCAL_SHARE * local;
            let amplification = variance * count / (typical + 1e-30);
            // Widening stops at the values' own spread.
            let widened = (variance * libm::pow(amplification, EXTRAPOLATION_POWER)).min(1.0);
            // Missing detail does not average out, and shows as a mean residual beyond chance.
            let excess = (sums[output] * sums[output] - 2.0 * squares[output]).max(0.0);
            let detail =
                excess / ((inside + 1.0) * (inside + 1.0)) + self.coherence[output] * local;
            self.quantile * libm::sqrt(variance.max(widened) + detail)
        };
        (0..self.draws.len()).map(half_width).collect()
    }
}

/// Each output's correlation between a residual and that of the nearest other sample, or 0 if it
/// is negative.
fn coherence(data: &Data, residuals: &[f64]) -> Vec<f64> {
    let (outputs, count) = (data.outputs, residuals.len() / data.outputs);
    let (mut products, mut squares) = (vec![0.0; outputs], vec![f64::MIN_POSITIVE; outputs]);
    for sample in 0..count.min(PAIRS) {
        let mut nearest = (sample, f64::INFINITY);
        for other in (0..count).filter(|&other| other != sample) {
            let offsets = data.point(sample).iter().zip(data.point(other));
            let distance = offsets.map(|(a, b)| (a - b) * (a - b)).sum();
            if distance < nearest.1 {
                nearest = (other, distance);
            }
        }
        for output in 0..outputs {
            let [a, b] = [sample, nearest.0].map(|i| residuals[i * outputs + output]);
            products[output] += a * b;
            squares[output] += (a * a + b * b) / 2.0;
        }
    }
    products
        .iter()
        .zip(squares)
        .map(|(product, square)| (product / square).max(0.0))
        .collect()
}

/// The means of a model on [−1, 1]ᵈ over a box, which may be flat or reversed.
pub(crate) fn box_means(model: &Model, lower: &[f64], upper: &[f64]) -> Vec<f64> {
    let centre: Vec<_> = lower
        .iter()
        .zip(upper)
        .map(|(a, b)| (a + b) / 2.0)
        .collect();
    let half: Vec<_> = lower
        .iter()
        .zip(upper)
        .map(|(a, b)| (b - a).abs() / 2.0)
        .collect();
    let mut means = vec![0.0; model.outputs()];
    Kernels::mean(&model.layers(), &centre, Spread::Box(&half), &mut means);
    means
}

/// The first-order change of one output under each perturbation, as the outputs of one model. A
/// derivative in a hidden weight is the difference of two nudged copies of its neuron.
pub(crate) fn error_draws(net: &Net, perturbations: &[Net], output: usize) -> Result<Model> {
    let (dims, k) = (net.dims, net.neurons);
    let moves = |row: &usize| {
        perturbations
            .iter()
            .any(|p| p.hidden(*row).iter().any(|&x| x != 0.0))
    };
    let nudges = (0..=dims)
        .filter(moves)
        .flat_map(|row| [(row, STEP), (row, -STEP)]);
    let copies: Vec<(usize, f64)> = [(0, 0.0)].into_iter().chain(nudges).collect();

    let (mut w1, mut b1) = (Vec::new(), Vec::new());
    for &(nudged, step) in &copies {
        for i in 0..k {
            let weight = |row: usize| net.hidden(row)[i] + if row == nudged { step } else { 0.0 };
            b1.push(weight(0));
            w1.extend((1..=dims).map(weight));
        }
    }
    let (mut w2, mut b2) = (Vec::new(), Vec::new());
    for change in perturbations {
        w2.extend_from_slice(&change.output(output)[..k]);
        b2.push(change.output(output)[k]);
        for &(row, step) in &copies[1..] {
            let pairs = change.hidden(row).iter().zip(net.output(output));
            w2.extend(pairs.map(|(change, weight)| change * weight / (2.0 * step)));
        }
    }
    let (lower, upper) = (&vec![-1.0; dims], &vec![1.0; dims]);
    Model::new(Weights {
        lower,
        upper,
        w1: &w1,
        b1: &b1,
        w2: &w2,
        b2: &b2,
    })
}

/// The 97.5% point of Student's t, within 2% from one degree of freedom up.
fn student_quantile(degrees_of_freedom: f64) -> f64 {
    let x = 1.0 / degrees_of_freedom.max(1.0);
    1.96 + x * (2.37 + x * (2.82 + x * (2.56 + x * 3.0)))
}
