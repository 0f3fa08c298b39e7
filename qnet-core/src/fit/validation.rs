//! What a trained net would have done on samples that it had not seen, and on other samples.

use alloc::vec;
use alloc::vec::Vec;

use super::backend::Features;
use super::data::Data;
use super::levenberg::Learner;
use super::matrix::{Cholesky, Matrix};
use super::net::Net;
use super::random::Random;
use super::rows::{self, BLOCK};
use super::sums::Sums;

/// Draws behind each error bar, whose width they settle to 9%.
pub(crate) const DRAWS: usize = 64;
/// The linearisation says nothing about a sample that alone settles a parameter.
const MAX_LEVERAGE: f64 = 0.95;

/// What a trainer hands back.
pub(crate) struct Trained {
    pub net: Net,
    /// Held-out or leave-one-out residuals of the first so many samples, a row of outputs each.
    pub residuals: Vec<f64>,
    /// Random changes of the net's parameters, of the size by which they are uncertain.
    pub perturbations: Vec<Net>,
    /// The samples less the parameters that they settle, for each output.
    pub degrees_of_freedom: f64,
}

/// Each output's weighted mean square of residuals of the first so many samples.
pub(crate) fn mean_squares(data: &Data, residuals: &[f64]) -> Vec<f64> {
    let (mut sums, mut total) = (vec![0.0; data.outputs], 0.0);
    for (row, weight) in residuals.chunks_exact(data.outputs).zip(&data.weights) {
        sums.iter_mut()
            .zip(row)
            .for_each(|(sum, r)| *sum += weight * r * r);
        total += weight;
    }
    sums.iter().map(|sum| sum / total).collect()
}

/// Leave-one-out residuals of the first `count` samples, to first order: each residual over 1 less
/// its leverage.
pub(crate) async fn leave_one_out(
    learner: &Learner,
    posterior: &Cholesky,
    count: usize,
    sums: &Sums<'_>,
) -> Vec<f64> {
    let (net, data) = (&learner.net, sums.data);
    let size = net.parameters.len();
    let first_residual = Features::All.width(net) - net.outputs;
    let mut residuals = vec![0.0; count * net.outputs];
    for first in (0..count).step_by(BLOCK) {
        let range = first..count.min(first + BLOCK);
        for (output, noise) in learner.prior.noise.iter().enumerate() {
            rows::for_each_block(
                data,
                net,
                Features::All,
                range.clone(),
                &mut |_, rows, count| {
                    let mut jacobian = Matrix::zeros(size, count);
                    for i in 0..count {
                        net.chain(output, rows.row(i), |index, slope| {
                            jacobian.row_mut(index)[i] = slope
                        });
                    }
                    for (i, variance) in posterior.inverse_forms(jacobian).iter().enumerate() {
                        let residual = rows.row(i)[first_residual + output]
                            / libm::sqrt(data.weights[first + i]);
                        let leverage = (noise * variance).min(MAX_LEVERAGE);
                        residuals[(first + i) * net.outputs + output] = residual / (1.0 - leverage);
                    }
                },
            );
            sums.monitor
                .spend((size * (size + 128) * range.len()) as f64)
                .await;
        }
    }
    residuals
}

/// A linearised wild bootstrap: how the parameters move when each leave-one-out residual is added
/// to its value with a random sign, and the prior's mean is drawn from the prior. Nets given the
/// same `seed` get the same signs.
pub(crate) async fn perturbations(
    learner: &Learner,
    posterior: &Cholesky,
    residuals: &[f64],
    seed: u64,
    random: &mut Random,
    sums: &Sums<'_>,
) -> Vec<Net> {
    let (net, data) = (&learner.net, sums.data);
    let (count, width) = (residuals.len() / net.outputs, Features::All.width(net));
    let precisions = learner.prior.precisions(net);
    let mut draws = vec![net.clone(); DRAWS];
    for draw in &mut draws {
        for (index, force) in draw.parameters.iter_mut().enumerate() {
            *force = random.sign() * libm::sqrt(precisions[index] + posterior.shift()[index]);
        }
    }
    for (output, noise) in learner.prior.noise.iter().enumerate() {
        let mut signs = Random::new(seed);
        let mut forces = Matrix::zeros(DRAWS, width);
        let mut errors = Matrix::zeros(BLOCK, DRAWS);
        rows::for_each_block(
            data,
            net,
            Features::All,
            0..count,
            &mut |first, rows, count| {
                for i in 0..count {
                    let error = residuals[(first + i) * net.outputs + output]
                        * libm::sqrt(data.weights[first + i]);
                    errors.row_mut(i).fill_with(|| signs.sign() * error);
                }
                forces.add_products(&errors, rows, count);
            },
        );
        let scale = noise * libm::sqrt(learner.samples as f64 / count as f64);
        for (index, draw) in draws.iter_mut().enumerate() {
            net.chain(output, forces.row(index), |at, force| {
                draw.parameters[at] += scale * force
            });
        }
        sums.monitor.spend((4 * DRAWS * width * count) as f64).await;
    }
    for draw in &mut draws {
        posterior.solve(&mut draw.parameters);
    }
    draws
}
