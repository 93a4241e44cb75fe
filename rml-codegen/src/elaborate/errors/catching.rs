//! Makes a relation of each `try`.

use crate::analysis::flow;
use crate::elaborate::outlining::{Branch, Outliner};
use crate::program::types::{Head, Ty};
use crate::program::{Case, DefId, Exp, ExpKind, GoalKind, Program, Role, Rule};

const OK: usize = 0;
const ERROR: usize = 1;

fn outcome(variant: usize, ty: &Ty, fields: Vec<Exp>) -> Exp {
    let Head::Data(data) = ty.head() else { unreachable!("an outcome is a datatype") };
    Exp::new(Case::Variant(data, variant), ty, fields)
}

pub fn outline(program: &mut Program, outliner: &mut Outliner, rule: &mut Rule) {
    let (mut premises, mut scope) = (Rule::blank(rule.span), rule.sibling());
    premises.premises = std::mem::take(&mut rule.premises);
    premises.for_each_level_mut(&mut |goals, _| {
        for goal in goals {
            let is_try = program.calls_builtin(goal, "try");
            let GoalKind::Call { callee, arguments, .. } = &mut goal.kind else { continue };
            if !is_try {
                continue;
            }
            let tried = arguments.remove(0);
            let results = Exp::together(scope.call(&tried, std::mem::take(arguments)));
            let call = std::mem::take(&mut scope.premises);
            *arguments = flow::free_in(&call).into_iter().map(|it| scope.local(it)).collect();
            let results = Some(vec![outcome(OK, &callee.outputs()[0], vec![results])]);
            let branches = vec![Branch { premises: call, results }];
            *callee = outliner.relation(
                program,
                (Role::Catch, "try"),
                &scope,
                arguments,
                branches,
                goal.span,
            );
        }
    });
    rule.premises = premises.premises;
}

/// After an error, a `try` that changes entities gives them back as it got them.
pub fn restore_entities(program: &mut Program) {
    for id in program.definitions.ids() {
        let changes = program.needs(id).iter().any(|need| need.is_changed);
        if changes && program.definitions[id].role == Role::Catch {
            split(program, id);
        }
    }
}

/// The entities join the results in the outcome of a new relation, which takes over the catching.
fn split(program: &mut Program, id: DefId) {
    let own = program.own(id);
    let (inputs, outputs) = own.ty.signature().unwrap_or_default();
    let (plain, [value, error]) = (&outputs[0], [0, 1].map(|it| outputs[0].args()[it].clone()));
    let parts = [std::slice::from_ref(&value), &outputs[1..]].concat();
    let whole = Ty::new(plain.head(), vec![Ty::tuple(parts.clone()), error]);
    let inner = program.derive(id, "catch", inputs.to_vec(), vec![whole.clone()]);
    (program.definitions[id].role, program.definitions[inner.definition()].role) =
        (Role::Derived, Role::Catch);
    for mut rule in program.definitions[id].take_rules() {
        let mut results = rule.results.take().unwrap_or_default();
        if let ExpKind::Construct(_, fields) = &results[0].kind {
            results[0] = fields[0].clone();
        }
        program.add_rule(&inner, rule.giving(vec![outcome(OK, &whole, vec![Exp::tuple(results)])]));
    }

    let needs = program.needs(id).to_vec();
    program.add_default(&own, |mut rule, arguments| {
        let mut results = rule.variables(&parts);
        rule.expect(&inner, arguments, &[outcome(OK, &whole, vec![Exp::tuple(results.clone())])]);
        results[0] = outcome(OK, plain, vec![results[0].clone()]);
        rule.giving(results)
    });
    let Head::Data(data) = plain.head() else { unreachable!("an outcome is a datatype") };
    let fields = program.field_types(&Case::Variant(data, ERROR), plain);
    program.add_default(&own, |mut rule, arguments| {
        let fields = rule.variables(&fields);
        let given = arguments[arguments.len() - needs.len()..].iter().zip(&needs);
        let before: Vec<_> = given.filter(|it| it.1.is_changed).map(|it| it.0.clone()).collect();
        rule.expect(&inner, arguments, &[outcome(ERROR, &whole, fields.clone())]);
        rule.giving([vec![outcome(ERROR, plain, fields)], before].concat())
    });
}
