//! Terms with names and textbook substitution, to hold the real ones to.

use std::fmt;

pub type Name = usize;

/// The names of the variables that can be free: three of terms, then two of types.
pub const FREE: [&str; 5] = ["a", "b", "c", "s", "t"];

/// In canonical form, the derived order is the one that rules use, if constructors are
/// declared in alphabetical order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Named {
    Node(&'static str, Vec<Named>),
    Bind(Name, Box<Named>),
    Var(Name),
}

use Named::{Bind, Node, Var};

pub fn node<const N: usize>(constructor: &'static str, parts: [&Named; N]) -> Named {
    Node(constructor, parts.into_iter().cloned().collect())
}

pub fn bind(constructor: &'static str, name: Name, body: &Named) -> Named {
    Node(constructor, vec![Bind(name, Box::new(body.clone()))])
}

impl Named {
    pub fn size(&self) -> usize {
        match self {
            Node(_, parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
            Bind(_, body) => body.size(),
            Var(_) => 1,
        }
    }

    pub fn has_free(&self, name: Name) -> bool {
        match self {
            Node(_, parts) => parts.iter().any(|part| part.has_free(name)),
            Bind(bound, body) => *bound != name && body.has_free(name),
            Var(other) => *other == name,
        }
    }

    pub fn substituted(&self, name: Name, value: &Self) -> Self {
        match self {
            Node(constructor, parts) => {
                Node(constructor, parts.iter().map(|part| part.substituted(name, value)).collect())
            }
            Bind(bound, _) if *bound == name => self.clone(),
            Bind(bound, body) if value.has_free(*bound) => {
                let is_fresh =
                    |&new: &Name| new != name && !value.has_free(new) && !body.has_free(new);
                let fresh = (FREE.len()..).find(is_fresh).unwrap();
                Bind(
                    fresh,
                    Box::new(body.substituted(*bound, &Var(fresh)).substituted(name, value)),
                )
            }
            Bind(bound, body) => Bind(*bound, Box::new(body.substituted(name, value))),
            Var(other) if *other == name => value.clone(),
            Var(_) => self.clone(),
        }
    }

    /// The variable and the body, if this is an abstraction under `constructor`.
    pub fn bound_by(&self, constructor: &str) -> Option<(Name, &Self)> {
        match self.parts_of(constructor)? {
            [Bind(name, body)] => Some((*name, body)),
            _ => None,
        }
    }

    fn parts_of(&self, wanted: &str) -> Option<&[Self]> {
        let Node(constructor, parts) = self else { return None };
        (*constructor == wanted).then_some(parts)
    }

    /// With each bound variable named by its depth.
    pub fn canonical(&self) -> Self {
        self.renamed(&mut Vec::new())
    }

    fn renamed(&self, scope: &mut Vec<Name>) -> Self {
        match self {
            Node(constructor, parts) => {
                Node(constructor, parts.iter().map(|part| part.renamed(scope)).collect())
            }
            Bind(name, body) => {
                scope.push(*name);
                let body = body.renamed(scope);
                scope.pop();
                Bind(FREE.len() + scope.len(), Box::new(body))
            }
            Var(name) => {
                let depth = scope.iter().rposition(|bound| bound == name);
                Var(depth.map_or(*name, |depth| FREE.len() + depth))
            }
        }
    }

    /// As `show` would write it.
    pub fn text(&self) -> String {
        self.canonical().to_string()
    }

    fn contracted(&self) -> Option<Self> {
        let beta = |application, abstraction| {
            let [function, argument] = self.parts_of(application)? else { return None };
            let (name, body) = function.bound_by(abstraction)?;
            Some(body.substituted(name, argument))
        };
        let eta = || {
            let (name, body) = self.bound_by("Lam")?;
            let [function, argument] = body.parts_of("App")? else { return None };
            (*argument == Var(name) && !function.has_free(name)).then(|| function.clone())
        };
        beta("App", "Lam").or_else(|| beta("At", "Big")).or_else(eta)
    }

    /// Every step of β or η, the leftmost outermost first.
    pub fn steps(&self) -> Vec<Self> {
        let mut steps = Vec::from_iter(self.contracted());
        match self {
            Node(constructor, parts) => {
                for (place, part) in parts.iter().enumerate() {
                    steps.extend(part.steps().into_iter().map(|stepped| {
                        let mut parts = parts.clone();
                        parts[place] = stepped;
                        Node(constructor, parts)
                    }));
                }
            }
            Bind(name, body) => {
                steps.extend(body.steps().into_iter().map(|body| Bind(*name, Box::new(body))));
            }
            Var(_) => {}
        }
        steps
    }
}

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Node(constructor, parts) if parts.is_empty() => f.write_str(constructor),
            Node(constructor, parts) => {
                let parts: Vec<_> = parts.iter().map(Self::to_string).collect();
                write!(f, "{constructor}({})", parts.join(", "))
            }
            Bind(name, body) => write!(f, "|{}| {body}", Var(*name)),
            Var(name) if *name < FREE.len() => f.write_str(FREE[*name]),
            Var(name) => write!(f, "x{}", name - FREE.len()),
        }
    }
}
