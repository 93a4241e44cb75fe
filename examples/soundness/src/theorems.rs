// Progress and preservation. Each copy of the rules has types of its own, so each includes this file.

use proptest::prelude::*;
use rml_runtime::List;

/// A typed term is a value, or takes a step.
pub fn progress(e: &Exp) -> Result<(), TestCaseError> {
    prop_assert!(is_value(e).is_ok() || step(e).is_ok(), "{} is stuck", e);
    Ok(())
}

/// A step keeps the type.
pub fn preservation(e: &Exp) -> Result<(), TestCaseError> {
    let ty = |e: &Exp| type_of(&List::default(), e);
    for next in step_steps(e) {
        prop_assert_eq!(ty(&next.term), ty(e), "after the step to {}", next.term);
    }
    Ok(())
}
