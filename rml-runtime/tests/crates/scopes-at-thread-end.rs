use std::cell::RefCell;
rml_runtime::rml! {
    datatype ty = INT | FUN of ty * ty | ALL of (ty -> ty)
    judgement same : |- ty : ty = axiom |- t : t end
    judgement fresh : |- () : ty = axiom |- () : _ end
    judgement holds : |- () =
      rule forall c in (fresh(|- () : u) & same(|- c : u)) --- |- ()
    end
}
struct Late;
impl Drop for Late { fn drop(&mut self) { println!("{:?}", holds(&())); } }
thread_local!(static LATE: RefCell<Option<Late>> = const { RefCell::new(None) });
fn main() {
    std::thread::spawn(|| { LATE.set(Some(Late)); println!("{:?}", holds(&())); }).join().unwrap();
}
