//! A model with its weights at hand, and what they mean for `f32`.

use qnet_core::{Model, Weights};

/// The promised error of a mean, as a share of Σ|w2|.
const TOLERANCE: f64 = 1e-5;
/// The usual error of a mean is 2 × 10⁻⁷ of the root of Σw2². Where that root is this many times
/// the values, they keep fewer than four digits.
const MAX_CANCELLATION: f64 = 500.0;
/// Points at which a model is tried for the size of its values.
const PROBES: usize = 64;

pub struct Network {
    pub model: Model,
    w1: Vec<f64>,
    w2: Vec<f64>,
}

impl Network {
    pub fn new(weights: Weights<'_>) -> qnet_core::Result<Self> {
        Ok(Self {
            model: Model::new(weights)?,
            w1: weights.w1.to_vec(),
            w2: weights.w2.to_vec(),
        })
    }

    /// One neuron's weights on the inputs.
    pub fn hidden(&self, neuron: usize) -> &[f64] {
        &self.w1[neuron * self.model.dims()..][..self.model.dims()]
    }

    /// One output's weights on the neurons.
    pub fn output(&self, output: usize) -> &[f64] {
        &self.w2[output * self.model.neurons()..][..self.model.neurons()]
    }

    /// The listed neurons alone, with no output biases.
    pub fn select(&self, neurons: &[usize]) -> qnet_core::Result<Model> {
        let model = &self.model;
        let w1: Vec<_> = (neurons.iter().flat_map(|&i| self.hidden(i)).copied()).collect();
        let b1: Vec<_> = neurons.iter().map(|&i| model.b1()[i]).collect();
        let w2: Vec<_> = (0..model.outputs())
            .flat_map(|output| neurons.iter().map(move |&i| self.output(output)[i]))
            .collect();
        Model::new(Weights {
            lower: model.lower(),
            upper: model.upper(),
            w1: &w1,
            b1: &b1,
            w2: &w2,
            b2: &vec![0.0; model.outputs()],
        })
    }

    /// How far a mean of one output may be from the core's. It is infinite if Σ|w2| overflows.
    pub fn tolerance(&self, output: usize) -> f64 {
        let magnitude: f64 = self.output(output).iter().map(|w| w.abs()).sum();
        // Adding a large bias rounds even in f64.
        let rounding = 1e-12 * self.model.b2()[output].abs() + f64::MIN_POSITIVE;
        TOLERANCE * magnitude + rounding
    }

    /// Whether some output's weights cancel too much for `f32`, given the `largest` mean seen of
    /// each. Those may all come from a quiet corner, so a doubt is settled over the whole domain.
    pub fn cancels(&self, mut largest: Vec<f64>) -> bool {
        let cancels = |largest: &[f64]| {
            largest.iter().enumerate().any(|(output, &largest)| {
                let size = largest.max(f64::MIN_POSITIVE);
                let squares = self.output(output).iter().map(|w| (w / size).powi(2));
                squares.sum::<f64>().sqrt() > MAX_CANCELLATION
            })
        };
        if !cancels(&largest) {
            return false;
        }
        let mut values = vec![0.0; PROBES * self.model.outputs()];
        if self.model.eval(&self.probes(), &mut values).is_ok() {
            raise(&mut largest, &values);
        }
        cancels(&largest)
    }

    /// A Kronecker sequence over the domain, from its centre on.
    fn probes(&self) -> Vec<f64> {
        let (dims, lower, upper) = (self.model.dims(), self.model.lower(), self.model.upper());
        (0..PROBES * dims)
            .map(|i| {
                let (probe, axis) = (i / dims, i % dims);
                let step = (4.0 * axis as f64 + 2.0).sqrt();
                lower[axis] + (0.5 + probe as f64 * step).fract() * (upper[axis] - lower[axis])
            })
            .collect()
    }
}

/// Raises each of `largest` to the largest magnitude in its column of `rows`.
pub fn raise(largest: &mut [f64], rows: &[f64]) {
    for row in rows.chunks_exact(largest.len()) {
        for (largest, value) in largest.iter_mut().zip(row) {
            *largest = largest.max(value.abs());
        }
    }
}
