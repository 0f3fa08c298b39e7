//! The features and residuals of each sample, as [`Features`] lays them out.

use alloc::vec::Vec;
use core::ops::Range;

use super::backend::Features;
use super::data::Data;
use super::matrix::{Matrix, dot};
use super::monitor::{Monitor, STEP_WORK};
use super::net::Net;
use super::product::PAD;
use crate::simd::math::sigmoid_and_slope;
use crate::simd::{self, Kernel, Lanes};

/// Samples whose rows are held at once.
pub(crate) const BLOCK: usize = 128;

/// Calls `visit` with the index of a block's first sample, the block's rows and their number. Each
/// row is multiplied by the square root of its sample's weight.
pub(crate) fn for_each_block(
    data: &Data,
    net: &Net,
    features: Features,
    samples: Range<usize>,
    visit: &mut dyn FnMut(usize, &Matrix, usize),
) {
    let mut hidden = Matrix::zeros(net.dims + 1, net.neurons.next_multiple_of(PAD));
    for row in 0..=net.dims {
        hidden.row_mut(row)[..net.neurons].copy_from_slice(net.hidden(row));
    }
    let mut rows = Matrix::zeros(BLOCK, features.width(net));
    let mut slopes = Matrix::zeros(1, net.neurons.next_multiple_of(PAD));
    for first in samples.clone().step_by(BLOCK) {
        let samples = first..samples.end.min(first + BLOCK);
        let (count, slopes) = (samples.len(), slopes.row_mut(0));
        simd::run(Fill {
            data,
            net,
            features,
            samples,
            hidden: &hidden,
            slopes,
            rows: &mut rows,
        });
        visit(first, &rows, count);
    }
}

/// The residuals of the first `count` samples, a row of outputs each.
pub(crate) fn residuals(data: &Data, net: &Net, count: usize) -> Vec<f64> {
    let mut residuals = Vec::with_capacity(count * net.outputs);
    push_residuals(data, net, 0..count, &mut residuals);
    residuals
}

fn push_residuals(data: &Data, net: &Net, samples: Range<usize>, residuals: &mut Vec<f64>) {
    for_each_block(
        data,
        net,
        Features::Output,
        samples,
        &mut |first, rows, count| {
            for i in 0..count {
                let scale = libm::sqrt(data.weights[first + i]);
                residuals.extend(rows.row(i)[net.neurons + 1..].iter().map(|r| r / scale));
            }
        },
    );
}

/// [`residuals`] in short steps, for many samples or many neurons.
pub(crate) async fn paced_residuals(
    data: &Data,
    net: &Net,
    count: usize,
    monitor: &Monitor,
) -> Vec<f64> {
    let sample_work = 10.0 * Net::size(net.dims, net.outputs, net.neurons + 8) as f64;
    let step = ((STEP_WORK / sample_work) as usize).max(BLOCK);
    let mut residuals = Vec::with_capacity(count * net.outputs);
    for first in (0..count).step_by(step) {
        let samples = first..count.min(first + step);
        push_residuals(data, net, samples.clone(), &mut residuals);
        monitor.spend(sample_work * samples.len() as f64).await;
    }
    residuals
}

struct Fill<'a> {
    data: &'a Data,
    net: &'a Net,
    features: Features,
    samples: Range<usize>,
    /// The net's hidden layer, padded to whole vectors.
    hidden: &'a Matrix,
    slopes: &'a mut [f64],
    rows: &'a mut Matrix,
}

impl Kernel<f64> for Fill<'_> {
    type Output = ();

    /// Each run of a row is stored in whole vectors, whose overhang the next run overwrites.
    #[inline(always)]
    fn run<V: Lanes<Real = f64>>(self, token: V::Token) {
        let Self {
            data,
            net,
            features,
            samples,
            hidden,
            slopes,
            rows,
        } = self;
        let (k, first_residual) = (net.neurons, features.width(net) - net.outputs);
        for (i, sample) in samples.enumerate() {
            let (point, row) = (data.point(sample), rows.tail_mut(i));
            let scale = libm::sqrt(data.weights[sample]);
            for first in (0..k).step_by(V::LEN) {
                let mut argument = V::load(token, &hidden.row(0)[first..]);
                for (axis, &u) in point.iter().enumerate() {
                    argument = V::load(token, &hidden.row(axis + 1)[first..])
                        .madd(V::splat(token, u), argument);
                }
                let (activation, slope) = sigmoid_and_slope(argument);
                // Products of tinier numbers would be subnormal, and very slow.
                let (floor, scale) = (V::splat(token, 1e-60), V::splat(token, scale));
                (activation.at_least(floor) * scale).store(&mut row[first..]);
                (slope.at_least(floor) * scale).store(&mut slopes[first..]);
            }
            row[k] = scale;
            if features == Features::All {
                for (run, &u) in [1.0].iter().chain(point).enumerate() {
                    let run = &mut row[k + 1 + run * k..];
                    for first in (0..k).step_by(V::LEN) {
                        (V::load(token, &slopes[first..]) * V::splat(token, u))
                            .store(&mut run[first..]);
                    }
                }
            }
            for (output, value) in data.value(sample).iter().enumerate() {
                let weights = net.output(output);
                let fitted = dot::<V>(token, &weights[..k], &row[..k]);
                row[first_residual + output] = scale * (value - weights[k]) - fitted;
            }
        }
    }
}
