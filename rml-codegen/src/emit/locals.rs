//! Names for local variables: the user's own, made unique among those that are still needed.

use std::collections::{HashMap, HashSet};

use proc_macro2::Ident;

use super::hints::name_of_type;
use super::scope::{Scope, Site};
use super::spelling::Style;
use crate::ir::{Expr, FnId, Var};
use crate::program::types::Ty;

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega";

/// What a name stands for, and so whether a later binding may hide it.
#[derive(Clone, Copy)]
enum Holder {
    Variable(Var),
    /// Something that is needed to the end of its block.
    Lasting,
    /// The end of the need for that.
    Released,
}

pub struct Locals<'a> {
    scope: &'a Scope<'a>,
    holders: HashMap<String, Vec<Holder>>,
    /// The names in scope, the innermost last.
    chosen: Vec<String>,
    /// The functions that may be called beside them, if that is known.
    called: Option<HashSet<String>>,
}

impl<'a> Locals<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        Self { scope, holders: HashMap::new(), chosen: Vec::new(), called: None }
    }

    pub fn in_body(scope: &'a Scope<'a>, id: FnId) -> Self {
        let (names, function) = (&scope.emitter.names, &scope.emitter.compiled.functions[id]);
        let mut called = vec![names.functions.get(&id)];
        function.for_each_call(&mut |call| {
            called.push(call.target().and_then(|target| names.functions.get(&target.function)));
        });
        function.for_each_expr(&mut |expr| match expr {
            Expr::Val(target) => called.push(names.functions.get(&target.function)),
            Expr::Relation(target) => called.push(names.values.get(&target.function)),
            _ => {}
        });
        let called = called.into_iter().flatten().map(Ident::to_string).collect();
        Self { called: Some(called), ..Self::new(scope) }
    }

    pub fn depth(&self) -> usize {
        self.chosen.len()
    }

    /// Frees the names chosen since `depth`.
    pub fn leave(&mut self, depth: usize) {
        for name in self.chosen.split_off(depth) {
            self.holders.entry(name).or_default().pop();
        }
    }

    /// Lets later bindings hide `name`.
    pub fn release(&mut self, name: &Ident) {
        self.hold(name.to_string().trim_start_matches('_').to_owned(), Holder::Released);
    }

    /// A name like `hint` or, without one, like the type.
    pub fn fresh_for(&mut self, hint: Option<&str>, ty: &Ty) -> Ident {
        let program = &self.scope.emitter.compiled.program;
        self.fresh(&hint.map_or_else(|| name_of_type(program, ty), str::to_owned))
    }

    pub fn fresh(&mut self, hint: &str) -> Ident {
        self.first_free(&[hint.to_owned()], None, &|_| false)
    }

    /// The first of `hints` that hides nothing but a spent variable, or else the first with a number.
    pub fn first_free(
        &mut self,
        hints: &[String],
        holder: Option<Var>,
        is_spent: &dyn Fn(Var) -> bool,
    ) -> Ident {
        let plain = hints.iter().filter_map(|hint| spellings(hint).next());
        let plain = plain.map(|name| if self.is_function(&name) { name + "_" } else { name });
        let mut names = plain.chain(spellings(&hints[0]));
        let name = names
            .find(|name| !self.is_function(name) && self.is_free(name, is_spent))
            .unwrap_or_default();
        self.scope.emitter.local_lints.check(&name, &self.chosen);
        self.hold(name.clone(), holder.map_or(Holder::Lasting, Holder::Variable));
        super::ident(&name)
    }

    /// Every holder counts, since one that is hidden in one branch may be needed in the other.
    fn is_free(&self, name: &str, is_spent: &dyn Fn(Var) -> bool) -> bool {
        let mut lasting = 0;
        for holder in self.holders.get(name).into_iter().flatten() {
            match *holder {
                Holder::Variable(var) if !is_spent(var) => return false,
                Holder::Variable(_) => {}
                Holder::Lasting => lasting += 1,
                Holder::Released => lasting -= 1,
            }
        }
        lasting == 0
    }

    fn hold(&mut self, name: String, holder: Holder) {
        self.holders.entry(name.clone()).or_default().push(holder);
        self.chosen.push(name);
    }

    /// A local must not hide a function that may be called beside it.
    fn is_function(&self, name: &str) -> bool {
        let names = &self.scope.emitter.names;
        match self.scope.site {
            Site::Module(module) => {
                names.functions_in[module].contains(name)
                    && self.called.as_ref().is_none_or(|called| called.contains(name))
            }
            Site::Host => names.in_extern_paths.contains(name),
            Site::Stub | Site::Declaration(_) => false,
        }
    }
}

/// `hint` in Rust, and then with ever higher numbers. Primes count as a number.
fn spellings(hint: &str) -> impl Iterator<Item = String> {
    let plain = in_ascii(hint.trim_end_matches('\''));
    let base =
        Style::Snake.spell(if plain.contains(char::is_alphabetic) { &plain } else { "value" });
    let stem = if base.ends_with(|c: char| c.is_ascii_digit()) {
        format!("{base}_")
    } else {
        base.trim_end_matches('_').to_owned()
    };
    let primes = hint.len() - hint.trim_end_matches('\'').len();
    (primes..).map(move |number| if number == 0 { base.clone() } else { format!("{stem}{number}") })
}

/// rustc warns of letters that look like those of another script, and no `allow` of ours can reach that lint.
fn in_ascii(name: &str) -> String {
    let letter = |c: char| match c {
        'α'..='ω' => {
            GREEK.split(' ').nth(c as usize - 'α' as usize).unwrap_or_default().to_owned()
        }
        _ if c.is_ascii() => c.to_string(),
        _ => String::new(),
    };
    if name.is_ascii() {
        name.to_owned()
    } else {
        name.to_lowercase().chars().map(letter).collect()
    }
}
