//! Makes the tail calls on a cycle direct, and gives all its members the same type parameters.
//!
//! A tail call through a value first asks whether the value is one of the
//! relations that lead back to it, and calls those by name. A member that is
//! called at other types is copied for them.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::base::graph;
use crate::ir::{self, Block, Call, Callee, End, Expr, FnId, Function, Functions, Target};
use crate::program::comparison::Outcomes;
use crate::program::types::{Ty, TypeParam};
use crate::program::{Abilities, Program};

/// Guesses at a polymorphic value's types could go on growing; real instances stay far below this.
const MOST_COPIES_OF_ONE: usize = 32;

struct Aligner<'a> {
    abilities: &'a Abilities<'a>,
    functions: &'a mut Functions,
    originals: BTreeMap<FnId, Function>,
    /// The members that are used as values.
    values: Vec<FnId>,
    /// The members that have been rewritten in place.
    claimed: BTreeSet<FnId>,
    /// Those of the member that the present search started from.
    type_params: Vec<TypeParam>,
    copies: HashMap<FnId, Vec<(Vec<Ty>, FnId)>>,
    waiting: Vec<FnId>,
}

pub fn align(program: &Program, functions: &mut Functions) {
    let (abilities, values) = (&Abilities::new(program), ir::relation_values(functions.values()));
    let tail_calls = functions.map(|function| {
        let mut callees = Vec::new();
        function.for_each_block(&mut |block| {
            let End::TailCall(call) = &block.end else { return };
            callees.extend(call.target().map(|target| target.function));
            if let Some(ty) = function.type_of_value(&call.callee) {
                callees.extend(values.iter().filter(|&&value| functions[value].may_have_type(ty)));
            }
        });
        callees
    });
    let components = graph::components(&tail_calls);
    for members in components.in_order.iter().filter(|members| components.is_on_cycle[members[0]]) {
        let originals = members.iter().map(|&member| (member, functions[member].clone())).collect();
        let values = members.iter().copied().filter(|member| values.contains(member)).collect();
        let (claimed, type_params, copies, waiting) = Default::default();
        let mut aligner = Aligner {
            abilities,
            functions,
            originals,
            values,
            claimed,
            type_params,
            copies,
            waiting,
        };
        for &member in members {
            aligner.start_from(member);
        }
    }
}

impl Aligner<'_> {
    fn start_from(&mut self, member: FnId) {
        if !self.claimed.insert(member) {
            return;
        }
        self.type_params.clone_from(&self.functions[member].type_params);
        self.copies.clear();
        self.waiting.push(member);
        while let Some(id) = self.waiting.pop() {
            let Some(mut body) = self.functions[id].body.take() else { continue };
            body.walk_mut(&mut |block| self.rewrite(id, block));
            self.functions[id].body = Some(body);
        }
    }

    fn rewrite(&mut self, caller: FnId, block: &mut Block) {
        let End::TailCall(call) = &mut block.end else { return };
        let ty = self.functions[caller].type_of_value(&call.callee).cloned();
        let (value, ty) = match (&mut call.callee, ty) {
            (Callee::Function(target), _) => return *target = self.aligned(target),
            (Callee::Value(value), Some(ty)) => (value.clone(), ty),
            (Callee::Value(_), None) => return,
        };
        let args = call.args.clone();
        for candidate in self.values.clone() {
            let Some(candidate) = self.instance_of_type(candidate, &ty) else { continue };
            let direct = Call {
                callee: Callee::Function(self.aligned(&candidate)),
                args: args.clone(),
                copies_result: false,
            };
            let operands = Box::new([value.clone(), Expr::Relation(candidate)]);
            let otherwise = std::mem::replace(&mut block.end, End::Fail);
            let branches = Box::new([End::TailCall(direct).into(), otherwise.into()]);
            block.end =
                End::If(Expr::Compare(Outcomes::EQUAL, Outcomes::of_type(&ty), operands), branches);
        }
    }

    /// `function` at the type `ty`, if the present type parameters allow that.
    fn instance_of_type(&self, function: FnId, ty: &Ty) -> Option<Target> {
        let original = &self.originals[&function];
        let mut args = vec![None; original.type_params.len()];
        original.ty().match_instance(ty, &mut args).then_some(())?;
        let type_args: Vec<_> = args.into_iter().collect::<Option<_>>()?;
        let mut is_allowed = true;
        for (param, arg) in original.type_params.iter().zip(&type_args) {
            for ability in param.bounds.iter() {
                let need = &mut |index: usize, ability| {
                    is_allowed &= self.type_params[index].bounds.has(ability)
                };
                self.abilities.require(ability, arg, None, need).ok()?;
            }
        }
        is_allowed.then_some(Target { function, type_args })
    }

    /// A target that does the same, at the present type parameters if it is a member.
    fn aligned(&mut self, target: &Target) -> Target {
        let Some(original) = self.originals.get(&target.function) else { return target.clone() };
        let has_same_bounds =
            original.type_params.iter().zip(&self.type_params).all(|(a, b)| a.bounds == b.bounds);
        if target.is_at_own_types(self.type_params.len()) && has_same_bounds {
            if self.claimed.insert(target.function) {
                self.waiting.push(target.function);
            }
            return target.clone();
        }
        let copies = self.copies.entry(target.function).or_default();
        let function = match copies.iter().find(|(type_args, _)| *type_args == target.type_args) {
            Some(&(_, copy)) => copy,
            None if copies.len() == MOST_COPIES_OF_ONE
                || target.type_args.iter().any(Ty::is_too_large) =>
            {
                return target.clone();
            }
            None => {
                let mut copy = Function {
                    suffix: "instance".into(),
                    type_params: self.type_params.clone(),
                    ..original.clone()
                };
                copy.substitute(&target.type_args);
                let copy = self.functions.push(copy);
                copies.push((target.type_args.clone(), copy));
                self.waiting.push(copy);
                copy
            }
        };
        Target { function, type_args: Ty::params(self.type_params.len()) }
    }
}
