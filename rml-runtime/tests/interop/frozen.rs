use rml_runtime::{
    Abs, Array, Frozen, List, Lvar, Map, Rc, Read, Show, Span, Str, Variable, Vector,
};

#[derive(Clone)]
pub struct Handle;

rml_runtime::rml! {
    extern type handle = "Handle"

    located datatype exp = Num of int | Neg of exp | Add of exp * exp | Lam of (exp -> exp)
    datatype value = Nil | Cells of value array | Ref of value lvar | Host of handle | Code of (int => int)
                   | All of real * char * string * bool * int option * value vector * (int * ())
    cyclic datatype 'a ty = Base of 'a | Arrow of 'a ty * 'a ty

    judgement endo: int |- int : int ty = axiom _ |- _ : Arrow(t, t) end
    judgement knot: int |- int : int ty = rule t = Arrow(t, Base 1) --- _ |- _ : t end
}

/// Runs `check` on another thread.
fn send<T: Show + Read>(value: &T, check: impl FnOnce(T) + Send) {
    let frozen = Frozen::new(value);
    std::thread::scope(|scope| drop(scope.spawn(|| check(frozen.thaw()))));
}

fn operands(exp: &Exp) -> &Rc<(Exp, Exp)> {
    let Exp::Add(cell) = exp.bare() else { panic!() };
    cell
}

#[test]
fn every_built_in_type_arrives() {
    let parts = Vector::from(vec![Value::Nil]);
    let value = Value::all(-1e-300, 0xff, &b"\"\xfe;|"[..], true, Some(i64::MIN), parts, (1, ()));
    let text = value.to_string();
    send(&value, |copy| assert_eq!(copy.to_string(), text));
}

#[test]
fn sharing_and_spans_are_kept() {
    let span = |level: usize| Span::new(level..99).in_file("a;b");
    let double = |exp: Exp, level| Exp::add(exp.clone(), exp).at(span(level));
    send(&(0..80).fold(Exp::Num(1), double), |mut copy| {
        for level in (1..80).rev() {
            assert_eq!(copy.span(), Some(span(level)));
            let (left, right) = (**operands(&copy)).clone();
            assert!(Rc::ptr_eq(operands(&left), operands(&right)));
            copy = left;
        }
        assert_eq!(operands(&copy).0.span(), None);
    });
}

#[test]
fn tails_subtrees_and_long_strings_stay_shared() {
    let (text, mut list, mut map) = (Str::from("x".repeat(100)), List::new(), Map::new());
    let mut versions = Vec::new();
    for key in 0..20_000_i64 {
        list = List::cons(text.clone(), list);
        map.insert(key, key);
        versions.push((list.clone(), map.clone()));
    }
    versions.reverse();
    send(&Vector::from(versions), |copy| {
        let [(list, map), (older_list, older_map), ..] = &copy[..] else { panic!() };
        let ((head, tail), older) = (list.split().unwrap(), older_list.split().unwrap());
        assert!(std::ptr::eq(tail.split().unwrap(), older));
        assert!(std::ptr::eq(head.as_bytes(), older.0.as_bytes()));
        assert!(std::ptr::eq(map.get(&0).unwrap(), older_map.get(&0).unwrap()));
        assert!(map.iter().map(|it| *it.0).eq(0..20_000) && older_map.len() == 19_999);
    });
}

#[test]
fn depth_is_no_obstacle() {
    let nest = |exp, level| {
        if level % 2 == 0 { Exp::neg(exp) } else { Exp::lam(Abs::new("x", |x| Exp::add(x, exp))) }
    };
    let deep = move || (0..60_000).fold(Exp::Num(1), nest);
    send(&deep(), |copy| assert!(copy == deep()));
}

#[test]
fn binders_keep_their_names_and_free_variables_their_order() {
    let [old, new] = ["old", "new"].map(|name| Exp::Variable(Variable::new(name)));
    let nest: Exp = "Lam(|f| Lam(|x| Add(f, x)))".parse().unwrap();
    let Exp::Lam(outer) = nest.bare() else { panic!() };
    let value = (outer.apply(&new), Map::from_iter([(new.clone(), 2_i64), (old.clone(), 1)]), old);
    send(&value, |(exp, map, old)| {
        assert_eq!(format!("{exp:#} {old}"), "Lam(|x| Add(new, x)) old");
        assert_eq!((map.get(&old), exp.span()), (Some(&1), Some(Span::new(8..26))));
    });
}

#[test]
fn mutable_cells_are_copied_with_their_cycles() {
    let (array, variable) = (Array::from(vec![Value::Nil, Value::Nil]), Lvar::new());
    array.set(0, Value::Ref(variable.clone())).unwrap();
    variable.set(Value::Cells(array.clone())).unwrap();
    send(&array, |copy| {
        let Some(Value::Ref(variable)) = copy.get(0) else { panic!() };
        let Some(Value::Cells(again)) = variable.get() else { panic!() };
        again.set(1, Value::host(Handle)).unwrap();
        assert!(matches!(copy.get(1), Some(Value::Host(_))));
    });
    assert!(matches!(array.get(1), Some(Value::Nil)));
}

#[test]
fn unknowns_keep_their_identity() {
    let value = (endo(0, 0).unwrap(), endo(0, 0).unwrap(), knot(0, 0).unwrap());
    let text = rml_runtime::show(&value);
    assert!(text.starts_with("(Arrow(_0, _0), Arrow(_1, _1), Arrow(") && text.contains("..."));
    send(&value, |copy| assert_eq!(rml_runtime::show(&copy), text));
}

#[test]
fn what_has_no_text_is_refused() {
    let error = |value| Frozen::try_new(&value).unwrap_err().to_string();
    assert!(error(Value::host(Handle)).contains("holds an extern"));
    assert!(error(Value::code(rml_runtime::Relation::new(|n| Ok(*n)))).ends_with("a relation"));
}
