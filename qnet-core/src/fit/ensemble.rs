//! Trained nets, judged and averaged.

use alloc::vec;
use alloc::vec::Vec;

use super::levenberg::{Learner, Linearisation};
use super::matrix::Cholesky;
use super::net::Net;
use super::random::Random;
use super::sums::Sums;
use super::validation::{self, DRAWS, Trained};

/// Leave-one-out errors of a linearised net flatter it for each parameter, by about this much in
/// the logarithm for each sample.
const FLATTERY: f64 = 0.2;

/// A trained net, with what is known of its errors.
pub(crate) struct Member {
    pub learner: Learner,
    /// The mean logarithm of the outputs' relative leave-one-out errors.
    pub score: f64,
    pub training_error: f64,
    /// Whether samples with a leverage near 1 make much of some output's leave-one-out error.
    pub delicate: bool,
    posterior: Cholesky,
    residuals: Vec<f64>,
    /// How many parameters the data settle, for each output.
    determined: f64,
}

impl Member {
    pub async fn new(learner: &Learner, state: &Linearisation, sums: &Sums<'_>) -> Self {
        let posterior = learner.posterior(state, sums).await;
        let residuals = validation::leave_one_out(learner, &posterior, sums).await;
        let tempered = validation::tempered(sums.data, &learner.net, &residuals);
        let squares = validation::mean_squares(sums.data, &tempered);
        let untempered = validation::mean_squares(sums.data, &residuals);
        let varying = squares.iter().filter(|&&square| square > 0.0);
        let logarithms: f64 = varying
            .clone()
            .map(|&square| libm::log(square.max(1e-18)))
            .sum();
        let settled: f64 = state.determined.parameters.iter().sum();
        Self {
            learner: learner.clone(),
            score: logarithms / (2 * varying.count().max(1)) as f64,
            training_error: state.relative_error(),
            delicate: untempered
                .iter()
                .zip(&squares)
                .any(|(all, tempered)| *all > 2.0 * tempered),
            determined: settled / learner.net.outputs as f64,
            posterior,
            residuals,
        }
    }

    /// Whether this net is better than a smaller one.
    pub fn beats(&self, smaller: &Self) -> bool {
        let added = (self.determined - smaller.determined).max(0.0);
        self.score + FLATTERY * added / (self.learner.samples as f64) < smaller.score
    }
}

/// Each member's share of the average, in inverse proportion to its squared error.
fn shares(members: &[Member]) -> Vec<f64> {
    let weights = members.iter().map(|member| libm::exp(-2.0 * member.score));
    let total: f64 = weights.clone().sum();
    weights.map(|weight| weight / total).collect()
}

fn weighted<'a>(shares: &[f64], nets: impl Iterator<Item = &'a Net>) -> Net {
    Net::sum(&shares.iter().copied().zip(nets).collect::<Vec<_>>())
}

/// The members' average, and a bound on its training error.
pub(crate) fn preview(members: &[Member]) -> (Net, f64) {
    let shares = shares(members);
    let error = members
        .iter()
        .zip(&shares)
        .map(|(member, share)| member.training_error * share);
    (
        weighted(&shares, members.iter().map(|member| &member.learner.net)),
        error.sum(),
    )
}

/// The members' average. Its perturbations are theirs, plus a draw of their disagreement.
pub(crate) async fn average(members: &[Member], random: &mut Random, sums: &Sums<'_>) -> Trained {
    let shares = shares(members);
    let nets = || members.iter().map(|member| &member.learner.net);
    let mut residuals = vec![0.0; members[0].residuals.len()];
    let (mut draws, mut determined) = (Vec::new(), 0.0);
    let signs = random.seed();
    for (member, share) in members.iter().zip(&shares) {
        residuals
            .iter_mut()
            .zip(&member.residuals)
            .for_each(|(sum, r)| *sum += share * r);
        determined += share * member.determined;
        let Member {
            learner,
            posterior,
            residuals,
            ..
        } = member;
        draws.push(
            validation::perturbations(learner, posterior, residuals, signs, random, sums).await,
        );
    }

    // Few members show little of their disagreement. The benchmark set what stands in for it.
    let widening = libm::sqrt(
        1.0 + 0.8
            * shares
                .iter()
                .map(|share| share * share * share)
                .sum::<f64>(),
    );
    let perturbation = |draw: usize| {
        let mut change = weighted(&shares, draws.iter().map(|draws| &draws[draw]));
        change
            .parameters
            .iter_mut()
            .for_each(|change| *change *= widening);
        let mut contrast: Vec<_> = shares
            .iter()
            .map(|&s| random.sign() * libm::sqrt(s))
            .collect();
        let total: f64 = contrast.iter().sum();
        contrast
            .iter_mut()
            .zip(&shares)
            .for_each(|(weight, share)| *weight -= total * share);
        let disagreement = weighted(&contrast, nets());
        let output_layer = &disagreement.parameters[..disagreement.hidden_start()];
        change
            .parameters
            .iter_mut()
            .zip(output_layer)
            .for_each(|(change, x)| *change += x);
        change
    };
    Trained {
        perturbations: (0..DRAWS).map(perturbation).collect(),
        net: weighted(&shares, nets()),
        degrees_of_freedom: members[0].learner.samples as f64 - determined,
        residuals,
        survey: None,
    }
}
