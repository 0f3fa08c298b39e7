//! What a fit says about itself.

use alloc::vec::Vec;
use core::fmt;

/// The statistics of a fit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// Distinct points with a weight above 0.
    pub samples: usize,
    /// Neurons in the model.
    pub neurons: usize,
    /// Iterations of the trainer.
    pub iterations: usize,
    /// Each output's RMS error on samples left out of the fit, in its own units.
    pub held_out_error: Vec<f64>,
    /// The same over the output's standard deviation. A constant would score 1.
    pub relative_error: Vec<f64>,
    /// Each output's RMS error on the samples that it was fitted to, in its own units.
    pub training_error: Vec<f64>,
    /// Reasons for care with the model over its domain.
    pub warnings: Vec<Warning>,
}

/// The integral of a fitted model over a box, as an estimate of the sampled function's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Integral {
    /// The model's integral, for each output.
    pub value: Vec<f64>,
    /// The half-width of a 95% interval around each value.
    pub error: Vec<f64>,
    /// Reasons for care with this integral.
    pub warnings: Vec<Warning>,
}

/// A reason for care with a result. It displays as a message for users.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The box reaches outside the samples.
    OutsideSamples {
        /// The first axis along which it does.
        axis: usize,
    },
    /// Much of the box has no sample near it.
    EmptyRegion {
        /// That share of its volume.
        share: f64,
    },
    /// The model predicts left-out samples badly.
    PoorFit {
        /// Which output.
        output: usize,
        /// As in [`Report::relative_error`].
        relative_error: f64,
    },
    /// There are too few samples to judge the error well.
    FewSamples {
        /// As in [`Report::samples`].
        samples: usize,
    },
}

impl Warning {
    /// A name for this kind of warning, which will not change.
    pub fn code(&self) -> &'static str {
        match self {
            Self::OutsideSamples { .. } => "outside_samples",
            Self::EmptyRegion { .. } => "empty_region",
            Self::PoorFit { .. } => "poor_fit",
            Self::FewSamples { .. } => "few_samples",
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Whole numbers, so that small builds need no code to print floats.
        let percent = |share: f64| libm::round(100.0 * share) as u64;
        match *self {
            Self::OutsideSamples { axis } => write!(
                f,
                "the box reaches outside the samples along axis {axis}, where the model \
                 extrapolates and the error bar may not hold"
            ),
            Self::EmptyRegion { share } => write!(
                f,
                "about {}% of the box is empty of samples, and the error bar cannot allow for \
                 features hidden there",
                percent(share)
            ),
            Self::PoorFit {
                output,
                relative_error,
            } => write!(
                f,
                "the fit of output {output} is poor: its held-out error is {}% of the values' \
                 standard deviation, so they are noisy or need more samples",
                percent(relative_error)
            ),
            Self::FewSamples { samples } => {
                write!(
                    f,
                    "with only {samples} samples, the error estimates are rough"
                )
            }
        }
    }
}
