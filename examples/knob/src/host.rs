//! What a configuration can ask of the machine that it is made on.

use std::collections::HashMap;

use rml_runtime::Str;

use crate::rules::values::Fault;

pub struct Host<'a> {
    pub variables: &'a HashMap<String, String>,
}

impl Host<'_> {
    pub fn variable(&mut self, name: &Str) -> Result<Str, Fault> {
        let value = self.variables.get(&name.to_string());
        value.map(|value| value.as_str().into()).ok_or_else(|| Fault::Unset(name.clone()))
    }
}
