//! Refuses programs whose instances, which Rust compiles one by one, have no bound.
//!
//! If `f` at `'a` calls `f` at `'a list`, Rust needs it at `'a list list` too, and so on. So each
//! type parameter is a node of a graph, with an edge to the parameters in the types that it is
//! given. On a cycle only a bare parameter may be given; elsewhere, sizes add up and must stay
//! within the limits.

use crate::base::diagnostic::Diagnostics;
use crate::base::ids::{Id, Table, id};
use crate::base::source::Span;
use crate::base::{graph, limits};
use crate::program::types::{Head, Ty};
use crate::program::{DataId, DefId, Program};

id! {
    /// A type parameter of some definition or datatype.
    ParamId
}

/// The parameter `to` is given `ty`, whose own parameters start at `from`.
struct Flow<'a> {
    from: ParamId,
    ty: &'a Ty,
    to: ParamId,
    span: Span,
}

pub fn refuse_unbounded_types(program: &Program, diagnostics: &mut Diagnostics) {
    let mut count = 0;
    let mut reserve = |params: usize| {
        count += params;
        ParamId::new(count - params)
    };
    let of_datatype: Table<DataId, _> =
        program.datatypes.map(|datatype| reserve(datatype.params.len()));
    let of_definition: Table<DefId, _> =
        program.definitions.map(|definition| reserve(definition.scheme.params.len()));
    let mut flows = Vec::new();
    for (data, datatype) in program.datatypes.iter() {
        for constructor in &datatype.constructors {
            let mut waiting: Vec<&Ty> = constructor.fields.iter().collect();
            while let Some(ty) = waiting.pop() {
                if let Head::Data(used) = ty.head() {
                    flows.extend(flows_into(
                        of_datatype[used],
                        ty.args(),
                        of_datatype[data],
                        constructor.name.span,
                    ));
                }
                waiting.extend(ty.args());
            }
        }
    }
    for (id, definition) in program.definitions.iter() {
        for rule in definition.rules() {
            rule.for_each_instance(&mut |instance, span| {
                flows.extend(flows_into(
                    of_definition[instance.definition],
                    &instance.type_args,
                    of_definition[id],
                    span,
                ));
            });
        }
    }
    check(count, &flows, diagnostics);
}

fn flows_into(
    to: ParamId,
    args: &[Ty],
    from: ParamId,
    span: Span,
) -> impl Iterator<Item = Flow<'_>> {
    args.iter().enumerate().map(move |(index, ty)| Flow { from, ty, to: offset(to, index), span })
}

fn offset(first: ParamId, index: usize) -> ParamId {
    ParamId::new(first.index() + index)
}

fn check(count: usize, flows: &[Flow<'_>], diagnostics: &mut Diagnostics) {
    let mut sources: Table<ParamId, Vec<ParamId>> = (0..count).map(|_| Vec::new()).collect();
    let mut inflows = sources.map(|_| Vec::new());
    for flow in flows {
        flow.ty.for_each_param(&mut |index| sources[flow.to].push(offset(flow.from, index)));
        inflows[flow.to].push(flow);
    }
    let components = graph::components(&sources);
    // The largest size and depth that each parameter can stand for.
    let mut largest = sources.map(|_| (1, 0));
    for members in &components.in_order {
        let mut bound = (1, 0);
        for flow in members.iter().flat_map(|&member| &inflows[member]) {
            let (mut size, mut depth, mut is_recursive) = (flow.ty.size(), 0, false);
            flow.ty.for_each_param(&mut |index| {
                let source = offset(flow.from, index);
                (size, depth) = (size + largest[source].0 - 1, depth.max(largest[source].1));
                is_recursive |= components.together(source, flow.to);
            });
            let depth = depth + flow.ty.depth();
            if is_recursive && !flow.ty.args().is_empty() {
                let error = diagnostics.error(flow.span, "this recursion is at ever larger types");
                error.help("Rust needs a copy for each type; recurse at the same type, or through a datatype that holds the nesting");
                return;
            }
            if size > limits::TYPE_SIZE || depth > limits::TYPE_DEPTH {
                return super::unify::report_too_large(flow.span, diagnostics);
            }
            bound = (size.max(bound.0), depth.max(bound.1));
        }
        for &member in members {
            largest[member] = bound;
        }
    }
}
