fn main() -> Result<(), rml_codegen::Error> {
    rml_codegen::Build::new().file("rules/eval.rml").deny_warnings().compile()
}
