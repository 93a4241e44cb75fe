//! Vals that stand where a rule seems to want a variable of the same name.
//!
//! A judgement compares with a val wherever it is named, and so does `x = e` in any rule. That is
//! often meant, so only a name that behaves like a variable draws the warning.

use std::collections::{BTreeMap, HashSet};

use crate::base::diagnostic::Diagnostics;
use crate::base::lint::Lint;
use crate::base::source::Span;
use crate::program::{DefId, Definition, ExpKind, GoalKind, LIBRARY, Program, Role, Rule};

/// Where one rule names one val.
#[derive(Default)]
struct Mentions {
    all: Vec<Span>,
    /// The first place where a variable would have been bound.
    binding: Option<Span>,
}

pub fn warn(program: &Program, diagnostics: &mut Diagnostics) {
    for (_, definition) in program.as_written().filter(|(_, it)| !it.is_val) {
        let mut warned = HashSet::new();
        for rule in definition.rules() {
            for (id, mentions) in vals_in(program, rule) {
                let val = &program.definitions[id];
                if !seems_variable(definition, rule, val, &mentions) || !warned.insert(id) {
                    continue;
                }
                let (name, span) = (&val.name, mentions.binding.unwrap_or(mentions.all[0]));
                diagnostics
                    .warning(
                        Lint::CapturedVariable,
                        span,
                        format!("`{name}` is a val, not a variable"),
                    )
                    .label("so this rule holds only for the value of that val")
                    .help("rename the val or the variable")
                    .note(name.span, "the val is declared here");
            }
        }
    }
}

/// The vals that are named without their module.
fn vals_in(program: &Program, rule: &Rule) -> BTreeMap<DefId, Mentions> {
    let mut vals = BTreeMap::<DefId, Mentions>::new();
    rule.for_each_instance(&mut |instance, span| {
        let val = &program.definitions[instance.definition];
        let is_short = (span.end - span.start) as usize == val.name.text.len();
        if val.is_val && val.role == Role::Plain && val.module != LIBRARY && is_short {
            vals.entry(instance.definition).or_default().all.push(span);
        }
    });
    rule.for_each_goal(&mut |goal| {
        let GoalKind::Equal(left, right) = &goal.kind else { return };
        // A val in a pattern has become an equation with its span on both sides.
        let named = if left.span == right.span { right } else { left };
        if let ExpKind::Global(instance) = &named.kind
            && let Some(mentions) = vals.get_mut(&instance.definition)
            && mentions.all.contains(&named.span)
        {
            mentions.binding = Some(mentions.binding.map_or(named.span, |it| it.min(named.span)));
        }
    });
    vals
}

fn seems_variable(owner: &Definition, rule: &Rule, val: &Definition, mentions: &Mentions) -> bool {
    let stem = val.name.text.trim_end_matches(|c: char| c.is_numeric() || "'_".contains(c));
    let is_letter = stem.chars().count() == 1;
    let is_declared_later = val.name.span.file == rule.span.file && val.name.span > rule.span;
    let (in_judgement, is_repeated) = (owner.judgement.is_some(), mentions.all.len() > 1);
    let Some(binding) = mentions.binding else {
        // A variable that nothing binds would have been an unknown.
        return in_judgement && is_letter && is_declared_later;
    };
    let is_passed_on = |input: &Span| {
        rule.arguments.iter().any(|argument| argument.span.contains(*input))
            && mentions.all.iter().any(|other| !rule.conclusion.contains(*other))
    };
    if !is_repeated {
        return in_judgement
            && (is_letter
                || is_declared_later && rule.conclusion.contains(binding) && stem.len() <= 3);
    }
    is_declared_later || stem.chars().count() <= 2 || mentions.all.iter().any(is_passed_on)
}
