//! `cargo run -p knob -- examples/knob/samples/server.knob`

mod host;
mod message;
mod parser;

mod rules {
    rml_runtime::include_rml!("src/knob.rml");
}

use std::process::ExitCode;

use anyhow::Context;

use host::Host;
use message::Message;
use rules::values::Value;

type Settings = rml_runtime::Map<rml_runtime::Str, Value>;

fn settings(text: &str, host: &mut Host) -> anyhow::Result<Result<Settings, Vec<Message>>> {
    let definitions = match parser::parse(text) {
        Ok(definitions) => definitions,
        Err(message) => return Ok(Err(vec![message])),
    };
    let problems = rules::check(&definitions).context("the checker is stuck")?;
    if !problems.is_empty() {
        return Ok(Err(problems
            .iter()
            .map(|(problem, span)| Message::of_problem(problem, *span))
            .collect()));
    }
    Ok(rules::run(host, &definitions).map_err(|error| vec![Message::of_fault(error)]))
}

fn main() -> anyhow::Result<ExitCode> {
    let path = std::env::args().nth(1).context("usage: knob FILE")?;
    let text = std::fs::read_to_string(&path).with_context(|| format!("cannot read {path}"))?;
    let variables = std::env::vars_os()
        .filter_map(|(name, value)| Some((name.into_string().ok()?, value.into_string().ok()?)))
        .collect();
    match settings(&text, &mut Host { variables: &variables })? {
        Ok(settings) => println!("{}", serde_json::to_string_pretty(&settings)?),
        Err(messages) => {
            messages.iter().for_each(|message| eprintln!("{}\n", message.render(&path, &text)));
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}
