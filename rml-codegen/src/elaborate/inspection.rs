//! Makes a program tell an inspector what it does, in the terms that the user wrote.
//!
//! Marks are premises that cannot fail. They go into the rules while those still have the
//! user's premises, and later passes carry them along. Determinacy looks through them, so an
//! inspected program shares the same premises, and has the same effects, as a plain one.
//!
//! [`mark_rules`] takes scheduled rules, and gives the program its `Inspection`: the tables that
//! marks index. [`finish`] takes the elaborated program. Afterwards calls report how they begin and
//! end, and each observed value has a mark that suits its type.

mod frames;
mod instances;
mod marks;

pub use marks::mark_rules;

use crate::analysis::reach;
use crate::program::{DefId, Exp, Form, Goal, Inspection, Need, Program, Role, Subject};
use crate::syntax::symbol_of;

/// Once reductions and transitions are relations.
pub fn finish(program: &mut Program) {
    let Some(inspection) = program.inspection.take() else { return };
    let can_raise = reach::raising(program);
    for &id in &inspection.framed {
        frames::add(
            program,
            id,
            inspection.subjects.get_index_of(&id).expect("what is framed is a subject"),
            can_raise[id],
        );
    }
    program.inspection = Some(inspection);
    instances::copy_for_each_type(program);
    instances::choose_observations(program);
}

/// A mark that takes these numbers.
fn mark(program: &Program, name: &str, numbers: &[usize]) -> Goal {
    Goal::call(
        program.library(name, &[]),
        numbers.iter().map(|&number| Exp::int(number)).collect(),
        Vec::new(),
    )
}

/// Gives `value` to the next mark.
fn observation(program: &Program, value: &Exp) -> Goal {
    Goal::call(
        program.library("observe", std::slice::from_ref(&value.ty)),
        vec![value.clone()],
        Vec::new(),
    )
}

/// How the user has written an internal built-in that can fail.
fn written_name(builtin: &str) -> String {
    symbol_of(builtin).map_or_else(|| builtin.replace("_can_", "_"), |symbol| format!("({symbol})"))
}

impl Inspection {
    fn subject(&mut self, program: &Program, id: DefId, form: Form) -> usize {
        let mut definition = &program.definitions[id];
        if let (Form::Pass, Some(original)) = (form, definition.copy_of) {
            definition = &program.definitions[original];
        }
        let names = |is_wanted: fn(&Need) -> bool| {
            let entities =
                program.needs(id).iter().filter(|need| is_wanted(need)).filter_map(Need::entity);
            entities
                .map(|entity| {
                    program.definitions[program.entities[entity].initial].name.to_string()
                })
                .collect()
        };
        let name = match definition.role {
            Role::Rewrite => definition.name.to_string(),
            _ if definition.is_internal() => written_name(&definition.name.text),
            _ => program.qualified(&definition.name, definition.module, program.roots[0]),
        };
        let subject = Subject {
            name,
            form,
            entities: match form {
                Form::Part => Default::default(),
                _ => [names(Need::is_given), names(|need| need.is_changed)],
            },
        };
        let entry = self.subjects.entry(id);
        let index = entry.index();
        entry.or_insert(subject);
        index
    }
}
