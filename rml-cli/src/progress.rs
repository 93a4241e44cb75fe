//! A line on a terminal that shows what takes so long, and goes when that is done.

use std::io::{IsTerminal, Write, stderr};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// Work that takes less shows nothing.
const DELAY: Duration = Duration::from_millis(300);
const INTERVAL: Duration = Duration::from_millis(100);
/// A line that wraps could not be erased.
const LONGEST_NAME: usize = 24;

static LINE: Mutex<Line> = Mutex::new(Line::Empty);

#[derive(PartialEq)]
enum Line {
    Empty,
    Drawn,
    /// The command is about to end.
    Closed,
}

/// Shown until it is dropped.
pub struct Progress(Option<(Sender<()>, JoinHandle<()>)>);

pub fn can_be_shown() -> bool {
    stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|it| it != "dumb")
}

impl Progress {
    pub fn on_file(action: &str, file: &Path) -> Self {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let name: String = name.chars().filter(|it| !it.is_control()).take(LONGEST_NAME).collect();
        Self::of(format!("{action} {name}"))
    }

    pub fn of(work: String) -> Self {
        let (start, (sender, ended)) = (Instant::now(), mpsc::channel());
        let animate = move || {
            let mut pause = DELAY;
            for spinner in "|/-\\".chars().cycle() {
                if ended.recv_timeout(pause) != Err(RecvTimeoutError::Timeout) {
                    break;
                }
                draw(&format!(" {spinner} {work}, {} s", start.elapsed().as_secs()));
                pause = INTERVAL;
            }
        };
        let thread = can_be_shown().then(|| thread::Builder::new().spawn(animate).ok()).flatten();
        Self(thread.map(|thread| (sender, thread)))
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            let _ = thread.join();
            erase(Line::Empty);
        }
    }
}

/// For an end at which nothing is dropped.
pub fn close() {
    erase(Line::Closed);
}

fn draw(text: &str) {
    let mut line = LINE.lock().unwrap_or_else(PoisonError::into_inner);
    if *line != Line::Closed {
        *line = Line::Drawn;
        let _ = stderr().write_all(format!("\r{text}\x1b[K").as_bytes());
    }
}

fn erase(next: Line) {
    let mut line = LINE.lock().unwrap_or_else(PoisonError::into_inner);
    if *line == Line::Drawn {
        let _ = stderr().write_all(b"\r\x1b[K");
    }
    if *line != Line::Closed {
        *line = next;
    }
}
