//! Specialises a recursive function on the constructor that a premise expects of its result.
//!
//! Takes functions whose loops are made. An interpreter often builds a value only for its caller to
//! take it apart, as in `eval f => FUNC(env, x, body)`. That premise now calls a copy of `eval`,
//! which gives the fields that it uses, and fails where `eval` would give another constructor:
//!
//! ```text
//! eval(LAM(x, b)) = FUNC(env, x, b)      eval_func(LAM(x, b)) = (env, x, b)
//! eval(NUM n)     = INT n                eval_func(NUM n)     = fail
//! ```
//!
//! So no cell is made, and no constructor is tested twice. Only small functions are copied, a few times each.

use indexmap::IndexMap;

use crate::base::graph;
use crate::base::ids::Id;
use crate::ir::layout::Layouts;
use crate::ir::{
    self, Access, Arm, Binder, Block, Callee, End, Expr, FnId, Function, Functions, Stmt, Var,
    liveness,
};
use crate::program::types::{Head, Ty};
use crate::program::{Case, Constructor, Program, Role};

/// How large all the copies of one function may be together.
const MOST_GROWTH: usize = 500;
/// If the value exists already, each such field is cloned in place of the one cell.
const MOST_COUNTED_FIELDS: usize = 3;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Expectation {
    function: FnId,
    case: Case,
    is_used: Vec<bool>,
}

pub fn specialise_on_results(program: &Program, layouts: &Layouts, functions: &mut Functions) {
    let components = graph::components(&ir::call_graph(functions));
    let mut wanted = IndexMap::<Expectation, usize>::new();
    for id in functions.ids().filter(|&id| components.is_on_cycle[id]) {
        let Some(body) = &mut functions[id].body else { continue };
        liveness::analyse(body);
        body.walk(&mut |block| {
            if let Some(expectation) =
                expectation(block).filter(|it| components.together(id, it.function))
            {
                *wanted.entry(expectation).or_default() += 1;
            }
        });
    }
    wanted.retain(|expectation, _| {
        pays(program, layouts, &functions[expectation.function], expectation)
    });
    wanted.sort_by(|_, one, _, other| other.cmp(one));
    let (mut growth, mut copies) = (functions.map(|_| 0), IndexMap::new());
    for expectation in wanted.into_keys() {
        let id = expectation.function;
        growth[id] += functions[id].size();
        if growth[id] <= MOST_GROWTH {
            let copy = functions.push(copy_for(program, &functions[id], &expectation));
            copies.insert(expectation, copy);
        }
    }
    let is_affected = |id: FnId| {
        id.index() >= growth.len() || copies.keys().any(|it| components.together(id, it.function))
    };
    for id in functions.ids().filter(|&id| is_affected(id)) {
        let Some(body) = &mut functions[id].body else { continue };
        liveness::analyse(body);
        body.walk_mut(&mut |block| {
            if let Some(&copy) = expectation(block).and_then(|it| copies.get(&it)) {
                call_copy(block, copy);
            }
        });
    }
}

/// What `block` expects of its last call, if it fails on any other result.
fn expectation(block: &Block) -> Option<Expectation> {
    let (Stmt::Call(results, call), End::Switch { subject, arms, default: Some(default), .. }) =
        (block.stmts.last()?, &block.end)
    else {
        return None;
    };
    let ([arm], End::Fail) = (&arms[..], &default.end) else { return None };
    let [case @ Case::Variant(..)] = &arm.cases[..] else { return None };
    let is_used = arm.fields.iter().map(Option::is_some).collect();
    (results[..] == [Some(*subject)]
        && default.stmts.is_empty()
        && !arm.body.live.vars.contains(subject))
    .then_some(Expectation { function: call.target()?.function, case: case.clone(), is_used })
}

fn pays(
    program: &Program,
    layouts: &Layouts,
    function: &Function,
    expectation: &Expectation,
) -> bool {
    let (definition, Case::Variant(data, _)) =
        (&program.definitions[function.origin], &expectation.case)
    else {
        return false;
    };
    if function.outputs[0].head() != Head::Data(*data)
        || layouts.of(*data).is_copy
        || layouts.is_located(&expectation.case)
    {
        return false;
    }
    let fields = program.field_types(&expectation.case, &function.outputs[0]);
    let counted = used(fields, &expectation.is_used).filter(|ty| !layouts.is_copy(ty)).count();
    let mut builds_it = false;
    function.for_each_block(&mut |block| {
        builds_it |= matches!(&block.end, End::Return(results) if matches!(&results[0], Expr::Construct(case, ..) if *case == expectation.case));
    });
    // Otherwise the value comes back in two registers, and costs no more than its field.
    let is_word = |(variant, &is_boxed): (&Constructor, &bool)| {
        is_boxed
            || variant.fields.len() <= 1
                && variant
                    .fields
                    .iter()
                    .all(|it| matches!(it.head(), Head::Int | Head::String | Head::List))
    };
    let is_costly = layouts.is_boxed(&expectation.case)
        || !program.datatypes[*data]
            .constructors
            .iter()
            .zip(&layouts.of(*data).is_boxed)
            .all(is_word);
    is_costly
        && definition.role == Role::Plain
        && function.suffix.is_empty()
        && (builds_it || counted == 0)
        && counted <= MOST_COUNTED_FIELDS
}

fn used<T>(fields: Vec<T>, is_used: &[bool]) -> impl Iterator<Item = T> {
    fields.into_iter().zip(is_used).filter(|(_, is_used)| **is_used).map(|(field, _)| field)
}

fn copy_for(program: &Program, original: &Function, expectation: &Expectation) -> Function {
    let Expectation { case: expected @ Case::Variant(data, index), is_used, .. } = expectation
    else {
        unreachable!("only a constructor is expected");
    };
    let (result, constructor) =
        (&original.outputs[0], &program.datatypes[*data].constructors[*index]);
    let types = program.field_types(expected, result);
    let mut copy = Function {
        suffix: constructor.name.text.to_lowercase().into(),
        outputs: used(types.clone(), is_used).collect(),
        can_fail: true,
        ..original.clone()
    };
    let mut body = copy.body.take().expect("a recursive function has a body");
    body.walk_mut(&mut |block| {
        let subject = match std::mem::replace(&mut block.end, End::Fail) {
            End::Return(mut results) => match results.remove(0) {
                Expr::Construct(case, _, fields) if case == *expected => {
                    return block.end = End::Return(used(fields, is_used).collect());
                }
                Expr::Construct(..) => return,
                Expr::Var(var, _) => var,
                other => {
                    let var = copy.new_var(result.clone(), None);
                    block.stmts.push(Stmt::Let(var, other));
                    var
                }
            },
            End::TailCall(call) => {
                let var = copy.new_var(result.clone(), None);
                block.stmts.push(Stmt::Call(vec![Some(var)], call));
                var
            }
            other => return block.end = other,
        };
        let field = |(at, (ty, &is_used)): (usize, (&Ty, &bool))| {
            let name = constructor.labels.get(at).cloned().flatten();
            is_used.then(|| copy.new_var(ty.clone(), name))
        };
        block.end = fields_of(
            subject,
            expected,
            types.iter().zip(is_used).enumerate().map(field).collect(),
        );
    });
    copy.body = Some(body);
    copy
}

/// Returns `fields` of `subject`, or fails if that is no `case`.
fn fields_of(subject: Var, case: &Case, fields: Vec<Binder>) -> End {
    let body = End::Return(fields.iter().flatten().map(|&field| field.into()).collect()).into();
    let arms = vec![Arm { cases: vec![case.clone()], fields, moves: false, body }];
    End::Switch { subject, access: Access::Value, arms, default: Some(Box::new(End::Fail.into())) }
}

fn call_copy(block: &mut Block, copy: FnId) {
    let (Some(Stmt::Call(results, call)), End::Switch { arms, .. }) =
        (block.stmts.last_mut(), &mut block.end)
    else {
        return;
    };
    let Arm { fields, mut body, .. } = arms.remove(0);
    *results = fields.into_iter().filter(Option::is_some).collect();
    if let Callee::Function(target) = &mut call.callee {
        target.function = copy;
    }
    block.stmts.append(&mut body.stmts);
    block.end = body.end;
}
