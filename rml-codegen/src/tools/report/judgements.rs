//! The class of a judgement, and what scheduling did to its rules.

use super::rule_title;
use crate::base::source::Sources;
use crate::program::types::{Head, Ty};
use crate::program::{Abilities, DefId, Finding, Program};

pub fn lines(
    program: &Program,
    abilities: &Abilities<'_>,
    id: DefId,
    sources: &Sources,
) -> Vec<String> {
    let definition = &program.definitions[id];
    let Some(judgement) = &definition.judgement else { return Vec::new() };
    let has =
        |test: fn(&Finding) -> bool| judgement.findings.iter().any(|(_, finding)| test(finding));
    let class = match () {
        () if has(|it| matches!(it, Finding::Unknown { is_circular: false, .. })) => "not safe",
        () if has(|it| matches!(it, Finding::Unknown { .. })) => "safe and circular",
        () if has(|it| matches!(it, Finding::Pass { .. })) => "safe and pseudo-circular",
        () => "safe and strongly non-circular",
    };
    let mut mentioned = Vec::new();
    definition.scheme.ty.for_each_head(&mut |head| {
        if let Head::Data(data) = head
            && abilities.holds_unknowns(&Ty::plain(head))
        {
            mentioned.push(&program.datatypes[data]);
        }
    });
    let method = match mentioned.into_iter().min_by_key(|datatype| !datatype.is_open) {
        Some(datatype) => {
            let name = program.qualified(&datatype.name, datatype.module, definition.module);
            format!("runs by unification, since `{name}` can hold unknowns")
        }
        None if has(|it| matches!(it, Finding::Unknown { .. })) => "runs by unification".to_owned(),
        None => "runs by matching".to_owned(),
    };
    let findings = judgement.findings.iter().map(|(rule, finding)| {
        format!("{} {}", rule_title(definition, *rule, sources), describe(program, finding))
    });
    [format!("is {class}, and {method}")].into_iter().chain(findings).collect()
}

fn describe(program: &Program, finding: &Finding) -> String {
    let list = |numbers: &[usize], base: usize| {
        numbers.iter().map(|number| (number + base).to_string()).collect::<Vec<_>>().join(", ")
    };
    match finding {
        Finding::Order(order) => format!("runs its premises in the order {}", list(order, 0)),
        Finding::Pass { of, inputs, outputs } => {
            let called = &program.definitions[*of];
            let inherited =
                called.judgement.as_ref().map_or(0, |judgement| judgement.shape.inherited);
            let source = |&input: &usize| match input {
                _ if input == inherited => "the subject".to_owned(),
                _ => format!("inherited attribute {}", input + 1),
            };
            let sources: Vec<_> = inputs.iter().map(source).collect();
            let sources =
                if sources.is_empty() { "nothing".to_owned() } else { sources.join(" and ") };
            format!(
                "takes an earlier pass of `{}` for result {}, from {sources}",
                called.name,
                list(outputs, 1)
            )
        }
        Finding::Unknown { variable, is_circular } => {
            let reason = if *is_circular { "it depends on itself" } else { "nothing computes it" };
            let name = variable.as_ref().map_or("_", |name| &name.text);
            format!("makes `{name}` an unknown, since {reason}")
        }
    }
}
