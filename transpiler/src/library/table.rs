//! Looking functions up.

use super::{Group, Signature, front_ends, vscode};
use crate::language::Language;

pub(super) fn groups(language: Language) -> &'static [Group] {
    match language {
        Language::Vscode => vscode::GROUPS,
        Language::Facelab => front_ends::FACELAB,
        Language::Matcv => front_ends::MATCV,
        Language::Sip => front_ends::SIP,
        Language::Mpl => front_ends::MPL,
    }
}

/// Every signature in a language's library.
pub fn signatures(language: Language) -> impl Iterator<Item = &'static Signature> {
    groups(language).iter().flat_map(|group| group.signatures)
}
