//! Error bars on a model's mean over any box.

use alloc::vec;
use alloc::vec::Vec;

use super::net::Net;
use super::validation::Trained;
use crate::kernel::{Kernels, Spread};
use crate::{Model, Result, Weights};

/// The step of central differences in a hidden weight, which balances their errors near 10⁻¹⁰.
const STEP: f64 = 1.0 / 16384.0;

/// Works in normalised coordinates and standardised values.
#[derive(Clone, Debug)]
pub(crate) struct Uncertainty {
    /// For each output, a model whose outputs are random draws of that output's error.
    draws: Vec<Model>,
    quantile: f64,
}

impl Uncertainty {
    pub fn new(trained: &Trained) -> Result<Self> {
        let draws = (0..trained.net.outputs)
            .map(|output| error_draws(&trained.net, &trained.perturbations, output));
        Ok(Self {
            draws: draws.collect::<Result<_>>()?,
            quantile: student_quantile(trained.degrees_of_freedom),
        })
    }

    /// The half-width of a 95% interval for each output's mean over a box.
    pub fn half_widths(&self, lower: &[f64], upper: &[f64]) -> Vec<f64> {
        let half_width = |draws: &Model| {
            let errors = box_means(draws, lower, upper);
            let variance = errors.iter().map(|e| e * e).sum::<f64>() / errors.len() as f64;
            self.quantile * libm::sqrt(variance)
        };
        self.draws.iter().map(half_width).collect()
    }
}

/// The means of a model on [−1, 1]ᵈ over a box, which may be flat or reversed.
fn box_means(model: &Model, lower: &[f64], upper: &[f64]) -> Vec<f64> {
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
fn error_draws(net: &Net, perturbations: &[Net], output: usize) -> Result<Model> {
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
