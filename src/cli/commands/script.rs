//! `zstep --script`.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::path::Path;

use crate::cli::failure::{Failure, PROGRAM_FAULT};
use crate::cli::launch::{Setup, access};
use crate::host::text;
use crate::script::{self, Ending, Error, Mistakes};

pub fn debug(path: &Path, setup: Setup) -> Result<u8, Failure> {
    let (is_stdin, unreadable) = (path == Path::new("-"), || Failure::unreadable("the script", path));
    let commands: Box<dyn BufRead> = if is_stdin {
        Box::new(io::stdin().lock())
    } else if path.is_file() {
        Box::new(io::Cursor::new(text::read(path).map_err(unreadable())?))
    } else {
        // A pipe is followed as it comes.
        Box::new(BufReader::new(File::open(path).map_err(unreadable())?))
    };
    let mistakes =
        if is_stdin && io::stdin().is_terminal() { Mistakes::AreReported } else { Mistakes::EndTheScript };
    match script::follow(setup.with_access(access::SCRIPT).debugger()?, commands, mistakes) {
        Ok(Ending::Status(status)) => Ok(status),
        Ok(Ending::Fault) => Ok(PROGRAM_FAULT),
        Err(Error::Input(error)) => Err(unreadable()(error)),
        Err(Error::Output(error)) => Err(error.into()),
        Err(Error::Unstored(problem)) => Err(problem.into()),
        Err(Error::BadCommand { line, cause }) => {
            let script = if is_stdin { "stdin".into() } else { path.display().to_string() };
            Err(Failure::BadCommand { script, line, cause })
        }
    }
}
