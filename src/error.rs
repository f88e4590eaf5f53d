//! The one error type of the crate.

use std::fmt;

/// A result whose failure is an [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Bad input, or a request past a stated limit. The message names the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Refused,
    PastReach,
    Cancelled,
}

impl Error {
    /// An error with this message.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), kind: Kind::Refused }
    }

    /// For input that is valid, and too large to simulate or integrate.
    pub(crate) fn past_reach(message: impl Into<String>) -> Self {
        Self { message: message.into(), kind: Kind::PastReach }
    }

    /// Whether the input is valid, and too large to simulate or integrate.
    pub fn is_past_reach(&self) -> bool {
        self.kind == Kind::PastReach
    }

    pub(crate) fn cancelled() -> Self {
        Self { message: "cancelled".into(), kind: Kind::Cancelled }
    }

    /// Whether the work was stopped through its [`Monitor`](crate::Monitor).
    pub fn is_cancelled(&self) -> bool {
        self.kind == Kind::Cancelled
    }

    /// Puts the file or option that the error is about in front of the message.
    pub(crate) fn about(self, subject: impl fmt::Display) -> Self {
        Self { message: format!("{subject}: {}", self.message), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Returns an [`Error`] with a formatted message.
macro_rules! bail {
    ($($message:tt)*) => {
        return Err($crate::error::Error::new(format!($($message)*)))
    };
}
pub(crate) use bail;
