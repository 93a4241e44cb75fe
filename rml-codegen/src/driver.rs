pub mod build_script;
pub mod files;
pub mod macros;
pub mod passes;
