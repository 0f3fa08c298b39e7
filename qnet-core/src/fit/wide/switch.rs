//! Which jobs the wide trainer takes, and which of their samples it holds out.

use crate::fit::narrow::{MAX_AVERAGED_NEURONS, MAX_PARAMETERS};
use crate::fit::net::Net;
use crate::fit::options::{FitOptions, Samples};
use crate::fit::random::Random;

/// Past this many parameters the narrow trainer is slow, unless the neurons are few.
const NARROW_PARAMETERS: usize = 1024;
const FEW_NEURONS: usize = 8;
/// With this many values and samples, a fit that chooses its own size goes on to try wide nets.
const MANY_VALUES: usize = 16_384;
const MANY_SAMPLES: usize = 512;

/// If the job is for the wide trainer, moves the samples to hold out to the front of `groups`, each
/// of which lists the rows at one point. Returns their number, and 0 for any other job.
///
/// A hash of the point decides, so that a warm start from an earlier wide fit has not seen them,
/// whatever its seed was and however many samples have been added since.
pub(crate) fn hold_out(
    groups: &mut [&[usize]],
    samples: Samples<'_>,
    options: &FitOptions,
) -> usize {
    if !suits(groups.len(), samples, options) {
        return 0;
    }
    let count = groups.len() as f64;
    let share = (128.0 / count).clamp(1.0 / 12.0, 0.25).min(7800.0 / count);
    let mut held_out = 0;
    for place in 0..groups.len() {
        let point = &samples.points[groups[place][0] * samples.dims..][..samples.dims];
        let hash = point
            .iter()
            .fold(0, |hash, x| Random::new(hash ^ x.to_bits()).seed());
        if (hash as f64) < share * u64::MAX as f64 {
            groups.swap(place, held_out);
            held_out += 1;
        }
    }
    held_out.clamp(1, groups.len() / 2)
}

fn suits(count: usize, samples: Samples<'_>, options: &FitOptions) -> bool {
    // The options have not been checked yet, and the size must not overflow.
    let size =
        |neurons: usize| Net::size(samples.dims, samples.outputs, neurons.min(MAX_PARAMETERS));
    let warm = options
        .warm_start
        .as_ref()
        .map_or(0, |model| model.neurons());
    match options.neurons {
        Some(asked) => {
            size(asked.max(warm)) > MAX_PARAMETERS
                || asked > FEW_NEURONS && size(asked) > NARROW_PARAMETERS
        }
        None => {
            count >= MANY_VALUES.div_ceil(samples.outputs).max(MANY_SAMPLES)
                || is_wide(warm, size(warm))
        }
    }
}

/// Whether a warm start is more than the narrow trainer would have made, or can take.
pub fn is_wide(neurons: usize, parameters: usize) -> bool {
    parameters > MAX_PARAMETERS || neurons > MAX_AVERAGED_NEURONS && parameters > NARROW_PARAMETERS
}
