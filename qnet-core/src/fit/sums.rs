//! Sums over the samples, from the back end or the CPU.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::backend::{Backend, Features, Request};
use super::data::Data;
use super::gaps;
use super::matrix::Matrix;
use super::monitor::{Monitor, STEP_WORK};
use super::net::Net;
use super::rows::{self, BLOCK};

/// The matrix that a [`Request`] asks for.
pub(crate) struct Moments {
    pub width: usize,
    /// The machine epsilon that it was summed with.
    pub epsilon: f64,
    outputs: usize,
    sums: Matrix,
}

impl Moments {
    /// Valid from the diagonal on.
    pub fn row(&self, row: usize) -> &[f64] {
        self.sums.row(row)
    }

    pub fn at(&self, i: usize, j: usize) -> f64 {
        self.row(i.min(j))[i.max(j)]
    }

    /// Each feature's product with one output's residuals.
    pub fn correlations(&self, output: usize) -> Vec<f64> {
        let features = self.width - self.outputs;
        (0..features)
            .map(|i| self.at(i, features + output))
            .collect()
    }

    /// Each output's weighted sum of squared residuals.
    pub fn squared_errors(&self) -> Vec<f64> {
        (self.width - self.outputs..self.width)
            .map(|i| self.at(i, i))
            .collect()
    }
}

/// What a trainer works with.
pub(crate) struct Sums<'a> {
    pub data: &'a Data,
    /// Stand-ins for the samples that `data` lacks.
    pub gaps: Data,
    pub monitor: &'a Monitor,
    pub backend: Option<Box<dyn Backend>>,
    pub threads: usize,
}

impl<'a> Sums<'a> {
    pub fn new(
        data: &'a Data,
        monitor: &'a Monitor,
        backend: Option<Box<dyn Backend>>,
        threads: usize,
    ) -> Self {
        Self {
            data,
            gaps: gaps::stand_ins(data),
            monitor,
            backend,
            threads,
        }
    }

    /// Adds the stand-ins to the moments of the samples, with this weight each.
    pub fn add_gaps(&self, moments: &mut Moments, net: &Net, features: Features, weight: f64) {
        rows::for_each_block(
            &self.gaps,
            net,
            features,
            0..self.gaps.len(),
            &mut |_, rows, count| {
                moments.sums.add_gram(weight, rows, count);
            },
        );
    }

    pub async fn moments(&mut self, net: &Net, features: Features, samples: usize) -> Moments {
        let (width, outputs) = (features.width(net), net.outputs);
        // Below 64 features, making the rows costs more than multiplying them.
        let sample_work = (width * (width + 64)) as f64;
        let mut sums = Matrix::zeros(width, width);

        if let Some(backend) = &mut self.backend {
            let reply = backend
                .moments(Request {
                    net,
                    features,
                    samples,
                })
                .await;
            let whole = |sums: &Vec<f64>| {
                sums.len() == width * width && sums.iter().all(|sum| sum.is_finite())
            };
            if let Some(reply) = reply.filter(whole) {
                for (i, row) in reply.chunks_exact(width).enumerate() {
                    sums.row_mut(i).copy_from_slice(row);
                }
                self.monitor.spend(sample_work * samples as f64).await;
                return Moments {
                    width,
                    epsilon: backend.epsilon(),
                    outputs,
                    sums,
                };
            }
            self.backend = None;
        }

        let step = ((STEP_WORK / sample_work) as usize * self.threads)
            .max(1)
            .next_multiple_of(BLOCK);
        for first in (0..samples).step_by(step) {
            let range = first..samples.min(first + step);
            let work = sample_work * range.len() as f64;
            let data = self.data;
            // Each thread owns a band of the matrix, so that each entry is summed in one order.
            let threads = self.threads.min(1 + (10.0 * work / STEP_WORK) as usize);
            sums.in_bands(threads, |band| {
                rows::for_each_block(data, net, features, range.clone(), &mut |_, rows, count| {
                    band.add_gram(rows, count);
                });
            });
            self.monitor.spend(work).await;
        }
        Moments {
            width,
            epsilon: f64::EPSILON,
            outputs,
            sums,
        }
    }
}
