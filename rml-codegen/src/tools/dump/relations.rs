//! Core relations, in nearly the notation of the source.

use super::{applied, distinct, joined, sequence};
use crate::base::ids::Table;
use crate::program::{
    Body, Case, Datatype, DefId, Exp, ExpKind, Goal, GoalKind, LocalId, Pattern, PatternKind,
    Program, Rule,
};

pub fn text(program: &Program) -> String {
    let names = program
        .definitions
        .values()
        .map(|it| program.qualified(&it.name, it.module, program.roots[0]));
    let names: Vec<_> = names.collect();
    let names = distinct(names.iter().map(|name| Some(name.as_str()))).collect();
    let datatypes = program.datatypes.values().map(|it| datatype(program, it));
    let shown = program.definitions.iter().filter(|(_, it)| !matches!(it.body, Body::Builtin(_)));
    let definitions = shown.map(|(id, _)| definition(program, &names, id));
    datatypes.chain(definitions).collect::<Vec<_>>().join("\n")
}

fn datatype(program: &Program, datatype: &Datatype) -> String {
    let constructors = datatype.constructors.iter().map(|constructor| {
        applied(constructor.name.to_string(), &constructor.fields, |field| {
            program.type_text(field, &datatype.params, datatype.module)
        })
    });
    let params: String = datatype.params.iter().map(|param| format!("{} ", param.name)).collect();
    format!(
        "datatype {params}{} = {}\n",
        datatype.name,
        constructors.collect::<Vec<_>>().join(" | ")
    )
}

fn definition(program: &Program, names: &Table<DefId, String>, id: DefId) -> String {
    let definition = &program.definitions[id];
    let (name, scheme) = (&names[id], &definition.scheme);
    let keyword = if definition.is_val { "val" } else { "relation" };
    let ty = program.type_text(&scheme.ty, &scheme.params, definition.module);
    let mut text = format!("{keyword} {name}: {ty}\n");
    for param in &scheme.params {
        for ability in param.bounds.iter() {
            text += &format!("  where {}: {ability:?}\n", param.name);
        }
    }
    for rule in definition.rules() {
        let locals = rule.locals.values().map(|local| local.name.as_ref().map(|name| &*name.text));
        text += &RuleWriter { program, names, locals: distinct(locals).collect() }.rule(name, rule);
    }
    text
}

struct RuleWriter<'a> {
    program: &'a Program,
    names: &'a Table<DefId, String>,
    locals: Table<LocalId, String>,
}

impl RuleWriter<'_> {
    fn rule(&self, relation: &str, rule: &Rule) -> String {
        let arguments = joined(&rule.arguments, |it| self.pattern(it));
        let results = match &rule.results {
            Some(results) => sequence(results, |it| self.exp(it)),
            None => "fail".to_owned(),
        };
        let conclusion = format!("{relation}({arguments}) => {results}");
        if rule.premises.is_empty() {
            return format!("  axiom {conclusion}\n");
        }
        let premises = self.goals(&rule.premises, "\n      & ");
        format!("  rule  {premises}\n        --- {conclusion}\n")
    }

    fn goals(&self, goals: &[Goal], separator: &str) -> String {
        goals.iter().map(|goal| self.goal(goal)).collect::<Vec<_>>().join(separator)
    }

    fn goal(&self, goal: &Goal) -> String {
        match &goal.kind {
            GoalKind::Call { callee, arguments, results } => {
                let call =
                    format!("{}({})", self.exp(callee), joined(arguments, |it| self.exp(it)));
                if results.is_empty() {
                    return call;
                }
                format!("{call} => {}", sequence(results, |it| self.pattern(it)))
            }
            GoalKind::Equal(left, right) => format!("{} = {}", self.exp(left), self.exp(right)),
            GoalKind::Let(pattern, value) => {
                format!("let {} = {}", self.pattern(pattern), self.exp(value))
            }
            GoalKind::Not(goals) => format!("not ({})", self.goals(goals, " & ")),
        }
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        match &pattern.kind {
            PatternKind::Wildcard => "_".to_owned(),
            PatternKind::Bind(local, inner) => match inner.kind {
                PatternKind::Wildcard => self.locals[*local].clone(),
                _ => format!("{} as {}", self.locals[*local], self.pattern(inner)),
            },
            PatternKind::Case(case, fields) => {
                applied(self.case(case), fields, |it| self.pattern(it))
            }
        }
    }

    fn exp(&self, exp: &Exp) -> String {
        match &exp.kind {
            ExpKind::Local(local) => self.locals[*local].clone(),
            ExpKind::Global(instance) => self.names[instance.definition].clone(),
            ExpKind::Construct(case, fields) => applied(self.case(case), fields, |it| self.exp(it)),
            ExpKind::List(parts) => applied("cons".to_owned(), parts, |it| self.exp(it)),
            ExpKind::Error => "?".to_owned(),
        }
    }

    fn case(&self, case: &Case) -> String {
        self.program.case_text(case, self.program.roots[0])
    }
}
