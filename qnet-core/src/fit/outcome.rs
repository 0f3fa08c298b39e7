//! A finished fit.

use alloc::vec::Vec;

use super::coverage::Coverage;
use super::data::Data;
use super::monitor::Monitor;
use super::net::Net;
use super::report::{Integral, Report, Warning};
use super::rows;
use super::uncertainty::Uncertainty;
use super::units::Units;
use super::validation::{Trained, mean_squares};
use super::wide::Survey;
use crate::query::volume::Volume;
use crate::{Model, Result, check};

/// A fit is poor when its held-out error passes this share of the values' standard deviation.
const POOR_FIT: f64 = 0.3;
/// A box is largely empty when this share of it is.
const EMPTY_SHARE: f64 = 0.15;
/// Samples are few when there are not this many for each coefficient of a plane.
const FEW_SAMPLES: usize = 8;
/// Samples on which the training error is measured.
const MAX_CHECKED: usize = 1 << 14;

/// A fitted model, with what is known of its errors.
#[derive(Clone, Debug)]
pub struct Fit {
    model: Model,
    report: Report,
    units: Units,
    coverage: Coverage,
    error_bars: ErrorBars,
}

#[derive(Clone, Debug)]
enum ErrorBars {
    Narrow(Uncertainty),
    Wide(Survey),
}

impl Fit {
    /// Of the `neurons` that were asked for, those that the trainer had no use for get no weights.
    pub(super) async fn new(
        mut trained: Trained,
        neurons: Option<usize>,
        data: &Data,
        monitor: &Monitor,
    ) -> Result<Self> {
        let error_bars = match trained.survey.take() {
            Some(survey) => ErrorBars::Wide(survey),
            None => ErrorBars::Narrow(Uncertainty::new(&trained, data)?),
        };
        let idle = neurons.map_or(0, |asked| asked - trained.net.neurons);
        let idle = Net::zeros(data.dims, data.outputs, idle);
        let net = &Net::sum(&[(1.0, &trained.net), (1.0, &idle)]);
        let units = data.units.clone();
        let training = mean_squares(
            data,
            &rows::paced_residuals(data, &trained.net, data.len().min(MAX_CHECKED), monitor).await,
        );
        monitor.show(
            net,
            libm::sqrt(training.iter().sum::<f64>() / net.outputs as f64),
        );
        let held_out = mean_squares(data, &trained.residuals);
        let in_units = |squares: &[f64]| -> Vec<f64> {
            squares
                .iter()
                .zip(&units.deviations)
                .map(|(&s, unit)| libm::sqrt(s) * unit)
                .collect()
        };
        let report = Report {
            samples: data.len(),
            neurons: net.neurons,
            iterations: monitor.progress.get().iterations,
            held_out_error: in_units(&held_out),
            relative_error: (held_out.iter().zip(mean_squares(data, &data.values)))
                .map(|(square, variance)| libm::sqrt(square / (variance + f64::MIN_POSITIVE)))
                .collect(),
            training_error: in_units(&training),
            warnings: Vec::new(),
        };
        let model = units.model(net)?;
        let mut fit = Self {
            model,
            report,
            units,
            coverage: Coverage::new(data),
            error_bars,
        };
        let (lower, upper) = fit.normalise(fit.model.lower(), fit.model.upper())?;
        fit.report.warnings = fit.warnings(&lower, &upper);
        Ok(fit)
    }

    /// The fitted model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The fitted model, without the rest.
    pub fn into_model(self) -> Model {
        self.model
    }

    /// The fit's errors and warnings.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The integral over one box, exactly as [`Model::integrate`] gives it, with its error bar and
    /// its warnings.
    pub fn integrate(&self, lower: &[f64], upper: &[f64]) -> Result<Integral> {
        let (from, to) = self.normalise(lower, upper)?;
        let mut error = match &self.error_bars {
            ErrorBars::Narrow(uncertainty) => uncertainty.half_widths(&from, &to),
            ErrorBars::Wide(survey) => {
                survey.half_widths(&from, &to, self.coverage.empty_share(&from, &to))
            }
        };
        let mut value = error.clone();
        self.model.integrate(lower, upper, &mut value)?;

        let mut magnitudes = error.clone();
        self.model.magnitude(&mut magnitudes)?;
        for ((error, unit), magnitude) in
            error.iter_mut().zip(&self.units.deviations).zip(magnitudes)
        {
            *error = *error * unit + 4.0 * f64::EPSILON * magnitude;
        }
        let sides = lower.iter().zip(upper).map(|(from, to)| (to - from).abs());
        sides.fold(Volume::UNIT, Volume::times).scale(&mut error);
        check::result("the error bar", &error)?;
        Ok(Integral {
            value,
            error,
            warnings: self.warnings(&from, &to),
        })
    }

    /// Whether a box reaches outside the samples, by more than the margin that samples drawn from
    /// it would leave. Its limits may be in either order, or equal.
    pub fn reaches_outside(&self, lower: &[f64], upper: &[f64]) -> Result<bool> {
        let (lower, upper) = self.normalise(lower, upper)?;
        Ok(self.coverage.axis_outside(&lower, &upper).is_some())
    }

    fn normalise(&self, lower: &[f64], upper: &[f64]) -> Result<(Vec<f64>, Vec<f64>)> {
        check::vector("lower", lower, self.model.dims())?;
        check::vector("upper", upper, self.model.dims())?;
        Ok((
            self.units.normalise_point(lower),
            self.units.normalise_point(upper),
        ))
    }

    /// For a box in normalised coordinates.
    fn warnings(&self, lower: &[f64], upper: &[f64]) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if let Some(axis) = self.coverage.axis_outside(lower, upper) {
            warnings.push(Warning::OutsideSamples { axis });
        }
        let share = self.coverage.empty_share(lower, upper);
        if share > EMPTY_SHARE {
            warnings.push(Warning::EmptyRegion { share });
        }
        for (output, &relative_error) in self.report.relative_error.iter().enumerate() {
            if relative_error > POOR_FIT {
                warnings.push(Warning::PoorFit {
                    output,
                    relative_error,
                });
            }
        }
        let samples = self.report.samples;
        if samples < FEW_SAMPLES * (self.model.dims() + 1) {
            warnings.push(Warning::FewSamples { samples });
        }
        warnings
    }
}
