//! The choice between the model's mean over its domain and the samples' plain mean.
//!
//! On evenly spread points the plain mean is good already, and a poor fit would only add noise to
//! it. The model's correction to the plain mean is therefore shrunk where its noise nears its
//! signal, through the output bias. That moves the model by at most about the correction's
//! uncertainty.

use alloc::vec;
use alloc::vec::Vec;

use super::backend::Features;
use super::data::Data;
use super::net::Net;
use super::random::Random;
use super::rows;
use super::sums::Sums;
use super::uncertainty::{box_means, error_draws};
use super::validation::Trained;

const SYMMETRIES: usize = 8;
/// The signal is measured on the fitted net, so it holds some noise too. This makes up for that.
const NOISE_WEIGHT: f64 = 2.5;
/// Shrinking by less than this gains nothing, and would move an exact fit off its samples.
const LEAST_SHRINKAGE: f64 = 0.1;

pub(crate) async fn shift_biases(trained: &mut Trained, random: &mut Random, sums: &Sums<'_>) {
    let (data, net) = (sums.data, &trained.net);
    let lower = data.units.normalise_point(&data.units.domain_lower);
    let upper = data.units.normalise_point(&data.units.domain_upper);
    // The plain mean stands for the domain only if the samples lie in it and roughly fill it.
    let fills =
        |(low, high): (&f64, &f64)| (-2.0..=-1.0).contains(low) && (1.0..=2.0).contains(high);
    if !lower.iter().zip(&upper).all(fills) {
        return;
    }
    // Standardised values have a plain mean of 0.
    let Ok(model) = net.model() else { return };
    let corrections = box_means(&model, &lower, &upper);

    // The signal is how far the plain mean errs on functions like the net: on its mirror images,
    // which have the same integral but were not fitted to these points.
    let mut signals = vec![0.0; net.outputs];
    for _ in 0..SYMMETRIES {
        let image = mirror_image(net, &lower, &upper, random);
        let means = mean_row(data, &image, Features::Output, sums).await;
        for (output, signal) in signals.iter_mut().enumerate() {
            let error = means[net.neurons + 1 + output] + corrections[output];
            *signal += error * error / SYMMETRIES as f64;
        }
    }

    let features = mean_row(data, net, Features::All, sums).await;
    let mut shifts = Vec::new();
    for (output, (correction, signal)) in corrections.iter().zip(signals).enumerate() {
        let Ok(draws) = error_draws(net, &trained.perturbations, output) else {
            return;
        };
        let mut noise = 0.0;
        for (mut error, change) in box_means(&draws, &lower, &upper)
            .into_iter()
            .zip(&trained.perturbations)
        {
            net.chain(output, &features, |index, slope| {
                error -= slope * change.parameters[index]
            });
            noise += NOISE_WEIGHT * error * error / trained.perturbations.len() as f64;
        }
        // The ratio is squared to leave clear signals alone, and to mistrust doubtful ones more.
        let clarity = signal.max(correction * correction / 2.0) / (noise + f64::MIN_POSITIVE);
        let shrinkage = 1.0 / (1.0 + clarity * clarity);
        shifts.push(if shrinkage < LEAST_SHRINKAGE {
            0.0
        } else {
            shrinkage * correction
        });
    }
    let bias = net.neurons;
    for (output, shift) in shifts.into_iter().enumerate() {
        trained.net.output_mut(output)[bias] -= shift;
    }
}

/// The net with the box's axes shuffled and flipped at random.
fn mirror_image(net: &Net, lower: &[f64], upper: &[f64], random: &mut Random) -> Net {
    let mut image = net.clone();
    let mut order: Vec<_> = (0..net.dims).collect();
    random.shuffle(&mut order);
    for (from, &to) in order.iter().enumerate() {
        let stretch = random.sign() * (upper[from] - lower[from]) / (upper[to] - lower[to]);
        let offset = (lower[from] + upper[from] - stretch * (lower[to] + upper[to])) / 2.0;
        for (neuron, weight) in net.hidden(from + 1).iter().enumerate() {
            image.hidden_mut(to + 1)[neuron] = weight * stretch;
            image.hidden_mut(0)[neuron] += weight * offset;
        }
    }
    image
}

/// The weighted mean of the samples' rows.
async fn mean_row(data: &Data, net: &Net, features: Features, sums: &Sums<'_>) -> Vec<f64> {
    let mut means = vec![0.0; features.width(net)];
    for first in (0..data.len()).step_by(8 * rows::BLOCK) {
        let samples = first..data.len().min(first + 8 * rows::BLOCK);
        sums.monitor
            .spend((64 * means.len() * samples.len()) as f64)
            .await;
        rows::for_each_block(data, net, features, samples, &mut |_, rows, count| {
            for row in (0..count).map(|i| rows.row(i)) {
                let scale = row[net.neurons] / data.len() as f64;
                means
                    .iter_mut()
                    .zip(row)
                    .for_each(|(mean, x)| *mean += scale * x);
            }
        });
    }
    means
}
