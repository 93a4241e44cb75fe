//! Written code as plain trees of tokens, and the few constructs that lints look at.
//!
//! To parse it properly would cost every macro call more than all the rest of the emitter.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

#[derive(PartialEq)]
pub enum Tree {
    /// A name, a keyword, a literal or an operator.
    Text(String),
    Group(Delimiter, Vec<Tree>),
}

/// A pattern or a condition, and what it leads to. An `else` has none.
pub type Branch<'t> = (&'t [Tree], &'t [Tree]);

pub fn trees(tokens: TokenStream) -> Vec<Tree> {
    const OPERATORS: [&str; 10] = ["::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", ".."];
    let (mut all, mut is_joined) = (Vec::new(), false);
    for token in tokens {
        let joins = matches!(&token, TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint);
        match (token, all.last_mut()) {
            (TokenTree::Group(group), _) => {
                all.push(Tree::Group(group.delimiter(), trees(group.stream())))
            }
            (TokenTree::Punct(sign), Some(Tree::Text(last)))
                if is_joined && OPERATORS.contains(&&*format!("{last}{sign}")) =>
            {
                last.push(sign.as_char());
            }
            (token, _) => all.push(Tree::Text(token.to_string())),
        }
        is_joined = joins;
    }
    all
}

impl Tree {
    /// Empty for a group.
    pub fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }

    pub fn is(&self, text: &str) -> bool {
        self.text() == text
    }

    pub fn within(&self, wanted: Delimiter) -> Option<&[Self]> {
        match self {
            Self::Group(delimiter, trees) if *delimiter == wanted => Some(trees),
            _ => None,
        }
    }

    pub fn block(&self) -> Option<&[Self]> {
        self.within(Delimiter::Brace)
    }

    pub fn parenthesised(&self) -> Option<&[Self]> {
        self.within(Delimiter::Parenthesis)
    }

    pub fn is_lower_case(&self) -> bool {
        self.text().starts_with(|c: char| c.is_lowercase() || c == '_')
    }
}

/// Visits every run of trees that reaches to the end of its group.
pub fn for_each_tail<'t>(trees: &'t [Tree], visit: &mut impl FnMut(&'t [Tree])) {
    for (position, tree) in trees.iter().enumerate() {
        visit(&trees[position..]);
        if let Tree::Group(_, inner) = tree {
            for_each_tail(inner, visit);
        }
    }
}

/// What precedes the first block, its contents, and what follows it.
pub fn at_block(trees: &[Tree]) -> Option<(&[Tree], &[Tree], &[Tree])> {
    // A block that is an operand holds a constant.
    let is_body =
        |it: &Tree| it.block().is_some_and(|it| !it.first().is_some_and(|it| it.is("static")));
    let position =
        trees.iter().position(is_body).or(trees.iter().position(|it| it.block().is_some()))?;
    Some((&trees[..position], trees[position].block()?, &trees[position + 1..]))
}

/// The branches of the `if` or `match` that `trees` begin with, and what follows that.
pub fn branches(trees: &[Tree]) -> Option<(Vec<Branch<'_>>, &[Tree])> {
    let (keyword, rest) = trees.split_first().filter(|it| it.0.is("if") || it.0.is("match"))?;
    let (head, body, rest) = at_block(rest)?;
    if keyword.is("match") {
        return Some((arms(body), rest));
    }
    // It is a guard.
    if head.iter().any(|it| it.is("=>")) {
        return None;
    }
    let (mut others, rest) = match rest {
        [word, next, after @ ..] if word.is("else") => match next.block() {
            Some(body) => (vec![(&[][..], body)], after),
            None => branches(&rest[1..])?,
        },
        _ => (Vec::new(), rest),
    };
    others.insert(0, (head, body));
    Some((others, rest))
}

fn arms(mut trees: &[Tree]) -> Vec<Branch<'_>> {
    let mut arms = Vec::new();
    while let Some(arrow) = trees.iter().position(|it| it.is("=>")) {
        let (pattern, rest) = (&trees[..arrow], &trees[arrow + 1..]);
        let next = rest.iter().position(|it| it.is("=>")).unwrap_or(rest.len());
        let comma = rest[..next].iter().rposition(|it| it.is(",")).unwrap_or(next);
        let (body, length) = rest[0].block().map_or((&rest[..comma], comma), |body| (body, 1));
        arms.push((pattern, body));
        trees = &rest[length + usize::from(rest.get(length).is_some_and(|it| it.is(",")))..];
    }
    arms
}

/// The parts between the commas that are not within angle brackets.
pub fn separated(trees: &[Tree]) -> impl Iterator<Item = &[Tree]> {
    let mut depth = 0;
    let parts = trees.split(move |tree| {
        depth += i32::from(tree.is("<")) - i32::from(tree.is(">"));
        depth <= 0 && tree.is(",")
    });
    parts.filter(|part| !part.is_empty())
}

/// Whether they are the same but for the names of variables.
pub fn resemble(left: &[Tree], right: &[Tree]) -> bool {
    left.len() == right.len()
        && left.iter().zip(right).all(|pair| match pair {
            (Tree::Group(_, left), Tree::Group(_, right)) => resemble(left, right),
            (left, right) => left == right || left.is_lower_case() && right.is_lower_case(),
        })
}

/// Whether `pattern` may bind a variable that `scope` does not mention.
pub fn binds_unused(pattern: &[Tree], scope: &[&[Tree]]) -> bool {
    let mut pattern = pattern.split(|it| it.is(":")).next().unwrap_or_default().iter().peekable();
    while let Some(tree) = pattern.next() {
        let is_unused = match tree {
            Tree::Group(_, inner) => separated(inner).any(|part| binds_unused(part, scope)),
            Tree::Text(name) => {
                tree.is_lower_case()
                    && !name.starts_with('_')
                    && !name.contains(['"', '\''])
                    && !["let", "ref", "mut", "self", "true", "false"].contains(&name.as_str())
                    && !pattern.peek().is_some_and(|next| next.is("::"))
                    && !scope.iter().any(|trees| mentions(trees, name))
            }
        };
        if is_unused {
            return true;
        }
    }
    false
}

fn mentions(trees: &[Tree], variable: &str) -> bool {
    let is_one_of = |position: usize, signs: &[&str]| {
        trees.get(position).is_some_and(|it| signs.contains(&it.text()))
    };
    trees.iter().enumerate().any(|(position, tree)| match tree {
        Tree::Group(_, inner) => mentions(inner, variable),
        Tree::Text(text) => {
            text == variable
                && !is_one_of(position.wrapping_sub(1), &[".", "::", "let"])
                && !is_one_of(position + 1, &["::"])
        }
    })
}
