use std::rc::Rc;

#[derive(Clone, Copy)]
enum Prim {
    Add,
    Mul,
    Mod,
    Less,
}

type Name = &'static str;

enum Pat {
    Bind(Name),
    Shape(Name, Vec<Pat>),
}

enum Exp {
    Num(i64),
    Var(Name),
    Make(Name, Vec<Exp>),
    Prim(Prim, Box<[Exp; 2]>),
    If(Box<[Exp; 3]>),
    Case(Box<Exp>, Vec<(Pat, Exp)>),
    Call(Name, Vec<Exp>),
    LetRec(Box<Function>, Box<Exp>),
}

struct Function {
    name: Name,
    params: Vec<Name>,
    body: Exp,
}

#[derive(Clone)]
enum Value<'a> {
    Int(i64),
    Bool(bool),
    Data(Rc<(Name, Vec<Value<'a>>)>),
    Function(&'a Function, Env<'a>),
}

struct Binding<'a> {
    name: Name,
    value: Value<'a>,
    rest: Env<'a>,
}

type Env<'a> = Option<Rc<Binding<'a>>>;

fn bind<'a>(name: Name, value: Value<'a>, rest: Env<'a>) -> Env<'a> {
    Some(Rc::new(Binding { name, value, rest }))
}

fn lookup<'e, 'a>(mut env: &'e Env<'a>, name: Name) -> Option<&'e Value<'a>> {
    loop {
        let binding = env.as_ref()?;
        if binding.name == name {
            return Some(&binding.value);
        }
        env = &binding.rest;
    }
}

fn matches<'a>(pat: &Pat, value: &Value<'a>, env: Env<'a>) -> Option<Env<'a>> {
    match (pat, value) {
        (Pat::Bind(x), _) => Some(bind(x, value.clone(), env)),
        (Pat::Shape(c, pats), Value::Data(data)) if *c == data.0 && pats.len() == data.1.len() => {
            pats.iter().zip(&data.1).try_fold(env, |env, (pat, value)| matches(pat, value, env))
        }
        _ => None,
    }
}

fn eval<'a>(env: &Env<'a>, exp: &'a Exp) -> Option<Value<'a>> {
    match exp {
        Exp::Num(n) => Some(Value::Int(*n)),
        Exp::Var(x) => lookup(env, x).cloned(),
        Exp::Make(c, exps) => {
            let mut fields = Vec::with_capacity(exps.len());
            for exp in exps {
                fields.push(eval(env, exp)?);
            }
            Some(Value::Data(Rc::new((c, fields))))
        }
        Exp::Prim(p, operands) => {
            let Value::Int(a) = eval(env, &operands[0])? else { return None };
            let Value::Int(b) = eval(env, &operands[1])? else { return None };
            Some(match p {
                Prim::Add => Value::Int(a + b),
                Prim::Mul => Value::Int(a * b),
                Prim::Mod => Value::Int(a.checked_rem(b)?),
                Prim::Less => Value::Bool(a < b),
            })
        }
        Exp::If(parts) => {
            let Value::Bool(holds) = eval(env, &parts[0])? else { return None };
            eval(env, &parts[if holds { 1 } else { 2 }])
        }
        Exp::Case(e, arms) => {
            let value = eval(env, e)?;
            let (env, body) = arms
                .iter()
                .find_map(|(pat, body)| Some((matches(pat, &value, env.clone())?, body)))?;
            drop(value);
            eval(&env, body)
        }
        Exp::Call(f, exps) => {
            let callee @ Value::Function(function, closed) = lookup(env, f)? else { return None };
            let mut inner = bind(function.name, callee.clone(), closed.clone());
            for (param, exp) in function.params.iter().zip(exps) {
                inner = bind(param, eval(env, exp)?, inner);
            }
            eval(&inner, &function.body)
        }
        Exp::LetRec(function, e) => {
            eval(&bind(function.name, Value::Function(function, env.clone()), env.clone()), e)
        }
    }
}

fn program(n: i64) -> Exp {
    use Exp::{Call, Num, Var};
    let prim = |p, l, r| Exp::Prim(p, Box::new([l, r]));
    let branch = |c, yes, no| Exp::If(Box::new([c, yes, no]));
    let nil = || Exp::Make("Nil", vec![]);
    let cons = |head, tail| Exp::Make("Cons", vec![head, tail]);
    let split = || Pat::Shape("Cons", vec![Pat::Bind("head"), Pat::Bind("remainder")]);
    let case = |empty, other| {
        Exp::Case(
            Box::new(Var("elements")),
            vec![(Pat::Shape("Nil", vec![]), empty), (split(), other)],
        )
    };
    let define = |name, params: [Name; 2], body, e| {
        Exp::LetRec(Box::new(Function { name, params: params.into(), body }), Box::new(e))
    };

    let next = prim(Prim::Mod, prim(Prim::Mul, Var("seed"), Num(48271)), Num(1000003));
    let more = Call("generate", vec![prim(Prim::Add, Var("count"), Num(-1)), next]);
    let generate = branch(prim(Prim::Less, Var("count"), Num(1)), nil(), cons(Var("seed"), more));
    let here = || cons(Var("element"), Var("elements"));
    let later = cons(Var("head"), Call("insert_sorted", vec![Var("element"), Var("remainder")]));
    let insert = case(here(), branch(prim(Prim::Less, Var("head"), Var("element")), later, here()));
    let inserted = Call("insert_sorted", vec![Var("head"), Var("accumulator")]);
    let sort = case(Var("accumulator"), Call("insertion_sort", vec![Var("remainder"), inserted]));
    let mixed = prim(
        Prim::Mod,
        prim(Prim::Add, prim(Prim::Mul, Var("accumulator"), Num(31)), Var("head")),
        Num(1000003),
    );
    let checksum = case(Var("accumulator"), Call("checksum", vec![Var("remainder"), mixed]));

    let sorted = Call("insertion_sort", vec![Call("generate", vec![Num(n), Num(1)]), nil()]);
    let e = define(
        "checksum",
        ["elements", "accumulator"],
        checksum,
        Call("checksum", vec![sorted, Num(0)]),
    );
    let e = define("insertion_sort", ["elements", "accumulator"], sort, e);
    let e = define("insert_sorted", ["element", "elements"], insert, e);
    define("generate", ["count", "seed"], generate, e)
}

fn main() {
    let program = program(std::env::args().nth(1).and_then(|n| n.parse().ok()).expect("a size"));
    let Some(Value::Int(n)) = eval(&None, &program) else { panic!("evaluation is stuck") };
    println!("{n}");
}
