//! Each notation to core relations.
//!
//! Takes a typed `Program` that still has judgements, entities, hypotheses, binders, contexts,
//! reductions and transitions. Gives the same program with each of them written as plain rules and
//! calls of built-ins. Afterwards premises run from left to right, each has at most one answer,
//! and every variable is bound once, before it is used. No later phase can refuse the program.
//!
//! The passes, in the order in which `driver::passes` first calls them:
//!
//! | Module | Does |
//! |---|---|
//! | `records` | Makes patterns of selections, and a relation of each update |
//! | `groups` | Makes a relation of each `...`, `if`, `else` and `try` |
//! | `dynamics` | Records the shapes of dynamics, for random testing |
//! | `binders` | Adds constructors for variables, and later the checks that none escapes |
//! | `threading` | Makes entities and hypotheses arguments and results |
//! | `judgements` | Orders premises by their data flow |
//! | `inspection` | If it is asked for, adds the premises that report to an inspector |
//! | `unknowns` | Adds constructors for unknowns, and makes unification explicit |
//! | `small_step` | Turns contexts, reductions and transitions into relations |
//!
//! What those passes use:
//!
//! | Module | Does |
//! |---|---|
//! | `sequences` | Writes the loop of an ellipsis |
//! | `splits` | Searches for the places where a list can be cut |
//! | `entities` | Finds which relations need which entities |
//! | `hypotheses` | Stores and looks up what `assume` adds |
//! | `contexts` | Makes an automaton of each context, to decompose and to plug |
//! | `search` | Compiles premises that have several answers |
//! | `reductions` | Writes the step, the repeated step and all steps of a reduction |
//! | `transitions` | Writes the repeated step and all steps of a transition |
//! | `refocusing` | Decides when a machine may look for the next step where it took the last |
//! | `updates` | Orders premises so that a machine can update a vector or a map in place |
//! | `tree_grammar` | Describes sets of terms, and finds a term in some and outside others |
//! | `extensions` | Warns where rules of independent extensions can both apply |

pub mod binders;
mod clustering;
mod contexts;
pub mod dynamics;
mod entities;
pub mod errors;
mod extensions;
pub mod groups;
mod hypotheses;
pub mod inspection;
pub mod judgements;
mod maps;
mod outlining;
pub mod records;
mod reductions;
mod refocusing;
mod search;
mod sequences;
pub mod small_step;
pub mod span_fields;
mod splits;
pub mod threading;
mod transitions;
mod tree_grammar;
pub mod unknowns;
mod updates;
