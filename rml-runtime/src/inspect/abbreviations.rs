//! Names for the large inputs that a derivation passes on unchanged, such as environments.

use std::collections::BTreeMap;

use super::call::Call;
use super::table::Form;
use super::value::Value;
use crate::text::Printer;

/// An input is large from so many bytes on.
const LARGE: usize = 60;
/// Inputs are told apart by their text, so a longer one than this gets no name.
const LONGEST_COMPARED: usize = 100_000;
/// About how much of its term a definition shows.
const LONGEST_DEFINITION: usize = 1000;

#[derive(Default)]
pub(super) struct Abbreviations {
    /// It calls an unknown the same in all the inputs.
    printer: Printer,
    /// The text of each large input, and its index in `inputs`.
    indices: BTreeMap<String, usize>,
    inputs: Vec<Input>,
    /// `name = term`, for each name that has been used.
    pub definitions: Vec<String>,
}

#[derive(Default)]
struct Input {
    is_passed_on: bool,
    name: Option<String>,
}

/// For each input of a call, which of the large ones it is.
pub(super) type Large = Vec<Option<usize>>;

impl Abbreviations {
    /// What a judgement or a step is about is always written out.
    pub fn find(&mut self, call: &Call) -> Large {
        let subjects = usize::from(call.subject.form != Form::Relation);
        let inputs = call.inputs();
        inputs[..inputs.len().saturating_sub(subjects)].iter().map(|it| self.index(it)).collect()
    }

    fn index(&mut self, input: &Value) -> Option<usize> {
        let text = self.printer.with_limit(LONGEST_COMPARED, |printer| input.text(printer));
        if input.is_frozen() || !(LARGE..LONGEST_COMPARED).contains(&text.len()) {
            return None;
        }
        let index = *self.indices.entry(text).or_insert(self.inputs.len());
        self.inputs.resize_with(self.indices.len(), Input::default);
        Some(index)
    }

    /// Notes what a call has in the same place as its premise.
    pub fn compare(&mut self, call: &Large, premise: &Large) {
        for pair in call.iter().zip(premise) {
            if let (Some(index), Some(other)) = pair
                && index == other
            {
                self.inputs[*index].is_passed_on = true;
            }
        }
    }

    /// The name of an input, if it deserves one. The first use defines it.
    pub fn name(&mut self, index: usize, value: &Value, printer: &mut Printer) -> Option<String> {
        let input = &mut self.inputs[index];
        if input.is_passed_on && input.name.is_none() {
            let name = format!("Γ{}", self.definitions.len() + 1);
            let term = printer.with_limit(LONGEST_DEFINITION, |printer| value.text(printer));
            self.definitions.push(format!("{name} = {term}"));
            input.name = Some(name);
        }
        input.name.clone()
    }
}
