use vsc2rs::Language;
use vsc2rs::build::{Builder, Error};

#[test]
fn languages() {
    let released = [
        (Language::Vscode, "vscode", "vsc"),
        (Language::Facelab, "facelab", "fb"),
        (Language::Matcv, "matcv", "mcv"),
        (Language::Sip, "sip", "sip"),
        (Language::Mpl, "mpl", "mpl"),
    ];
    for (language, name, extension) in released {
        assert!(Language::ALL.contains(&language));
        assert_eq!((language.name(), language.extension()), (name, extension));
        assert_eq!(Language::from_name(name), Some(language));
        assert_eq!(Language::from_path(format!("a.{extension}")), Some(language));
    }
    assert_eq!(Language::Sip.to_string(), "SIP");
    assert_eq!(std::collections::HashSet::from(Language::ALL).len(), Language::ALL.len());
}

#[test]
fn a_build_error_is_an_ordinary_error() {
    let folder = tempfile::tempdir().unwrap();
    let mut builder = Builder::new();
    let builder: &mut Builder = builder.file("gone.vsc").out_dir(folder.path());
    assert!(format!("{builder:?}").contains("gone.vsc"));
    let error: Error = builder.compile().unwrap_err();
    let error: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(error.to_string().contains("gone.vsc"));
}
