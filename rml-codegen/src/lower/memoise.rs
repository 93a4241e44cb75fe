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
    let is_test = |id: &DefId| {
        let definition = &program.definitions[*id];
        matches!(definition.role, Role::Dynamic | Role::Test) && definition.scheme.params.is_empty()
    };
    let tests: Vec<_> = program.definitions.ids().filter(is_test).collect();
    if tests.is_empty() {
        return;
    }
    let (effects, layouts) = (EffectAnalysis::new(program), Layouts::new(program));
    let components = graph::components(&program.reference_graph());
    let mut tags = HashMap::<(bool, Ty), Tags>::new();
    for id in tests.into_iter().filter(|&id| effects.of_definition(id) == Effects::default()) {
        let (ty, mut cases) =
            (program.definitions[id].scheme.ty.args()[0].clone(), BTreeSet::new());
        for rule in program.definitions[id].rules() {
            let mut recurses = false;
            rule.for_each_instance(&mut |used, _| {
                recurses |= used.definition.0 < components.index_of.len() as u32
                    && components.together(used.definition, id)
            });
            match (rule.arguments[0].case(), ty.head()) {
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
        let keyed = cases.into_iter().filter(|case| layouts.is_boxed(case) || matches!(&program.field_types(case, &ty)[..], [only] if only.head() == Head::Abs)).filter_map(|case| {
            let fields = program.field_types(&case, &ty);
            let payload = Ty::together(fields);
            // Other programs could give the notes of their common types another meaning.
            payload.contains(&mut |head| matches!(head, Head::Data(data) if program.datatypes[data].external.is_none())).then_some(())?;
            let key = tags.entry((case == Case::Cons, payload)).or_default().key(&case)?;
            Some((case, key))
        });
        let keyed: Vec<_> = keyed.collect();
        if !keyed.is_empty() {
            add_lookup(program, id, &ty, keyed);
        }
    }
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
