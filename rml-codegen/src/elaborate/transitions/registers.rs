//! What a machine holds besides its term: the stack, the entities, and which of those a frame
//! watches.

use super::plan::{Congruence, Plan};
use crate::elaborate::contexts::automaton::Frame;
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{Case, Channel, Exp, ExpKind, Need, Rule};
use crate::syntax::Flow;

/// Their values within one rule.
#[derive(Clone)]
pub struct Registers {
    pub stack: Exp,
    pub values: Vec<Exp>,
}

impl Registers {
    pub fn new(plan: &Plan, rule: &mut Rule) -> Self {
        Self {
            stack: rule.variable("outer", &plan.automaton.stack),
            values: rule.variables(&plan.register_types()),
        }
    }

    /// Inside `frame`, and as they are after leaving it.
    pub fn around(
        plan: &Plan,
        frame: &Frame,
        congruence: &Congruence,
        rule: &mut Rule,
    ) -> [Self; 2] {
        let mut outside = Self::new(plan, rule);
        let inside = Self { stack: frame.on(&outside.stack), ..outside.clone() };
        for ((register, _), saved) in plan.changes(congruence).iter().zip(&congruence.saved) {
            outside.values[*register] = saved.clone();
        }
        [inside, outside]
    }

    pub fn with(&self, first: &[Exp]) -> Vec<Exp> {
        [first, std::slice::from_ref(&self.stack), &self.values].concat()
    }

    /// What a step is given for `need`. A watched entity starts empty, to show what the step emits.
    pub fn input(&self, plan: &Plan, need: &Need) -> Exp {
        plan.flag(need.channel)
            .map_or(self.values[plan.register(need.channel)].clone(), |_| need.initial.clone())
    }
}

impl Plan {
    pub fn register_types(&self) -> Vec<Ty> {
        self.registers
            .iter()
            .map(|need| need.ty().clone())
            .chain(self.watched.iter().map(|_| Ty::plain(Head::Bool)))
            .collect()
    }

    pub fn register(&self, channel: Channel) -> usize {
        self.registers
            .iter()
            .position(|need| need.channel == channel)
            .expect("every need has a register")
    }

    pub fn flag(&self, channel: Channel) -> Option<usize> {
        Some(self.registers.len() + self.watched.iter().position(|&it| it == channel)?)
    }

    /// The entities that a step can give a value.
    pub fn changing(&self) -> impl Iterator<Item = &Need> {
        self.registers.iter().filter(|need| need.flow != Flow::Inherited)
    }

    /// The registers that entering a frame sets, with their values.
    pub fn changes(&self, congruence: &Congruence) -> Vec<(usize, Exp)> {
        let inherited = congruence
            .descent
            .inherited
            .iter()
            .map(|(channel, value)| (self.register(*channel), value.clone()));
        let flags = congruence
            .descent
            .watched
            .iter()
            .filter_map(|&channel| Some((self.flag(channel)?, Exp::truth(true))));
        inherited.chain(flags).collect()
    }
}

impl Elaborator<'_> {
    /// Adds to `rule` that what a step has changed goes into `registers`. It fails if a frame
    /// watches what was emitted.
    pub(super) fn store_changes<'a>(
        &self,
        plan: &Plan,
        changed: impl Iterator<Item = (&'a Need, &'a Exp)>,
        rule: &mut Rule,
        registers: &mut Registers,
    ) {
        for (need, result) in changed {
            let register = plan.register(need.channel);
            registers.values[register] = match plan.flag(need.channel) {
                None => result.clone(),
                Some(_) if matches!(result.kind, ExpKind::Construct(Case::Nil | Case::None, _)) => {
                    continue;
                }
                Some(flag) => {
                    let builtin = if need.ty().head() == Head::List {
                        "unwatched_list"
                    } else {
                        "unwatched_option"
                    };
                    let arguments = vec![
                        registers.values[flag].clone(),
                        registers.values[register].clone(),
                        result.clone(),
                    ];
                    rule.result_of(&self.program.library(builtin, need.ty().args()), arguments)
                }
            };
        }
    }
}
