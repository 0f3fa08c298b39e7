//! `qnet export`

use std::fmt::Debug;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use qnet_core::{Model, ModelF32, ModelFile, Network, Real, sobol_points};
use serde_json::json;

use crate::Result;
use crate::console::Console;
use crate::destination::Destination;
use crate::output::print;
use crate::source::read_model;

const HEADING: &str = "The weights of a qnet model, written by `qnet export`.";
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
            console.warn(format!(
                "in f32, output {output} is off by up to {error:.1e}, and it varies by only \
                 {range:.1e}; leave out --f32 if that matters"
            ));
        }
    }
    Ok(())
}

/// Numbers as literals that read back bit for bit in both languages, but for C's suffix.
struct Constants<'a> {
    is_f32: bool,
    shape: [(&'static str, usize); 3],
    arrays: [(&'static str, Vec<String>); 6],
    names: Vec<(&'static str, &'a [String])>,
}

impl<'a> Constants<'a> {
    fn new<T: Real + Debug>(model: &Network<Vec<T>>, file: &'a ModelFile) -> Self {
        let literals = |values: &[T]| values.iter().map(|value| format!("{value:?}")).collect();
        let names = [
            ("axis_names", &file.axis_names),
            ("output_names", &file.output_names),
        ];
        Self {
            is_f32: size_of::<T>() == size_of::<f32>(),
            shape: [
                ("DIMS", model.dims()),
                ("NEURONS", model.neurons()),
                ("OUTPUTS", model.outputs()),
            ],
            arrays: [
                ("lower", literals(model.lower())),
                ("upper", literals(model.upper())),
                ("w1", literals(&model.w1())),
                ("b1", literals(model.b1())),
                ("w2", literals(&model.w2())),
                ("b2", literals(model.b2())),
            ],
            names: names
                .into_iter()
                .filter_map(|(key, names)| Some((key, names.as_deref()?)))
                .collect(),
        }
    }

    fn bytes(&self) -> usize {
        let count: usize = self.arrays.iter().map(|(_, numbers)| numbers.len()).sum();
        count * if self.is_f32 { 4 } else { 8 }
    }

    fn c(&self, name: &str) -> String {
        let (real, suffix, weights) = if self.is_f32 {
            ("float", "f", "qnet_weights_f32")
        } else {
            ("double", "", "qnet_weights")
        };
        let capitals = name.to_ascii_uppercase();
        let guard = format!("QNET_EXPORT_{name}_H");
        let mut source =
            format!("/* {HEADING} */\n#ifndef {guard}\n#define {guard}\n\n#include \"qnet.h\"\n\n");
        let mut fields = Vec::new();
        for (key, count) in self.shape {
            source += &format!("#define {capitals}_{key} {count}\n");
            fields.push(format!("{capitals}_{key}"));
        }
        for (key, names) in &self.names {
            let list = lines(names.iter().map(|name| c_string(name)), "    ");
            source += &format!("\nstatic const char *const {name}_{key}[] = {{\n{list}}};\n");
        }
        for (key, numbers) in &self.arrays {
            // C has no empty arrays.
            if numbers.is_empty() {
                fields.push("NULL".into());
                continue;
            }
            let list = lines(
                numbers.iter().map(|number| format!("{number}{suffix}")),
                "    ",
            );
            source += &format!("\nstatic const {real} {name}_{key}[] = {{\n{list}}};\n");
            fields.push(format!("{name}_{key}"));
        }
        let fields = lines(fields.into_iter(), "    ");
        source + &format!("\nstatic const {weights} {name}_weights = {{\n{fields}}};\n\n#endif\n")
    }

    /// It has no inner attributes, so that it serves both `mod` and `include!`.
    fn rust(&self) -> String {
        let real = if self.is_f32 { "f32" } else { "f64" };
        let item = |doc: &str, lints: &str, text: String| {
            format!(
                "\n/// {doc}\n#[allow(dead_code{lints})]\n#[rustfmt::skip]\npub const {text};\n"
            )
        };
        let mut source = format!("// {HEADING}\n");
        for (key, count) in self.shape {
            source += &item(
                "Part of the model's shape.",
                "",
                format!("{key}: usize = {count}"),
            );
        }
        for (key, names) in &self.names {
            let list = lines(
                names
                    .iter()
                    .map(|name| format!("\"{}\"", name.escape_default())),
                "    ",
            );
            let (key, count) = (key.to_ascii_uppercase(), names.len());
            source += &item(
                "Names from the model file.",
                "",
                format!("{key}: [&str; {count}] = [\n{list}]"),
            );
        }
        let mut text =
            format!("WEIGHTS: qnet_core::Weights<'static, {real}> = qnet_core::Weights {{\n");
        for (key, numbers) in &self.arrays {
            text += &format!(
                "    {key}: &[\n{}    ],\n",
                lines(numbers.iter().cloned(), "        ")
            );
        }
        let lints = ", clippy::approx_constant, clippy::unreadable_literal";
        source + &item("For `qnet_core::ModelRef::new`.", lints, text + "}")
    }
}

/// Items, each followed by a comma, on indented lines of about 100 characters.
fn lines(items: impl Iterator<Item = String>, indent: &str) -> String {
    let (mut text, mut line_start) = (String::new(), 0);
    for item in items {
        if !text.is_empty() && text.len() - line_start + item.len() > 98 {
            text.push('\n');
            line_start = text.len();
        }
        text += if text.len() == line_start {
            indent
        } else {
            " "
        };
        text.extend([&item, ","]);
    }
    if text.is_empty() { text } else { text + "\n" }
}

/// Three octal digits cannot run into the next character, and escaping `?` rules out trigraphs.
fn c_string(text: &str) -> String {
    let escape = |byte: u8| match byte {
        b' '..=b'~' if !b"\"\\?".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(escape).collect::<String>())
}
