use Term::*;
use std::rc::Rc;

type Name = &'static str;

#[derive(Clone)]
enum Term {
    Var(Name),
    Lam(Rc<(Name, Term)>),
    App(Rc<(Term, Term)>),
}

/// One layer of an evaluation context.
enum Frame {
    Argument(Term),
    Function(Rc<(Name, Term)>),
}

fn lam(x: Name, body: Term) -> Term {
    Lam(Rc::new((x, body)))
}

fn app(f: Term, a: Term) -> Term {
    App(Rc::new((f, a)))
}

fn subst(term: &Term, x: Name, v: &Term) -> Term {
    match term {
        Var(y) if x == *y => v.clone(),
        Lam(p) if x != p.0 => lam(p.0, subst(&p.1, x, v)),
        App(p) => app(subst(&p.0, x, v), subst(&p.1, x, v)),
        _ => term.clone(),
    }
}

/// The value of a closed term, and the number of steps to it.
fn evaluate(mut term: Term) -> (Term, u64) {
    let mut frames = Vec::new();
    let mut steps = 0;
    loop {
        term = match term {
            Var(x) => panic!("{x} is unbound"),
            App(p) => {
                let (f, a) = Rc::unwrap_or_clone(p);
                frames.push(Frame::Argument(a));
                f
            }
            Lam(value) => match frames.pop() {
                None => return (Lam(value), steps),
                Some(Frame::Argument(a)) => {
                    frames.push(Frame::Function(value));
                    a
                }
                Some(Frame::Function(f)) => {
                    steps += 1;
                    subst(&f.1, f.0, &Lam(value))
                }
            },
        }
    }
}

fn numeral(n: u64) -> Term {
    lam("f", lam("x", (0..n).fold(Var("x"), |t, _| app(Var("f"), t))))
}

fn named(name: &str) -> Term {
    let identity = lam("y", Var("y"));
    match name {
        "power" => app(app(app(numeral(11), numeral(2)), identity), numeral(3)),
        "product" => app(app(numeral(30), app(numeral(30), identity)), numeral(3)),
        _ => panic!("there is no term {name}"),
    }
}

fn size(term: &Term) -> u64 {
    match term {
        Var(_) => 1,
        Lam(p) => size(&p.1) + 1,
        App(p) => size(&p.0) + size(&p.1) + 1,
    }
}

fn main() {
    let name = std::env::args().nth(1).expect("the name of a term");
    let rounds = std::env::args().nth(2).map(|n| n.parse::<u64>().expect("a count"));
    let answer = match rounds {
        None => evaluate(named(&name)).1,
        Some(rounds) => (0..rounds).map(|_| size(&evaluate(named(&name)).0)).sum(),
    };
    println!("{answer}");
}
