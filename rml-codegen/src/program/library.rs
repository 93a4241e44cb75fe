//! The built-in relations: their types, and what the optimiser may assume of them.
//!
//! The runtime has a function of the same name for each.

use heck::ToLowerCamelCase;

use super::comparison::Outcomes;
use super::types::Ability;

/// Built-ins that differ only in name.
pub struct Builtin {
    names: &'static str,
    ty: &'static str,
    /// Only the compiler can name it.
    pub is_internal: bool,
    /// Wherever its name can be a variable, it is one.
    pub yields: bool,
    pub can_fail: bool,
    pub effect: Effect,
    /// The arguments that it takes by value although they are no scalars.
    pub kept: &'static [usize],
    /// Its result is a reference into its first argument.
    pub borrows: bool,
    /// If it is a comparison, the outcomes for which it gives `true`.
    pub comparison: Option<Outcomes>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    None,
    ReadsLvar,
    ReadsArray,
    /// Looks into the arrays and the lvars of its argument.
    ReadsArgument,
    /// Makes the arrays and the lvars of its result.
    CreatesResult,
    CallsArgument,
    Binds,
    /// Makes something with an identity.
    Creates,
    /// Changes the world.
    Visible,
    /// Tells an inspector where a rule has come to. Rules share their premises as if it were not there.
    Marks,
    /// Likewise, but it is itself shared, just as a call with its arguments is.
    Accompanies,
}

const fn builtin(names: &'static str, ty: &'static str) -> Builtin {
    Builtin {
        names,
        ty,
        is_internal: false,
        yields: false,
        can_fail: false,
        effect: Effect::None,
        kept: &[],
        borrows: false,
        comparison: None,
    }
}

const fn internal(names: &'static str, ty: &'static str) -> Builtin {
    Builtin { is_internal: true, ..builtin(names, ty) }
}

/// Its name was free for variables when programs were first written, and stays so.
const fn later(names: &'static str, ty: &'static str) -> Builtin {
    Builtin { yields: true, ..builtin(names, ty) }
}

impl Builtin {
    /// Whether it is a method of the table of an inspected program.
    pub fn is_mark(&self) -> bool {
        matches!(self.effect, Effect::Marks | Effect::Accompanies)
    }

    const fn borrowing(self) -> Self {
        Self { borrows: true, ..self }
    }

    const fn fails(self) -> Self {
        Self { can_fail: true, ..self }
    }

    const fn effect(self, effect: Effect) -> Self {
        Self { effect, ..self }
    }

    const fn keeps(self, kept: &'static [usize]) -> Self {
        Self { kept, ..self }
    }

    const fn compares(self, outcomes: Outcomes) -> Self {
        Self { comparison: Some(outcomes), ..self }
    }
}

#[rustfmt::skip]
static BUILTINS: &[Builtin] = &[
    builtin("bool_and bool_or", "(bool, bool) => bool"),
    builtin("bool_not", "bool => bool"),
    builtin("if_exp", "(bool, 'a, 'a) => 'a"),
    builtin("fail", "() => ()").fails(),
    builtin("print", "'shown => ()").effect(Effect::Visible),
    builtin("tick", "() => int").effect(Effect::Visible),
    builtin("clock", "() => real").effect(Effect::Visible),
    builtin("show", "'shown => string").effect(Effect::ReadsArgument),
    builtin("read", "string => 'read").fails().effect(Effect::CreatesResult),
    builtin("int_add int_sub int_mul int_div int_mod", "(int, int) => int").fails(),
    builtin("int_abs int_neg", "int => int").fails(),
    builtin("int_max int_min", "(int, int) => int"),
    builtin("int_lt", "(int, int) => bool").compares(Outcomes::LESS),
    builtin("int_le", "(int, int) => bool").compares(Outcomes::AT_MOST),
    builtin("int_eq", "(int, int) => bool").compares(Outcomes::EQUAL),
    builtin("int_ne", "(int, int) => bool").compares(Outcomes::UNEQUAL),
    builtin("int_ge", "(int, int) => bool").compares(Outcomes::AT_LEAST),
    builtin("int_gt", "(int, int) => bool").compares(Outcomes::GREATER),
    builtin("real_lt", "(real, real) => bool").compares(Outcomes::LESS),
    builtin("real_le", "(real, real) => bool").compares(Outcomes::AT_MOST),
    builtin("real_eq", "(real, real) => bool").compares(Outcomes::EQUAL),
    builtin("real_ne", "(real, real) => bool").compares(Outcomes::UNEQUAL),
    builtin("real_ge", "(real, real) => bool").compares(Outcomes::AT_LEAST),
    builtin("real_gt", "(real, real) => bool").compares(Outcomes::GREATER),
    builtin("int_real", "int => real"),
    builtin("int_string", "int => string"),
    builtin("real_add real_sub real_mul real_max real_min", "(real, real) => real"),
    builtin("real_atan2", "(real, real) => real"),
    builtin("real_div real_mod real_pow", "(real, real) => real").fails(),
    builtin("real_abs real_neg real_floor real_log real_log10", "real => real"),
    builtin("real_exp real_sin real_cos real_atan real_asin", "real => real"),
    builtin("real_acos real_sinh real_cosh real_tanh", "real => real"),
    builtin("real_sqrt real_ln", "real => real").fails(),
    builtin("real_int", "real => int").fails(),
    builtin("real_string", "real => string"),
    builtin("char_int", "char => int"),
    builtin("int_char", "int => char").fails(),
    builtin("string_char_int string_length", "string => int"),
    builtin("int_string_char", "int => string").fails(),
    builtin("string_append", "(string, string) => string"),
    builtin("string_append_list string_char_list_string", "string list => string"),
    builtin("string_equal", "(string, string) => bool").compares(Outcomes::EQUAL),
    builtin("string_compare", "(string, string) => int"),
    builtin("string_int", "string => int").fails(),
    builtin("string_list", "string => char list"),
    builtin("list_string", "char list => string"),
    builtin("string_list_string_char", "string => string list"),
    builtin("string_nth string_get", "(string, int) => char").fails(),
    builtin("string_nth_string_char string_get_string_char", "(string, int) => string").fails(),
    builtin("string_setnth string_update", "(string, int, char) => string").fails(),
    builtin("string_setnth_string_char", "(string, int, string) => string").fails(),
    builtin("string_update_string_char", "(string, int, string) => string").fails(),
    builtin("list_append", "('a list, 'a list) => 'a list").keeps(&[1]),
    builtin("list_reverse", "'a list => 'a list"),
    builtin("list_length", "'a list => int"),
    builtin("list_member", "(''a, ''a list) => bool").effect(Effect::ReadsArgument),
    builtin("list_nth", "('a list, int) => 'a").fails(),
    builtin("list_delete", "('a list, int) => 'a list").fails(),
    builtin("list_vector", "'a list => 'a vector"),
    builtin("list_array", "'a list => 'a array").effect(Effect::Creates),
    builtin("list_map", "('a list, 'a => 'b) => 'b list").fails().effect(Effect::CallsArgument),
    builtin("vector_create", "(int, 'a) => 'a vector").fails().keeps(&[1]),
    builtin("vector_length", "'a vector => int"),
    builtin("vector_nth vector_get", "('a vector, int) => 'a").fails(),
    builtin("vector_setnth vector_update", "('a vector, int, 'a) => 'a vector").fails().keeps(&[0, 2]),
    builtin("vector_add", "('a vector, 'a) => 'a vector").keeps(&[0, 1]),
    builtin("vector_copy", "'a vector => 'a vector"),
    builtin("vector_list", "'a vector => 'a list"),
    builtin("vector_array", "'a vector => 'a array").effect(Effect::Creates),
    builtin("array_create", "(int, 'a) => 'a array").fails().keeps(&[1]).effect(Effect::Creates),
    builtin("array_length", "'a array => int"),
    builtin("array_nth array_get", "('a array, int) => 'a").fails().effect(Effect::ReadsArray),
    builtin("array_setnth array_update", "('a array, int, 'a) => 'a array").fails().keeps(&[2]).effect(Effect::Visible),
    builtin("array_add", "('a array, 'a) => 'a array").keeps(&[1]).effect(Effect::Creates),
    builtin("array_copy", "'a array => 'a array").effect(Effect::Creates),
    builtin("array_list", "'a array => 'a list").effect(Effect::ReadsArray),
    builtin("array_vector", "'a array => 'a vector").effect(Effect::ReadsArray),
    builtin("lvar_new", "() => 'a lvar").effect(Effect::Creates),
    builtin("lvar_get", "'a lvar => 'a option").effect(Effect::ReadsLvar),
    builtin("lvar_set", "('a lvar, 'a) => ()").fails().keeps(&[1]).effect(Effect::Binds),
    builtin("isvar", "'unified => bool").effect(Effect::ReadsLvar),
    builtin("identical", "(''a, ''a) => bool").effect(Effect::ReadsArgument),
    internal("unknown", "() => 'open").effect(Effect::Creates),
    internal("follow", "'open => 'open").keeps(&[0]).effect(Effect::ReadsLvar),
    internal("unify unify_finite", "('unified, 'unified) => ()").fails().effect(Effect::Binds),
    // The premise of an inference, until the axioms take its place.
    internal("rewrite", "'a => 'a").fails(),
    // Each takes a number that tells it from the others in its rule, and a name.
    internal("constant parameter", "(int, string) => 'a"),
    internal("watched_constant", "(int, string) => 'a").effect(Effect::Creates),
    internal("apply", "('a -> 'b, 'a) => 'b"),
    internal("close", "('a, 'scoped) => ('a -> 'scoped)").keeps(&[1]),
    internal("avoids", "('a, 'scoped) => ()").fails(),
    internal("avoids_unknowns seal", "('a, 'scoped) => ()").fails().effect(Effect::Binds),
    // Checks that ask for no bound: until their types are known, or with an abstraction that can walk the value.
    internal("pending_avoids", "('a, 'b) => ()").fails(),
    internal("pending_avoids_unknowns", "('a, 'b) => ()").fails().effect(Effect::Binds),
    internal("body_avoids", "('a, 'b, 'c -> 'b) => ()").fails(),
    internal("body_avoids_unknowns", "('a, 'b, 'c -> 'b) => ()").fails().effect(Effect::Binds),
    // The two ends of the scope of a hypothesis, until that is an argument.
    internal("assume discharge", "() => ()"),
    internal("map_push", "(('key, 'v list) map, 'key, 'v) => ('key, 'v list) map").keeps(&[0, 1, 2]),
    // The marks of a `with` clause, each with the initial value of its entity.
    internal("current take", "'a => 'a"),
    internal("put give", "('a, 'a) => ()"),
    internal("reverse_onto", "('a list, 'a list) => 'a list").keeps(&[0]),
    internal("first_some", "('a option, 'a option) => 'a option").keeps(&[0, 1]),
    internal("unwatched_list", "(bool, 'a list, 'a list) => 'a list").fails(),
    internal("unwatched_option", "(bool, 'a option, 'a option) => 'a option").fails(),
    // The two halves of indexing a vector. Each takes a position, and that of the first element.
    internal("vector_reaches", "('a vector, int, int) => ()").fails(),
    internal("vector_at", "('a vector, int, int) => 'a"),
    internal("vector_put", "('a vector, int, int, 'a) => 'a vector").keeps(&[0, 3]),
    internal("doubled", "int => int"),
    internal("is_untried", "(int, int) => ()").fails(),
    internal("impossible", "() => 'a"),
    internal("recall", "('a, int) => bool").fails(),
    internal("remember", "('a, int, bool) => bool"),
    internal("observe observe_changing", "'a => ()").effect(Effect::Marks),
    internal("observe_list observe_option", "('a, 'a) => ()").effect(Effect::Marks),
    internal("observe_opaque failed framed", "() => ()").effect(Effect::Marks),
    internal("entered exited matched concluded", "int => ()").effect(Effect::Marks),
    internal("reached", "(int, int) => ()").effect(Effect::Marks),
    internal("ticket", "(int, 'a) => int").effect(Effect::Accompanies),
    later("span_of", "'spanned => span").fails().effect(Effect::ReadsArgument),
    later("span_range", "span => (int, int)"),
    internal("place", "'spanned => span option").effect(Effect::ReadsArgument),
    internal("with_span", "('located, span option) => 'located").keeps(&[0, 1]),
    // It never returns. Errors without a span get that of the last `locate`.
    internal("raise", "('e, span option) => () raises 'e").keeps(&[0, 1]).effect(Effect::Visible),
    internal("locate", "'spanned => ()"),
    // The span that an error would get.
    internal("here", "() => span option"),
    internal("resolve", "'unified => 'unified").effect(Effect::ReadsLvar),
    // `g else e` is `guard & g & otherwise & raise e & guarded`, and `try` takes a relation and its arguments.
    internal("guard otherwise guarded try", "() => ()"),
    builtin("map_empty", "('k, 'v) map"),
    builtin("map_get", "(('key, 'v) map, 'key) => 'v").fails(),
    builtin("map_has", "(('key, 'v) map, 'key) => bool"),
    builtin("map_set", "(('key, 'v) map, 'key, 'v) => ('key, 'v) map").keeps(&[0, 1, 2]),
    builtin("map_remove", "(('key, 'v) map, 'key) => ('key, 'v) map").keeps(&[0]),
    builtin("map_union", "(('key, 'v) map, ('key, 'v) map) => ('key, 'v) map"),
    builtin("map_size", "('k, 'v) map => int"),
    builtin("map_list", "('k, 'v) map => ('k * 'v) list"),
    builtin("list_map_of", "('key * 'v) list => ('key, 'v) map"),
    later("set_empty", "'a set"),
    later("vector_empty", "'a vector"),
    later("set_add", "('key set, 'key) => 'key set").keeps(&[0, 1]),
    later("set_remove", "('key set, 'key) => 'key set").keeps(&[0]),
    later("set_has", "('key set, 'key) => bool"),
    later("set_union set_intersection set_difference", "('key set, 'key set) => 'key set"),
    later("set_size", "'a set => int"),
    later("set_list", "'a set => 'a list"),
    later("list_set", "'key list => 'key set"),

    // The operators. At `int` and `real`, inference puts the built-ins of those types in their place.
    internal("number_add number_sub number_mul number_div number_mod", "('integer, 'integer) => 'integer").fails().keeps(&[0, 1]),
    internal("number_neg", "'integer => 'integer").fails().keeps(&[0]),
    internal("float_add float_sub float_mul", "('float, 'float) => 'float").keeps(&[0, 1]),
    internal("float_div float_mod float_pow", "('float, 'float) => 'float").fails().keeps(&[0, 1]),
    internal("float_neg", "'float => 'float").keeps(&[0]),
    internal("float_lt", "('float, 'float) => bool").compares(Outcomes::LESS),
    internal("float_le", "('float, 'float) => bool").compares(Outcomes::AT_MOST),
    internal("float_eq", "('float, 'float) => bool").compares(Outcomes::EQUAL),
    internal("float_ne", "('float, 'float) => bool").compares(Outcomes::UNEQUAL),
    internal("float_ge", "('float, 'float) => bool").compares(Outcomes::AT_LEAST),
    internal("float_gt", "('float, 'float) => bool").compares(Outcomes::GREATER),
    internal("value_lt", "('key, 'key) => bool").compares(Outcomes::LESS),
    internal("value_le", "('key, 'key) => bool").compares(Outcomes::AT_MOST),
    internal("value_eq", "(''a, ''a) => bool").compares(Outcomes::EQUAL).effect(Effect::ReadsArgument),
    internal("value_ne", "(''a, ''a) => bool").compares(Outcomes::UNEQUAL).effect(Effect::ReadsArgument),
    internal("value_ge", "('key, 'key) => bool").compares(Outcomes::AT_LEAST),
    internal("value_gt", "('key, 'key) => bool").compares(Outcomes::GREATER),

    later("wrapping_add wrapping_sub wrapping_mul bit_and bit_or bit_xor", "('integer, 'integer) => 'integer").keeps(&[0, 1]),
    later("bit_not", "'integer => 'integer").keeps(&[0]),
    later("shift_left shift_right", "('integer, int) => 'integer").fails().keeps(&[0]),
    later("cast", "'number => 'number2").keeps(&[0]),
    later("convert", "'number => 'number2").fails().keeps(&[0]),

    later("bytes_empty", "bytes"),
    later("bytes_create", "(int, u8) => bytes").fails(),
    later("bytes_length", "bytes => int"),
    later("bytes_slice", "(bytes, int, int) => bytes").fails(),
    later("bytes_load", "(bytes, int) => 'number").fails(),
    later("bytes_store", "(bytes, int, 'number) => bytes").fails().keeps(&[0, 2]),
    later("bytes_write", "(bytes, int, bytes) => bytes").fails().keeps(&[0, 2]),
    later("bytes_grow", "(bytes, int, u8) => bytes").fails().keeps(&[0]),
    later("bytes_list", "bytes => u8 list"),
    later("list_bytes", "u8 list => bytes"),
    // The two halves of changing a block.
    internal("bytes_can_store", "(bytes, int, 'number) => ()").fails().keeps(&[2]),
    internal("bytes_do_store", "(bytes, int, 'number) => bytes").keeps(&[0, 2]),
    internal("bytes_can_write", "(bytes, int, bytes) => ()").fails(),
    internal("bytes_do_write", "(bytes, int, bytes) => bytes").keeps(&[0, 2]),

    // `x.name`, `x.[i]`, and `{x with path = v}`, which takes `x`, the length of the path, what it selects, and `v`.
    internal("select_field", "('a, string) => 'b").fails(),
    internal("select_element", "('a, 'b) => 'c").fails(),
    internal("assign", "('a, int, 'b, 'b) => 'a"),
    internal("list_element", "('a list, int) => 'a").fails().borrowing(),
    internal("vector_element", "('a vector, int) => 'a").fails().borrowing(),
    internal("map_element", "(('key, 'v) map, 'key) => 'v").fails().borrowing(),

    // `if c then a else b` is `branch c & let r = a & other_branch & let r = b & joined`.
    internal("branch", "bool => ()"),
    internal("other_branch joined", "() => ()"),
    // An ellipsis is `each & ... & done`. Within it, these tie a sequence to its present element.
    internal("each done", "() => ()"),
    internal("element", "'a list => 'a"),
    internal("collect", "'a => 'a list"),
    internal("times", "int => ()"),
    // Each way to cut a list in two, the shortest front first.
    internal("split", "'a list => ('a list, 'a list)"),
    internal("same_length", "(int, int) => ()").fails(),
    internal("list_prefix", "('a list, int, 'a list) => 'a list").keeps(&[2]),
    internal("list_concat", "('a list list, 'a list) => 'a list").keeps(&[1]),

    later("debug_print", "(string, 'shown) => ()").effect(Effect::Visible),
    later("debug_show_depth", "int => ()"),
    later("debug", "(string, int, int, int, int, string, string) => ()"),
];

pub fn find(name: &str) -> &'static Builtin {
    let found = BUILTINS.iter().find(|builtin| builtin.names.split(' ').any(|known| known == name));
    found.expect("the interface is made from the table")
}

/// What the name of a type variable in the table asks of its type.
pub fn ability_of(type_variable: &str) -> Option<Ability> {
    match type_variable {
        "'key" => Some(Ability::Order),
        "'shown" => Some(Ability::Show),
        "'read" => Some(Ability::Read),
        "'unified" => Some(Ability::Unify),
        "'scoped" => Some(Ability::Scoped),
        "'spanned" => Some(Ability::Spanned),
        "'located" => Some(Ability::Located),
        "'open" => Some(Ability::Open),
        "'number" | "'number2" => Some(Ability::Number),
        "'integer" => Some(Ability::Integer),
        "'float" => Some(Ability::Float),
        _ => None,
    }
}

/// The second spelling of a built-in's name.
pub fn camel_case(name: &str) -> String {
    name.replace("setnth", "set_nth").to_lower_camel_case()
}

/// The library as the text of a module.
pub fn interface() -> String {
    let mut text = "module RML:\n".to_owned();
    for builtin in BUILTINS {
        let keyword = if builtin.ty.contains("=>") { "relation" } else { "val" };
        text.extend(
            builtin.names.split(' ').map(|name| format!("  {keyword} {name}: {}\n", builtin.ty)),
        );
    }
    text + "end\n"
}
