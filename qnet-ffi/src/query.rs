//! The bodies of the queries, for both precisions.

use qnet_core::Marginal;
use qnet_core::limits::{MAX_DIMS, MAX_GRID_VALUES};

use crate::arguments::{Arguments, In, Out, check_length, check_limit};
use crate::failure::Result;
use crate::model::{Handle, on_network};

type Input<H> = In<<H as Handle>::Real>;
type Output<H> = Out<<H as Handle>::Real>;
/// Two inputs of one length.
type Pair<H> = (
    *const <H as Handle>::Real,
    *const <H as Handle>::Real,
    usize,
);

/// A model, n points, and room for its outputs at each.
pub struct Batch<'a, H: Handle> {
    pub model: &'a H,
    pub points: &'a [H::Real],
    pub values: &'a mut [H::Real],
}

impl<'a, H: Handle> Batch<'a, H> {
    pub fn new(
        c: &mut Arguments<'a>,
        model: *const H,
        points: Input<H>,
        values: Output<H>,
    ) -> Result<Self> {
        Self::named(c, model, ("points", points), ("values", values))
    }

    pub fn named(
        c: &mut Arguments<'a>,
        model: *const H,
        points: (&'static str, Input<H>),
        values: (&'static str, Output<H>),
    ) -> Result<Self> {
        let model = c.get("model", model)?;
        let (points, count) = c.rows(points.0, points.1, model.dims())?;
        let values = c.output(values.0, values.1, count, model.outputs())?;
        Ok(Self {
            model,
            points,
            values,
        })
    }
}

pub fn domain<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    lower: Output<H>,
    upper: Output<H>,
) -> Result {
    let model = c.get("model", model)?;
    let lower = c.output("lower", lower, 1, model.dims())?;
    let upper = c.output("upper", upper, 1, model.dims())?;
    on_network!(model, |network| {
        lower.copy_from_slice(network.lower());
        upper.copy_from_slice(network.upper());
    });
    Ok(())
}

pub fn eval<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    points: Input<H>,
    values: Output<H>,
) -> Result {
    let batch = Batch::new(c, model, points, values)?;
    Ok(on_network!(batch.model, |network| network
        .eval(batch.points, batch.values))?)
}

pub fn gradient<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    points: Input<H>,
    values: Output<H>,
    gradients: Output<H>,
) -> Result {
    let Batch {
        model,
        points,
        values,
    } = Batch::new(c, model, points, values)?;
    let gradients = c.output("gradients", gradients, values.len(), model.dims())?;
    Ok(on_network!(model, |network| network.gradient(points, values, gradients))?)
}

pub fn integrate<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    limits: Pair<H>,
    out: Output<H>,
) -> Result {
    check_length("lower", limits.2, c.get("model", model)?.dims())?;
    integrate_boxes(c, model, limits, out)
}

pub fn integrate_boxes<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    (lower, upper, length): Pair<H>,
    out: Output<H>,
) -> Result {
    let batch = Batch::named(c, model, ("lower", (lower, length)), ("out", out))?;
    let (lower, upper) = (batch.points, c.input("upper", (upper, length))?);
    Ok(on_network!(batch.model, |network| network.integrate(
        lower,
        upper,
        batch.values
    ))?)
}

pub fn integrate_rays<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    (from, to, length): Pair<H>,
    out: Output<H>,
) -> Result {
    let batch = Batch::named(c, model, ("from", (from, length)), ("out", out))?;
    let (from, to) = (batch.points, c.input("to", (to, length))?);
    Ok(on_network!(batch.model, |network| network.integrate_rays(
        from,
        to,
        batch.values
    ))?)
}

pub fn transmittance<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    (from, to, length): Pair<H>,
    out: Output<H>,
) -> Result {
    let batch = Batch::named(c, model, ("from", (from, length)), ("out", out))?;
    let (from, to) = (batch.points, c.input("to", (to, length))?);
    Ok(on_network!(batch.model, |network| network.transmittance(
        from,
        to,
        batch.values
    ))?)
}

pub fn free_flight<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    output: usize,
    (from, to, length): Pair<H>,
    depths: *const H::Real,
    distances: Output<H>,
) -> Result {
    let model = c.get("model", model)?;
    let (from, count) = c.rows("from", (from, length), model.dims())?;
    let distances = c.output("distances", distances, count, 1)?;
    let to = c.input("to", (to, length))?;
    let depths = c.input("depths", (depths, count))?;
    Ok(on_network!(model, |network| network
        .free_flight(output, from, to, depths, distances))?)
}

pub fn normal<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    points: Input<H>,
    values: Output<H>,
    normals: Output<H>,
) -> Result {
    let Batch {
        model,
        points,
        values,
    } = Batch::new(c, model, points, values)?;
    let normals = c.output("normals", normals, values.len(), model.dims())?;
    Ok(on_network!(model, |network| network.normal(points, values, normals))?)
}

pub fn flux<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    (lower, upper, length): Pair<H>,
    out: Output<H>,
) -> Result {
    let model = c.get("model", model)?;
    let (lower, count) = c.rows("lower", (lower, length), model.dims())?;
    let out = c.output("out", out, count, 1)?;
    let upper = c.input("upper", (upper, length))?;
    Ok(on_network!(model, |network| network.flux(lower, upper, out))?)
}

pub fn box_filter<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    points: Input<H>,
    widths: Input<H>,
    values: Output<H>,
) -> Result {
    let Batch {
        model,
        points,
        values,
    } = Batch::new(c, model, points, values)?;
    let widths = c.vector("widths", widths, model.dims())?;
    Ok(on_network!(model, |network| network.box_filter(points, widths, values))?)
}

pub fn gaussian_filter<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    points: Input<H>,
    deviations: Input<H>,
    values: Output<H>,
) -> Result {
    let Batch {
        model,
        points,
        values,
    } = Batch::new(c, model, points, values)?;
    let deviations = c.vector("deviations", deviations, model.dims())?;
    Ok(on_network!(model, |network| network
        .gaussian_filter(points, deviations, values))?)
}

pub fn eval_grid<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    coordinates: Input<H>,
    counts: In<usize>,
    values: Output<H>,
) -> Result {
    let model = c.get("model", model)?;
    let counts = c.vector("counts", counts, model.dims())?;
    let grid = Grid::new(c, coordinates, counts, values, model.outputs())?;
    let axes = &grid.axes[..counts.len()];
    Ok(on_network!(model, |network| network.eval_grid(axes, grid.values))?)
}

pub fn marginal_eval<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    (keep, limits): (In<usize>, Pair<H>),
    points: Input<H>,
    values: Output<H>,
) -> Result {
    let marginal = marginal(c, model, keep, limits)?;
    let (points, count) = c.rows("points", points, marginal.dims())?;
    let values = c.output("values", values, count, marginal.outputs())?;
    Ok(marginal.eval(points, values)?)
}

pub fn marginal_eval_grid<H: Handle>(
    c: &mut Arguments,
    model: *const H,
    (keep, limits): (In<usize>, Pair<H>),
    coordinates: Input<H>,
    counts: *const usize,
    values: Output<H>,
) -> Result {
    let marginal = marginal(c, model, keep, limits)?;
    let counts = c.input("counts", (counts, marginal.dims()))?;
    let grid = Grid::new(c, coordinates, counts, values, marginal.outputs())?;
    Ok(marginal.eval_grid(&grid.axes[..counts.len()], grid.values)?)
}

/// Distinct axes of a model with `dims` inputs cannot be more than that.
pub fn axes<'a>(
    c: &mut Arguments<'a>,
    what: &'static str,
    axes: In<usize>,
    dims: usize,
) -> Result<&'a [usize]> {
    check_length(what, axes.1, axes.1.min(dims))?;
    c.input(what, axes)
}

/// No limits stand for the whole domain.
fn marginal<'a, H: Handle>(
    c: &mut Arguments<'a>,
    model: *const H,
    keep: In<usize>,
    (lower, upper, dims): Pair<H>,
) -> Result<Marginal<'a, H::Real>> {
    let model = c.get("model", model)?;
    let keep = axes(c, "keep", keep, model.dims())?;
    if lower.is_null() && upper.is_null() && dims == 0 {
        return Ok(on_network!(model, |network| network.marginal(keep))?);
    }
    let lower = c.vector("lower", (lower, dims), model.dims())?;
    let upper = c.input("upper", (upper, dims))?;
    Ok(on_network!(model, |network| network.marginal_over(keep, lower, upper))?)
}

/// A list of coordinates for each axis, and room for the grid that they span.
struct Grid<'a, T> {
    axes: [&'a [T]; MAX_DIMS],
    values: &'a mut [T],
}

impl<'a, T: Copy> Grid<'a, T> {
    fn new(
        c: &mut Arguments<'a>,
        coordinates: In<T>,
        counts: &[usize],
        values: Out<T>,
        outputs: usize,
    ) -> Result<Self> {
        let found = counts.iter().copied().fold(outputs, usize::saturating_mul);
        check_limit("grid values", found, MAX_GRID_VALUES)?;
        let total = counts.iter().copied().fold(0, usize::saturating_add);
        let mut rest = c.vector("coordinates", coordinates, total)?;
        let mut axes = [&[][..]; MAX_DIMS];
        for (axis, &count) in axes.iter_mut().zip(counts) {
            (*axis, rest) = rest.split_at(count);
        }
        let values = c.output("values", values, found, 1)?;
        Ok(Self { axes, values })
    }
}
