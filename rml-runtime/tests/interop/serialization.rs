use std::fmt::Debug;

use rml_runtime::{Abs, Array, Error, List, Lvar, Map, Span, Str, Vector, with_serde_depth};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

fn is_zero(n: &i64) -> bool {
    *n == 0
}

rml_runtime::rml! {
    #[derive(Serialize, Deserialize)]
    located datatype exp =
        Num of int
      | #[serde(rename = "+")] Add of exp * exp
      | Neg of exp
      | Let of #[serde(rename = "x")] name: string * loop: exp
             * #[serde(default, skip_serializing_if = "is_zero")] uses: int
      | Lam of (exp -> exp)
      | Unit

    #[cfg_attr(all(), derive(serde::Serialize), serde(tag = "kind", rename_all = "lowercase"))]
    #[cfg_attr(any(), derive(missing::Deserialize))]
    datatype shape = Circle of radius: real | Dot

    #[derive(Serialize, Deserialize)]
    datatype ('k, 'v) table = Table of ('k, 'v) map * ('k, 'v) table list

    #[derive(Serialize, Deserialize)]
    datatype ty = Int | Arrow of ty * ty | Cells of ty array
    judgement endo: int |- int : ty = axiom _ |- _ : Arrow(t, Arrow(t, _)) end

    #[derive(Serialize, Deserialize)]
    #[serde(tag = "is")]
    datatype tagged = Leaf of text: string * size: real | Wrap of inner: tagged option

    #[derive(Serialize, Deserialize)]
    #[serde(untagged)]
    datatype loose = Atom of int | Many of loose list

    #[derive(Serialize, Deserialize)]
    #[serde(tag = "t", content = "c")]
    datatype adjacent = Last | Next of adjacent * int

    #[derive(Serialize)]
    #[serde(into = "bool")]
    datatype switch = On | Off
}

impl From<Switch> for bool {
    fn from(switch: Switch) -> Self {
        switch == Switch::On
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap()
}

#[track_caller]
fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, text: &str) {
    assert_eq!(json(&value), text);
    assert_eq!(serde_json::from_str::<T>(text).unwrap(), value);
    assert_eq!(serde_json::from_value::<T>(serde_json::to_value(&value).unwrap()).unwrap(), value);
}

#[test]
fn a_datatype_is_written_as_it_was_declared() {
    let sum = Exp::add(Exp::Num(1).at(0..1), Exp::neg(Exp::Unit)).at(0..5);
    round_trip(sum, r#"{"+":[{"Num":1},{"Neg":"Unit"}]}"#);
    round_trip(Exp::let_("é", Exp::Unit, 0), r#"{"Let":{"x":"é","loop":"Unit"}}"#);
    round_trip(Exp::let_("", Exp::Unit, 2), r#"{"Let":{"x":"","loop":"Unit","uses":2}}"#);
    round_trip(
        Table::table(Map::from_iter([(1_i64, true)]), List::new()),
        r#"{"Table":[{"1":true},[]]}"#,
    );
    assert_eq!(
        json(&[Shape::circle(1.5), Shape::Dot]),
        r#"[{"kind":"circle","radius":1.5},{"kind":"dot"}]"#
    );
    assert_eq!(json(&Switch::On), "true");
}

#[test]
fn attributes_see_the_names_of_a_function() {
    use serde::Serialize as Ser;
    fn doubled<S: serde::Serializer>(n: &i64, serializer: S) -> Result<S::Ok, S::Error> {
        Ser::serialize(&(2 * n), serializer)
    }
    rml_runtime::rml! {
        #[derive(Serialize)]
        datatype chain = Link of #[serde(serialize_with = "doubled")] int * chain | End
    }
    assert_eq!(json(&Chain::link(2, Chain::End)), r#"{"Link":[4,"End"]}"#);
}

#[test]
fn the_runtimes_types() {
    round_trip(Str::from(&b"a\xff"[..]), "[97,255]");
    round_trip(Map::from_iter([(Str::from("k"), Vector::from(vec![1_i64]))]), r#"{"k":[1]}"#);
    round_trip(Array::from(vec![List::from([true])]), "[[true]]");
    let span = Some(Span::new(3..8).in_file("f"));
    let text = r#"{"Raised":{"error":1,"span":{"start":3,"end":8,"file":"f"}}}"#;
    round_trip(Error::Raised { error: 1, span }, text);
    assert_eq!(serde_json::from_str::<Lvar<i64>>("4").unwrap().get(), Some(4));
}

#[test]
fn variables_and_unknowns_are_numbered() {
    let constant = Exp::lam(Abs::new("x", |x: Exp| Exp::lam(Abs::new("x", |_| x))));
    let [outer, inner] = [0, 1].map(|id| format!(r#"{{"id":{id},"name":"x"}}"#));
    let body = format!(r#"{{"Lam":{{"variable":{inner},"body":{{"Variable":{outer}}}}}}}"#);
    round_trip(constant, &format!(r#"{{"Lam":{{"variable":{outer},"body":{body}}}}}"#));
    let text = json(&endo(0, 0).unwrap());
    assert!(text.starts_with(r#"{"Arrow":[{"Unknown":{"id":0}},"#), "{text}");
    assert_eq!(serde_json::from_str::<Ty>(&text).unwrap().to_string(), "Arrow(_0, Arrow(_0, _1))");
}

#[test]
fn depth_is_an_error() {
    let nest = |depth| (1..depth).fold(Exp::Unit, |exp, _| Exp::neg(exp));
    let read = |depth: usize| {
        let text = format!(r#"{}"Unit"{}"#, r#"{"Neg":"#.repeat(depth - 1), "}".repeat(depth - 1));
        let mut input = serde_json::Deserializer::from_str(&text);
        input.disable_recursion_limit();
        Exp::deserialize(&mut input).map_err(|error| error.to_string())
    };
    assert_eq!(read(1024), Ok(nest(1024)));
    assert!(read(100_000).unwrap_err().starts_with("this value nests more than 1024 deep"));
    assert!(serde_json::to_value(nest(1024)).is_ok());
    assert!(serde_json::to_value(nest(1025)).is_err());
    with_serde_depth(50_000, || {
        assert_eq!(json(&read(50_000).unwrap()).len(), 8 * 49_999 + 6);
    });
    let cycle = Array::from(vec![Ty::Int]);
    cycle.set(0, Ty::Cells(cycle.clone())).unwrap();
    assert!(serde_json::to_string(&cycle).is_err());
}

#[test]
fn what_serde_buffers_is_bounded_too() {
    let leaf = r#"{"is":"Wrap","inner":{"is":"Leaf","text":"a","size":0.5}}"#;
    round_trip(Tagged::wrap(Some(Tagged::leaf("a", 0.5))), leaf);
    round_trip(Loose::many(List::from([Loose::Atom(-1), Loose::many(List::new())])), "[-1,[]]");
    round_trip(Adjacent::next(Adjacent::Last, 1), r#"{"t":"Next","c":[{"t":"Last"},1]}"#);
    fn error<T: DeserializeOwned + Debug>(opening: &str) -> String {
        let text = opening.repeat(200_000);
        let mut input = serde_json::Deserializer::from_str(&text);
        input.disable_recursion_limit();
        T::deserialize(&mut input).unwrap_err().to_string()
    }
    assert!(error::<Tagged>(r#"{"is":"Wrap","inner":"#).contains("nests more than"));
    assert!(error::<Loose>("[").contains("nests more than"));
}
