//! The languages that can be translated.

use std::fmt;
use std::path::Path;

/// A source language.
///
/// ```
/// use vsc2rs::Language;
///
/// assert_eq!(Language::from_path("blur.sip"), Some(Language::Sip));
/// assert_eq!(Language::from_name("matcv").map(Language::extension), Some("mcv"));
/// assert_eq!(Language::Vscode.name(), "vscode");
/// assert_eq!(Language::Vscode.to_string(), "VSCOde");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// VSCOde, in `.vsc` files.
    Vscode,
    /// Facelab, in `.fb` files.
    Facelab,
    /// MatCV, in `.mcv` files.
    Matcv,
    /// SIP, in `.sip` files.
    Sip,
    /// MPL, in `.mpl` files.
    Mpl,
}

impl Language {
    /// Whether a program may be spread over several files.
    pub(crate) fn has_imports(self) -> bool {
        self == Self::Vscode
    }

    /// Every language.
    pub const ALL: [Self; 5] = [
        Self::Vscode,
        Self::Facelab,
        Self::Matcv,
        Self::Sip,
        Self::Mpl,
    ];

    /// The language that a file's extension stands for, in either case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        Self::ALL
            .into_iter()
            .find(|language| extension.eq_ignore_ascii_case(language.extension()))
    }

    /// The language with this [`name`](Self::name), in either case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|language| name.eq_ignore_ascii_case(language.name()))
    }

    /// The lower-case name, as `--lang` takes it.
    pub fn name(self) -> &'static str {
        self.spellings().0
    }

    /// The extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        self.spellings().1
    }

    fn spellings(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Vscode => ("vscode", "vsc", "VSCOde"),
            Self::Facelab => ("facelab", "fb", "Facelab"),
            Self::Matcv => ("matcv", "mcv", "MatCV"),
            Self::Sip => ("sip", "sip", "SIP"),
            Self::Mpl => ("mpl", "mpl", "MPL"),
        }
    }
}

/// The name as its manual writes it.
impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.spellings().2)
    }
}
