//! The verbs, qualifiers and lexical functions. Each may be cut to any start that is its own.

use std::fmt;
use std::ops::RangeInclusive;

use crate::lang::dcl::messages::{ABFNAM, ABKEYW, ABVERB, IVFNAM, IVKEYW, IVVERB, PRINTER};
use crate::lang::dcl::status::{DclResult, Fault};

macro_rules! words {
    ($kind:ident: $($variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $kind {
            $($variant,)*
        }

        impl $kind {
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.name())
            }
        }
    };
    (all $kind:ident: $($variant:ident $name:literal,)*) => {
        words!($kind: $($variant $name,)*);

        impl $kind {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];
        }
    };
}

words! { all Verb:
    Append "APPEND", Assign "ASSIGN", Call "CALL", Close "CLOSE", Continue "CONTINUE", Copy "COPY",
    Create "CREATE", Deassign "DEASSIGN", Define "DEFINE", Delete "DELETE", Directory "DIRECTORY",
    Else "ELSE", Endif "ENDIF", Endsubroutine "ENDSUBROUTINE", Exit "EXIT", Gosub "GOSUB", Goto "GOTO",
    If "IF", Inquire "INQUIRE", Logout "LOGOUT", On "ON", Open "OPEN", Purge "PURGE", Read "READ",
    Rename "RENAME", Return "RETURN", Search "SEARCH", Set "SET", Show "SHOW", Stop "STOP",
    Subroutine "SUBROUTINE", Then "THEN", Type "TYPE", Wait "WAIT", Write "WRITE",
}

words! { Qualifier:
    All "ALL", Append "APPEND", Columns "COLUMNS", Concatenate "CONCATENATE", Confirm "CONFIRM",
    Delete "DELETE", Directory "DIRECTORY", EndOfFile "END_OF_FILE", Error "ERROR", Exact "EXACT",
    ExecutiveMode "EXECUTIVE_MODE", Facility "FACILITY", Fdl "FDL", Global "GLOBAL",
    Group "GROUP", Heading "HEADING", Identification "IDENTIFICATION", Index "INDEX", Job "JOB",
    Keep "KEEP", Key "KEY", Local "LOCAL", Lock "LOCK", Log "LOG", Mailbox "MAILBOX", Match "MATCH",
    MessageSize "MESSAGE_SIZE", NewVersion "NEW_VERSION", Output "OUTPUT", Page "PAGE",
    Permanent "PERMANENT", Process "PROCESS", Prompt "PROMPT", Punctuation "PUNCTUATION", Read "READ",
    Scope "SCOPE", Severity "SEVERITY", Share "SHARE", SupervisorMode "SUPERVISOR_MODE", Symbol "SYMBOL",
    System "SYSTEM", Table "TABLE", Temporary "TEMPORARY", Text "TEXT", TimeOut "TIME_OUT",
    Trailing "TRAILING", TranslationAttributes "TRANSLATION_ATTRIBUTES", Update "UPDATE",
    UserMode "USER_MODE", Wait "WAIT", Write "WRITE",
}

words! { all Lexical:
    Context "F$CONTEXT", Csid "F$CSID", Cunits "F$CUNITS", Cvsi "F$CVSI", Cvtime "F$CVTIME", Cvui "F$CVUI",
    DeltaTime "F$DELTA_TIME", Device "F$DEVICE", Directory "F$DIRECTORY", Edit "F$EDIT",
    Element "F$ELEMENT", Environment "F$ENVIRONMENT", Extract "F$EXTRACT", Fao "F$FAO",
    FidToName "F$FID_TO_NAME", FileAttributes "F$FILE_ATTRIBUTES", Getdvi "F$GETDVI", Getenv "F$GETENV",
    Getjpi "F$GETJPI", Getqui "F$GETQUI", Getsyi "F$GETSYI", Identifier "F$IDENTIFIER", Integer "F$INTEGER",
    Length "F$LENGTH", License "F$LICENSE", Locate "F$LOCATE", Logical "F$LOGICAL",
    MatchWild "F$MATCH_WILD", Message "F$MESSAGE", Mode "F$MODE", Multipath "F$MULTIPATH", Parse "F$PARSE",
    Pid "F$PID", Privilege "F$PRIVILEGE", Process "F$PROCESS", Readlink "F$READLINK", Search "F$SEARCH",
    Setprv "F$SETPRV", String "F$STRING", SymlinkAttributes "F$SYMLINK_ATTRIBUTES", Time "F$TIME",
    Trnlnm "F$TRNLNM", Type "F$TYPE", Unique "F$UNIQUE", User "F$USER", Verify "F$VERIFY",
}

/// Commands of VMS and its products that zstep knows only by name.
const REFUSED_VERBS: &str = "ACCOUNTING ALLOCATE ANALYZE ATTACH BACKUP BASIC BLISS CANCEL CC CMS COBOL CONNECT \
    CONVERT CXX CXXLINK DEALLOCATE DEBUG DEPOSIT DIFFERENCES DISABLE DISCONNECT DISMOUNT DUMP EDIT ENABLE EXAMINE \
    EXCHANGE FORTRAN FTP GCC HELP INITIALIZE INSTALL LIBRARY LICENSE LINK MACRO MAIL MCR MERGE MESSAGE \
    MMK MMS MONITOR MOUNT PASCAL PATCH PHONE PIPE PRINT PRODUCT RECALL RECOVER REPLY REQUEST RUN RUNOFF SORT \
    SPAWN START SUBMIT SYNCHRONIZE TCPIP TELNET UNLOCK";

pub(super) enum NoMatch {
    Unknown,
    Ambiguous,
}

/// The choice that is named `word`, or else the only one whose name starts so.
pub(super) fn pick<T>(
    word: &str,
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> Result<T, NoMatch> {
    let starts = choices.into_iter().filter(|(name, _)| !word.is_empty() && name.starts_with(word));
    let mut found: Vec<_> = starts.collect();
    match found.iter().position(|(name, _)| *name == word) {
        Some(exact) => Ok(found.swap_remove(exact).1),
        None if found.len() > 1 => Err(NoMatch::Ambiguous),
        None => found.pop().map(|(_, choice)| choice).ok_or(NoMatch::Unknown),
    }
}

/// The keyword that `word` stands for, of `keywords` with blanks between them.
pub fn choose(word: &str, keywords: &'static str) -> DclResult<&'static str> {
    let word = word.trim().to_ascii_uppercase();
    pick(&word, keywords.split(' ').map(|keyword| (keyword, keyword))).map_err(|miss| match miss {
        NoMatch::Unknown => IVKEYW.at(&word),
        NoMatch::Ambiguous => ABKEYW.at(&word),
    })
}

impl Verb {
    pub fn named(word: &str) -> DclResult<Self> {
        let ours = Self::ALL.iter().map(|verb| (verb.name(), Ok(*verb)));
        let theirs = || REFUSED_VERBS.split(' ').map(|name| (name, Err(name)));
        let found = pick(word, ours.chain(theirs())).or_else(|miss| {
            // DCL looks at no more than four letters.
            let start = word.get(..4).unwrap_or_default();
            theirs().find(|(name, _)| start.len() == 4 && name.starts_with(start)).map(|it| it.1).ok_or(miss)
        });
        match found {
            Ok(Ok(verb)) => Ok(verb),
            Ok(Err("PRINT")) => Err(PRINTER.into()),
            Ok(Err(name)) => Err(Fault::refusal(name)),
            Err(NoMatch::Unknown) => Err(IVVERB.at(word)),
            Err(NoMatch::Ambiguous) => Err(ABVERB.at(word)),
        }
    }
}

impl Lexical {
    pub(super) fn named(word: &str) -> DclResult<Self> {
        pick(word, Self::ALL.iter().map(|function| (function.name(), *function))).map_err(|miss| match miss {
            NoMatch::Unknown => IVFNAM.at(format!("{word}(")),
            NoMatch::Ambiguous => ABFNAM.at(format!("{word}(")),
        })
    }

    /// How many arguments it must have, and how many it may.
    pub(super) fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::Directory | Self::Mode | Self::Process | Self::Time | Self::Unique | Self::User => 0..=0,
            Self::Environment | Self::Integer | Self::Length | Self::Logical | Self::String | Self::Type => {
                1..=1
            }
            Self::Edit | Self::FileAttributes | Self::Locate | Self::MatchWild => 2..=2,
            Self::Cvsi | Self::Cvui | Self::Element | Self::Extract => 3..=3,
            Self::Message | Self::Search => 1..=2,
            Self::DeltaTime => 2..=3,
            Self::Getjpi | Self::Verify => 0..=2,
            Self::Cvtime => 0..=3,
            Self::Getsyi => 1..=3,
            Self::Parse => 1..=5,
            Self::Trnlnm => 1..=6,
            Self::Fao => 1..=16,
            _ => 0..=16,
        }
    }
}
