use std::rc::Rc;

struct Node<T>(T, List<T>);

type List<T> = Option<Rc<Node<T>>>;

fn cons<T>(head: T, tail: List<T>) -> List<T> {
    Some(Rc::new(Node(head, tail)))
}

fn iter<T>(list: &List<T>) -> impl Iterator<Item = &T> {
    std::iter::successors(list.as_deref(), |node| node.1.as_deref()).map(|node| &node.0)
}

fn map<T, U>(list: &List<T>, f: &impl Fn(&T) -> U) -> List<U> {
    let node = list.as_ref()?;
    cons(f(&node.0), map(&node.1, f))
}

fn filter<T: Clone>(mut list: &List<T>, keep: &impl Fn(&T) -> bool) -> List<T> {
    loop {
        let node = list.as_ref()?;
        if keep(&node.0) {
            return cons(node.0.clone(), filter(&node.1, keep));
        }
        list = &node.1;
    }
}

fn solutions<S: Clone>(
    states: &List<S>,
    is_goal: &impl Fn(&S) -> bool,
    moves: &impl Fn(&S) -> List<S>,
    mut found: List<S>,
) -> List<S> {
    for state in iter(states) {
        found = if is_goal(state) {
            cons(state.clone(), found)
        } else {
            solutions(&moves(state), is_goal, moves, found)
        };
    }
    found
}

fn sort<T: Clone>(list: &List<T>, less: &impl Fn(&T, &T) -> bool) -> List<T> {
    if iter(list).nth(1).is_none() {
        return list.clone();
    }
    let (l, r) = iter(list).fold((None, None), |(l, r), x| (cons(x.clone(), r), l));
    merge(&sort(&l, less), &sort(&r, less), less)
}

fn merge<T: Clone>(xs: &List<T>, ys: &List<T>, less: &impl Fn(&T, &T) -> bool) -> List<T> {
    match (xs, ys) {
        (None, rest) | (rest, None) => rest.clone(),
        (Some(x), Some(y)) if less(&y.0, &x.0) => cons(y.0.clone(), merge(xs, &y.1, less)),
        (Some(x), _) => cons(x.0.clone(), merge(&x.1, ys, less)),
    }
}

#[derive(Clone)]
struct Board {
    queens: List<i64>,
    free: List<i64>,
}

fn moves(board: &Board) -> List<Board> {
    let is_safe = |column: &i64| {
        iter(&board.queens).zip(1..).all(|(q, distance)| (q - column).abs() != distance)
    };
    let place = |&c: &i64| Board {
        queens: cons(c, board.queens.clone()),
        free: filter(&board.free, &|&other| other != c),
    };
    map(&filter(&board.free, &is_safe), &place)
}

fn main() {
    let size: i64 = std::env::args().nth(1).and_then(|n| n.parse().ok()).expect("a size");
    let start = Board { queens: None, free: (1..=size).rev().fold(None, |ns, n| cons(n, ns)) };
    let boards = solutions(&cons(start, None), &|board| board.free.is_none(), &moves, None);
    let columns =
        sort(&map(&boards, &|board| board.queens.as_ref().expect("a queen").0), &|a, b| a < b);
    let sum: i64 = iter(&columns).zip(1..).map(|(n, i)| i * n).sum();
    println!("{} {sum}", iter(&boards).count());
}
