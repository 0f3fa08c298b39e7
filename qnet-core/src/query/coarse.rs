//! Evaluation in the least code, on micromath's exponential.

use core::ops::Deref;

use crate::{Network, Result, check};

/// The exponential is off by up to 0.24% of itself, which moves this by at most a quarter of that.
fn sigmoid(z: f32) -> f32 {
    // micromath mishandles results near the ends of the float's range.
    1.0 / (1.0 + micromath::F32(-z.clamp(-20.0, 20.0)).exp().0)
}

impl<W: Deref<Target = [f32]>> Network<W> {
    /// [`eval`](Self::eval) in less flash and stack, to within 10⁻³ of Σ|w2|. It needs the
    /// `micromath` feature, which changes no other function.
    pub fn eval_coarse(&self, points: &[f32], values: &mut [f32]) -> Result<()> {
        let (layers, dims, outputs) = (self.layers(), self.dims(), self.outputs());
        let count = check::rows("points", points, dims)?;
        check::output("values", values, count, outputs)?;
        for (row, value) in values.iter_mut().enumerate() {
            let (point, output) = (&points[row / outputs * dims..][..dims], row % outputs);
            *value = layers.b2[output];
            for (neuron, weight) in self.output_weights(output).iter().enumerate() {
                // Inner coordinates are found again for each neuron, so that none is stored.
                let mut z = layers.b1[neuron];
                for (axis, &x) in point.iter().enumerate() {
                    z += layers.weights::<f32>((), axis, neuron) * layers.inner_centre(axis, x, x);
                }
                // micromath would turn the NaN of an overflow into a number.
                *value += weight * if z.is_nan() { z } else { sigmoid(z) };
            }
        }
        check::result("a value", values)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Error, ModelRef, Weights};

    const WEIGHTS: Weights<f32> = Weights {
        lower: &[-1.0, 2.0],
        upper: &[1.0, 6.0],
        w1: &[1.0, 0.0, -3.0, 5.0],
        b1: &[0.0, 0.5],
        w2: &[1.0, 0.0, 0.25, -0.75],
        b2: &[0.0, 7.0],
    };

    #[test]
    fn error_is_below_a_thousandth_of_the_output_weights() {
        let model = ModelRef::new(WEIGHTS).unwrap();
        let sigmoid = |z: f64| 1.0 / (1.0 + libm::exp(-z));
        let mut worst = 0.0_f64;
        for x in (-120_000..=120_000)
            .map(|i| i as f32 / 1000.0)
            .chain([-1e30, 1e30])
        {
            let mut values = [0.0; 4];
            model.eval_coarse(&[0.0, 2.0, x, 5.0], &mut values).unwrap();
            let (first, second) = (sigmoid(x.into()), sigmoid(3.0 - 3.0 * f64::from(x)));
            let exact = [first, 7.0 + 0.25 * first - 0.75 * second];
            for (&value, exact) in values[2..].iter().zip(exact) {
                worst = worst.max((f64::from(value) - exact).abs());
            }
        }
        std::println!("largest error: {worst:.2e}");
        assert!(worst < 1e-3, "{worst}");
    }

    #[test]
    fn an_overflow_is_an_error() {
        let result = ModelRef::new(WEIGHTS)
            .unwrap()
            .eval_coarse(&[f32::MAX; 2], &mut [0.0; 2]);
        assert!(matches!(result, Err(Error::Overflow { .. })));
    }
}
