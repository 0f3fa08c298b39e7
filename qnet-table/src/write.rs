//! Users' text in a CSV that we write.

/// Spreadsheets run a cell that starts with one of these as a formula.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// `text` as one CSV cell that stays text in a spreadsheet.
///
/// What would run as a formula gets an apostrophe in front, which the reader takes off again.
///
/// ```
/// assert_eq!(qnet_table::csv_text("depth"), "depth");
/// assert_eq!(qnet_table::csv_text("=SUM(1,2)"), "\"'=SUM(1,2)\"");
/// ```
pub fn csv_text(text: &str) -> String {
    let printable = text.replace(char::is_control, " ");
    let text = printable.trim();
    let guard = if text.starts_with(FORMULA_STARTS) {
        "'"
    } else {
        ""
    };
    if text.contains([',', ';', '|', '"', '#']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

pub(crate) fn without_guard(name: &str) -> &str {
    name.strip_prefix('\'')
        .filter(|rest| rest.starts_with(FORMULA_STARTS))
        .unwrap_or(name)
}
