//! Random terms of two sorts, which must behave as those with names do.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use rml_runtime::{Abs, Variable};

use super::named::{FREE, Named, Named::Var, bind, node};

rml_runtime::rml! {
    datatype tp = All of (tp -> tp) | Arrow of tp * tp | Base
    datatype tm = App of tm * tm | At of tm * tp | Big of (tp -> tm) | Lam of (tm -> tm) | Unit

    judgement classify : |- tm : int, tm =
      axiom |- Lam(|x| Lam(|y| App(f, y))) : 0, f
      default
      axiom |- Lam(|x| Lam(|y| App(f(y), g(x)))) : 1, App(Lam f, Lam g)
      axiom |- Lam(|x| Lam(|y| App(m(x, y), m(y, x)))) : 2, Lam(|x| Lam(|y| m(x, y)))
      axiom |- Lam(|x| Lam(|y| App(m(y, x), _))) : 3, Lam(|x| Lam(|y| m(x, y)))
    end

    context C = BOX | App(C, _) | App(_, C) | At(C, _) | Big(|t| C) | Lam(|x| C)

    reduction full : tm =
      axiom beta: App(Lam m, a) ==> m(a)
      axiom instance: At(Big m, t) ==> m(t)
      axiom eta: Lam(|x| App(f, x)) ==> f
      inference t ==> u --- (c : C) t |==> c u
    end
}

const LARGEST: usize = 60;

/// Terms that share their parts, each beside its twin with names. A name is always the same
/// variable, so that one is bound many times over, and is also free elsewhere.
struct Pool {
    random: Rng,
    variables: [Variable; 5],
    terms: Vec<(Named, Tm)>,
    types: Vec<(Named, Tp)>,
}

impl Pool {
    fn grown(seed: u64, steps: usize) -> Self {
        let variables = FREE.map(Variable::new);
        let terms = (0..3).map(|name| (Var(name), Tm::Variable(variables[name].clone())));
        let types = (3..5).map(|name| (Var(name), Tp::Variable(variables[name].clone())));
        let mut pool = Self {
            random: Rng::with_seed(seed),
            terms: terms.chain([(node("Unit", []), Tm::Unit)]).collect(),
            types: types.chain([(node("Base", []), Tp::Base)]).collect(),
            variables,
        };
        for _ in 0..steps {
            let (term, ty) = (pool.new_term(), pool.new_type());
            pool.terms.extend(term.filter(|(named, _)| named.size() <= LARGEST));
            pool.types.extend(ty.filter(|(named, _)| named.size() <= LARGEST / 8));
        }
        pool
    }

    /// Half of the time one of the newest, so that terms get deep.
    fn term(&mut self) -> (Named, Tm) {
        let oldest = if self.random.bool() { self.terms.len() - 3 } else { 0 };
        self.random.choice(&self.terms[oldest..]).unwrap().clone()
    }

    fn ty(&mut self) -> (Named, Tp) {
        self.random.choice(&self.types).unwrap().clone()
    }

    fn new_term(&mut self) -> Option<(Named, Tm)> {
        let (one, other, ty) = (self.term(), self.term(), self.ty());
        let (x, t) = (self.random.usize(0..3), self.random.usize(3..5));
        Some(match (self.random.u8(0..12), one.1) {
            (0..3, Tm::Lam(m)) => {
                let (name, body) = one.0.bound_by("Lam")?;
                (body.substituted(name, &other.0), m.apply(&other.1))
            }
            (0..4, Tm::Big(m)) => {
                let (name, body) = one.0.bound_by("Big")?;
                (body.substituted(name, &ty.0), m.apply(&ty.1))
            }
            (3, Tm::Lam(m)) => {
                // Opens it, applies the body to its variable, and closes it again.
                let ((name, body), (variable, opened)) = (one.0.bound_by("Lam")?, m.open());
                let applied = Tm::app(opened, Tm::Variable(variable.clone()));
                let named = bind("Lam", name, &node("App", [body, &Var(name)]));
                (named, Tm::Lam(Abs::close(&variable, applied)))
            }
            (0..6, term) => (node("App", [&one.0, &other.0]), Tm::app(term, other.1)),
            (6, term) => (node("At", [&one.0, &ty.0]), Tm::at(term, ty.1)),
            (7, term) => (bind("Big", t, &one.0), Tm::Big(Abs::close(&self.variables[t], term))),
            (_, term) => (bind("Lam", x, &one.0), Tm::Lam(Abs::close(&self.variables[x], term))),
        })
    }

    fn new_type(&mut self) -> Option<(Named, Tp)> {
        let (one, other, t) = (self.ty(), self.ty(), self.random.usize(3..5));
        Some(match (self.random.u8(0..3), one.1) {
            (0, Tp::All(m)) => {
                let (name, body) = one.0.bound_by("All")?;
                (body.substituted(name, &other.0), m.apply(&other.1))
            }
            (1, ty) => (bind("All", t, &one.0), Tp::All(Abs::close(&self.variables[t], ty))),
            (_, ty) => (node("Arrow", [&one.0, &other.0]), Tp::arrow(ty, other.1)),
        })
    }

    fn lam(&self, name: usize, body: Tm) -> Tm {
        Tm::Lam(Abs::close(&self.variables[name], body))
    }
}

#[test]
fn substitution_never_captures() {
    for seed in 0..150 {
        // Showing does the work that was delayed, so it comes last, and in any order.
        let mut pool = Pool::grown(seed, 120);
        pool.random.shuffle(&mut pool.terms);
        for (named, term) in &pool.terms {
            assert_eq!(term.to_string(), named.text(), "seed {seed}");
        }
    }
}

#[test]
fn equality_order_and_hash_ignore_names() {
    let (hasher, mut renamings) = (RandomState::new(), 0);
    for seed in 0..30 {
        let pool = Pool::grown(seed, 60);
        let terms: Vec<_> = pool.terms.iter().map(|(n, term)| (n, n.canonical(), term)).collect();
        for (named, canonical, term) in &terms {
            for (other_named, other_canonical, other) in &terms {
                assert_eq!(term.cmp(other), canonical.cmp(other_canonical), "{term} {other}");
                assert_eq!(term == other, canonical == other_canonical, "{term} {other}");
                renamings += usize::from(term == other && named != other_named);
            }
        }
        let hashes: BTreeSet<_> = terms.iter().map(|it| (hasher.hash_one(it.2), &it.1)).collect();
        let different_hashes: BTreeSet<_> = hashes.iter().map(|it| it.0).collect();
        let different_terms: BTreeSet<_> = hashes.iter().map(|it| it.1).collect();
        assert_eq!([different_hashes.len(), different_terms.len()], [hashes.len(); 2]);
    }
    assert!(renamings > 30, "{renamings}");
}

#[test]
fn closed_terms_read_back_with_either_kind_of_names() {
    for seed in 0..20 {
        let pool = Pool::grown(seed, 80);
        for (_, term) in &pool.terms {
            let closed = (0..3).fold(term.clone(), |body, name| pool.lam(name, body));
            let types = pool.variables[3..].iter();
            let closed = types.fold(closed, |body, variable| Tm::Big(Abs::close(variable, body)));
            for text in [format!("{closed}"), format!("{closed:#}")] {
                assert_eq!(text.parse::<Tm>().unwrap(), closed, "{text}");
            }
        }
    }
}

fn swapped(term: &Named) -> Named {
    let spare = usize::MAX;
    term.substituted(0, &Var(spare)).substituted(1, &Var(0)).substituted(spare, &Var(1))
}

fn under_two(body: &Named) -> Named {
    bind("Lam", 0, &bind("Lam", 1, body))
}

/// What `classify` must say of `Lam(|a| Lam(|b| App(left, right)))`.
fn classified(left: &Named, right: &Named) -> (i64, Named) {
    if !left.has_free(0) && !left.has_free(1) && *right == Var(1) {
        (0, left.clone())
    } else if !left.has_free(0) && !right.has_free(1) {
        (1, node("App", [&bind("Lam", 1, left), &bind("Lam", 0, right)]))
    } else if swapped(left).canonical() == right.canonical() {
        (2, under_two(left))
    } else {
        (3, under_two(&swapped(left)))
    }
}

#[test]
fn patterns_match_by_free_variables() {
    let mut counts = [0; 4];
    for seed in 0..40 {
        let mut pool = Pool::grown(seed, 60);
        let [a, b] = [0, 1].map(|name| Tm::Variable(pool.variables[name].clone()));
        for left in pool.terms.clone() {
            let both =
                Abs::close(&pool.variables[0], Abs::close(&pool.variables[1], left.1.clone()));
            let mirrored = (swapped(&left.0), both.apply(&b).apply(&a));
            for right in [pool.term(), mirrored, (Var(1), b.clone())] {
                let term = pool.lam(0, pool.lam(1, Tm::app(left.1.clone(), right.1)));
                let (found, wanted) = (classify(&term).unwrap(), classified(&left.0, &right.0));
                assert_eq!((found.0, found.1.to_string()), (wanted.0, wanted.1.text()), "{term}");
                counts[wanted.0 as usize] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn reductions_go_under_binders() {
    let mut long_runs = 0;
    for seed in 0..40 {
        for (mut named, start) in Pool::grown(seed, 80).terms {
            let mut term = start.clone();
            for count in 0..20 {
                let steps = named.steps();
                let all = full_all(&term).unwrap();
                let all: Vec<_> = all.iter().map(|(_, next)| next.to_string()).collect();
                assert_eq!(all, steps.iter().map(Named::text).collect::<Vec<_>>(), "{term}");
                match steps.into_iter().next() {
                    Some(next) if next.size() > 2 * LARGEST => break,
                    Some(next) => (named, term) = (next, full(&term).unwrap()),
                    None => {
                        assert!(full(&term).is_err(), "{term}");
                        assert_eq!(full_star(&start).unwrap().to_string(), named.text(), "{start}");
                        long_runs += usize::from(count > 3);
                        break;
                    }
                }
            }
        }
    }
    assert!(long_runs > 100, "{long_runs}");
}
