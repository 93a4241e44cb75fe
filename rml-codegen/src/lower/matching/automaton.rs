//! The automaton's states, merged where they are equal.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use crate::analysis::determinacy::{CallId, Callee, Value, ValueId, Values};
use crate::base::ids::{Id, Table, id};
use crate::program::comparison::Outcomes;
use crate::program::{Case, Program};

id! {
    /// A state's number is greater than those of its successors.
    StateId
}

impl StateId {
    pub const FAIL: Self = Self(0);
    const UNREACHABLE: Self = Self(1);
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Fail,
    Unreachable,
    Return(Vec<ValueId>),
    Switch(ValueId, Vec<(Vec<Case>, StateId)>, Option<StateId>),
    Compare(Outcomes, [ValueId; 2], [StateId; 2]),
    /// Where it goes on success and, if it can fail, on failure.
    Call(CallId, StateId, Option<StateId>),
    Define(ValueId, StateId),
    Undo(ValueId, StateId),
}

struct StateInfo {
    /// The variables that must be bound on entry.
    needs: BTreeSet<ValueId>,
    /// Roughly, the temporaries that the node itself adds to a frame.
    weight: usize,
    can_fail: bool,
    active_rule: Option<usize>,
}

pub struct Automaton {
    nodes: IndexMap<Node, StateInfo>,
    pub start: StateId,
    /// It is to become several functions, so a wide switch is made in two levels.
    pub is_large: bool,
    /// Pairs of rules, of which the second may be tried after the first has made a call in vain.
    pub backtracking: BTreeSet<(usize, usize)>,
}

impl Node {
    pub fn successors(&self) -> Vec<StateId> {
        match self {
            Self::Fail | Self::Unreachable | Self::Return(_) => Vec::new(),
            Self::Switch(_, arms, default) => {
                arms.iter().map(|arm| arm.1).chain(*default).collect()
            }
            Self::Compare(_, _, branches) => branches.to_vec(),
            Self::Call(_, proved, failed) => [*proved].into_iter().chain(*failed).collect(),
            Self::Define(_, next) | Self::Undo(_, next) => vec![*next],
        }
    }

    /// The values that the node itself reads.
    fn operands(&self, values: &Values) -> Vec<ValueId> {
        match self {
            Self::Fail | Self::Unreachable => Vec::new(),
            Self::Return(results) => results.clone(),
            Self::Switch(value, ..) | Self::Undo(value, _) => vec![*value],
            Self::Compare(_, operands, _) => operands.to_vec(),
            Self::Define(value, _) => {
                if let Value::Named(built) = values.get(*value) {
                    vec![*built]
                } else {
                    Vec::new()
                }
            }
            Self::Call(call, ..) => match values.call(*call).callee {
                Callee::Value(callee) => [&[callee], &values.call(*call).args[..]].concat(),
                Callee::Known(_) => values.call(*call).args.clone(),
            },
        }
    }

    /// Whether `value` is bound on the way from this node to `successor`.
    fn binds(&self, value: ValueId, successor: StateId, values: &Values) -> bool {
        match (self, values.get(value)) {
            (Self::Switch(subject, arms, _), Value::Field(whole, case, _)) => {
                subject == whole
                    && arms.iter().any(|(cases, target)| {
                        *target == successor && cases.len() == 1 && cases[0] == *case
                    })
            }
            (Self::Call(call, proved, _), Value::Output(of, _)) => {
                call == of && successor == *proved
            }
            (Self::Define(defined, _), _) => *defined == value,
            _ => false,
        }
    }
}

impl Automaton {
    pub fn new(is_large: bool) -> Self {
        let info =
            |can_fail| StateInfo { needs: BTreeSet::new(), weight: 0, can_fail, active_rule: None };
        let nodes = IndexMap::from([(Node::Fail, info(true)), (Node::Unreachable, info(false))]);
        Self { nodes, start: StateId::FAIL, is_large, backtracking: BTreeSet::new() }
    }

    pub fn starting_at(self, start: StateId) -> Self {
        Self { start, ..self }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, state: StateId) -> &Node {
        self.nodes.get_index(state.index()).expect("an id is from this table").0
    }

    pub fn needs(&self, state: StateId) -> &BTreeSet<ValueId> {
        &self.nodes[state.index()].needs
    }

    pub fn weight(&self, state: StateId) -> usize {
        self.nodes[state.index()].weight
    }

    pub fn can_fail(&self, state: StateId) -> bool {
        self.nodes[state.index()].can_fail
    }

    /// The rule that is being tried in this state.
    pub fn active_rule(&self, state: StateId) -> Option<usize> {
        self.nodes[state.index()].active_rule
    }

    pub fn set_active_rule(&mut self, state: StateId, rule: Option<usize>) {
        let info = &mut self.nodes[state.index()];
        info.active_rule = info.active_rule.or(rule).filter(|_| state != StateId::FAIL);
    }

    pub fn successors(&self) -> Table<StateId, Vec<StateId>> {
        self.nodes.keys().map(Node::successors).collect()
    }

    /// The state of `node`, or its successor if the node decides and provides nothing.
    pub fn intern(&mut self, node: Node, program: &Program, values: &Values) -> StateId {
        if let Some(index) = self.nodes.get_index_of(&node) {
            return StateId::new(index);
        }
        let successors = node.successors();
        let (mut needs, mut bound) = (BTreeSet::new(), 0);
        for &successor in &successors {
            for &value in self.needs(successor) {
                if node.binds(value, successor, values) {
                    bound += 1;
                } else {
                    needs.insert(value);
                }
            }
        }
        let is_pure = matches!(node, Node::Switch(..) | Node::Compare(..) | Node::Define(..));
        if is_pure && bound == 0 && successors.iter().all(|&successor| successor == successors[0]) {
            return successors[0];
        }
        let mut weight = usize::from(matches!(node, Node::Call(..) | Node::Define(..))) + bound / 4;
        for operand in node.operands(values) {
            values.for_each_variable(operand, &mut |variable| {
                needs.insert(variable);
            });
            weight += temporaries(operand, program, values);
        }
        let can_fail = successors.iter().any(|&successor| self.can_fail(successor));
        StateId::new(
            self.nodes
                .insert_full(node, StateInfo { needs, weight, can_fail, active_rule: None })
                .0,
        )
    }

    /// A switch in which cases with one target share an arm.
    pub fn switch(
        &mut self,
        subject: ValueId,
        cases: Vec<(Case, StateId)>,
        default: Option<StateId>,
        program: &Program,
        values: &Values,
    ) -> StateId {
        const WIDEST: usize = 16;
        let default =
            default.or(cases.iter().map(|case| case.1).find(|&target| target == StateId::FAIL));
        let mut by_target = IndexMap::<_, Vec<Case>>::new();
        for (case, target) in cases.into_iter().filter(|case| Some(case.1) != default) {
            by_target.entry(target).or_default().push(case);
        }
        let mut arms: Vec<_> =
            by_target.into_iter().map(|(target, cases)| (cases, target)).collect();
        if self.is_large && arms.len() > WIDEST {
            let group = |arms: &[(Vec<Case>, StateId)]| {
                let inner = Node::Switch(subject, arms.to_vec(), Some(StateId::UNREACHABLE));
                (
                    arms.iter().flat_map(|arm| arm.0.clone()).collect(),
                    self.intern(inner, program, values),
                )
            };
            arms = arms.chunks(arms.len().isqrt().max(WIDEST)).map(group).collect();
        }
        self.intern(Node::Switch(subject, arms, default), program, values)
    }
}

fn temporaries(value: ValueId, program: &Program, values: &Values) -> usize {
    let own = match values.get(value) {
        Value::Global(instance) => usize::from(program.definitions[instance.definition].is_val),
        Value::List(parts) => parts.len() / 2,
        other => usize::from(!other.parts().is_empty()),
    };
    own + values
        .get(value)
        .parts()
        .iter()
        .map(|&part| temporaries(part, program, values))
        .sum::<usize>()
}
