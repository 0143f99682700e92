//! Reading what people write: text, and errors that name the file, line and cause.

pub mod tuning;
mod wording;

use std::fmt;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use serde::de::DeserializeOwned;
use toml::Spanned;

use self::wording::abridge;
pub use self::wording::{explain_at, parse_json_at, reword};
use crate::names;
pub use crate::sim::core::tuning::numbers::make_whole;

pub const MAX_FILE_BYTES: u64 = 128 << 20;
/// Parsed TOML takes up to a hundred times the room of its text. An export of 100,000 things is about 10 MB.
pub const MAX_TOML_BYTES: usize = 16 << 20;

/// A fault in an argument or a file, worded for whoever wrote it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InputError {
    file: String,
    line: Option<usize>,
    cause: String,
}

impl InputError {
    pub(crate) fn new(file: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self { file: abridge(file.to_string()), line: None, cause: abridge(cause.to_string()) }
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn and(self, more: impl fmt::Display) -> Self {
        Self { cause: format!("{}; {more}", self.cause), ..self }
    }

    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}:{line}: {}", self.file, self.cause),
            None => write!(formatter, "{}: {}", self.file, self.cause),
        }
    }
}

impl std::error::Error for InputError {}

const BLOCK: usize = 1024;

fn line_breaks(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| **byte == b'\n').count()
}

/// A text, and the name to blame it by.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// The line on which each [`BLOCK`] of the text starts, so that finding many lines is not many passes over it.
    block_lines: Vec<usize>,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        // TOML refuses the bare carriage returns and no-break spaces that old editors and web pages leave behind.
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " ");
        let mut block_lines = vec![1];
        for (index, block) in text.as_bytes().chunks(BLOCK).enumerate() {
            block_lines.push(block_lines[index] + line_breaks(block));
        }
        Self { name: name.into(), text, block_lines }
    }

    pub fn read(path: &Path) -> Result<Self, InputError> {
        let name = path.display().to_string();
        check_size(path)?;
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|cause| InputError::new(&name, format!("cannot be read: {cause}")))?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(too_large(path));
        }
        if bytes.is_empty() && path.extension().is_none_or(|ending| ending != "toml" && ending != "jsonl") {
            return Err(InputError::new(name, "is empty"));
        }
        Self::from_bytes(&name, &bytes)
    }

    /// UTF-8, or whatever a byte-order mark says.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        let (text, _, is_malformed) = encoding_rs::UTF_8.decode(bytes);
        // UTF-16 without its mark passes for UTF-8 that is full of NULs.
        if is_malformed || text.contains('\0') {
            return Err(InputError::new(name, "is not a text file in UTF-8; save it as UTF-8"));
        }
        Ok(Self::new(name, &text))
    }

    pub fn line_of(&self, span: &Range<usize>) -> usize {
        let at = span.start.min(self.text.len());
        self.block_lines[at / BLOCK] + line_breaks(&self.text.as_bytes()[at - at % BLOCK..at])
    }

    pub fn error(&self, span: Range<usize>, cause: impl fmt::Display) -> InputError {
        self.error_on_line(self.line_of(&span), cause)
    }

    pub fn error_on_line(&self, line: usize, cause: impl fmt::Display) -> InputError {
        InputError { line: Some(line), ..InputError::new(&self.name, cause) }
    }

    /// The text, if it is small enough to be parsed as TOML.
    fn toml(&self) -> Result<&str, InputError> {
        if self.text.len() > MAX_TOML_BYTES {
            let cause = format!("is larger than the limit of {} MB for TOML", MAX_TOML_BYTES >> 20);
            return Err(InputError::new(&self.name, cause));
        }
        Ok(&self.text)
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, InputError> {
        toml::from_str(self.toml()?).map_err(|error| self.explain(&error))
    }

    pub fn explain(&self, error: &toml::de::Error) -> InputError {
        let cause = reword(error.message());
        match error.span() {
            Some(span) => self.error(span, cause),
            None => InputError::new(&self.name, cause),
        }
    }

    /// Looks a name up, however it is capitalised or spaced.
    pub fn choose<T>(
        &self,
        what: &str,
        name: &Spanned<String>,
        choices: impl IntoIterator<Item = (String, T)>,
    ) -> Result<T, InputError> {
        names::choose(what, name.get_ref(), choices).map_err(|cause| self.error(name.span(), cause))
    }
}

/// Refuses a file that is too large without reading it. A pipe has no size, and passes.
pub fn check_size(path: &Path) -> Result<(), InputError> {
    if path.metadata().is_ok_and(|file| file.len() > MAX_FILE_BYTES) { Err(too_large(path)) } else { Ok(()) }
}

fn too_large(path: &Path) -> InputError {
    InputError::new(path.display(), format!("is larger than the limit of {} MB", MAX_FILE_BYTES >> 20))
}
