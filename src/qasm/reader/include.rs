//! The files of a program, and the rules for `include`.

use super::diagnostic::{Diagnostic, Located, Span, shortened};
use super::names::Names;
use super::parser::{Dialect, Parser};
use super::syntax::StatementKind;
use super::{Origin, checked, limits};
use crate::error::{Error, Result};
use crate::input::text;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

/// Libraries whose gates are built in.
const STANDARD: [&str; 4] = ["stdgates.inc", "qelib1.inc", "hqslib1.inc", "hqslib1_dev.inc"];

/// The program, which is file 0, and the files included so far.
pub struct Sources<'a> {
    pub program: &'a str,
    origin: &'a Origin,
    included: Vec<(String, Rc<str>)>,
    /// The files that are being read, outermost first.
    open: Vec<PathBuf>,
    bytes: usize,
}

impl<'a> Sources<'a> {
    pub fn new(program: &'a str, origin: &'a Origin) -> Self {
        Self { program, origin, included: Vec::new(), open: Vec::new(), bytes: 0 }
    }

    /// The number and text of an included file, or `None` for a standard one. Call [`Sources::close`] after reading it.
    pub fn open(&mut self, name: &str, span: Span) -> Located<Option<(u32, Rc<str>)>> {
        // Some tools need a path to their own copy of the standard library.
        if name.rsplit(['/', '\\']).next().is_some_and(|file| STANDARD.contains(&file)) {
            return Ok(None);
        }
        let refuse = |why: &str, hint: &str| span.error(format!("cannot include `{}`: {why}", shortened(name)), hint);
        let path = self.resolve(name).map_err(|why| {
            refuse(why, "`include` reads stdgates.inc, qelib1.inc, and regular files beside or below the program")
        })?;
        if self.open.contains(&path) {
            return Err(refuse("it includes itself", "remove one `include` of the cycle"));
        }
        self.bytes = self.bytes.saturating_add(path.metadata().map_or(0, |metadata| metadata.len() as usize));
        if self.included.len() == limits::INCLUDES
            || self.open.len() == limits::INCLUDE_DEPTH
            || self.bytes > limits::INCLUDED_BYTES
        {
            let (files, depth, size) = (limits::INCLUDES, limits::INCLUDE_DEPTH, limits::INCLUDED_BYTES >> 20);
            let why = format!("the limit is {files} files of {size} MiB in all, {depth} levels deep");
            return Err(refuse(&why, "join the files into one"));
        }
        let text: Rc<str> = text::read(&path).map_err(|why| refuse(&why.to_string(), "check that file"))?.into();
        self.included.push((shortened(name), text.clone()));
        self.open.push(path);
        Ok(Some((self.included.len() as u32, text)))
    }

    pub fn close(&mut self) {
        self.open.pop();
    }

    /// Looks beside the including file, then beside the program.
    fn resolve(&self, name: &str) -> std::result::Result<PathBuf, &'static str> {
        const OUTSIDE: &str = "it lies outside the program's folder";
        let root = self.origin.folder.as_ref().ok_or("the program was not read from a file")?;
        let root = root.canonicalize().map_err(|_| "the program's folder cannot be read")?;
        let beside = self.open.last().and_then(|file| file.parent()).unwrap_or(&root);
        // Paths that lead outside are refused before the disk is asked, so that no message tells what exists there.
        let inside = [beside, &root]
            .map(|folder| without_dots(&folder.join(name)))
            .map(|path| path.starts_with(&root).then_some(path));
        if inside.iter().all(Option::is_none) {
            return Err(OUTSIDE);
        }
        let path = inside.iter().flatten().find_map(|path| path.canonicalize().ok()).ok_or("there is no such file")?;
        match path {
            _ if !path.starts_with(&root) => Err(OUTSIDE),
            _ if !path.is_file() => Err("it is not a regular file"),
            _ => Ok(path),
        }
    }

    pub fn render(&self, diagnostic: &Diagnostic) -> Error {
        diagnostic.render(|file| match (file as usize).checked_sub(1) {
            Some(index) => (&self.included[index].0, &self.included[index].1),
            None => (&self.origin.name, self.program),
        })
    }

    fn paste(&mut self, text: &str, file: u32, dialect: &mut Dialect, output: &mut String) -> Located<()> {
        let (mut names, mut at, mut copied) = (Names::default(), 0, 0);
        let last_word = ["include", "OPENQASM"].iter().filter_map(|word| text.rfind(word)).max();
        while last_word.is_some_and(|last| at <= last) {
            let mut parser = Parser::new(text, file, at, *dialect, &mut names);
            if parser.at_end() {
                break;
            }
            let statement = parser.statement()?;
            let place = statement.span.range();
            at = place.end;
            match statement.kind {
                StatementKind::Version(major) if file == 0 => dialect.version_two = major == 2,
                StatementKind::Version(_) => output.push_str(&text[std::mem::replace(&mut copied, at)..place.start]),
                StatementKind::Include(name) => {
                    if let Some((inner, included)) = self.open(&name, statement.span)? {
                        output.push_str(&text[std::mem::replace(&mut copied, at)..place.start]);
                        self.paste(&included, inner, dialect, output)?;
                        // The file may end inside a comment.
                        output.push('\n');
                        self.close();
                    }
                }
                _ => {}
            }
        }
        output.push_str(&text[copied..]);
        Ok(())
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => drop(plain.pop()),
            _ => plain.push(component),
        }
    }
    plain
}

/// The source with the text of every included file in place of its `include`. Standard includes stay.
pub fn self_contained(source: &str, origin: &Origin) -> Result<String> {
    let source = checked(source, origin)?;
    let (mut sources, mut output) = (Sources::new(source, origin), String::new());
    match sources.paste(source, 0, &mut Dialect::default(), &mut output) {
        Ok(()) => Ok(output),
        Err(diagnostic) => Err(sources.render(&diagnostic)),
    }
}
