//! The types of `x.name` and `x.[i]`, which follow from the type of `x`.

use super::RuleChecker;
use crate::base::source::Span;
use crate::check::infer::classes::Class;
use crate::program::types::{Head, Ty};
use crate::program::{DataId, Datatype, Exp, Goal, GoalKind, Visibility};

impl RuleChecker<'_> {
    pub(super) fn selects(&self, goal: &Goal) -> bool {
        ["select_field", "select_element"].iter().any(|it| self.program.calls_builtin(goal, it))
    }

    /// Whether a later goal may yet tell what a selection selects from.
    pub(super) fn awaits_container(&mut self, goal: &Goal) -> bool {
        let Some(whole) =
            goal.arguments().first().and_then(Exp::as_local).filter(|_| self.selects(goal))
        else {
            return false;
        };
        matches!(self.unifier.known(&self.locals[whole].ty).head(), Head::Unknown(_))
            && self.label(goal).is_none_or(|label| self.owners_of(&label).len() > 1)
    }

    fn label(&self, goal: &Goal) -> Option<String> {
        self.program.calls_builtin(goal, "select_field").then(|| goal.arguments()[1].text())
    }

    fn can_see_fields(&self, datatype: &Datatype) -> bool {
        datatype.module == self.definition.module || datatype.visibility == Visibility::Public
    }

    /// The datatypes that have a field of this name.
    fn owners_of(&self, label: &str) -> Vec<DataId> {
        let datatypes = self.program.datatypes.iter().filter(|it| self.can_see_fields(it.1));
        datatypes
            .map(|it| it.0)
            .filter(|&it| !self.program.fields_named(it, label).is_empty())
            .collect()
    }

    pub(super) fn selection(&mut self, goal: &mut Goal) {
        let (label, span) = (self.label(goal), goal.span);
        let GoalKind::Call { callee, arguments, results } = &mut goal.kind else { return };
        let [whole, selector] = &mut arguments[..] else { return };
        let ty = self.infer(whole);
        let part = match label {
            Some(label) => self.field_type(&ty, &label, selector.span),
            None => self.element_type(&ty, selector, span),
        };
        let part = part.unwrap_or_else(|| Ty::plain(Head::Error));
        self.pattern(&results[0], &part);
        callee.ty = Ty::relation(vec![ty, selector.ty.clone()], vec![part]);
    }

    fn field_type(&mut self, whole: &Ty, label: &str, span: Span) -> Option<Ty> {
        let (mut ty, program) = (self.unifier.decided(whole), self.program);
        if let Head::Unknown(_) = ty.head() {
            let data = self.only_owner(label, span)?;
            ty = Ty::new(
                Head::Data(data),
                self.unifier.fresh_types(program.datatypes[data].params.len()),
            );
            self.expect(whole, &ty, span);
        }
        let text = self.text(&ty);
        let data = match ty.head() {
            Head::Error => return None,
            Head::Data(data) if self.can_see_fields(&program.datatypes[data]) => data,
            head => {
                let error = self
                    .diagnostics
                    .error(span, format!("the type `{text}` has no field `{label}`"));
                match head {
                    Head::Data(_) => {
                        error.help("its constructors are not in the interface of its module")
                    }
                    _ => error.help(
                        "only a constructor has named fields; a relation is called as `f(x)`",
                    ),
                };
                return None;
            }
        };
        let (datatype, fields) = (&program.datatypes[data], program.fields_named(data, label));
        let types: Vec<_> = fields
            .iter()
            .map(|(case, index)| program.field_types(case, &ty).swap_remove(*index))
            .collect();
        let Some(first) = types.first() else {
            let labels = datatype.constructors.iter().flat_map(|it| it.labels.iter().flatten());
            self.diagnostics
                .error(span, format!("the type `{text}` has no field `{label}`"))
                .note(datatype.name.span, "it is declared here")
                .suggest(label, labels.map(|it| &**it));
            return None;
        };
        if let Some(other) = types.iter().find(|it| self.unifier.unify(first, it).is_err()) {
            let label = format!(
                "it is `{}` in one, and `{}` in another",
                self.text(first),
                self.text(other)
            );
            self.diagnostics
                .error(
                    span,
                    format!("the constructors of `{text}` give this field different types"),
                )
                .label(label)
                .help("match the constructor instead");
            return None;
        }
        Some(first.clone())
    }

    fn only_owner(&mut self, label: &str, span: Span) -> Option<DataId> {
        let program = self.program;
        match self.owners_of(label)[..] {
            [only] => return Some(only),
            [] => {
                let constructors = program.datatypes.values().flat_map(|it| &it.constructors);
                let labels = constructors.flat_map(|it| it.labels.iter().flatten());
                self.diagnostics
                    .error(span, format!("no datatype has a field `{label}`"))
                    .suggest(label, labels.map(|it| &**it));
            }
            [one, other, ..] => {
                let [one, other] = [one, other].map(|it| self.text(&program.general_type(it)));
                self.diagnostics
                    .error(span, format!("both `{one}` and `{other}` have a field `{label}`"))
                    .help(format!(
                        "give the relation a signature, or state the type: `(x : {one}).{label}`"
                    ));
            }
        }
        None
    }

    fn element_type(&mut self, whole: &Ty, index: &mut Exp, span: Span) -> Option<Ty> {
        let mut ty = self.unifier.decided(whole);
        if let Head::Unknown(_) = ty.head() {
            let (key, element) = (self.infer(index), self.unifier.fresh());
            let head = self.unifier.known(&key).head();
            let is_position = matches!(head, Head::Unknown(_)) || Class::Integer.admits(head);
            ty = if is_position { element.list() } else { Ty::new(Head::Map, vec![key, element]) };
            self.expect(whole, &ty, span);
        }
        let position = self.unifier.fresh_in(Some(Class::Integer));
        let (key, element) = match (ty.head(), ty.args()) {
            (Head::List | Head::Vector, [element]) => (position, element.clone()),
            (Head::Bytes, _) => (position, Ty::plain(Head::BYTE)),
            (Head::Map, [key, value]) => (key.clone(), value.clone()),
            (head, _) => {
                let message = format!("a value of type `{}` has no `.[i]`", self.text(&ty));
                if head != Head::Error {
                    self.diagnostics.error(span, message).help(match head {
                        Head::String => "write `string_nth(s, i)`",
                        Head::Array => "write `array_nth(a, i)`",
                        _ => "only a list, a vector, `bytes` and a map have",
                    });
                }
                self.infer(index);
                return None;
            }
        };
        self.exp(index, &key);
        Some(element)
    }
}
