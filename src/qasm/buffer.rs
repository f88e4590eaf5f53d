//! Buffered output for text that is made of millions of short words.

use std::io::{self, Write};

const CAPACITY: usize = 1 << 17;
const SHORT: usize = 16;

/// Copying a fixed number of bytes takes one instruction, so a short word is copied with its padding.
pub struct Word {
    text: String,
    padded: [u8; SHORT],
}

impl Word {
    pub fn new(text: impl Into<String>) -> Self {
        let text: String = text.into();
        Self { padded: std::array::from_fn(|at| text.as_bytes().get(at).copied().unwrap_or(0)), text }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }
}

/// What is left in it is lost unless it is flushed.
pub struct Buffer<'a> {
    bytes: Box<[u8; CAPACITY + SHORT]>,
    len: usize,
    out: &'a mut dyn Write,
}

impl<'a> Buffer<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { bytes: vec![0; CAPACITY + SHORT].try_into().expect("it has that length"), len: 0, out }
    }

    #[inline(always)]
    pub fn word(&mut self, word: &Word) -> io::Result<()> {
        if word.text.len() > SHORT || self.len > CAPACITY {
            return self.write_all(word.text.as_bytes());
        }
        self.bytes[self.len..self.len + SHORT].copy_from_slice(&word.padded);
        self.len += word.text.len();
        Ok(())
    }

    /// For a few bytes that are known when this is compiled.
    #[inline(always)]
    pub fn mark<const LEN: usize>(&mut self, mark: &[u8; LEN]) -> io::Result<()> {
        if self.len > CAPACITY {
            return self.write_all(mark);
        }
        self.bytes[self.len..self.len + LEN].copy_from_slice(mark);
        self.len += LEN;
        Ok(())
    }

    fn drain(&mut self) -> io::Result<()> {
        self.out.write_all(&self.bytes[..std::mem::take(&mut self.len)])
    }
}

impl Write for Buffer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.len >= CAPACITY {
            self.drain()?;
        }
        let taken = bytes.len().min(CAPACITY - self.len);
        self.bytes[self.len..self.len + taken].copy_from_slice(&bytes[..taken]);
        self.len += taken;
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.drain()?;
        self.out.flush()
    }
}

#[test]
fn words_of_every_length_arrive_whole() {
    let (mut found, mut wanted) = (Vec::new(), String::new());
    let mut buffer = Buffer::new(&mut found);
    for number in 0..40_000 {
        let text = format!("{number:0width$}", width = number % 23);
        wanted += &format!("{text}, ");
        buffer.word(&Word::new(text)).and_then(|()| buffer.mark(b", ")).unwrap();
    }
    buffer.flush().unwrap();
    assert!(found == wanted.as_bytes() && found.len() > 2 * CAPACITY);
}
