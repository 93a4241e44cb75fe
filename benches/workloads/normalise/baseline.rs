use Term::*;
use std::rc::Rc;

/// Variables are held inline; an inner node is one shared allocation.
#[derive(Clone)]
enum Term {
    Var(i64),
    Lam(Rc<Term>),
    App(Rc<(Term, Term)>),
}

fn lam(body: Term) -> Term {
    Lam(Rc::new(body))
}

fn app(f: Term, a: Term) -> Term {
    App(Rc::new((f, a)))
}

fn shift(term: &Term, by: i64, cutoff: i64) -> Term {
    match term {
        &Var(i) => Var(if i >= cutoff { i + by } else { i }),
        Lam(t) => lam(shift(t, by, cutoff + 1)),
        App(p) => app(shift(&p.0, by, cutoff), shift(&p.1, by, cutoff)),
    }
}

fn subst(term: &Term, depth: i64, v: &Term) -> Term {
    match term {
        &Var(i) if i == depth => shift(v, depth, 0),
        &Var(i) => Var(if i > depth { i - 1 } else { i }),
        Lam(t) => lam(subst(t, depth + 1, v)),
        App(p) => app(subst(&p.0, depth, v), subst(&p.1, depth, v)),
    }
}

fn head_normal(mut term: Term) -> Term {
    while let App(p) = &term {
        match head_normal(p.0.clone()) {
            Lam(body) => term = subst(&body, 0, &p.1),
            f => return app(f, p.1.clone()),
        }
    }
    term
}

fn normal(term: &Term) -> Term {
    inside(&head_normal(term.clone()))
}

fn inside(term: &Term) -> Term {
    match term {
        &Var(i) => Var(i),
        Lam(t) => lam(normal(t)),
        App(p) => app(inside(&p.0), normal(&p.1)),
    }
}

fn size(term: &Term) -> i64 {
    match term {
        Var(_) => 1,
        Lam(t) => size(t) + 1,
        App(p) => size(&p.0) + size(&p.1) + 1,
    }
}

fn numeral(n: i64) -> Term {
    lam(lam((0..n).fold(Var(0), |t, _| app(Var(1), t))))
}

fn factorial() -> Term {
    let succ = lam(lam(lam(app(Var(1), app(app(Var(2), Var(1)), Var(0))))));
    let times = lam(lam(lam(app(Var(2), app(Var(1), Var(0))))));
    let pair = |a, b| app(app(lam(lam(lam(app(app(Var(0), Var(2)), Var(1))))), a), b);
    let first = |p| app(p, lam(lam(Var(1))));
    let second = |p| app(p, lam(lam(Var(0))));
    let step = lam(pair(app(succ, first(Var(0))), app(app(times, first(Var(0))), second(Var(0)))));
    lam(second(app(app(Var(0), step), pair(numeral(1), numeral(1)))))
}

fn main() {
    let rounds: i64 = std::env::args().nth(1).and_then(|n| n.parse().ok()).expect("a count");
    let factorial = factorial();
    let total: i64 =
        (1..=rounds).map(|n| size(&normal(&app(factorial.clone(), numeral(n % 6 + 1))))).sum();
    println!("{total}");
}
