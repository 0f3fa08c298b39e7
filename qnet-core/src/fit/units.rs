//! Between the caller's units and the normalised ones that the trainers work in.

use alloc::vec;
use alloc::vec::Vec;

use super::net::Net;
use crate::{Model, Result, Weights};

/// The samples' bounds become [−1, 1], and each output gets mean 0 and standard deviation 1.
#[derive(Clone, Debug)]
pub(crate) struct Units {
    pub sample_lower: Vec<f64>,
    pub sample_upper: Vec<f64>,
    pub domain_lower: Vec<f64>,
    pub domain_upper: Vec<f64>,
    pub means: Vec<f64>,
    /// 0 for a constant output.
    pub deviations: Vec<f64>,
}

impl Units {
    /// Differences come first, so that an offset costs no accuracy.
    pub fn normalise(&self, axis: usize, x: f64) -> f64 {
        let (lower, upper) = (self.sample_lower[axis], self.sample_upper[axis]);
        ((x - lower) + (x - upper)) / (upper - lower)
    }

    pub fn normalise_point(&self, point: &[f64]) -> Vec<f64> {
        point
            .iter()
            .enumerate()
            .map(|(axis, &x)| self.normalise(axis, x))
            .collect()
    }

    pub fn standardise(&self, output: usize, value: f64) -> f64 {
        // Halves cannot overflow when they are subtracted.
        self.shrink(output, value / 2.0 - self.means[output] / 2.0) * 2.0
    }

    fn shrink(&self, output: usize, size: f64) -> f64 {
        if self.deviations[output] > 0.0 {
            size / self.deviations[output]
        } else {
            0.0
        }
    }

    /// The net as a model in the caller's units.
    pub fn model(&self, net: &Net) -> Result<Model> {
        let scaled = net.model()?.scaled(&self.deviations, &self.means)?;
        let (w1, b1, w2, b2) = (&scaled.w1(), scaled.b1(), &scaled.w2(), scaled.b2());
        let (lower, upper) = (&self.sample_lower, &self.sample_upper);
        Model::new(Weights {
            lower,
            upper,
            w1,
            b1,
            w2,
            b2,
        })?
        .with_domain(&self.domain_lower, &self.domain_upper)
    }

    /// The inverse of [`model`](Self::model).
    pub fn net(&self, model: &Model) -> Result<Net> {
        let (dims, outputs, k) = (self.sample_lower.len(), self.means.len(), model.neurons());
        let model = model.with_domain(&self.sample_lower, &self.sample_upper)?;
        let mut net = Net::zeros(dims, outputs, k);
        for output in 0..outputs {
            let row = net.output_mut(output);
            for (weight, &original) in row.iter_mut().zip(model.output_weights(output)) {
                *weight = self.shrink(output, original);
            }
            row[k] = self.standardise(output, model.b2()[output]);
        }
        net.hidden_mut(0).copy_from_slice(model.b1());
        for (i, weight) in model.w1().into_iter().enumerate() {
            net.hidden_mut(i % dims + 1)[i / dims] = weight;
        }
        Ok(net)
    }
}

/// The smallest and the largest number in each column of the listed rows.
pub(crate) fn bounds(table: &[f64], width: usize, rows: &[usize]) -> (Vec<f64>, Vec<f64>) {
    let (mut lower, mut upper) = (vec![f64::INFINITY; width], vec![f64::NEG_INFINITY; width]);
    for row in rows {
        for (column, &x) in table[row * width..][..width].iter().enumerate() {
            lower[column] = lower[column].min(x);
            upper[column] = upper[column].max(x);
        }
    }
    (lower, upper)
}
