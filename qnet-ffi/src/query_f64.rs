//! Queries in double precision.

use crate::boundary::{call, inspect};
use crate::model::{Handle, on_network, qnet_model};
use crate::query;
use crate::status::qnet_status;

/// The number of inputs, d, or 0 for null. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_dims(model: *const qnet_model) -> usize {
    // SAFETY: the header's rules.
    unsafe { inspect(model) }.map_or(0, Handle::dims)
}

/// The number of neurons, k, or 0 for null. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_neurons(model: *const qnet_model) -> usize {
    // SAFETY: the header's rules.
    unsafe { inspect(model) }.map_or(0, |model| on_network!(model, |network| network.neurons()))
}

/// The number of outputs, m, or 0 for null. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_outputs(model: *const qnet_model) -> usize {
    // SAFETY: the header's rules.
    unsafe { inspect(model) }.map_or(0, Handle::outputs)
}

/// Writes the corners of the domain, d numbers each. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_domain(
    model: *const qnet_model,
    lower: *mut f64,
    upper: *mut f64,
    dims: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::domain(c, model, (lower, dims), (upper, dims))) }
}

/// Evaluates n `points` (n rows of d) into `values` (n rows of m). Past its domain a model
/// extrapolates. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_eval(
    model: *const qnet_model,
    points: *const f64,
    points_length: usize,
    values: *mut f64,
    values_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::eval(c, model, (points, points_length), (values, values_length))) }
}

/// Evaluates n `points` into `values` (n rows of m) and `gradients` (n * m rows of d). Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_gradient(
    model: *const qnet_model,
    points: *const f64,
    points_length: usize,
    values: *mut f64,
    values_length: usize,
    gradients: *mut f64,
    gradients_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            query::gradient(
                c,
                model,
                (points, points_length),
                (values, values_length),
                (gradients, gradients_length),
            )
        })
    }
}

/// Evaluates on a grid. `coordinates` holds `counts[0]` numbers for axis 0, then `counts[1]` for
/// axis 1, and so on. `values` gets a row of m for each point, last axis fastest. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_eval_grid(
    model: *const qnet_model,
    coordinates: *const f64,
    coordinates_length: usize,
    counts: *const usize,
    dims: usize,
    values: *mut f64,
    values_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            query::eval_grid(
                c,
                model,
                (coordinates, coordinates_length),
                (counts, dims),
                (values, values_length),
            )
        })
    }
}

/// Integrates over one box into `out` (m numbers). Each reversed axis flips the sign, equal limits
/// give 0, and a NaN or infinite limit is an error. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_integrate(
    model: *const qnet_model,
    lower: *const f64,
    upper: *const f64,
    dims: usize,
    out: *mut f64,
    out_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::integrate(c, model, (lower, upper, dims), (out, out_length))) }
}

/// Integrates over n boxes into `out` (n rows of m). `lower` and `upper` hold `length` numbers
/// each: n rows of d. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_integrate_boxes(
    model: *const qnet_model,
    lower: *const f64,
    upper: *const f64,
    length: usize,
    out: *mut f64,
    out_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::integrate_boxes(c, model, (lower, upper, length), (out, out_length))) }
}

/// Integrates by arc length along n segments, clipped to the domain, into `out` (n rows of m). For
/// a density this is optical depth. `from` and `to` hold `length` numbers each: n rows of d. Query,
/// bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_integrate_rays(
    model: *const qnet_model,
    from: *const f64,
    to: *const f64,
    length: usize,
    out: *mut f64,
    out_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::integrate_rays(c, model, (from, to, length), (out, out_length))) }
}

/// Writes exp(-depth) for n rays, given as for qnet_model_integrate_rays, into `out` (n rows of m).
/// A negative depth gives 1. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_transmittance(
    model: *const qnet_model,
    from: *const f64,
    to: *const f64,
    length: usize,
    out: *mut f64,
    out_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::transmittance(c, model, (from, to, length), (out, out_length))) }
}

/// Treats one output as a density, and writes for each of n rays the distance from its start at
/// which the optical depth first reaches its number in `depths`. The distance is infinite if the
/// ray ends or leaves the domain first. `depths` and `distances` hold `count` numbers each, which
/// is n. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_free_flight(
    model: *const qnet_model,
    output: usize,
    from: *const f64,
    to: *const f64,
    length: usize,
    depths: *const f64,
    distances: *mut f64,
    count: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            query::free_flight(
                c,
                model,
                output,
                (from, to, length),
                depths,
                (distances, count),
            )
        })
    }
}

/// Evaluates n `points` into `values` (n rows of m) and unit `normals` (n * m rows of d), which
/// point towards larger values. Where the gradient is zero, so is the normal. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_normal(
    model: *const qnet_model,
    points: *const f64,
    points_length: usize,
    values: *mut f64,
    values_length: usize,
    normals: *mut f64,
    normals_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            query::normal(
                c,
                model,
                (points, points_length),
                (values, values_length),
                (normals, normals_length),
            )
        })
    }
}

/// Treats the d outputs as a vector field, and writes its outward flux through n boxes, given as
/// for qnet_model_integrate_boxes, into `out` (n numbers). Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_flux(
    model: *const qnet_model,
    lower: *const f64,
    upper: *const f64,
    length: usize,
    out: *mut f64,
    out_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::flux(c, model, (lower, upper, length), (out, out_length))) }
}

/// Averages over a box about each of n `points`, into `values` (n rows of m). `widths` are its d
/// full sides; 0 leaves an axis unfiltered. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_box_filter(
    model: *const qnet_model,
    points: *const f64,
    points_length: usize,
    widths: *const f64,
    dims: usize,
    values: *mut f64,
    values_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            query::box_filter(
                c,
                model,
                (points, points_length),
                (widths, dims),
                (values, values_length),
            )
        })
    }
}

/// Averages under a Gaussian about each of n `points`, into `values` (n rows of m). `deviations`
/// are its d standard deviations; 0 leaves an axis unfiltered. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_gaussian_filter(
    model: *const qnet_model,
    points: *const f64,
    points_length: usize,
    deviations: *const f64,
    dims: usize,
    values: *mut f64,
    values_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            query::gaussian_filter(
                c,
                model,
                (points, points_length),
                (deviations, dims),
                (values, values_length),
            )
        })
    }
}

/// Integrates out every axis but those in `keep`, at n `points` whose coordinates are in the order
/// of `keep`, into `values` (n rows of m). `lower` and `upper` hold d limits each, of which those
/// of the kept axes are not used. For the whole domain, pass null, null and 0. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_marginal_eval(
    model: *const qnet_model,
    keep: *const usize,
    keep_length: usize,
    lower: *const f64,
    upper: *const f64,
    dims: usize,
    points: *const f64,
    points_length: usize,
    values: *mut f64,
    values_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            query::marginal_eval(
                c,
                model,
                ((keep, keep_length), (lower, upper, dims)),
                (points, points_length),
                (values, values_length),
            )
        })
    }
}

/// qnet_model_marginal_eval on a grid, given as for qnet_model_eval_grid. `counts` holds one number
/// for each kept axis. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_marginal_eval_grid(
    model: *const qnet_model,
    keep: *const usize,
    keep_length: usize,
    lower: *const f64,
    upper: *const f64,
    dims: usize,
    coordinates: *const f64,
    coordinates_length: usize,
    counts: *const usize,
    values: *mut f64,
    values_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            query::marginal_eval_grid(
                c,
                model,
                ((keep, keep_length), (lower, upper, dims)),
                (coordinates, coordinates_length),
                counts,
                (values, values_length),
            )
        })
    }
}

/// Integrates over the points `centre` + sum of s[j] * (row j of `half_edges`), for each s[j] in
/// [-1, 1], into `out` (m numbers). The d rows of d need not be perpendicular. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_integrate_oriented(
    model: *const qnet_model,
    centre: *const f64,
    dims: usize,
    half_edges: *const f64,
    half_edges_length: usize,
    out: *mut f64,
    out_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            let model = c.get("model", model)?;
            let centre = c.vector("centre", (centre, dims), model.dims())?;
            let edges = c.vector("half_edges", (half_edges, half_edges_length), dims * dims)?;
            let out = c.output("out", (out, out_length), 1, model.outputs())?;
            Ok(on_network!(model, |network| network
                .integrate_oriented(centre, edges, out))?)
        })
    }
}

/// Integrates from the domain's lower corner to each of n `points`, into `values` (n rows of m).
/// Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_cumulative(
    model: *const qnet_model,
    points: *const f64,
    points_length: usize,
    values: *mut f64,
    values_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            let batch =
                query::Batch::new(c, model, (points, points_length), (values, values_length))?;
            Ok(on_network!(batch.model, |network| network
                .cumulative(batch.points, batch.values))?)
        })
    }
}

/// Treats one output as a density over the domain, and writes its `mass`, `mean` (d numbers) and
/// `covariance` (d rows of d). Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_moments(
    model: *const qnet_model,
    output: usize,
    mass: *mut f64,
    mean: *mut f64,
    dims: usize,
    covariance: *mut f64,
    covariance_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            let model = c.get("model", model)?;
            let mean = c.output("mean", (mean, dims), 1, model.dims())?;
            let covariance = c.output("covariance", (covariance, covariance_length), dims, dims)?;
            let mass = c.slot("mass", mass)?;
            *mass = on_network!(model, |network| network.moments(output, mean, covariance))?;
            Ok(())
        })
    }
}

/// Writes the sum of |w2| and |b2| for each of the m outputs. A value or a mean is good to about
/// 1e-15 of it in double precision, and 1e-6 in single. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_magnitude(
    model: *const qnet_model,
    out: *mut f64,
    out_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            let model = c.get("model", model)?;
            let out = c.output("out", (out, out_length), 1, model.outputs())?;
            Ok(on_network!(model, |network| network.magnitude(out))?)
        })
    }
}

/// Writes whether one point lies in the domain, where the model does not extrapolate. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_contains(
    model: *const qnet_model,
    point: *const f64,
    dims: usize,
    out: *mut bool,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            let model = c.get("model", model)?;
            let point = c.vector("point", (point, dims), model.dims())?;
            let inside = c.slot("out", out.cast::<u8>())?;
            *inside = on_network!(model, |network| network.contains(point))?.into();
            Ok(())
        })
    }
}
