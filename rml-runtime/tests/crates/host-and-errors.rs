//! Host state, raising externs and located nodes, as Rust sees them.
#![deny(warnings)]

use std::collections::HashSet;

use rml_runtime::{Error, Fail, Span, Str};

pub struct Host<'a> {
    answers: &'a [i64],
    asked: Vec<String>,
}

impl Host<'_> {
    fn ask(&mut self, question: &Str) -> Result<i64, Problem> {
        self.asked.push(question.to_string());
        self.answers.get(self.asked.len() - 1).copied().ok_or(Problem::NoAnswer)
    }
}

fn log(lines: &mut Vec<i64>, host: &mut Host<'_>, value: i64) {
    lines.push(value + host.asked.len() as i64);
}

rml_runtime::rml! {
    located datatype exp = Num of int | Ask of string | Add of exp * exp | Sum of exp list | Log of exp | Stuck
    datatype problem = NoAnswer | Negative of int

    extern state host = "Host<'_>"
    extern state lines = "Vec<i64>"
    extern relation ask : string => int raises problem = "Host::ask" with host
    extern relation write : int => () = "log" with lines, host
    extern pure relation distance : int => int = "i64::abs"

    entity calls : mutable int = 0

    relation total = axiom total [] => 0  axiom total(n :: ns) => n + total ns end

    relation eval =
      rule  distance n = n else Negative n  ---  eval Num n => n
      axiom eval Ask question => ask question
      axiom eval Add(a, b) => eval a + eval b
      axiom eval Sum es => total(list_map(es, eval))
    end

    judgement run : |- exp : int =
      rule  |- e : n & write n  ---  |- Log e : n with calls = k -> k + 1
      default
      axiom |- e : eval e
    end

    relation recovers = rule try eval e => ERROR(_, _)  ---  recovers e end

    context E = BOX | Add(E, _) | Add(Num _, E)
    reduction calc : exp =
      axiom (e : E) Ask question ==> e (Num(ask question))
      axiom (e : E) Add(Num a, Num b) ==> e (Num(a + b))
    end
}

fn boxed(host: &mut Host<'_>, exp: &Exp) -> Result<i64, Box<dyn std::error::Error>> {
    Ok(eval(host, exp)?)
}

fn sendable(host: &mut Host<'_>, exp: &Exp) -> Result<i64, Box<dyn std::error::Error + Send + Sync>> {
    Ok(eval(host, exp).map_err(Error::shown)?)
}

fn main() {
    let answers = vec![20, 22];
    let host = || Host { answers: &answers, asked: Vec::new() };
    let sum: Exp = r#"Sum [Ask "a", Add(Ask "b", Num 0)]"#.parse().unwrap();
    let mut used = host();
    assert_eq!(eval(&mut used, &sum), Ok(42));
    assert_eq!(used.asked, ["a", "b"]);
    let span = Some(Span::new(5..12));
    assert_eq!(eval(&mut used, &sum), Err(Error::Raised { error: Problem::NoAnswer, span }));
    assert_eq!(eval(&mut used, &Exp::Stuck), Err(Error::Failed));
    assert_eq!((recovers(&mut used, &sum), recovers(&mut host(), &sum)), (Ok(()), Err(Fail)));

    let negative = Exp::add(Exp::Num(1), Exp::Num(-2)).at(Span::new(3..8).in_file("a.calc"));
    println!("{}", boxed(&mut host(), &negative).unwrap_err());
    println!("{}", sendable(&mut host(), &Exp::Num(-1)).unwrap_err());

    let (mut lines, mut entities) = (Vec::new(), Entities::default());
    assert_eq!(run_with(&mut host(), &mut lines, &Exp::log(sum.clone()), &mut entities), Ok(42));
    assert_eq!((lines, entities.calls), (vec![44], 1));
    let asked = "Add(Ask \"a\", Ask \"b\")".parse().unwrap();
    assert_eq!(calc_star(&mut host(), &asked), Ok(Exp::Num(42)));
    let mut short = Host { answers: &answers[..1], asked: Vec::new() };
    let trace: Vec<_> = calc_trace(&mut short, &asked).map(|step| step.map(|step| step.term)).collect();
    let raised = Error::Raised { error: Problem::NoAnswer, span: Some(Span::new(13..20)) };
    assert_eq!(trace, [Ok(Exp::add(Exp::Num(20), Exp::ask("b"))), Err(raised)]);
    assert_eq!(calc_steps(&mut host(), &asked).count(), 1);

    let node = Exp::Num(1).at(0..1).at(3..8);
    assert_eq!((node.span().map(Span::range), node.bare().span()), (Some(3..8), None));
    assert!(matches!(node.bare(), Exp::Num(1)));
    assert!(node == Exp::Num(1) && node < Exp::Num(2) && node < Exp::Stuck.at(0..1));
    assert_eq!(HashSet::from([node.clone(), Exp::Num(1), Exp::Stuck]).len(), 2);

    let deep = || (0..300_000).fold(Exp::Stuck, |inner, n| Exp::log(inner).at(n..n + 1));
    assert!(deep() == deep() && deep().to_string().parse::<Exp>().unwrap() == deep());
}
