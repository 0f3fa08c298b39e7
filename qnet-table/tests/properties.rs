//! Seeded random tables. `QNET_FUZZ_CASES` sets how many, for a longer search.

use qnet_table::{ErrorKind, ReadOptions, Selection, Table, csv_text};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn cases() -> impl Iterator<Item = Self> {
        let count = std::env::var("QNET_FUZZ_CASES").map_or(2000, |count| count.parse().unwrap());
        (0..count).map(|seed| Self(Xoshiro256PlusPlus::seed_from_u64(seed)))
    }

    fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn number(&mut self) -> f64 {
        let digits = self.below(2_000_000) as f64 - 1e6;
        digits / self.pick(&[1.0, 1e2, 1e3, 1e5, 1e9])
    }
}

/// A table in a random dialect, and its numbers row by row.
fn random_table(dice: &mut Dice) -> (String, Vec<Vec<f64>>) {
    let (width, height) = (2 + dice.below(4), 1 + dice.below(8));
    let rows: Vec<Vec<f64>> = (0..height)
        .map(|_| (0..width).map(|_| dice.number()).collect())
        .collect();
    let delimiter = dice.pick(&[",", ", ", ";", "\t", " ", "   ", "|"]);
    let mark = dice.pick(&[".", ","]);
    let quote = if mark == "," && delimiter.contains(',') {
        "\""
    } else {
        dice.pick(&["", "", "\""])
    };
    let (exponent, minus) = (
        dice.pick(&["", "", "e", "D"]),
        dice.pick(&["-", "\u{2212}"]),
    );
    let spell = |number: &f64| {
        let plain = if exponent.is_empty() {
            number.to_string()
        } else {
            format!("{number:e}").replace('e', exponent)
        };
        format!(
            "{quote}{}{quote}",
            plain.replace('.', mark).replace('-', minus)
        )
    };
    let mut lines = vec![
        dice.pick(&["", "Results", "# run 12 of 2024-01-05", "\u{FEFF}"])
            .to_owned(),
    ];
    if dice.below(3) > 0 {
        lines.push(
            dice.pick(&["", "# "]).to_owned() + &["a", "b", "c", "d", "e"][..width].join(delimiter),
        );
    }
    lines.extend(
        rows.iter()
            .map(|row| row.iter().map(spell).collect::<Vec<_>>().join(delimiter)),
    );
    (lines.join(dice.pick(&["\n", "\r\n", "\r", "\n\n"])), rows)
}

#[test]
fn any_dialect_gives_the_numbers_back_or_is_called_ambiguous() {
    let (mut total, mut ambiguous) = (0, 0);
    for mut dice in Dice::cases() {
        let (text, rows) = random_table(&mut dice);
        let table = Table::read(text.as_bytes(), &ReadOptions::default());
        total += 1;
        match table.and_then(|table| table.points(rows[0].len(), None, &Selection::default())) {
            Ok(samples) => assert_eq!(samples.points, rows.concat(), "{text:?}"),
            Err(error) if error.kind == ErrorKind::Ambiguous => ambiguous += 1,
            Err(error) => panic!("{error} in {text:?}"),
        }
    }
    assert!(ambiguous < total / 100);
}

#[test]
fn a_damaged_table_gives_finite_numbers_or_an_error() {
    const SCRAPS: &str = "\"~\"\"~,~;~\t~ ~|~\n~\r~#~#N/A~nan~1e999~-~(~)~é~−~１~\u{FEFF}~\0~2024-01-05~1/2/2024~ 10:30+01~Jan~Total~sep=;\n~0,1,2\n~---~```~'=~Data: ";
    let scraps: Vec<&str> = SCRAPS.split('~').collect();
    for mut dice in Dice::cases() {
        let mut bytes = random_table(&mut dice).0.into_bytes();
        for _ in 0..=dice.below(10) {
            let start = dice.below(bytes.len() + 1);
            let end = bytes.len().min(start + dice.pick(&[0, 0, 0, 1, 5, 40]));
            match dice.below(20) {
                0 => bytes.insert(start, dice.below(256) as u8),
                _ => drop(bytes.splice(start..end, dice.pick(&scraps).bytes())),
            }
        }
        let (mut options, mut selection) = (ReadOptions::default(), Selection::default());
        options.header = dice.pick(&[None, None, None, Some(true), Some(false)]);
        options.skip_lines = dice.pick(&[0, 0, 0, 2, usize::MAX]);
        selection.drop_missing = dice.below(2) == 0;
        selection.output_count = dice.pick(&[None, None, Some(0), Some(2), Some(usize::MAX)]);
        match Table::read(&bytes, &options).and_then(|table| table.samples(&selection)) {
            Ok(samples) => {
                assert_eq!(samples.points.len(), samples.rows * samples.inputs.len());
                assert_eq!(samples.values.len(), samples.rows * samples.outputs.len());
                assert!(
                    samples
                        .points
                        .iter()
                        .chain(&samples.values)
                        .all(|x| x.is_finite())
                );
            }
            Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
        }
    }
}

#[test]
fn names_that_we_write_read_back_and_are_no_formulas() {
    for mut dice in Dice::cases() {
        let symbols = ["=", "+", "-", "@", ",", ";", "\"", "#", "|", "a b", "é"];
        let name = (0..3).map(|_| dice.pick(&symbols)).collect::<String>() + "x";
        let cell = csv_text(&name);
        assert!(
            !cell
                .trim_start_matches('"')
                .starts_with(['=', '+', '-', '@'])
                || name.starts_with('"')
        );
        let text = format!("{cell},value\n0.5,2\n");
        let table = Table::read(text.as_bytes(), &ReadOptions::default()).unwrap();
        assert_eq!(table.columns()[0].name.as_ref(), Some(&name));
    }
}
