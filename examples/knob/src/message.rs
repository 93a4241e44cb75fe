//! The words for each error, and how one is drawn.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use rml_runtime::{Error, Span};

use crate::rules::types::{Problem, Ty};
use crate::rules::values::Fault;

pub struct Message {
    pub title: String,
    pub label: String,
    pub span: Option<Span>,
}

impl Message {
    pub fn of_problem(problem: &Problem, span: Option<Span>) -> Self {
        let (title, label) = match problem {
            Problem::Mismatch(expected, found) => (
                "mismatched types".into(),
                format!("expected {}, found {}", written(expected), written(found)),
            ),
            Problem::Undefined(name) => {
                (format!("`{name}` is not defined"), "not found above".into())
            }
            Problem::DefinedTwice(name) => {
                (format!("`{name}` is defined twice"), "again here".into())
            }
            Problem::NoValue(name) => (format!("`{name}` is a function"), "call it".into()),
            Problem::NoFunction(name) => (format!("`{name}` is no function"), "called here".into()),
            Problem::Arity(expected, found) => {
                ("wrong number of arguments".into(), format!("expected {expected}, found {found}"))
            }
        };
        Self { title, label, span }
    }

    pub fn of_fault(error: Error<Fault>) -> Self {
        let (title, span) = match error {
            Error::Raised { error: Fault::DivisionByZero, span } => {
                ("division by zero".into(), span)
            }
            Error::Raised { error: Fault::Overflow, span } => {
                ("the number is too large".into(), span)
            }
            Error::Raised { error: Fault::Unset(name), span } => {
                (format!("`{name}` is not set"), span)
            }
            Error::Failed => ("a well-typed program is stuck, which is a bug in knob".into(), None),
        };
        Self { title, label: "while computing this".into(), span }
    }

    pub fn render(&self, path: &str, text: &str) -> String {
        let mark =
            self.span.map(|span| AnnotationKind::Primary.span(span.range()).label(&self.label));
        let snippet = Snippet::source(text).path(path).annotations(mark);
        Renderer::plain().render(&[Level::ERROR.primary_title(&self.title).element(snippet)])
    }
}

fn written(ty: &Ty) -> String {
    match ty {
        Ty::Int => "int".into(),
        Ty::Bool => "bool".into(),
        Ty::Text => "text".into(),
        Ty::ListOf(item) => format!("[{}]", written(item)),
        Ty::Unknown(_) => "_".into(),
    }
}
