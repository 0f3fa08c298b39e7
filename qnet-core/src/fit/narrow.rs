//! The trainer for nets of up to some hundreds of neurons. It grows the net in stages, trains each
//! by Levenberg–Marquardt, and stops when the leave-one-out error no longer falls.

use alloc::vec::Vec;

use super::growth;
use super::levenberg::Learner;
use super::matrix::Cholesky;
use super::net::Net;
use super::plan::Plan;
use super::random::Random;
use super::sums::Sums;
use super::validation::{self, Trained};

/// Memory grows with the square of the parameters, and time with their cube.
pub(crate) const MAX_PARAMETERS: usize = 4096;

struct Stage {
    learner: Learner,
    posterior: Cholesky,
    residuals: Vec<f64>,
    determined: f64,
    /// The mean logarithm of the outputs' leave-one-out errors.
    score: f64,
}

pub(crate) async fn train(plan: &Plan, sums: &mut Sums<'_>) -> Trained {
    let data = sums.data;
    let (dims, outputs, count) = (data.dims, data.outputs, data.len());
    let mut random = Random::new(plan.seed ^ 1);
    let parameters = (12.0 * libm::sqrt(count as f64)).min(800.0) as usize;
    let most = plan
        .neurons
        .unwrap_or((parameters / (dims + 1 + outputs)).max(2));
    let mut learner = Learner::new(
        plan.warm_start
            .clone()
            .unwrap_or(Net::zeros(dims, outputs, 0)),
        count,
    );
    if plan
        .neurons
        .is_some_and(|neurons| neurons < learner.net.neurons)
    {
        growth::choose(&mut learner, 0, most, sums).await;
    }
    let mut neurons = if learner.net.neurons > 0 {
        learner.net.neurons
    } else {
        most.min(4)
    };
    let mut best: Option<Stage> = None;
    let mut failures = 0;
    let best = loop {
        let size = Net::size(dims, outputs, neurons);
        let last = neurons >= most;
        learner.samples = if last {
            count
        } else {
            count.min(1024.max(32 * size))
        };
        if neurons > learner.net.neurons {
            growth::grow(&mut learner, neurons, sums, &mut random).await;
        }
        let mut state = learner.start(sums).await;
        let mut stalls = 0;
        for iteration in 0..30 {
            let fall = learner.iterate(&mut state, sums).await;
            let error =
                state.squared_errors().iter().sum::<f64>() / (learner.samples * outputs) as f64;
            sums.monitor.show(&learner.net, libm::sqrt(error));
            let share = neurons as f64 / most as f64;
            sums.monitor
                .end_iteration(share * share * (0.25 + iteration as f64 / 40.0))
                .await;
            stalls = if fall < 3e-3 { stalls + 1 } else { 0 };
            if stalls == 3 {
                break;
            }
        }
        let posterior = learner.posterior(&state, sums).await;
        let residuals =
            validation::leave_one_out(&learner, &posterior, learner.samples.min(8192), sums).await;
        let squares = validation::mean_squares(data, &residuals);
        let score =
            squares.iter().map(|s| libm::log(s + 1e-18)).sum::<f64>() / (2 * outputs) as f64;
        let determined = state.determined.parameters.iter().sum::<f64>() / outputs as f64;
        let stage = Stage {
            learner: learner.clone(),
            posterior,
            residuals,
            determined,
            score,
        };
        let kept = match best.take() {
            Some(best) if plan.neurons.is_none() && best.score < stage.score + 0.01 => {
                failures += 1;
                best
            }
            _ => stage,
        };
        if last || failures == 2 {
            break kept;
        }
        best = Some(kept);
        neurons = most.min(if neurons < 32 {
            2 * neurons
        } else {
            neurons * 3 / 2
        });
    };
    let Stage {
        learner,
        posterior,
        residuals,
        determined,
        ..
    } = best;
    let perturbations = validation::perturbations(
        &learner,
        &posterior,
        &residuals,
        plan.seed ^ 2,
        &mut random,
        sums,
    )
    .await;
    Trained {
        degrees_of_freedom: learner.samples as f64 - determined,
        net: learner.net,
        residuals,
        perturbations,
    }
}
