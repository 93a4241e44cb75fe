//! Specifications of any size, each large in one way. `main` prints a number that depends on all of it.

use std::fmt::Write;

pub struct Shape {
    pub name: &'static str,
    /// The larger of the two sizes that are measured; the other is a tenth of it.
    pub size: usize,
    pub make: fn(usize) -> Specification,
}

pub struct Specification {
    pub source: String,
    /// What `main` prints.
    pub answer: usize,
}

pub const SHAPES: [Shape; 7] = [
    Shape { name: "languages", size: 200, make: languages },
    Shape { name: "constructors", size: 2000, make: constructors },
    Shape { name: "guards", size: 2000, make: guards },
    Shape { name: "premises", size: 3000, make: premises },
    Shape { name: "diagonal", size: 100, make: diagonal },
    Shape { name: "clauses", size: 1000, make: clauses },
    Shape { name: "ring", size: 1000, make: ring },
];

fn each(count: usize, separator: &str, text: impl FnMut(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(separator)
}

fn program(declarations: &str, result: &str, answer: usize) -> Specification {
    let main = format!(
        "relation main = rule list_length args => zero & print({result}) & print \"\\n\" --- main args end"
    );
    let source =
        format!("module Main: relation main: string list => () end\n{declarations}\n{main}\n");
    Specification { source, answer }
}

/// Many small interpreters, each calling the one before.
fn languages(count: usize) -> Specification {
    let mut text = "relation run0 = axiom run0 n => n end\n".to_owned();
    for i in 1..=count {
        let _ = write!(
            text,
            r#"datatype exp{i} = NUM{i} of int | VAR{i} of string | ADD{i} of exp{i} * exp{i} | LET{i} of string * exp{i} * exp{i}
relation find{i}: ((string * int) list, string) => int =
  rule x = y --- find{i}((y, v) :: _, x) => v
  rule not x = y --- find{i}((y, _) :: env, x) => find{i}(env, x)
end
relation eval{i} =
  axiom eval{i}(_, NUM{i} n) => n
  axiom eval{i}(env, VAR{i} x) => find{i}(env, x)
  axiom eval{i}(env, ADD{i}(a, b)) => eval{i}(env, a) + eval{i}(env, b)
  axiom eval{i}(env, LET{i}(x, a, b)) => eval{i}((x, eval{i}(env, a)) :: env, b)
end
relation run{i} = axiom run{i} n => run{}(eval{i}([], LET{i}("x", NUM{i} n, ADD{i}(VAR{i} "x", NUM{i} {i})))) end
"#,
            i - 1
        );
    }
    program(&text, &format!("run{count} zero"), count * (count + 1) / 2)
}

/// One relation with a rule for each of many constructors, recursing through the last.
fn constructors(count: usize) -> Specification {
    let rules = each(count, "\n", |i| format!("  axiom eval(C{i}(n, e)) => eval e + n * {i}"));
    let text = format!(
        "datatype exp = END | {}\nrelation eval = axiom eval END => 0\n{rules}\nend\n\
         relation deep = axiom deep(0, e) => e axiom deep(n, e) => deep(n - 1, C{}(1, e)) end\nval first = \"C1(5, END)\"",
        each(count, " | ", |i| format!("C{i} of int * exp")),
        count - 1
    );
    program(&text, "eval(deep(zero + 20000, read first))", 20000 * (count - 1) + 5)
}

/// One relation whose rules differ only in their premises; the last one loops.
fn guards(count: usize) -> Specification {
    let rules = each(count, "\n", |i| {
        format!(
            "  rule n % 1000003 => {i} & string_length(int_string(n + {i})) => 1 --- pick(n, sum) => sum + {i}"
        )
    });
    program(
        &format!("relation pick =\n{rules}\n  axiom pick(n, sum) => pick(n - 1, sum + 1)\nend"),
        "pick(zero + 20000, 0)",
        20000,
    )
}

/// One rule with many premises, any of which may fall back on another rule.
fn premises(count: usize) -> Specification {
    let premises = each(count, " &\n", |i| format!("    step(x{i}, \"p{i}\") => SOME x{}", i + 1));
    let step = "relation step = rule n < 100000 => true --- step(n, s) => SOME(n + string_length s) axiom step(_, _) => NONE end";
    program(
        &format!(
            "{step}\nrelation chain =\n  rule\n{premises}\n  --- chain x0 => x{count}\n  axiom chain _ => -1\nend"
        ),
        "chain zero",
        (0..count).map(|i| format!("p{i}").len()).sum(),
    )
}

/// Rule `i` tests its own two positions, which doubles a decision tree with every rule.
fn diagonal(count: usize) -> Specification {
    let row = |i| each(count, ", ", |column| (if column == i { "(A, A)" } else { "_" }).to_owned());
    let rules =
        each(count, "\n", |i| format!("  rule n > {i} => true --- pick(n, {}) => {i}", row(i)));
    let arguments =
        each(count, ", ", |column| format!("(A, if_exp(zero + {column} > {}, A, B))", count / 2));
    program(
        &format!("datatype t = A | B\nrelation pick =\n{rules}\nend"),
        &format!("pick(zero + 1000, {arguments})"),
        count / 2 + 1,
    )
}

/// Each rule tests three of forty positions, as a formula of 3-SAT would; no small decision diagram exists.
fn clauses(count: usize) -> Specification {
    const WIDTH: usize = 40;
    const NAMES: [&str; 5] = ["A", "B", "C", "D", "E"];
    let (mut seed, mut answer) = (1_u64, count);
    let rules = each(count, "\n", |i| {
        let mut row = ["_"; WIDTH];
        for _ in 0..3 {
            seed = seed * 48271 % 2147483647;
            row[seed as usize % WIDTH] = NAMES[seed as usize / WIDTH % 5];
        }
        if row
            .iter()
            .zip(NAMES.iter().cycle())
            .all(|(pattern, name)| pattern == name || *pattern == "_")
        {
            answer = answer.min(i);
        }
        format!("  axiom pick({}) => {i}", row.join(", "))
    });
    let arguments =
        each(WIDTH, ", ", |column| format!("list_nth([A, B, C, D, E], (zero + {column}) % 5)"));
    let text = format!(
        "datatype t = A | B | C | D | E\nrelation pick =\n{rules}\n  axiom pick({}) => {count}\nend",
        ["_"; WIDTH].join(", ")
    );
    program(&text, &format!("pick({arguments})"), answer)
}

/// Many relations on one cycle of tail calls.
fn ring(count: usize) -> Specification {
    let relation = |i| {
        format!(
            "relation r{i} = axiom r{i}(0, sum) => sum axiom r{i}(n, sum) => r{}(n - 1, sum + {i}) end",
            (i + 1) % count
        )
    };
    program(
        &each(count, "\n", relation),
        "r0(zero + 1000000, 0)",
        (0..1000000).map(|n| n % count).sum(),
    )
}
