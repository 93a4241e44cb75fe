//! `raise`, `else` and `try`, and the places of errors.
//!
//! `groups` takes typed rules, in which `else` is still three markers among the premises and `try`
//! a call of a built-in. Afterwards each is a call of a relation of its own:
//!
//! ```text
//! find(env, x) => v else Unbound x        rule  find(env, x) => v  ---  guard(env, x) => v
//!                                         rule  raise Unbound x    ---  guard(env, x) => fail
//!
//! try eval e => p                         rule  eval e => v  ---  attempt e => OK v
//! ```
//!
//! [`finish`] runs once entities and unknowns are explicit. Afterwards only two things are left for
//! the emitter: a call of `raise` returns early, and a relation with `Role::Catch` turns such a return
//! into `ERROR`. No other pass knows more of a raise than that it is an effect.

pub(super) mod catching;
pub(super) mod guards;
mod places;

use crate::analysis::reach;
use crate::base::diagnostic::Diagnostics;
use crate::elaborate::maps;
use crate::program::{DefId, Program};

pub fn finish(program: &mut Program) {
    catching::restore_entities(program);
    places::mark(program);
}

/// The type `Relation` has no room for an error or for the host, so such a relation is only called.
pub fn refuse_as_values(program: &mut Program, diagnostics: &mut Diagnostics) {
    let (raises, uses_host) = (reach::raising(program), reach::using_the_host(program));
    let is_special = |id: DefId| raises[id] || uses_host[id];
    if !program.definitions.ids().any(|id| is_special(id) && !program.definitions[id].is_internal())
    {
        return;
    }
    maps::specialise(program, &is_special);
    for rule in program.definitions.values().flat_map(|definition| definition.rules()) {
        for value in rule.values() {
            let Some(id) = value.as_relation(program).map(|it| it.definition) else { continue };
            if is_special(id) {
                let name = &program.definitions[id].name;
                let what = if raises[id] { "can raise an error" } else { "uses the host" };
                let error =
                    diagnostics.error(value.span, format!("`{name}` {what}, so it is no value"));
                error.help("call it by name, or pass it to `list_map`");
                if raises[id] {
                    error.help("a relation that calls it under `try` can be a value");
                }
            }
        }
    }
}
