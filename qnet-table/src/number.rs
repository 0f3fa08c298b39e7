//! Numbers as people write them.

use crate::Decimal;

/// The finite number that `cell` spells with this decimal mark, correctly rounded.
pub(crate) fn parse_number(cell: &str, decimal: Decimal) -> Option<f64> {
    let plain = if decimal == Decimal::Point || !cell.contains('.') {
        cell.parse().ok()
    } else {
        None
    };
    plain
        .or_else(|| respell(cell, decimal)?.parse().ok())
        .filter(|value: &f64| value.is_finite())
}

/// Rewrites a number in Rust's syntax, having checked its thousands separators.
fn respell(cell: &str, decimal: Decimal) -> Option<String> {
    let (mark, separator) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    let folded: String;
    let cell = if cell.is_ascii() {
        cell
    } else {
        folded = cell.chars().map(to_ascii).collect();
        &folded
    };
    let (sign, magnitude) = split_sign(cell);
    let is_separator = |c: char| c == separator || c == ' ' || c == '\'';
    let whole_length = magnitude.find(|c: char| !c.is_ascii_digit() && !is_separator(c));
    let (whole, tail) = magnitude.split_at(whole_length.unwrap_or(magnitude.len()));
    if whole
        .find(is_separator)
        .is_some_and(|first| !is_grouped(whole, first))
        || tail.contains(is_separator)
        || tail.starts_with(['+', '-'])
    {
        return None;
    }
    let mut spelled = String::with_capacity(cell.len());
    spelled.push_str(sign);
    spelled.extend(whole.chars().filter(char::is_ascii_digit));
    spelled.extend(tail.chars().map(|c| match c {
        'd' | 'D' => 'e',
        _ if c == mark => '.',
        _ => c,
    }));
    Some(spelled)
}

fn to_ascii(c: char) -> char {
    match c {
        '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
        '\u{A0}' | '\u{2009}' | '\u{202F}' => ' ',
        '’' => '\'',
        '！'..='～' => char::from((u32::from(c) - 0xFEE0) as u8),
        _ => c,
    }
}

/// Accounts write a negative number as `(12)` or `12-`.
fn split_sign(cell: &str) -> (&'static str, &str) {
    let bracketed = || cell.strip_prefix('(')?.strip_suffix(')');
    match cell
        .strip_prefix('-')
        .or_else(|| cell.strip_suffix('-'))
        .or_else(bracketed)
    {
        Some(magnitude) => ("-", magnitude),
        None => ("", cell.strip_prefix('+').unwrap_or(cell)),
    }
}

/// Whether the digits are in threes, or in India's twos and a three, all split by the character at
/// `first`.
fn is_grouped(whole: &str, first: usize) -> bool {
    let mut groups = whole[first + 1..].rsplit(char::from(whole.as_bytes()[first]));
    let is_digits = |group: &str| group.bytes().all(|b| b.is_ascii_digit());
    (1..=3).contains(&first)
        && !whole.starts_with('0')
        && groups
            .next()
            .is_some_and(|last| last.len() == 3 && is_digits(last))
        && groups.all(|group| matches!(group.len(), 2 | 3) && is_digits(group))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_has_one_reading_for_each_mark() {
        for (cell, with_point, with_comma) in [
            ("12", Some(12.0), Some(12.0)),
            ("+.5", Some(0.5), None),
            ("1.5D+03", Some(1500.0), None),
            ("1,5e\u{2212}1", None, Some(0.15)),
            ("\u{2212}1,234.5", Some(-1234.5), None),
            ("1.234.567,5", None, Some(1234567.5)),
            ("1\u{202F}234,5", None, Some(1234.5)),
            ("1'234.5", Some(1234.5), None),
            ("12,34,567", Some(1234567.0), None),
            ("1,234", Some(1234.0), Some(1.234)),
            ("0,234", None, Some(0.234)),
            ("1234,567", None, Some(1234.567)),
            ("(2.5)", Some(-2.5), None),
            ("2.5-", Some(-2.5), None),
            ("１２．５", Some(12.5), None),
        ] {
            assert_eq!(parse_number(cell, Decimal::Point), with_point, "{cell}");
            assert_eq!(parse_number(cell, Decimal::Comma), with_comma, "{cell}");
        }
    }

    #[test]
    fn other_text_is_no_number() {
        for cell in [
            "", "-", "--1", "-1-", "+-1", "1 2", "1,2,3", "1.2.3", "nan", "-inf", "1e999", "5%",
            "0x10", "3d",
        ] {
            assert_eq!(parse_number(cell, Decimal::Point), None, "{cell}");
            assert_eq!(parse_number(cell, Decimal::Comma), None, "{cell}");
        }
    }
}
