% The transition of examples/modular, one clause for each rule, stepped from the root.
%
% step(Term, Next, Env, Store0, Store, Thrown, Output0, Output). The entities are plain
% arguments, maps are AVL trees, and clauses are indexed by the term. A cut commits to a rule
% as soon as no other can apply, and the two rules of a handler share their premise.
:- use_module(library(assoc)).
:- initialization(main, main).

value(null).
value(num(_)).
value(bool(_)).
value(closure(_, _, _, _)).
value(loc(_)).

step(add(num(A), num(B)), num(C), _, S, S, none, O, O) :- !, C is A + B.
step(add(A, B), add(A1, B), R, S0, S, X, O0, O) :- step(A, A1, R, S0, S, X, O0, O), !.
step(add(A, B), add(A, B1), R, S0, S, X, O0, O) :- step(B, B1, R, S0, S, X, O0, O).
step(less(num(A), num(B)), bool(C), _, S, S, none, O, O) :- !, ( A < B -> C = true ; C = false ).
step(less(A, B), less(A1, B), R, S0, S, X, O0, O) :- step(A, A1, R, S0, S, X, O0, O), !.
step(less(A, B), less(A, B1), R, S0, S, X, O0, O) :- step(B, B1, R, S0, S, X, O0, O).
step(if(bool(true), E, _), E, _, S, S, none, O, O) :- !.
step(if(bool(false), _, E), E, _, S, S, none, O, O) :- !.
step(if(C, A, B), if(C1, A, B), R, S0, S, X, O0, O) :- step(C, C1, R, S0, S, X, O0, O).
step(seq(null, E), E, _, S, S, none, O, O) :- !.
step(seq(A, B), seq(A1, B), R, S0, S, X, O0, O) :- step(A, A1, R, S0, S, X, O0, O).
step(print(V), null, _, S, S, none, [V|O], O) :- value(V), !.
step(print(E), print(E1), R, S0, S, X, O0, O) :- step(E, E1, R, S0, S, X, O0, O).

step(id(I), V, R, S, S, none, O, O) :- get_assoc(I, R, V).
step(let(I, A, B), let(I, A1, B), R, S0, S, X, O0, O) :-
    \+ value(A), !, step(A, A1, R, S0, S, X, O0, O).
step(let(_, _, V), V, _, S, S, none, O, O) :- value(V), !.
step(let(I, V, E), let(I, V, E1), R, S0, S, X, O0, O) :-
    put_assoc(I, R, V, R1), step(E, E1, R1, S0, S, X, O0, O).
step(fun(F, I, E), closure(R, F, I, E), R, S, S, none, O, O).
step(apply(C, V), within(R2, E), _, S, S, none, O, O) :-
    C = closure(R, F, I, E), value(V), !, put_assoc(F, R, C, R1), put_assoc(I, R1, V, R2).
step(apply(A, B), apply(A1, B), R, S0, S, X, O0, O) :- step(A, A1, R, S0, S, X, O0, O), !.
step(apply(A, B), apply(A, B1), R, S0, S, X, O0, O) :- step(B, B1, R, S0, S, X, O0, O).
step(within(_, V), V, _, S, S, none, O, O) :- value(V), !.
step(within(R, E), within(R, E1), _, S0, S, X, O0, O) :- step(E, E1, R, S0, S, X, O0, O).

step(ref(V), loc(L), _, S0, S, none, O, O) :-
    value(V), !, ( max_assoc(S0, Last, _) -> L is Last + 1 ; L = 0 ), put_assoc(L, S0, V, S).
step(ref(E), ref(E1), R, S0, S, X, O0, O) :- step(E, E1, R, S0, S, X, O0, O).
step(get(loc(L)), V, _, S, S, none, O, O) :- !, get_assoc(L, S, V).
step(get(E), get(E1), R, S0, S, X, O0, O) :- step(E, E1, R, S0, S, X, O0, O).
step(set(loc(L), V), null, _, S0, S, none, O, O) :- value(V), !, put_assoc(L, S0, V, S).
step(set(A, B), set(A1, B), R, S0, S, X, O0, O) :- step(A, A1, R, S0, S, X, O0, O), !.
step(set(A, B), set(A, B1), R, S0, S, X, O0, O) :- step(B, B1, R, S0, S, X, O0, O).
step(while(C, E), if(C, seq(E, while(C, E)), null), _, S, S, none, O, O).

step(throw(V), stuck, _, S, S, some(V), O, O) :- value(V), !.
step(throw(E), throw(E1), R, S0, S, X, O0, O) :- step(E, E1, R, S0, S, X, O0, O).
step(catch(V, _, _), V, _, S, S, none, O, O) :- value(V), !.
step(catch(E, I, H), Next, R, S0, S, none, O0, O) :-
    step(E, E1, R, S0, S, X, O0, O),
    ( X = some(V) -> Next = let(I, V, H) ; Next = catch(E1, I, H) ).

run(E, End, R, S0, O0) :-
    ( step(E, E1, R, S0, S, _, O0, O) -> run(E1, End, R, S, O) ; End = E, O0 = [] ).

program(loop, Size,
        let(i, ref(num(0)),
            seq(while(less(get(id(i)), num(Size)), set(id(i), add(get(id(i)), num(1)))),
                get(id(i))))).
program(fibonacci, Size, apply(fun(f, n, if(less(id(n), num(2)), id(n), Body)), num(Size))) :-
    Body = add(apply(id(f), add(id(n), num(-1))), apply(id(f), add(id(n), num(-2)))).

main([Task, Text]) :-
    atom_number(Text, Size), program(Task, Size, Program), empty_assoc(Empty),
    run(Program, num(Answer), Empty, Empty, _), writeln(Answer).
