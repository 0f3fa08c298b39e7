//! Levenberg–Marquardt with variable projection: only the hidden layer is damped, and the output
//! layer is solved for anew at each trial.

use alloc::vec;
use alloc::vec::Vec;

use super::backend::Features;
use super::matrix::{Cholesky, Matrix};
use super::net::Net;
use super::prior::Prior;
use super::sums::{Moments, Sums};

/// Iterations between updates of how far the data settle each parameter, which cost one or two
/// factorisations.
const EVIDENCE_INTERVAL: usize = 4;
/// Trials from one Jacobian before the net counts as converged.
const MAX_TRIALS: usize = 8;

/// A net in training.
#[derive(Clone)]
pub(crate) struct Learner {
    pub net: Net,
    pub prior: Prior,
    /// How many of the samples it learns from.
    pub samples: usize,
    /// In multiples of the hidden weights' prior precision.
    damping: f64,
}

/// The Gauss–Newton model of the objective around a net.
pub(crate) struct Linearisation {
    moments: Moments,
    /// How far the data settle each parameter, from 0 to 1.
    pub determined: Net,
    age: usize,
}

impl Linearisation {
    /// Each output's weighted sum of squared residuals.
    pub fn squared_errors(&self) -> Vec<f64> {
        self.moments.squared_errors()
    }
}

impl Learner {
    pub fn new(net: Net, samples: usize) -> Self {
        Self {
            prior: Prior::new(net.dims, net.outputs),
            net,
            samples,
            damping: 10.0,
        }
    }

    /// Solves for the output layer, and prepares to iterate.
    pub async fn start(&mut self, sums: &mut Sums<'_>) -> Linearisation {
        let mut net = self.net.clone();
        self.solve_output_layer(&mut net, sums).await;
        self.net = net;
        self.damping = self.damping.clamp(1.0, 1e4);
        let moments = sums.moments(&self.net, Features::All, self.samples).await;
        let mut state = Linearisation {
            moments,
            determined: self.net.clone(),
            age: 0,
        };
        self.update_prior(&mut state, sums).await;
        state
    }

    /// One iteration. Returns the fall in the objective, a χ², for each sample and output.
    pub async fn iterate(&mut self, state: &mut Linearisation, sums: &mut Sums<'_>) -> f64 {
        let before = self.objective(&self.net, &state.squared_errors());
        let descent = self.descent(&state.moments);
        let precisions = self.prior.precisions(&self.net);
        for _ in 0..MAX_TRIALS {
            let mut step = descent.clone();
            self.factorise(&state.moments, self.damping, sums)
                .await
                .solve(&mut step);
            let mut trial = self.net.clone();
            let mut predicted = 0.0;
            for (index, parameter) in trial.parameters.iter_mut().enumerate() {
                *parameter += step[index];
                predicted += step[index] * descent[index];
                if index >= self.net.hidden_start() {
                    predicted += self.damping * precisions[index] * step[index] * step[index];
                }
            }
            let squared_errors = self.solve_output_layer(&mut trial, sums).await;
            let fall = before - self.objective(&trial, &squared_errors);
            if fall > 0.0 {
                // Nielsen's rule.
                let surprise = 2.0 * fall / predicted - 1.0;
                self.damping *= (1.0 - surprise * surprise * surprise).clamp(0.2, 2.0);
                self.damping = self.damping.max(1e-2);
                self.net = trial;
                state.moments = sums.moments(&self.net, Features::All, self.samples).await;
                self.update_prior(state, sums).await;
                return fall / (self.samples * self.net.outputs) as f64;
            }
            self.damping = (self.damping * 5.0).max(1.0);
        }
        0.0
    }

    /// The factor of the posterior's precision matrix.
    pub async fn posterior(&self, state: &Linearisation, sums: &Sums<'_>) -> Cholesky {
        self.factorise(&state.moments, 0.0, sums).await
    }

    async fn update_prior(&mut self, state: &mut Linearisation, sums: &Sums<'_>) {
        if state.age.is_multiple_of(EVIDENCE_INTERVAL) {
            let posterior = self.posterior(state, sums).await;
            let variances = posterior.inverse_diagonal();
            sums.monitor.spend(posterior.work()).await;
            let precisions = self.prior.precisions(&self.net);
            for (index, determined) in state.determined.parameters.iter_mut().enumerate() {
                let precision = precisions[index] + posterior.shift()[index];
                *determined = (1.0 - precision * variances[index]).clamp(0.0, 1.0);
            }
        }
        state.age += 1;
        self.prior.update(
            &self.net,
            &state.determined,
            &state.squared_errors(),
            self.samples,
        );
    }

    fn objective(&self, net: &Net, squared_errors: &[f64]) -> f64 {
        let misfit = squared_errors
            .iter()
            .zip(&self.prior.noise)
            .map(|(error, p)| error * p);
        let penalty = self.prior.precisions(net).into_iter().zip(&net.parameters);
        misfit
            .chain(penalty.map(|(precision, weight)| precision * weight * weight))
            .sum()
    }

    /// Minus half the objective's gradient.
    fn descent(&self, moments: &Moments) -> Vec<f64> {
        let net = &self.net;
        let mut descent = vec![0.0; net.parameters.len()];
        for (output, &noise) in self.prior.noise.iter().enumerate() {
            let correlations = moments.correlations(output);
            net.chain(output, &correlations, |index, slope| {
                descent[index] += noise * slope
            });
        }
        for (index, precision) in self.prior.precisions(net).iter().enumerate() {
            descent[index] -= precision * net.parameters[index];
        }
        descent
    }

    /// Factorises JᵀJ plus the prior's precisions and the damping.
    async fn factorise(&self, moments: &Moments, damping: f64, sums: &Sums<'_>) -> Cholesky {
        let net = &self.net;
        let (k, hidden, size) = (net.neurons, net.hidden_start(), net.parameters.len());
        let mut matrix = Matrix::zeros(size, size);
        let mut gains = vec![0.0; size - hidden];
        for (output, &noise) in self.prior.noise.iter().enumerate() {
            // A hidden parameter's derivative is its feature times its neuron's output weight.
            for row in gains.chunks_exact_mut(k) {
                row.copy_from_slice(&net.output(output)[..k]);
            }
            let first = output * (k + 1);
            for i in 0..=k {
                let (row, sums) = (matrix.row_mut(first + i), moments.row(i));
                for (entry, sum) in row[first + i..=first + k].iter_mut().zip(&sums[i..]) {
                    *entry = noise * sum;
                }
                add_scaled(&mut row[hidden..], noise, &gains, &sums[k + 1..]);
            }
            for (i, gain) in gains.iter().enumerate() {
                let (row, sums) = (matrix.row_mut(hidden + i), moments.row(k + 1 + i));
                add_scaled(
                    &mut row[hidden + i..],
                    noise * gain,
                    &gains[i..],
                    &sums[k + 1 + i..],
                );
            }
        }
        for (index, precision) in self.prior.precisions(net).iter().enumerate() {
            let damping = if index < hidden { 0.0 } else { damping };
            matrix.row_mut(index)[index] += precision * (1.0 + damping);
        }
        let factor = Cholesky::new(&matrix, moments.epsilon);
        sums.monitor.spend(factor.work()).await;
        factor
    }

    /// Moves the output layer of `net` to its optimum, and returns each output's squared error.
    async fn solve_output_layer(&self, net: &mut Net, sums: &mut Sums<'_>) -> Vec<f64> {
        let moments = sums.moments(net, Features::Output, self.samples).await;
        let k = net.neurons;
        let mut squared_errors = moments.squared_errors();
        let mut matrix = Matrix::zeros(k + 1, k + 1);
        for (output, squared_error) in squared_errors.iter_mut().enumerate() {
            let ridge = self.prior.output[output] / self.prior.noise[output];
            let ridge = |i: usize| if i < k { ridge } else { 0.0 };
            let weights = net.output_mut(output);
            let correlations = moments.correlations(output);
            let mut step = correlations.clone();
            for i in 0..=k {
                matrix.row_mut(i).copy_from_slice(&moments.row(i)[..=k]);
                matrix.row_mut(i)[i] += ridge(i);
                step[i] -= ridge(i) * weights[i];
            }
            let factor = Cholesky::new(&matrix, moments.epsilon);
            factor.solve(&mut step);
            // |r - Φs|² = |r|² - 2 s·Φᵀr + s·ΦᵀΦs, and the normal equations give the last term.
            let rounding = *squared_error * moments.epsilon;
            for i in 0..=k {
                weights[i] += step[i];
                let held_back = ridge(i) * weights[i] + factor.shift()[i] * step[i];
                *squared_error -= step[i] * (correlations[i] + held_back);
            }
            *squared_error = squared_error.abs() + rounding;
        }
        squared_errors
    }
}

/// `target += scale * a * b`, element by element.
fn add_scaled(target: &mut [f64], scale: f64, a: &[f64], b: &[f64]) {
    for ((target, a), b) in target.iter_mut().zip(a).zip(b) {
        *target += scale * a * b;
    }
}
