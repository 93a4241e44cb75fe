//! What an executable starts at.

use crate::analysis::reach;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::driver::passes::Options;
use crate::program::types::{Ability, Head, Scheme, Ty, TypeParam};
use crate::program::{
    Abilities, Body, DefId, Definition, Exp, Export, LIBRARY, Program, QueryGoal, Reduction, Role,
    Rule, RustItem,
};
use crate::syntax::Name;

/// Up to this many marked places, compiling for all goals takes hardly longer than for one.
const FEW_SITES: usize = 300;

/// The relation of the reduction that `rml step` names. It is exported, and nothing else is.
pub fn stepped(
    program: &mut Program,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<DefId, Reported> {
    refuse_unbound_modules(program, diagnostics);
    let (root, wanted) = (program.roots[0], options.stepped.as_deref().unwrap_or_default());
    let steps = || program.written_reductions().map(|it| (it.step, &program.definitions[it.step]));
    let names: Vec<_> =
        steps().map(|(_, it)| program.qualified(&it.name, it.module, root)).collect();
    let found = steps().zip(&names).find(|(_, name)| *name == wanted).map(|it| it.0);
    let Some((id, step)) = found.or(steps().find(|(_, it)| &*it.name.text == wanted)) else {
        let error = diagnostics.error(
            None,
            format!("there is no reduction or transition `{}`", wanted.escape_debug()),
        );
        error.help(if names.is_empty() {
            "the program declares none".to_owned()
        } else {
            format!("there is `{}`", names.join("`, `"))
        });
        return Err(Reported);
    };
    refuse_the_host(program, id, diagnostics);
    let ty = &step.scheme.ty.args()[0];
    if !Abilities::new(program).in_rust(Ability::Read, ty) {
        diagnostics.error(
            step.name.span,
            format!("the terms of `{}` cannot be read from text", step.name),
        );
    }
    let vals = named_vals(program);
    if let Some(reduction) = program.reductions.iter_mut().find(|it| it.step == id) {
        reduction.vals = vals;
    }
    let export = Export {
        scheme: program.definitions[program.front(id)].scheme.clone(),
        type_args: Vec::new(),
        signature: None,
    };
    export_nothing(program);
    let front = program.front(id);
    program.definitions[front].export = Some(export);
    diagnostics.checkpoint().map(|()| id)
}

/// For each relation that `rml query` can call, adds one that takes its arguments as a tuple. Nothing stays exported.
pub fn add_goals(
    program: &mut Program,
    only: Option<&str>,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    refuse_unbound_modules(program, diagnostics);
    export_nothing(program);
    let (root, abilities) = (program.roots[0], Abilities::new(program));
    let stepping = program.written_reductions().flat_map(Reduction::relations);
    let written =
        program.plain().filter(|(_, it)| !it.is_val && !it.rules().is_empty()).map(|(id, _)| id);
    let uses_host = reach::using_the_host(program);
    let callable = |id: DefId| {
        let (definition, front) = (&program.definitions[id], program.front(id));
        let Scheme { params, ty, .. } = &program.definitions[front].scheme;
        let callee =
            program.mention(front, stand_ins(program, ty, params.len()), definition.name.span);
        let inputs = callee.ty.signature()?.0.to_vec();
        let can_be_read = inputs
            .iter()
            .all(|input| input.signature().is_none() && abilities.in_rust(Ability::Read, input));
        let texts = [
            program.qualified(&definition.name, definition.module, root),
            program.type_text(ty, params, root),
        ];
        let results = Some(Ty::together(callee.ty.signature()?.1.to_vec())).filter(|ty| {
            [Ability::Read, Ability::Show].into_iter().all(|it| abilities.in_rust(it, ty))
        });
        let needs_datatype = |param: &TypeParam| {
            [Ability::Open, Ability::Spanned, Ability::Located]
                .into_iter()
                .any(|it| param.bounds.has(it))
        };
        (can_be_read && !uses_host[id] && !params.iter().any(needs_datatype))
            .then_some((callee, inputs, texts, results))
    };
    let (vals, mut goals) = (named_vals(program), Vec::new());
    let mut all: Vec<_> = written.chain(stepping).filter_map(callable).collect();
    let is_large = program.inspection.iter().any(|it| it.sites.len() > FEW_SITES);
    let is_asked = |name: &str| only.filter(|_| is_large).is_none_or(|goal| may_name(goal, name));
    // If it names nothing, the executable needs just the names, to say so.
    if all.iter().any(|(_, _, [name, _], _)| is_asked(name)) {
        all.retain(|(_, _, [name, _], _)| is_asked(name));
    }
    for (callee, inputs, texts, results) in all {
        let mut rule = Rule::blank(callee.span);
        let arguments = rule.variables(&inputs);
        if is_asked(&texts[0]) {
            rule.call(&callee, arguments.clone());
        }
        let (name, ty) = (
            Name { text: "goal".into(), span: callee.span },
            Ty::relation(vec![Ty::together(inputs)], Vec::new()),
        );
        let body = Body::Rules(vec![rule.taking(&[Exp::together(arguments)])]);
        let goal = Definition {
            body,
            copy_of: Some(callee.definition()),
            ..Definition::new(name, root, ty.into(), Role::Derived)
        };
        goals.push(QueryGoal { entry: program.definitions.push(goal), texts, results });
    }
    let inspection = program.inspection.get_or_insert_default();
    (inspection.goals, inspection.vals) = (goals, vals);
    diagnostics.checkpoint()
}

/// Whether `goal` starts with this name, with or without its module.
fn may_name(goal: &str, name: &str) -> bool {
    let first = goal.trim().split(|c: char| !c.is_alphanumeric() && !"_'.".contains(c)).next();
    first == Some(name) || first == name.rsplit('.').next()
}

/// What the type parameters of a goal stand for: any text, in which a variable can be replaced.
/// One that is bound must be a sort, and is the program's only one.
fn stand_ins(program: &Program, ty: &Ty, count: usize) -> Vec<Ty> {
    let sorts = program.datatypes.iter().filter(|(_, it)| it.is_sort && it.params.is_empty());
    let sorts: Vec<_> = sorts.map(|(data, _)| Ty::plain(Head::Data(data))).collect();
    let list = sorts.iter().fold(Ty::unit(), |rest, sort| Ty::tuple(vec![sort.clone(), rest]));
    let mut types = vec![Ty::new(Head::Anything, vec![list]); count];
    ty.for_each_part(&mut |part| {
        if let (Head::Abs, [bound, _], [sort]) = (part.head(), part.args(), &sorts[..])
            && let Head::Param(index) = bound.head()
        {
            types[index] = sort.clone();
        }
    });
    types
}

fn export_nothing(program: &mut Program) {
    let own = program.definitions.values_mut().filter(|it| !matches!(it.body, Body::Extern(_)));
    for definition in own {
        definition.export = None;
    }
    program.entity_forms.clear();
}

/// The vals that a goal or a term can name.
fn named_vals(program: &Program) -> Vec<(DefId, String)> {
    let (root, abilities) = (program.roots[0], Abilities::new(program));
    let is_text = |it: &Definition| {
        it.is_val
            && it.module != LIBRARY
            && it.scheme.params.is_empty()
            && abilities.in_rust(Ability::Show, &it.scheme.ty)
    };
    let vals = program.plain().filter(|(_, it)| is_text(it));
    vals.map(|(id, it)| (id, program.qualified(&it.name, it.module, root))).collect()
}

fn refuse_the_host(program: &Program, id: DefId, diagnostics: &mut Diagnostics) {
    if reach::using_the_host(program)[id] {
        let name = &program.definitions[id].name;
        diagnostics
            .error(name.span, format!("`{name}` uses the host, and an executable has none"))
            .help("call it from a crate, which passes the state");
    }
}

fn refuse_unbound_modules(program: &Program, diagnostics: &mut Diagnostics) {
    let mut unbound = program
        .definitions
        .values()
        .filter(|it| matches!(it.body, Body::Extern(RustItem::InBoundModule)));
    if let Some(module) =
        unbound.find(|it| it.module != LIBRARY).map(|it| &program.modules[it.module].name)
    {
        let error = diagnostics.error(
            module.span,
            format!("`{module}` is only an interface, and an executable has no Rust to provide it"),
        );
        error.help("use the rules from a crate; `rml gen --stubs` writes the Rust to fill in");
    }
}

/// The root's `main`, if an executable can be made of it. Nothing else stays exported.
pub fn entry_point(
    program: &mut Program,
    diagnostics: &mut Diagnostics,
) -> Result<DefId, Reported> {
    refuse_unbound_modules(program, diagnostics);
    let root = program.roots[0];
    let main =
        program.definitions.iter().find(|(_, it)| it.module == root && &*it.name.text == "main");
    let Some((id, main)) = main else {
        let error =
            diagnostics.error(program.modules[root].name.span, "there is no relation `main`");
        error.help("an executable starts at `relation main: string list => ()`");
        return Err(Reported);
    };
    refuse_the_host(program, id, diagnostics);
    let wanted = Ty::relation(vec![Ty::new(Head::List, vec![Ty::plain(Head::String)])], Vec::new());
    match &main.export {
        None => {
            diagnostics
                .error(main.name.span, "`main` is not in the interface")
                .help("add `relation main: string list => ()` to it");
        }
        Some(export)
            if main.is_val
                || !export
                    .scheme
                    .ty
                    .match_instance(&wanted, &mut vec![None; export.scheme.params.len()]) =>
        {
            let found = program.type_text(&export.scheme.ty, &export.scheme.params, root);
            diagnostics
                .error(main.name.span, "`main` must be a relation of type `string list => ()`")
                .label(format!("this has the type `{found}`"));
        }
        Some(_) => {}
    }
    let export = main.export.clone();
    export_nothing(program);
    program.definitions[id].export = export;
    diagnostics.checkpoint().map(|()| id)
}
