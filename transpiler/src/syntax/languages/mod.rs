//! One grammar for each language.

mod facelab;
mod matcv;
mod mpl;
mod sip;
mod vscode;

use super::grammar::Grammar;
use crate::language::Language;

pub fn grammar(language: Language) -> &'static Grammar {
    match language {
        Language::Vscode => &vscode::GRAMMAR,
        Language::Facelab => &facelab::GRAMMAR,
        Language::Matcv => &matcv::GRAMMAR,
        Language::Sip => &sip::GRAMMAR,
        Language::Mpl => &mpl::GRAMMAR,
    }
}
