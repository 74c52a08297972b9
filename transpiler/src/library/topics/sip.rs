//! The topic "SIP".

use super::output;
use super::prelude::*;

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "SIP",
    about: "Every function of the language SIP.",
    language: Language::Sip,
    compositions: "",
    signatures: &[
        output::PRINT.named("writeln"),
    ],
};
