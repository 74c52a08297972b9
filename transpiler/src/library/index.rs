//! Finding functions by name, without parsing any that is not asked for.

use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

use super::Signature;
use super::composition::{self, Text};
use super::topics::TOPICS;
use crate::language::Language;

/// Whose call a name is looked up for.
#[derive(Clone, Copy)]
pub enum Caller {
    Program(Language),
    /// The library's own code, which sees VSCOde's functions and every private one.
    Library,
}

enum Declaration {
    Table(&'static Signature),
    Source(Text, OnceLock<Signature>),
}

/// One form of a function.
pub(super) struct Entry {
    pub topic: &'static str,
    pub name: &'static str,
    language: Language,
    private: bool,
    declaration: Declaration,
}

impl Entry {
    pub fn signature(&'static self) -> &'static Signature {
        match &self.declaration {
            Declaration::Table(signature) => signature,
            Declaration::Source(text, parsed) => parsed.get_or_init(|| text.signature()),
        }
    }

    fn is_visible_to(&self, caller: Caller) -> bool {
        match caller {
            Caller::Program(language) => self.language == language && !self.private,
            Caller::Library => self.language == Language::Vscode || self.private,
        }
    }
}

pub(super) static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let mut entries = Vec::new();
    for (file, topic) in TOPICS {
        let entry = |name, private, declaration| Entry {
            topic: file,
            name,
            language: topic.language,
            private,
            declaration,
        };
        for signature in topic.signatures {
            let declaration = Declaration::Table(signature);
            entries.push(entry(signature.name, signature.private, declaration));
        }
        for text in composition::split(file, topic.compositions) {
            let declaration = Declaration::Source(text, OnceLock::new());
            entries.push(entry(text.name, text.is_private(), declaration));
        }
    }
    entries
});

static BY_NAME: LazyLock<HashMap<&str, Vec<&Entry>>> = LazyLock::new(|| {
    let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
    for entry in ENTRIES.iter() {
        by_name.entry(entry.name).or_default().push(entry);
    }
    by_name
});

/// The forms of a function, in the order in which they are tried.
pub fn overloads(caller: Caller, name: &str) -> impl Iterator<Item = &'static Signature> + use<> {
    let entries = BY_NAME.get(name).into_iter().flatten();
    entries
        .filter(move |entry| entry.is_visible_to(caller))
        .map(|entry| entry.signature())
}

/// The name of each form that the caller can call.
pub fn names(caller: Caller) -> impl Iterator<Item = &'static str> {
    ENTRIES
        .iter()
        .filter(move |entry| entry.is_visible_to(caller))
        .map(|entry| entry.name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_declaration_parses_and_none_hides_another() {
        let kinds = |entry: &'static Entry| entry.signature().params.iter().map(|param| param.kind);
        for (index, entry) in ENTRIES.iter().enumerate() {
            assert_eq!(entry.signature().name, entry.name);
            for earlier in ENTRIES[..index].iter().filter(|it| it.name == entry.name) {
                let meet = [Caller::Library, Caller::Program(entry.language)]
                    .into_iter()
                    .any(|caller| entry.is_visible_to(caller) && earlier.is_visible_to(caller));
                assert!(
                    !(meet && kinds(entry).eq(kinds(earlier))),
                    "`{}` of {} is hidden by that of {}",
                    entry.name,
                    entry.topic,
                    earlier.topic
                );
            }
        }
    }
}
