use std::rc::Rc;

#[derive(Clone, Copy)]
enum Prim {
    Add,
    Sub,
    Mul,
    Less,
}

type Name = &'static str;

enum Exp {
    Num(i64),
    Var(Name),
    Prim(Prim, Box<Exp>, Box<Exp>),
    If(Box<Exp>, Box<Exp>, Box<Exp>),
    Let(Name, Box<Exp>, Box<Exp>),
    Fun(Name, Box<Exp>),
    LetRec(Name, Name, Box<Exp>, Box<Exp>),
    App(Box<Exp>, Box<Exp>),
}

enum Instr {
    Const(i64),
    Access(usize),
    Op(Prim),
    Branch(Code, Code),
    Bind,
    Unbind,
    Close(Code),
    CloseRec(Code),
    Apply,
    TailApply,
    Return,
}

#[derive(Clone)]
enum Value<'a> {
    Int(i64),
    Closure(&'a Code, Env<'a>),
    Recursive(&'a Code, Env<'a>),
}

struct Node<T>(T, List<T>);

type List<T> = Option<Rc<Node<T>>>;
type Code = List<Instr>;
type Env<'a> = List<Value<'a>>;

fn cons<T>(head: T, tail: List<T>) -> List<T> {
    Some(Rc::new(Node(head, tail)))
}

fn returns(code: &Code) -> bool {
    matches!(code.as_deref(), Some(Node(Instr::Return, None)))
}

fn compile(exp: &Exp, names: &[Name], next: Code) -> Code {
    let with = |more: &[Name]| [more, names].concat();
    let unbind = |next| if returns(&next) { next } else { cons(Instr::Unbind, next) };
    match exp {
        Exp::Num(n) => cons(Instr::Const(*n), next),
        Exp::Var(x) => {
            cons(Instr::Access(names.iter().position(|y| x == y).expect("a bound name")), next)
        }
        Exp::Prim(p, a, b) => compile(a, names, compile(b, names, cons(Instr::Op(*p), next))),
        Exp::If(c, yes, no) => {
            let branch = Instr::Branch(compile(yes, names, next.clone()), compile(no, names, next));
            compile(c, names, cons(branch, None))
        }
        Exp::Let(x, e, body) => {
            compile(e, names, cons(Instr::Bind, compile(body, &with(&[x]), unbind(next))))
        }
        Exp::Fun(x, body) => {
            cons(Instr::Close(compile(body, &with(&[x]), cons(Instr::Return, None))), next)
        }
        Exp::LetRec(f, x, e, body) => cons(
            Instr::CloseRec(compile(e, &with(&[x, f]), cons(Instr::Return, None))),
            cons(Instr::Bind, compile(body, &with(&[f]), unbind(next))),
        ),
        Exp::App(f, a) => {
            let call = if returns(&next) {
                cons(Instr::TailApply, None)
            } else {
                cons(Instr::Apply, next)
            };
            compile(f, names, compile(a, names, call))
        }
    }
}

fn fetch<'a>(mut env: &Env<'a>, index: usize) -> Option<Value<'a>> {
    for _ in 0..index {
        env = &env.as_ref()?.1;
    }
    Some(env.as_ref()?.0.clone())
}

fn enter<'a>(function: Value<'a>, argument: Value<'a>) -> Option<(&'a Code, Env<'a>)> {
    match function {
        Value::Closure(code, env) => Some((code, cons(argument, env))),
        Value::Recursive(code, env) => {
            Some((code, cons(argument, cons(Value::Recursive(code, env.clone()), env))))
        }
        Value::Int(_) => None,
    }
}

fn run(mut code: &Code) -> Option<Value<'_>> {
    let (mut stack, mut env, mut dump) = (Vec::new(), None, Vec::new());
    while let Some(Node(instr, next)) = code.as_deref() {
        code = next;
        match instr {
            Instr::Const(n) => stack.push(Value::Int(*n)),
            Instr::Access(i) => stack.push(fetch(&env, *i)?),
            Instr::Op(p) => {
                let (Value::Int(b), Value::Int(a)) = (stack.pop()?, stack.pop()?) else {
                    return None;
                };
                stack.push(Value::Int(match p {
                    Prim::Add => a + b,
                    Prim::Sub => a - b,
                    Prim::Mul => a * b,
                    Prim::Less => i64::from(a < b),
                }));
            }
            Instr::Branch(yes, no) => {
                let Value::Int(n) = stack.pop()? else { return None };
                code = if n == 0 { no } else { yes };
            }
            Instr::Bind => env = cons(stack.pop()?, env),
            Instr::Unbind => env = env?.1.clone(),
            Instr::Close(body) => stack.push(Value::Closure(body, env.clone())),
            Instr::CloseRec(body) => stack.push(Value::Recursive(body, env.clone())),
            Instr::Apply | Instr::TailApply => {
                if let Instr::Apply = instr {
                    dump.push((code, env));
                }
                let argument = stack.pop()?;
                (code, env) = enter(stack.pop()?, argument)?;
            }
            Instr::Return => (code, env) = dump.pop()?,
        }
    }
    stack.pop()
}

fn program(n: i64) -> Box<Exp> {
    let num = |n| Box::new(Exp::Num(n));
    let var = |x| Box::new(Exp::Var(x));
    let prim = |p, a, b| Box::new(Exp::Prim(p, a, b));
    let branch = |c, yes, no| Box::new(Exp::If(c, yes, no));
    let bind = |x, e, body| Box::new(Exp::Let(x, e, body));
    let fun = |x, body| Box::new(Exp::Fun(x, body));
    let letrec = |f, x, e, body| Box::new(Exp::LetRec(f, x, e, body));
    let app = |f, a| Box::new(Exp::App(f, a));
    let add = |a, b| prim(Prim::Add, a, b);
    let minus = |x, n| prim(Prim::Sub, var(x), num(n));
    let tak = |x, y, z| app(app(app(var("tak"), x), y), z);

    let twice = add(app(var("fib"), minus("n", 1)), app(var("fib"), minus("n", 2)));
    let fib = branch(prim(Prim::Less, var("n"), num(2)), var("n"), twice);
    let turn = |x, y, z| tak(minus(x, 1), var(y), var(z));
    let thrice = tak(turn("x", "y", "z"), turn("y", "z", "x"), turn("z", "x", "y"));
    let takeuchi =
        fun("y", fun("z", branch(prim(Prim::Less, var("y"), var("x")), thrice, var("z"))));
    let again = app(app(var("loop"), minus("i", 1)), var("next"));
    let round = bind("next", add(var("total"), app(var("f"), var("i"))), again);
    let rounds = fun("total", branch(var("i"), round, var("total")));
    let sum = fun("f", letrec("loop", "i", rounds, app(app(var("loop"), num(n * 10000)), num(0))));
    let squares = app(var("sum"), fun("k", prim(Prim::Mul, var("k"), var("k"))));
    let all = add(app(var("fib"), num(n)), add(tak(num(n - 6), num(16), num(8)), squares));
    letrec("fib", "n", fib, letrec("tak", "x", takeuchi, bind("sum", sum, all)))
}

fn main() {
    let program = program(std::env::args().nth(1).and_then(|n| n.parse().ok()).expect("a size"));
    let code = compile(&program, &[], None);
    let Some(Value::Int(n)) = run(&code) else { panic!("the machine is stuck") };
    println!("{n}");
}
