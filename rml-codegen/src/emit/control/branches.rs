//! Writes the ends that branch.

use proc_macro2::TokenStream;
use quote::quote;

use super::chains::Chain;
use super::conditions::Condition;
use super::fragments::{arm_body, as_expression, is_one_if, is_sign};
use super::layout::Layout;
use super::steps::Step;
use super::{BodyWriter, Fallthrough, leave};
use crate::ir::{Access, Arm, Block, End, Expr, Var};
use crate::program::Case;
use crate::syntax::Literal;

impl BodyWriter<'_> {
    /// An end with several ways to go on.
    pub(super) fn branches(&mut self, end: &End, fallthrough: Fallthrough) -> TokenStream {
        if let Some((question, [yes, no])) = self.as_question(end) {
            let all = self.condition_chain(question, [yes, no]);
            let none = self.condition_chain(question.negated(), [no, yes]);
            let is_disjunction = none.conditions.len() > all.conditions.len();
            let chain = if is_disjunction { &none } else { &all };
            let condition = self.conjunction(&chain.conditions).expect("it has the first");
            let (condition, yes, no) = if is_disjunction {
                (condition.negated(), yes, none.body)
            } else {
                (condition, all.body, no)
            };
            return self.branch(vec![Step::Condition(condition)], yes, no, fallthrough);
        }
        match end {
            End::Try(results, call, branches) => {
                let subject = self.attempted(call);
                self.needed.clone_from(&branches[0].live.vars);
                let results = self.binders(results);
                let step = Step::Pattern { pattern: quote!(Ok(#results)), subject };
                self.branch(vec![step], &branches[0], &branches[1], fallthrough)
            }
            End::Switch { subject, access, arms, default } => {
                // Rust does not know that `bare` never gives the variant for a span.
                let impossible = self.is_located(*subject).then(|| Block::from(End::Unreachable));
                let Some((mut first, fallback)) = self.as_match(end) else {
                    let default = default.as_deref().or(impossible.as_ref());
                    return self.switch(*subject, *access, arms, default, fallthrough);
                };
                let fallback = fallback.or(impossible.as_ref());
                first.is_refutable = fallback.is_some();
                let chain = self.chain(first, fallback);
                let steps = self.steps(&chain);
                self.conclude(steps, &chain, fallthrough)
            }
            _ => unreachable!("the other ends have one way to go"),
        }
    }

    fn switch(
        &mut self,
        subject: Var,
        access: Access,
        arms: &[Arm],
        default: Option<&Block>,
        fallthrough: Fallthrough,
    ) -> TokenStream {
        let arms: Vec<_> =
            arms.iter().map(|arm| self.match_of(subject, access, arm, true)).collect();
        let scrutinee = self.scrutinee(arms.iter().find(|arm| arm.moves).unwrap_or(&arms[0]));
        let mut code = TokenStream::new();
        self.nesting += 1;
        for first in arms {
            // No pattern or guard sees into a cell, so what is asked of its fields is asked in the arm.
            let has_cell = first.has_cell;
            let chain =
                if has_cell { self.chain(first, None) } else { self.arm_chain(first, default) };
            code.extend(self.scoped(|writer| {
                let (pattern, mut steps) = writer.arm_steps(&chain);
                let guard = match steps.pop_if(|step| !has_cell && step.is_test()) {
                    Some(Step::Condition(Condition { holds, .. })) => Some(quote!(if #holds)),
                    _ => None,
                };
                let body = arm_body(writer.conclude(steps, &chain, fallthrough));
                quote!(#pattern #guard => #body)
            }));
        }
        self.nesting -= 1;
        let default =
            default.map(|default| arm_body(self.nested(default, fallthrough))).into_iter();
        quote!(match #scrutinee { #code #(_ => #default)* })
    }

    /// The steps of `chain`, and all that follows them.
    fn conclude(
        &mut self,
        mut steps: Vec<Step>,
        chain: &Chain<'_>,
        fallthrough: Fallthrough,
    ) -> TokenStream {
        let tests = steps.split_off(steps.iter().position(Step::is_test).unwrap_or(steps.len()));
        let rest = match chain.fallback.filter(|_| !tests.is_empty()) {
            Some(fallback) => self.branch(tests, chain.body, fallback, fallthrough),
            None => self.block(chain.body, fallthrough),
        };
        within(&steps, rest)
    }

    /// `steps` begin with a test.
    fn branch(
        &mut self,
        steps: Vec<Step>,
        yes: &Block,
        no: &Block,
        fallthrough: Fallthrough,
    ) -> TokenStream {
        if let [Step::Condition(Condition { holds, .. })] = &steps[..]
            && self.is_empty(yes, fallthrough)
            && self.is_empty(no, fallthrough)
        {
            return quote!(let _ = #holds;);
        }
        if let ([Step::Condition(condition)], Some(truth)) = (&steps[..], truth_of(yes))
            && truth_of(no) == Some(!truth)
            && !self.gives_result()
        {
            return leave(
                if truth { &condition.holds } else { &condition.fails }.clone(),
                fallthrough,
            );
        }
        match (self.layout(&steps, yes, no, fallthrough), &steps[..]) {
            (Layout::Nested, _) => within(&steps, self.nested(yes, fallthrough)),
            (Layout::Negated, [Step::Condition(Condition { fails, .. })]) => {
                let no = self.nested(no, fallthrough);
                quote!(if #fails { #no })
            }
            (Layout::Both, [Step::Pattern { pattern, subject }, Step::Condition(guard)]) => {
                let ([yes, no], guard) =
                    ([yes, no].map(|it| arm_body(self.nested(it, fallthrough))), &guard.holds);
                quote!(match #subject { #pattern if #guard => #yes _ => #no })
            }
            (Layout::Both | Layout::Negated, _) => {
                let (yes, no) = (self.nested(yes, fallthrough), self.nested(no, fallthrough));
                let no = (!no.is_empty())
                    .then(|| if is_one_if(&no) { quote!(else #no) } else { quote!(else { #no }) });
                let yes = within(&steps, yes);
                quote!(#yes #no)
            }
            (Layout::YesLeaves, _) => {
                let yes = within(&steps, self.nested(yes, Fallthrough::Forbidden));
                let no = self.block(no, fallthrough);
                quote!(#yes #no)
            }
            (Layout::NoLeaves, _) => {
                let no = self.nested(no, Fallthrough::Forbidden);
                let brief = as_expression(&no).unwrap_or(no.clone());
                let steps = steps.iter().map(|step| match step {
                    Step::Condition(Condition { fails, .. }) => quote!(if #fails { #no }),
                    Step::Pattern { pattern, subject } => {
                        let has_alternatives =
                            pattern.clone().into_iter().any(|it| is_sign(&it, '|'));
                        let pattern =
                            if has_alternatives { quote!((#pattern)) } else { pattern.clone() };
                        quote!(let #pattern = #subject else { #brief };)
                    }
                    Step::Binding(code) => code.clone(),
                });
                let yes = self.block(yes, fallthrough);
                quote!(#(#steps)* #yes)
            }
        }
    }
}

/// `code` within an `if` for each test.
fn within(steps: &[Step], code: TokenStream) -> TokenStream {
    steps.iter().rev().fold(code, |code, step| match step {
        Step::Condition(Condition { holds, .. }) => quote!(if #holds { #code }),
        Step::Pattern { pattern, subject } => quote!(if let #pattern = #subject { #code }),
        Step::Binding(binding) => quote!(#binding #code),
    })
}

/// What the block returns, if it only returns `true` or `false`.
fn truth_of(block: &Block) -> Option<bool> {
    let (End::Return(results), []) = (&block.end, &block.stmts[..]) else { return None };
    let [Expr::Construct(Case::Literal(Literal::Bool(truth)), ..)] = results[..] else {
        return None;
    };
    Some(truth)
}
