//! Follows imports from file to file, before anything is parsed.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::language::Language;
use crate::source::{Import, Loader, Source};
use crate::span::Span;
use crate::syntax::limits::MAX_SOURCE_BYTES;
use crate::syntax::token::Kind;
use crate::syntax::{languages, lexer};

const DEEPEST: usize = 100;

/// The source with every file that it imports, directly or not. Parsing reports those that fail.
///
/// `path` is the source's own, as the loader knows it. Without one, the source's imports are
/// relative to wherever the loader starts.
pub fn with_imports(
    source: Source,
    language: Language,
    path: Option<&Path>,
    loader: &dyn Loader,
) -> Source {
    if !language.has_imports() || !source.text.contains("import") {
        return source;
    }
    let mut gatherer = Gatherer {
        source,
        language,
        loader,
        files: HashMap::from_iter(path.map(|path| (loader.identify(path), 0))),
        open: Vec::new(),
    };
    gatherer.follow(0, path.unwrap_or(Path::new("")));
    gatherer.source
}

struct Gatherer<'a> {
    source: Source,
    language: Language,
    loader: &'a dyn Loader,
    files: HashMap<PathBuf, usize>,
    /// The files whose imports are being followed, each imported by the one before.
    open: Vec<usize>,
}

impl Gatherer<'_> {
    fn follow(&mut self, file: usize, own_path: &Path) {
        self.open.push(file);
        for (span, written) in self.written_in(file) {
            let path = own_path.parent().unwrap_or(own_path).join(written);
            let identity = self.loader.identify(&path);
            let file = self
                .load(&path, &identity)
                .map_err(|(message, help)| Diagnostic::error(span, message).with_help(help));
            self.source.imports.push(Import {
                span,
                path: identity,
                file,
            });
        }
        self.open.pop();
    }

    fn written_in(&self, file: usize) -> Vec<(Span, String)> {
        let (span, grammar) = (
            self.source.file_span(file),
            languages::grammar(self.language),
        );
        let tokens = lexer::lex(&self.source.text, span, grammar).tokens;
        let pairs = tokens.windows(2).filter(|pair| pair[0].text == "import");
        pairs
            .filter_map(|pair| match &pair[1].kind {
                Kind::String(path) => Some((pair[1].span, path.clone())),
                _ => None,
            })
            .collect()
    }

    /// The file's number, or a message and a hint.
    fn load(&mut self, path: &Path, identity: &Path) -> Result<usize, (String, &'static str)> {
        if let Some(&file) = self.files.get(identity) {
            return self.unless_open(file);
        }
        let name = shortened(path).display().to_string();
        if let Some(other) = Language::from_path(path).filter(|&it| it != self.language) {
            let message = format!("cannot import {name}: it is written in {other}");
            return Err((message, "only a file in the same language can be imported"));
        }
        if self.open.len() > DEEPEST || self.source.text.len() > MAX_SOURCE_BYTES {
            let message = format!("cannot import {name}: the program is too large");
            return Err((message, "import fewer files, or through fewer others"));
        }
        let help = "give the whole name, as in `import \"lib/filters.vsc\";`; the path is relative \
                    to the importing file, or in `vscode!` to the folder of Cargo.toml";
        let text = self.loader.read(path).map_err(|message| (message, help))?;
        let file = self.source.append(name, &text);
        self.files.insert(identity.to_owned(), file);
        self.follow(file, path);
        Ok(file)
    }

    fn unless_open(&self, file: usize) -> Result<usize, (String, &'static str)> {
        let Some(first) = self.open.iter().position(|&open| open == file) else {
            return Ok(file);
        };
        let cycle = self.open[first..].iter().chain([&file]);
        let names: Vec<_> = cycle.map(|&file| self.source.file_name(file)).collect();
        Err((
            format!("this import is circular: {}", names.join(" imports ")),
            "break the cycle: move what the files share into one that imports none of them",
        ))
    }
}

/// A path for messages, without the steps that cancel out.
fn shortened(path: &Path) -> PathBuf {
    let mut short = PathBuf::new();
    for step in path.components() {
        match step {
            Component::CurDir => {}
            Component::ParentDir if short.file_name().is_some() => _ = short.pop(),
            _ => short.push(step),
        }
    }
    short
}
