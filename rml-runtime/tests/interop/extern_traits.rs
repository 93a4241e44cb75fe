use std::net::Ipv4Addr;
use std::ops::Range;

use rml_runtime::{Error, Extern, Frozen, List, parse, show};

fn square(n: &i128) -> Option<i128> {
    n.checked_mul(*n)
}

fn extremes(all: &List<(i128, bool)>) -> (Option<i128>, List<i128>) {
    (all.iter().map(|it| it.0).max(), all.iter().map(|it| -it.0).collect())
}

fn positive(n: &i128) -> Result<(), i128> {
    if *n > 0 { Ok(()) } else { Err(*n) }
}

rml_runtime::rml! {
    extern eqtype big = "i128" with Display, FromStr, Ord, Hash, Copy
    extern type address = "Ipv4Addr" with Display, FromStr, Ord
    extern type text = "String" with Display, FromStr, Eq
    extern eqtype place = "Range<usize>" with Debug
    extern relation squared: big => big = "square"
    extern relation survey: (big * bool) list => (big option, big list) = "extremes"
    extern relation check: big => () raises big = "positive"

    datatype number = Big of big | Small of int
    datatype tm = Lit of number | Text of text | At of place | Lam of (tm -> tm) | Pair of (big * tm)

    relation table: string => string =
      rule  read text => hosts & let known = map_set(map_empty, first hosts, hosts)
            ---
            table text => show known
    end
    datatype ty = Width of big | Both of ty * ty
    judgement sized: big |- number : ty =
      rule  t = Both(Width w, u) & u = Width n --- w |- Big n : t
    end
    reduction grow: number = axiom Big n ==> Big(squared n) end
    relation first: address list => address = axiom first(a :: _) => a end
}

#[test]
fn rules_show_read_and_order_them() {
    assert_eq!(table(&"[10.0.0.1, ::1]".into()), Err(rml_runtime::Fail));
    let shown = table(&"[10.0.0.1, 1.2.3.4 ]".into()).unwrap();
    assert_eq!(shown, "map[(10.0.0.1, [10.0.0.1, 1.2.3.4])]");
    let error = "Big(1x)".parse::<Number>().unwrap_err();
    assert_eq!(error.to_string(), "1:5: expected a `i128`, found `1x`");
    let copied = Number::big(1 << 100);
    assert!([copied, copied] < [copied, Number::Small(0)]);
    assert_eq!(copied.to_string(), "Big(1267650600228229401496703205376)");
    assert_eq!(Tm::at(3..8).to_string(), "At(3..8)");
}

#[test]
fn extern_functions_see_the_plain_type() {
    assert_eq!(squared(&Extern(-4)), Ok(Extern(16)));
    let results = survey(&List::from([(Extern(1), true), (Extern(5), false)]));
    assert_eq!(show(&results.unwrap()), "(SOME(5), [-1, -5])");
    assert_eq!(check(&Extern(-2)), Err(Error::Raised { error: Extern(-2), span: None }));
}

#[test]
fn a_binder_reaches_past_one() {
    let Ok(Tm::Lam(body)) = "Lam(|x| Pair((1, x)))".parse() else { panic!() };
    assert_eq!(body.apply(&Tm::lit(Number::Small(2))).to_string(), "Pair((1, Lit(Small(2))))");
}

#[test]
fn any_text_reads_back() {
    let pieces = ["a", " ", ",", "(", ")", "[", "]", "{", "}", "\"", "\\", "é", "|", "*0;", "$1;"];
    let mut state = 1_u32;
    for round in 0..3000 {
        let piece = |_| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            pieces[(state >> 16) as usize % pieces.len()]
        };
        let text: String = (0..round % 6).map(piece).collect();
        let value = (Tm::text(text.clone()), List::from([Extern::<_>(text)]));
        assert_eq!(parse(show(&value)).as_ref(), Ok(&value));
        assert_eq!(Frozen::new(&value).thaw(), value);
    }
}

#[test]
fn judgements_and_reductions_take_them() {
    assert_eq!(show(&sized(&Extern(1), &Number::big(2)).unwrap()), "Both(Width(1), Width(2))");
    assert_eq!(grow(&Number::big(3)), Ok(Number::big(9)));
}
