//! Building by name, selecting and updating. The last two become calls of built-ins, since only
//! types can tell what they mean.

use std::rc::Rc;

use super::RuleResolver;
use crate::base::diagnostic::count;
use crate::base::source::Span;
use crate::check::resolve::scope::Value;
use crate::program::{Case, Exp, ExpKind, GoalKind, Pattern};
use crate::syntax::{Assignment, Name, Path, Selector, Term, TermKind};

impl RuleResolver<'_, '_> {
    /// The variable or the val before the dot of `path`, unless a module has that name.
    pub fn as_record(&self, path: &Path) -> Option<Path> {
        let name = path.module.as_ref().filter(|it| !self.resolver.is_module(it, self.module))?;
        let is_val = |value: &Value| matches!(value, Value::Definition(id) if self.resolver.program.definitions[*id].is_val);
        let is_value = self.visible.contains_key(&name.text)
            || self.resolver.global(&name.text, self.module).is_some_and(is_val);
        is_value.then(|| Path { module: None, name: name.clone() })
    }

    pub fn field(&mut self, whole: Exp, name: &Name, span: Span) -> Exp {
        let label = Exp { span: name.span, ..Exp::string(&name.text) };
        self.builtin_result("select_field", vec![whole, label], span)
    }

    pub fn select(&mut self, whole: Exp, selector: &Selector, span: Span) -> Exp {
        let index = selector.index().map(|index| self.exp(index));
        self.select_with(whole, selector, index, span)
    }

    fn select_with(
        &mut self,
        whole: Exp,
        selector: &Selector,
        index: Option<Exp>,
        span: Span,
    ) -> Exp {
        match selector {
            Selector::Field(name) => self.field(whole, name, span),
            Selector::Index(..) => self.builtin_result(
                "select_element",
                [whole].into_iter().chain(index).collect(),
                span,
            ),
        }
    }

    pub fn builtin_result(&mut self, name: &str, arguments: Vec<Exp>, span: Span) -> Exp {
        let result = self.result_of(self.builtin(name, span), arguments, span);
        self.untyped(result, span)
    }

    /// A variable for the value of `term`, so that it is built once and has one type.
    pub fn named_exp(&mut self, term: &Term) -> Exp {
        let value = self.exp(term);
        if matches!(value.kind, ExpKind::Local(_) | ExpKind::Construct(Case::Literal(_), _)) {
            return value;
        }
        let local = self.unnamed(term.span);
        self.push(GoalKind::Let(Pattern::variable(local, term.span), value), term.span);
        Exp::local(&self.locals, local, term.span)
    }

    /// All that can fail comes before the first change, as far as no path goes through what an
    /// earlier one has set. Nothing then needs the old value, and it changes in place.
    pub fn update(&mut self, whole: &Term, assignments: &[Assignment], span: Span) -> Exp {
        let mut whole = self.named_exp(whole);
        let mut operands = Vec::new();
        for Assignment { path, value } in assignments {
            let indices: Vec<_> = path.iter().map(|it| Some(self.named_exp(it.index()?))).collect();
            operands.push((indices, self.exp(value)));
        }
        let mut changes = Vec::<(&[Selector], Vec<Exp>)>::new();
        for (Assignment { path, .. }, (indices, value)) in assignments.iter().zip(operands) {
            if let Some((earlier, _)) =
                changes.iter().find(|it| it.0.len() == path.len() && is_same_field(it.0, path))
            {
                let error = self
                    .resolver
                    .diagnostics
                    .error(path[path.len() - 1].span(), "this field is set twice");
                error.note(earlier[earlier.len() - 1].span(), "it is first set here");
            }
            if changes.iter().any(|(earlier, _)| may_lead_to(earlier, path)) {
                whole = self.assign(whole, &mut changes, span);
            }
            let mut place = whole.clone();
            for (selector, index) in path.iter().zip(indices) {
                place =
                    self.select_with(place, selector, index, path[0].span().to(selector.span()));
            }
            changes.push((path, vec![Exp::int(path.len()), place, value]));
        }
        self.assign(whole, &mut changes, span)
    }

    fn assign(
        &mut self,
        whole: Exp,
        changes: &mut Vec<(&[Selector], Vec<Exp>)>,
        span: Span,
    ) -> Exp {
        changes.drain(..).fold(whole, |whole, (_, operands)| {
            self.builtin_result("assign", [vec![whole], operands].concat(), span)
        })
    }

    /// Positional fields, then named ones. They are computed as they are written.
    pub fn named_fields(
        &mut self,
        constructor: &Path,
        terms: &[Term],
        labels: &[Option<Rc<str>>],
        span: Span,
    ) -> Option<Vec<Exp>> {
        let (mut fields, mut is_sound) = (vec![None; labels.len()], true);
        let positional =
            terms.iter().take_while(|it| !matches!(it.kind, TermKind::Field(..))).count();
        for (position, term) in terms.iter().enumerate() {
            let (name, value) = match &term.kind {
                TermKind::Field(name, value) => (Some(name), self.exp(value)),
                _ => (None, self.exp(term)),
            };
            let index = match name {
                Some(name) => labels.iter().position(|label| label.as_ref() == Some(&name.text)),
                None => Some(position).filter(|_| position < positional.min(labels.len())),
            };
            let diagnostics = &mut *self.resolver.diagnostics;
            match (index, name) {
                (Some(index), _) if fields[index].is_none() => {
                    fields[index] = Some(value);
                    continue;
                }
                (Some(_), Some(name)) => {
                    diagnostics.error(name.span, format!("the field `{name}` is given twice"))
                }
                (None, Some(name)) => diagnostics
                    .error(name.span, format!("`{constructor}` has no field `{name}`"))
                    .suggest(&name.text, labels.iter().flatten().map(|label| &**label)),
                (_, None) if position < positional => diagnostics.error(
                    term.span,
                    format!("`{constructor}` has only {}", count(labels.len(), "field")),
                ),
                (_, None) => {
                    diagnostics.error(term.span, "a positional field cannot follow a named one")
                }
            };
            is_sound = false;
        }
        let title = |index: usize| {
            labels[index].as_ref().map_or(format!("number {}", index + 1), |it| format!("`{it}`"))
        };
        let missing: Vec<_> =
            (0..labels.len()).filter(|&it| fields[it].is_none()).map(title).collect();
        if is_sound && !missing.is_empty() {
            let what = if missing.len() == 1 { "field" } else { "fields" };
            let message = format!("`{constructor}` lacks the {what} {}", missing.join(", "));
            self.resolver
                .diagnostics
                .error(span, message)
                .help("to change some fields of a value, write `{old with field = new}`");
        }
        fields.into_iter().collect::<Option<_>>().filter(|_| is_sound)
    }
}

fn is_same_field(one: &[Selector], other: &[Selector]) -> bool {
    let mut pairs = one.iter().zip(other);
    pairs.all(|pair| matches!(pair, (Selector::Field(a), Selector::Field(b)) if a.text == b.text))
}

/// Whether `path` may go through the place at the end of `earlier`.
fn may_lead_to(earlier: &[Selector], path: &[Selector]) -> bool {
    let mut pairs = earlier.iter().zip(path);
    earlier.len() < path.len()
        && !pairs.any(
            |pair| matches!(pair, (Selector::Field(a), Selector::Field(b)) if a.text != b.text),
        )
}
