//! Gives an error without `at` the span of its rule's subject, or else of the nearest caller's.
//!
//! The built-in `locate` names the subject for the premises after it, and the emitter gives its span
//! to their errors. This pass puts `locate` before the first premise of a rule that may need it.
//!
//! The rules of a reduction or a transition become one loop, in which a place would outlast its
//! step. There each such premise gets a relation of its own, which locates and then calls.

use crate::analysis::{flow, reach};
use crate::base::ids::Table;
use crate::elaborate::outlining::{Branch, Outliner};
use crate::program::types::Ty;
use crate::program::{Case, DefId, Exp, Goal, GoalKind, Pattern, PatternKind, Program, Role, Rule};

pub fn mark(program: &mut Program) {
    if !program.has_located_types() {
        return;
    }
    let needs_place = reach::reaching_a_raise(program);
    for id in program.definitions.ids().filter(|&id| needs_place[id]) {
        let (mut rules, mut outliner) = (program.definitions[id].take_rules(), Outliner::new(id));
        for rule in &mut rules {
            match program.definitions[id].role {
                Role::Plain => locate_once(program, id, rule, &needs_place),
                Role::Rewrite | Role::Transition => {
                    locate_each(program, id, rule, &needs_place, &mut outliner);
                }
                _ => {}
            }
        }
        program.definitions[id].put_rules(rules);
    }
}

fn locate(program: &Program, subject: &Exp) -> Goal {
    let callee = program.library("locate", std::slice::from_ref(&subject.ty));
    Goal::call(callee, vec![subject.clone()], Vec::new())
}

fn locate_once(program: &Program, id: DefId, rule: &mut Rule, needs_place: &Table<DefId, bool>) {
    let definition = &program.definitions[id];
    let inputs = definition.inputs_and_outputs(&definition.scheme.ty).0;
    let inputs = &inputs[..inputs.len() - program.needs(id).len()];
    let last = inputs.len().checked_sub(1);
    let subject =
        last.filter(|&it| definition.judgement.is_some() && program.is_located(&inputs[it]));
    let subject = subject.or_else(|| {
        inputs.iter().position(|ty| definition.judgement.is_none() && program.is_located(ty))
    });
    let first = rule.premises.iter().position(|goal| {
        let mut needs = false;
        goal.walk(&mut |part| needs |= part.called().is_some_and(|it| needs_place[it.definition]));
        needs
    });
    if let (Some(subject), Some(first)) = (subject, first) {
        let node = rule.variable("", &inputs[subject]);
        rule.arguments[subject] = rule.arguments[subject].clone().naming(&node);
        rule.premises.insert(first, locate(program, &node));
    }
}

fn locate_each(
    program: &mut Program,
    id: DefId,
    rule: &mut Rule,
    needs_place: &Table<DefId, bool>,
    outliner: &mut Outliner,
) {
    let is_wrapped = |program: &Program, goal: &Goal| {
        // A step or a decomposition has subjects of its own, and the machine must see it.
        let is_call = matches!(
            program.role_of(goal),
            Some(Role::Plain | Role::Derived | Role::Outlined | Role::Catch)
        );
        is_call && goal.called().is_some_and(|it| needs_place.get(it.definition) == Some(&true))
    };
    let mut has_any = false;
    rule.for_each_goal(&mut |goal| has_any |= is_wrapped(program, goal));
    let Some((subject, from)) = has_any.then(|| name_redex(program, id, rule)).flatten() else {
        return;
    };
    let mut later = Rule { premises: rule.premises.split_off(from), ..Rule::blank(rule.span) };
    let mut scope = rule.sibling();
    later.for_each_level_mut(&mut |goals, _| {
        for goal in goals {
            if !is_wrapped(program, goal) {
                continue;
            }
            let GoalKind::Call { callee, arguments, .. } = &mut goal.kind else { continue };
            let mut inputs = scope.variables(callee.ty.signature().unwrap_or_default().0);
            scope.premises.push(locate(program, &subject));
            let results = Some(scope.call(callee, inputs.clone()));
            let branches = vec![Branch { premises: std::mem::take(&mut scope.premises), results }];
            inputs.push(subject.clone());
            arguments.push(subject.clone());
            *callee = outliner.relation(
                program,
                (Role::Derived, "at"),
                &scope,
                &inputs,
                branches,
                goal.span,
            );
        }
    });
    rule.premises.append(&mut later.premises);
}

/// Names what fills the innermost hole or, without a context, the located part of the term.
/// Also gives the position of the first premise that can use it.
fn name_redex(program: &Program, id: DefId, rule: &mut Rule) -> Option<(Exp, usize)> {
    let is_filled = |goal: &Goal| {
        matches!(program.role_of(goal), Some(Role::Context { .. }))
            && program.is_located(&flow::outputs(goal)[1])
    };
    if let Some(position) = rule.premises.iter().rposition(is_filled) {
        let ty = flow::outputs(&rule.premises[position])[1].clone();
        let node = rule.variable("", &ty);
        let filling = &mut flow::patterns_mut(&mut rule.premises[position])[1];
        *filling = filling.clone().naming(&node);
        return Some((node, position + 1));
    }
    let (ty, mut pattern) =
        (&program.definitions[id].scheme.ty.args()[0], rule.arguments[0].clone());
    let node = name_located(program, rule, &mut pattern, ty)?;
    rule.arguments[0] = pattern;
    Some((node, 0))
}

fn name_located(program: &Program, rule: &mut Rule, pattern: &mut Pattern, ty: &Ty) -> Option<Exp> {
    if program.is_located(ty) {
        let node = rule.variable("", ty);
        *pattern = pattern.clone().naming(&node);
        return Some(node);
    }
    match &mut pattern.kind {
        PatternKind::Bind(_, inner) => name_located(program, rule, inner, ty),
        PatternKind::Case(case @ (Case::Tuple | Case::Cons | Case::Variant(..)), fields) => {
            let types = program.field_types(case, ty);
            fields.iter_mut().zip(&types).find_map(|(it, ty)| name_located(program, rule, it, ty))
        }
        _ => None,
    }
}
