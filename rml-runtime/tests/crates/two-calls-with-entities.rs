//! Calls in one module. A name that the rules have not chosen belongs to the first.

rml_runtime::rml! { entity e1 : mutable int = 1  judgement a : |- int : int = axiom |- n : n with e1 = k -> k + 1 end }
rml_runtime::rml! { entity e2 : mutable int = 2  judgement b : |- int : int = axiom |- n : n with e2 = k -> k + 1 end }
rml_runtime::rml! {}
rml_runtime::rml! {}

mod inner {
    #[allow(unused_imports)]
    use super::*;

    rml_runtime::rml! { entity e3 : mutable int = 3 }

    pub fn own() -> Entities {
        Entities::default()
    }
}

mod importers {
    macro_rules! importer {
        ($name:ident) => { rml_runtime::rml! { with "features.rml"  val $name = Features.start } };
    }
    importer!(one);
    importer!(two);
}

mod users {
    pub struct Entities;
    rml_runtime::rml! { entity e4 : mutable int = 4 }
}

fn main() {
    let (mut first, mut second) = (Entities::default(), Default::default());
    println!("{:?} {:?}", a_with(1, &mut first), b_with(1, &mut second));
    println!("{first:?} {second:?} {:?}", inner::own());
    println!("{} {} {}", importers::one(), importers::two(), importers::features::start());
    let _ = users::Entities;
}
