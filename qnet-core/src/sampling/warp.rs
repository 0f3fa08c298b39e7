//! The inverse distribution function, one axis after another.
//!
//! An axis is halved again and again, each half getting a probability from its integral, and in
//! the last interval the density is a straight line. Unlike a search for the root of the signed
//! distribution function, this is monotone and has a known density whatever the model's sign.

use super::Sampler;
use crate::scratch::with_scratch;
use crate::{Error, Result, check};

/// Enough halvings to leave 1/16 of a unit of the steepest neuron's argument.
pub(super) fn levels(w1: &[f64], dims: usize, axis: usize) -> u32 {
    let slopes = w1.iter().skip(axis).step_by(dims);
    let steepest = slopes.fold(0.0, |most: f64, slope| most.max(slope.abs()));
    (libm::frexp(steepest).1 + 5).clamp(8, 40) as u32
}

/// What is known of a coordinate.
#[derive(Clone, Copy)]
pub(super) enum Known {
    /// The probability below it.
    Quantile(f64),
    /// Its place in the unit cube.
    Place(f64),
}

impl Sampler {
    /// Moves n `points` (n rows of d) from the unit cube to the domain, in place, and writes the
    /// `pdf` (n numbers) that they follow if they were uniform. The map is continuous along the
    /// last axis and monotone along each, so stratified points stay so.
    ///
    /// Where f is nowhere negative, the pdf is f / ∫f to about four digits. A point costs some ten
    /// integrals for each axis. Nothing is allocated.
    pub fn warp(&self, points: &mut [f64], pdf: &mut [f64]) -> Result<()> {
        let count = check::rows("points", points, self.dims())?;
        check::output("pdf", pdf, count, 1)?;
        if points.iter().any(|u| !(0.0..=1.0).contains(u)) {
            return Err(Error::invalid("points to warp", "lie between 0 and 1"));
        }
        for (point, pdf) in points.chunks_exact_mut(self.dims()).zip(&mut *pdf) {
            *pdf = self.warp_point(point);
        }
        self.to_domain(points);
        self.per_volume(pdf)
    }

    /// Writes the density with which [`warp`](Self::warp) reaches each of n `points` (n rows of
    /// d), as multiple importance sampling needs. It is 0 outside the domain.
    pub fn pdf(&self, points: &[f64], pdf: &mut [f64]) -> Result<()> {
        let count = check::rows("points", points, self.dims())?;
        check::output("pdf", pdf, count, 1)?;
        for (point, pdf) in points.chunks_exact(self.dims()).zip(&mut *pdf) {
            *pdf = if self.contains(point) {
                self.locate(&mut |axis, lower, upper| {
                    let width = self.upper[axis] - self.lower[axis];
                    let place = (point[axis] - self.lower[axis]) / width;
                    self.descend(lower, upper, axis, Known::Place(place))
                })
            } else {
                0.0
            };
        }
        self.per_volume(pdf)
    }

    fn contains(&self, point: &[f64]) -> bool {
        (0..self.dims()).all(|axis| (self.lower[axis]..=self.upper[axis]).contains(&point[axis]))
    }

    /// Warps within the unit cube, and returns the density there.
    pub(super) fn warp_point(&self, point: &mut [f64]) -> f64 {
        self.locate(&mut |axis, lower, upper| {
            let density = self.descend(lower, upper, axis, Known::Quantile(point[axis]));
            point[axis] = lower[axis];
            density
        })
    }

    /// Narrows the unit cube to a point, and multiplies the densities that `narrow` returns.
    fn locate(&self, narrow: &mut dyn FnMut(usize, &mut [f64], &mut [f64]) -> f64) -> f64 {
        with_scratch(2 * self.dims(), 0.0, &mut |scratch| {
            let (lower, upper) = scratch.split_at_mut(self.dims());
            upper.fill(1.0);
            let densities = (0..self.dims()).map(|axis| narrow(axis, lower, upper));
            densities.product()
        })
    }

    /// Narrows a box to one coordinate along `axis`. Returns that coordinate's density within the
    /// box, over a uniform one's.
    pub(super) fn descend(
        &self,
        lower: &mut [f64],
        upper: &mut [f64],
        axis: usize,
        mut known: Known,
    ) -> f64 {
        let (mut mean, mut density) = (self.mean_over(lower, upper), 1.0);
        for level in 0.. {
            let (start, end) = (lower[axis], upper[axis]);
            let middle = 0.5 * (start + end);
            upper[axis] = middle;
            let low_mean = self.mean_over(lower, upper);
            // Each subtraction doubles the error in the mean, so it is refreshed now and then.
            let high_mean = if level % 8 == 7 {
                (lower[axis], upper[axis]) = (middle, end);
                self.mean_over(lower, upper)
            } else {
                2.0 * mean - low_mean
            };
            let (low, high) = (self.density(low_mean), self.density(high_mean));
            let (low, high) = (low / (low + high), high / (low + high));

            if level == self.levels[axis] {
                // The density at t in [0, 1] is 1 + slope × (2t − 1).
                let slope = (2.0 * (high - low)).clamp(-0.99, 0.99);
                let (t, place) = match known {
                    Known::Place(place) => ((place - start) / (end - start), place),
                    Known::Quantile(u) => {
                        let first = 1.0 - slope;
                        let t = 2.0 * u / (first + libm::sqrt(first * first + 4.0 * slope * u));
                        (t, (start + t * (end - start)).min(end))
                    }
                };
                (lower[axis], upper[axis]) = (place, place);
                return density * (1.0 + slope * (2.0 * t - 1.0));
            }
            let is_low = match &mut known {
                Known::Place(place) => *place < middle,
                Known::Quantile(u) => {
                    let is_low = *u < low;
                    *u = if is_low { *u / low } else { (*u - low) / high }.min(1.0);
                    is_low
                }
            };
            (lower[axis], upper[axis], mean, density) = if is_low {
                (start, middle, low_mean, 2.0 * low * density)
            } else {
                (middle, end, high_mean, 2.0 * high * density)
            };
        }
        density
    }
}
