//! Each kind of fragment is one operand, as it is in Rust.

macro_rules! rules {
    ($name:ident, $k:expr, $minus:expr, $l:literal, $p:pat, $b:block, $s:stmt, $t:ty, $c:path,
     $a:lifetime, $v:vis, #[$m:meta], $op:tt) => {
        rml_runtime::rml! {
            #[$m]
            $v relation $name: $t => $t = axiom $name n => n * $k end
            relation minus = axiom minus n => n - $k - $l $op $b end
            relation absolute = axiom absolute n => int_abs $minus + n end
            relation small = axiom small $p => true  axiom small _ => false end
            relation bound = rule $s --- bound() => 2 * $k end
            relation first: $a list => $a option = axiom first(x :: _) => $c x end
        }
    };
}

rules!(scale, 1 + 2, -int_abs(4), -1, 1 | 2, { 2 + 3 }, let _ = 1, int, SOME, 'a, , #[doc = "Scales."], *);

macro_rules! sum {
    ($($term:expr),*) => { rml_runtime::rml! { relation total = axiom total() => 0 $(+ 2 * $term)* end } };
}
macro_rules! nested {
    ($k:expr) => { sum!($k * 2, 1 - 1); };
}
nested!(1 + 2);

fn main() {
    println!("{:?} {:?} {:?}", scale(10), minus(10), absolute(1));
    println!("{:?} {:?} {:?}", small(2), small(3), bound());
    println!("{:?} {:?}", first(&[7].into_iter().collect()), total());
}
