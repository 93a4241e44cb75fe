use std::collections::HashSet;
use std::default::Default as Initial;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Id(u8);

// None of these may reach generated code.
#[allow(dead_code, non_camel_case_types)]
mod hostile {
    pub struct Rc;
    pub struct Str;
    pub struct i64;
    pub struct Option;
}
#[allow(unused_imports)]
use hostile::*;

rml_runtime::rml! {
    extern eqtype id = "Id"

    /// Documented.
    #[derive(Clone, Debug, PartialEq, std::hash::Hash, Initial)]
    #[cfg_attr(all(), cfg_attr(not(any()), repr(u8)))]
    #[cfg_attr(any(), derive(Missing))]
    datatype colour = Red #[default] | Green | #[deprecated = "a `]`"] Blue

    #[derive(Eq, Hash, self::Initial)]
    and named = Named of #[doc(hidden)] id * int option | #[default] Unnamed | Both of string * id * id
}

mod inner {
    rml_runtime::rml!(
        r##"#[derive(super::Initial)] #[doc = r#"(* " '"#]
            located datatype 'a t = #[default] A | B of 'a t * 'a"##
    );
}

macro_rules! declare {
    ($(#[$meta:meta])* $name:ident) => {
        rml_runtime::rml! { $(#[$meta])* datatype $name = #[default] On | Off }
    };
}
declare!(
    #[derive(Default)]
    switch
);

#[test]
fn attributes_reach_the_enum_and_see_the_users_names() {
    assert_eq!((Colour::default(), Colour::Green as u8), (Colour::Green, 1));
    assert_eq!(
        HashSet::from([Named::default(), Named::Unnamed, Named::named(Id(1), None)]).len(),
        2
    );
    assert_eq!(inner::T::<bool>::default(), inner::T::A);
    assert_eq!(Switch::default(), Switch::On);
}
