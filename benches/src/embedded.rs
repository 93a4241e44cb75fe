//! The workloads as a library crate has them: through the macro, in cargo's default release profile.

use rml_runtime::{Fail, List, Str};

type Main = fn(&List<Str>) -> Result<(), Fail>;

macro_rules! workloads {
    ($($name:ident $path:literal)*) => {
        $(mod $name { rml_runtime::include_rml!($path); })*

        pub const WORKLOADS: &[(&str, Main)] = &[$((stringify!($name), $name::main)),*];
    };
}

workloads! {
    freja "workloads/freja/main.rml"
    imp "workloads/imp/main.rml"
    infer "workloads/infer/main.rml"
    simplify "workloads/simplify/main.rml"
    avl "workloads/avl/main.rml"
    cek "workloads/cek/main.rml"
    normalise "workloads/normalise/main.rml"
    search "workloads/search/main.rml"
    miniml "workloads/miniml/main.rml"
    stack "workloads/stack/main.rml"
    nbe "workloads/nbe/main.rml"
    subst "workloads/subst/main.rml"
    ml_eval "workloads/ml_eval/main.rml"
    ml_infer "workloads/ml_infer/main.rml"
}
