//! The amplitudes of a sparse state, from CSV or JSON.

use super::headings::{AMPLITUDE_NAMES, IMAGINARY_NAMES, INDEX_NAMES, REAL_NAMES, is_named};
use super::json::Json;
use super::table::{Row, Table};
use super::text::{self, shortened};
use super::{MAX_DATA_BYTES, npy, number};
use crate::error::{Error, Result, bail};
use crate::spec::Value;
use num_complex::Complex64;
use std::path::Path;

/// Each index with its amplitude, in the order of the file. Repeated indices are kept.
pub fn amplitudes(path: &Path) -> Result<Vec<(Value, Complex64)>> {
    from_bytes(text::read_bytes(path, MAX_DATA_BYTES)?).map_err(|error| error.about(text::name(path)))
}

pub(super) fn from_bytes(bytes: Vec<u8>) -> Result<Vec<(Value, Complex64)>> {
    let mut found = Found::default();
    if npy::is_start_of(&bytes) {
        let (shape, entries) = npy::parse(&bytes)?;
        if shape.len() != 1 {
            bail!("the array has shape {shape:?}, but a state vector has one dimension");
        }
        found.amplitudes = (0..).map(Value::from).zip(entries).collect();
    } else {
        match text::decode(bytes)? {
            text if Json::is_start_of(&text) => found.read_json(&Json::parse(&text)?)?,
            text => found.read_table(&Table::parse(&text)?)?,
        }
    }
    found.finish()
}

#[derive(Default)]
struct Found {
    amplitudes: Vec<(Value, Complex64)>,
    /// Whether some index has a digit other than 0 and 1.
    not_binary: bool,
    /// The first index whose digits have another value in binary.
    doubtful: Option<String>,
    /// Whether some index has a leading zero, as bit strings do.
    any_padded: bool,
}

impl Found {
    fn push(&mut self, index: &str, amplitude: Complex64) -> Result<()> {
        self.amplitudes.push((number::index(index)?, amplitude));
        self.not_binary |= !index.bytes().all(|digit| matches!(digit, b'0' | b'1'));
        self.any_padded |= index.len() > 1 && index.starts_with('0');
        if self.doubtful.is_none() && index.trim_start_matches('0').len() > 1 {
            self.doubtful = Some(shortened(index));
        }
        Ok(())
    }

    fn finish(self) -> Result<Vec<(Value, Complex64)>> {
        if let Some(index) = self.doubtful.filter(|_| self.any_padded && !self.not_binary) {
            bail!(
                "the index `{index}` may be binary or decimal; write `0b{index}` for binary, or drop all leading zeros"
            );
        }
        if self.amplitudes.is_empty() {
            bail!("there are no amplitudes; write one row `index,re,im` for each");
        }
        Ok(self.amplitudes)
    }

    fn read_json(&mut self, json: &Json) -> Result<()> {
        let entry = |at: usize| move |error: Error| error.about(format_args!("entry {}", at + 1));
        match (json, json.field(&INDEX_NAMES)?, json.field(&AMPLITUDE_NAMES)?) {
            (Json::List(items), ..) if items.iter().all(|item| item.text().is_ok()) => {
                let mut each = items.iter().enumerate();
                each.try_for_each(|(at, item)| self.push(&at.to_string(), item.complex().map_err(entry(at))?))
            }
            (Json::List(items), ..) => {
                items.iter().enumerate().try_for_each(|(at, item)| self.read_entry(item).map_err(entry(at)))
            }
            (_, Some(Json::List(indices)), _) => self.read_columns(json, indices),
            (_, Some(_), _) => self.read_entry(json),
            (_, None, Some(inner)) => self.read_json(inner),
            (Json::Object(entries), ..) => entries.iter().try_for_each(|(key, amplitude)| {
                number::index(key)?;
                self.push(
                    key,
                    amplitude.complex().map_err(|error| error.about(format_args!("index {}", shortened(key))))?,
                )
            }),
            (Json::Text(_), ..) => {
                bail!("expected a list of [index, re, im], or an object that maps indices to amplitudes")
            }
        }
    }

    fn read_entry(&mut self, entry: &Json) -> Result<()> {
        match (entry.list(), entry.field(&INDEX_NAMES)?) {
            (Some([index, re, im]), _) => self.push(index.text()?, Json::from_parts(Some(re), Some(im))?),
            (Some([index, Json::Text(_)]), _) if index.text()?.contains('.') => {
                bail!("this looks like [re, im] without an index; write [index, re, im]")
            }
            (Some([index, amplitude]), _) => self.push(index.text()?, amplitude.complex()?),
            (_, Some(index)) => self.push(index.text()?, entry.field(&AMPLITUDE_NAMES)?.unwrap_or(entry).complex()?),
            _ => bail!("expected [index, re, im], or an object with the keys `index`, `re` and `im`"),
        }
    }

    /// `{"index": […], "re": […], "im": […]}`
    fn read_columns(&mut self, json: &Json, indices: &[Json]) -> Result<()> {
        let column = |names: &[&str]| match json.field(names)?.map(Json::list) {
            Some(Some(column)) if column.len() == indices.len() => Ok(Some(column)),
            Some(_) => bail!("`{}` must be a list as long as `index`", names[0]),
            None => Ok(None),
        };
        let (whole, re, im) = (column(&AMPLITUDE_NAMES)?, column(&REAL_NAMES)?, column(&IMAGINARY_NAMES)?);
        for (at, index) in indices.iter().enumerate() {
            let amplitude = match (whole, re, im) {
                (_, Some(re), Some(im)) => Json::from_parts(Some(&re[at]), Some(&im[at])),
                (Some(whole), None, None) => whole[at].complex(),
                _ => bail!("beside `index`, expected the lists `re` and `im`, or the list `amplitude`"),
            };
            self.push(index.text()?, amplitude.map_err(|error| error.about(format_args!("entry {}", at + 1)))?)?;
        }
        Ok(())
    }

    fn read_table(&mut self, table: &Table) -> Result<()> {
        let is_data = |row: &Row| !row.comment && row.cells.len() > 1 && row.has_number() && !is_title(row);
        let first = table.rows.iter().position(is_data).unwrap_or(table.rows.len());
        let (above, rows) = table.rows.split_at(first);
        let header = above.iter().rfind(|row| is_header(row));
        let rows = rows.iter().filter(|row| !row.comment && header.is_none_or(|header| header.cells != row.cells));
        // Titles may stand above the header. Anything else is reported, since it may be a damaged row.
        let stray = |row: &&Row| match header {
            Some(header) => row.line > header.line,
            None => row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1 || row.has_number(),
        };
        if let Some(row) = above.iter().filter(|row| !row.comment).rfind(stray) {
            let cells = shortened(&row.cells.join(","));
            return Err(row.locate(Error::new(format!("`{cells}` is neither the header `index,re,im` nor such a row"))));
        }
        let columns = match (header, rows.clone().next()) {
            (Some(header), _) => Columns::named(header).map_err(|error| header.locate(error))?,
            (None, Some(row)) => Columns::by_position(row),
            (None, None) => return Ok(()),
        };
        let numbers = rows.clone().flat_map(|row| {
            let cell = move |column: usize| Some((row, row.cells.get(column)?.as_str()));
            [Some(columns.re), columns.im].into_iter().flatten().filter_map(cell)
        });
        Table::check_decimal_marks(numbers)?;
        rows.clone().try_for_each(|row| self.read_row(table, row, columns).map_err(|error| row.locate(error)))
    }

    fn read_row(&mut self, table: &Table, row: &Row, columns: Columns) -> Result<()> {
        if row.cells.len() > columns.count {
            let (found, wanted) = (row.cells.len(), columns.count);
            bail!("found {found} cells where {wanted} are expected; with decimal commas, put semicolons between cells");
        }
        let cell = |column: usize| row.cells.get(column).map_or("", String::as_str);
        number::index(cell(columns.index))?;
        let re = table.decimal(cell(columns.re))?;
        let amplitude = match columns.im {
            Some(im) => Complex64::new(number::real(&re)?, number::real(&table.decimal(cell(im))?)?),
            None => number::complex(&re)?,
        };
        self.push(cell(columns.index), amplitude)
    }
}

fn is_header(row: &Row) -> bool {
    let has = |names: &[&str]| row.cells.iter().any(|cell| is_named(cell, names));
    has(&INDEX_NAMES) && (has(&REAL_NAMES) || has(&AMPLITUDE_NAMES))
}

/// A line such as `Exported on, 2024` or `Bell state for n = 2`, which a damaged row of numbers is not taken for.
fn is_title(row: &Row) -> bool {
    let is_words = |cell: &String| cell.chars().take(3).filter(|letter| letter.is_alphabetic()).count() == 3;
    let numbers = row.cells.iter().filter(|cell| number::complex(&cell.replace(',', ".")).is_ok()).count();
    row.cells.first().is_some_and(is_words) && numbers < 2
}

#[derive(Clone, Copy)]
struct Columns {
    index: usize,
    /// The real part, or the whole amplitude if there is no `im`.
    re: usize,
    im: Option<usize>,
    count: usize,
}

impl Columns {
    fn named(header: &Row) -> Result<Self> {
        let find = |names: &[&str]| {
            let mut found = (0..header.cells.len()).filter(|at| is_named(&header.cells[*at], names));
            match (found.next(), found.next()) {
                (Some(_), Some(_)) => bail!("two columns are both `{}`", names[0]),
                (first, _) => Ok(first),
            }
        };
        let (re, im) = (find(&REAL_NAMES)?, find(&IMAGINARY_NAMES)?);
        let others = header.cells.iter().filter(|cell| !cell.is_empty()).count() > 2;
        match (find(&INDEX_NAMES)?, re.or(find(&AMPLITUDE_NAMES)?)) {
            // A column that we do not know may be the imaginary part, or a phase.
            (Some(index), Some(re)) if im.is_some() || !others => Ok(Self { index, re, im, count: header.cells.len() }),
            _ => bail!(
                "the columns must be `index,re,im` or `index,amplitude`, not `{}`",
                shortened(&header.cells.join(","))
            ),
        }
    }

    fn by_position(first: &Row) -> Self {
        let index = first.cells.iter().take_while(|cell| cell.is_empty()).count();
        let im = (first.cells.len() > index + 2).then_some(index + 2);
        Self { index, re: index + 1, im, count: im.unwrap_or(index + 1) + 1 }
    }
}
