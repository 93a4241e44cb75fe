//! Which variables stand for sequences, and which ellipses go through them.
//!
//! Ellipses are numbered by their *level*, from the outermost in. A variable that is bound under
//! two has a list of lists as its value, and the levels `0..2`. Where it is used, each of those
//! ellipses *links* it to a new variable, for the present element:
//!
//! ```text
//! (f x => y) ...      each & element(xs) => x & f x => y & collect(y) => ys & done
//! ```
//!
//! In a judgement, only the flow of data tells which sequences are given and which are computed.
//! So all its links are written with `element`, and `elaborate::groups` turns some round.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use indexmap::IndexMap;

use super::RuleResolver;
use crate::analysis::flow;
use crate::base::source::Span;
use crate::program::{Exp, Goal, LocalId, Pattern, Role, Rule};
use crate::syntax;
use crate::syntax::{Name, Term, TermKind};

/// An open ellipsis.
#[derive(Default)]
pub struct Ellipsis {
    /// Each sequence that it goes through, with the variable for its element.
    pub links: IndexMap<LocalId, LocalId>,
    /// The variables that are bound in it. Outside, they are sequences.
    pub bound: Vec<LocalId>,
}

impl RuleResolver<'_, '_> {
    fn copy_of(&mut self, local: LocalId) -> LocalId {
        self.locals.push(self.locals[local].clone())
    }

    /// What `local` stands for under the open ellipses, and how many more it needs.
    pub fn linked(&mut self, mut local: LocalId) -> (LocalId, usize) {
        let levels = self.levels.get(&local).cloned().unwrap_or_default();
        for level in levels.start..levels.end.min(self.ellipses.len()) {
            let known = self.ellipses[level].links.get(&local).copied();
            let element = known.unwrap_or_else(|| self.copy_of(local));
            self.ellipses[level].links.insert(local, element);
            local = element;
        }
        (local, (levels.start.max(self.ellipses.len())..levels.end).len())
    }

    /// Whether one more ellipsis would be the last that goes through `local`.
    pub fn is_list_here(&self, local: LocalId) -> bool {
        self.levels
            .get(&local)
            .is_some_and(|it| !it.is_empty() && it.end == self.ellipses.len() + 1)
    }

    /// What `local`, which is used as `name`, stands for here.
    pub fn element_of(&mut self, local: LocalId, name: &Name) -> LocalId {
        let (element, missing) = self.linked(local);
        if missing == 0 {
            return element;
        }
        let depth = self.levels[&local].end;
        let message = match self.ellipses.len() {
            0 => format!("`{name}` is a sequence, and is used without `...`"),
            used => format!("`{name}` is bound under {depth} ellipses, and used under only {used}"),
        };
        let (list, premise) =
            ((0..missing).fold(name.to_string(), |it, _| format!("[{it} ...]")), "(premise) ...");
        let mut help =
            format!("write `{list}` for the whole list, or `{premise}` for each position");
        if self.judgement.is_some() {
            help += &format!("; after `exists {name}`, it is the same at all of them");
        }
        self.resolver
            .diagnostics
            .error(name.span, message)
            .note(self.locals[local].span, "it is bound here")
            .help(help);
        // Its type could only draw further errors.
        self.unnamed(name.span)
    }

    /// Binds `name` to a list that stands for `depth` ellipses.
    pub fn bind_sequence(&mut self, name: &Name, depth: usize, first_local: usize) -> LocalId {
        let is_shared = self.judgement.is_some() && self.role != Role::Alternatives;
        let earlier = match self.visible.get(&name.text) {
            _ if is_shared => self.shared_variable(name),
            Some(&earlier) if self.role != Role::Plain => earlier,
            _ => {
                let (local, level) = (self.bind(name, first_local), self.ellipses.len());
                self.levels.insert(local, level..level + depth);
                return local;
            }
        };
        let (list, missing) = self.linked(earlier);
        if missing != depth {
            let message = format!("`{name}` is under another number of ellipses elsewhere");
            self.resolver
                .diagnostics
                .error(name.span, message)
                .note(self.locals[earlier].span, "such as here");
        }
        if is_shared { list } else { self.equal_to(list, name.span) }
    }

    /// Notes that a pattern has bound a new variable.
    pub fn note_bound(&mut self, local: LocalId) {
        if let Some(ellipsis) = self.ellipses.last_mut() {
            ellipsis.bound.push(local);
        }
    }

    /// The goals of one ellipsis, and the sequences that it goes through. `body` resolves what is
    /// repeated, and gives the goals that end it.
    pub fn under_ellipsis(
        &mut self,
        span: Span,
        body: impl FnOnce(&mut Self) -> Vec<Goal>,
    ) -> (Vec<Goal>, usize) {
        let outer = (std::mem::take(&mut self.goals), std::mem::take(&mut self.after));
        let (holes, partials) = (self.holes.len(), self.partials.len());
        self.ellipses.push(Ellipsis::default());
        let last = body(self);
        let Ellipsis { links, bound } = self.ellipses.pop().unwrap_or_default();
        self.partials.truncate(partials);
        if let Some(&hole) = self.holes.get(holes) {
            self.resolver.diagnostics.error(self.locals[hole].span, "a hole cannot be repeated").help(
                "write `[V ..., E, _ ...]` for a hole in one element, or `[V ..., BOX ...]` for the rest of a list",
            );
        }
        let mut goals = vec![self.marker("each", Vec::new(), Vec::new(), span)];
        goals.extend(
            links.iter().map(|(&sequence, &element)| self.link("element", sequence, element)),
        );
        goals.extend(self.goals.drain(..).chain(self.after.drain(..)).chain(last));
        for element in bound {
            let Some(name) = self.locals[element].name.clone() else { continue };
            if self.visible.get(&name.text) == Some(&element) {
                let (sequence, level) = (self.copy_of(element), self.ellipses.len());
                let end = self.levels.get(&element).map_or(level + 1, |it| it.end);
                self.levels.insert(sequence, level..end);
                self.visible.insert(name.text, sequence);
                self.note_bound(sequence);
                goals.push(self.link("collect", element, sequence));
            }
        }
        goals.push(self.marker("done", Vec::new(), Vec::new(), span));
        (self.goals, self.after) = outer;
        self.size += goals.len();
        (goals, links.len())
    }

    pub fn link(&self, builtin: &str, from: LocalId, to: LocalId) -> Goal {
        let span = self.locals[to].span;
        let (from, to) = (Exp::local(&self.locals, from, span), Pattern::variable(to, span));
        self.marker(builtin, vec![from], vec![to], span)
    }

    fn as_link(&self, goal: &Goal, builtin: &str) -> Option<(LocalId, LocalId)> {
        self.resolver.program.calls_builtin(goal, builtin).then_some(())?;
        Some((goal.arguments()[0].as_local()?, *flow::of_patterns(flow::patterns(goal)).first()?))
    }

    /// Whether `local` is the element of an ellipsis among the goals that follow a pattern, from `start` on.
    pub fn is_closed_element(&self, local: LocalId, start: usize) -> bool {
        self.after[start..].iter().any(|goal| {
            self.as_link(goal, "element").is_some_and(|link| link.1 == local)
                || self.as_link(goal, "collect").is_some_and(|link| link.0 == local)
        })
    }

    /// The sequences that a judgement's ellipses match among those goals.
    pub fn sequences_matched(&self, start: usize) -> Vec<LocalId> {
        let links = self.after[start..].iter().filter_map(|goal| self.as_link(goal, "element"));
        let sequences = links.map(|link| link.0).filter(|&it| !self.is_closed_element(it, start));
        sequences.filter(|_| self.judgement.is_some()).collect()
    }

    /// Drops the links to sequences that nothing else mentions. Their elements then count as unused, if they are.
    pub fn drop_unused_sequences(&mut self, rule: &mut Rule) {
        let mut has_dropped = !self.levels.is_empty();
        while std::mem::take(&mut has_dropped) {
            let mut counts = rule.locals.map(|_| 0);
            for local in
                rule.premises.iter().flat_map(flow::within).chain(flow::in_conclusion(rule))
            {
                counts[local] += 1;
            }
            rule.for_each_level_mut(&mut |goals, locals| {
                goals.retain(|goal| {
                    let walked = self.as_link(goal, "element").map(|link| link.0);
                    let sequence = walked.or(self.as_link(goal, "collect").map(|link| link.1));
                    let unused =
                        sequence.filter(|&it| counts[it] == 1 && locals[it].name.is_some());
                    if let Some(unused) = unused {
                        (locals[unused].name, has_dropped) = (None, true);
                    }
                    unused.is_none()
                });
            });
        }
    }

    /// In a judgement, a variable is under as many ellipses as its shallowest pattern or `exists` is. If no
    /// pattern has it, its shallowest use decides.
    pub fn find_depths(&mut self, rule: &syntax::Rule) {
        let mut found = Occurrences::default();
        found.mentions(&rule.mentions, 0);
        found.terms(rule.arguments.iter().chain(&rule.results), 0);
        found.goals(&rule.premises, 0);

        let mut matched: HashSet<_> =
            self.matched_variables(rule).iter().map(|it| it.span).collect();
        for premise in &rule.premises {
            if let syntax::GoalKind::Prove(term, _) = &premise.kind {
                matched.extend(self.as_exists(term).into_iter().flatten().map(|it| it.span));
            }
        }
        let mut least = HashMap::<Rc<str>, (bool, usize)>::new();
        for (name, depth) in found.all {
            let rank = (!matched.contains(&name.span) || found.equated.contains(&name.span), depth);
            least.entry(name.text.clone()).and_modify(|it| *it = rank.min(*it)).or_insert(rank);
        }
        self.matched = least
            .iter()
            .filter(|(_, (is_only_used, _))| !is_only_used)
            .map(|it| it.0.clone())
            .collect();
        self.depths = least
            .into_iter()
            .map(|(name, (_, depth))| (name, depth))
            .filter(|it| it.1 > 0)
            .collect();
    }

    /// Whether a judgement's equation searches `value`, which is computed elsewhere, by `pattern`.
    pub fn takes_apart(&self, pattern: &Term, value: &Term) -> bool {
        let is_known = |term: &Term| {
            let mut found = Occurrences::default();
            found.terms([term], 0);
            let is_variable = |name: &Name| self.resolver.global(&name.text, self.module).is_none();
            !found.has_wildcard
                && found
                    .all
                    .iter()
                    .all(|it| !is_variable(it.0) || self.matched.contains(&it.0.text))
        };
        self.judgement.is_some() && searches(pattern) && is_known(value) && !is_known(pattern)
    }
}

fn searches(term: &Term) -> bool {
    let is_front = |terms: &[Term]| terms.iter().rev().skip(1).any(super::sequences::is_repeated);
    matches!(&term.kind, TermKind::Repeat(_, Some(_)))
        || matches!(&term.kind, TermKind::List(terms, _) if is_front(terms))
        || term.parts().into_iter().any(searches)
}

/// The names in a pattern, each with the number of its ellipses there.
pub fn depths_within(term: &Term) -> Vec<(Rc<str>, usize)> {
    let mut found = Occurrences::default();
    found.terms([term], 0);
    found.all.into_iter().map(|(name, depth)| (name.text.clone(), depth)).collect()
}

/// The names of a rule, each with the number of ellipses around it.
#[derive(Default)]
struct Occurrences<'t> {
    all: Vec<(&'t Name, usize)>,
    /// Those that are the left side of an equation.
    equated: HashSet<Span>,
    has_wildcard: bool,
}

impl<'t> Occurrences<'t> {
    fn terms(&mut self, terms: impl IntoIterator<Item = &'t Term>, depth: usize) {
        for term in terms {
            match &term.kind {
                TermKind::Repeat(element, length) => {
                    self.terms([&**element], depth + 1);
                    self.terms(length.as_deref(), depth);
                    continue;
                }
                TermKind::Name(path) | TermKind::Apply(path, _) => {
                    self.all.push((path.module.as_ref().unwrap_or(&path.name), depth));
                }
                TermKind::Wildcard => self.has_wildcard = true,
                _ => {}
            }
            self.terms(term.children(), depth);
        }
    }

    fn mentions(&mut self, mentions: &'t [syntax::Mention], depth: usize) {
        self.terms(mentions.iter().flat_map(|it| [&it.value].into_iter().chain(&it.after)), depth);
    }

    fn goals(&mut self, goals: &'t [syntax::Goal], depth: usize) {
        use syntax::GoalKind as G;
        for goal in goals {
            match &goal.kind {
                G::Prove(call, results) | G::Try(call, results) => {
                    self.terms([call].into_iter().chain(results), depth)
                }
                G::Sequent(_, sequent) => {
                    self.terms(sequent.inputs.iter().chain(&sequent.outputs), depth)
                }
                G::Equal(left, right) => {
                    self.equated.insert(left.span);
                    self.terms([left, right], depth);
                }
                G::Rewrite(left, right) | G::Let(left, right) => self.terms([left, right], depth),
                G::Not(inner) | G::Forall(_, inner) => self.goals(inner, depth),
                G::With(inner, mentions) => {
                    self.goals(std::slice::from_ref(inner), depth);
                    self.mentions(mentions, depth);
                }
                G::Assume(hypothesis, inner) => {
                    self.goals(std::slice::from_ref(hypothesis), depth);
                    self.goals(inner, depth);
                }
                G::Else(inner, error) => {
                    self.goals(inner, depth);
                    self.terms([error], depth);
                }
                G::Each(inner, count) => {
                    self.goals(inner, depth + 1);
                    self.terms(count, depth);
                }
            }
        }
    }
}
