//! One run from a term, printed as it goes.

use super::{Stepper, counted, joined, say};

pub(super) fn follow<S>(stepper: &Stepper<S>, start: S, max_steps: Option<u64>, seed: Option<u64>) {
    let mut random = seed.map(Random);
    let first = stepper.text(&start);
    say(&first.term);
    let (mut state, mut text, mut taken) = (start, first.clone(), 0);
    loop {
        let step = match &mut random {
            None => (stepper.first_step)(&state).next(),
            Some(random) => random.pick((stepper.steps)(&state).collect()),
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
        (state, text, taken) = (step.term, next, taken + 1);
    }
    say(&format!("  {} after {}", stepper.verdict(&state), counted(taken, "step")));
    text.say_changes_since(&first);
}

/// SplitMix64, so that a seed means the same run on every machine.
struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    fn pick<T>(&mut self, mut choices: Vec<T>) -> Option<T> {
        let index = self.next().checked_rem(choices.len() as u64)?;
        Some(choices.swap_remove(index as usize))
    }
}
