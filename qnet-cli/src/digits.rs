//! Numbers as text: exact, or rounded for reading.

use std::fmt;

/// Shows the shortest text that reads back as the same number.
pub struct Exact(pub f64);

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 {
            f.write_str("0")
        } else if (1e-4..1e15).contains(&self.0.abs()) {
            write!(f, "{}", self.0)
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}

/// `number` to so many significant digits.
pub fn rounded(number: f64, digits: usize) -> Exact {
    Exact(
        format!("{number:.*e}", digits - 1)
            .parse()
            .unwrap_or(number),
    )
}

/// "1.2346 ± 0.0012": the error to two digits, and the value to as many places, or six digits.
pub fn with_error(value: f64, error: f64) -> String {
    let digits = value.abs().log10().floor() - error.log10().floor() + 2.0;
    let digits = if digits.is_nan() {
        17.0
    } else {
        digits.clamp(6.0, 17.0)
    };
    format!(
        "{} ± {}",
        rounded(value, digits as usize),
        rounded(error, 2)
    )
}

#[cfg(test)]
mod tests {
    use super::with_error;

    #[test]
    fn a_value_shows_the_digits_that_its_error_supports() {
        assert_eq!(with_error(1.234_567_891, 1.26e-6), "1.2345679 ± 1.3e-6");
        assert_eq!(with_error(63_978_715.0, 412_345.0), "63978700 ± 410000");
        assert_eq!(with_error(-2.5e-200, 0.0), "-2.5e-200 ± 0");
        assert_eq!(with_error(0.0, 0.0), "0 ± 0");
    }
}
