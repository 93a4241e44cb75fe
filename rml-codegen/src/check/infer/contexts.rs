//! What follows from the type of a context: that of its values, and of plugging one.

use crate::base::diagnostic::Diagnostics;
use crate::program::types::{Head, Scheme, Ty};
use crate::program::{DefId, Program, Role};

/// Gives the values of a context the parameters that its alternatives leave open.
pub fn assign_types(program: &mut Program, id: DefId, diagnostics: &mut Diagnostics) {
    let definition = &program.definitions[id];
    let (Role::Context { data, plug }, [whole, hole]) =
        (definition.role, definition.scheme.ty.args())
    else {
        return;
    };
    let params = definition.scheme.params.clone();
    let is_named = |ty: &Ty| ty.contains(&mut |head| head == Head::Data(data));
    let mut declared =
        program.definitions.values().filter(|it| it.signature.is_some()).map(|it| &it.scheme.ty);
    if !params.is_empty()
        && (declared.any(is_named)
            || program.datatypes.values().flat_map(|it| it.fields()).any(is_named))
    {
        let ty = program.type_text(whole, &params, definition.module);
        diagnostics
            .error(
                definition.name.span,
                format!("`{}` is used as a type, but it fits any `{ty}`", definition.name),
            )
            .help("say which in one alternative: `(_ : int)`");
        program.definitions[id].scheme = Ty::plain(Head::Error).into();
        return;
    }
    let context = Ty::new(Head::Data(data), Ty::params(params.len()));
    let ty = Ty::relation(vec![context, hole.clone()], vec![whole.clone()]);
    // Until it has its frames, a context can do what the terms that they come from can.
    let whole = whole.clone();
    program.add_variant(&program.general_type(data), "BOX", vec![whole]);
    program.definitions[plug].scheme = Scheme { params: params.clone(), ty };
    program.datatypes[data].params = params;
}
