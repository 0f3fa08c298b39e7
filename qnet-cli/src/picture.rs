//! A grid as a PNG: a colour map in two dimensions, and a filled curve in one.

use std::io::{self, Write};

use serde_json::json;

use crate::Result;
use crate::console::Console;
use crate::destination::Destination;
use crate::digits::rounded;
use crate::grid::Grid;
use crate::labels::Labels;
use crate::output::print;

const PLOT_HEIGHT: usize = 256;

pub fn check_shape(axes: &Labels, outputs: &Labels) -> Result {
    if axes.len() > 2 {
        return Err(format!("a PNG shows one or two axes, but {} stay", axes.len()).into());
    }
    if outputs.len() > 1 {
        return Err(format!(
            "a PNG shows one output; use --component to choose among {}",
            outputs.list()
        )
        .into());
    }
    Ok(())
}

/// Writes one pixel for each cell, and prints the legend. The first axis runs right, the second up.
pub fn write(
    destination: &Destination,
    grid: &Grid,
    values: &[f64],
    (span, output): (String, &String),
    console: &Console,
) -> Result {
    let lowest = values.iter().copied().fold(f64::INFINITY, f64::min);
    let highest = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let axes = grid.axes();
    let width = axes[0].len();
    // A curve is filled from 0, so 0 is in view.
    let (low, high) = if axes.len() == 1 {
        (lowest.min(0.0), highest.max(0.0))
    } else {
        (lowest, highest)
    };
    let share = |value: f64| {
        if low < high {
            (value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0)
        } else {
            0.0
        }
    };
    let range = format!("{output} from {} to {}", rounded(low, 6), rounded(high, 6));
    let legend = format!(
        "{span}; {range} {}",
        if axes.len() == 1 {
            "upwards"
        } else {
            "in viridis"
        }
    );

    destination.write(|out| match axes[..] {
        [_, rows] => {
            let palette: Vec<u8> = (0..256)
                .flat_map(|level| colorous::VIRIDIS.eval_rational(level, 256).into_array())
                .collect();
            encode(out, [width, rows.len()], palette, &legend, |x, y| {
                share(values[x * rows.len() + y])
            })
        }
        _ => encode(out, [width, PLOT_HEIGHT], ink_palette(), &legend, |x, y| {
            // The share of this pixel that lies between 0 and the curve.
            let cover = |value: f64| (share(value) * PLOT_HEIGHT as f64 - y as f64).clamp(0.0, 1.0);
            (cover(values[x]) - cover(0.0)).abs()
        }),
    })?;
    print(
        &json!({"range": [low, high]}),
        &format!("{legend}\n"),
        console,
    )
}

/// From white to a blue of viridis.
fn ink_palette() -> Vec<u8> {
    let ink = colorous::VIRIDIS.eval_continuous(0.3).into_array();
    let blend =
        |level: u32| ink.map(|channel| (255 - level * u32::from(255 - channel) / 255) as u8);
    (0..256).flat_map(blend).collect()
}

/// `shade(x, y)` is a pixel's place in the palette, from 0 to 1, with `y` counted upwards.
fn encode(
    out: &mut dyn Write,
    [width, height]: [usize; 2],
    palette: Vec<u8>,
    legend: &str,
    shade: impl Fn(usize, usize) -> f64,
) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, width as u32, height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette);
    encoder.add_itxt_chunk("Description".into(), legend.into())?;
    let mut writer = encoder.write_header()?;
    let mut pixels = writer.stream_writer()?;
    for y in (0..height).rev() {
        let row: Vec<u8> = (0..width)
            .map(|x| (255.0 * shade(x, y)).round() as u8)
            .collect();
        pixels.write_all(&row)?;
    }
    pixels.finish()?;
    Ok(writer.finish()?)
}
