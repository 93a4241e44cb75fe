#lang racket/base
(require racket/match redex/reduction-semantics)

(define-language lambda-calculus
  (t ::= x (lam x t) (t t))
  (v ::= (lam x t))
  (E ::= hole (E t) (v E))
  (x ::= variable-not-otherwise-mentioned))

;; A plain function, so that substitution does not pay for Redex's matcher.
(define (subst t x v)
  (match t
    [(== x eq?) v]
    [`(lam ,y ,body) #:when (not (eq? x y)) `(lam ,y ,(subst body x v))]
    [`(,f ,a) `(,(subst f x v) ,(subst a x v))]
    [_ t]))

(define cbv
  (reduction-relation
   lambda-calculus
   (--> (in-hole E ((lam x t) v))
        (in-hole E ,(subst (term t) (term x) (term v)))
        beta)))

;; The value of a closed term, and the number of steps to it.
(define (evaluate t [steps 0])
  (match (apply-reduction-relation cbv t)
    ['() (cons t steps)]
    [(list next) (evaluate next (add1 steps))]))

(define (numeral n)
  `(lam f (lam x ,(for/fold ([t 'x]) ([_ n]) `(f ,t)))))

(define (named name)
  (match name
    ["power" `(((,(numeral 11) ,(numeral 2)) (lam y y)) ,(numeral 3))]
    ["product" `((,(numeral 30) (,(numeral 30) (lam y y))) ,(numeral 3))]))

(define (size t)
  (match t
    [`(lam ,_ ,body) (add1 (size body))]
    [`(,f ,a) (+ (size f) (size a) 1)]
    [_ 1]))

(displayln
 (match (current-command-line-arguments)
   [(vector name) (cdr (evaluate (named name)))]
   [(vector name rounds)
    (for/sum ([_ (string->number rounds)]) (size (car (evaluate (named name)))))]))
