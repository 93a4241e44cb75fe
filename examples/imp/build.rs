fn main() -> Result<(), rml_codegen::Error> {
    rml_codegen::Build::new().file("rules/imp.rml").deny_warnings().compile()
}
