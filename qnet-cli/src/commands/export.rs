//! `qnet export`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use qnet_core::{Model, ModelF32, sobol_points};
use serde_json::json;

use crate::Result;
use crate::console::Console;
use crate::constants::Constants;
use crate::destination::Destination;
use crate::output::print;
use crate::source::read_model;

/// Single precision draws a warning when it is off by this share of an output's range.
const ROUNDING_WARNING: f64 = 1e-3;

#[derive(Args)]
pub struct Arguments {
    /// A model file
    model: PathBuf,
    /// Where to write the source [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The language [default: rust if FILE ends in .rs, or else c]
    #[arg(long, value_enum, ignore_case = true)]
    language: Option<Language>,
    /// What each identifier in a C header starts with
    #[arg(long, default_value = "model", value_parser = prefix)]
    name: String,
    /// Round the weights to single precision
    #[arg(long)]
    f32: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    C,
    Rust,
}

fn prefix(text: &str) -> std::result::Result<String, &'static str> {
    let is_identifier = text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if !is_identifier {
        return Err("it must be a letter, then letters, digits or underscores");
    }
    if text
        .split('_')
        .next()
        .is_some_and(|word| word.eq_ignore_ascii_case("qnet"))
    {
        return Err("qnet's own identifiers start that way");
    }
    Ok(text.to_owned())
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Result {
        let destination = Destination::new(self.output.as_deref(), &[&self.model])?;
        let file = read_model(&self.model, console)?;
        let constants = if self.f32 {
            let narrow = file.model.to_f32()?;
            warn_of_rounding(&file.model, &narrow, console)?;
            Constants::new(&narrow, &file)
        } else {
            Constants::new(&file.model, &file)
        };
        let source = match self.language {
            Some(Language::Rust) => constants.rust(),
            None if destination.has_extension("rs") => constants.rust(),
            _ => constants.c(&self.name),
        };
        let bytes = constants.bytes();
        if destination.is_standard_output() {
            return print(&json!({"bytes": bytes, "source": source}), &source, console);
        }
        destination.write_text(&source)?;
        print(
            &json!({"bytes": bytes}),
            &format!("The weights take {bytes} bytes.\n"),
            console,
        )
    }
}

/// Large output weights that cancel are harmless in `f64`, but may leave nothing of `f32`.
fn warn_of_rounding(model: &Model, narrow: &ModelF32, console: &mut Console) -> Result {
    const PROBES: usize = 256;
    let points = sobol_points(model.lower(), model.upper(), PROBES, 0)?;
    let outputs = model.outputs();
    let (mut exact, mut rounded) = (vec![0.0; PROBES * outputs], vec![0.0; PROBES * outputs]);
    model.eval(&points, &mut exact)?;
    narrow.eval(
        &points.iter().map(|&x| x as f32).collect::<Vec<_>>(),
        &mut rounded,
    )?;
    for output in 0..outputs {
        let (mut low, mut high, mut error) = (f64::INFINITY, f64::NEG_INFINITY, 0.0_f64);
        for (&exact, &rounded) in exact.iter().zip(&rounded).skip(output).step_by(outputs) {
            (low, high) = (low.min(exact), high.max(exact));
            error = error.max((f64::from(rounded) - exact).abs());
        }
        let range = high - low;
        if range > 0.0 && error > ROUNDING_WARNING * range {
            console.warn(
                "rounding",
                format!(
                    "in f32, output {output} is off by up to {error:.1e}, and it varies by only \
                     {range:.1e}; leave out --f32 if that matters"
                ),
            );
        }
    }
    Ok(())
}
