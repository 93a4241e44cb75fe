//! Generated types among other Rust: attributes, serde, threads, accessors, closures and extern types.

mod accessors;
mod attributes;
mod closures;
mod extern_traits;
mod frozen;
mod runtime_path;
mod serialization;

// Not in the file of the macro that declares the type
impl std::ops::Deref for accessors::lang::Line {
    type Target = rml_runtime::Str;

    fn deref(&self) -> &Self::Target {
        let Self::Line(text) = self;
        text
    }
}
