use std::rc::Rc;

enum Term {
    Var(usize),
    Lam(Box<Term>),
    App(Box<Term>, Box<Term>),
}

#[derive(Clone)]
enum Value<'a> {
    Closure(&'a Term, Env<'a>),
    Neutral(Neutral<'a>),
}

#[derive(Clone)]
enum Neutral<'a> {
    Free(usize),
    Stuck(Rc<(Neutral<'a>, Value<'a>)>),
}

struct Binding<'a>(Value<'a>, Env<'a>);

type Env<'a> = Option<Rc<Binding<'a>>>;

fn bind<'a>(value: Value<'a>, env: Env<'a>) -> Env<'a> {
    Some(Rc::new(Binding(value, env)))
}

fn lookup<'a>(mut env: &Env<'a>, index: usize) -> Option<Value<'a>> {
    for _ in 0..index {
        env = &env.as_ref()?.1;
    }
    Some(env.as_ref()?.0.clone())
}

fn eval<'a>(env: &Env<'a>, term: &'a Term) -> Value<'a> {
    match term {
        Term::Var(i) => lookup(env, *i).expect("a closed term"),
        Term::Lam(body) => Value::Closure(body, env.clone()),
        Term::App(f, a) => match (eval(env, f), eval(env, a)) {
            (Value::Closure(body, env), v) => eval(&bind(v, env), body),
            (Value::Neutral(n), v) => Value::Neutral(Neutral::Stuck(Rc::new((n, v)))),
        },
    }
}

fn read_back(depth: usize, value: &Value) -> Box<Term> {
    match value {
        Value::Closure(body, env) => {
            let env = bind(Value::Neutral(Neutral::Free(depth)), env.clone());
            lam(read_back(depth + 1, &eval(&env, body)))
        }
        Value::Neutral(n) => read_neutral(depth, n),
    }
}

fn read_neutral(depth: usize, neutral: &Neutral) -> Box<Term> {
    match neutral {
        Neutral::Free(level) => var(depth - level - 1),
        Neutral::Stuck(parts) => app(read_neutral(depth, &parts.0), read_back(depth, &parts.1)),
    }
}

fn size(term: &Term) -> usize {
    match term {
        Term::Var(_) => 1,
        Term::Lam(body) => size(body) + 1,
        Term::App(f, a) => size(f) + size(a) + 1,
    }
}

fn var(index: usize) -> Box<Term> {
    Box::new(Term::Var(index))
}

fn lam(body: Box<Term>) -> Box<Term> {
    Box::new(Term::Lam(body))
}

fn app(f: Box<Term>, a: Box<Term>) -> Box<Term> {
    Box::new(Term::App(f, a))
}

fn example(k: usize) -> Box<Term> {
    let both = |f, a, b| app(app(f, a), b);
    let church = |n| lam(lam((0..n).fold(var(0), |body, _| app(var(1), body))));

    let times = lam(lam(lam(app(var(2), app(var(1), var(0))))));
    let shift = lam(lam(app(var(0), app(var(1), var(3)))));
    let pred = lam(lam(lam(app(both(var(2), shift, lam(var(1))), lam(var(0))))));
    let minus = lam(lam(both(var(0), pred, var(1))));
    let leaf = lam(lam(var(1)));
    let child = || both(var(2), var(1), var(0));
    let fork = lam(lam(lam(both(var(0), child(), child()))));
    let difference = both(minus, both(times, church(20), church(20)), church(k));
    lam(both(var(0), difference, both(church(10), fork, leaf)))
}

fn main() {
    let rounds: usize = std::env::args().nth(1).and_then(|n| n.parse().ok()).expect("a size");
    let total: usize =
        (1..=rounds).map(|n| size(&read_back(0, &eval(&None, &example(n % 50))))).sum();
    println!("{total}");
}
