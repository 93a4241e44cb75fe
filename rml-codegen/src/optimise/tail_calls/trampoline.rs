//! Runs a cycle of tail calls inside the loop of its largest member, the hub.
//!
//! Each other member becomes a step, which returns the next call instead of
//! making it. Calls that stay within the hub cost nothing extra.

use std::collections::BTreeMap;

use super::{tail_callee, tail_callees};
use crate::ir::layout::Layouts;
use crate::ir::{
    Access, Arm, Block, Call, End, Expr, FnId, Function, Functions, Inlining, Stmt, Var,
};
use crate::program::types::{Head, Ty};
use crate::program::{Case, Constructor, DataId, Datatype, Program, Visibility};
use crate::syntax::Name;

/// A step that adds no more than this to the hub is inlined there, so that its next call stays in registers.
const MOST_GROWTH: usize = 200;

struct Cycle {
    hub: FnId,
    /// For each member that a step can ask for, its variant and the types of its arguments.
    variants: BTreeMap<FnId, (Case, Vec<Ty>)>,
    done: Case,
    outputs: Vec<Ty>,
    /// The enum of what to do next.
    next: Ty,
    steps: BTreeMap<FnId, FnId>,
    /// Runs steps until one asks for the hub or is done. It is needed if steps ask for each other.
    driver: Option<FnId>,
    place: Option<Place>,
}

/// If a step gives errors its subject's span, each call that is asked for has that as its last field.
struct Place {
    ty: Ty,
    here: FnId,
    locate: FnId,
}

impl Place {
    fn of(
        program: &Program,
        functions: &Functions,
        steps: impl Iterator<Item = FnId>,
    ) -> Option<Self> {
        let [here, locate] = ["here", "locate"].map(|name| FnId::from(program.builtin(name)));
        let mut locates = false;
        for step in steps {
            functions[step].for_each_call(&mut |call| {
                locates |= call.target().is_some_and(|it| it.function == locate);
            });
        }
        locates.then(|| Self { ty: functions[here].outputs[0].clone(), here, locate })
    }
}

pub fn split_into_steps(
    program: &mut Program,
    layouts: &mut Layouts,
    functions: &mut Functions,
    members: &[FnId],
) {
    let Some(&hub) = members.iter().max_by_key(|&&member| functions[member].size()) else { return };
    let others = || members.iter().copied().filter(|&member| member != hub);
    let mut asked: Vec<FnId> = others()
        .flat_map(|member| {
            tail_callees(&functions[member]).into_iter().filter(move |&callee| callee != member)
        })
        .collect();
    asked.retain(|callee| members.binary_search(callee).is_ok());
    asked.sort_unstable();
    asked.dedup();

    let place = Place::of(program, functions, others());
    let fields = |member: FnId| {
        functions[member].inputs().chain(place.as_ref().map(|it| &it.ty)).cloned().collect()
    };
    let data = declare_enum(program, layouts, functions, hub, &asked, fields);
    let variant =
        |(index, &member): (usize, &FnId)| (member, (Case::Variant(data, index), fields(member)));
    let mut cycle = Cycle {
        hub,
        variants: asked.iter().enumerate().map(variant).collect(),
        done: Case::Variant(data, asked.len()),
        outputs: functions[hub].outputs.clone(),
        next: Ty::new(Head::Data(data), functions[hub].own_type_args()),
        steps: BTreeMap::new(),
        driver: None,
        place,
    };
    for member in others() {
        let sites = tail_callees(&functions[hub]).into_iter().filter(|&it| it == member).count();
        let is_small = functions[member].size() * sites <= MOST_GROWTH;
        let step = Function {
            suffix: "step".into(),
            inlining: if is_small { Inlining::Always } else { functions[member].inlining },
            outputs: vec![cycle.next.clone()],
            ..functions[member].clone()
        };
        cycle.steps.insert(member, functions.push(step));
    }
    if asked.iter().any(|&member| member != hub) {
        let driver = functions.push(functions[hub].sibling("steps"));
        cycle.build_driver(driver, &mut functions[driver]);
        cycle.driver = Some(driver);
    }
    for (&member, &step) in &cycle.steps {
        rewrite(&mut functions[step], |function, block| cycle.return_next(member, function, block));
        let entry = &mut functions[member];
        let args = entry.params.iter().map(|&param| param.into()).collect();
        entry.body = Some(End::TailCall(Call::new(member, entry.own_type_args(), args)).into());
    }
    for &member in members {
        rewrite(&mut functions[member], |function, block| cycle.run_step(function, block));
    }
}

fn rewrite(function: &mut Function, mut each: impl FnMut(&mut Function, &mut Block)) {
    if let Some(mut body) = function.body.take() {
        body.walk_mut(&mut |block| each(function, block));
        function.body = Some(body);
    }
}

fn declare_enum(
    program: &mut Program,
    layouts: &mut Layouts,
    functions: &Functions,
    hub: FnId,
    asked: &[FnId],
    fields: impl Fn(FnId) -> Vec<Ty>,
) -> DataId {
    let hub = &functions[hub];
    let name =
        |text: String| Name { text: text.into(), span: program.definitions[hub.origin].name.span };
    let variant = |text, fields| Constructor::new(name(text), fields);
    let calls = asked.iter().map(|&member| {
        variant(program.definitions[functions[member].origin].name.to_string(), fields(member))
    });
    let datatype = Datatype {
        constructors: calls.chain([variant("done".to_owned(), hub.outputs.clone())]).collect(),
        visibility: Visibility::Internal,
        ..Datatype::new(
            name(format!("{}_next", program.definitions[hub.origin].name)),
            hub.module,
            hub.type_params.clone(),
        )
    };
    let mut uses_param = vec![false; datatype.params.len()];
    for field in datatype.fields() {
        layouts.mark_params(field, &mut uses_param);
    }
    layouts.push_inline(datatype.constructors.len(), uses_param);
    program.datatypes.push(datatype)
}

impl Cycle {
    /// In the step of `member`: returns what the member would have done.
    fn return_next(&self, member: FnId, step: &mut Function, block: &mut Block) {
        let callee = tail_callee(&block.end, step.type_params.len());
        let next = |case: &Case, fields| {
            End::Return(vec![Expr::Construct(case.clone(), self.next.clone(), fields)])
        };
        block.end = match (
            std::mem::replace(&mut block.end, End::Fail),
            callee.and_then(|callee| self.variants.get(&callee)),
        ) {
            (End::Return(results), _) => next(&self.done, results),
            (End::TailCall(call), _) if callee == Some(member) => {
                End::TailCall(Call::new(self.steps[&member], step.own_type_args(), call.args))
            }
            (End::TailCall(Call { mut args, .. }), Some((case, _))) => {
                if let Some(Place { ty, here, .. }) = &self.place {
                    let span = step.new_var(ty.clone(), Some("span".into()));
                    block
                        .stmts
                        .push(Stmt::Call(vec![Some(span)], Call::new(*here, vec![], vec![])));
                    args.push(span.into());
                }
                next(case, args)
            }
            (End::TailCall(call), None) => {
                let results = new_vars(step, &self.outputs);
                block.stmts.push(Stmt::Call(results.iter().copied().map(Some).collect(), call));
                next(&self.done, exprs(&results))
            }
            (other, _) => other,
        };
    }

    /// In the hub or an entry: replaces a tail call of a member by its step, and does what that says.
    fn run_step(&self, function: &mut Function, block: &mut Block) {
        let Some(&step) = tail_callee(&block.end, function.type_params.len())
            .and_then(|callee| self.steps.get(&callee))
        else {
            return;
        };
        let End::TailCall(call) = std::mem::replace(&mut block.end, End::Fail) else { return };
        let mut next = self.call(function, &mut block.stmts, step, call.args);
        if let Some(driver) = self.driver {
            next = self.call(function, &mut block.stmts, driver, vec![next.into()]);
        }
        let (case, inputs) = &self.variants[&self.hub];
        let type_args = function.own_type_args();
        let arms = vec![
            arm(function, case, inputs, |_, mut args| {
                let stmts = self.take_place(&mut args);
                Block::new(stmts, End::TailCall(Call::new(self.hub, type_args, args)))
            }),
            arm(function, &self.done, &self.outputs, |_, results| End::Return(results).into()),
        ];
        let default = self.driver.map(|_| Box::new(End::Unreachable.into()));
        block.end = End::Switch { subject: next, access: Access::Value, arms, default };
    }

    fn take_place(&self, fields: &mut Vec<Expr>) -> Vec<Stmt> {
        let located = self.place.as_ref().map(|Place { ty, locate, .. }| {
            Stmt::Call(vec![], Call::new(*locate, vec![ty.clone()], Vec::from_iter(fields.pop())))
        });
        Vec::from_iter(located)
    }

    fn build_driver(&self, id: FnId, driver: &mut Function) {
        driver.outputs = vec![self.next.clone()];
        let subject = driver.new_param(self.next.clone(), Some("next".into()));
        let arms = self.variants.iter().filter(|(member, _)| **member != self.hub).map(
            |(member, (case, inputs))| {
                arm(driver, case, inputs, |driver, mut args| {
                    let mut stmts = self.take_place(&mut args);
                    let next = self.call(driver, &mut stmts, self.steps[member], args);
                    Block::new(
                        stmts,
                        End::TailCall(Call::new(id, driver.own_type_args(), vec![next.into()])),
                    )
                })
            },
        );
        let (arms, default) =
            (arms.collect(), Some(Box::new(End::Return(vec![subject.into()]).into())));
        driver.body = Some(End::Switch { subject, access: Access::Value, arms, default }.into());
    }

    fn call(
        &self,
        caller: &mut Function,
        stmts: &mut Vec<Stmt>,
        step: FnId,
        args: Vec<Expr>,
    ) -> Var {
        let next = caller.new_var(self.next.clone(), Some("next".into()));
        stmts.push(Stmt::Call(vec![Some(next)], Call::new(step, caller.own_type_args(), args)));
        next
    }
}

fn arm(
    function: &mut Function,
    case: &Case,
    types: &[Ty],
    body: impl FnOnce(&mut Function, Vec<Expr>) -> Block,
) -> Arm {
    let fields = new_vars(function, types);
    Arm {
        cases: vec![case.clone()],
        body: body(function, exprs(&fields)),
        fields: fields.into_iter().map(Some).collect(),
        moves: false,
    }
}

fn new_vars(function: &mut Function, types: &[Ty]) -> Vec<Var> {
    types.iter().map(|ty| function.new_var(ty.clone(), None)).collect()
}

fn exprs(vars: &[Var]) -> Vec<Expr> {
    vars.iter().map(|&var| var.into()).collect()
}
