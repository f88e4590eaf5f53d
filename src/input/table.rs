//! Delimited text, as spreadsheets of any locale and NumPy write it.

use super::number::{self, is_grouped};
use super::text::shortened;
use crate::error::{Error, Result, bail};

pub struct Table {
    /// The rows that are not blank.
    pub rows: Vec<Row>,
    delimiter: u8,
}

pub struct Row {
    pub line: usize,
    /// Trimmed, without empty cells at the end.
    pub cells: Vec<String>,
    /// Whether it starts with `#`, which NumPy puts before a header too.
    pub comment: bool,
}

impl Row {
    pub fn locate(&self, error: Error) -> Error {
        error.about(format_args!("line {}", self.line))
    }

    pub fn has_number(&self) -> bool {
        let is_number = |cell: &String| number::complex(&cell.replace(',', ".")).is_ok();
        self.cells.iter().any(|cell| is_number(cell) && cell.contains(|digit: char| digit.is_ascii_digit()))
    }
}

impl Table {
    pub fn parse(text: &str) -> Result<Table> {
        // A quote in a comment opens nothing.
        let unquoted =
            |line: &str| if line.trim_start().starts_with('#') { line.replace('"', "") } else { line.into() };
        let text = &text.split_inclusive('\n').map(unquoted).collect::<String>();
        let delimiter = find_delimiter(text);
        let mut rows = Vec::new();
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).flexible(true).delimiter(delimiter);
        let (mut line, mut counted) = (1, 0);
        for record in reader.from_reader(text.as_bytes()).records() {
            let record = record.map_err(|error| Error::new(error.to_string()))?;
            // The reader's position lies before any blank lines that it skipped.
            let start = record.position().map_or(counted, |position| position.byte() as usize);
            let start = start + text.as_bytes()[start..].iter().take_while(|byte| **byte == b'\n').count();
            line += memchr::memchr_iter(b'\n', &text.as_bytes()[std::mem::replace(&mut counted, start)..start]).count();
            if record.iter().flat_map(|cell| cell.lines().skip(1)).any(is_numeric) {
                bail!("line {line}: a quote opens here and takes in the rows of numbers after it; close or remove it");
            }
            let is_padding = |next: char| next.is_whitespace() || matches!(next, '"' | '\'' | '\u{FEFF}' | '\u{200B}');
            let cells = record.iter().map(|cell| cell.trim_matches(is_padding).to_string());
            let mut cells: Vec<String> = cells.filter(|cell| delimiter != b' ' || !cell.is_empty()).collect();
            cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
            let Some(first) = cells.first() else { continue };
            let comment = first.starts_with('#') || first.starts_with("sep=");
            if comment && delimiter == b' ' && first == "#" {
                cells.remove(0);
            }
            rows.push(Row { line, cells, comment });
        }
        Ok(Table { rows, delimiter })
    }

    /// A cell that holds a number, with a point as its decimal mark.
    pub fn decimal(&self, cell: &str) -> Result<String> {
        if self.delimiter == b',' && is_grouped(cell, ',') {
            bail!("the comma in `{}` may mark decimals or thousands; use a decimal point", shortened(cell));
        }
        Ok(if cell.contains('.') { cell.into() } else { cell.replace(',', ".") })
    }

    /// Refuses `1.234` beside decimal commas, and `1,234` beside decimal points: either may mark thousands.
    pub fn check_decimal_marks<'a>(cells: impl Iterator<Item = (&'a Row, &'a str)> + Clone) -> Result<()> {
        for (mark, other) in [('.', ','), (',', '.')] {
            let doubtful = cells.clone().find(|(_, cell)| is_grouped(cell, mark));
            if let Some((row, cell)) = doubtful.filter(|_| cells.clone().any(|(_, cell)| cell.contains(other))) {
                let message = format!("`{cell}` is ambiguous, since other numbers use `{other}`; use one decimal mark");
                return Err(row.locate(Error::new(message)));
            }
        }
        Ok(())
    }
}

fn is_numeric(line: &str) -> bool {
    let first = line.chars().find(|first| first.is_alphanumeric() || *first == '#');
    first.is_some_and(|first| first.is_ascii_digit()) || line.contains("np.")
}

/// The first candidate that most lines of numbers have. The comma comes late, since it may be a decimal mark.
fn find_delimiter(text: &str) -> u8 {
    const SAMPLE: usize = 200;
    let lines: Vec<&str> = text.lines().filter(|line| is_numeric(line)).take(SAMPLE).map(str::trim).collect();
    let lines = if lines.is_empty() { text.lines().take(SAMPLE).collect() } else { lines };
    let is_common =
        |delimiter: &u8| 2 * lines.iter().filter(|line| line.as_bytes().contains(delimiter)).count() >= lines.len();
    let has_bars = lines.iter().any(|line| line.contains('|') && !line.contains(['>', '⟩']));
    [b';', b'\t', b'|', b',', b' ']
        .into_iter()
        .filter(|delimiter| *delimiter != b'|' || has_bars)
        .find(is_common)
        .unwrap_or(b',')
}
