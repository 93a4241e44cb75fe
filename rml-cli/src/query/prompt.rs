//! Goals and commands from standard input: with an editor at a terminal, and plainly from a pipe.

use std::io::{IsTerminal, stdin};
use std::ops::ControlFlow;
use std::process::ExitCode;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::editor::{Completions, OpenGoal};
use super::prover::{Mode, Prover, Settings};
use crate::child;
use crate::failure::{Failure, INTERRUPTED, say};
use crate::input::{Lines, unreadable};
use crate::output::print_if_open;

const COMMANDS: [(&str, &str, &str); 6] = [
    (":derivation", "GOAL", "Show its proof tree"),
    (":trace", "GOAL", "Show each call, exit and failure"),
    (":list", "", "List what can be asked"),
    (":reload", "", "Read the rules again"),
    (":help", "", "Show this"),
    (":quit", "", "Leave, as Ctrl-D does"),
];
const ADVICE: &str = "\
A goal applies a relation to terms, as in `eval(Add(Num 1, Num 2))`. It goes on
to the next line while a bracket is open. Tab completes names, and Ctrl-C stops
a goal. The start of a command will do: `:d` is `:derivation`.\n\n";
const HISTORY_LENGTH: usize = 1000;

struct Session {
    prover: Prover,
    mode: Mode<'static>,
    settings: Settings,
    /// The highest status of any line.
    status: u8,
}

pub fn repl(prover: Prover, mode: Mode<'static>, settings: Settings) -> Result<ExitCode, Failure> {
    let mut session = Session { prover, mode, settings, status: 0 };
    if stdin().is_terminal() {
        session.edit_lines().map_err(|error| unreadable(&error))?;
        return Ok(ExitCode::SUCCESS);
    }
    session.read_lines().map_err(|error| unreadable(&error))?;
    Ok(ExitCode::from(session.status))
}

impl Session {
    fn read_lines(&mut self) -> std::io::Result<()> {
        let (mut lines, mut goal) = (Lines::of(stdin().lock()), OpenGoal::default());
        while let Some(line) = lines.next()? {
            if goal.push(&line).is_incomplete() {
                goal.push("\n");
            } else if self.answer(&std::mem::take(&mut goal).text).is_break() {
                break;
            }
        }
        let _ = self.answer(&goal.text);
        Ok(())
    }

    fn edit_lines(&mut self) -> rustyline::Result<()> {
        let config = Config::builder().max_history_size(HISTORY_LENGTH)?.auto_add_history(true);
        // With its output elsewhere, the prompt still belongs on the terminal.
        let config =
            config.completion_type(CompletionType::List).behavior(rustyline::Behavior::PreferTerm);
        let mut editor = Editor::<Completions, FileHistory>::with_config(config.build())?;
        // The prompt works without its history.
        let history = self.prover.executable.optimised.with_file_name("history");
        let _ = editor.load_history(&history);
        child::outlive_interrupts();
        say("Type a goal, or `:help`.");
        let mut named = None;
        loop {
            if named.as_ref() != Some(&self.prover.executable) {
                let commands = COMMANDS.iter().map(|(name, ..)| (*name).to_owned());
                editor.set_helper(Some(Completions(
                    commands.chain(self.prover.names(self.settings)).collect(),
                )));
                named = Some(self.prover.executable.clone());
            }
            let line = match editor.readline("?- ") {
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Eof) => return Ok(()),
                line => line?,
            };
            let _ = editor.append_history(&history);
            if self.answer(&line).is_break() {
                return Ok(());
            }
        }
    }

    fn answer(&mut self, line: &str) -> ControlFlow<()> {
        let line = line.trim().trim_end_matches(';');
        let (word, goal) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let command = COMMANDS.iter().find(|(name, ..)| word.len() > 1 && name.starts_with(word));
        let misuse = |message| Err(Failure::Misuse(message));
        let answered = match command {
            None if line.is_empty() => Ok(0),
            None if line.starts_with(':') => {
                misuse(format!("there is no command `{word}`; `:help` lists them"))
            }
            None => self.ask(self.mode, self.settings, line),
            Some((name, "", _)) if !goal.is_empty() => {
                misuse(format!("`{name}` takes no argument"))
            }
            Some((name, "GOAL", _)) if goal.is_empty() => misuse(format!("`{name}` needs a goal")),
            Some((":derivation", ..)) => self.ask(Mode::Derivation, self.settings, goal),
            Some((":trace", ..)) => self.ask(self.mode, self.settings.tracing(), goal),
            Some((":list", ..)) => self.ask(Mode::List, self.settings, ""),
            Some((":reload", ..)) => self.reload(),
            Some((":help", ..)) => help(),
            Some(_) => return ControlFlow::Break(()),
        };
        let status = answered.unwrap_or_else(Failure::report);
        self.status = self.status.max(status);
        if status == child::OUTPUT_CLOSED {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn ask(&self, mode: Mode<'_>, settings: Settings, goal: &str) -> Result<u8, Failure> {
        let status = child::run_on(goal, &mut self.prover.command(mode, settings))?;
        match (status.code(), child::code(status)) {
            (None, INTERRUPTED) => say("\ninterrupted"),
            (None, _) => say(&format!("error: the program ended with {status}")),
            _ => {}
        }
        Ok(child::code(status))
    }

    fn reload(&mut self) -> Result<u8, Failure> {
        match Prover::build(self.prover.file.clone(), self.prover.options.clone(), None) {
            Ok(prover) => self.prover = prover,
            Err(failure) => {
                let status = failure.report();
                say("note: the earlier rules stay in use");
                return Ok(status);
            }
        }
        Ok(0)
    }
}

fn help() -> Result<u8, Failure> {
    let lines = COMMANDS
        .map(|(name, argument, effect)| format!("{:18}{effect}\n", format!("{name} {argument}")));
    let is_open = print_if_open(&(ADVICE.to_owned() + &lines.concat()))?;
    Ok(if is_open { 0 } else { child::OUTPUT_CLOSED })
}
