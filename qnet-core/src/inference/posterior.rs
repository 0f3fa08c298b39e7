//! A posterior on a grid, updated from a joint density.

use alloc::{vec, vec::Vec};

use crate::{Error, Model, Result, Sampler, check, lattice, limits};

/// The least that is added to the joint density, as a share of its mean.
const MIN_FLOOR: f64 = 1e-9;
/// What is added, over the mean of its negative part. This is about the height of its ripples.
const FLOOR_OVER_NEGATIVE: f64 = 2.0;

/// What is believed about some parameters, after any number of independent observations.
///
/// It starts from a joint density p(θ, y) of parameters and an observation, usually from
/// [`fit_density`](crate::fit_density). The prior p(θ) is its marginal, in closed form, and each
/// observation multiplies the belief by its slice over that marginal, p(y | θ). So the prior counts
/// once, and nothing is refitted. The product is kept at the centres of a grid of cells.
///
/// Where the joint density is negative it counts as 0, and a floor of about the size of its
/// negative part is added everywhere, so that no ripple of a fit rules a parameter out for good.
#[derive(Clone, Debug)]
pub struct Posterior {
    /// Scaled to a mean of 1.
    joint: Model,
    floor: f64,
    shape: Vec<usize>,
    /// The cells' centres along each parameter.
    coordinates: Vec<Vec<f64>>,
    /// The logarithms of the prior and the posterior at each cell, up to a constant.
    log_prior: Vec<f64>,
    log_density: Vec<f64>,
}

impl Posterior {
    /// The prior. The parameters are the first axes of `joint`, one for each number in `shape`,
    /// which gives the cells along it. The other axes are the observation.
    pub fn new(joint: &Model, shape: &[usize]) -> Result<Self> {
        let parameters = shape.len();
        if joint.outputs() != 1 || parameters == 0 || parameters >= joint.dims() {
            return Err(Error::invalid(
                "a joint density",
                "have one output, and inputs for at least one parameter and one observed number",
            ));
        }
        let cells = lattice::cells(shape, limits::MAX_GRID_VALUES / 16)?;
        let (lower, upper) = (joint.lower(), joint.upper());
        let volume = |first| {
            (first..joint.dims())
                .map(|axis| upper[axis] - lower[axis])
                .product::<f64>()
        };
        let joint = joint.normalised()?.scaled(&[volume(0)], &[0.0])?;
        let negative = Sampler::new(&joint, 0)?.negative_share();
        let centres = |(axis, &side): (usize, &usize)| {
            let centre = |index| lattice::centre(index, side, lower[axis], upper[axis]);
            (0..side).map(centre).collect()
        };
        let coordinates: Vec<Vec<f64>> = shape.iter().enumerate().map(centres).collect();

        let floor = MIN_FLOOR + FLOOR_OVER_NEGATIVE * negative / (1.0 - 2.0 * negative).max(0.1);
        let (keep, mut log_prior): (Vec<usize>, _) = ((0..parameters).collect(), vec![0.0; cells]);
        let axes: Vec<&[f64]> = coordinates.iter().map(Vec::as_slice).collect();
        joint.marginal(&keep)?.eval_grid(&axes, &mut log_prior)?;
        for prior in &mut log_prior {
            *prior = libm::log(prior.max(0.0) / volume(parameters) + floor);
        }
        Ok(Self {
            joint,
            floor,
            shape: shape.to_vec(),
            coordinates,
            log_density: log_prior.clone(),
            log_prior,
        })
    }

    /// Takes in n `observations`, as rows. They must lie in the joint density's domain; if one
    /// does not, none is taken in.
    pub fn update(&mut self, observations: &[f64]) -> Result<()> {
        let observed = self.shape.len()..self.joint.dims();
        check::rows("observations", observations, observed.len())?;
        let outside = |(y, axis): (&f64, usize)| {
            *y < self.joint.lower()[axis] || *y > self.joint.upper()[axis]
        };
        if observations
            .iter()
            .zip(observed.clone().cycle())
            .any(outside)
        {
            return Err(Error::invalid(
                "an observation",
                "lie within the range that was simulated, which is the joint density's domain",
            ));
        }
        let mut slice = vec![0.0; self.log_prior.len()];
        for observation in observations.chunks_exact(observed.len()) {
            let parameters = self.coordinates.iter().map(Vec::as_slice);
            let axes: Vec<&[f64]> = parameters.chain(observation.chunks(1)).collect();
            self.joint.eval_grid(&axes, &mut slice)?;
            for (cell, log_density) in self.log_density.iter_mut().enumerate() {
                *log_density += libm::log(slice[cell].max(0.0) + self.floor) - self.log_prior[cell];
            }
        }
        Ok(())
    }

    /// The cells' centres along each parameter.
    pub fn coordinates(&self) -> &[Vec<f64>] {
        &self.coordinates
    }

    /// The density of the parameters in `keep`, in that order, at each combination of their
    /// [`coordinates`](Self::coordinates), the last running fastest. Its mass is 1.
    pub fn marginal(&self, keep: &[usize]) -> Result<Vec<f64>> {
        check::axes(keep, self.shape.len())?;
        let (mut strides, mut cells, mut per_cell) = (vec![0; self.shape.len()], 1, 1.0);
        for &axis in keep.iter().rev() {
            strides[axis] = cells;
            cells *= self.shape[axis];
            per_cell *= self.shape[axis] as f64 / self.joint.layers().width(axis);
        }
        let mut marginal = vec![0.0; cells];
        for (cell, probability) in self.probabilities().enumerate() {
            let indices = lattice::indices(cell, &self.shape);
            marginal[indices
                .map(|(axis, index)| index * strides[axis])
                .sum::<usize>()] += probability * per_cell;
        }
        check::result("the density", &marginal)?;
        Ok(marginal)
    }

    /// Writes the `mean` of the p parameters, and their `covariance` (p rows of p). Both are sums
    /// over the grid, which must be finer than the standard deviations.
    pub fn moments(&self, mean: &mut [f64], covariance: &mut [f64]) -> Result<()> {
        let parameters = self.shape.len();
        check::output("mean", mean, 1, parameters)?;
        check::output("covariance", covariance, parameters, parameters)?;
        mean.fill(0.0);
        covariance.fill(0.0);
        // West's weighted update, in which no large offset cancels.
        let (mut seen, mut offset) = (0.0, vec![0.0; parameters]);
        for (cell, probability) in self.probabilities().enumerate().filter(|&(_, p)| p > 0.0) {
            let share = probability / (seen + probability);
            for (axis, index) in lattice::indices(cell, &self.shape) {
                offset[axis] = self.coordinates[axis][index] - mean[axis];
                mean[axis] += share * offset[axis];
            }
            for (i, entry) in covariance.iter_mut().enumerate() {
                *entry += seen * share * offset[i / parameters] * offset[i % parameters];
            }
            seen += probability;
        }
        check::result("the covariance", covariance)
    }

    fn probabilities(&self) -> impl Iterator<Item = f64> {
        let peak = self.log_density.iter().copied().fold(f64::MIN, f64::max);
        let weights = self
            .log_density
            .iter()
            .map(move |log| libm::exp(log - peak));
        let total: f64 = weights.clone().sum();
        weights.map(move |weight| weight / total)
    }
}
