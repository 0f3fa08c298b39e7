//! Queries in single precision.

use crate::boundary::{call, inspect};
use crate::model::{Handle, on_network, qnet_model_f32};
use crate::query;
use crate::status::qnet_status;

/// The number of inputs, d, or 0 for null. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_dims(model: *const qnet_model_f32) -> usize {
    // SAFETY: the header's rules.
    unsafe { inspect(model) }.map_or(0, Handle::dims)
}

/// The number of neurons, k, or 0 for null. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_neurons(model: *const qnet_model_f32) -> usize {
    // SAFETY: the header's rules.
    unsafe { inspect(model) }.map_or(0, |model| on_network!(model, |network| network.neurons()))
}

/// The number of outputs, m, or 0 for null. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_outputs(model: *const qnet_model_f32) -> usize {
    // SAFETY: the header's rules.
    unsafe { inspect(model) }.map_or(0, Handle::outputs)
}

/// qnet_model_domain in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_domain(
    model: *const qnet_model_f32,
    lower: *mut f32,
    upper: *mut f32,
    dims: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::domain(c, model, (lower, dims), (upper, dims))) }
}

/// qnet_model_eval in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_eval(
    model: *const qnet_model_f32,
    points: *const f32,
    points_length: usize,
    values: *mut f32,
    values_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::eval(c, model, (points, points_length), (values, values_length))) }
}

/// qnet_model_gradient in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_gradient(
    model: *const qnet_model_f32,
    points: *const f32,
    points_length: usize,
    values: *mut f32,
    values_length: usize,
    gradients: *mut f32,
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

/// qnet_model_eval_grid in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_eval_grid(
    model: *const qnet_model_f32,
    coordinates: *const f32,
    coordinates_length: usize,
    counts: *const usize,
    dims: usize,
    values: *mut f32,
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

/// qnet_model_integrate in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_integrate(
    model: *const qnet_model_f32,
    lower: *const f32,
    upper: *const f32,
    dims: usize,
    out: *mut f32,
    out_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::integrate(c, model, (lower, upper, dims), (out, out_length))) }
}

/// qnet_model_integrate_boxes in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_integrate_boxes(
    model: *const qnet_model_f32,
    lower: *const f32,
    upper: *const f32,
    length: usize,
    out: *mut f32,
    out_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::integrate_boxes(c, model, (lower, upper, length), (out, out_length))) }
}

/// qnet_model_integrate_rays in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_integrate_rays(
    model: *const qnet_model_f32,
    from: *const f32,
    to: *const f32,
    length: usize,
    out: *mut f32,
    out_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::integrate_rays(c, model, (from, to, length), (out, out_length))) }
}

/// qnet_model_transmittance in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_transmittance(
    model: *const qnet_model_f32,
    from: *const f32,
    to: *const f32,
    length: usize,
    out: *mut f32,
    out_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::transmittance(c, model, (from, to, length), (out, out_length))) }
}

/// qnet_model_free_flight in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_free_flight(
    model: *const qnet_model_f32,
    output: usize,
    from: *const f32,
    to: *const f32,
    length: usize,
    depths: *const f32,
    distances: *mut f32,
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

/// qnet_model_normal in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_normal(
    model: *const qnet_model_f32,
    points: *const f32,
    points_length: usize,
    values: *mut f32,
    values_length: usize,
    normals: *mut f32,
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

/// qnet_model_flux in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_flux(
    model: *const qnet_model_f32,
    lower: *const f32,
    upper: *const f32,
    length: usize,
    out: *mut f32,
    out_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe { call(|c| query::flux(c, model, (lower, upper, length), (out, out_length))) }
}

/// qnet_model_box_filter in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_box_filter(
    model: *const qnet_model_f32,
    points: *const f32,
    points_length: usize,
    widths: *const f32,
    dims: usize,
    values: *mut f32,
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

/// qnet_model_gaussian_filter in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_gaussian_filter(
    model: *const qnet_model_f32,
    points: *const f32,
    points_length: usize,
    deviations: *const f32,
    dims: usize,
    values: *mut f32,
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

/// qnet_model_marginal_eval in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_marginal_eval(
    model: *const qnet_model_f32,
    keep: *const usize,
    keep_length: usize,
    lower: *const f32,
    upper: *const f32,
    dims: usize,
    points: *const f32,
    points_length: usize,
    values: *mut f32,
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

/// qnet_model_marginal_eval_grid in single precision. Query, bare.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_marginal_eval_grid(
    model: *const qnet_model_f32,
    keep: *const usize,
    keep_length: usize,
    lower: *const f32,
    upper: *const f32,
    dims: usize,
    coordinates: *const f32,
    coordinates_length: usize,
    counts: *const usize,
    values: *mut f32,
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

/// qnet_model_f32_eval in less code and stack, to within 0.001 of the sum of |w2|. Only a library
/// built with the `micromath` feature has it. Query, bare.
#[cfg(feature = "micromath")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_f32_eval_coarse(
    model: *const qnet_model_f32,
    points: *const f32,
    points_length: usize,
    values: *mut f32,
    values_length: usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            let batch =
                query::Batch::new(c, model, (points, points_length), (values, values_length))?;
            Ok(on_network!(batch.model, |network| network
                .eval_coarse(batch.points, batch.values))?)
        })
    }
}
