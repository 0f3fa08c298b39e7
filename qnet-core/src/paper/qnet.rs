//! The paper's fixed network, which integrates a neuron by a signed sum over a box's vertices.

use super::{SignMatrix, polylog};
use crate::{Error, Result, check};

/// The Q-NET for d dimensions: a hidden layer of 2ᵈ polylogarithms, whose input weights are the
/// [`SignMatrix`] and whose output weights are its rows' parities.
///
/// It works on [−1, 1]ᵈ. For another box, pass each weight times the box's half-width, and the
/// neuron's argument at the box's centre as the bias. (Putting the limits into the sign matrix,
/// as the paper suggests, integrates the mirrored box.)
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QNet {
    signs: SignMatrix,
}

/// A neuron's mean by the vertex route.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct VertexMean {
    /// The mean over [−1, 1]ᵈ. The integral is 2ᵈ times this.
    pub value: f64,
    /// A bound on its error. The route divides by the weights, so small ones make this large.
    pub rounding_error: f64,
}

impl QNet {
    /// The network for `dims` dimensions, at most [`SignMatrix::MAX_DIMS`].
    pub fn new(dims: usize) -> Result<Self> {
        SignMatrix::new(dims).map(|signs| Self { signs })
    }

    /// The network's output, the paper's q = Σ α Li_d(−exp(S w − b)).
    pub fn output(self, weights: &[f64], bias: f64) -> Result<f64> {
        self.sum(weights, bias).map(|(output, _)| output)
    }

    /// The mean of sigmoid(`weights` · u + `bias`), which is 1 + q / Π 2w. No weight may be 0.
    pub fn mean(self, weights: &[f64], bias: f64) -> Result<VertexMean> {
        let (output, error) = self.sum(weights, bias)?;
        if weights.contains(&0.0) {
            return Err(Error::invalid(
                "a weight",
                "not be 0, since the vertex route divides by it",
            ));
        }
        let volume: f64 = weights.iter().map(|weight| 2.0 * weight).product();
        let (value, rounding_error) = (1.0 + output / volume, f64::EPSILON + error / volume.abs());
        check::result("the vertex sum", &[value, rounding_error, volume])?;
        Ok(VertexMean {
            value,
            rounding_error,
        })
    }

    /// [`mean`](Self::mean) for a batch of k neurons: `weights` is k rows of d.
    pub fn means(self, weights: &[f64], biases: &[f64], out: &mut [VertexMean]) -> Result<()> {
        let dims = self.signs.dims();
        check::output("weights", weights, biases.len(), dims)?;
        check::length("out", out.len(), biases.len())?;
        for (neuron, (out, &bias)) in out.iter_mut().zip(biases).enumerate() {
            *out = self.mean(&weights[neuron * dims..][..dims], bias)?;
        }
        Ok(())
    }

    /// The output and a bound on its rounding error.
    fn sum(self, weights: &[f64], bias: f64) -> Result<(f64, f64)> {
        check::vector("weights", weights, self.signs.dims())?;
        check::finite("bias", &[bias])?;
        let order = self.signs.dims() as f64;
        let reach = weights
            .iter()
            .fold(bias.abs(), |sum, weight| sum + weight.abs());
        let (mut output, mut error) = (0.0, 0.0);
        for row in 0..self.signs.rows() {
            let z = self
                .signs
                .row(row)
                .zip(weights)
                .fold(-bias, |z, (sign, weight)| z + sign * weight);
            let term = polylog(self.signs.dims() as u32, z);
            output -= self.signs.parity(row) * term;
            // The term's own error, its argument's times the slope, and the running sum's.
            let log_slope = (order / z.max(order)).min(1.0);
            error += term * (4.0 + order + order * reach * log_slope) + output.abs();
        }
        check::result("the vertex sum", &[output])?;
        Ok((output, error * f64::EPSILON / 2.0))
    }
}
