//! `zstep globals export` and `zstep globals import`.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, IsTerminal, Read};
use std::path::Path;

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

use crate::cli::arguments::{Dialect, Options, Transfer};
use crate::cli::failure::{Failure, PROGRAM_FAULT};
use crate::cli::launch;
use crate::cli::launch::access;
use crate::present::complain;
use crate::store::transfer::{self, Error, Imported, Selection, Strings};
use crate::store::{Database, Globals, History};
use crate::value::Chset;

const BUFFER_BYTES: usize = 1 << 16;

pub fn run(transfer: Transfer, earlier: Options) -> Result<u8, Failure> {
    match transfer {
        Transfer::Export { references, namespace, options } => {
            export(&references, &namespace.stored(), &earlier.and(options))
        }
        Transfer::Import { file, namespace, options } => {
            import(&file, &namespace.stored(), &earlier.and(options))
        }
    }
}

fn export(references: &[String], namespace: &[u8], options: &Options) -> Result<u8, Failure> {
    let database = match launch::database_path(options)? {
        Some(path) if path.exists() => Database::new(path, History::Keep, access::EXPORT),
        Some(path) if options.db.is_some() => return Err(Failure::NoDatabase(path)),
        _ => Database::scratch(),
    };
    // The file is for GT.M, which reads InterSystems' strings as the UTF-8 that they are.
    let chset = if options.chset() == Chset::M { Chset::M } else { Chset::Utf8 };
    let (globals, mut selection) = (Globals::new(database), Selection::new(namespace));
    for reference in references {
        if !selection.add(&globals, reference, chset)? {
            return Err(Failure::NoNodes(reference.clone()));
        }
    }
    if references.is_empty() {
        selection.add(&globals, "*", chset)?;
    }
    let bar = if io::stdout().is_terminal() { ProgressBar::hidden() } else { bar(None, "{human_pos} nodes") };
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
    let outcome = transfer::export(&globals, &selection, chset, &mut out, |nodes| bar.set_position(nodes));
    bar.finish_and_clear();
    match outcome {
        Err(Error::Io(error)) => Err(error.into()),
        Err(Error::Store(error)) => Err(error.into()),
        Ok(()) | Err(Error::Faulty { .. }) => Ok(0),
    }
}

fn import(file: &Path, namespace: &[u8], options: &Options) -> Result<u8, Failure> {
    let path = launch::database_path(options)?.ok_or(Failure::ImportToScratch)?;
    let (input, length): (Box<dyn Read>, _) = if file == Path::new("-") {
        (Box::new(io::stdin()), None)
    } else {
        let opened = File::open(file).map_err(Failure::unreadable("the export", file))?;
        let length = opened.metadata().ok().filter(|it| it.is_file()).map(|it| it.len());
        (Box::new(opened), length)
    };
    let template =
        if length.is_some() { "{wide_bar} {percent}% of {total_bytes}, {eta} left" } else { "{bytes}" };
    let bar = bar(length, template);
    let database = Database::new(path.clone(), History::Discard, access::IMPORT);
    let strings = Strings {
        chset: options.chset(),
        are_bytes: options.raw_source || options.dialect == Some(Dialect::Gtm),
    };
    let input = BufReader::with_capacity(BUFFER_BYTES, bar.wrap_read(input));
    let outcome = transfer::import(input, database, namespace, strings);
    bar.finish_and_clear();
    match outcome {
        Ok(imported) => complain(summary(&imported, &path)),
        Err(Error::Faulty { line, problem }) => {
            complain(format_args!("{}:{line}: {problem}. Nothing was imported.", file.display()));
            return Ok(PROGRAM_FAULT);
        }
        Err(Error::Io(error)) => return Err(Failure::unreadable("the export", file)(error)),
        Err(Error::Store(error)) => return Err(error.into()),
    }
    Ok(0)
}

fn summary(&Imported { nodes, globals, passed_over }: &Imported, database: &Path) -> String {
    let count =
        |count: u64, noun| format!("{} {noun}{}", HumanCount(count), if count == 1 { "" } else { "s" });
    let (nodes, globals) = (count(nodes, "node"), count(globals as u64, "global"));
    let rest = match passed_over as u64 {
        0 => String::new(),
        items => format!(" Passed over {}, such as routines or classes.", count(items, "other item")),
    };
    format!("Imported {nodes} of {globals} into {}.{rest}", database.display())
}

/// It shows on stderr, if that is a terminal.
fn bar(length: Option<u64>, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    length.map_or_else(ProgressBar::no_length, ProgressBar::new).with_style(style)
}
