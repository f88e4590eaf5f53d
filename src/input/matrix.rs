//! A matrix, from `.npy`, JSON or delimited text.

use super::headings::{IMAGINARY_NAMES, REAL_NAMES};
use super::json::Json;
use super::table::Table;
use super::{MAX_DATA_BYTES, npy, number, text};
use crate::error::{Error, Result, bail};
use crate::spec::Matrix;
use num_complex::Complex64;
use std::path::Path;

type Rows = Vec<Vec<Complex64>>;

/// The square matrix in a file. The format is told from the contents, not from the name.
pub fn matrix(path: &Path) -> Result<Matrix> {
    from_bytes(text::read_bytes(path, MAX_DATA_BYTES)?).map_err(|error| error.about(text::name(path)))
}

pub(super) fn from_bytes(bytes: Vec<u8>) -> Result<Matrix> {
    let rows = if npy::is_start_of(&bytes) {
        let (shape, entries) = npy::parse(&bytes)?;
        let [_, columns] = shape[..] else { bail!("the array has shape {shape:?}, but a matrix has two dimensions") };
        entries.chunks(columns.max(1)).map(<[_]>::to_vec).collect()
    } else {
        match text::decode(bytes)? {
            text if Json::is_start_of(&text) => from_json(&Json::parse(&text)?)?,
            text => from_table(&Table::parse(&text)?)?,
        }
    };
    if rows.is_empty() {
        bail!("there is no matrix in this file; save one with numpy.save, or as JSON rows of [re, im]");
    }
    Matrix::from_rows(rows)
}

fn from_json(json: &Json) -> Result<Rows> {
    if let Some(inner) = json.field(&["matrix", "unitary"])? {
        return from_json(inner);
    }
    if let (Some(re), Some(im)) = (json.field(&REAL_NAMES)?, json.field(&IMAGINARY_NAMES)?) {
        let (mut rows, im) = (from_json(re)?, from_json(im)?);
        if !rows.iter().map(Vec::len).eq(im.iter().map(Vec::len)) {
            bail!("the real and the imaginary part have different shapes");
        }
        rows.iter_mut().flatten().zip(im.iter().flatten()).for_each(|(re, im)| *re += Complex64::I * im);
        return Ok(rows);
    }
    let not_rows = || Error::new("expected a list of rows, each a list of numbers or of [re, im]");
    let row = |(row, entries): (usize, &Json)| {
        let entry = |(column, entry): (usize, &Json)| {
            entry.complex().map_err(|error| error.about(format_args!("row {}, column {}", row + 1, column + 1)))
        };
        entries.list().ok_or_else(not_rows)?.iter().enumerate().map(entry).collect()
    };
    json.list().ok_or_else(not_rows)?.iter().enumerate().map(row).collect()
}

fn from_table(table: &Table) -> Result<Rows> {
    let rows = table.rows.iter().filter(|row| !row.comment).skip_while(|row| !row.has_number());
    Table::check_decimal_marks(rows.clone().flat_map(|row| row.cells.iter().map(move |cell| (row, cell.as_str()))))?;
    let entry = |cell: &String| number::complex(&table.decimal(cell)?);
    rows.map(|row| row.cells.iter().map(entry).collect::<Result<_>>().map_err(|error| row.locate(error))).collect()
}
