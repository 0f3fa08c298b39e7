//! The options of a fit, checked, and the choice of a trainer.

use alloc::vec;

use super::data::Data;
use super::narrow;
use super::net::Net;
use super::options::FitOptions;
use super::sums::Sums;
use super::validation::Trained;
use super::wide;
use crate::{Error, Model, Result, check, limits};

/// What a trainer is asked for.
pub(crate) struct Plan {
    pub neurons: Option<usize>,
    /// The most neurons when their number is the trainer's to choose.
    pub cap: usize,
    pub seed: u64,
    pub warm_start: Option<Net>,
    pub threads: usize,
}

impl Plan {
    pub fn new(data: &Data, options: &FitOptions) -> Result<Self> {
        check_options(data.dims, data.outputs, options)?;
        let warm_start = options
            .warm_start
            .as_ref()
            .map(|model| data.units.net(model));
        #[cfg(feature = "threads")]
        let threads = {
            let cores = std::thread::available_parallelism().map_or(1, usize::from);
            options.threads.unwrap_or(cores).min(4 * cores)
        };
        #[cfg(not(feature = "threads"))]
        let threads = 1;
        Ok(Self {
            neurons: options.neurons,
            cap: usize::MAX,
            seed: options.seed,
            warm_start: warm_start.transpose()?,
            threads,
        })
    }

    /// Runs the trainer that suits the job.
    pub async fn train(&self, sums: &mut Sums<'_>) -> Trained {
        let data = sums.data;
        if data.values.iter().all(|&value| value == 0.0) {
            let net = Net::zeros(data.dims, data.outputs, self.neurons.unwrap_or(1));
            return Trained {
                residuals: vec![0.0; data.outputs],
                perturbations: vec![net.clone()],
                degrees_of_freedom: data.len() as f64 - 1.0,
                net,
                survey: None,
            };
        }
        if data.held_out > 0 {
            return wide::train(self, sums).await;
        }
        narrow::train(self, sums).await
    }
}

/// The checks that need no samples.
pub(super) fn check_options(dims: usize, outputs: usize, options: &FitOptions) -> Result<()> {
    for (what, count) in [("neurons", options.neurons), ("threads", options.threads)] {
        if count == Some(0) {
            return Err(Error::invalid(what, "be at least 1"));
        }
    }
    let warm = options.warm_start.as_ref().map(Model::neurons);
    let neurons = options.neurons.or(warm).unwrap_or(1);
    limits::check("neurons to fit", neurons, limits::MAX_FIT_NEURONS)?;
    limits::check_shape(dims, neurons, outputs)?;
    if let Some(model) = &options.warm_start {
        check::length("a point of the warm start", model.dims(), dims)?;
        check::length("a value of the warm start", model.outputs(), outputs)?;
    }
    Ok(())
}
