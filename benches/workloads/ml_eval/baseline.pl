% One clause for each rule. The subject comes first, for indexing, and a cut commits where two clauses share it.
:- initialization(main, main).

find([X-V|_], X, W) :- !, W = V.
find([_|Rho], X, V) :- find(Rho, X, V).

eval(num(N), _, n(N)).
eval(lam(X, E), Rho, closure(X, E, Rho)).
eval(id(X), Rho, V) :- find(Rho, X, V).
eval(if(C, Yes, _), Rho, V) :- eval(C, Rho, b(true)), !, eval(Yes, Rho, V).
eval(if(C, _, No), Rho, V) :- eval(C, Rho, b(false)), eval(No, Rho, V).
eval(pair(L, R), Rho, both(A, B)) :- eval(L, Rho, A), eval(R, Rho, B).
eval(fst(E), Rho, A) :- eval(E, Rho, both(A, _)).
eval(snd(E), Rho, B) :- eval(E, Rho, both(_, B)).
eval(add(L, R), Rho, n(N)) :- eval(L, Rho, n(A)), eval(R, Rho, n(B)), N is A + B.
eval(less(L, R), Rho, b(T)) :- eval(L, Rho, n(A)), eval(R, Rho, n(B)), ( A < B -> T = true ; T = false ).
eval(let(X, E, Body), Rho, V) :- eval(E, Rho, A), eval(Body, [X-A|Rho], V).
eval(app(F, E), Rho, V) :- eval(F, Rho, closure(X, Body, Closed)), eval(E, Rho, A), eval(Body, [X-A|Closed], V).
eval(letrec(X, E, Body), Rho, V) :- eval(E, [X-A|Rho], A), eval(Body, [X-A|Rho], V).

program(N,
    let(both, lam(f, lam(p, pair(app(id(f), fst(id(p))), app(id(f), snd(id(p)))))),
    letrec(fib, lam(n, if(less(id(n), num(2)), id(n),
             let(p, app(app(id(both), id(fib)), pair(add(id(n), num(-1)), add(id(n), num(-2)))),
                 add(fst(id(p)), snd(id(p)))))),
           app(id(fib), num(N))))).

main([Size]) :- atom_number(Size, N), program(N, Program), eval(Program, [], n(V)), format("~d~n", [V]).
