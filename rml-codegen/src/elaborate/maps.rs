//! Replaces a `list_map` by a relation that calls its argument by name, where that can be no value.

use crate::analysis::flow;
use crate::program::{DefId, Exp, Goal, Program, Rule};

pub fn specialise(program: &mut Program, is_wanted: &dyn Fn(DefId) -> bool) {
    for id in program.definitions.ids() {
        let mut rules = program.definitions[id].take_rules();
        for rule in &mut rules {
            rule.for_each_level_mut(&mut |goals, _| {
                for goal in goals {
                    if program.calls_builtin(goal, "list_map")
                        && goal.arguments()[1]
                            .as_relation(program)
                            .is_some_and(|it| is_wanted(it.definition))
                    {
                        specialise_map(program, id, goal);
                    }
                }
            });
        }
        program.definitions[id].put_rules(rules);
    }
}

fn specialise_map(program: &mut Program, owner: DefId, goal: &mut Goal) {
    let [list, each] = [0, 1].map(|index| goal.arguments()[index].clone());
    let results = each.outputs()[0].list();
    let map = Exp {
        span: goal.span,
        ..program.derive(owner, "map", vec![list.ty.clone()], vec![results.clone()])
    };
    let mut rule = Rule::blank(goal.span);
    program.add_rule(
        &map,
        rule.clone().taking(&[Exp::empty(&list.ty)]).giving(vec![Exp::empty(&results)]),
    );
    let (head, tail) = (rule.variable("head", &list.ty.args()[0]), rule.variable("tail", &list.ty));
    let (first, others) =
        (rule.result_of(&each, vec![head.clone()]), rule.result_of(&map, vec![tail.clone()]));
    program.add_rule(&map, rule.taking(&[head.cons(&tail)]).giving(vec![first.cons(&others)]));
    *goal = Goal::call(map, vec![list], flow::patterns(goal).to_vec());
}
