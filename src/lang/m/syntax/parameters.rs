//! The keywords that OPEN, USE, CLOSE and JOB take.

use crate::lang::m::error::Fault;
use crate::lang::m::error::devices::{DEVPARINAP, DEVPARMNEG, DEVPARUNK, JOBPARUNK};
use crate::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Open,
    Use,
    Close,
    Job,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub keyword: Keyword,
    pub takes_value: bool,
}

impl Parameter {
    pub fn takes_value(self) -> bool {
        self.takes_value
    }
}

#[derive(Clone, Debug)]
pub struct Setting {
    pub parameter: Parameter,
    pub value: Option<Value>,
}

impl Setting {
    pub fn keyword(&self) -> Keyword {
        self.parameter.keyword
    }

    pub fn value(&self) -> Value {
        self.value.clone().unwrap_or_default()
    }

    pub fn integer(&self) -> Result<i64, Fault> {
        Ok(self.value().integer()?)
    }

    pub fn count(&self) -> Result<usize, Fault> {
        usize::try_from(self.integer()?.min(i32::MAX.into())).map_err(|_| DEVPARMNEG.fault())
    }

    pub fn upper_case(&self) -> Vec<u8> {
        self.value().text().to_ascii_uppercase()
    }
}

/// The last of the settings with this keyword.
pub fn find(settings: &[Setting], keyword: Keyword) -> Option<&Setting> {
    settings.iter().rfind(|setting| setting.keyword() == keyword)
}

pub fn has(settings: &[Setting], keyword: Keyword) -> bool {
    find(settings, keyword).is_some()
}

/// A `bool` is false for the form with NO.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Append,
    Attach,
    Canonical(bool),
    Cenable(bool),
    Chset {
        input: bool,
        output: bool,
    },
    ClearScreen,
    Cmdline,
    Command,
    Connect,
    Convert(bool),
    Ctrap,
    Delay(bool),
    Delete,
    Delimiter,
    Destroy(bool),
    Detach,
    Directory,
    DownScroll,
    Echo(bool),
    Editing(bool),
    EmptyTerminates(bool),
    EncryptionKey,
    EraseLine,
    Error,
    Escape(bool),
    Exception,
    Fifo,
    Filter(bool),
    Fixed(bool),
    Flush,
    Follow(bool),
    FormFeed,
    FormFeedEndsLine(bool),
    Independent,
    Input,
    Insert(bool),
    IoError,
    /// One of InterSystems'.
    Iris(super::objectscript::parameters::Key),
    Length,
    Listen,
    MoreReadTime,
    NewVersion,
    /// Makes no difference that a program can see: a leftover of VMS, or the tuning of a buffer.
    NoEffect,
    OnlyBytes,
    Output,
    Pad,
    Parse,
    PassLocals,
    Pasthru(bool),
    /// With the place of its bits in a file's mode.
    Protection(u8),
    ReadOnly(bool),
    RecordSize,
    Rename,
    Replace,
    Rewind,
    Seek,
    Shell,
    Socket,
    Startup,
    Stderr,
    Stream(bool),
    Terminator(bool),
    Timeout,
    Truncate(bool),
    TypeAhead(bool),
    Uic,
    UpScroll,
    Width,
    Wrap(bool),
    WriteOnly(bool),
    X,
    Y,
}

use Keyword::*;

/// Spellings, uses and meaning. The capitals of a spelling must be there, and anything may follow
/// them unless the spelling ends with a dot. The uses are the verbs' initials, and `=` for a value.
const DEVICE_PARAMETERS: &[(&str, &str, Keyword)] = &[
    ("ALlocation BLocksize EXTension", "o=", NoEffect),
    ("APpend", "o", Append),
    ("ATtach", "ou=", Attach),
    ("BIGRecord NOBIGRecord CONTiguous SEQuential NOSEquential SHAred SH.", "o", NoEffect),
    ("CANOnical", "ou", Canonical(true)),
    ("NOCAnonical", "ou", Canonical(false)),
    ("CEnable", "u", Cenable(true)),
    ("NOCEnable", "u", Cenable(false)),
    ("CHSet", "ou=", Chset { input: true, output: true }),
    ("ICHSET.", "ou=", Chset { input: true, output: false }),
    ("OCHSET.", "ou=", Chset { input: false, output: true }),
    ("CLEarscreen", "u", ClearScreen),
    ("COMMand", "o=", Command),
    ("CONNect", "ou=", Connect),
    ("CONVert", "u", Convert(true)),
    ("NOCONVert", "u", Convert(false)),
    ("CTrap", "u=", Ctrap),
    ("DELEte", "c", Delete),
    ("DELImiter", "ou=", Delimiter),
    ("NODELImiter", "ou", Delimiter),
    ("DESTroy", "c", Destroy(true)),
    ("NODESTroy", "c", Destroy(false)),
    ("DETach", "u=", Detach),
    ("DOWnscroll", "u", DownScroll),
    ("ECho", "u", Echo(true)),
    ("NOECho", "u", Echo(false)),
    ("EDiting", "u", Editing(true)),
    ("NOEDiting", "u", Editing(false)),
    ("EMPTerm", "ou", EmptyTerminates(true)),
    ("NOEMPTerm", "ou", EmptyTerminates(false)),
    ("ERASELine", "u", EraseLine),
    ("EScape", "u", Escape(true)),
    ("NOEScape", "u", Escape(false)),
    ("EXCeption ZEXception", "ouc=", Exception),
    ("FFLF.", "ou", FormFeedEndsLine(true)),
    ("NOFFLF.", "ou", FormFeedEndsLine(false)),
    ("FIEld F.", "u=", NoEffect),
    ("FIFo", "o", Fifo),
    ("FILter ZFILter", "u=", Filter(true)),
    ("NOFILter ZNOFILTER.", "u", Filter(false)),
    ("FIXed", "o", Fixed(true)),
    ("NOFIXed VAriable", "o", Fixed(false)),
    ("FLUsh", "u", Flush),
    ("FOLlow", "ou", Follow(true)),
    ("NOFOLlow", "ou", Follow(false)),
    ("GRoup G.", "oc=", Protection(3)),
    ("HOStsync NOHOStsync TTsync NOTTsync READSync NOREADSync", "u", NoEffect),
    ("HUpenable NOHUpenable WAit NOWAit WRITEOF. WRITETM.", "u", NoEffect),
    ("SPACE. WRITELB.", "u=", NoEffect),
    ("IKEY. OKEY. KEY.", "ou=", EncryptionKey),
    ("INDEpendent", "o", Independent),
    ("INREWIND. OUTREWIND.", "ou", Rewind),
    ("INSEEK. OUTSEEK. SEEk", "ou=", Seek),
    ("INsert", "u", Insert(true)),
    ("NOINsert OVerwrite", "uc", Insert(false)),
    ("IOError", "ou=", IoError),
    ("LEngth ZLENgth", "u=", Length),
    ("LIsten ZLISten", "ou=", Listen),
    ("M.", "o", OnlyBytes),
    ("MOREreadtime", "ou=", MoreReadTime),
    ("NEWversion", "o", NewVersion),
    ("OPTIONS. ZBfsize ZIbfsize", "ou=", NoEffect),
    ("OWner PROtection O.", "oc=", Protection(6)),
    ("PAD.", "o=", Pad),
    ("PARSe", "o", Parse),
    ("PASThru", "u", Pasthru(true)),
    ("NOPASThru", "u", Pasthru(false)),
    ("READOnly READ.", "o", ReadOnly(true)),
    ("NOREADOnly NOREAD.", "o", ReadOnly(false)),
    ("RECordsize", "o=", RecordSize),
    ("REName", "c=", Rename),
    ("REPlace", "c=", Replace),
    ("REWind", "ouc", Rewind),
    ("SHELl", "o=", Shell),
    ("SOcket", "ouc=", Socket),
    ("STDErr", "o=", Stderr),
    ("STReam ST.", "o", Stream(true)),
    ("NOSTream", "o", Stream(false)),
    ("SYstem S.", "oc=", NoEffect),
    ("TErminator", "u=", Terminator(true)),
    ("NOTErminator", "u", Terminator(false)),
    ("TIMeout", "c=", Timeout),
    ("TRUncate", "ou", Truncate(true)),
    ("NOTRUncate", "ou", Truncate(false)),
    ("TYpeahead", "u", TypeAhead(true)),
    ("NOTYpeahead", "u", TypeAhead(false)),
    ("UIc", "oc=", Uic),
    ("UPscroll", "u", UpScroll),
    ("WIdth ZWIDth", "u=", Width),
    ("WOrld W.", "oc=", Protection(0)),
    ("WRAp WR. ZWRAp", "ou", Wrap(true)),
    ("NOWRAp NOWR. ZNOWRAP.", "ou", Wrap(false)),
    ("WRITEONly WRITE.", "o", WriteOnly(true)),
    ("NOWRITEonly", "o", WriteOnly(false)),
    ("X.", "u=", X),
    ("Y.", "u=", Y),
    ("ZDelay", "ou", Delay(true)),
    ("ZNODELAY.", "ou", Delay(false)),
    ("ZFF.", "ou=", FormFeed),
    ("ZNOFF.", "ou", FormFeed),
];

const JOB_PARAMETERS: &[(&str, &str, Keyword)] = &[
    ("ACCount GBLdir IMAge LOGfile PRIority PROcess_name SCHedule", "j=", NoEffect),
    ("DETached NOACcounting NODEtached NOSWapping SWApping", "j", NoEffect),
    ("CMDline", "j=", Cmdline),
    ("DEFault", "j=", Directory),
    ("ERRor", "j=", Error),
    ("INput", "j=", Input),
    ("OUTput", "j=", Output),
    ("PASScurlvn", "j", PassLocals),
    ("STArtup", "j=", Startup),
];

fn spells(spelling: &str, word: &[u8]) -> bool {
    match spelling.strip_suffix('.') {
        Some(exact) => word == exact.as_bytes(),
        None => word.starts_with(spelling.trim_end_matches(|letter: char| !letter.is_uppercase()).as_bytes()),
    }
}

pub fn parameter(verb: Verb, upper_case_keyword: &[u8]) -> Result<Parameter, Fault> {
    let (table, initial, unknown) = match verb {
        Verb::Open => (DEVICE_PARAMETERS, 'o', &DEVPARUNK),
        Verb::Use => (DEVICE_PARAMETERS, 'u', &DEVPARUNK),
        Verb::Close => (DEVICE_PARAMETERS, 'c', &DEVPARUNK),
        Verb::Job => (JOB_PARAMETERS, 'j', &JOBPARUNK),
    };
    let found =
        table.iter().find(|(spellings, ..)| spellings.split(' ').any(|one| spells(one, upper_case_keyword)));
    match found {
        Some(&(_, uses, keyword)) if uses.contains(initial) => {
            Ok(Parameter { keyword, takes_value: uses.contains('=') })
        }
        Some(_) => Err(DEVPARINAP.fault()),
        None => Err(unknown.fault()),
    }
}
