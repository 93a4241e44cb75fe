//! The files that come with the compiler, by the names that import them.

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../library/", $name)))),*]
    };
}

pub static FILES: &[(&str, &str)] = files!["funcons.rml"];
