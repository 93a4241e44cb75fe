//! What follows from the type of a context: that of its values, and of plugging one.

use crate::base::diagnostic::Diagnostics;
use crate::base::source::Span;
use crate::program::types::{Head, Scheme, Ty};
use crate::program::{DataId, DefId, Program, Role};

/// Gives the values of a context the parameters that its alternatives leave open.
pub fn assign_types(program: &mut Program, id: DefId, diagnostics: &mut Diagnostics) {
    let definition = &program.definitions[id];
    let (Role::Context { data, plug }, [whole, hole]) =
        (definition.role, definition.scheme.ty.args())
    else {
        return;
    };
    let params = definition.scheme.params.clone();
    if !params.is_empty()
        && let Some(span) = first_use_as_type(program, data)
    {
        let ty = program.type_text(whole, &params, definition.module);
        diagnostics
            .error(span, format!("`{}` is used as a type, but it fits any `{ty}`", definition.name))
            .note(definition.name.span, "the context is declared here")
            .help("say which in one alternative: `(_ : int)`");
        // Its own alternatives have given it type arguments, so the parameters stay.
        program.definitions[id].scheme.ty = Ty::plain(Head::Error);
        return;
    }
    let context = Ty::new(Head::Data(data), Ty::params(params.len()));
    let ty = Ty::relation(vec![context, hole.clone()], vec![whole.clone()]);
    // Until it has its frames, a context can do what the terms that they come from can.
    let whole = whole.clone();
    program.add_variant(&program.general_type(data), "BOX", vec![whole]);
    program.definitions[plug].scheme = Scheme::new(params.clone(), ty);
    program.datatypes[data].params = params;
}

/// The first constructor or signature that names the context `data`.
fn first_use_as_type(program: &Program, data: DataId) -> Option<Span> {
    let is_named = |ty: &Ty| ty.contains(&mut |head| head == Head::Data(data));
    let constructors = program.datatypes.values().flat_map(|datatype| &datatype.constructors);
    let fields = constructors.filter(|it| it.fields.iter().any(is_named)).map(|it| it.name.span);
    let signatures = program.definitions.values().flat_map(|it| {
        let promised = it.export.as_ref().map(|export| (export.signature, &export.scheme));
        promised.into_iter().chain([(it.signature, &it.scheme)])
    });
    let signatures = signatures.filter_map(|(span, scheme)| span.filter(|_| is_named(&scheme.ty)));
    fields.chain(signatures).min()
}
