mod appendices;
mod figures;
mod names;
mod system_f;

use crate::ml::{self, Tm};
use crate::{cam, parser};

fn term(program: &str) -> Tm {
    parser::parse(program).unwrap()
}

fn type_of(program: &str) -> Option<String> {
    ml::type_of(&term(program)).ok().map(|ty| ty.to_string())
}

fn on_the_cam(term: &Tm) -> Option<String> {
    cam::execute(&cam::translate(0, term).unwrap()).ok().map(|value| value.to_string())
}

/// Both by the rules and on the CAM, where a list is made of pairs.
#[track_caller]
fn assert_value(program: &str, value: &str) {
    let term = term(program);
    assert_eq!(ml::eval(&term).unwrap().to_string(), value);
    assert_eq!(on_the_cam(&term).unwrap(), value.replace("Cons", "Pair"));
}
