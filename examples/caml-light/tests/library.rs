//! The library as a whole.

use caml_light::library::Module;
use caml_light::parser::{Linked, link};
use caml_light::semantics::{Outcome, compile, run};

#[test]
fn every_value_is_well_typed_and_can_be_made() {
    for module in Module::all() {
        let uses: String = module.values().map(|name| format!("prefix {name};;\n")).collect();
        let text = format!("#open \"{}\";;\n{uses}", module.name());
        let Linked { library, program } = link(text.as_bytes()).unwrap();
        let term = compile(&library, &program).unwrap_or_else(|error| panic!("{text}{error}"));
        assert!(matches!(run(&term), Ok(Outcome::Finished)), "{text}");
    }
}

#[test]
fn a_program_gets_only_what_it_names() {
    let size = |text: &str| link(text.as_bytes()).unwrap().library.iter().count();
    assert_eq!(size("1 + 2"), 0);
    assert_eq!(size("#open \"hashtbl\";; hd"), 2, "`hd` and `failwith`");
}
