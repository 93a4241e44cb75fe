pub(crate) mod facade {
    pub(crate) use rml_runtime as engine;
}

macro_rules! rules {
    ($($rules:tt)*) => {
        rml_runtime::rml! {
            #![cfg_attr(any(), inspect)]
            #![runtime = $crate::runtime_path::facade::engine]
            $($rules)*
        }
    };
}

rules! {
    extern relation length: string => int = "length_of"
    relation twice = axiom twice text => 2 * length text end
}

fn length_of(text: &rml_runtime::Str) -> i64 {
    text.len() as i64
}

#[test]
fn a_macro_can_name_its_own_crates_re_export() {
    assert_eq!(twice(&"abc".into()), Ok(6));
}
