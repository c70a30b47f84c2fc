//! The qualifiers and parameters of a command, and which of them each verb takes.

use std::ops::RangeInclusive;

use super::cursor::Cursor;
use super::words::{NoMatch, pick};
use super::{Qualifier, Verb, scan};
use crate::lang::dcl::messages::{ABKEYW, INSFPRM, IVQUAL, MAXPARM, NOLIST, SYMDEL, VALREQ};
use crate::lang::dcl::status::{DclResult, Fault};
use crate::lang::dcl::value::{Name, lossy};

/// Words are in upper case unless they were quoted.
#[derive(Clone, Debug, Default)]
pub struct Arguments {
    given: Vec<GivenQualifier>,
    /// Each is a list of one or more words.
    pub parameters: Vec<Vec<String>>,
}

#[derive(Clone, Debug)]
struct GivenQualifier {
    qualifier: Qualifier,
    is_on: bool,
    values: Vec<Vec<u8>>,
}

/// What may follow a verb.
pub(super) struct Grammar {
    title: String,
    parameters: RangeInclusive<usize>,
    takes_lists: bool,
    qualifiers: &'static [Qualifier],
    /// Those that VMS has too, with blanks between them.
    refused: &'static str,
}

/// The qualifiers with which the file commands choose among files.
const SELECTION: &str = "BACKUP BEFORE BY_OWNER CREATED EXCLUDE EXPIRED MODIFIED SINCE STYLE SYMLINK";

impl Grammar {
    pub fn of(verb: Verb) -> Self {
        use Qualifier::*;
        #[rustfmt::skip]
        const TABLES: &[Qualifier] = &[
            Log, Process, Job, Group, System, Table, UserMode, SupervisorMode, ExecutiveMode, TranslationAttributes,
            All,
        ];
        let (parameters, qualifiers, refused): (_, &[Qualifier], _) = match verb {
            Verb::Append => {
                (2..=2, &[Log, Confirm, NewVersion], "ALLOCATION CONTIGUOUS EXTENSION PROTECTION")
            }
            Verb::Assign | Verb::Define => {
                (2..=2, TABLES, "CHARACTERISTIC FORM KEY MERGE NAME_ATTRIBUTES QUEUE")
            }
            Verb::Call => (1..=1, &[Output], ""),
            Verb::Close => (1..=1, &[Error, Log], "DISPOSITION"),
            Verb::Copy => (
                2..=2,
                &[Log, Confirm, Concatenate],
                "ALLOCATION CONTIGUOUS EXTENSION FTP OVERLAY PROTECTION RCP REPLACE TRUNCATE",
            ),
            Verb::Create => (
                1..=1,
                &[Log, Directory, Fdl, Mailbox, MessageSize, Permanent, Temporary],
                "BUFFER_SIZE NAME_TABLE OWNER_UIC PROTECTION TERMINAL VERSION_LIMIT VOLUME",
            ),
            Verb::Deassign => (0..=1, TABLES, "QUEUE"),
            Verb::Delete => (
                0..=1,
                &[Log, Confirm, Symbol, Local, Global, All, Mailbox],
                "CHARACTERISTIC ENTRY ERASE FORM IGNORE KEY QUEUE TREE",
            ),
            Verb::Directory => (
                0..=1,
                &[Output, Heading, Trailing, Columns],
                "ACL BRIEF DATE FILE_ID FULL GRAND_TOTAL OWNER PROTECTION SECURITY SELECT SIZE TOTAL VERSIONS WIDTH",
            ),
            Verb::Gosub | Verb::Goto | Verb::Wait => (1..=1, &[], ""),
            Verb::Inquire => (1..=2, &[Global, Local, Punctuation], ""),
            Verb::Logout => (0..=0, &[], "BRIEF FULL HANGUP"),
            Verb::Open => (2..=2, &[Read, Write, Append, Error, Share], ""),
            Verb::Purge => (0..=1, &[Log, Confirm, Keep], "ERASE"),
            Verb::Read => {
                (2..=2, &[EndOfFile, Error, Key, Index, Match, Delete, Prompt, TimeOut, Lock, Wait], "")
            }
            Verb::Rename => (2..=2, &[Log, Confirm, NewVersion], "INHERIT_SECURITY"),
            Verb::Search => (
                2..=2,
                &[Output, Match, Exact, Heading],
                "FORMAT HIGHLIGHT KEY LIMIT LOG NUMBERS REMAINING SKIP STATISTICS WARNINGS WINDOW",
            ),
            Verb::Set => (1..=2, &[Facility, Identification, Severity, Text, Scope], "ALL GENERAL VERB"),
            Verb::Show => (
                1..=2,
                &[Local, Global, All, Log, Process, Job, Group, System, Table],
                "ACCESS_MODE DESCENDANTS FULL OUTPUT STRUCTURE",
            ),
            Verb::Stop => (0..=1, &[], "CPU IDENTIFICATION IMAGE NETWORK QUEUE"),
            Verb::Type => (1..=1, &[Output, Page, Confirm, Heading], "CONTINUOUS HEADER TAIL WRAP"),
            Verb::Write => (1..=1, &[Error, Symbol, Update, Wait], ""),
            _ => (0..=0, &[], ""),
        };
        let takes_lists = !matches!(verb, Verb::Open | Verb::Read | Verb::Close | Verb::Goto | Verb::Gosub);
        Self { title: verb.name().into(), parameters, takes_lists, qualifiers, refused }
    }

    /// The qualifier that `word` stands for, and whether it is without NO.
    fn qualifier(&self, word: &str) -> DclResult<(Qualifier, bool)> {
        let find = |word: &str| {
            let selection = if self.qualifiers.contains(&Qualifier::Confirm) { SELECTION } else { "" };
            let theirs = self.refused.split(' ').chain(selection.split(' ')).map(|name| (name, Err(name)));
            let ours = self.qualifiers.iter().map(|qualifier| (qualifier.name(), Ok(*qualifier)));
            pick(word, ours.chain(theirs))
        };
        let negated = word.strip_prefix("NO").map(|word| (find(word), false));
        match negated.unwrap_or_else(|| (find(word), true)) {
            (Ok(Ok(qualifier)), is_on) => Ok((qualifier, is_on)),
            // Doing without what zstep does not do asks for nothing.
            (Ok(Err(_)), false) => Ok((Qualifier::Page, false)),
            (Ok(Err(name)), true) => Err(Fault::refusal(format!("{}/{name}", self.title))),
            (Err(NoMatch::Unknown), _) => Err(IVQUAL.at(word)),
            (Err(NoMatch::Ambiguous), _) => Err(ABKEYW.at(word)),
        }
    }
}

impl Arguments {
    /// The rest of a command.
    pub(super) fn parse(cursor: &mut Cursor, grammar: &Grammar) -> DclResult<Self> {
        let mut arguments = Self::default();
        loop {
            arguments.take_qualifiers(cursor, grammar)?;
            if cursor.peek().is_none() {
                break;
            }
            let continues = !arguments.parameters.is_empty() && (cursor.eat(b',') || cursor.eat(b'+'));
            let word = match cursor.word(b"/,+") {
                [] => return Err(SYMDEL.into()),
                word => lossy(&scan::tidied(word)),
            };
            match arguments.parameters.last_mut().filter(|_| continues) {
                Some(_) if !grammar.takes_lists => return Err(NOLIST.about(&grammar.title)),
                Some(list) => list.push(word),
                None => arguments.parameters.push(vec![word]),
            }
        }
        match arguments.parameters.get(*grammar.parameters.end()) {
            Some(extra) => Err(MAXPARM.at(&extra[0])),
            None if grammar.parameters.contains(&arguments.parameters.len()) => Ok(arguments),
            None => Err(INSFPRM.about(&grammar.title)),
        }
    }

    pub(super) fn take_qualifiers(&mut self, cursor: &mut Cursor, grammar: &Grammar) -> DclResult<()> {
        use Qualifier::*;
        while cursor.eat(b'/') {
            let (qualifier, is_on) = grammar.qualifier(&Name::folded(cursor.name()))?;
            let values = if cursor.eat(b'=') || cursor.eat(b':') { values(cursor)? } else { Vec::new() };
            let needs_value =
                matches!(qualifier, Error | EndOfFile | Key | Index | Match | Prompt | Table | Fdl);
            if is_on && needs_value && values.is_empty() {
                return Err(VALREQ.at(qualifier));
            }
            self.given.push(GivenQualifier { qualifier, is_on, values });
        }
        Ok(())
    }

    fn last(&self, qualifier: Qualifier) -> Option<&GivenQualifier> {
        self.given.iter().rfind(|given| given.qualifier == qualifier)
    }

    /// Whether it was given as it is, with NO, or not at all.
    pub fn setting(&self, qualifier: Qualifier) -> Option<bool> {
        self.last(qualifier).map(|given| given.is_on)
    }

    pub fn has(&self, qualifier: Qualifier) -> bool {
        self.setting(qualifier) == Some(true)
    }

    pub fn has_no(&self, qualifier: Qualifier) -> bool {
        self.setting(qualifier) == Some(false)
    }

    pub fn values(&self, qualifier: Qualifier) -> &[Vec<u8>] {
        self.last(qualifier).filter(|given| given.is_on).map_or(&[], |given| &given.values)
    }

    pub fn value(&self, qualifier: Qualifier) -> Option<&[u8]> {
        self.values(qualifier).first().map(Vec::as_slice)
    }

    pub fn text(&self, qualifier: Qualifier) -> Option<String> {
        self.value(qualifier).map(lossy)
    }

    pub fn label(&self, qualifier: Qualifier) -> Option<Name> {
        self.value(qualifier).map(Name::folded)
    }

    /// The words of a parameter, which are none if it was left out.
    pub fn list(&self, index: usize) -> &[String] {
        self.parameters.get(index).map_or(&[], Vec::as_slice)
    }

    pub fn word(&self, index: usize) -> &str {
        self.list(index).first().map_or("", String::as_str)
    }
}

/// One value, or several in parentheses.
fn values(cursor: &mut Cursor) -> DclResult<Vec<Vec<u8>>> {
    if !cursor.eat(b'(') {
        return Ok(Some(cursor.word(b"/,"))
            .filter(|word| !word.is_empty())
            .map(scan::tidied)
            .into_iter()
            .collect());
    }
    let mut values = vec![scan::tidied(cursor.word(b",)"))];
    while cursor.eat(b',') {
        values.push(scan::tidied(cursor.word(b",)")));
    }
    if cursor.eat(b')') { Ok(values) } else { Err(SYMDEL.into()) }
}
