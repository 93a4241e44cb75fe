//! Refocusing: repeating small steps without going back to the root after each.
//!
//! # The problem
//!
//! One step decomposes the term into a context and a redex, contracts the redex, and plugs the
//! result back. Repeating that costs the depth of the context for every step, although the next
//! redex is mostly near the last. So for a reduction `r`, the relation `r_star` that repeats
//! its steps is a machine that keeps the term decomposed: it holds
//! the *focus*, which is a subterm, and the context around that as a stack of *frames*.
//!
//! `reductions/machine.rs` and `transitions/machine.rs` write the two machines, with the analysis
//! in `conflicts`. They take the rules and the list of possible frames, and give the rules of
//! `r_star`, as ordinary relations that call each other last and so become a loop.
//!
//! # An example
//!
//! A `dynamic` is a set of terms, here the values. `BOX` is the hole of a context, and `(e : E) p`
//! matches a context `e` around a term `p`. Of several possible steps, the one by the earlier rule
//! and the earlier alternative *comes first*, and an ordinary step takes that.
//!
//! ```text
//! dynamic V = Num _
//! context E = BOX | Add(E, _) | Add(V, E)
//! axiom add: (e : E) Add(Num a, Num b) ==> e (Num(a + b))
//! ```
//!
//! Each alternative but `BOX` is a frame, which keeps what is beside the hole and the rest of the
//! stack `k`: here `Add_1(r, k)` and `Add_2(l, k)`. The machine has these relations, whose rules
//! are tried in order. `holds(t)` tests whether there is a redex anywhere in `t` that `E` reaches.
//! The verdict is cached in spare bits of the term's cell (`lower/memoise.rs`), so no term is
//! scanned twice.
//!
//! ```text
//! star(t)                     = down(t, BOX)
//!
//! down(Add(l, r), k)          = down(l, Add_1(r, k))    if holds(l)
//! down(Add(l, r), k)          = down(r, Add_2(l, k))    if l is a V, and holds(r)
//! down(Add(Num a, Num b), k)  = down(Num(a + b), k)     the step: the stack stays
//! down(t, k)                  = up(t, k)                no redex is left in t
//!
//! up(l, Add_1(r, k))          = down(Add(l, r), k)
//! up(r, Add_2(l, k))          = down(Add(l, r), k)
//! up(t, BOX)                  = from_root(t)
//!
//! from_root(t)                = star(t') if an ordinary step takes t to t', and otherwise t
//! ```
//!
//! A run, with `1` for `Num 1`:
//!
//! ```text
//! down(Add(Add(1, Add(2, 3)), 4), BOX)
//! down(Add(1, Add(2, 3)),         Add_1(4, BOX))
//! down(Add(2, 3),                 Add_2(1, Add_1(4, BOX)))    step
//! down(5, ..), then up(5,         Add_2(1, Add_1(4, BOX)))
//! down(Add(1, 5),                 Add_1(4, BOX))              step, found one frame up
//! down(6, ..), then up(6,         Add_1(4, BOX))
//! down(Add(6, 4),                 BOX)                        step
//! down(10, ..), then up(10,       BOX)                        from_root finds no step: 10
//! ```
//!
//! If the hole can lie at several kinds of position, as in a term and in a list, each has its own
//! `down` and `up`. What else the steps read and write, such as a store, is passed along as
//! *registers*.
//!
//! # The invariant
//!
//! Plugging the focus into the stack gives the term that ordinary steps would have reached, and the
//! machine contracts a redex only if an ordinary step from the root would choose that one. Only an
//! ordinary step that fails at the root ends a run.
//!
//! # When it is wrong to stay at the focus
//!
//! `conflicts` decides the first two cases at compile time, for each rule.
//!
//! - A step makes a redex of a node just above it, and that redex comes first. If the patterns
//!   look only `n` levels deep, the machine *looks back*: after each step it leaves `n` frames, and
//!   goes down again.
//! - A step that comes first may be possible anywhere else in the term. The rule is then
//!   *preempted*. On finding its redex, the machine does not contract it, but plugs the whole
//!   stack and takes one ordinary step from the root.
//! - The result of the rule is not `e (...)`, as with a throw that drops `e`, so the stack is no longer the context of its result.
//!   The machine takes the step, and starts again from the root of the new term. (If decomposition
//!   is unique, it can go on in a context that a term holds.)
//! - A rule matches but its condition fails. It may succeed later, so an ordinary step decides.
//! - A rule may fail after it has had an effect, which each ordinary step would have again, and
//!   only once. `effects` finds such rules, and an ordinary step from the root tries them.
//!
//! Result and effects are the same in each case; the root only costs the depth of the context.
//! [`Refocusing`](crate::program::Refocusing) records the rules that must always do so, for `rml
//! check --determinacy`.
//!
//! # The two machines
//!
//! A transition declares no context. Its frames come from rules such as `a -> a2 --- Add(a, b) ->
//! Add(a2, b)`. Its *entities* (docs/modular.md) go along with each step: an inherited one down
//! from a rule to its premise, and an emitted one up, where a rule may *watch* for it, as a handler
//! does for a throw. A machine is *in doubt* if it cannot tell from the focus which step comes
//! first.
//!
//! | | Reduction | Transition |
//! |---|---|---|
//! | A frame | An alternative of the context that most rules use | A rule that steps a part and puts it back |
//! | Registers | What is beside the decomposed part | Entities; frames save inherited ones |
//! | Goes down if | The part `holds` a redex | The part is not plainly a value |
//! | In doubt | Steps from the root | *Widens*: steps from 1, 2, 4... frames up |
//! | A preempted rule | Goes to the root | Also sends all widening to the root |
//! | Effect on frames | None | A frame may watch what a step emits |

pub mod conflicts;
pub mod effects;

use crate::elaborate::small_step::Elaborator;
use crate::program::{Exp, Rule};

impl Elaborator<'_> {
    /// A last rule for stacks that the machine never builds. With it, the machine cannot fail, and
    /// its calls are loops.
    pub fn add_impossible(&mut self, relation: &Exp) {
        let each: Vec<_> = relation
            .outputs()
            .iter()
            .map(|ty| self.program.library("impossible", std::slice::from_ref(ty)))
            .collect();
        self.program.add_default(relation, |mut rule, _| {
            let results =
                each.iter().map(|impossible| rule.result_of(impossible, Vec::new())).collect();
            rule.giving(results)
        });
    }

    /// Makes `rule` ask that `count`, the frames still to leave, is positive, and returns one less.
    pub fn count_down(&self, rule: &mut Rule, count: &Exp) -> Exp {
        rule.expect(
            &self.program.library("int_gt", &[]),
            vec![count.clone(), Exp::int(0)],
            &[Exp::truth(true)],
        );
        rule.result_of(&self.program.library("int_sub", &[]), vec![count.clone(), Exp::int(1)])
    }
}
