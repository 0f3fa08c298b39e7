//! Exact convolution with a box or a Gaussian.

use core::ops::Deref;

use super::batch::means_at;
use crate::kernel::Spread;
use crate::scratch::with_scratch;
use crate::{Network, Real, Result, check};

impl<T: Real, W: Deref<Target = [T]>> Network<W> {
    /// Averages over a box about each of n `points`, into `values` (n rows of m).
    ///
    /// `widths` are the box's d full sides; a width of 0 leaves that axis unfiltered. Near the
    /// domain's edge the box takes in the network's extrapolation.
    pub fn box_filter(&self, points: &[T], widths: &[T], values: &mut [T]) -> Result<()> {
        check::sizes("widths", widths, self.dims())?;
        self.filter(points, widths, |half| Spread::Box(half), T::ONE, values)
    }

    /// Averages under a Gaussian about each of n `points`, into `values` (n rows of m).
    ///
    /// `deviations` are its d standard deviations; 0 leaves that axis unfiltered. The Gaussian
    /// is not cut off at the domain's edge.
    pub fn gaussian_filter(&self, points: &[T], deviations: &[T], values: &mut [T]) -> Result<()> {
        check::sizes("deviations", deviations, self.dims())?;
        self.filter(
            points,
            deviations,
            |deviations| Spread::Normal(deviations),
            T::of(2.0),
            values,
        )
    }

    /// `spread` gets the sizes in units of the domain's widths, times `scale`.
    fn filter(
        &self,
        points: &[T],
        sizes: &[T],
        spread: fn(&[T]) -> Spread<T>,
        scale: T,
        values: &mut [T],
    ) -> Result<()> {
        let (layers, dims) = (self.layers(), self.dims());
        let count = check::rows("points", points, dims)?;
        check::output("values", values, count, self.outputs())?;
        with_scratch(dims, T::ZERO, &mut |inner_sizes| {
            for (axis, inner) in inner_sizes.iter_mut().enumerate() {
                *inner = sizes[axis] / layers.width(axis) * scale;
            }
            let locate =
                |index: usize, centre: &mut [T]| layers.to_inner(&points[index * dims..], centre);
            means_at(&layers, spread(inner_sizes), &locate, values);
        });
        check::result("a value", values)
    }
}
