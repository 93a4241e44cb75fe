//! Precedence, literals, errors and depth.

use caml_light::parser::{link, parse};

fn tree(text: &str) -> Vec<String> {
    let program = parse(text.as_bytes()).unwrap_or_else(|error| panic!("{text}: {error}"));
    program.iter().map(ToString::to_string).collect()
}

fn assert_alike(pairs: &[(&str, &str)]) {
    for (text, explicit) in pairs {
        assert_eq!(tree(text), tree(explicit), "{text}");
    }
}

#[test]
fn operators_group_as_in_caml() {
    assert_alike(&[
        ("a - b - c * d mod e", "(a - b) - ((c * d) mod e)"),
        ("- a ** b ** c *. d", "((- a) ** (b ** c)) *. d"),
        ("- f x + f -1", "((- (f x)) + f) - 1"),
        ("a + b :: c :: d @ e ^ f = g", "(((a + b) :: (c :: d)) @ (e ^ f)) = g"),
        ("not a = b & c or d", "((not (a = b)) && c) || d"),
        ("a := b, c or d, e", "a := (b, (c or d), e)"),
        ("f !r.x v.(i).(j) s.[k]", "f ((!r).x) ((v.(i)).(j)) (s.[k])"),
        ("v.(i) <- r.x <- a + b", "v.(i) <- (r.x <- (a + b))"),
        ("f None x (Some x :: y)", "((f (None)) x) ((Some x) :: y)"),
        ("a |> b +++ c", "(|>) a (prefix +++ b c)"),
        ("x:=!x", "( := ) x (prefix ! x)"),
    ]);
}

#[test]
fn keywords_reach_as_far_as_in_caml() {
    assert_alike(&[
        ("if a then b := c; d", "(if a then (b := c) else ()); d"),
        ("if a then if b then c else d", "if a then (if b then c else d)"),
        ("a + let x = b in c; d", "a + (let x = b in (c; d))"),
        ("function a -> try b with c -> d | e -> f", "function a -> (try b with c -> d | e -> f)"),
        ("[a, b; c;]", "[(a, b); c]"),
        ("begin a; b; end; begin end", "(a; b); ()"),
        ("a; b where rec b = c and d = e", "let rec b = c and d = e in (a; b)"),
        ("let f x (y, z) : t = a", "let f = fun x (y, z) -> (a : t)"),
        ("let a = b let c = d type t", "let a = b;; let c = d;; type t;;"),
    ]);
}

#[test]
fn patterns_and_types_group_as_in_caml() {
    assert_alike(&[
        (
            "let Some a :: b :: c, d | e as f = x",
            "let (((((Some a) :: (b :: c)), d) | e) as f) = x",
        ),
        ("let a as b, c = x", "let ((a as b), c) = x"),
        ("type t == a * b list -> c -> d", "type t = (a * (b list)) -> (c -> d)"),
        ("type t = | A | B of int", "type t = A | B of (int)"),
    ]);
}

#[test]
fn a_declared_name_is_a_constructor() {
    let phrases = tree("leaf;; type t = leaf | node of t;; node leaf");
    assert_eq!(phrases[0], r#"Evaluate(Var("leaf"))"#);
    assert_eq!(phrases[2], r#"Evaluate(Construct("node", SOME(Construct("leaf", NONE))))"#);
}

#[test]
fn literals_have_several_spellings() {
    assert_alike(&[
        ("0xFF, 0o17, 0b101, 1_000, 007, -0", "255, 15, 5, 1000, 7, 0"),
        ("0x100000000000000000000000000000000", "340282366920938463463374607431768211456"),
        ("for i=0to 9do if i=1then 2else 3done", "for i = 0 to 9 do if i = 1 then 2 else 3 done"),
        ("1., 15e-1, -.2.0", "1.0, 1.5, -2.0"),
        (r"`a`, `\``, `'`, `\n`", r"'\097', '`', '\'', '\x0A'"),
        ("\"a\\\n   b\\t\\q\"", r#""ab\009\\q""#),
        (r#"a (* (* "*)" *) '"' isn't *) b"#, "a b"),
    ]);
}

#[test]
fn errors_are_located() {
    for (text, place, message) in [
        ("let x = 1 +\n  ;;", "2:3", "expected an expression, found `;;`"),
        ("if a b", "1:7", "expected `then`, found the end of the file"),
        ("[\"é\" in", "1:6", "expected `;` or `]`, found `in`"),
        ("let a = 1 let b = 2 in b", "1:21", "expected `;;` or a definition, found `in`"),
        ("a (* (* *)", "1:3", "this comment never ends"),
        ("a \"b", "1:3", "this string never ends"),
        ("\"\\256\"", "1:2", "the code of a character is at most 255"),
        ("12ab", "1:1", "this number is malformed"),
        ("a \\", "1:3", "this character cannot stand outside a string or a comment"),
        ("x <- 1", "1:3", "`<-` needs `r.f`, `v.(i)` or `s.[i]` before it"),
        ("fun a b -> c | d -> e", "1:16", "the cases of a `fun` must have equally many patterns"),
        ("let rec a, b = c", "1:9", "`rec` can define only variables"),
        ("#open \"graphics\"", "1:7", "the library has no module `graphics`"),
        ("#load \"a\"", "1:2", "the directives are `open`, `close`, `infix` and `uninfix`"),
        (
            "printf__printf \"%\"",
            "1:16",
            "a `%` of a format needs one of `diuxXofeEgGscb%` after it",
        ),
        ("été × 2", "1:5", "this character cannot stand outside a string or a comment"),
        ("f s i <- c", "1:7", "`<-` needs `r.f`, `v.(i)` or `s.[i]` before it"),
        ("type t = {}", "1:10", "a record needs a field"),
        ("(a : (b, c))", "1:12", "expected the name of a type, found `)`"),
    ] {
        let error = parse(text.as_bytes()).unwrap_err();
        assert_eq!(error.to_string(), format!("{place}: syntax error: {message}"));
    }
}

#[test]
fn random_words_are_parsed_or_refused_with_a_reason() {
    let words: Vec<&[u8]> = b"let rec type exception = ;; ( ) | -> # open infix \"queue\" \"o\" o X Some \
        \xE9 \xC3\xA9 \xC3 \xD7 list__map __ printf__printf \"%5d%\" \"%s\" prefix .[ ] <- ! : 1 fun of"
        .split(|&byte| byte == b' ')
        .collect();
    let mut seed = 1_u64;
    let mut below = |bound: usize| {
        seed = seed * 48271 % 0x7FFF_FFFF;
        seed as usize % bound
    };
    for _ in 0..20_000 {
        let text =
            (0..=below(6)).map(|_| words[below(words.len())]).collect::<Vec<_>>().join(&b' ');
        if let Err(error) = link(&text) {
            assert!(!error.message.is_empty(), "{}", text.escape_ascii());
        }
    }
}

#[test]
fn nesting_and_length_have_no_limit() {
    const DEPTH: usize = 5000;
    for (start, open, core, close, end) in [
        ("", "(", "a", ")", ""),
        ("", "[", "a", "]", ""),
        ("", "a :: ", "a", "", ""),
        ("", "a; ", "a", "", ""),
        ("", "! ", "a", "", ""),
        ("", "- ", "a", "", ""),
        ("", "a where a = ", "a", "", ""),
        ("", "let a = a in ", "a", "", ""),
        ("", "if a then if a then a else (", "a", ")", ""),
        ("", "(* ", "", "*) ", "a"),
        ("let ", "(", "a", ")", " = a"),
        ("let ", "Some ", "a", "", " = a"),
        ("type t == ", "(a -> ", "a", ")", ""),
    ] {
        let (open, close) = (open.repeat(DEPTH), close.repeat(DEPTH));
        assert_eq!(parse(format!("{start}{open}{core}{close}{end}").as_bytes()).unwrap().len(), 1);
        assert!(parse(format!("{start}{open} done").as_bytes()).is_err());
    }
}

#[test]
fn any_part_of_a_program_is_parsed_or_refused_with_a_reason() {
    let text = "type 'a t = a of int | B and r = {mutable f : ('a, b) t};; exception E;;
        let rec f (x : t) = function `a`..'z' | -1 when !x.f -> [|1.5; \"\\n\"|] (* c *);;";
    assert_eq!(tree(text).len(), 3);
    for start in 0..text.len() {
        for part in [&text[..start], &text[start..]] {
            if let Err(error) = parse(part.as_bytes()) {
                assert!(!error.to_string().ends_with("syntax error: "), "{part}");
            }
        }
    }
}
