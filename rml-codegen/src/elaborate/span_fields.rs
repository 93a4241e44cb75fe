//! Lets contexts and congruences keep the spans of the nodes that they take apart and rebuild.
//!
//! While small steps are elaborated, each constructor of a located datatype has one more field: its
//! `span option`. A frame then stores that like any other part beside the hole, and no analysis knows.
//!
//! ```text
//! written:   a -> b  ---  Neg a -> Neg b
//! exposed:   a -> b  ---  Neg(a, s) -> Neg(b, s)
//! hidden:    place n => s & a -> b & with_span(Neg b, s) => m  ---  n as Neg a -> m
//! ```

use crate::analysis::flow;
use crate::base::ids::Table;
use crate::program::types::{Head, Ty};
use crate::program::{
    Case, Exp, ExpKind, Goal, GoalKind, Local, LocalId, Pattern, PatternKind, Program, Role, Rule,
};

fn place_type() -> Ty {
    Ty::plain(Head::Span).option()
}

/// Whether `case` has the further field, while spans are exposed.
pub fn has_span_field(program: &Program, case: &Case) -> bool {
    matches!(case, Case::Variant(data, index)
        if program.datatypes[*data].is_located && *index < program.datatypes[*data].written().len())
}

pub fn expose(program: &mut Program) {
    if !program.has_located_types() {
        return;
    }
    program.for_each_rule_mut(|program, id, rule| {
        rule.for_each_pattern_mut(&mut |pattern| {
            if let PatternKind::Case(case, fields) = &mut pattern.kind
                && has_span_field(program, case)
            {
                fields.push(Pattern::wildcard(pattern.span));
            }
        });
        rule.for_each_exp_mut(&mut |exp| {
            if let ExpKind::Construct(case, fields) = &mut exp.kind
                && has_span_field(program, case)
            {
                fields.push(Exp::empty(&place_type()));
            }
        });
        if program.definitions[id].role == Role::Transition {
            keep_spans_around_step(program, rule);
        }
    });
    for_each_constructor(program, |fields| fields.push(place_type()));
}

fn for_each_constructor(program: &mut Program, change: impl Fn(&mut Vec<Ty>)) {
    for datatype in program.datatypes.values_mut().filter(|it| it.is_located) {
        let written = datatype.written().len();
        for constructor in &mut datatype.constructors[..written] {
            change(&mut constructor.fields);
        }
    }
}

/// The nodes that a rule builds again around the result of a step get the spans that they had.
fn keep_spans_around_step(program: &Program, rule: &mut Rule) {
    let steps = rule.premises.iter().filter(|goal| program.role_of(goal) == Some(Role::Transition));
    let stepped = flow::of_patterns(steps.flat_map(|goal| &flow::patterns(goal)[..1]));
    if let Some(results) = &mut rule.results {
        link(program, &mut rule.locals, &mut rule.arguments[0], &mut results[0], &stepped);
    }
}

fn link(
    program: &Program,
    locals: &mut Table<LocalId, Local>,
    pattern: &mut Pattern,
    exp: &mut Exp,
    stepped: &[LocalId],
) {
    let is_around = flow::of_exps([&*exp]).iter().any(|local| stepped.contains(local));
    let (Some((matched, _)), true) = (pattern.case(), is_around) else { return };
    let (has_span, matched) = (has_span_field(program, matched), matched.clone());
    match (&mut exp.kind, pattern.fields_mut()) {
        (ExpKind::Construct(built, fields), patterns) if *built == matched => {
            for (pattern, field) in patterns.iter_mut().zip(fields.iter_mut()) {
                link(program, locals, pattern, field, stepped);
            }
            if let (true, Some(pattern), Some(field)) =
                (has_span, patterns.last_mut(), fields.last_mut())
            {
                let local = locals.push(Local { name: None, ty: place_type(), span: exp.span });
                (*pattern, *field) =
                    (Pattern::variable(local, exp.span), Exp::local(locals, local, exp.span));
            }
        }
        (ExpKind::List(parts), mut patterns) if matched == Case::Cons => {
            for part in parts {
                let [head, tail] = patterns else { return };
                link(program, locals, head, part, stepped);
                patterns = tail.fields_mut();
            }
        }
        _ => {}
    }
}

pub fn hide(program: &mut Program) {
    if !program.has_located_types() {
        return;
    }
    program.for_each_rule_mut(|program, id, rule| {
        let definition = &program.definitions[id];
        let mut hider = Hider { program, rule: rule.sibling() };
        for (pattern, ty) in
            rule.arguments.iter_mut().zip(definition.inputs_and_outputs(&definition.scheme.ty).0)
        {
            hider.pattern(pattern, ty);
        }
        hider.goals(std::mem::take(&mut rule.premises));
        for result in rule.results.iter_mut().flatten() {
            hider.exp(result);
        }
        (rule.locals, rule.premises) = (hider.rule.locals, hider.rule.premises);
    });
    for_each_constructor(program, |fields| fields.truncate(fields.len() - 1));
}

struct Hider<'a> {
    program: &'a Program,
    /// With the premises so far.
    rule: Rule,
}

impl Hider<'_> {
    fn goals(&mut self, goals: Vec<Goal>) {
        for mut goal in goals {
            let mut types = flow::outputs(&goal).to_vec();
            match &mut goal.kind {
                GoalKind::Call { arguments, .. } => {
                    for argument in arguments {
                        self.exp(argument);
                    }
                }
                GoalKind::Equal(left, right) => {
                    self.exp(left);
                    self.exp(right);
                }
                GoalKind::Let(_, value) => {
                    self.exp(value);
                    types.push(value.ty.clone());
                }
                GoalKind::Not(inner) => {
                    let before = std::mem::take(&mut self.rule.premises);
                    self.goals(std::mem::take(inner));
                    *inner = std::mem::replace(&mut self.rule.premises, before);
                }
            }
            let position = self.rule.premises.len();
            for (pattern, ty) in flow::patterns_mut(&mut goal).iter_mut().zip(&types) {
                self.pattern(pattern, ty);
            }
            self.rule.premises.insert(position, goal);
        }
    }

    fn pattern(&mut self, pattern: &mut Pattern, ty: &Ty) {
        let Some(case) = pattern.case().map(|it| it.0.clone()) else { return };
        let types = self.program.field_types(&case, ty);
        for (field, ty) in pattern.fields_mut().iter_mut().zip(&types) {
            self.pattern(field, ty);
        }
        if has_span_field(self.program, &case)
            && let Some(place) =
                pop_field(pattern).filter(|it| !matches!(it.kind, PatternKind::Wildcard))
        {
            let (node, callee) = (
                self.rule.variable("", ty),
                self.program.library("place", std::slice::from_ref(ty)),
            );
            *pattern = pattern.clone().naming(&node);
            self.rule.premises.push(Goal::call(callee, vec![node], vec![place]));
        }
    }

    fn exp(&mut self, exp: &mut Exp) {
        let (ExpKind::Construct(_, parts) | ExpKind::List(parts)) = &mut exp.kind else { return };
        for part in parts {
            self.exp(part);
        }
        if let ExpKind::Construct(case, fields) = &mut exp.kind
            && has_span_field(self.program, case)
            && let Some(place) =
                fields.pop().filter(|it| !matches!(it.kind, ExpKind::Construct(Case::None, _)))
        {
            let callee = self.program.library("with_span", std::slice::from_ref(&exp.ty));
            *exp = self.rule.result_of(&callee, vec![exp.clone(), place]);
        }
    }
}

fn pop_field(pattern: &mut Pattern) -> Option<Pattern> {
    match &mut pattern.kind {
        PatternKind::Wildcard => None,
        PatternKind::Bind(_, inner) => pop_field(inner),
        PatternKind::Case(_, fields) => fields.pop(),
    }
}
