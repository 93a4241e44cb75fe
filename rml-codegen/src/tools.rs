pub mod entry_points;
pub mod report;
pub mod typeset;
