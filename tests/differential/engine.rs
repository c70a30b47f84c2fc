//! The two implementations, each with a scratch folder of its own.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;
use zstep::value::Chset;

use crate::case::{self, Case, SEPARATOR};

const TIME_LIMIT: Duration = Duration::from_secs(20);
/// The output of a case that took its process down, or never ended.
pub const DIED: &[u8] = b"(the process died)";

const DATABASE_LAYOUT: &str = "\
change -segment DEFAULT -access_method=MM -block_size=4096 -file=scratch.dat
change -region DEFAULT -key_size=1019 -record_size=1048576 -stdnullcoll
exit
";

pub struct Engine {
    folder: TempDir,
    program: PathBuf,
    arguments: Vec<&'static str>,
    environment: Vec<(&'static str, OsString)>,
}

impl Engine {
    pub fn zstep(chset: Chset) -> io::Result<Self> {
        let chset = if chset == Chset::M { "m" } else { "utf-8" };
        Ok(Self {
            folder: TempDir::new()?,
            program: env!("CARGO_BIN_EXE_zstep").into(),
            arguments: vec!["run", "--scratch", "--chset", chset, "batch.m"],
            environment: Vec::new(),
        })
    }

    /// Debian's GT.M, with a new database.
    pub fn gtm(chset: Chset) -> io::Result<Self> {
        let missing = || io::Error::other("GT.M is missing; install Debian's fis-gtm package");
        let libraries = entries(Path::new("/usr/lib"));
        let home = libraries.flat_map(|folder| entries(&folder.join("fis-gtm"))).max().ok_or_else(missing)?;
        let folder = TempDir::new()?;
        let mut environment = vec![("gtmgbldir", "scratch.gld".into()), ("gtm_tmp", folder.path().into())];
        let mut distribution = home.clone();
        if chset == Chset::Utf8 {
            distribution.push("utf8");
            let version = home.ancestors().nth(2).and_then(icu_version).ok_or_else(missing)?;
            environment.extend([("gtm_chset", "UTF-8".into()), ("gtm_icu_version", version.into())]);
        }
        environment.extend([
            ("LC_ALL", "C.utf8".into()),
            ("gtmroutines", format!(". {}/libgtmutil.so", distribution.display()).into()),
            ("gtm_dist", distribution.clone().into()),
        ]);
        let gtm = Self {
            folder,
            program: distribution.join("mumps"),
            arguments: vec!["-run", "batch"],
            environment,
        };
        gtm.create_database(&distribution.join("mupip"))?;
        Ok(gtm)
    }

    fn create_database(&self, mupip: &Path) -> io::Result<()> {
        let layout = self.folder.path().join("layout");
        fs::write(&layout, DATABASE_LAYOUT)?;
        self.command(&self.program).args(["-run", "GDE"]).stdin(File::open(layout)?).output()?;
        let created = self.command(mupip).arg("create").output()?;
        if created.status.success() {
            return Ok(());
        }
        Err(io::Error::other(format!("GT.M made no database: {}", String::from_utf8_lossy(&created.stderr))))
    }

    fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.folder).env_clear().envs(self.environment.clone()).stdin(Stdio::null());
        command
    }

    /// The output of each case.
    pub fn run(&self, cases: &[Case]) -> io::Result<Vec<Vec<u8>>> {
        if cases.is_empty() {
            return Ok(Vec::new());
        }
        let output = self.run_routine(&case::routine(cases))?;
        let separators: Vec<usize> = memchr::memmem::find_iter(&output, SEPARATOR).collect();
        let mut outputs: Vec<_> =
            separators.windows(2).map(|pair| output[pair[0] + SEPARATOR.len()..pair[1]].to_vec()).collect();
        match cases.get(outputs.len()..).unwrap_or_default() {
            [] => {}
            [_] if cases.len() == 1 => outputs.push(DIED.to_vec()),
            // Any of the rest may be to blame, since a routine is compiled as a whole.
            rest => {
                let (front, back) = rest.split_at(rest.len() / 2);
                outputs.extend(self.run(front)?);
                outputs.extend(self.run(back)?);
            }
        }
        Ok(outputs)
    }

    fn run_routine(&self, source: &str) -> io::Result<Vec<u8>> {
        let path = |name| self.folder.path().join(name);
        fs::write(path("batch.m"), source)?;
        if path("batch.o").exists() {
            fs::remove_file(path("batch.o"))?;
        }
        // A pipe, because GT.M writes `#` differently to a file.
        let mut command = self.command(&self.program);
        let mut child = command.args(&self.arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let mut pipe = child.stdout.take().expect("the output is piped");
        let (running, ended) = mpsc::channel::<()>();
        let watchdog = thread::spawn(move || {
            if ended.recv_timeout(TIME_LIMIT) == Err(RecvTimeoutError::Timeout) {
                child.kill()?;
            }
            child.wait()
        });
        let mut output = Vec::new();
        pipe.read_to_end(&mut output)?;
        drop(running);
        watchdog.join().expect("the watchdog does not panic")?;
        Ok(output)
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

/// GT.M must be told the version of ICU among `libraries`, such as `72.1`.
fn icu_version(libraries: &Path) -> Option<String> {
    let version = |path: PathBuf| Some(path.file_name()?.to_str()?.strip_prefix("libicuio.so.")?.to_owned());
    entries(libraries).filter_map(version).max()
}
