//! Syntax errors in the user's terms.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::parse::Rule;
use super::slips;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, Span};

/// How a keyword or a punctuation mark is written.
pub fn spelling(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::arrow => "=>",
        Rule::equals => "=",
        Rule::colon => ":",
        Rule::dashes => "---",
        Rule::ampersand => "&",
        Rule::bar => "|",
        Rule::comma => ",",
        Rule::star => "*",
        Rule::open => "(",
        Rule::close => ")",
        Rule::open_square => "[",
        Rule::close_square => "]",
        Rule::index_open => ".[",
        Rule::open_brace => "{",
        Rule::close_brace => "}",
        Rule::dots => "...",
        Rule::opening => "open",
        Rule::kw_entity => "entity",
        Rule::kw_extend => "extend",
        Rule::kw_strict => "strict",
        Rule::kw_transition => "transition",
        Rule::thin_arrow => "->",
        Rule::kw_assume => "assume",
        Rule::kw_forall => "forall",
        Rule::kw_in => "in",
        Rule::rewrites => "==>",
        Rule::steps_to => "|==>",
        Rule::kw_context => "context",
        Rule::kw_dynamic => "dynamic",
        Rule::kw_inference => "inference",
        Rule::kw_reduction => "reduction",
        Rule::kw_when => "when",
        Rule::kw_abstype => "abstype",
        Rule::kw_and => "and",
        Rule::kw_axiom => "axiom",
        Rule::kw_cyclic => "cyclic",
        Rule::kw_judgement => "judgement",
        Rule::kw_datatype => "datatype",
        Rule::kw_default => "default",
        Rule::kw_end => "end",
        Rule::kw_eqtype => "eqtype",
        Rule::kw_extern => "extern",
        Rule::kw_let => "let",
        Rule::kw_module => "module",
        Rule::kw_not => "not",
        Rule::kw_of => "of",
        Rule::kw_relation => "relation",
        Rule::kw_rule => "rule",
        Rule::kw_type => "type",
        Rule::kw_val => "val",
        Rule::kw_with => "with",
        Rule::kw_withtype => "withtype",
        Rule::kw_else => "else",
        Rule::kw_located => "located",
        Rule::kw_pure => "pure",
        Rule::kw_raises => "raises",
        Rule::kw_state => "state",
        Rule::kw_try => "try",
        _ => return None,
    })
}

pub fn starts_declaration(word: &str) -> bool {
    matches!(word, "with" | "type" | "eqtype" | "datatype" | "val" | "relation") || is_soft(word)
}

/// Words that start a declaration, and are names everywhere else.
fn is_soft(word: &str) -> bool {
    matches!(
        word,
        "extern"
            | "judgement"
            | "cyclic"
            | "dynamic"
            | "context"
            | "reduction"
            | "entity"
            | "transition"
            | "extend"
    )
}

pub fn is_reserved(word: &str) -> bool {
    let others =
        ["and", "as", "axiom", "default", "end", "let", "module", "not", "of", "rule", "withtype"];
    !is_soft(word) && starts_declaration(word) || others.contains(&word)
}

/// The token that `text` starts with, roughly.
pub fn token(text: &str) -> &str {
    const LONGEST: usize = 40;
    let in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let in_operator = |c: char| "=<>-+:.|".contains(c);
    let Some(first) = text.chars().next() else { return "" };
    let continues =
        |&c: &char| in_word(first) && in_word(c) || in_operator(first) && in_operator(c);
    let length =
        text.chars().take(LONGEST).take_while(continues).map(char::len_utf8).sum::<usize>();
    &text[..length.max(first.len_utf8())]
}

/// Whether `text`, which starts with `with`, names a file.
pub fn is_import(text: &str) -> bool {
    text["with".len()..].trim_start().trim_start_matches("open").trim_start().starts_with('"')
}

/// Reports an error of the declaration at `start`, which follows that at `previous`, and returns the
/// error's offset.
pub fn report(
    error: &Error<Rule>,
    file: FileId,
    code: &str,
    [previous, start]: [usize; 2],
    diagnostics: &mut Diagnostics,
) -> usize {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let rest = code[start + offset..].trim_start();
    let (at, found) = (code.len() - rest.len(), token(rest));
    let rules = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives.as_slice(),
        ErrorVariant::CustomError { .. } => &[],
    };
    let is_in_interface = offset == 0 && rules.contains(&Rule::kw_end);
    if !(is_in_interface && matches!(found, "rule" | "axiom" | "="))
        && let Some(slip) = slips::explain(code, if offset == 0 { previous } else { start }, at)
    {
        slip.report(file, diagnostics);
        return at;
    }
    let expected = if offset == 0 { "a declaration".to_owned() } else { describe(rules) };
    if found.is_empty() {
        let end = code.trim_end().len();
        diagnostics.error(
            Span::new(file, end..end),
            format!("expected {expected}, but the text ends here"),
        );
        return at;
    }
    let span = Span::new(file, at..at + found.len());
    let error = diagnostics.error(span, format!("expected {expected}, found `{found}`"));
    let starts_term = found.starts_with(|c: char| c.is_alphanumeric() || "(\"[".contains(c));
    let wants_arrow = rules.contains(&Rule::rewrites);
    let before = code[start..at].trim_end();
    let is_after_with = rules.contains(&Rule::comma) && before.contains("with");
    let starts_mention = found == "with" && !is_import(rest);
    if starts_mention
        && rules.iter().any(|rule| matches!(rule, Rule::inference | Rule::kw_inference))
    {
        error.help("a reduction has no entities; a transition has");
    } else if (starts_mention || found == "&") && is_after_with {
        error.help("write `with` once, and a comma between the entities");
    } else if starts_mention && rules.contains(&Rule::thin_arrow) {
        error.help("`with` stands after the result");
    } else if rest.starts_with('#')
        && rest.lines().next().is_some_and(|line| line.contains("inspect"))
    {
        error.help("`#![inspect]` stands first in the macro, outside any string; a build script calls `inspect`");
    } else if found == "|" && before.ends_with(" as") {
        error.help("put the abstraction in parentheses");
    } else if before.ends_with("extend") && matches!(found, "relation" | "judgement" | "transition")
    {
        error.help("rules stand in a module's body, after the `end` of its interface");
    } else if found == "|" && wants_arrow {
        error.help("put alternatives in parentheses");
    } else if found == "|==>" && wants_arrow {
        error.help("`|==>` concludes an inference, under a line of dashes");
    } else if rules.contains(&Rule::kw_end) && starts_declaration(found) && offset > 0 {
        error.help("a relation is closed by `end`");
    } else if is_reserved(found)
        && (rules.contains(&Rule::name) || rules.contains(&Rule::type_name))
    {
        error.help(format!("`{found}` is a reserved word"));
    } else if rules.contains(&Rule::ampersand) && starts_term && !is_reserved(found) {
        error.help(
            "premises are separated by `&`, and a line of dashes stands before the conclusion",
        );
    } else if is_in_interface && matches!(found, "rule" | "axiom" | "=") {
        error.help("an interface gives only types; close it with `end` before the definitions");
    }
    if let Some(open) =
        unclosed_bracket(&code[start..at]).filter(|_| !starts_term || is_reserved(found))
    {
        error.note(Span::new(file, start + open..start + open + 1), "this bracket is still open");
    }
    at
}

fn describe(rules: &[Rule]) -> String {
    let phrase = |rule: &Rule| {
        Some(match rule {
            Rule::term | Rule::prefix => "a term",
            Rule::ty | Rule::abstractions | Rule::product | Rule::applied | Rule::type_group => {
                "a type"
            }
            Rule::goal | Rule::premises | Rule::let_goal => "a premise",
            Rule::sequent_goal | Rule::sequent_premises => "a premise",
            Rule::tests | Rule::test_goal | Rule::test | Rule::side_premises | Rule::side_goal => {
                "a premise"
            }
            Rule::assignment => "a field",
            Rule::sort | Rule::applied_sort | Rule::form => "a type",
            Rule::sequent => "a sequent",
            Rule::judgement | Rule::dynamic | Rule::context | Rule::reduction => "a name",
            Rule::alternative => "a pattern",
            Rule::rewrite
            | Rule::step_goal
            | Rule::step_premises
            | Rule::call
            | Rule::sequent_call
            | Rule::step_call => "a premise",
            Rule::flow => "`inherited`, `mutable`, `emitted`",
            Rule::mention => "an entity",
            Rule::step_tail => "`->`",
            Rule::strict => "`strict`",
            Rule::step_clause => "`rule`, `axiom`",
            Rule::transition => "a name",
            Rule::datatype_extension | Rule::grammar_extension | Rule::rules_extension => {
                "`datatype`, `dynamic`, `context`, `relation`, `judgement`, `transition`"
            }
            Rule::rewrite_axiom => "`axiom`",
            Rule::inference => "`inference`",
            Rule::turnstile | Rule::sequent_tail if !rules.contains(&Rule::close) => "`|-`",
            Rule::name | Rule::type_name | Rule::alias | Rule::datatype | Rule::relation => {
                "a name"
            }
            Rule::type_variable => "a type variable",
            Rule::constructor => "a constructor",
            Rule::conclusion => "a conclusion",
            Rule::clause | Rule::sequent_clause => "`rule`, `axiom`",
            Rule::results => "`=>`",
            Rule::extern_type | Rule::extern_relation | Rule::extern_module => {
                "`relation`, `type`, `module`"
            }
            Rule::string if rules.len() == 1 => "a string",
            _ => return None,
        })
    };
    let mut items: Vec<String> = Vec::new();
    for rule in rules {
        // A bracket can start a term nearly anywhere, and says little.
        let is_noise = matches!(
            rule,
            Rule::open
                | Rule::open_square
                | Rule::kw_not
                | Rule::kw_let
                | Rule::kw_assume
                | Rule::open_brace
                | Rule::index_open
                | Rule::dots
        );
        let is_noise = is_noise || *rule == Rule::thin_arrow && rules.contains(&Rule::star);
        let is_noise = is_noise || *rule == Rule::kw_with;
        let token = spelling(*rule).filter(|_| !is_noise).map(|text| format!("`{text}`"));
        for item in token.as_deref().or(phrase(rule)).iter().flat_map(|text| text.split(", ")) {
            if !items.iter().any(|seen| seen == item) {
                items.push(item.to_owned());
            }
        }
    }
    match items.split_last() {
        None => "a term".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}

fn unclosed_bracket(code: &str) -> Option<usize> {
    let (mut open, mut in_string, mut is_escaped) = (Vec::new(), false, false);
    for (offset, byte) in code.bytes().enumerate() {
        match byte {
            b'"' if !is_escaped => in_string = !in_string,
            b'(' | b'[' | b'{' if !in_string => open.push(offset),
            b')' | b']' | b'}' if !in_string => {
                open.pop();
            }
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    open.pop()
}
