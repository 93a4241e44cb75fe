//! Memoises recursive tests of terms, such as "is a value" and "holds a redex".
//!
//! Takes core relations, and rewrites each such test that has no effects to look up its result, the
//! *verdict*, before it computes it. Verdicts are kept in the *note*, some spare bits in the
//! reference count of the term's cell. Afterwards such a test examines no cell twice, as far as
//! the bits go round.

use std::collections::{BTreeSet, HashMap};

use crate::analysis::effects::{EffectAnalysis, Effects};
use crate::base::graph;
use crate::ir::layout::Layouts;
use crate::program::types::{Head, Ty};
use crate::program::{Case, DefId, Exp, Pattern, PatternKind, Program, Role, Rule};

/// A note holds a tag, and this many verdicts. Both numbers are the runtime's too.
const VERDICTS: usize = 5;
const TAGS: usize = 30;

/// The tags of the cells of one Rust type. Rust code can move a cell from one constructor to another.
#[derive(Default)]
struct Tags {
    used: usize,
    /// The newest tag of each constructor, and how many of its verdicts are taken.
    of_case: HashMap<Case, (usize, usize)>,
}

pub fn memoise(program: &mut Program) {
    if recursive_tests(program).is_empty() {
        return;
    }
    // With type parameters, a test may seem to read what it compares, and its cells to be anyone's.
    let effects = EffectAnalysis::new(program);
    let depends_on_types = |id: &DefId| {
        let scheme = &program.definitions[*id].scheme;
        !scheme.params.is_empty()
            && (effects.of_definition(*id) != Effects::default() || !is_ours(program, &scheme.ty))
    };
    let tests = recursive_tests(program).into_iter().map(|(id, _)| id);
    program.copy_for_each_type(tests.filter(depends_on_types).collect());

    let (effects, layouts) = (EffectAnalysis::new(program), Layouts::new(program));
    let mut tests = Vec::new();
    for (id, cases) in recursive_tests(program) {
        if effects.of_definition(id) == Effects::default() {
            let ty = &program.definitions[id].scheme.ty.args()[0];
            let with_cell = |case| Some((cell_of(program, &layouts, &case, ty)?, case));
            tests.push((id, cases.into_iter().filter_map(with_cell).collect::<Vec<_>>()));
        }
    }
    let kinds = kinds_of_cells(tests.iter().flat_map(|it| &it.1).map(|(cell, _)| cell));
    let mut tags = HashMap::<usize, Tags>::new();
    for (id, cases) in &tests {
        let keyed = cases.iter().filter_map(|(cell, case)| {
            Some((case.clone(), tags.entry(kinds[cell]).or_default().key(case)?))
        });
        let keyed: Vec<_> = keyed.collect();
        if !keyed.is_empty() {
            let ty = program.definitions[*id].scheme.ty.args()[0].clone();
            add_lookup(program, *id, &ty, keyed);
        }
    }
}

/// Each, with the cases in which it recurs.
fn recursive_tests(program: &Program) -> Vec<(DefId, BTreeSet<Case>)> {
    let components = graph::components(&program.reference_graph());
    let mut tests = Vec::new();
    for (id, definition) in program.definitions.iter() {
        if !matches!(definition.role, Role::Dynamic | Role::Test) {
            continue;
        }
        let mut cases = BTreeSet::new();
        for rule in definition.rules() {
            let mut recurses = false;
            rule.for_each_instance(&mut |used, _| {
                recurses |= components.together(used.definition, id)
            });
            match (rule.arguments[0].case(), definition.scheme.ty.args()[0].head()) {
                _ if !recurses => {}
                (Some((case, _)), _) => {
                    cases.insert(case.clone());
                }
                (None, Head::Data(data)) => cases.extend(
                    (0..program.datatypes[data].constructors.len())
                        .map(|index| Case::Variant(data, index)),
                ),
                (None, Head::List) => {
                    cases.insert(Case::Cons);
                }
                (None, _) => {}
            }
        }
        if !cases.is_empty() {
            tests.push((id, cases));
        }
    }
    tests
}

/// Whether it is a list's, and what it holds as Rust sees that.
type Cell = (bool, Ty);

/// The cell of `case`, if it has one that can take a note.
fn cell_of(program: &Program, layouts: &Layouts, case: &Case, ty: &Ty) -> Option<Cell> {
    fn in_rust(layouts: &Layouts, ty: &Ty) -> Ty {
        Ty::new(ty.head(), layouts.rust_args(ty).map(|arg| in_rust(layouts, arg)).collect())
    }
    let fields = program.field_types(case, ty);
    let has_cell =
        layouts.is_boxed(case) || matches!(&fields[..], [only] if only.head() == Head::Abs);
    let payload = in_rust(layouts, &Ty::together(fields));
    (has_cell && is_ours(program, &payload)).then_some((*case == Case::Cons, payload))
}

/// Other programs could give the notes of their common types another meaning.
fn is_ours(program: &Program, ty: &Ty) -> bool {
    ty.contains(
        &mut |head| matches!(head, Head::Data(data) if program.datatypes[data].external.is_none()),
    )
}

/// Numbers the cells. Those that may be of one Rust type have the same number.
fn kinds_of_cells<'a>(cells: impl Iterator<Item = &'a Cell>) -> HashMap<&'a Cell, usize> {
    let mut kinds: HashMap<_, _> = cells.zip(0..).collect();
    let generic: Vec<_> = kinds.keys().copied().filter(|cell| cell.1.has_params()).collect();
    for cell in generic {
        let agreeing = kinds.iter().filter(|(it, _)| it.0 == cell.0 && it.1.may_agree(&cell.1));
        let (joined, own): (BTreeSet<_>, _) = (agreeing.map(|it| *it.1).collect(), kinds[cell]);
        for kind in kinds.values_mut().filter(|kind| joined.contains(kind)) {
            *kind = own;
        }
    }
    kinds
}

impl Tags {
    fn key(&mut self, case: &Case) -> Option<usize> {
        let (tag, taken) = match self.of_case.get(case) {
            Some(&(tag, taken)) if taken < VERDICTS => (tag, taken),
            _ if self.used == TAGS => return None,
            _ => (self.used + 1, 0),
        };
        self.used = self.used.max(tag);
        self.of_case.insert(case.clone(), (tag, taken + 1));
        Some(tag * VERDICTS + taken)
    }
}

fn add_lookup(program: &mut Program, id: DefId, ty: &Ty, keyed: Vec<(Case, usize)>) {
    let [verdict, examine] = ["verdict", "examine"]
        .map(|suffix| program.derive(id, suffix, vec![ty.clone()], vec![Ty::plain(Head::Bool)]));
    for mut rule in program.definitions[id].take_rules() {
        if let Some(results) = &mut rule.results {
            results.push(Exp::truth(true));
        }
        program.add_rule(&examine, rule);
    }
    program.add_default(&examine, |rule, _| rule.giving(vec![Exp::truth(false)]));
    let [recall, note] =
        ["recall", "remember"].map(|name| program.library(name, std::slice::from_ref(ty)));
    for (case, key) in keyed {
        let mut rule = Rule::blank(verdict.span);
        let (term, known) =
            (rule.variable("term", ty), rule.variable("known", &Ty::plain(Head::Bool)));
        let fields = vec![Pattern::wildcard(rule.span); program.field_types(&case, ty).len()];
        rule.arguments =
            vec![Pattern { kind: PatternKind::Case(case, fields), span: rule.span }.naming(&term)];
        let mut cached = rule.clone();
        cached.expect(&recall, vec![term.clone(), Exp::int(key)], std::slice::from_ref(&known));
        program.add_rule(&verdict, cached.giving(vec![known]));
        let found = rule.result_of(&examine, vec![term.clone()]);
        program.add_rule(&verdict, rule.then(&note, vec![term, Exp::int(key), found]));
    }
    program.add_default(&verdict, |rule, term| rule.then(&examine, term));
    program.add_default(&program.own(id), |mut rule, term| {
        rule.expect(&verdict, term, &[Exp::truth(true)]);
        rule
    });
}
