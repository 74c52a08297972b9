//! What users of MATLAB, NumPy and OpenCV write out of habit, and how VSCOde says it. The parser
//! and the checker look a habit up only once they have met a fault.

mod table;

use crate::diagnostic::Diagnostic;
use crate::language::Language;
use crate::span::Span;

/// Where a habit shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// A call of a function that does not exist.
    Function,
    /// A call of one that does, with arguments that it does not take.
    Arguments,
    /// A number in place of an axis.
    Axis,
    /// A variable that does not exist.
    Variable,
    /// What follows a `.`.
    Field,
    /// The text at which parsing fails.
    Syntax,
    /// The word before that.
    After,
    /// An operator on two matrices that means something else here.
    Operator,
}

pub struct Habit {
    form: Form,
    /// Its spellings, parted by spaces.
    words: &'static str,
    pub help: &'static str,
    /// What to write in its place, if that is certain to mean the same.
    pub replacement: Option<&'static str>,
}

pub fn find(language: Language, form: Form, word: &str) -> Option<&'static Habit> {
    let habits = table::HABITS
        .iter()
        .filter(|_| language == Language::Vscode);
    habits
        .filter(|habit| habit.form == form)
        .find(|habit| habit.words.split(' ').any(|known| known == word))
}

impl Habit {
    /// Adds the hint, and the edit if there is one, for the habit that is `written` here.
    pub fn explain(&self, fault: Diagnostic, written: Span) -> Diagnostic {
        let explained = fault.with_help(self.help);
        match self.replacement {
            Some(text) => explained.with_edit(written, text),
            None => explained,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::library::{Caller, overloads};

    fn exists(function: &str) -> bool {
        overloads(Caller::Program(Language::Vscode), function).count() > 0
    }

    #[test]
    fn every_habit_can_be_met_and_names_only_functions_that_exist() {
        for habit in table::HABITS {
            for word in habit.words.split(' ') {
                let first = find(Language::Vscode, habit.form, word).unwrap();
                assert_eq!(first.help, habit.help, "`{word}` is listed twice");
                match habit.form {
                    Form::Function => assert!(!exists(word), "`{word}` exists"),
                    Form::Arguments => assert!(exists(word), "`{word}` does not exist"),
                    _ => {}
                }
            }
            let code = habit.help.split('`').skip(1).step_by(2);
            let before_calls = code.flat_map(|code| code.rsplit('(').skip(1));
            let called =
                before_calls.filter_map(|text| text.rsplit(|c: char| !c.is_alphanumeric()).next());
            for function in called.filter(|name| !["", "f"].contains(name)) {
                assert!(exists(function), "`{function}` in {:?}", habit.help);
            }
        }
    }
}
