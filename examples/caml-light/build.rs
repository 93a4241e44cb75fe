fn main() -> Result<(), rml_codegen::Error> {
    rml_codegen::Build::new().file("rules/main.rml").deny_warnings().compile()
}
