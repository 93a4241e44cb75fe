pub mod automaton;
pub mod cursor;
pub mod escapes;
pub mod lookahead;
pub mod segments;
