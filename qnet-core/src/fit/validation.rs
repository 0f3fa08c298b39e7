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
use super::wide::Survey;

/// Draws behind each error bar, whose width they settle to 9%.
pub(crate) const DRAWS: usize = 64;
/// Beyond this, a residual is mostly what the iterations left unconverged.
const MAX_LEVERAGE: f64 = 0.9999;
/// Samples on which a net is judged.
const MAX_RESIDUALS: usize = 8192;
/// Outputs share their neurons, and so have like leverages. Those past this many borrow them.
const MAX_LEVERAGES: usize = 4;

/// What a trainer hands back.
pub(crate) struct Trained {
    pub net: Net,
    /// Held-out or leave-one-out residuals of the first so many samples, a row of outputs each.
    pub residuals: Vec<f64>,
    /// Random changes of the net's parameters, of the size by which they are uncertain.
    pub perturbations: Vec<Net>,
    /// The samples less the parameters that they settle, for each output.
    pub degrees_of_freedom: f64,
    /// The error bars of a wide net, which has no perturbations.
    pub survey: Option<Survey>,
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

/// Left-out residuals, each held to a multiple of the fitted one. Otherwise a lone sample in a
/// corner would speak for the whole domain.
pub(crate) fn tempered(data: &Data, net: &Net, left_out: &[f64]) -> Vec<f64> {
    let fitted = rows::residuals(data, net, left_out.len() / net.outputs);
    let pairs = fitted.iter().zip(left_out);
    pairs
        .map(|(fitted, left_out)| left_out.abs().min(30.0 * fitted.abs()).copysign(*left_out))
        .collect()
}

/// Residuals of the first samples as if each had been left out. For those that the net learnt
/// from, that is to first order the residual over 1 less its leverage.
pub(crate) async fn leave_one_out(
    learner: &Learner,
    posterior: &Cholesky,
    sums: &Sums<'_>,
) -> Vec<f64> {
    let (net, data) = (&learner.net, sums.data);
    let (size, outputs) = (net.parameters.len(), net.outputs);
    let mut residuals = rows::residuals(data, net, data.len().min(MAX_RESIDUALS));
    let learnt = learner.samples.min(MAX_RESIDUALS);
    let groups = outputs.min(MAX_LEVERAGES);
    for first in (0..learnt).step_by(BLOCK) {
        let range = first..learnt.min(first + BLOCK);
        for output in 0..groups {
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
                        let leverage = (learner.prior.noise[output] * variance).min(MAX_LEVERAGE);
                        let row = &mut residuals[(first + i) * outputs..][output..outputs];
                        row.iter_mut()
                            .step_by(groups)
                            .for_each(|residual| *residual /= 1.0 - leverage);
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

/// A linearised wild bootstrap: how the parameters move when each value gets an error of its
/// residual's size with a random sign, and the prior's mean is drawn from the prior. Nets given
/// the same seed for `signs` get the same signs.
pub(crate) async fn perturbations(
    learner: &Learner,
    posterior: &Cholesky,
    left_out: &[f64],
    signs: u64,
    random: &mut Random,
    sums: &Sums<'_>,
) -> Vec<Net> {
    let net = &learner.net;
    let count = learner.samples.min(left_out.len() / net.outputs);
    let precisions = learner.prior.precisions(net);
    let mut draws = vec![net.clone(); DRAWS];
    for draw in &mut draws {
        for (index, force) in draw.parameters.iter_mut().enumerate() {
            *force = random.sign() * libm::sqrt(precisions[index] + posterior.shift()[index]);
        }
    }
    let fitted = rows::residuals(sums.data, net, count);
    for (output, noise) in learner.prior.noise.iter().enumerate() {
        // A fitted residual is too small and a left-out one too large, by the same factor.
        let scale = noise * libm::sqrt(learner.samples as f64 / count as f64);
        let force = |sample: usize| {
            let at = sample * net.outputs + output;
            scale * libm::sqrt(fitted[at] * left_out[at] * sums.data.weights[sample])
        };
        push(&mut draws, net, output, sums.data, count, &force, signs);
        let force = |_| libm::sqrt(noise * learner.gap_weight);
        push(
            &mut draws,
            net,
            output,
            &sums.gaps,
            sums.gaps.len(),
            &force,
            !signs,
        );
        sums.monitor
            .spend((4 * DRAWS * Features::All.width(net) * count) as f64)
            .await;
    }
    for draw in &mut draws {
        posterior.solve(&mut draw.parameters);
        sums.monitor
            .spend((8 * precisions.len() * precisions.len()) as f64)
            .await;
    }
    draws
}

/// Adds Jᵀ(± force) of one output over the first `count` samples to each draw.
fn push(
    draws: &mut [Net],
    net: &Net,
    output: usize,
    data: &Data,
    count: usize,
    force: &dyn Fn(usize) -> f64,
    signs: u64,
) {
    let mut signs = Random::new(signs);
    let mut totals = Matrix::zeros(DRAWS, Features::All.width(net));
    let mut forces = Matrix::zeros(BLOCK, DRAWS);
    rows::for_each_block(
        data,
        net,
        Features::All,
        0..count,
        &mut |first, rows, count| {
            for i in 0..count {
                let size = force(first + i);
                forces.row_mut(i).fill_with(|| signs.sign() * size);
            }
            totals.add_products(&forces, rows, count);
        },
    );
    for (index, draw) in draws.iter_mut().enumerate() {
        net.chain(output, totals.row(index), |at, total| {
            draw.parameters[at] += total
        });
    }
}
