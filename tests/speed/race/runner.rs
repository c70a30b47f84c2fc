//! One system with one workload, in a folder of its own. Every run starts from the same database.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;
use zstep::value::Chset;

use crate::gtm::Gtm;
use crate::measure::Cost;

const DATABASE: &str = "scratch.dat";
const FIRST_DATABASE: &str = "first.dat";

/// FileMan's routines that have to be there under another name too.
const RENAMED: [(&str, &str); 7] = [
    ("DIDT", "_DT"),
    ("DIDTC", "_DTC"),
    ("DIRCR", "_RCR"),
    ("DIIS", "_ZIS"),
    ("DIISC", "_ZISC"),
    ("DIISS", "_ZISS"),
    ("ZOSVGUX", "_ZOSV"),
];

/// The answers that initialise FileMan, and those that define a file of pets. `|` is Return.
const DIALOGUES: [(&str, &str); 2] =
    [("DINIT", "Y|DEMO|1|GT.M(UNIX)|N|"), ("menu", "MODIFY|N|PET|Y|||AGE|Y||NUMERIC|0|99|N|0|N|||N||||||")];

pub struct Workload {
    pub file: PathBuf,
    pub fileman: Option<PathBuf>,
}

impl Workload {
    pub fn name(&self) -> &str {
        self.file.file_stem().and_then(|name| name.to_str()).unwrap_or_default()
    }
}

pub struct Runner {
    folder: TempDir,
    file: PathBuf,
    gtm: Option<Gtm>,
}

impl Runner {
    /// GT.M compiles a routine when it first meets it, so it gets a run that is not timed.
    pub fn gtm(workload: &Workload) -> io::Result<Self> {
        let folder = TempDir::new()?;
        let runner = Self::prepare(Some(Gtm::set_up(folder.path(), Chset::M)?), folder, workload)?;
        runner.run("").map(|_| runner)
    }

    pub fn zstep(workload: &Workload) -> io::Result<Self> {
        Self::prepare(None, TempDir::new()?, workload)
    }

    fn prepare(gtm: Option<Gtm>, folder: TempDir, workload: &Workload) -> io::Result<Self> {
        let runner = Self { folder, file: workload.file.file_name().unwrap_or_default().into(), gtm };
        fs::copy(&workload.file, runner.path(&runner.file))?;
        if let Some(routines) = &workload.fileman {
            runner.install_fileman(routines)?;
        }
        if runner.path(DATABASE).exists() {
            fs::copy(runner.path(DATABASE), runner.path(FIRST_DATABASE))?;
        }
        Ok(runner)
    }

    fn install_fileman(&self, routines: &Path) -> io::Result<()> {
        for entry in fs::read_dir(routines)? {
            let entry = entry?;
            fs::copy(entry.path(), self.path(entry.file_name()))?;
        }
        for (old, new) in RENAMED {
            fs::copy(self.path(format!("{old}.m")), self.path(format!("{new}.m")))
                .map_err(|error| io::Error::other(format!("{old}.m in {}: {error}", routines.display())))?;
        }
        fs::write(self.path("menu.m"), " set DUZ=1,DUZ(0)=\"@\" do Q^DI\n")?;
        for (routine, answers) in DIALOGUES {
            fs::write(self.path("answers"), answers.replace('|', "\n"))?;
            let mut command = self.command(Path::new(&format!("{routine}.m")), "")?;
            Cost::of(command.stdin(File::open(self.path("answers"))?))?;
        }
        Ok(())
    }

    /// The cost and the output of a run, with `argument` as $ZCMDLINE.
    pub fn run(&self, argument: &str) -> io::Result<(Cost, Vec<u8>)> {
        if self.path(FIRST_DATABASE).exists() {
            fs::copy(self.path(FIRST_DATABASE), self.path(DATABASE))?;
        } else if self.path(DATABASE).exists() {
            fs::remove_file(self.path(DATABASE))?;
        }
        Ok((Cost::of(&mut self.command(&self.file, argument)?)?, fs::read(self.path("output"))?))
    }

    fn command(&self, file: &Path, argument: &str) -> io::Result<Command> {
        let mut command;
        if let Some(gtm) = &self.gtm {
            command = gtm.command("mumps");
            command.arg("-run").arg(file.with_extension("")).stderr(Stdio::null());
        } else {
            command = Command::new(env!("CARGO_BIN_EXE_zstep"));
            command.args(["run", "--db", DATABASE]).arg(file).arg("--");
            command
                .current_dir(&self.folder)
                .env_clear()
                .env("HOME", self.folder.path())
                .stdin(Stdio::null());
        }
        command.args(argument.split_whitespace()).stdout(File::create(self.path("output"))?);
        Ok(command)
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }
}
