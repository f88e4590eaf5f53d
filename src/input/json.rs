//! JSON with the digits of each number and the repeated keys of each object intact.

use super::headings::{IMAGINARY_NAMES, INDEX_NAMES, REAL_NAMES, is_named};
use super::number;
use crate::error::{Error, Result, bail};
use num_complex::Complex64;
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

pub enum Json {
    /// A string, or a number or other bare word as it was written.
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    pub fn is_start_of(text: &str) -> bool {
        text[leading_comments(text)..].starts_with(['[', '{'])
    }

    /// Several values in a row, as in JSON Lines, are read as a list.
    pub fn parse(text: &str) -> Result<Json> {
        let (comments, text) = text.split_at(leading_comments(text));
        let quoted = with_bare_words_quoted(text);
        let values = serde_json::Deserializer::from_str(&quoted).into_iter().collect::<serde_json::Result<Vec<Json>>>();
        let mut values = values.map_err(|error| {
            // The column would count the added quotes.
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            let hint = if text.contains('\'') { "; JSON needs double quotes" } else { "" };
            Error::new(format!("line {}: not valid JSON: {cause}{hint}", comments.matches('\n').count() + error.line()))
        })?;
        Ok(if values.len() == 1 { values.remove(0) } else { Json::List(values) })
    }

    /// The value of the key that has one of these names.
    pub fn field(&self, names: &[&str]) -> Result<Option<&Json>> {
        let Json::Object(entries) = self else { return Ok(None) };
        let mut found = entries.iter().filter(|(key, _)| is_named(key, names));
        match (found.next(), found.next()) {
            (Some(_), Some(_)) => bail!("the key `{}` is given twice", names[0]),
            (first, _) => Ok(first.map(|(_, value)| value)),
        }
    }

    pub fn text(&self) -> Result<&str> {
        match self {
            Json::Text(text) => Ok(text),
            Json::List(_) => bail!("expected a number, found a list"),
            Json::Object(_) => bail!("expected a number, found an object"),
        }
    }

    pub fn list(&self) -> Option<&[Json]> {
        if let Json::List(items) = self { Some(items) } else { None }
    }

    /// A number, a string such as `"0.6+0.8j"`, a pair `[re, im]`, or an object with `re` and `im`.
    pub fn complex(&self) -> Result<Complex64> {
        match self {
            Json::Text(text) => number::complex(text),
            Json::List(parts) => match &parts[..] {
                [re, im] => Json::from_parts(Some(re), Some(im)),
                _ => bail!("expected [re, im], found a list of {}", parts.len()),
            },
            Json::Object(entries) => match (self.field(&REAL_NAMES)?, self.field(&IMAGINARY_NAMES)?) {
                (None, None) => bail!("expected the keys `re` and `im`"),
                // A part may be left out, but a misspelt key must not pass for that.
                (None, _) | (_, None) if entries.len() > 1 + usize::from(self.field(&INDEX_NAMES)?.is_some()) => {
                    bail!("expected the keys `re` and `im`, but found only one of them beside other keys")
                }
                (re, im) => Json::from_parts(re, im),
            },
        }
    }

    pub fn from_parts(re: Option<&Json>, im: Option<&Json>) -> Result<Complex64> {
        let part = |part: Option<&Json>| part.map_or(Ok(0.0), |part| number::real(part.text()?));
        Ok(Complex64::new(part(re)?, part(im)?))
    }
}

/// The length of the blank space and comment lines at the start.
fn leading_comments(text: &str) -> usize {
    let mut rest = text.trim_start();
    while rest.starts_with("//") || rest.starts_with('#') {
        rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
    }
    text.len() - rest.len()
}

/// serde_json would round a number past 64 bits, and stop at Python's `NaN` without naming it.
fn with_bare_words_quoted(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len());
    let (mut in_string, mut escaped, mut in_word) = (false, false, false);
    for character in text.chars() {
        let is_word = !in_string && (character.is_ascii_alphanumeric() || matches!(character, '+' | '-' | '.' | '−'));
        if is_word != std::mem::replace(&mut in_word, is_word) {
            quoted.push('"');
        }
        in_string ^= character == '"' && !escaped;
        escaped = in_string && character == '\\' && !escaped;
        quoted.push(character);
    }
    quoted
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a number, a list or an object")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<Json, E> {
        Ok(Json::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> std::result::Result<Json, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<std::result::Result<_, _>>().map(Json::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> std::result::Result<Json, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose()).collect::<std::result::Result<_, _>>().map(Json::Object)
    }
}
