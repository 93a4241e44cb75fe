//! Rules that can never fire, and arguments that no rule matches.
//!
//! Both split the arguments into cases until no pattern tests anything more. A rule is *certain* if
//! it succeeds whenever its patterns match; it shadows the rules after it in that case.
//!
//! ```text
//! 1: f []        the case []      leaves 1, 3; 1 is certain, so 3 is not reached
//! 2: f [_]       the case [_]     leaves 2
//! 3: f []        _ :: _ :: _      leaves no rule, so it is uncovered
//! ```
//!
//! Invariant: the rows are the rules that can match the choices on the path, in their order.
//! A relation on which the search takes too long draws no warning.

use indexmap::IndexMap;

use crate::base::diagnostic::Diagnostics;
use crate::base::lint::Lint;
use crate::program::{Body, Case, Definition, ExpKind, Goal, GoalKind, Pattern, Program, Rule};
use crate::syntax::Literal;

const FUEL_PER_RULE: usize = 4_000;
const MOST_WARNINGS_PER_RELATION: usize = 20;

/// What is left of one rule's patterns, the next one last. `None` matches anything.
#[derive(Clone)]
struct Row<'a> {
    rule: usize,
    columns: Vec<Option<&'a Pattern>>,
}

struct Search<'a> {
    program: &'a Program,
    /// The rules that succeed whenever their patterns match.
    is_certain: Vec<bool>,
    is_reached: Vec<bool>,
    fuel: usize,
    /// The choices so far in prefix order: a case and its width, or anything.
    path: Vec<Option<(Case, usize)>>,
    uncovered: Option<Vec<Option<(Case, usize)>>>,
}

pub fn warn_of_unreachable_rules(program: &Program, diagnostics: &mut Diagnostics) {
    for rules in program.plain().map(|(_, it)| it.rules()).filter(|rules| rules.len() > 1) {
        let certain = |rule: &Rule| {
            rule.results.is_some() && rule.premises.iter().all(|goal| cannot_fail(program, goal))
        };
        let Some(search) = Search::run(program, rules, rules.iter().map(certain).collect()) else {
            continue;
        };
        for index in (0..rules.len())
            .filter(|&index| !search.is_reached[index])
            .take(MOST_WARNINGS_PER_RELATION)
        {
            let shadowed = &rules[index].arguments;
            let earlier =
                (0..index).filter(|&other| search.is_certain[other]).map(|other| &rules[other]);
            let warning = diagnostics.warning(
                Lint::UnreachableRule,
                rules[index].conclusion,
                format!("{} can never fire", title(&rules[index], "this rule")),
            );
            if let Some(shadowing) =
                earlier.clone().find(|other| all_pairs(&other.arguments, shadowed, includes))
            {
                warning.note(
                    shadowing.conclusion,
                    format!("{} comes first, and always succeeds", title(shadowing, "this rule")),
                );
                continue;
            }
            for shadowing in earlier.filter(|other| other.overlaps(&rules[index])).take(4) {
                warning.note(
                    shadowing.conclusion,
                    format!("{} takes some of its cases", title(shadowing, "this rule")),
                );
            }
        }
    }
}

pub fn warn_of_uncovered_cases(program: &Program, diagnostics: &mut Diagnostics) {
    for (id, definition) in program.plain().filter(|(_, it)| !it.rules().is_empty()) {
        let rules = definition.rules();
        let Some(path) = Search::run(program, rules, vec![true; rules.len()])
            .and_then(|search| search.uncovered)
        else {
            continue;
        };
        let choices = &mut path.into_iter();
        let (inputs, _) = definition.inputs_and_outputs(&definition.scheme.ty);
        // Entities and hypotheses are further arguments, which the user has not written.
        let written = 0..inputs.len() - program.needs(id).len();
        let arguments: Vec<_> = written.map(|_| example(program, definition, choices)).collect();
        let message = format!("no rule covers `{}({})`", definition.name, arguments.join(", "));
        diagnostics.warning(Lint::UncoveredCase, definition.name.span, message);
    }
}

pub fn title(rule: &Rule, unnamed: &str) -> String {
    rule.name.as_ref().map_or(unnamed.to_owned(), |name| format!("the rule `{name}`"))
}

/// Errs on the side of `false`, so that no guarded rule is said to hide another.
fn cannot_fail(program: &Program, goal: &Goal) -> bool {
    match &goal.kind {
        GoalKind::Let(pattern, _) => pattern.is_irrefutable(program),
        GoalKind::Call { callee, results, .. } => {
            let ExpKind::Global(instance) = &callee.kind else { return false };
            matches!(program.definitions[instance.definition].body, Body::Builtin(builtin) if !builtin.can_fail)
                && results.iter().all(|result| result.is_irrefutable(program))
        }
        GoalKind::Equal(..) | GoalKind::Not(_) => false,
    }
}

fn all_pairs(left: &[Pattern], right: &[Pattern], test: fn(&Pattern, &Pattern) -> bool) -> bool {
    left.iter().zip(right).all(|(left, right)| test(left, right))
}

fn includes(wider: &Pattern, narrower: &Pattern) -> bool {
    wider.case().is_none_or(|wide| {
        narrower
            .case()
            .is_some_and(|narrow| wide.0 == narrow.0 && all_pairs(wide.1, narrow.1, includes))
    })
}

impl<'a> Search<'a> {
    fn run(program: &'a Program, rules: &'a [Rule], is_certain: Vec<bool>) -> Option<Self> {
        let (is_reached, fuel) = (vec![false; rules.len()], FUEL_PER_RULE * rules.len());
        let mut search =
            Self { program, is_certain, is_reached, fuel, path: Vec::new(), uncovered: None };
        let row = |(rule, Rule { arguments, .. }): (usize, &'a Rule)| Row {
            rule,
            columns: arguments.iter().rev().map(Some).collect(),
        };
        search.split(rules.iter().enumerate().map(row).collect())?;
        Some(search)
    }

    fn split(&mut self, mut rows: Vec<Row<'a>>) -> Option<()> {
        self.fuel = self.fuel.checked_sub(rows.iter().map(|row| row.columns.len() + 1).sum())?;
        let matches_all =
            |row: &Row<'_>| row.columns.iter().flatten().all(|pattern| pattern.case().is_none());
        if let Some(last) =
            rows.iter().position(|row| self.is_certain[row.rule] && matches_all(row))
        {
            rows.truncate(last + 1);
        }
        let is_unknown = |(case, _): &(Case, usize)| matches!(case, Case::Variant(data, index) if *index >= self.program.datatypes[*data].written().len());
        if rows.is_empty()
            && self.uncovered.is_none()
            && !self.path.iter().flatten().any(is_unknown)
        {
            self.uncovered = Some(self.path.clone());
        }
        if rows.iter().all(matches_all) {
            for row in &rows {
                self.is_reached[row.rule] = true;
            }
            return Some(());
        }
        let (mut by_case, mut others) =
            (IndexMap::<&Case, (usize, Vec<Row<'a>>)>::new(), Vec::new());
        let widened = |row: &Row<'a>, width| Row {
            rule: row.rule,
            columns: [row.columns.clone(), vec![None; width]].concat(),
        };
        for mut row in rows {
            let Some((case, fields)) = row.columns.pop().flatten().and_then(Pattern::case) else {
                self.fuel = self.fuel.checked_sub(by_case.len())?;
                for (width, rows) in by_case.values_mut() {
                    rows.push(widened(&row, *width));
                }
                others.push(row);
                continue;
            };
            self.fuel =
                self.fuel.checked_sub(if by_case.contains_key(case) { 0 } else { others.len() })?;
            let earlier =
                || (fields.len(), others.iter().map(|row| widened(row, fields.len())).collect());
            row.columns.extend(fields.iter().rev().map(Some));
            by_case.entry(case).or_insert_with(earlier).1.push(row);
        }
        let is_complete = by_case
            .first()
            .is_some_and(|(case, _)| self.program.sibling_count(case) == Some(by_case.len()));
        if !is_complete {
            let missing = self.missing_case(&by_case);
            let anything = missing.as_ref().map_or(0, |(_, width)| *width);
            self.within([vec![missing], vec![None; anything]].concat(), others)?;
        }
        by_case.into_iter().try_for_each(|(case, (width, rows))| {
            self.within(vec![Some((case.clone(), width))], rows)
        })
    }

    fn within(&mut self, choices: Vec<Option<(Case, usize)>>, rows: Vec<Row<'a>>) -> Option<()> {
        let length = self.path.len();
        self.path.extend(choices);
        self.split(rows)?;
        self.path.truncate(length);
        Some(())
    }

    fn missing_case<T>(&self, present: &IndexMap<&Case, T>) -> Option<(Case, usize)> {
        let literals = |literal: fn(usize) -> Literal| {
            (0..=present.len()).map(|n| (Case::Literal(literal(n)), 0)).collect()
        };
        let candidates: Vec<(Case, usize)> = match present.first()?.0 {
            Case::Literal(Literal::Bool(_)) => literals(|n| Literal::Bool(n > 0)),
            Case::Literal(Literal::Int(_)) => literals(|n| Literal::Int(n as i128)),
            Case::Literal(Literal::Real(_)) => literals(|n| Literal::Real((n as f64).to_bits())),
            Case::Literal(Literal::Char(_)) => literals(|n| Literal::Char((n + 97) as u8)),
            Case::Literal(Literal::String(_)) => {
                literals(|n| Literal::String(format!("s{n}").as_bytes().into()))
            }
            Case::Nil | Case::Cons => vec![(Case::Nil, 0), (Case::Cons, 2)],
            Case::None | Case::Some => vec![(Case::None, 0), (Case::Some, 1)],
            Case::Tuple => Vec::new(),
            Case::Variant(data, _) => {
                let constructors =
                    self.program.datatypes[*data].constructors.iter().take(present.len() + 1);
                constructors
                    .enumerate()
                    .map(|(index, constructor)| {
                        (Case::Variant(*data, index), constructor.fields.len())
                    })
                    .collect()
            }
        };
        candidates.into_iter().find(|(case, _)| !present.contains_key(case))
    }
}

fn example(
    program: &Program,
    definition: &Definition,
    choices: &mut impl Iterator<Item = Option<(Case, usize)>>,
) -> String {
    let Some((case, width)) = choices.next().flatten() else { return "_".to_owned() };
    let fields: Vec<_> = (0..width).map(|_| example(program, definition, choices)).collect();
    let name = program.case_text(&case, definition.module);
    match case {
        Case::Cons if fields[0].contains("::") => format!("({}) :: {}", fields[0], fields[1]),
        Case::Cons => fields.join(" :: "),
        _ if width == 0 && case != Case::Tuple => name,
        _ => format!("{name}({})", fields.join(", ")),
    }
}
