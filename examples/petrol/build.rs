fn main() -> Result<(), rml_codegen::Error> {
    rml_codegen::Build::new().file("rules/compile.rml").deny_warnings().compile()
}
