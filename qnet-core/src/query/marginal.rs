//! A network with some axes integrated out.

use core::ops::Deref;

use super::batch::means_at;
use super::grid::Grid;
use super::integrate::Region;
use super::volume::Volume;
use crate::kernel::{Layers, Spread};
use crate::limits::MAX_DIMS;
use crate::{Error, Network, Real, Result, check};

/// A function of the kept axes of a network, whose other axes are integrated over ranges.
/// It borrows the network, and is cheap to make.
#[derive(Clone, Debug)]
pub struct Marginal<'a, T = f64> {
    layers: Layers<'a, T>,
    /// The network's axis behind each of the first `dims` inputs.
    kept: [u8; MAX_DIMS],
    dims: usize,
    /// The limits on each of the network's axes. They are equal on the kept ones.
    limits: [[T; 2]; MAX_DIMS],
    volume: Volume<T>,
}

impl<T: Real, W: Deref<Target = [T]>> Network<W> {
    /// Evaluates at every combination of the coordinates in `axes`, one list for each of the d
    /// axes. `values` gets a row of m for each point, with the last axis running fastest.
    ///
    /// Where the grid is finer than the network's features, this is many times faster than
    /// [`eval`](Self::eval), and as accurate.
    pub fn eval_grid(&self, axes: &[&[T]], values: &mut [T]) -> Result<()> {
        self.keeping_all().eval_grid(axes, values)
    }

    /// Integrates over the whole domain along every axis but those in `keep`, which become the
    /// marginal's inputs in the order given.
    pub fn marginal(&self, keep: &[usize]) -> Result<Marginal<'_, T>> {
        self.marginal_over(keep, self.lower(), self.upper())
    }

    /// Like [`marginal`](Self::marginal), between the given limits. These hold d numbers each,
    /// of which those for the kept axes are not used.
    pub fn marginal_over(
        &self,
        keep: &[usize],
        lower: &[T],
        upper: &[T],
    ) -> Result<Marginal<'_, T>> {
        self.keeping_all().marginal_over(keep, lower, upper)
    }

    fn keeping_all(&self) -> Marginal<'_, T> {
        Marginal {
            layers: self.layers(),
            kept: core::array::from_fn(|axis| axis as u8),
            dims: self.dims(),
            limits: [[T::ZERO; 2]; MAX_DIMS],
            volume: Volume::UNIT,
        }
    }
}

impl<T: Real> Marginal<'_, T> {
    /// The number of inputs.
    pub fn dims(&self) -> usize {
        self.dims
    }

    /// The number of outputs, m.
    pub fn outputs(&self) -> usize {
        self.layers.outputs()
    }

    /// The network's axis behind each input.
    pub fn axes(&self) -> impl ExactSizeIterator<Item = usize> {
        self.kept[..self.dims].iter().map(|&axis| usize::from(axis))
    }

    /// Integrates further, as [`Network::marginal_over`] does. Axes and limits refer to this
    /// marginal's own inputs.
    pub fn marginal_over(&self, keep: &[usize], lower: &[T], upper: &[T]) -> Result<Self> {
        let keeps = check::axes(keep, self.dims)?;
        if keep.is_empty() {
            return Err(Error::invalid(
                "a marginal",
                "keep at least one axis; to keep none, integrate",
            ));
        }
        check::vector("lower", lower, self.dims)?;
        check::vector("upper", upper, self.dims)?;
        let mut marginal = Self {
            dims: keep.len(),
            ..self.clone()
        };
        for (slot, &input) in marginal.kept.iter_mut().zip(keep) {
            *slot = self.kept[input];
        }
        for (input, axis) in self
            .axes()
            .enumerate()
            .filter(|&(input, _)| keeps >> input & 1 == 0)
        {
            marginal.limits[axis] = [lower[input], upper[input]];
            marginal.volume = marginal.volume.times(upper[input] - lower[input]);
        }
        Ok(marginal)
    }

    /// Evaluates n `points`, with a coordinate for each input, into `values` (n rows of m).
    pub fn eval(&self, points: &[T], values: &mut [T]) -> Result<()> {
        let count = check::rows("points", points, self.dims)?;
        check::output("values", values, count, self.outputs())?;
        self.with_region(&mut |region| {
            let locate = |index: usize, centre: &mut [T]| {
                centre.copy_from_slice(region.centre);
                for (axis, &x) in self.axes().zip(&points[index * self.dims..]) {
                    centre[axis] = self.layers.inner_centre(axis, x, x);
                }
            };
            means_at(&self.layers, Spread::Box(region.half), &locate, values);
        });
        self.volume.scale(values);
        check::result("a value", values)
    }

    /// Evaluates on a grid, as [`Network::eval_grid`] does.
    pub fn eval_grid(&self, axes: &[&[T]], values: &mut [T]) -> Result<()> {
        let grid = Grid::new(&self.layers, &self.kept[..self.dims], axes, values)?;
        self.with_region(&mut |region| grid.fill(region, values));
        self.volume.scale(values);
        check::result("a value", values)
    }

    /// Integrates over n boxes in the inputs, as [`Network::integrate`] does.
    pub fn integrate(&self, lower: &[T], upper: &[T], out: &mut [T]) -> Result<()> {
        let count = check::rows("lower", lower, self.dims)?;
        check::vector("upper", upper, lower.len())?;
        check::output("out", out, count, self.outputs())?;
        self.with_region(&mut |region| {
            let boxes = lower
                .chunks_exact(self.dims)
                .zip(upper.chunks_exact(self.dims));
            for ((lower, upper), out) in boxes.zip(out.chunks_exact_mut(self.outputs())) {
                region.integrate(self.axes(), lower, upper, self.volume, out);
            }
        });
        check::result("the integral", out)
    }

    fn with_region(&self, work: &mut dyn FnMut(&mut Region<T>)) {
        Region::with(&self.layers, &mut |region| {
            for (axis, &[from, to]) in self.limits[..self.layers.dims()].iter().enumerate() {
                region.span(axis, from, to);
            }
            work(region);
        });
    }
}
