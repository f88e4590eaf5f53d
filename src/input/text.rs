//! The one place that reads files and decodes text.

use crate::error::{Error, Result, bail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The largest program, in bytes.
pub const MAX_BYTES: usize = 1 << 30;

/// How much of a file is checked before the rest is loaded.
const HEAD_BYTES: u64 = 4096;

/// The text of a file, or of standard input for `-`, without a byte-order mark and with `\n` line ends.
pub fn read(path: &Path) -> Result<String> {
    decode(read_bytes(path, MAX_BYTES)?).map_err(|error| error.about(name(path)))
}

/// What to call the file in a message.
pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// How many characters of user text a message shows.
pub const SHOWN: usize = 60;

/// User text, cut to a length that suits a message.
pub fn shortened(text: &str) -> String {
    let mut short: String = text.chars().take(SHOWN).map(printable).collect();
    if text.chars().nth(SHOWN).is_some() {
        short.push('…');
    }
    short
}

/// A space for anything that could break a line or steer a terminal.
pub fn printable(character: char) -> char {
    if character.is_control() || character.is_whitespace() { ' ' } else { character }
}

pub(super) fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let bytes = if path == Path::new("-") {
        read_limited(io::stdin().lock(), 0, limit)
    } else if path.is_dir() {
        Err(io::Error::other("this is a folder, not a file"))
    } else {
        File::open(path).and_then(|file| read_limited(&file, file.metadata()?.len(), limit))
    };
    bytes.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Error::new("there is no such file").about(name(path)),
        _ => Error::new(error.to_string()).about(name(path)),
    })
}

fn read_limited(mut source: impl Read, expected: u64, limit: usize) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("the file is larger than the limit of {} MiB", limit >> 20));
    if expected > limit as u64 {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    source.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes)?;
    if bytes.len() as u64 == HEAD_BYTES && bytes.iter().all(|byte| *byte == 0) {
        return Err(io::Error::other("the file starts with nothing but zero bytes"));
    }
    bytes.try_reserve_exact(expected as usize)?;
    source.take((limit + 1).saturating_sub(bytes.len()) as u64).read_to_end(&mut bytes)?;
    if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
}

pub(super) fn decode(mut bytes: Vec<u8>) -> Result<String> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        bail!("the file is in UTF-32; save it as UTF-8");
    }
    for (magic, kind) in [(&b"PK\x03\x04"[..], "a zip archive (.xlsx, .npz, .zip)"), (b"\x1F\x8B", "gzip data")] {
        if bytes.starts_with(magic) {
            bail!("the file is {kind}, not text; unpack it or export it as text");
        }
    }
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked_encoding(&bytes), 0));
    bytes.drain(..mark);
    let text = if encoding == UTF_8 {
        String::from_utf8(bytes).map_err(|error| {
            let (bytes, at) = (error.as_bytes(), error.utf8_error().valid_up_to());
            let line = line_of(bytes, at);
            Error::new(format!("line {line} is not valid UTF-8 (byte 0x{:02X}); save the file as UTF-8", bytes[at]))
        })?
    } else {
        match encoding.decode_without_bom_handling_and_without_replacement(&bytes) {
            Some(text) => text.into_owned(),
            None => bail!("the file starts as UTF-16 but is damaged or cut short; save it as UTF-8"),
        }
    };
    if let Some(at) = memchr::memchr(0, text.as_bytes()) {
        bail!("line {} holds a zero byte, so this is not a text file", line_of(text.as_bytes(), at));
    }
    Ok(without_fence(with_plain_line_ends(text)))
}

/// Our formats start with ASCII, whose UTF-16 form has a zero in every other byte.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

fn line_of(bytes: &[u8], at: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &bytes[..at]).count()
}

fn with_plain_line_ends(mut text: String) -> String {
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1A').len());
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    let mut pieces = text.split('\r');
    let mut plain = String::with_capacity(text.len());
    plain.extend(pieces.next());
    for piece in pieces {
        if !piece.starts_with('\n') {
            plain.push('\n');
        }
        plain.push_str(piece);
    }
    plain
}

/// Text copied from a Markdown page may still have its code fence. The first line is emptied, to keep line numbers.
fn without_fence(text: String) -> String {
    let fenced = text.strip_prefix("```").and_then(|rest| rest.trim_end().strip_suffix("```"));
    match fenced.and_then(|inside| Some(&inside[inside.find('\n')?..])) {
        Some(inside) => inside.into(),
        None => text,
    }
}
