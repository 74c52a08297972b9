//! Plain errors for generated code that needs a cargo feature which is off.

/// Fails to compile unless each of the named features of this crate is on.
#[doc(hidden)]
#[macro_export]
macro_rules! needs_features {
    ($($feature:ident),* $(,)?) => { $($crate::features::$feature!($feature);)* };
}

#[doc(hidden)]
#[macro_export]
macro_rules! feature_is_on {
    ($feature:ident) => {};
}

#[doc(hidden)]
#[macro_export]
macro_rules! feature_is_off {
    ($feature:ident) => {
        ::core::compile_error!(::core::concat!(
            "this program needs the `",
            ::core::stringify!($feature),
            "` feature of vsc-runtime\nhelp: in Cargo.toml, add `features = [\"",
            ::core::stringify!($feature),
            "\"]` to the vsc-runtime dependency",
        ));
    };
}

// A `cfg` inside an exported macro would test the caller's features, so the choice is made here.
macro_rules! choose {
    ($($name:ident = $feature:literal),*) => { $(
        #[cfg(feature = $feature)]
        pub use feature_is_on as $name;
        #[cfg(not(feature = $feature))]
        pub use feature_is_off as $name;
    )* };
}

choose!(
    codecs = "codecs-only",
    decompositions = "decompositions",
    faces = "faces-only",
    fourier = "fourier",
    linalg = "linalg",
    plots = "plots",
    statistics = "statistics",
    tables = "tables",
    text = "text",
    vision = "vision",
    window = "window-only"
);
