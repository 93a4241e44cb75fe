//! One run from a term, printed as it goes.

use super::{Stepper, counted, joined, say};
use crate::base::splitmix::SplitMix;

pub(super) fn follow<S: Clone>(
    stepper: &Stepper<S>,
    start: S,
    max_steps: Option<u64>,
    seed: Option<u64>,
) {
    let mut random = seed.map(SplitMix);
    let first = stepper.text(&start);
    say(&first.term);
    // Emissions gather here, so that each step shows only its own.
    let mut emitted = start.clone();
    let (mut state, mut text, mut taken) = (start, first.clone(), 0);
    loop {
        let step = match &mut random {
            None => (stepper.first_step)(&state).next(),
            Some(random) => pick(random, (stepper.steps)(&state).collect()),
        };
        let Some(step) = step else { break };
        if max_steps == Some(taken) {
            let steps = counted(taken, "step");
            return say(&format!("  cut after {steps} (--max-steps); the last term can go on"));
        }
        let next = stepper.text(&step.term);
        say(&format!("  ==>  by {}", joined(&step.rules)));
        say(&next.term);
        next.say_changes_since(&text);
        state = step.term;
        (stepper.move_emitted)(&mut state, &mut emitted);
        (text.entities, taken) = ((stepper.entities)(&state), taken + 1);
    }
    say(&format!("  {} after {}", stepper.verdict(&state), counted(taken, "step")));
    (stepper.move_emitted)(&mut emitted, &mut state);
    stepper.text(&state).say_changes_since(&first);
}

fn pick<T>(random: &mut SplitMix, mut choices: Vec<T>) -> Option<T> {
    let index = random.bits().checked_rem(choices.len() as u64)?;
    Some(choices.swap_remove(index as usize))
}
