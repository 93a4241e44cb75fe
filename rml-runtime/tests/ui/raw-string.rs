rml_runtime::rml!(r#"
relation next =
  rule  n + #"1" => n'  ---  next n => n'
end
"#);

rml_runtime::include_rml!(calc);

fn main() {}
