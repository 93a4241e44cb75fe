//! The marks within rules.

use super::{mark, observation};
use crate::analysis::flow;
use crate::base::ids::Id;
use crate::base::source::{Sources, Span};
use crate::program::types::{Head, Ty};
use crate::program::{
    Body, Case, Check, DefId, Exp, Form, Goal, GoalKind, Inspection, Judgement, Pattern, Program,
    Role, Rule, Site, Source,
};
use crate::syntax::Literal;

/// The most characters that are kept of a premise or a conclusion.
const LONGEST_TEXT: usize = 160;

struct Marker<'a> {
    program: &'a Program,
    sources: &'a Sources,
    inspection: &'a mut Inspection,
    subject: usize,
    /// The index of the rule among the sources.
    own_source: usize,
    /// Whether these premises are counted where they stand in their rule.
    is_part: bool,
    /// With the premises so far.
    rule: Rule,
}

pub fn mark_rules(program: &mut Program, sources: &Sources) {
    let mut inspection = Inspection::default();
    // Each definition with rules, and what they are the rules of.
    let mut owners = Vec::new();
    for (id, definition) in
        program.definitions.iter().filter(|(_, it)| !it.is_val && !it.rules().is_empty())
    {
        let form = match (definition.role, &definition.judgement) {
            (Role::Plain, Some(_)) if definition.copy_of.is_some() => Form::Pass,
            (Role::Plain, Some(Judgement { shape, .. })) => match shape.relates {
                Some(symbol) => Form::Relating(symbol, shape.separator),
                None => Form::Sequent(shape.separator),
            },
            (Role::Outlined, _) if program.parts_of_rules.contains_key(&id) => Form::Part,
            (Role::Plain, None) => Form::Relation,
            (Role::Transition, _) => Form::Step("->"),
            _ => continue,
        };
        owners.push((id, inspection.subject(program, id, form), form));
        inspection.framed.push(id);
    }
    for reduction in &program.reductions {
        let arrow = if reduction.inferences.is_empty() { "==>" } else { "|==>" };
        for id in
            reduction.relations().filter(|&id| program.definitions[id].role != Role::Transition)
        {
            inspection.subject(
                program,
                id,
                if id == reduction.step { Form::Step(arrow) } else { Form::Relation },
            );
            inspection.framed.push(id);
        }
        for (ids, is_applied) in
            [(&reduction.inferences, false), (&reduction.axioms, !reduction.inferences.is_empty())]
        {
            for &id in ids {
                let (owner, form) = if is_applied {
                    (id, Form::Axiom)
                } else {
                    (reduction.step, Form::Step(arrow))
                };
                owners.push((id, inspection.subject(program, owner, form), form));
            }
        }
    }
    for (id, subject, form) in owners {
        let definition = &program.definitions[id];
        let marked = |rule: &Rule| {
            // That is all of a definition that is declared without rules.
            if rule.span == definition.name.span && rule.results.is_none() {
                return rule.clone();
            }
            let name = rule
                .name
                .as_ref()
                .or((definition.role == Role::Rewrite).then_some(&definition.name));
            let name = if rule.is_written() {
                name.map(ToString::to_string).unwrap_or_default()
            } else {
                "assumption".to_owned()
            };
            let own_source = source(&mut inspection, sources, rule.conclusion, Some(name));
            let blank = Rule { premises: Vec::new(), ..rule.clone() };
            Marker {
                program,
                sources,
                inspection: &mut inspection,
                subject,
                own_source,
                is_part: matches!(form, Form::Part),
                rule: blank,
            }
            .run(
                &rule.premises,
                matches!(form, Form::Axiom).then(|| &definition.scheme.ty.args()[0]),
            )
        };
        let rules = definition.rules().iter().map(marked).collect();
        program.definitions[id].put_rules(rules);
    }
    program.inspection = Some(inspection);
}

fn source(
    inspection: &mut Inspection,
    sources: &Sources,
    span: Span,
    name: Option<String>,
) -> usize {
    let (entry, file) = (inspection.sources.entry(span), &sources[span.file]);
    let index = entry.index();
    let file_name = if span == Span::NOWHERE { "" } else { &file.name };
    entry.or_insert_with(|| Source {
        file: file_name.to_owned(),
        path: file.path.clone(),
        line: file.line(span.start as usize),
        text: text(sources, span),
        name,
    });
    index
}

fn text(sources: &Sources, span: Span) -> String {
    let written =
        sources[span.file].text.get(span.start as usize..span.end as usize).unwrap_or_default();
    let mut text = written.split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some((end, _)) = text.char_indices().nth(LONGEST_TEXT) {
        text.replace_range(end.., "…");
    }
    text
}

fn is_operator(builtin: &str) -> bool {
    ["number_", "float_", "value_", "bytes_can_"].iter().any(|family| builtin.starts_with(family))
}

impl Marker<'_> {
    /// An axiom that is compiled into an inference marks its own call, on a term of the type `rewritten`.
    fn run(mut self, goals: &[Goal], rewritten: Option<&Ty>) -> Rule {
        // What the patterns of the conclusion have left to test comes first, and is part of matching.
        let start = goals.iter().position(|goal| {
            self.is_part
                || self.rule.is_written()
                    && (self.program.part_of_rule(goal.span).is_some() || self.records_itself(goal))
        });
        let (matching, proving) = goals.split_at(start.unwrap_or(goals.len()));
        self.rule.premises.extend_from_slice(matching);
        if let Some(ty) = rewritten {
            let term = self.rule.variable("", ty);
            self.rule.arguments[0] = self.rule.arguments[0].clone().naming(&term);
            self.rule.premises.extend([
                observation(self.program, &term),
                mark(self.program, "entered", &[self.subject]),
            ]);
        }
        let site = self.site(self.own_source, Check::Rule);
        self.rule.premises.push(mark(self.program, "matched", &[site]));
        let mut reached = Vec::new();
        for goal in proving {
            let premise = self
                .program
                .part_of_rule(goal.span)
                .filter(|part| part.1)
                .map(|part| source(self.inspection, self.sources, part.0, None));
            if let Some(premise) =
                premise.filter(|premise| !self.is_part && !reached.contains(premise))
            {
                reached.push(premise);
                self.check(premise, Check::Premise, &[], None);
            }
            self.goal(goal, premise.unwrap_or(self.own_source));
        }
        if !self.is_part {
            self.rule.premises.push(mark(self.program, "concluded", &[site]));
        }
        if let Some([result]) = self.rule.results.as_deref().filter(|_| rewritten.is_some()) {
            self.rule.premises.extend([
                observation(self.program, result),
                mark(self.program, "exited", &[self.subject]),
            ]);
        }
        self.rule
    }

    fn records_itself(&self, goal: &Goal) -> bool {
        let GoalKind::Call { callee, .. } = &goal.kind else { return false };
        callee.as_relation(self.program).is_none_or(|called| {
            let definition = &self.program.definitions[called.definition];
            matches!(
                (&definition.body, definition.role),
                (Body::Rules(_), Role::Plain | Role::Transition | Role::Derived | Role::Outlined)
            ) && !self.program.splits.iter().any(|&it| definition.copy_of == Some(it))
        })
    }

    fn site(&mut self, source: usize, check: Check) -> usize {
        self.inspection.sites.push(Site { subject: self.subject, source, check });
        self.inspection.sites.len() - 1
    }

    fn check(&mut self, source: usize, check: Check, values: &[Exp], ticket: Option<Exp>) {
        let none = || Exp::new(Case::Literal(Literal::Int(-1)), &Ty::plain(Head::Int), Vec::new());
        let arguments = vec![Exp::int(self.site(source, check)), ticket.unwrap_or_else(none)];
        self.rule.premises.extend(values.iter().map(|value| observation(self.program, value)));
        self.rule.premises.push(Goal::call(
            self.program.library("reached", &[]),
            arguments,
            Vec::new(),
        ));
    }

    fn goal(&mut self, goal: &Goal, source: usize) {
        let mut goal = goal.clone();
        match &goal.kind {
            GoalKind::Let(pattern, value) => {
                return self.matching(pattern.clone(), value.clone(), source);
            }
            GoalKind::Equal(left, right) => {
                // The rule compares what it has found, which has no name, with what it has.
                let is_found = |exp: &Exp| {
                    exp.as_local().is_some_and(|local| self.rule.locals[local].name.is_none())
                };
                let values =
                    if is_found(right) && !is_found(left) { [right, left] } else { [left, right] };
                self.check(source, Check::Equal, &values.map(Exp::clone), None);
            }
            GoalKind::Not(_) => self.check(source, Check::Not, &[], None),
            GoalKind::Call { callee, arguments, .. } => self.call(&goal, callee, arguments, source),
        }
        // The results are first named, so that one that does not match can be shown.
        let (types, mut matches) = (flow::outputs(&goal).to_vec(), Vec::new());
        let is_search =
            matches!(self.program.role_of(&goal), Some(Role::Context { .. } | Role::Alternatives));
        for (pattern, ty) in flow::patterns_mut(&mut goal).iter_mut().zip(&types) {
            if !is_search && !pattern.is_irrefutable(self.program) {
                let result = Exp { span: pattern.span, ..self.rule.variable("", ty) };
                matches.push((std::mem::replace(pattern, result.pattern()), result));
            }
        }
        self.rule.premises.push(goal);
        for (pattern, result) in matches {
            self.matching(pattern, result, source);
        }
    }

    fn matching(&mut self, pattern: Pattern, value: Exp, source: usize) {
        if let Some((case, _)) = pattern.case().filter(|_| !pattern.is_irrefutable(self.program)) {
            let written = text(self.sources, pattern.span);
            let is_written = !written.is_empty() && self.inspection.sources[source].text != written;
            let expected = if is_written {
                written
            } else {
                self.program.case_text(case, self.program.roots[0])
            };
            self.check(source, Check::Match(expected), std::slice::from_ref(&value), None);
        }
        self.rule.premises.push(Goal::matching(pattern, value));
    }

    fn call(&mut self, goal: &Goal, callee: &Exp, arguments: &[Exp], source: usize) {
        let program = self.program;
        let called: Option<DefId> = callee.as_relation(program).map(|called| called.definition);
        let Some(id) = called.filter(|_| !self.records_itself(goal)) else {
            let key = Exp::together(
                called.is_none().then_some(callee).into_iter().chain(arguments).cloned().collect(),
            );
            let ticket = program.library("ticket", std::slice::from_ref(&key.ty));
            let ticket =
                self.rule.result_of(&ticket, vec![Exp::int(called.map_or(0, Id::index)), key]);
            return self.check(source, Check::Call, &[], Some(ticket));
        };
        let definition = &program.definitions[id];
        let test = |words: String| (Check::Test(words), &arguments[arguments.len() - 1..]);
        let (check, values) = match (&definition.body, definition.role) {
            (_, Role::Selector) => test(format!("has no `{}`", text(self.sources, goal.span))),
            (_, Role::Context { .. }) if program.splits.contains(&id) => {
                test(format!("does not match {}", text(self.sources, goal.span)))
            }
            _ if program.calls_builtin(goal, "same_length") => {
                let name = |length: &Exp| {
                    let name = length.as_local().and_then(|it| self.rule.locals[it].name.as_ref());
                    name.map_or("the count".to_owned(), |name| {
                        format!("`{}`", name.text.trim_start_matches('_'))
                    })
                };
                (Check::Lengths([name(&arguments[0]), name(&arguments[1])]), arguments)
            }
            _ if ["list_element", "vector_element", "map_element"]
                .iter()
                .any(|it| program.calls_builtin(goal, it)) =>
            {
                test(format!("selects nothing in `{}`", text(self.sources, goal.span)))
            }
            (_, Role::Dynamic) => test(format!("is not in {}", definition.name)),
            (_, Role::Context { .. }) => {
                test(format!("has no such decomposition by {}", definition.name))
            }
            (_, Role::Alternatives) => {
                (Check::Test("matches no alternative".to_owned()), &arguments[..1])
            }
            _ if program.calls_builtin(goal, "raise") => {
                (Check::Test("is raised".to_owned()), &arguments[..1])
            }
            _ if program.calls_builtin(goal, "rewrite") => (Check::Rewrite, arguments),
            _ if ["avoids", "avoids_unknowns", "pending_avoids", "pending_avoids_unknowns"]
                .iter()
                .any(|name| program.calls_builtin(goal, name)) =>
            {
                test("holds a variable that is out of its scope".to_owned())
            }
            (Body::Builtin(builtin), _)
                if builtin.is_internal && !is_operator(&definition.name.text)
                    || !builtin.can_fail
                        && flow::patterns(goal).iter().all(|it| it.is_irrefutable(program)) =>
            {
                return;
            }
            (Body::Rules(_) | Body::Update(_), _) => return,
            _ => (Check::Builtin(self.inspection.subject(program, id, Form::Relation)), arguments),
        };
        self.check(source, check, values, None);
    }
}
