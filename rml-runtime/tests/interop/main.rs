//! Generated types among other Rust: attributes, serde, threads, accessors, closures and extern types.

mod accessors;
mod attributes;
mod closures;
mod extern_traits;
mod frozen;
mod runtime_path;
mod serialization;
