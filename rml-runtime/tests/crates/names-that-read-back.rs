use rml_runtime::Abs;
rml_runtime::rml! {
    datatype tm = A | A1 | x0 | App of tm * tm | Lam of (tm -> tm)
    relation left = axiom left(Lam(|x| App(m(x), _))) => Lam m end
}
fn main() {
    let others = || Tm::app(Tm::A, Tm::app(Tm::A1, Tm::X0));
    for name in ["A", "App", "a b|", "B"] {
        let term = Tm::lam(Abs::new(name, |v: Tm| Tm::app(v, others())));
        println!("{term:#}");
        assert!([format!("{term}"), format!("{term:#}")].iter().all(|it| it.parse() == Ok(term.clone())));
    }
    println!("{:#}", left(&"Lam(|own| App(own, A))".parse().unwrap()).unwrap());
}
