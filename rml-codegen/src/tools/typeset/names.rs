//! What a name stands for, as far as its look depends on that, and how a variable is written.

use std::collections::{BTreeSet, HashMap};

use super::document::{Formula, Piece, Style};
use crate::base::ids::Table;
use crate::program::{LIBRARY, ModuleId};
use crate::syntax::load::Loaded;
use crate::syntax::{DatatypeExtension, DeclarationKind as D, Name, Path};

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ iota ι kappa κ \
    lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi φ chi χ psi ψ omega ω \
    Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω";
/// Beyond these, an ending is part of the name.
const LONGEST_SUBSCRIPT: usize = 12;
const MOST_PRIMES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Constructor,
    Relation,
    Val,
    Dynamic,
    Context,
}

#[derive(Default)]
pub struct Names<'a> {
    /// By module, which is empty for names that need none, and name.
    meanings: HashMap<(&'a str, &'a str), Meaning>,
    /// The modules that declare each name.
    owners: HashMap<&'a str, BTreeSet<&'a str>>,
    modules: BTreeSet<&'a str>,
}

impl<'a> Names<'a> {
    pub fn new(modules: &'a Table<ModuleId, Loaded>, module: ModuleId) -> Self {
        let mut names = Self::default();
        let builtin = ["true", "false", "NONE", "SOME", "nil", "cons"];
        names.meanings.extend(builtin.map(|name| (("", name), Meaning::Constructor)));
        names.meanings.extend(["fail", "exists"].map(|name| (("", name), Meaning::Val)));
        names.modules.insert("rml");
        for loaded in modules.values() {
            names.modules.insert(&loaded.name.text);
            names.add(&loaded.name.text, loaded);
        }
        let mut opened = vec![module];
        let mut next = 0;
        while let Some(&importer) = opened.get(next) {
            for import in modules[importer].imports.iter().filter(|import| import.is_open) {
                if !opened.contains(&import.module) {
                    opened.push(import.module);
                }
            }
            next += 1;
        }
        for id in opened.into_iter().chain([LIBRARY]).rev() {
            names.add("", &modules[id]);
        }
        names
    }

    pub fn is_module(&self, name: &Name) -> bool {
        self.modules.contains(&*name.text)
    }

    fn add(&mut self, qualifier: &'a str, module: &'a Loaded) {
        let interface = module.syntax.header.iter().flat_map(|header| &header.interface);
        let mut add = |name: &'a Name, meaning| {
            self.meanings.insert((qualifier, &name.text), meaning);
            self.owners.entry(&name.text).or_default().insert(&module.name.text);
        };
        for declaration in interface.chain(&module.syntax.body) {
            match &declaration.kind {
                D::Datatype { constructors, .. }
                | D::DatatypeExtension(DatatypeExtension { constructors, .. }) => {
                    for constructor in constructors {
                        add(&constructor.name, Meaning::Constructor);
                    }
                }
                D::Val(name, _) | D::Signature { name, is_relation: false, .. } => {
                    add(name, Meaning::Val);
                }
                D::Relation(name, ..)
                | D::Judgement(name, _)
                | D::ExternRelation(name, ..)
                | D::Signature { name, .. } => add(name, Meaning::Relation),
                D::Dynamic(name, _) => add(name, Meaning::Dynamic),
                D::Context(name, _) => add(name, Meaning::Context),
                _ => {}
            }
        }
    }

    pub fn meaning(&self, path: &Path) -> Option<Meaning> {
        let module = path.module.as_ref().map_or("", |module| &module.text);
        self.meanings.get(&(module, &*path.name.text)).copied()
    }

    /// Whether a reader needs the module to tell it from a namesake.
    pub fn is_ambiguous(&self, name: &Name) -> bool {
        self.owners.get(&*name.text).is_some_and(|owners| owners.len() > 1)
    }
}

/// `rho` is ρ; `e1`, `v_2` and `t_new` have subscripts; apostrophes at the end are primes.
pub fn variable(name: &str) -> Formula {
    let stem = name.trim_end_matches('\'');
    let primes = name.len() - stem.len();
    if primes > MOST_PRIMES {
        return Formula::of(Style::Variable, name);
    }
    let (base, subscript) = split_subscript(stem).unwrap_or((stem, ""));
    let word = Formula::of(Style::Variable, greek(base).unwrap_or(base));
    match (subscript, primes) {
        ("", 0) => word,
        _ => word.with(Piece::Scripts(greek(subscript).unwrap_or(subscript).to_owned(), primes)),
    }
}

fn split_subscript(stem: &str) -> Option<(&str, &str)> {
    let is_letter = |base: &str| base.chars().count() == 1 || greek(base).is_some();
    let (base, subscript) =
        stem.split_once('_').filter(|(base, _)| is_letter(base)).unwrap_or_else(|| {
            let letters = stem.trim_end_matches(|it: char| it.is_ascii_digit());
            (letters.strip_suffix('_').unwrap_or(letters), &stem[letters.len()..])
        });
    let is_fit = (1..=LONGEST_SUBSCRIPT).contains(&subscript.len())
        && subscript.chars().all(char::is_alphanumeric);
    (is_fit && !base.is_empty()).then_some((base, subscript))
}

fn greek(name: &str) -> Option<&'static str> {
    GREEK.split(' ').skip_while(|word| *word != name).nth(1).filter(|letter| !letter.is_ascii())
}
