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
            mean_squares: mean_squares(data, &residuals),
            residuals,
        })
    }

    /// The half-width of a 95% interval for each output's mean over a box.
    pub fn half_widths(&self, lower: &[f64], upper: &[f64]) -> Vec<f64> {
        // An empty box counts as holding one typical sample.
        let (mut squares, mut weight_inside) = (self.mean_squares.clone(), 1.0);
        let samples = self.points.chunks_exact(lower.len()).zip(&self.weights);
        for ((point, weight), residuals) in samples.zip(self.residuals.chunks_exact(squares.len()))
        {
            if point
                .iter()
                .zip(lower.iter().zip(upper))
                .all(|(x, (a, b))| (x - a) * (x - b) <= 0.0)
            {
                weight_inside += self.stride * weight;
                for (square, residual) in squares.iter_mut().zip(residuals) {
                    *square += self.stride * (weight * residual) * (weight * residual);
                }
            }
        }
        let half_width = |output: usize| {
            let errors = box_means(&self.draws[output], lower, upper);
            let variance = errors.iter().map(|e| e * e).sum::<f64>() / errors.len() as f64
                + LOCAL_SHARE * squares[output] / (weight_inside * weight_inside);
            let amplification = variance * weight_inside / (self.mean_squares[output] + 1e-30);
            // Widening stops at the values' own spread.
            let widened = variance * libm::pow(amplification, EXTRAPOLATION_POWER);
            self.quantile * libm::sqrt(variance.max(widened.min(1.0)))
        };
        (0..self.draws.len()).map(half_width).collect()
    }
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
