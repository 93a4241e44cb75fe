//! How Rust builds, opens and names abstractions.

use std::collections::HashSet;

use rml_runtime::{Abs, Rc, Variable};

rml_runtime::rml! {
    datatype tm = Unit | App of tm * tm | Lam of (tm -> tm)
    datatype tp = Base | Arrow of tp * tp

    judgement infer : |- tm : tp =
      axiom |- Unit : Base
      rule  |- f : Arrow(a, b) & |- e : a               ---  |- App(f, e) : b
      rule  forall c in assume |- c : a in |- m(c) : b  ---  |- Lam m : Arrow(a, b)
    end

    judgement copy : |- tm -> tm =
      rule  |- a -> c & |- b -> d        ---  |- App(a, b) -> App(c, d)
      rule  forall c in |- m(c) -> n(c)  ---  |- Lam m -> Lam n
      default axiom |- t -> t
    end
}

const DEPTH: usize = 100_000;

fn lam(name: &str, body: impl FnOnce(Tm) -> Tm) -> Tm {
    Tm::lam(Abs::new(name, body))
}

fn applied(function: &Tm, argument: &Tm) -> Tm {
    let Tm::Lam(abstraction) = function else { panic!("no abstraction") };
    abstraction.apply(argument)
}

#[test]
fn rules_take_what_closures_build() {
    let twice = lam("f", |f| lam("x", |x| Tm::app(f.clone(), Tm::app(f, x))));
    assert_eq!(infer(&twice).unwrap().to_string(), "Arrow(Arrow(_0, _0), Arrow(_0, _0))");
    assert!(infer(&lam("x", |x| Tm::app(x.clone(), x))).is_err());
    assert!(infer(&Tm::Variable(Variable::new("free"))).is_err());
}

#[test]
fn opening_gives_a_new_variable_with_the_old_name() {
    let abstraction = Abs::new("f", |f| Tm::app(f, Tm::Unit));
    let ((variable, body), (other, _)) = (abstraction.open(), abstraction.open());
    assert_eq!((variable.name(), body.to_string()), ("f".into(), "App(f, Unit)".into()));
    assert_ne!(variable, other);
    assert_eq!(Abs::close(&variable, body.clone()), abstraction);
    assert_ne!(Abs::close(&other, body), abstraction);
}

#[test]
fn names_survive_reading_and_rules() {
    let text = "Lam(|f| Lam(|arg| App(f, arg)))";
    let term = copy(&text.parse().unwrap()).unwrap();
    assert_eq!(format!("{term:#}"), text);
    assert_eq!(format!("{term}"), "Lam(|x0| Lam(|x1| App(x0, x1)))");
}

#[test]
fn names_change_where_they_would_be_confused() {
    let free = |name| Tm::Variable(Variable::new(name));
    let constant = lam("x", |x| lam("y", |_| x));
    assert_eq!(format!("{:#}", applied(&constant, &free("y"))), "Lam(|y1| y)");
    assert_eq!(format!("{}", applied(&constant, &free("x0"))), "Lam(|x0_1| x0)");
    assert_eq!(format!("{:#}", lam("x", |x| lam("x", |_| x))), "Lam(|x| Lam(|x1| x))");
    assert_eq!(format!("{:#}", Tm::app(free("v"), free("v"))), "App(v, v1)");
    let siblings = Tm::app(lam("x", |x| x), lam("x", |x| x));
    assert_eq!(format!("{siblings:#}"), "App(Lam(|x| x), Lam(|x| x))");
}

#[test]
fn text_with_a_free_variable_is_refused() {
    for text in ["Lam(|x| y)", "App(Lam(|x| x), x)", "Lam(|| Unit)", "Lam(|x Unit)", "Lam(Unit)"] {
        assert!(text.parse::<Tm>().is_err(), "{text}");
    }
}

/// Two to the sixty leaves, in sixty cells.
fn doubled(leaf: Tm) -> Tm {
    (0..60).fold(leaf, |half, _| Tm::app(half.clone(), half))
}

#[test]
fn substitution_shares_what_does_not_hold_the_variable() {
    for leaf in [Tm::Unit, lam("x", |x| x), Tm::Variable(Variable::new("free"))] {
        let shared = doubled(leaf);
        let result = applied(&lam("x", |x| Tm::app(x, shared.clone())), &Tm::Unit);
        let (Tm::App(result), Tm::App(before)) = (result, shared) else { panic!() };
        assert!(matches!(&*result, (Tm::Unit, Tm::App(after)) if Rc::ptr_eq(after, &before)));
    }
}

#[test]
fn a_shared_part_is_free_in_one_place_and_bound_in_another() {
    let variable = Variable::new("v");
    let long = |end| (0..200).fold(end, |rest, _| Tm::app(rest, Tm::Unit));
    let shared = long(Tm::Variable(variable.clone()));
    let bound = || Tm::Lam(Abs::close(&variable, shared.clone()));
    let term = lam("x", |_| Tm::app(shared.clone(), bound()));
    assert_eq!(applied(&term, &Tm::Unit), Tm::app(shared, lam("v", long)));
}

/// The innermost body uses every variable.
fn nest(innermost: Tm) -> Tm {
    let variables: Vec<_> = (0..DEPTH).map(|_| Variable::new("x")).collect();
    let body = variables.iter().cloned().map(Tm::Variable).fold(innermost, Tm::app);
    variables.iter().rev().fold(body, |body, variable| Tm::Lam(Abs::close(variable, body)))
}

#[test]
fn binders_nest_to_any_depth() {
    let term = nest(Tm::Unit);
    let read: Tm = format!("{term:#}").parse().unwrap();
    assert!(term < nest(lam("x", |x| x)));
    assert!(HashSet::from([term.clone()]).contains(&read));
    let fed = (0..DEPTH).fold(term, |function, _| applied(&function, &Tm::Unit));
    assert!(fed == (0..DEPTH).fold(Tm::Unit, |spine, _| Tm::app(spine, Tm::Unit)));
    drop(nest(Tm::Unit));
}
