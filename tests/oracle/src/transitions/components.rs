//! The constructs that random languages are made of, as rules with choices in them.
//!
//! `#` is the construct's constructor. `{a|b}` is one of the texts, and `«a|b|c»` is the first
//! unless the language is to be odd there. A line that comes out empty is no rule.

/// Without fields.
pub const LEAVES: &[&str] = &[
    "axiom # -> r with {env|given} = r",
    "axiom # -> c with cell = c",
    "axiom # -> c with cell = c -> {Pair(c, A)|B}",
    "axiom # -> {A|B} with out = [c], cell = c",
    "axiom # -> {Stuck|A} with signal = SOME({A|B})",
    "axiom # -> A with {env|given|cell} = {A|B|Pair(_, _)}
     {|axiom # -> B}",
];

/// With one field.
pub const EFFECTS: &[&str] = &[
    "strict #(V)
     axiom #(v) -> {v|Z} with cell = _ -> v",
    "strict #(V)
     axiom #(v) -> {v|Z} with out = [v{|, A}]«|, signal = SOME(v)|, cell = c -> Pair(v, c)»",
    "strict #(V)
     axiom #(v) -> {Stuck|Stuck|v} with signal = SOME(v)«|, out = [v]»",
    "strict #(V)
     rule not v = c --- #(v) -> c with {cell|env} = c",
    "axiom #(e) -> {Pair(e, e)|e|L([e, A, e])}",
];

/// With two fields. Each is listed as often as it should be chosen.
pub const OPERATORS: &[&str] = &[
    "strict #(V, {V|_})
     axiom #(«a|A», b) -> {b|Pair(b, A)}",
    "strict #({V|_}, V)
     axiom #(a, a) -> A
     «rule not a = b --- #(a, b) -> a|axiom #(a, _) -> a|»",
    "axiom #(a, _) -> a«| with cell = A| with env = B»
     axiom #(_, b) -> b",
    "rule a -> a1 --- #(a, b) -> #(a1, b)
     rule b -> b1 --- #(«a|(a : V)|(a as Pair(_, _))», b) -> #(a, b1)
     axiom #(«(a : V)|a», «(_ : V)|_») -> a",
    SCOPE,
    SCOPE,
    CATCH,
    CATCH,
    CATCH,
    COLLECT,
    "rule e -> e1 with signal = NONE, out = [] --- #(h, e) -> #(h, e1)
     rule e -> _ with signal = SOME(_) --- #(h, e) -> h
     rule e -> e1 with out = cons(v, «_|[]») --- #(h, e) -> #(Pair(v, h), e1)
     axiom #(_, (v : V)) -> v",
    "rule e -> e1 with {signal|out} = _«|, env = h» --- #(h, e) -> #(h, e1)
     axiom #(_, (v : V)) -> v",
    "rule e -> e1 with {env|given} = h, signal = NONE --- #(h, e) -> #(h, e1)
     rule e -> _ with {env = h, |given = h, |}signal = SOME(v) --- #(h, e) -> v
     axiom #(_, (v : V)) -> v",
];

const SCOPE: &str = "{strict #(V, _)|}
    rule «|||not v = A & |not e = Pair(A, Leaf0) & |not r = v & »e -> «e1|(e1 : V)|e1» with \
      {env = v|env = Pair(v, r)|given = v|env = v, given = r|env = «v|e»} \
      --- #(v, e) -> «#(v, e1)|#(e1, v)|#(r, e1)|e1» with env = r«||, given = Z|, out = [v]|, cell = A»
    axiom #(_, «(v : V)|v|(v as Pair(_, _))») -> v";

const CATCH: &str = "axiom #(«(v : V)|(v as Pair(_, _))|(v : V)», _) -> v
    «rule e -> e1 with signal = NONE --- #(e, h) -> #(e1, h)|rule e -> e1 --- #(e, h) -> #(e1, h)||\
      rule e -> e1 with signal = NONE --- #(e, A) -> #(e1, A)|\
      rule e -> e1 with signal = NONE --- #(e, h) -> #(e1, h) with signal = NONE»
    rule e -> e1 with signal = SOME({v|v|(v as A)})«|, out = []|, cell = _ -> A» \
      --- #(e, h) -> {h|Pair(v, h)|#(e1, h)|#(h, v)}{|| with signal = SOME(Pair(v, v))| with cell = c -> c}
    {||rule e -> e1 with signal = SOME(v) --- #(e, h) -> #(e1, h) with signal = SOME(v)}";

const COLLECT: &str = "rule e -> e1 with out = «[]|o|[]» --- #(a, e) -> #(a, e1)
    rule e -> e1 with out = {cons(v, _)|[v]} --- #(a, e) -> #(Pair(v, a), e1){| with out = [a]}
    axiom #(a, (_ : V)) -> a";

/// Rules for a constructor with two fields that a machine can take for no congruence, or that compete with one.
pub const ODD_RULES: &[&str] = &[
    "rule a -> a1 & b -> b1 --- #(a, b) -> #(a1, b1)",
    "rule a -> a1 & a1 -> a2 --- #(a, b) -> #(a2, b)",
    "rule a -> a1 --- #(a, b) -> #(b, a1)",
    "rule not a -> _ & b -> b1 --- #(a, b) -> #(a, b1)",
    "rule not a -> _ --- #(a, b) -> b",
    "rule a -> a1 with cell = b -> c --- #(a, b) -> #(a1, c) with cell = d -> d",
    "rule a -> a1 --- #(a, b) -> #(a1, b) with {cell = A|cell = c -> c|out = [A]|env = A|signal = SOME(A)}",
    "rule a -> a1 & not a1 = {A|b} --- #(a, b) -> #(a1, b)",
    "rule a -> a1 with cell = _ -> {A|B} --- #(a, b) -> #(a1, b)",
    "rule a -> a1 --- #(a, a) -> #(a1, a)",
    "rule b -> b1 --- #(Pair(a, b), c) -> #(Pair(a, b1), c)",
    "rule b -> b1 with env = a --- #(c, L(cons(a, cons(b, r)))) -> #(c, L(cons(a, cons(b1, r))))",
    "rule Pair(a, b) -> Pair(a1, b1) --- #(a, b) -> #(a1, b1)",
    "axiom #({Stuck|A|Pair(A, _)|Pair(_, Pair(_, B))|Effect0(A)|L(cons(A, _))}, b) -> b",
    "axiom #(a, {a|Stuck|Leaf0|(_ : V)}) -> a{| with cell = A| with env = A| with cell = B -> A}",
];

/// The constructs that every language has. The last belong to the transition of declarations.
pub const STRUCTURES: &str = "«strict Pair(V, V)|strict Pair(V, _)|strict Pair(_, V)»
    strict L(Vs)
    «|axiom L([A, b]) -> b|axiom Pair(B, b) -> b»
    strict Local(Done, _)
    rule e -> e1 with env = v --- Local(Def(v), e) -> Local(Def(v), e1)
    axiom Local(_, (v : V)) -> v";

pub const DECLARATIONS: &str = "strict Def(V)
    strict Then(Done, _)
    rule d -> d1 with given = v --- Then(Def(v), d) -> Then(Def(v), d1)
    axiom Then(Def(a), Def((b : V))) -> Def(Pair(a, b))«| with out = [a]| with signal = SOME(b)»";
