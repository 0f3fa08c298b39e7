//! Seeded inputs for property tests.

use qnet_core::{Model, Weights};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// A repeatable stream of test inputs.
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The stream for a seed.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Uniform between the limits.
    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// `len` numbers, uniform between the limits.
    pub fn vector(&mut self, len: usize, low: f64, high: f64) -> Vec<f64> {
        (0..len).map(|_| self.uniform(low, high)).collect()
    }

    /// ±10ᵖ, with p uniform between the limits.
    pub fn power(&mut self, low: f64, high: f64) -> f64 {
        10_f64
            .powf(self.uniform(low, high))
            .copysign(self.uniform(-1.0, 1.0))
    }

    /// `count` points in the model's domain.
    pub fn points(&mut self, model: &Model, count: usize) -> Vec<f64> {
        let axes = (0..count * model.dims()).map(|i| i % model.dims());
        axes.map(|axis| self.uniform(model.lower()[axis], model.upper()[axis]))
            .collect()
    }

    /// A smooth model on an off-centre domain. `f32` holds its corners exactly.
    pub fn model(&mut self, dims: usize, neurons: usize, outputs: usize) -> Model {
        let eighths = |values: Vec<f64>| {
            values
                .iter()
                .map(|x| (x * 8.0).round() / 8.0)
                .collect::<Vec<_>>()
        };
        Model::new(Weights {
            lower: &eighths(self.vector(dims, -1.0, 0.5)),
            upper: &eighths(self.vector(dims, 1.0, 2.5)),
            w1: &self.vector(neurons * dims, -2.5, 2.5),
            b1: &self.vector(neurons, -2.0, 2.0),
            w2: &self.vector(outputs * neurons, -1.0, 1.0),
            b2: &self.vector(outputs, -1.0, 1.0),
        })
        .expect("the weights are valid")
    }
}
