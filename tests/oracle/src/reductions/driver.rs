//! The program around the reductions, and what it should print.

use super::interpret::Step;
use super::syntax::{Reduction, Term, Tree};
use super::{first, run, start};
use crate::text::joined;

pub fn prelude(captures: bool) -> String {
    let captured = if captures { " | K of E0" } else { "" };
    format!(
        r#"datatype exp = N of int | X | Y | Z | U of exp | W of exp | P of exp * exp | Q of exp * exp
  | T of exp * exp * exp | L of exp list | B of block{captured}
and block = Block of (action * exp option)
and action = Do of exp
datatype conf = Conf of exp * exp

relation size: exp => int =
  axiom size U a => 1 + size a
  axiom size W a => 1 + size a
  axiom size P(a, b) => 1 + size a + size b
  axiom size Q(a, b) => 1 + size a + size b
  axiom size _ => 1
end
relation peel: exp => exp = axiom peel U a => a  axiom peel W a => a  axiom peel P(a, _) => a end
relation say = rule print label & print " " & print x & print "\n" --- say(label, x) end
relation say_steps: (string list * 'a) list => () =
  axiom say_steps []
  rule  say(show names, t) & say_steps rest --- say_steps((names, t) :: rest)
end
"#
    )
}

/// `try_r(terms, positions)` runs the reduction `r` on some of the terms.
pub fn relations(reduction: &Reduction) -> String {
    let (r, start) = (&reduction.name, start(reduction, &Term::leaf("list_nth(terms, i)")));
    format!(
        r#"relation first_{r} = rule say("first", {r} t) --- first_{r} t  axiom first_{r} _ end
relation try_{r}: (exp list, int list) => () =
  axiom try_{r}(_, [])
  rule  let t = {start} & say("{r} from", t) & say("star", {r}_star t) &
        say_steps({r}_all t) & first_{r} t & try_{r}(terms, rest)
        --- try_{r}(terms, i :: rest)
end"#
    )
}

/// What is printed for a term, unless its run is too long.
pub fn printed(reduction: &Reduction, term: &Term) -> Option<String> {
    let (trace, steps) = (run(reduction, term, first)?, reduction.steps(term)?);
    let name = |&position: &usize| {
        let by_position = format!("{}.{}", reduction.name, position + 1);
        reduction.rules[position].name.clone().unwrap_or(by_position)
    };
    let line = |Step { rules, term }: &Step| {
        format!("{:?} {term}", Vec::from_iter(rules.iter().map(name)))
    };
    let end = trace.last().map_or(term, |step| &step.term);
    let mut lines = vec![format!("{} from {term}", reduction.name), format!("star {end}")];
    lines.extend(steps.iter().map(line));
    lines.extend(steps.first().map(|step| format!("first {}", step.term)));
    Some(joined(&lines, "\n") + "\n")
}
