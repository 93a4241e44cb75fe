//! Warns of overlapping rules from modules that do not import each other.
//!
//! Takes the pairs of such modules that extend one definition, and gives a warning where a rule of
//! each can apply to the same arguments, since only the modules' names then order the two. The
//! program stays as it is.

use crate::base::lint::Lint;
use crate::elaborate::small_step::Elaborator;
use crate::program::{DefId, ModuleId, Role, Rule};

impl Elaborator<'_> {
    pub fn warn_of_overlapping_extensions(&mut self) {
        let mut unordered = self.program.independent_extensions.clone();
        unordered.sort_unstable();
        unordered.dedup();
        // A judgement warns of all its rules that overlap.
        let is_ordered = |id: DefId| {
            matches!(self.program.definitions[id].role, Role::Plain | Role::Transition)
                && self.program.definitions[id].judgement.is_none()
        };
        unordered.retain(|it| is_ordered(it.0));
        for (id, modules) in unordered {
            let rules = self.program.definitions[id].rules().iter().enumerate();
            let [earlier, later] = modules.map(|module| {
                rules
                    .clone()
                    .filter(|(_, rule)| ModuleId::of(rule.span) == module)
                    .map(|(index, rule)| (index, rule.clone()))
                    .collect::<Vec<_>>()
            });
            for (one, other) in
                earlier.iter().flat_map(|one| later.iter().map(move |other| (one, other)))
            {
                let is_default = |rule: &Rule| self.program.defaults.contains(&rule.span);
                if is_default(&one.1) == is_default(&other.1) && one.1.overlaps(&other.1) {
                    let [winner, loser] =
                        if one.0 < other.0 { [&one.1, &other.1] } else { [&other.1, &one.1] };
                    self.warn_of_overlap(id, winner, loser);
                }
            }
        }
    }

    fn warn_of_overlap(&mut self, id: DefId, winner: &Rule, loser: &Rule) {
        let types =
            self.program.definitions[id].scheme.ty.signature().unwrap_or_default().0.to_vec();
        for (index, ty) in types.iter().enumerate() {
            let constraints = [winner, loser].map(|rule| {
                let test = self.closed_test(rule, &rule.arguments[index], 0);
                (self.shapes.of_rule(self.program, &test, None), true)
            });
            if self.is_impossible(id, ty, &constraints) {
                return;
            }
        }
        let title = |rule: &Rule| {
            let module = &self.program.modules[ModuleId::of(rule.span)].name;
            rule.name.as_ref().map_or(format!("this rule of `{module}`"), |name| {
                format!("the rule `{name}` of `{module}`")
            })
        };
        let message = format!("{} may apply where another module's does", title(loser));
        let help = "tell them apart by their patterns, import one module into the other, \
                    or put one rule under `default`";
        self.diagnostics
            .warning(Lint::OverlappingRules, loser.conclusion, message)
            .note(winner.conclusion, format!("{} then wins", title(winner)))
            .help(help);
    }
}
