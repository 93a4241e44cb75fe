% One clause for each rule. The subject comes first, for indexing, and a cut commits where two clauses share it.
:- initialization(main, main).

find([X-V|_], X, W) :- !, W = V.
find([_|Rho], X, V) :- find(Rho, X, V).

type_of(num(_), _, int).
type_of(true, _, bool).
type_of(id(X), Rho, T) :- find(Rho, X, Sigma), inst(Sigma, T).
type_of(lam(X, E), Rho, fun(A, B)) :- type_of(E, [X-forall([], A)|Rho], B).
type_of(app(F, E), Rho, B) :- type_of(F, Rho, T), T = fun(A, B), type_of(E, Rho, U), unify_with_occurs_check(U, A).
type_of(if(C, Yes, No), Rho, T) :-
    type_of(C, Rho, bool), type_of(Yes, Rho, T), type_of(No, Rho, U), unify_with_occurs_check(U, T).
type_of(pair(L, R), Rho, prod(A, B)) :- type_of(L, Rho, A), type_of(R, Rho, B).
type_of(let(X, E, Body), Rho, B) :- type_of(E, Rho, A), gen(A, Rho, Sigma), type_of(Body, [X-Sigma|Rho], B).
type_of(letrec(X, E, Body), Rho, B) :-
    Inner = [X-forall([], A)|Rho], type_of(E, Inner, U), unify_with_occurs_check(U, A), type_of(Body, Inner, B).

has([Y|Rest], X) :- ( X == Y -> true ; has(Rest, X) ).

unknowns(T, Seen, All) :- var(T), !, ( has(Seen, T) -> All = Seen ; All = [T|Seen] ).
unknowns(int, Seen, Seen).
unknowns(bool, Seen, Seen).
unknowns(fun(A, B), Seen, All) :- unknowns(A, Seen, More), unknowns(B, More, All).
unknowns(prod(A, B), Seen, All) :- unknowns(A, Seen, More), unknowns(B, More, All).

unknowns_in([], []).
unknowns_in([_-forall(_, T)|Rho], All) :- unknowns_in(Rho, Seen), unknowns(T, Seen, All).

front(_, 0, []) :- !.
front([X|Xs], N, [X|Ys]) :- M is N - 1, front(Xs, M, Ys).

gen(T, Rho, forall(Bound, T)) :-
    unknowns_in(Rho, Fixed), unknowns(T, Fixed, All), length(All, N), length(Fixed, M), K is N - M, front(All, K, Bound).

inst(forall([], T), U) :- !, U = T.
inst(forall(Bound, T), U) :- renaming(Bound, Names), copy(T, Names, U).

renaming([], []).
renaming([A|Rest], [A-_|Names]) :- renaming(Rest, Names).

copy(T, Names, U) :- var(T), !, renamed(Names, T, U).
copy(int, _, int).
copy(bool, _, bool).
copy(fun(A, B), Names, fun(C, D)) :- copy(A, Names, C), copy(B, Names, D).
copy(prod(A, B), Names, prod(C, D)) :- copy(A, Names, C), copy(B, Names, D).

renamed([], T, T).
renamed([Old-New|Names], T, U) :- ( T == Old -> U = New ; renamed(Names, T, U) ).

size(T, N) :- compound(T), !, arg(1, T, A), arg(2, T, B), size(A, L), size(B, R), N is L + R + 1.
size(_, 1).

program(Seed,
    let(id, lam(x, id(x)),
    let(compose, lam(f, lam(g, lam(x, app(id(f), app(id(g), id(x)))))),
    let(twice, lam(f, app(app(id(compose), id(f)), id(f))), F)))) :-
    Start is Seed * 7919, function(Start, 12, F).

function(_, 0, id(id)) :- !.
function(Seed, Depth, G) :- Next is Seed // 3, Less is Depth - 1, function(Next, Less, F), K is Seed mod 5, wrap(K, F, G).

wrap(0, F, app(app(id(compose), F), lam(y, pair(id(y), num(1))))).
wrap(1, F, app(app(id(compose), app(id(twice), id(id))), F)).
wrap(2, F, let(h, F, lam(y, if(true, app(id(h), id(y)), app(id(h), id(y)))))).
wrap(3, F, letrec(r, lam(y, if(true, app(F, id(y)), app(id(r), id(y)))), id(r))).
wrap(4, F, lam(y, app(F, lam(z, app(id(y), id(z)))))).

total(0, Sum, Sum) :- !.
total(N, Sum, Total) :-
    program(N, Program), ( type_of(Program, [], T) -> size(T, Size) ; Size = 0 ),
    More is Sum + Size, M is N - 1, total(M, More, Total).

main([Count]) :- atom_number(Count, N), total(N, 0, Total), format("~d~n", [Total]).
