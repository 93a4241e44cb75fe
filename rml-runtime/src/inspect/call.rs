//! A call, and how it is written.

use std::fmt;

use super::table::{Form, Subject};
use super::value::Value;
use crate::text::Printer;

/// A relation, a judgement, a reduction or a transition, with its inputs.
#[derive(Clone)]
pub struct Call {
    pub(super) subject: &'static Subject,
    /// The inputs, and then the entities.
    pub(super) values: Vec<Value>,
}

impl Call {
    /// The name of what is called.
    pub fn name(&self) -> &'static str {
        self.subject.name
    }

    /// The arguments. Those of a judgement are what stands before the turnstile, and then the subject.
    pub fn inputs(&self) -> &[Value] {
        &self.values[..self.values.len() - self.subject.given.len()]
    }

    /// The value that an inherited or a mutable entity had as the call began.
    pub fn entity(&self, name: &str) -> Option<&Value> {
        self.values
            .get(self.inputs().len() + self.subject.given.iter().position(|given| *given == name)?)
    }

    pub(super) fn is_part(&self) -> bool {
        self.subject.form == Form::Part
    }

    /// With `outputs`, it is a conclusion, and is written as the rules write one.
    pub(super) fn text(&self, outputs: Option<&[Value]>, printer: &mut Printer) -> String {
        self.abbreviated(&[], outputs, printer)
    }

    /// Likewise, with `names` for the inputs that have one.
    pub(super) fn abbreviated(
        &self,
        names: &[Option<String>],
        outputs: Option<&[Value]>,
        printer: &mut Printer,
    ) -> String {
        let inputs = self.inputs().iter().enumerate().map(|(index, input)| {
            names.get(index).cloned().flatten().unwrap_or_else(|| input.text(printer))
        });
        let (name, mut inputs) = (self.subject.name, inputs.collect::<Vec<_>>());
        let outputs =
            outputs.map(|values| values.iter().map(|it| it.text(printer)).collect::<Vec<_>>());
        let text = match (self.subject.form, outputs) {
            (Form::Sequent(separator), outputs) => {
                let subject = inputs.pop().unwrap_or_default();
                let left = format!("{} |- {subject}", inputs.join(", "));
                match outputs {
                    Some(outputs) => format!("{left} {separator} {}", outputs.join(", ")),
                    None => format!("{name}({})", left.trim_start()),
                }
            }
            (Form::Relating(symbol, separator), outputs) => {
                let pair = inputs.split_off(inputs.len().saturating_sub(2));
                let turnstile = if inputs.is_empty() { "" } else { " |- " };
                let left = inputs.join(", ") + turnstile + &pair.join(&format!(" {symbol} "));
                match outputs {
                    Some(outputs) => format!("{left} {separator} {}", outputs.join(", ")),
                    None => format!("{name}({left})"),
                }
            }
            (Form::Step(arrow), Some(outputs)) => {
                format!("{} {arrow} {}", inputs.concat(), outputs.concat())
            }
            (Form::Axiom, Some(outputs)) => format!("{} ==> {}", inputs.concat(), outputs.concat()),
            (_, Some(outputs)) if !outputs.is_empty() => {
                format!("{name}({}) => {}", inputs.join(", "), together(&outputs))
            }
            _ => format!("{name}({})", inputs.join(", ")),
        };
        text.trim().to_owned()
    }
}

pub(crate) fn together(texts: &[String]) -> String {
    if let [only] = texts { only.clone() } else { format!("({})", texts.join(", ")) }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text(None, &mut Printer::shortening()))
    }
}
