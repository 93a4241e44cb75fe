use std::rc::Rc;

#[derive(Clone, Copy)]
enum Prim {
    Add,
    Sub,
    Less,
}

enum Exp {
    Num(i64),
    Var(usize),
    Lam(Box<Exp>),
    Rec(Box<Exp>),
    App(Box<Exp>, Box<Exp>),
    If(Box<Exp>, Box<Exp>, Box<Exp>),
    Prim(Prim, Box<Exp>, Box<Exp>),
    CallCc(Box<Exp>),
}

#[derive(Clone)]
enum Value<'a> {
    Int(i64),
    Closure(&'a Exp, Env<'a>),
    Recursive(&'a Exp, Env<'a>),
    Jump(Kont<'a>),
}

#[derive(Clone)]
enum Frame<'a> {
    Argument(&'a Exp, Env<'a>),
    Call(Value<'a>),
    Branch(&'a Exp, &'a Exp, Env<'a>),
    Right(Prim, &'a Exp, Env<'a>),
    Operate(Prim, i64),
}

#[derive(Clone)]
struct Node<T>(T, Option<Rc<Node<T>>>);

type Env<'a> = Option<Rc<Node<Value<'a>>>>;
type Kont<'a> = Option<Rc<Node<Frame<'a>>>>;

fn push<T>(top: T, rest: Option<Rc<Node<T>>>) -> Option<Rc<Node<T>>> {
    Some(Rc::new(Node(top, rest)))
}

fn fetch<'a>(mut env: &Env<'a>, index: usize) -> Option<Value<'a>> {
    for _ in 0..index {
        env = &env.as_ref()?.1;
    }
    Some(env.as_ref()?.0.clone())
}

fn run<'a>(mut exp: &'a Exp) -> Option<Value<'a>> {
    let (mut env, mut k): (Env<'a>, Kont<'a>) = (None, None);
    loop {
        let mut value = loop {
            match exp {
                Exp::Num(n) => break Value::Int(*n),
                Exp::Var(i) => break fetch(&env, *i)?,
                Exp::Lam(body) => break Value::Closure(body, env),
                Exp::Rec(body) => break Value::Recursive(body, env),
                Exp::App(f, a) => (exp, k) = (f, push(Frame::Argument(a, env.clone()), k)),
                Exp::If(c, yes, no) => (exp, k) = (c, push(Frame::Branch(yes, no, env.clone()), k)),
                Exp::Prim(p, l, r) => (exp, k) = (l, push(Frame::Right(*p, r, env.clone()), k)),
                Exp::CallCc(body) => (exp, env) = (body, push(Value::Jump(k.clone()), env)),
            }
        };
        (exp, env, k) = loop {
            let Some(node) = k else { return Some(value) };
            let Node(frame, rest) = Rc::unwrap_or_clone(node);
            match (frame, value) {
                (Frame::Argument(a, env), f) => break (a, env, push(Frame::Call(f), rest)),
                (Frame::Call(Value::Closure(body, env)), v) => break (body, push(v, env), rest),
                (Frame::Call(Value::Recursive(body, env)), v) => {
                    break (body, push(v, push(Value::Recursive(body, env.clone()), env)), rest);
                }
                (Frame::Call(Value::Jump(target)), v) => (k, value) = (target, v),
                (Frame::Branch(yes, no, env), Value::Int(c)) => {
                    break (if c == 0 { no } else { yes }, env, rest);
                }
                (Frame::Right(p, r, env), Value::Int(a)) => {
                    break (r, env, push(Frame::Operate(p, a), rest));
                }
                (Frame::Operate(p, a), Value::Int(b)) => {
                    let n = match p {
                        Prim::Add => a + b,
                        Prim::Sub => a - b,
                        Prim::Less => i64::from(a < b),
                    };
                    (k, value) = (rest, Value::Int(n));
                }
                _ => return None,
            }
        };
    }
}

fn program(n: i64) -> Box<Exp> {
    let num = |n| Box::new(Exp::Num(n));
    let var = |i| Box::new(Exp::Var(i));
    let app = |f, a| Box::new(Exp::App(f, a));
    let prim = |p, l, r| Box::new(Exp::Prim(p, l, r));
    let rec_if = |c, yes, no| Box::new(Exp::Rec(Box::new(Exp::If(c, yes, no))));
    let again = |by| app(var(1), prim(Prim::Sub, var(0), num(by)));

    let fib = rec_if(prim(Prim::Less, var(0), num(2)), var(0), prim(Prim::Add, again(1), again(2)));
    let leave = prim(Prim::Add, num(7), app(var(0), app(Box::new(Exp::Lam(var(0))), var(1))));
    let sum = rec_if(var(0), prim(Prim::Add, Box::new(Exp::CallCc(leave)), again(1)), num(0));
    prim(Prim::Add, app(fib, num(n)), app(sum, num(10000)))
}

fn main() {
    let program = program(std::env::args().nth(1).and_then(|n| n.parse().ok()).expect("a size"));
    let Some(Value::Int(n)) = run(&program) else { panic!("the machine is stuck") };
    println!("{n}");
}
