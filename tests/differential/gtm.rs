//! Debian's GT.M, set up in a folder with a new database.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use zstep::value::Chset;

const DATABASE_LAYOUT: &str = "\
change -segment DEFAULT -access_method=MM -block_size=4096 -allocation=5000 -extension=20000 -file=$gtm_tmp/scratch.dat
change -region DEFAULT -key_size=1019 -record_size=1048576 -stdnullcoll
exit
";

pub struct Gtm {
    folder: PathBuf,
    distribution: PathBuf,
    environment: Vec<(&'static str, OsString)>,
}

impl Gtm {
    pub fn set_up(folder: &Path, chset: Chset) -> io::Result<Self> {
        let missing = || io::Error::other("GT.M is missing; install Debian's fis-gtm package");
        let libraries = entries(Path::new("/usr/lib"));
        let home = libraries.flat_map(|folder| entries(&folder.join("fis-gtm"))).max().ok_or_else(missing)?;
        let mut environment = vec![("gtmgbldir", "scratch.gld".into()), ("gtm_tmp", folder.into())];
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
        let gtm = Self { folder: folder.into(), distribution, environment };
        gtm.create_database()?;
        Ok(gtm)
    }

    fn create_database(&self) -> io::Result<()> {
        let layout = self.folder.join("layout");
        fs::write(&layout, DATABASE_LAYOUT)?;
        self.command("mumps").args(["-run", "GDE"]).stdin(File::open(layout)?).output()?;
        let created = self.command("mupip").arg("create").output()?;
        if created.status.success() {
            return Ok(());
        }
        Err(io::Error::other(format!("GT.M made no database: {}", String::from_utf8_lossy(&created.stderr))))
    }

    /// One of GT.M's programs, or another by its whole path, to run in the folder.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(self.distribution.join(program));
        command.current_dir(&self.folder).env_clear().envs(self.environment.clone()).stdin(Stdio::null());
        command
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
