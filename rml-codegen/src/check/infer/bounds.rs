//! Finds what each polymorphic definition needs of its type parameters, and checks every use.

use std::collections::{HashMap, HashSet};

use super::is_seen_through_interface;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::Span;
use crate::program::types::{Ability, Bounds, Head, Scheme, Ty};
use crate::program::{Abilities, Body, DefId, GoalKind, LIBRARY, Program, Visibility};
use crate::syntax::Equality;

pub const UNKNOWN_NEEDS_DATATYPE: &str =
    "only a value of a datatype can be unknown; wrap this type in one";

/// A definition has bounds of its own, and others in its interface.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum View {
    Own(DefId),
    Interface(DefId),
}

/// `user` gives the type `ty` to a parameter or, without one, to `=`.
struct Use {
    user: View,
    ty: Ty,
    span: Span,
    param: Option<(View, usize)>,
}

/// Which rules are examined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    /// Each sees other modules through their interfaces.
    Written,
    /// With those that the compiler has derived, which see what Rust does.
    Derived,
}

pub fn propagate(program: &mut Program, rules: Rules, diagnostics: &mut Diagnostics) {
    // An earlier error may have left the type of an unknown open.
    let is_sound = diagnostics.checkpoint().is_ok();
    let abilities = Abilities::new(program);
    if rules == Rules::Written {
        check_eqtypes(program, &abilities, diagnostics);
    }
    let uses = uses(program, rules);
    let mut unable_types = HashSet::new();
    let mut uses_of = HashMap::<_, Vec<&Use>>::new();
    let mut waiting = Vec::new();
    for using in &uses {
        let declared = using.param.map(|(view, index)| scheme(program, view).params[index].bounds);
        uses_of.entry(using.param).or_default().push(using);
        match declared {
            Some(bounds) => waiting.extend(bounds.iter().map(|ability| (using, ability))),
            None => waiting.push((using, Ability::Equality)),
        }
    }
    let mut found = HashMap::<(View, usize), Bounds>::new();
    while let Some((using, ability)) = waiting.pop() {
        let (View::Own(user) | View::Interface(user)) = using.user;
        let viewer = (rules == Rules::Written).then_some(program.definitions[user].module);
        let outcome = abilities.require(ability, &using.ty, viewer, &mut |index, ability| {
            let param = (using.user, index);
            if found
                .entry(param)
                .or_insert(scheme(program, using.user).params[index].bounds)
                .add(ability)
            {
                waiting.extend(
                    uses_of.get(&Some(param)).into_iter().flatten().map(|&using| (using, ability)),
                );
            }
        });
        if let Err(unable) = outcome
            && (is_sound || ability != Ability::Open)
            // One written rule is behind many derived ones.
            && (rules == Rules::Written || unable_types.insert((ability, unable.clone())))
        {
            report(program, using, ability, &unable, diagnostics);
        }
    }
    for ((view, index), bounds) in found {
        let scheme = match view {
            View::Own(id) => Some(&mut program.definitions[id].scheme),
            View::Interface(id) => {
                program.definitions[id].export.as_mut().map(|export| &mut export.scheme)
            }
        };
        if let Some(scheme) = scheme {
            scheme.params[index].bounds = bounds;
        }
    }
}

fn scheme(program: &Program, view: View) -> &Scheme {
    let (View::Own(id) | View::Interface(id)) = view;
    let definition = &program.definitions[id];
    definition
        .export
        .as_ref()
        .filter(|_| view == View::Interface(id))
        .map_or(&definition.scheme, |export| &export.scheme)
}

fn uses(program: &Program, rules: Rules) -> Vec<Use> {
    let instantiations = |user, used, type_args: &[Ty], span| {
        let each = type_args.iter().enumerate();
        each.map(|(index, ty)| Use { user, ty: ty.clone(), span, param: Some((used, index)) })
            .collect::<Vec<_>>()
    };
    let mut uses = Vec::new();
    for (id, definition) in program.definitions.iter() {
        let user = View::Own(id);
        for rule in definition.rules() {
            rule.for_each_goal(&mut |goal| {
                if let GoalKind::Equal(left, _) = &goal.kind {
                    uses.push(Use { user, ty: left.ty.clone(), span: goal.span, param: None });
                }
            });
            rule.for_each_instance(&mut |instance, span| {
                let is_foreign = rules == Rules::Written
                    && is_seen_through_interface(
                        &program.definitions[instance.definition],
                        definition.module,
                    );
                let used =
                    if is_foreign { View::Interface } else { View::Own }(instance.definition);
                uses.extend(instantiations(user, used, &instance.type_args, span));
            });
        }
        if let Body::Update(update) = &definition.body {
            for it in update.builtins(program, &definition.scheme.ty) {
                uses.extend(instantiations(
                    user,
                    View::Own(it.definition),
                    &it.type_args,
                    definition.name.span,
                ));
            }
        }
        if let Some(export) = &definition.export {
            let span = export.signature.unwrap_or(definition.name.span);
            uses.extend(instantiations(View::Interface(id), user, &export.type_args, span));
        }
    }
    uses
}

fn report(
    program: &Program,
    using: &Use,
    ability: Ability,
    unable: &Ty,
    diagnostics: &mut Diagnostics,
) {
    let (View::Own(user) | View::Interface(user)) = using.user;
    let text = |ty| {
        program.type_text(ty, &scheme(program, using.user).params, program.definitions[user].module)
    };
    let used = using.param.map(|(View::Own(id) | View::Interface(id), _)| &program.definitions[id]);
    let is_operator =
        used.is_some_and(|it| matches!(it.body, Body::Builtin(it) if it.comparison.is_some()));
    let done = match ability {
        Ability::Equality | Ability::Hash => "compared",
        Ability::Order if is_operator => "ordered",
        Ability::Order
            if used.is_some_and(|it| {
                it.name.text.contains("set")
                    && !it.name.text.starts_with("map")
                    && it.module == LIBRARY
            }) =>
        {
            "the members of a set"
        }
        Ability::Order => "the keys of a map",
        Ability::Number | Ability::Integer | Ability::Float => "computed with",
        Ability::Show => "shown",
        Ability::Read => "read",
        Ability::Unify => "unified",
        Ability::Open => "unknown",
        Ability::Scoped => "under a binder",
        Ability::Spanned => "asked for a span",
        Ability::Located => "given a span",
    };
    let is_written = using.span != Span::NOWHERE;
    let span = if is_written { using.span } else { program.definitions[user].name.span };
    let error =
        diagnostics.error(span, format!("values of type `{}` cannot be {done}", text(&using.ty)));

    if let Some(used) = used.filter(|it| {
        is_written && !it.is_internal() && (it.copy_of.is_none() || it.export.is_some())
    }) {
        error.label(format!("`{}` needs that", used.name));
        if used.module != LIBRARY {
            error.note(used.name.span, "it is defined here");
        }
    }
    if matches!(ability, Ability::Spanned | Ability::Located) {
        error.help("only the nodes of a `located datatype` have one");
        return;
    }
    if ability == Ability::Open && !matches!(unable.head(), Head::Data(_)) {
        let is_undetermined = *unable == Ty::unit();
        error.help(if is_undetermined {
            "`()` is the type of what nothing gives another"
        } else {
            UNKNOWN_NEEDS_DATATYPE
        });
        return;
    }
    let Head::Data(data) = unable.head() else {
        error.help(format!("`{}` has no order", text(unable)));
        return;
    };
    let datatype = &program.datatypes[data];
    if datatype.is_open
        && ability != Ability::Order
        && !matches!(datatype.visibility, Visibility::Abstract(_))
    {
        let note = format!("`{}` has unknowns, so it cannot be the key of a map", datatype.name);
        error.note(datatype.name.span, note);
        return;
    }
    let kind = match datatype.external {
        Some(_) => "a Rust type",
        None if datatype.is_open && ability == Ability::Order => "a type with unknowns",
        None => "abstract",
    };
    let remedy = match ability {
        Ability::Equality => "; `eqtype` would allow `=`",
        Ability::Unify | Ability::Open if datatype.external.is_none() => {
            "; `eqtype` would allow that"
        }
        Ability::Unify | Ability::Open => {
            "; as an `eqtype` it can be a field of a datatype that is unified"
        }
        _ if datatype.external.is_none() || !datatype.params.is_empty() => "",
        Ability::Show => "; `with Display` after its path would allow that",
        Ability::Read => "; `with FromStr` after its path would allow that",
        Ability::Order => "; `with Ord` after its path would allow that",
        _ => "",
    };
    error.note(datatype.name.span, format!("`{}` is {kind}{remedy}", datatype.name));
}

fn check_eqtypes(program: &Program, abilities: &Abilities<'_>, diagnostics: &mut Diagnostics) {
    for (data, datatype) in program.datatypes.iter() {
        let ty = program.general_type(data);
        if datatype.visibility == Visibility::Abstract(Equality::Promised)
            && let Err(unable) =
                abilities.require(Ability::Equality, &ty, Some(datatype.module), &mut |_, _| {})
        {
            let unable = program.type_text(&unable, &[], datatype.module);
            let message = format!(
                "`{}` is declared `eqtype`, but `{unable}` cannot be compared",
                datatype.name
            );
            diagnostics.error(datatype.name.span, message);
        }
    }
}
