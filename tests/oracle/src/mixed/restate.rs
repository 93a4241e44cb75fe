//! Other ways to say the same rules.

use fastrand::Rng;

use super::conditions::spell_out_booleans;
use super::model::{Clause, Form, Premise, Rule, Rules, Tree};
use super::notation::{Notation, Version};
use super::sequences::{PAST_ANY, use_ellipses};
use super::shorthands::use_shorthands;
use super::signature::{CONS, Sort};

const VERSIONS: usize = 3;

type Restatement = fn(&mut Rules);

const RESTATEMENTS: &[(&str, Restatement)] = &[
    ("unstrict", write_out_strictness),
    ("expanded", write_out_alternatives),
    ("framed", put_in_empty_contexts),
    ("overlapping", use_overlapping_context),
    ("plain", bind_by_let),
    ("spelled", spell_out_booleans),
    ("dotted", use_ellipses),
    ("short", use_shorthands),
    ("guarded", |rules| rules.prefers_when = true),
    ("named", pick_fields_by_name),
];

/// The first version has the rules as they were drawn. Each has a notation of its own, if it can.
pub fn versions(random: &mut Rng, rules: &Rules) -> Vec<Version> {
    let mut versions: Vec<Version> = Vec::new();
    let mut notations = Notation::ALL;
    random.shuffle(&mut notations);
    for notation in notations.into_iter().cycle() {
        let mut name = format!("{}{}", notation.keyword(), versions.len());
        let mut restated = rules.clone();
        for (word, restate) in RESTATEMENTS {
            let is_needed = match *word {
                "unstrict" => notation != Notation::Transition,
                // Only these restatements write the forms, or check them.
                "spelled" | "dotted" | "short" => versions.len() == 1,
                _ => false,
            };
            if is_needed || !versions.is_empty() && random.bool() {
                let before = restated.clone();
                restate(&mut restated);
                if restated != before {
                    name = format!("{name}_{word}");
                }
            }
        }
        versions.extend(notation.state(name, restated));
        if versions.len() == VERSIONS {
            break;
        }
    }
    versions
}

fn is_split(form: &Form) -> bool {
    matches!(form, Form::Split { .. })
}

fn write_out_strictness(rules: &mut Rules) {
    for strict in std::mem::take(&mut rules.strict) {
        let marked = (0..strict.parts.len()).filter(|i| strict.parts[*i].form != Form::Wildcard);
        let mut congruences = Vec::new();
        for i in marked {
            let mark = &strict.parts[i].form;
            for rule in rules.rules.iter_mut().filter(|it| it.pattern.form == strict.form) {
                rule.pattern.parts[i] = mark.clone().of([rule.pattern.parts[i].clone()]);
            }
            let fields = (0..strict.parts.len()).map(|i| Tree::variable(&format!("a{i}")));
            let mut pattern = strict.form.clone().of(fields.collect::<Vec<_>>());
            let (from, to) = (pattern.parts[i].clone(), Tree::variable("b"));
            let mut result = pattern.clone();
            result.parts[i] = to.clone();
            if *mark == Form::Values {
                let before_rest =
                    |it: &Tree| Form::Node(CONS).of([it.clone(), Tree::variable("s1")]);
                let split = Form::Split { name: "s0".into(), context: PAST_ANY };
                pattern.parts[i] = split.of([before_rest(&from)]);
                result.parts[i] = Form::Variable("s0".into()).of([before_rest(&to)]);
            }
            let is_value = Premise::Let(Form::Value.of([Form::Wildcard.of([])]), from.clone());
            let step = Premise::Step { from, to, entities: Vec::new() };
            let premises = vec![Premise::Not(Box::new(is_value)), step];
            congruences.push(Rule { pattern, premises, result, entities: Vec::new() });
        }
        rules.rules.splice(..0, congruences);
    }
}

/// Not beside a context, where the position of the hole decides before the alternative does.
fn write_out_alternatives(rules: &mut Rules) {
    let written_out = rules.rules.iter().flat_map(|rule| {
        let has_context = rule.pattern.count(is_split) > 0;
        let patterns = if has_context { vec![rule.pattern.clone()] } else { cases(&rule.pattern) };
        patterns.into_iter().map(|pattern| Rule { pattern, ..rule.clone() })
    });
    rules.rules = written_out.collect();
}

fn cases(pattern: &Tree) -> Vec<Tree> {
    if pattern.form == Form::Either {
        return pattern.parts.iter().flat_map(cases).collect();
    }
    let mut whole = vec![pattern.form.clone().of([])];
    for part in &pattern.parts {
        let extended = whole.iter().flat_map(|start| {
            let with = |case| start.form.clone().of([start.parts.clone(), vec![case]].concat());
            cases(part).into_iter().map(with)
        });
        whole = extended.collect();
    }
    whole
}

/// Only where a pattern has one choice at most, so that no order among choices can change.
fn put_in_empty_contexts(rules: &mut Rules) {
    for Rule { pattern, .. } in &mut rules.rules {
        if pattern.count(|form| is_split(form) || *form == Form::Either) > 1 {
            continue;
        }
        pattern.rewrite(&mut |tree| {
            let Form::Node(tag) = tree.form else { return };
            for (part, field) in tree.parts.iter_mut().zip(tag.fields) {
                if *field == Sort::Term && !part.parts.is_empty() {
                    *part = Form::Split { name: "_".into(), context: "Here" }.of([part.clone()]);
                }
            }
        });
    }
}

fn rewrite_patterns(rules: &mut Rules, mut change: impl FnMut(&mut Tree)) {
    for pattern in rules.rules.iter_mut().map(|it| &mut it.pattern).chain(&mut rules.strict) {
        pattern.rewrite(&mut change);
    }
}

fn use_overlapping_context(rules: &mut Rules) {
    rewrite_patterns(rules, |tree| {
        if let Form::Split { context: context @ "E", .. } = &mut tree.form {
            *context = "Overlapping";
        }
    });
}

fn pick_fields_by_name(rules: &mut Rules) {
    rewrite_patterns(rules, |tree| match tree.form {
        Form::Node(tag) if tag != CONS && !tag.fields.is_empty() => tree.form = Form::Named(tag),
        _ => {}
    });
}

/// Does without unknowns, and names what a premise is given before it is given.
fn bind_by_let(rules: &mut Rules) {
    for rule in &mut rules.rules {
        for mut premise in std::mem::take(&mut rule.premises) {
            if let Premise::Solve { unknown, value, .. } = premise {
                premise = Premise::Let(Tree::variable(&unknown), value);
            } else if let Premise::Step { entities, .. } = &mut premise
                && let [Clause::Inherited(value)] = &mut entities[..]
            {
                let given = Tree::variable("given");
                rule.premises.push(Premise::Let(given.clone(), std::mem::replace(value, given)));
            }
            rule.premises.push(premise);
        }
    }
}
