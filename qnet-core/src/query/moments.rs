//! The mean and covariance of a density.

use core::ops::Deref;

use super::volume::Volume;
use crate::kernel::peel::{self, Axis};
use crate::limits::MAX_DIMS;
use crate::{Error, Network, Real, Result, check};

impl<T: Real, W: Deref<Target = [T]>> Network<W> {
    /// Treats one output as a density over the domain, and writes its `mean` (d numbers) and
    /// `covariance` (d rows of d). Returns its mass, by which both are normalised.
    ///
    /// Where the output is negative it counts negatively. If that leaves no mass, or a negative
    /// variance, the output is no density and the result is an error.
    pub fn moments(&self, output: usize, mean: &mut [T], covariance: &mut [T]) -> Result<T> {
        let (layers, dims) = (self.layers(), self.dims());
        self.check_output(output)?;
        check::output("mean", mean, 1, dims)?;
        check::output("covariance", covariance, dims, dims)?;

        let (mass, magnitude) = self.legendre_mean(output, &[]);
        check::result("the mass", &[mass, magnitude])?;
        if mass <= magnitude * T::ROUNDOFF * T::of(16.0) {
            return Err(Error::NoMass);
        }
        for (axis, mean) in mean.iter_mut().enumerate() {
            *mean = self.legendre_mean(output, &[axis]).0 / mass;
        }
        let half_width = |axis| layers.width(axis) * T::of(0.5);
        for row in 0..dims {
            for column in 0..=row {
                let mut second = self.legendre_mean(output, &[row, column]).0 / mass;
                if row == column {
                    // u² = (2 P₂(u) + 1) / 3.
                    second = (second + second + T::ONE) / T::of(3.0);
                }
                let inner = second - mean[row] * mean[column];
                if row == column && inner < T::ZERO {
                    return Err(Error::invalid(
                        "a density",
                        "not be so negative that its variance is",
                    ));
                }
                covariance[row * dims + column] = inner * half_width(row) * half_width(column);
                covariance[column * dims + row] = covariance[row * dims + column];
            }
        }
        for (axis, mean) in mean.iter_mut().enumerate() {
            *mean = layers.lower[axis] + (*mean + T::ONE) * half_width(axis);
        }
        let mut mass = [mass];
        (0..dims)
            .fold(Volume::UNIT, |volume, axis| {
                volume.times(layers.width(axis))
            })
            .scale(&mut mass);
        check::result("the covariance", covariance)?;
        check::result("the mass", &mass)?;
        Ok(mass[0])
    }

    /// The mean over the domain of an output times Legendre polynomials of the inner coordinates,
    /// whose degree on an axis is how often `raised` names it. Also the sum of the terms' sizes.
    fn legendre_mean(&self, output: usize, raised: &[usize]) -> (T, T) {
        let layers = self.layers();
        let axes = &mut [Axis::uniform(T::ZERO); MAX_DIMS][..self.dims()];
        let mut sum = if raised.is_empty() {
            layers.b2[output]
        } else {
            T::ZERO
        };
        let mut magnitude = sum.abs();
        for (neuron, &weight) in self.output_weights(output).iter().enumerate() {
            let slope = |axis| layers.weights::<T>((), axis, neuron);
            for (axis, slot) in axes.iter_mut().enumerate() {
                *slot = Axis::uniform(slope(axis).abs());
            }
            let mut factor = weight;
            for &axis in raised {
                axes[axis].degree += 1;
                factor = if slope(axis) < T::ZERO {
                    -factor
                } else {
                    factor
                };
            }
            sum += factor * peel::mean(layers.b1[neuron], axes, T::ZERO);
            magnitude += weight.abs();
        }
        (sum, magnitude)
    }
}
