//! Extern items mean what they would where the call stands.

#[derive(Clone, PartialEq)]
pub struct Pos(u32);

#[derive(Clone)]
struct Host;

fn double(n: i64) -> i64 {
    2 * n
}

rml_runtime::rml! {
    extern type host = "crate::Host"
    extern relation double: int => int = "crate::double"
    relation serve: host => int = axiom serve _ => double 4 end
}

mod inner {
    #[allow(unused_imports)]
    use super::*;

    rml_runtime::rml! { extern type host = "crate::Host" }

    pub(super) fn host() -> Host {
        crate::Host
    }
}

fn main() {
    use std::collections::VecDeque;

    #[derive(Clone)]
    struct Local(i64);

    fn unpack(local: &Local) -> i64 {
        local.0
    }

    rml_runtime::rml! {
        extern eqtype place = "Pos"
        extern type local = "Local"
        extern type 'a queue = "VecDeque"
        extern relation number: local => int = "unpack"
        datatype 'a e = At of place * local * 'a queue
        relation c = axiom c At(_, l, _) => number l end
    }
    println!("{:?}", c(&E::at(Pos(1), Local(2), VecDeque::from([true]))));
    println!("{:?}", serve(&inner::host()));
}
