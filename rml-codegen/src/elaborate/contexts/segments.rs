//! Takes an alternative of a context apart, along the path from its root to its hole.

use std::collections::HashSet;

use super::{is_constant, is_decomposition};
use crate::analysis::flow;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::elaborate::span_fields::has_span_field;
use crate::program::types::Ty;
use crate::program::{
    Case, Exp, ExpKind, Goal, Instance, LIBRARY, LocalId, Pattern, PatternKind, Program, Rule,
    Writing,
};

pub enum Piece {
    Context(Instance),
    Segment(Box<Segment>),
}

/// Some constructors around one part.
#[derive(Clone)]
pub struct Segment {
    /// Its first argument matches them, and binds all that is below.
    pub rule: Rule,
    pub child: Exp,
    /// The parts beside the path.
    pub fields: Vec<Exp>,
    /// The whole, from the child and the fields.
    pub rebuilt: Exp,
    /// What closes the binders on the path, before that.
    pub closing: Vec<Goal>,
}

pub fn pieces(
    program: &Program,
    rule: &Rule,
    ty: &Ty,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Piece>, Reported> {
    let hole = flow::of_exps(rule.results.iter().flatten())[0];
    let path = goals_leading_to(program, rule, hole).ok_or_else(|| {
        diagnostics.error(rule.locals[hole].span, "the hole must be in the alternative's pattern");
        Reported
    })?;
    let mut waiting: Vec<_> =
        (0..rule.premises.len()).filter(|index| !path.contains(index)).collect();
    let (mut pieces, mut start, mut views) = (Vec::new(), (&rule.arguments[0], ty), Vec::new());
    for link in path.iter().map(|&index| Some(&rule.premises[index])).chain([None]) {
        if let Some(view) = link.filter(|goal| !is_decomposition(program, goal)) {
            views.push(view.clone());
            continue;
        }
        let child = link.map_or(hole, |goal| flow::read_by(goal)[0]);
        let part = Rule {
            arguments: vec![start.0.clone()],
            premises: std::mem::take(&mut views),
            ..rule.sibling()
        };
        let mut known: HashSet<_> =
            flow::of_patterns(part.premises.iter().flat_map(flow::patterns).chain([start.0]))
                .into_iter()
                .collect();
        let is_trivial = start.0.case().is_none() && part.premises.is_empty();
        let (mut segment, on_path) = split_at_child(program, part, start.1, child);
        for local in &on_path {
            known.remove(local);
        }
        waiting.retain(|&index| {
            let test = &rule.premises[index];
            let belongs = !is_trivial
                && flow::free_in(std::slice::from_ref(test))
                    .iter()
                    .all(|local| known.contains(local));
            if belongs {
                known.extend(flow::of_patterns(flow::patterns(test)));
                segment.rule.premises.push(test.clone());
            }
            !belongs
        });
        if !is_trivial {
            pieces.push(Piece::Segment(Box::new(segment)));
        }
        if let Some(goal) = link {
            if let Some(context) = goal.called() {
                pieces.push(Piece::Context(context.clone()));
            }
            start = (&flow::patterns(goal)[1], &flow::outputs(goal)[1]);
        }
    }
    // A frame cannot see the binders of another, so a variable beyond a nested context, or on the
    // way to the hole, may hold what they bind.
    waiting.retain(|&index| {
        !["avoids", "avoids_unknowns"]
            .iter()
            .any(|it| program.calls_builtin(&rule.premises[index], it))
    });
    let Some(&misplaced) = waiting.first() else { return Ok(pieces) };
    let error = diagnostics
        .error(rule.premises[misplaced].span, "a context can test only what is beside its hole");
    error.help("this looks at the way to the hole, or at both sides of a nested context");
    Err(Reported)
}

/// The goals that lead from the argument to `local`, the outermost first.
fn goals_leading_to(program: &Program, rule: &Rule, mut local: LocalId) -> Option<Vec<usize>> {
    let mut path = Vec::new();
    while !flow::of_patterns(&rule.arguments).contains(&local) {
        let binds = |goal: &Goal| flow::of_patterns(flow::patterns(goal).last()).contains(&local);
        let index = rule.premises.iter().position(binds)?;
        let goal = &rule.premises[index];
        path.insert(0, index);
        if program.calls_builtin(goal, "apply") {
            let constant = goal.arguments()[1].as_local()?;
            path.insert(
                0,
                rule.premises.iter().position(|goal| {
                    is_constant(program, goal) && flow::in_goal(goal) == [constant]
                })?,
            );
        } else if !is_decomposition(program, goal) && !program.calls_builtin(goal, "follow") {
            return None;
        }
        local = goal.arguments()[0].as_local()?;
    }
    Some(path)
}

/// Binds the parts beside the path to `child`, which goes through the premises of `rule`.
/// Returns the variables on the path too.
pub fn split_at_child(
    program: &Program,
    mut rule: Rule,
    ty: &Ty,
    child: LocalId,
) -> (Segment, Vec<LocalId>) {
    let (mut views, mut argument) = (std::mem::take(&mut rule.premises), rule.arguments[0].clone());
    let mut splitter = Splitter {
        program,
        rebuilt: rule.local(child),
        rule: &mut rule,
        child,
        fields: Vec::new(),
        on_path: Vec::new(),
    };
    for view in views.iter_mut().rev().filter(|view| !is_constant(program, view)) {
        let (ty, source) = (flow::outputs(view)[0].clone(), flow::read_by(view)[0]);
        splitter.rebuilt = splitter.around(&mut flow::patterns_mut(view)[0], &ty);
        splitter.child = source;
        if let [_, constant] = view.arguments() {
            let close = program.library("close", &[constant.ty.clone(), ty]);
            splitter.rebuilt =
                splitter.rule.result_of(&close, vec![constant.clone(), splitter.rebuilt.clone()]);
            splitter.fields.push(constant.clone());
        }
    }
    let rebuilt = splitter.around(&mut argument, ty);
    let Splitter { fields, on_path, .. } = splitter;
    let closing = std::mem::replace(&mut rule.premises, views);
    rule.arguments[0] = argument;
    (Segment { child: rule.local(child), rule, fields, rebuilt, closing }, on_path)
}

struct Splitter<'a> {
    program: &'a Program,
    rule: &'a mut Rule,
    child: LocalId,
    /// What takes the place of the child.
    rebuilt: Exp,
    fields: Vec<Exp>,
    on_path: Vec<LocalId>,
}

impl Splitter<'_> {
    fn around(&mut self, pattern: &mut Pattern, ty: &Ty) -> Exp {
        let is_on_path = flow::of_patterns([&*pattern]).contains(&self.child);
        match &mut pattern.kind {
            PatternKind::Bind(local, inner) if is_on_path => {
                self.on_path.push(*local);
                if *local == self.child { self.rebuilt.clone() } else { self.around(inner, ty) }
            }
            PatternKind::Case(case, fields) if is_on_path || fields.is_empty() => {
                let types = self.program.field_types(case, ty);
                let fields =
                    fields.iter_mut().zip(&types).map(|(field, ty)| self.around(field, ty));
                Exp::new(case.clone(), ty, fields.collect())
            }
            kind => {
                let field = if let PatternKind::Bind(local, _) = kind {
                    self.rule.local(*local)
                } else {
                    let field = self.rule.variable("", ty);
                    *pattern = pattern.clone().naming(&field);
                    field
                };
                self.fields.push(field.clone());
                field
            }
        }
    }
}

impl Segment {
    pub fn at_types(&self, type_args: &[Ty]) -> Self {
        let at = |exp: &Exp| {
            let mut exp = exp.clone();
            exp.walk_mut(&mut |part| part.ty = part.ty.substitute(type_args));
            exp
        };
        let fields = self.fields.iter().map(at).collect();
        Self {
            rule: self.rule.at_types(type_args),
            child: at(&self.child),
            fields,
            rebuilt: at(&self.rebuilt),
            closing: Rule { premises: self.closing.clone(), ..self.rule.sibling() }
                .at_types(type_args)
                .premises,
        }
    }

    pub fn writing(&self, program: &Program) -> Vec<Writing> {
        let mut pieces = Vec::new();
        self.write(program, &self.rebuilt, &mut pieces);
        pieces
    }

    fn write(&self, program: &Program, exp: &Exp, pieces: &mut Vec<Writing>) {
        let gives = |goal: &&Goal| {
            exp.as_local().is_some_and(|local| flow::of_patterns(flow::patterns(goal)) == [local])
        };
        let (parts, [before, between, after]) = match (&exp.kind, self.closing.iter().find(gives)) {
            (_, Some(closing)) => (closing.arguments(), ["|", "| ", ""].map(str::to_owned)),
            (ExpKind::List(parts), _) => (&parts[..], ["", " :: ", ""].map(str::to_owned)),
            (ExpKind::Construct(case, parts), _) => {
                let parts = &parts[..parts.len() - usize::from(has_span_field(program, case))];
                let name = program.case_text(case, LIBRARY);
                let name = if let Case::Variant(..) = case {
                    name.rsplit('.').next().unwrap_or_default()
                } else {
                    &name
                };
                let [open, close] =
                    if parts.is_empty() && *case != Case::Tuple { ["", ""] } else { ["(", ")"] };
                (parts, [format!("{name}{open}"), ", ".to_owned(), close.to_owned()])
            }
            _ => {
                let field = self.fields.iter().position(|field| field.as_local() == exp.as_local());
                return pieces.push(field.map_or(Writing::Hole, Writing::Field));
            }
        };
        pieces.push(Writing::Text(before));
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                pieces.push(Writing::Text(between.clone()));
            }
            self.write(program, part, pieces);
        }
        pieces.push(Writing::Text(after));
    }

    /// The index of each field on the path to the child, unless that goes through a premise.
    pub fn path(&self) -> Option<Vec<usize>> {
        flow::path_to(&self.rule.arguments[0], self.child.as_local()?)
    }
}
