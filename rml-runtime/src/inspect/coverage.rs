//! Which rules have concluded, and which premises have been reached.

use std::collections::BTreeMap;
use std::fmt::{self, Write as _};
use std::io::Write as _;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use super::table::Table;

/// Names a file. Each process adds a line for every rule and premise, and another when it first uses one.
const LOG: &str = "RML_COVERAGE";

static TABLES: Mutex<Vec<&Table>> = Mutex::new(Vec::new());

/// How often each rule and premise has been used. `Display` writes a table of those that never were.
#[derive(Clone, Debug, Default)]
pub struct Coverage(BTreeMap<Item, u64>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    path: String,
    line: u32,
    /// Tells apart those on one line.
    position: usize,
    file: String,
    is_rule: bool,
    text: String,
}

impl Item {
    /// None if it is not in a file of the user's.
    fn of(table: &Table, index: usize) -> Option<Self> {
        let source = &table.sources[index];
        let path = table.paths.iter().find(|(file, _)| *file == source.file)?.1;
        let text =
            source.name().map_or(source.text.to_owned(), |name| format!("{name}: {}", source.text));
        let earlier = table.sources[..index]
            .iter()
            .rev()
            .take_while(|other| (other.file, other.line) == (source.file, source.line));
        Some(Self {
            path: path.to_owned(),
            line: source.line,
            position: earlier.count(),
            file: source.file.to_owned(),
            is_rule: source.name.is_some(),
            text,
        })
    }

    fn log_line(&self, uses: u64) -> String {
        let Self { path, line, position, file, is_rule, text } = self;
        format!("{uses}\t{path}\t{line}\t{position}\t{file}\t{is_rule}\t{text}\n")
    }

    fn from_log_line(line: &str) -> Option<(Self, u64)> {
        let [uses, path, line, position, file, is_rule, text] =
            line.splitn(7, '\t').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let (line, position, is_rule) =
            (line.parse().ok()?, position.parse().ok()?, is_rule.parse().ok()?);
        Some((
            Self {
                path: path.to_owned(),
                line,
                position,
                file: file.to_owned(),
                is_rule,
                text: text.to_owned(),
            },
            uses.parse().ok()?,
        ))
    }
}

impl Table {
    pub(super) fn uses(&'static self) -> &'static [AtomicU64] {
        let mut is_new = false;
        let uses = self.uses.get_or_init(|| {
            is_new = true;
            self.sources.iter().map(|_| AtomicU64::new(0)).collect()
        });
        if is_new {
            register(self);
        }
        uses
    }

    pub(super) fn count(&'static self, site: i64) {
        let source = self.sites[site as usize].1;
        if self.uses()[source].fetch_add(1, Ordering::Relaxed) == 0 {
            log_use(self, source);
        }
    }
}

fn register(table: &'static Table) {
    TABLES.lock().unwrap_or_else(PoisonError::into_inner).push(table);
    log(table, 0..table.sources.len(), 0);
}

fn log_use(table: &Table, source: usize) {
    log(table, source..source + 1, 1);
}

fn log(table: &Table, sources: std::ops::Range<usize>, uses: u64) {
    let Some(path) = std::env::var_os(LOG) else { return };
    let lines: String =
        sources.filter_map(|index| Some(Item::of(table, index)?.log_line(uses))).collect();
    // One write to a file that is open for appending does not mix with those of other processes.
    let file = std::fs::File::options().create(true).append(true).open(&path);
    if let Err(error) = file.and_then(|mut file| file.write_all(lines.as_bytes())) {
        let _ =
            writeln!(std::io::stderr(), "warning: cannot write the coverage to {path:?}: {error}");
    }
}

impl Coverage {
    /// Of every inspected program that this process has called so far, on any thread.
    pub fn current() -> Self {
        let tables = TABLES.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let items = |table: &'static Table| {
            table.uses().iter().enumerate().filter_map(move |(index, uses)| {
                Some((Item::of(table, index)?, uses.load(Ordering::Relaxed)))
            })
        };
        Self::summed(tables.into_iter().flat_map(items))
    }

    #[doc(hidden)]
    pub fn from_log(log: &str) -> Self {
        Self::summed(log.lines().filter_map(Item::from_log_line))
    }

    fn summed(items: impl Iterator<Item = (Item, u64)>) -> Self {
        let mut all = BTreeMap::new();
        for (item, uses) in items {
            *all.entry(item).or_default() += uses;
        }
        Self(all)
    }

    /// Whether no inspected rules have run.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The file, line and text of each rule that never concluded, and of each premise that was never reached.
    pub fn unused(&self) -> impl Iterator<Item = (&str, u32, &str)> {
        self.unused_items().map(|item| (&*item.file, item.line, &*item.text))
    }

    fn unused_items(&self) -> impl Iterator<Item = &Item> {
        self.0.iter().filter(|(_, uses)| **uses == 0).map(|(item, _)| item)
    }

    fn files(&self) -> Vec<Vec<(&Item, u64)>> {
        let all: Vec<_> = self.0.iter().map(|(item, uses)| (item, *uses)).collect();
        all.chunk_by(|a, b| a.0.path == b.0.path).map(<[_]>::to_vec).collect()
    }

    /// In the format of lcov. A line counts as used as often as the least used thing on it.
    pub fn lcov(&self) -> String {
        let mut text = String::new();
        for items in self.files() {
            let lines = items.chunk_by(|a, b| a.0.line == b.0.line);
            let lines: Vec<_> = lines
                .map(|line| (line[0].0.line, line.iter().map(|item| item.1).min().unwrap_or(0)))
                .collect();
            let _ = writeln!(text, "SF:{}", items[0].0.path);
            for (line, uses) in &lines {
                let _ = writeln!(text, "DA:{line},{uses}");
            }
            let _ = writeln!(
                text,
                "LF:{}\nLH:{}\nend_of_record",
                lines.len(),
                lines.iter().filter(|line| line.1 > 0).count()
            );
        }
        text
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width =
            self.0.keys().map(|item| item.file.chars().count()).fold("file".len(), usize::max);
        write!(f, "{:width$}  {:>11}  {:>13}", "file", "rules used", "premises used")?;
        for items in self.files() {
            let [rules, premises] = [true, false].map(|is_rule| {
                let uses = items.iter().filter(|item| item.0.is_rule == is_rule).map(|item| item.1);
                format!("{}/{}", uses.clone().filter(|&uses| uses > 0).count(), uses.count())
            });
            write!(f, "\n{:width$}  {rules:>11}  {premises:>13}", items[0].0.file)?;
        }
        let place = |item: &Item| format!("{}:{}", item.file, item.line);
        let Some(width) = self.unused_items().map(|item| place(item).chars().count()).max() else {
            return Ok(());
        };
        f.write_str("\n\nnever used:")?;
        for item in self.unused_items() {
            let kind = if item.is_rule { "rule" } else { "premise" };
            write!(f, "\n{:width$}  {kind:7}  {}", place(item), item.text)?;
        }
        Ok(())
    }
}
