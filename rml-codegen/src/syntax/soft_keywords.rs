//! Words such as `raise` and `else`, which are keywords only where the program has no name like them.
//!
//! Application is juxtaposition, so `v else Unbound x` also parses as a chain of calls, and the
//! grammar cannot tell. This pass decides beforehand, from the neighbours of each occurrence, and
//! replaces the first letter of every keyword by [`MARK`]. Positions stay as they are.
//!
//! A word is a name in the whole module if that declares or opens it. It is a name in one rule if
//! it stands anywhere there as no keyword can: `at` in `g(else, at)` is followed by no term. Every
//! pattern that binds a variable is such a place.

use std::collections::BTreeSet;

use super::tokens::{Token, tokens};

/// No source has it outside a string.
const MARK: &str = "\x01";
/// For `then`, and for an `else` that belongs to an `if` and not to a premise.
const BRANCH_MARK: &str = "\x02";

#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// Before a term, in a rule.
    Prefix,
    /// Between a term or a premise, and a term.
    Infix,
    /// Between two types, in a signature.
    Signature,
    BeforeDatatype,
}

const WORDS: [(&str, Place); 9] = [
    ("if", Place::Prefix),
    ("then", Place::Infix),
    ("when", Place::Infix),
    ("raise", Place::Prefix),
    ("try", Place::Prefix),
    ("else", Place::Infix),
    ("at", Place::Infix),
    ("raises", Place::Signature),
    ("located", Place::BeforeDatatype),
];

/// Some of the soft keywords.
pub type Words = BTreeSet<&'static str>;

#[derive(Default)]
pub struct SoftKeywords {
    /// Those that are keywords somewhere.
    pub used: Words,
    /// Those that are names to a module that opens this one.
    pub exported: Words,
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Rule,
    Signature,
    /// Declares types, and perhaps constructors.
    Types,
}

/// `code` has no comments. The words in `opened` are names.
pub fn mark(code: &str, opened: &Words) -> (String, SoftKeywords) {
    let (mut marked, mut keywords) = (code.to_owned(), SoftKeywords::default());
    if !WORDS.iter().any(|(word, _)| code.contains(word)) {
        return (marked, keywords);
    }
    let tokens = Tokens::new(code);
    let sections = tokens.sections();
    let header_end = (tokens.text(0) == "module")
        .then(|| tokens.0.iter().position(|token| token.text == "end"))
        .flatten();
    let (mut declared, mut bound, mut candidates) = (opened.clone(), BTreeSet::new(), Vec::new());
    for (index, &(start, section)) in sections.iter().enumerate() {
        let Some(&(word, place)) = WORDS.iter().find(|it| it.0 == tokens.text(index)) else {
            continue;
        };
        if tokens.declares(index, section, place) {
            declared.insert(word);
            if header_end.is_none_or(|end| index < end) {
                keywords.exported.insert(word);
            }
        } else if tokens.can_be_keyword(index, section, place) {
            candidates.push((index, start, word));
        } else if section == Section::Rule && !tokens.is_label_or_qualified(index) {
            bound.insert((start, word));
        }
    }
    // The rule and the depth of each `if` that has no `else` yet.
    let mut open_ifs = Vec::new();
    for (index, start, word) in candidates {
        if declared.contains(word) || bound.contains(&(start, word)) {
            continue;
        }
        let Token { at, depth, .. } = tokens.0[index];
        open_ifs.retain(|&(rule, opened)| rule == start && opened <= depth);
        open_ifs.extend((word == "if").then_some((start, depth)));
        let is_branch =
            word == "then" || word == "else" && open_ifs.pop_if(|it| it.1 == depth).is_some();
        marked.replace_range(at..at + MARK.len(), if is_branch { BRANCH_MARK } else { MARK });
        keywords.used.insert(word);
    }
    (marked, keywords)
}

struct Tokens<'a>(Vec<Token<'a>>);

impl<'a> Tokens<'a> {
    /// A rule's name such as `T-if` is one token.
    fn new(code: &'a str) -> Self {
        let (mut all, mut name) = (Vec::<Token<'a>>::new(), None::<usize>);
        for token in tokens(code, 0) {
            if let Some(first) =
                name.filter(|&first| token.text.starts_with(':') && all.len() > first + 1)
            {
                all[first].text = &code[all[first].at..all[all.len() - 1].end()];
                all.truncate(first + 1);
            }
            let is_first = all.last().is_some_and(|last| last.is("rule axiom inference"));
            name = name.or(is_first.then_some(all.len())).filter(|first| {
                match (all.len() - first) % 2 {
                    0 => token.text.starts_with(char::is_alphanumeric),
                    _ => token.is("- ."),
                }
            });
            all.push(token);
        }
        Self(all)
    }

    fn token(&self, index: usize) -> Token<'a> {
        self.0.get(index).copied().unwrap_or(Token::NONE)
    }

    fn text(&self, index: usize) -> &'a str {
        self.token(index).text
    }

    fn before(&self, index: usize) -> &'a str {
        self.text(index.wrapping_sub(1))
    }

    /// Whether a declaration starts here with a word that is not reserved: `context E =`.
    fn opens_declaration(&self, index: usize) -> bool {
        match self.text(index) {
            "judgement" | "reduction" | "transition" | "entity" | "dynamic" | "context" => {
                self.token(index + 1).is_name() && self.token(index + 2).is("= : .")
            }
            "extern" | "extend" => matches!(
                self.text(index + 1),
                "relation"
                    | "type"
                    | "eqtype"
                    | "module"
                    | "datatype"
                    | "judgement"
                    | "transition"
                    | "dynamic"
                    | "context"
                    | "state"
                    | "pure"
            ),
            "abstype" => true,
            _ => false,
        }
    }

    /// For each token, the first of its rule or declaration, and what that is.
    fn sections(&self) -> Vec<(usize, Section)> {
        let (mut present, mut declaration) = ((0, Section::Signature), Section::Signature);
        let section_of = |index| {
            let section = match self.text(index) {
                "rule" | "axiom" => Section::Rule,
                "and" => declaration,
                word => {
                    declaration = match word {
                        "datatype" | "type" | "eqtype" | "withtype" => Section::Types,
                        "relation" => Section::Signature,
                        "val" => Section::Rule,
                        _ if !self.opens_declaration(index) => return present,
                        "dynamic" | "context" | "entity" => Section::Rule,
                        "abstype" => Section::Types,
                        _ => Section::Signature,
                    };
                    declaration
                }
            };
            present = (index, section);
            present
        };
        let mut sections: Vec<_> = (0..self.0.len()).map(section_of).collect();
        // An inference may be the first rule of its reduction.
        let mut is_in_inference = false;
        for (index, (_, section)) in sections.iter_mut().enumerate() {
            is_in_inference = *section == Section::Signature
                && !self.token(index).is("end")
                && (is_in_inference || self.text(index) == "inference");
            if is_in_inference {
                *section = Section::Rule;
            }
        }
        sections
    }

    fn declares(&self, index: usize, section: Section, place: Place) -> bool {
        let (before, after) = (self.before(index), self.text(index + 1));
        let is_defined = matches!(after, "=" | ":")
            && (matches!(before, "relation" | "val" | "and")
                || self.opens_declaration(index.wrapping_sub(1)) && before != "entity");
        let is_constructor = section == Section::Types && matches!(before, "=" | "|");
        let is_type = section == Section::Types
            && (after == "=" || before.starts_with('\'') || before.ends_with("type"))
            || is_defined && matches!(before, "context" | "and");
        match place {
            Place::Prefix | Place::Infix => is_defined || is_constructor,
            Place::Signature => is_type,
            Place::BeforeDatatype => is_defined || is_constructor || is_type,
        }
    }

    fn can_be_keyword(&self, index: usize, section: Section, place: Place) -> bool {
        let (before, after) = (self.before(index), self.text(index + 1));
        let starts_goal = self.token(index).is("if when") && matches!(after, "not" | "let")
            || self.text(index) == "when"
                && matches!(after, "|-" | "⊢")
                && self.follows_turnstile(index);
        let is_in_rule = section == Section::Rule && (self.starts_term(index + 1) || starts_goal);
        let previous = self.token(index.wrapping_sub(1));
        let ends_term =
            previous.is(") ] } □ ... …") || previous.starts_term() && !previous.is("( [");
        before != "."
            && match place {
                Place::Prefix => is_in_rule && !self.is_applied_to_bound_variable(index),
                Place::Infix => is_in_rule && ends_term,
                Place::Signature => section == Section::Signature && self.starts_term(index + 1),
                Place::BeforeDatatype => {
                    after == "datatype" || (after, self.text(index + 2)) == ("cyclic", "datatype")
                }
            }
    }

    fn starts_term(&self, index: usize) -> bool {
        let (token, next) = (self.token(index), self.token(index + 1));
        let is_sign = token.is("- -.")
            || token.is("~")
                && token.end() == next.at
                && next.text.starts_with(|c: char| c.is_ascii_digit());
        is_sign
            || token.text.starts_with(['#', '\'', '{'])
            || token.starts_term()
                && !token.is("when in strict inference")
                && !self.opens_declaration(index)
    }

    /// Whether the present premise or conclusion has had its turnstile.
    fn follows_turnstile(&self, index: usize) -> bool {
        let earlier = self.0[..index].iter().rev().take(200);
        earlier.take_while(|it| !it.is("& rule axiom") && !it.is_dashes()).any(|it| it.is("|- ⊢"))
    }

    /// `m(x)` under `|x|` or `forall x` binds `m`.
    fn is_applied_to_bound_variable(&self, index: usize) -> bool {
        let first = index + 1 + usize::from(self.text(index + 1) == "(");
        let earlier = (0..index).rev().take_while(|&it| !matches!(self.text(it), "rule" | "axiom"));
        earlier.take(200).any(|it| {
            self.text(it) == self.text(first)
                && matches!(self.before(it), "|" | "," | "forall" | "∀")
                && matches!(self.text(it + 1), "|" | "in")
        })
    }

    fn is_label_or_qualified(&self, index: usize) -> bool {
        let is_label = matches!(self.before(index), "rule" | "axiom" | "inference")
            && self.text(index + 1) == ":";
        is_label || self.before(index) == "."
    }
}
