use std::rc::Rc;

#[derive(Clone, Copy)]
enum Prim {
    Add,
    Sub,
    Less,
}

type Name = &'static str;

enum Term {
    Num(i64),
    Var(Name),
    Lam(Name, Rc<Term>),
    Fix(Name, Name, Rc<Term>),
    App(Rc<Term>, Rc<Term>),
    If(Rc<Term>, Rc<Term>, Rc<Term>),
    Prim(Prim, Rc<Term>, Rc<Term>),
}

fn subst(term: &Rc<Term>, x: Name, v: &Rc<Term>) -> Rc<Term> {
    let inside = |part| subst(part, x, v);
    Rc::new(match &**term {
        Term::Var(y) if *y == x => return v.clone(),
        Term::Lam(y, t) if *y != x => Term::Lam(y, inside(t)),
        Term::Fix(f, y, t) if *f != x && *y != x => Term::Fix(f, y, inside(t)),
        Term::App(f, a) => Term::App(inside(f), inside(a)),
        Term::If(c, a, b) => Term::If(inside(c), inside(a), inside(b)),
        Term::Prim(p, a, b) => Term::Prim(*p, inside(a), inside(b)),
        _ => return term.clone(),
    })
}

fn number(term: &Rc<Term>) -> Option<i64> {
    if let Term::Num(n) = *eval(term)? { Some(n) } else { None }
}

fn eval(term: &Rc<Term>) -> Option<Rc<Term>> {
    match &**term {
        Term::Num(_) | Term::Lam(..) | Term::Fix(..) => Some(term.clone()),
        Term::Var(_) => None,
        Term::App(f, a) => {
            let (f, v) = (eval(f)?, eval(a)?);
            match &*f {
                Term::Lam(x, t) => eval(&subst(t, x, &v)),
                Term::Fix(g, x, t) => eval(&subst(&subst(t, x, &v), g, &f)),
                _ => None,
            }
        }
        Term::If(c, a, b) => eval(if number(c)? == 0 { b } else { a }),
        Term::Prim(p, a, b) => {
            let (m, n) = (number(a)?, number(b)?);
            Some(num(match p {
                Prim::Add => m.checked_add(n)?,
                Prim::Sub => m.checked_sub(n)?,
                Prim::Less => i64::from(m < n),
            }))
        }
    }
}

fn num(n: i64) -> Rc<Term> {
    Rc::new(Term::Num(n))
}

fn main() {
    let var = |x| Rc::new(Term::Var(x));
    let lam = |x, y, body| Rc::new(Term::Lam(x, Rc::new(Term::Lam(y, body))));
    let app = |f, a| Rc::new(Term::App(f, a));
    let both = |f, a, b| app(app(f, a), b);
    let prim = |p, a, b| Rc::new(Term::Prim(p, a, b));
    let again = |f, by| app(var(f), prim(Prim::Sub, var("n"), num(by)));
    let recursive = |f, c, a, b| Rc::new(Term::Fix(f, "n", Rc::new(Term::If(c, a, b))));

    let sum = prim(Prim::Add, again("fib", 1), again("fib", 2));
    let fib = recursive("fib", prim(Prim::Less, var("n"), num(2)), var("n"), sum);
    let nil = lam("c", "z", var("z"));
    let cons =
        lam("h", "t", lam("c", "z", both(var("c"), var("h"), both(var("t"), var("c"), var("z")))));
    let upto = recursive("upto", var("n"), both(cons, var("n"), again("upto", 1)), nil);
    let plus = lam("a", "b", prim(Prim::Add, var("a"), var("b")));

    let size = std::env::args().nth(1).and_then(|it| it.parse().ok()).expect("a size");
    let n = number(&app(fib, num(size))).expect("a number");
    let sum = number(&both(app(upto, num(300)), plus, num(0))).expect("a number");
    println!("{n} {sum}");
}
