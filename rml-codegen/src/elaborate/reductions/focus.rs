//! The rules of a reduction as seen from the hole of a context.

use crate::analysis::flow;
use crate::base::limits;
use crate::base::source::Span;
use crate::elaborate::contexts::automaton::Automaton;
use crate::elaborate::contexts::is_decomposition;
use crate::elaborate::contexts::segments::{Segment, split_at_child};
use crate::elaborate::search::{is_choice, is_rule_choice};
use crate::elaborate::small_step::Elaborator;
use crate::elaborate::tree_grammar::ShapeId;
use crate::program::types::Ty;
use crate::program::{Case, DefId, Exp, ExpKind, Goal, Instance, Pattern, PatternKind, Role, Rule};

/// An inference with one axiom for its premise, or an axiom that applies at the root.
pub struct FlatRule {
    pub rule: Rule,
    /// The axiom, or the inference if it applies none.
    pub origin: DefId,
    /// Steps go by group, then by position, then by rule.
    pub group: usize,
    /// Whether all its axioms are written out.
    is_simple: bool,
}

/// The constructors from the root to a decomposed part, each with the index of the field on the
/// way.
type Spine = Vec<(Case, usize)>;

/// The rules that decompose the same part of the term by the same context.
pub struct Focus {
    pub context: Instance,
    /// It has a hole for each redex.
    pub automaton: Automaton,
    /// The whole term, around the part. Its fields are the machine's registers.
    pub spine: Segment,
    pub redexes: Vec<Redex>,
}

pub struct Redex {
    /// Its position among the flat rules.
    pub flat: usize,
    /// What it asks of the filling, and of nothing else.
    pub test: Rule,
    /// It takes the filling, the context and the registers.
    pub rule: Rule,
    pub outcome: Outcome,
}

/// What the rule of a redex gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// A filling, its own context, and registers.
    InPlace,
    /// Likewise, but with another value of that context.
    Elsewhere,
    WholeTerm,
}

impl Elaborator<'_> {
    pub fn flatten(&self, roots: &[(DefId, Rule)], axioms: &[(DefId, Rule)]) -> Vec<FlatRule> {
        let mut flat = Vec::new();
        for (id, rule) in roots {
            let mut rule = rule.clone();
            self.simplify(&mut rule);
            self.add_versions(*id, rule, None, axioms, &mut flat);
        }
        flat
    }

    /// Writes out the choices among rules that come before a second decomposition, within a bound.
    fn add_versions(
        &self,
        origin: DefId,
        rule: Rule,
        group: Option<usize>,
        axioms: &[(DefId, Rule)],
        flat: &mut Vec<FlatRule>,
    ) {
        let mut decompositions = 0;
        let position = rule.premises.iter().position(|goal| {
            decompositions += usize::from(is_decomposition(self.program, goal));
            is_rule_choice(self.program, goal)
        });
        let Some(position) =
            position.filter(|_| decompositions < 2 && flat.len() < limits::VERSIONS)
        else {
            let is_simple =
                !rule.premises.iter().any(|goal| self.program.calls_builtin(goal, "rewrite"));
            return flat.push(FlatRule {
                rule,
                origin,
                group: group.unwrap_or(flat.len()),
                is_simple,
            });
        };
        let group = group.or((decompositions > 0).then_some(flat.len()));
        for (id, version) in self.with_each_axiom(&rule, position, axioms) {
            let origin =
                if self.program.definitions[id].role == Role::Rewrite { id } else { origin };
            self.add_versions(origin, version, group, axioms, flat);
        }
    }

    /// One focus for each way in which the rules decompose, the most used first.
    pub fn focuses(&self, flat: &[FlatRule], ty: &Ty) -> Vec<Focus> {
        let mut sites = indexmap::IndexMap::<(Spine, Instance), Vec<(usize, usize)>>::new();
        for (index, it) in flat.iter().enumerate() {
            if let Some((position, spine, context)) = self.site(it) {
                sites.entry((spine, context)).or_default().push((index, position));
            }
        }
        sites.sort_by(|_, left, _, right| right.len().cmp(&left.len()));
        let focus = |((spine, context), members): ((Spine, Instance), Vec<(usize, usize)>)| {
            let redexes: Vec<_> = members
                .into_iter()
                .map(|(index, position)| self.redex(index, &flat[index].rule, position, &spine))
                .collect();
            let automaton =
                self.automata[&context.definition].instance(&context.type_args, redexes.len());
            Focus { spine: self.spine(&spine, ty), context, automaton, redexes }
        };
        sites.into_iter().map(focus).collect()
    }

    pub fn main_focus(&mut self, flat: &[FlatRule], ty: &Ty) -> Option<Focus> {
        let focus = self.focuses(flat, ty).into_iter().next()?;
        let sites = focus.redexes.iter().map(|redex| &flat[redex.flat].rule.premises);
        self.focused.extend(sites.filter_map(|goals| {
            Some(goals.iter().find(|goal| is_decomposition(self.program, goal))?.span)
        }));
        Some(focus)
    }

    /// The rule's first choice, if that decomposes a part of the argument, which nothing else looks
    /// at.
    fn site(&self, flat: &FlatRule) -> Option<(usize, Spine, Instance)> {
        let rule = &flat.rule;
        let position = rule.premises.iter().position(|goal| is_choice(self.program, goal))?;
        let goal = Some(&rule.premises[position])
            .filter(|goal| flat.is_simple && is_decomposition(self.program, goal))?;
        let (part, mut pattern) = (goal.arguments()[0].as_local()?, &rule.arguments[0]);
        let (mut spine, mut on_path) = (Spine::new(), Vec::new());
        loop {
            pattern = match &pattern.kind {
                PatternKind::Wildcard => break,
                PatternKind::Bind(local, inner) => {
                    on_path.push(*local);
                    inner
                }
                PatternKind::Case(case, fields) => {
                    let index = fields
                        .iter()
                        .position(|field| flow::of_patterns([field]).contains(&part))?;
                    spine.push((case.clone(), index));
                    &fields[index]
                }
            };
        }
        let mut uses = 0;
        rule.for_each_exp(&mut |exp| {
            uses += usize::from(exp.as_local().is_some_and(|local| on_path.contains(&local)))
        });
        // An effect before the decomposition happens once for each step, not for each position.
        let is_plain = rule.premises[..position].iter().all(|goal| self.is_pure(goal));
        (on_path.contains(&part) && uses == 1 && is_plain).then_some((
            position,
            spine,
            goal.called()?.clone(),
        ))
    }

    fn spine(&self, spine: &Spine, ty: &Ty) -> Segment {
        let mut rule = Rule::blank(Span::NOWHERE);
        let (mut levels, mut part) = (Vec::new(), ty.clone());
        for (case, index) in spine {
            let types = self.program.field_types(case, &part);
            levels.push((case, *index, types.len()));
            part = types[*index].clone();
        }
        let child = rule.variable("term", &part);
        let pattern =
            levels.into_iter().rev().fold(child.pattern(), |inner, (case, index, width)| {
                let mut fields = vec![Pattern::wildcard(rule.span); width];
                fields[index] = inner;
                Pattern { kind: PatternKind::Case(case.clone(), fields), span: rule.span }
            });
        rule.arguments = vec![pattern];
        split_at_child(self.program, rule, ty, flow::of_exps([&child])[0]).0
    }

    fn redex(&self, flat: usize, written: &Rule, position: usize, spine: &Spine) -> Redex {
        let mut rule = written.clone();
        let site = rule.premises.remove(position);
        let [context, filling] = [0, 1].map(|index| flow::patterns(&site)[index].clone());
        let test = self.closed_test(&rule, &filling, position);
        let parts = |pattern: &Pattern| {
            pattern.case().map(|(case, fields)| (case.clone(), fields.to_vec()))
        };
        let registers = beside(rule.arguments[0].clone(), spine, &parts).map(|found| found.0);
        let outcome = self.unplug(&mut rule, &site, spine).unwrap_or(Outcome::WholeTerm);
        rule.arguments = [vec![filling, context], registers.unwrap_or_default()].concat();
        Redex { flat, test, rule, outcome }
    }

    /// If the result is the spine around a plugged context like that of `site`, gives the parts of
    /// that instead.
    fn unplug(&self, rule: &mut Rule, site: &Goal, spine: &Spine) -> Option<Outcome> {
        let parts = |exp: &Exp| match &exp.kind {
            ExpKind::Construct(case, fields) => Some((case.clone(), fields.clone())),
            ExpKind::List(parts) if parts.len() == 2 => Some((Case::Cons, parts.clone())),
            _ => None,
        };
        let (registers, part) = beside(rule.results.as_ref()?[0].clone(), spine, &parts)?;
        let (part, mut uses) = (part.as_local()?, 0);
        rule.for_each_exp(&mut |exp| uses += usize::from(exp.as_local() == Some(part)));
        let gives_part = |goal: &Goal| match flow::patterns(goal) {
            [only] => only.case().is_none() && flow::of_patterns([only]) == [part],
            _ => false,
        };
        let position = rule.premises.iter().position(gives_part).filter(|_| uses == 1)?;
        let (plug, [plugged, filling]) =
            (rule.premises[position].called()?.definition, rule.premises[position].arguments())
        else {
            return None;
        };
        if !self.program.is_plug(plug) || plugged.ty != flow::outputs(site)[0] {
            return None;
        }
        let is_own = plugged
            .as_local()
            .is_some_and(|local| flow::of_patterns(&flow::patterns(site)[..1]).contains(&local));
        rule.results = Some([vec![filling.clone(), plugged.clone()], registers].concat());
        rule.premises.remove(position);
        Some(if is_own { Outcome::InPlace } else { Outcome::Elsewhere })
    }

    /// The whole terms whose decomposed part has this shape.
    pub fn around(&mut self, focus: &Focus, part: ShapeId) -> ShapeId {
        self.shapes.of_rule(
            self.program,
            &focus.spine.rule,
            focus.spine.child.as_local().map(|local| (local, part)),
        )
    }
}

/// The parts of a pattern or an expression beside `spine`, from left to right, and the one at its
/// end.
fn beside<T>(
    whole: T,
    spine: &[(Case, usize)],
    parts: &impl Fn(&T) -> Option<(Case, Vec<T>)>,
) -> Option<(Vec<T>, T)> {
    let [(case, index), rest @ ..] = spine else { return Some((Vec::new(), whole)) };
    let (_, mut fields) = parts(&whole).filter(|(found, _)| found == case)?;
    let (inner, end) = beside(fields.remove(*index), rest, parts)?;
    fields.splice(index..index, inner);
    Some((fields, end))
}
