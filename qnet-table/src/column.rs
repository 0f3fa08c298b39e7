//! What each column holds, judged from all of its cells.

use std::fmt;

use crate::cell::{Content, DATE_ORDERS, DECIMALS, Reading, is_one_of};
use crate::date::parse_ordered_date;
use crate::message::quoted;
use crate::number::parse_number;
use crate::{DateOrder, Decimal, Delimiter, Error, ErrorKind, Note, ReadOptions, Setting};

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Column {
    /// Its place in the file, from 0.
    pub index: usize,
    /// Its name, if the header gives one. It has no control characters.
    pub name: Option<String>,
    /// What it holds.
    pub kind: ColumnKind,
}

/// What a [`Column`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnKind {
    /// Numbers, perhaps with some bad cells.
    Number,
    /// Dates, read in [`TIME_UNIT`](crate::TIME_UNIT).
    Date,
    /// Numbers that label the rows. It is used only when it is chosen.
    Index,
    /// Words.
    Text,
    /// Nothing.
    Empty,
}

impl Column {
    /// The unit that the reader gave its numbers, if it is a column of dates.
    pub fn unit(&self) -> Option<&'static str> {
        (self.kind == ColumnKind::Date).then_some(crate::TIME_UNIT)
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "column {}", quoted(name)),
            None => write!(f, "column {} (counting from 0)", self.index),
        }
    }
}

/// How to turn a column's cells into numbers.
#[derive(Clone, Copy)]
pub(crate) enum Format {
    Number(Decimal),
    Date(DateOrder),
}

impl Format {
    pub fn parse(self, cell: &str) -> Option<f64> {
        match self {
            Self::Number(decimal) => parse_number(cell, decimal),
            Self::Date(order) => parse_ordered_date(cell, order),
        }
    }
}

/// The evidence for each of two rival conventions.
#[derive(Clone, Default)]
struct Votes {
    total: usize,
    only: [usize; 2],
    /// The line and text of the first cell whose value depends on the convention.
    doubtful: Option<(usize, String)>,
}

impl Votes {
    fn add(&mut self, reading: Reading, cell: &str, line: usize) {
        self.total += 1;
        match reading {
            Reading::OnlyFirst => self.only[0] += 1,
            Reading::OnlySecond => self.only[1] += 1,
            Reading::Differs if self.doubtful.is_none() => {
                self.doubtful = Some((line, cell.to_owned()))
            }
            _ => {}
        }
    }

    fn winner<T: Copy>(&self, rivals: [T; 2]) -> Option<T> {
        (self.only != [0, 0]).then_some(rivals[usize::from(self.only[1] > self.only[0])])
    }
}

/// A running summary of a column's cells.
#[derive(Clone, Default)]
pub(crate) struct Profile {
    numbers: Votes,
    dates: Votes,
    garbled: usize,
    texts: usize,
    /// How many cells say that they are missing, as `NaN` does, and are not just empty.
    marked_missing: usize,
    /// How many cells are plain whole numbers.
    whole: usize,
    /// How many cells are their row's number, counting from 0 and from 1.
    in_step: [usize; 2],
    rows: usize,
}

impl Profile {
    pub fn add(&mut self, cell: &str, line: usize) {
        match Content::of(cell) {
            Content::Number(reading) => self.numbers.add(reading, cell, line),
            Content::Date(reading) => self.dates.add(reading, cell, line),
            Content::Garbled => self.garbled += 1,
            Content::Text => self.texts += 1,
            Content::Missing => self.marked_missing += usize::from(!cell.is_empty()),
        }
        if let Ok(number) = cell.parse::<u64>() {
            self.whole += 1;
            for (start, count) in self.in_step.iter_mut().enumerate() {
                *count += usize::from(number == (self.rows + start) as u64);
            }
        }
        self.rows += 1;
    }

    /// Whether the cells are 0, 1, 2… or 1, 2, 3…
    pub fn counts_rows(&self) -> bool {
        self.rows > 2 && self.in_step.contains(&self.rows)
    }

    /// `heading` is the column's cell in the header, if there is a header.
    pub fn kind(&self, index: usize, heading: Option<&str>) -> ColumnKind {
        const INDEX_NAMES: &str = "index|idx|level_0|id|row|rowid|row_id|no|no.|nr|nr.|#";
        let quantities = self.numbers.total + self.dates.total + self.garbled;
        let is_index = heading.is_some_and(|name| {
            (index == 0 && name.is_empty())
                || name.starts_with("Unnamed: 0")
                || (self.whole == self.rows && is_one_of(name, INDEX_NAMES))
        });
        // Even a minority of numbers makes a column numeric: its other cells are then reported,
        // where a text column would be passed over.
        if quantities + self.texts + self.marked_missing == 0 {
            ColumnKind::Empty
        } else if 4 * quantities < self.texts {
            ColumnKind::Text
        } else if self.dates.total > self.numbers.total {
            ColumnKind::Date
        } else if is_index {
            ColumnKind::Index
        } else {
            ColumnKind::Number
        }
    }

    /// Whether most cells are words or garbled, so that dropping their rows is no remedy.
    pub fn is_mostly_unreadable(&self) -> bool {
        self.numbers.total + self.dates.total <= self.garbled + self.texts
    }

    /// The convention comes from the options, else from this column, else from the other columns,
    /// else from the delimiter.
    pub fn format(
        &self,
        column: &Column,
        all: &[Profile],
        delimiter: Delimiter,
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<Format, Error> {
        let ambiguous = |line: usize, cause: String, settings| {
            Err(Error::new(ErrorKind::Ambiguous, cause)
                .in_cell(line, column)
                .settled_by(settings))
        };
        if column.kind == ColumnKind::Date {
            let elsewhere = || {
                unanimous(
                    all.iter()
                        .filter_map(|other| other.dates.winner(DATE_ORDERS)),
                )
            };
            let order = options
                .date_order
                .or(self.dates.winner(DATE_ORDERS))
                .or_else(elsewhere);
            return match (order, &self.dates.doubtful) {
                (None, Some((line, cell))) => ambiguous(
                    *line,
                    format!("the date {} is ambiguous", quoted(cell)),
                    &[Setting::DateOrder],
                ),
                _ => Ok(Format::Date(order.unwrap_or(DateOrder::DayFirst))),
            };
        }
        let elsewhere = || {
            unanimous(
                all.iter()
                    .filter_map(|other| other.numbers.winner(DECIMALS)),
            )
        };
        let known = options.decimal.or(self.numbers.winner(DECIMALS));
        let Some((line, cell)) = self.numbers.doubtful.as_ref().filter(|_| known.is_none()) else {
            return Ok(Format::Number(known.unwrap_or(Decimal::Point)));
        };
        let own = if cell.contains(',') {
            Decimal::Comma
        } else {
            Decimal::Point
        };
        let customary = if delimiter == Delimiter::Semicolon {
            Decimal::Comma
        } else {
            Decimal::Point
        };
        match elsewhere().or((own == customary).then_some(own)) {
            Some(decimal) => {
                if decimal != own || own == Decimal::Comma {
                    let mark = if decimal == own {
                        "decimal comma"
                    } else {
                        "thousands separator"
                    };
                    notes.push(Note::remark(format!("in {column}, {} is taken to have a {mark}, as the rest of the file suggests", quoted(cell))));
                }
                Ok(Format::Number(decimal))
            }
            None => {
                let cause = format!(
                    "{} may have a decimal mark or a thousands separator",
                    quoted(cell)
                );
                ambiguous(*line, cause, &[Setting::Decimal])
            }
        }
    }
}

fn unanimous<T: PartialEq>(mut votes: impl Iterator<Item = T>) -> Option<T> {
    votes
        .next()
        .filter(|first| votes.all(|vote| vote == *first))
}
