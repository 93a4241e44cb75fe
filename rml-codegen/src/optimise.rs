pub mod constants;
pub mod ownership;
pub mod partial_inlining;
pub mod sharing;
pub mod stack_checks;
pub mod tail_calls;
