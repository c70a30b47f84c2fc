//! The catalogue of messages.

use super::status::{Message, Status};

macro_rules! catalogue {
    ($($name:ident = $code:literal, $facility:ident-$ident:ident, $text:literal, $advice:literal;)*) => {
        $(pub const $name: Message = Message {
            status: Status($code),
            facility: stringify!($facility),
            ident: stringify!($ident),
            text: $text,
            advice: $advice,
        };)*
        pub const ALL: &[Message] = &[$($name),*];
    };
}

catalogue! {
    // The command interpreter.
    ABFNAM = 0x000381B8, DCL-ABFNAM, "ambiguous lexical function name - supply more characters",
        "More than one lexical function starts like {}. Spell it out.";
    ABKEYW = 0x00038010, DCL-ABKEYW, "ambiguous qualifier or keyword - supply more characters",
        "More than one word starts like {}. Spell it out.";
    ABVERB = 0x00038008, DCL-ABVERB, "ambiguous command verb - supply more characters",
        "More than one command starts like {}. Spell it out.";
    ARGREQ = 0x00038268, DCL-ARGREQ, "missing argument - supply all required arguments",
        "{} needs more arguments. Add the missing ones.";
    BUFOVF = 0x00038018, DCL-BUFOVF, "command buffer overflow - shorten expression or command line",
        "{}";
    CONFLICT = 0x00038258, DCL-CONFLICT, "illegal combination of command elements - check documentation",
        "/{} cannot go with the other qualifiers. Leave one out.";
    DEFOVF = 0x00038028, DCL-DEFOVF, "too many command procedure parameters - limit to eight",
        "A procedure takes at most eight parameters. Put several in one quoted string.";
    EXPSYN = 0x00038038, DCL-EXPSYN, "invalid expression syntax - check operators and operands",
        "The expression is incomplete. Look for a missing operand, comma or parenthesis.";
    GOSUBMAX = 0x000388A2, DCL-GOSUBMAX, "GOSUB procedures too deeply nested - limit to 16 levels",
        "GOSUB nests 16 deep at most. Look for a missing RETURN.";
    INSFPRM = 0x00038048, DCL-INSFPRM, "missing command parameters - supply all required parameters",
        "{} needs more parameters. Add the missing ones.";
    INSFMEM = 0x00000124, SYSTEM-INSFMEM, "insufficient dynamic memory",
        "The procedure has used half of all the memory that there is. Check that its loop ends.";
    INVIFNEST = 0x000388BA, DCL-INVIFNEST, "invalid IF-THEN-ELSE nesting structure or data inconsistency",
        "{}";
    INVRANGE = 0x00038228, DCL-INVRANGE, "field specification is out of bounds - check sign and size",
        "An offset or a size is negative or too large. Check the numbers.";
    IVATIME = 0x00038290, DCL-IVATIME, "invalid absolute time - use DD-MMM-YYYY:HH:MM:SS.CC format",
        "{} is not a time. Write it like 24-DEC-2026 13:30:00.";
    IVCHAR = 0x00038050, DCL-IVCHAR, "invalid numeric value - check for invalid digits",
        "{} is not a number. Correct its digits, or put it in quotes.";
    IVDTIME = 0x00038298, DCL-IVDTIME, "invalid delta time - use DDDD-HH:MM:SS.CC format",
        "{} is not a length of time. Write it like 00:00:05.";
    IVFNAM = 0x000381C0, DCL-IVFNAM, "invalid lexical function name - check validity and spelling",
        "There is no such lexical function. Check its spelling.";
    IVKEYW = 0x00038060, DCL-IVKEYW, "unrecognized keyword - check validity and spelling",
        "{} is not one of the words that can stand here. Check its spelling.";
    IVOPER = 0x00038068, DCL-IVOPER, "unrecognized operator in expression - check spelling and syntax",
        "{} is not an operator. Compare numbers with .EQ. and strings with .EQS., and quote text.";
    IVQUAL = 0x00038240, DCL-IVQUAL, "unrecognized qualifier - check validity, spelling, and placement",
        "This command has no qualifier /{}. Check its spelling.";
    IVSYMB = 0x00038080, DCL-IVSYMB, "invalid symbol name - start name with an alphabetic character",
        "{} cannot be a symbol. Use up to 255 letters, digits, _ and $, with no digit first.";
    IVVERB = 0x00038090, DCL-IVVERB, "unrecognized command verb - check validity and spelling",
        "{} is neither a command nor a symbol. Check its spelling.";
    MAXPARM = 0x00038098, DCL-MAXPARM, "too many parameters - reenter command with fewer parameters",
        "{} is one parameter too many. Put text with blanks in quotes.";
    NOCOMD = 0x000380B0, DCL-NOCOMD, "no command on line - reenter with alphabetic first character",
        "A command starts with a letter or with @. Correct the start of the line.";
    NOGOSUB = 0x000388A8, DCL-NOGOSUB, "no GOSUB is active for this RETURN",
        "RETURN has no GOSUB to go back to. Put an EXIT before the subroutine's label.";
    NOLIST = 0x000380C0, DCL-NOLIST, "list of parameter values not allowed - check use of comma (,)",
        "{} takes one value here, not a list. Remove the comma.";
    NOTHEN = 0x00038210, DCL-NOTHEN, "IF or ON statement syntax error - check placement of THEN keyword",
        "THEN is missing. Put it after the condition, or on the next line.";
    STKOVF = 0x00038128, DCL-STKOVF, "command procedures too deeply nested - limit to 32 levels",
        "Procedures nest 32 deep at most. Look for a call that never stops calling itself.";
    SUPERSEDE = 0x0003DDEB, DCL-SUPERSEDE, "previous value of {} has been superseded", "";
    SYMDEL = 0x00038130, DCL-SYMDEL, "invalid symbol or value delimiter - check command syntax",
        "A parenthesis, bracket or comma is out of place. Check that they pair up.";
    TKNOVF = 0x000382A0, DCL-TKNOVF, "command element is too long - shorten",
        "An item of WRITE holds at most 255 characters. Use WRITE/SYMBOL for a longer one.";
    UNDFIL = 0x00038188, DCL-UNDFIL, "file has not been opened by DCL - check logical name",
        "No file is open under the name {}. OPEN it first.";
    UNDSYM = 0x00038140, DCL-UNDSYM, "undefined symbol - check validity and spelling",
        "The symbol {} has no value. Assign it first, or put the word in quotes if it is text.";
    USCALL = 0x000388B0, DCL-USCALL, "target of CALL not found - check spelling and presence of label",
        "There is no `{}: SUBROUTINE` in this file. Check the label.";
    USGOSUB = 0x00038898, DCL-USGOSUB, "target of GOSUB not found - check spelling and presence of label",
        "There is no label {} here. Check its spelling.";
    USGOTO = 0x00038148, DCL-USGOTO, "target of GOTO not found - check spelling and presence of label",
        "There is no label {} here. Check its spelling.";
    VALREQ = 0x00038150, DCL-VALREQ, "missing qualifier or keyword value - supply all required values",
        "/{} needs a value. Add = and the value.";
    OPENIN = 0x0003109A, DCL-OPENIN, "error opening {} as input", "";
    OPENOUT = 0x000310A2, DCL-OPENOUT, "error opening {} as output", "";

    // The record services.
    CHG = 0x0001849C, RMS-CHG, "invalid key change in $UPDATE (CHG not set)",
        "WRITE/UPDATE may not change this key. Delete the record and write a new one.";
    CUR = 0x000184B4, RMS-CUR, "no current record (operation not preceded by $GET/$FIND)",
        "WRITE/UPDATE replaces the record that was just read. READ one first.";
    DIR = 0x000184CC, RMS-DIR, "error in directory name",
        "The directory in {} is not valid. Write it like [A.B], [.B] or [-].";
    DNF = 0x0001C04A, RMS-DNF, "directory not found",
        "The folder for {} does not exist. Make it, or check the name.";
    DUP = 0x000184EC, RMS-DUP, "duplicate key detected (DUP not set)",
        "A record with this key is in the file already. Use another key, or WRITE/UPDATE.";
    EOF = 0x0001827A, RMS-EOF, "end of file detected",
        "There is no more to read. Give READ an /END_OF_FILE=label.";
    FAC = 0x00018514, RMS-FAC, "record operation not permitted by specified file access (FAC)",
        "The file is not open for this. Writing needs /WRITE or /APPEND, and /UPDATE and /DELETE need /READ/WRITE.";
    FEX = 0x00018282, RMS-FEX, "file already exists, not superseded",
        "{} exists. Leave out the version to make a new one.";
    FLK = 0x0001828A, RMS-FLK, "file currently locked by another user",
        "{} is still open. CLOSE it first, or open it with /SHARE each time.";
    FNF = 0x00018292, RMS-FNF, "file not found",
        "There is no file {}. Check the name and the default directory.";
    IFA = 0x0001C124, RMS-IFA, "invalid file attributes detected; file header corrupted",
        "{} is damaged, or was made by a newer zstep. It has not been changed.";
    IOP = 0x00018574, RMS-IOP, "operation invalid for file organization or device",
        "This kind of file cannot do that. /KEY needs an indexed file, and /DELETE an indexed or relative one.";
    KRF = 0x0001859C, RMS-KRF, "invalid key-of-reference for $GET/$FIND",
        "The file has no key of that number. Check /INDEX.";
    KSZ = 0x000185A4, RMS-KSZ, "invalid key size for $GET/$FIND",
        "The text after /KEY is longer than the key. Shorten it.";
    NEF = 0x000185E4, RMS-NEF, "not positioned to EOF on $PUT (sequential organization only)",
        "A sequential file takes new records only at its end. READ to the end first, or use /APPEND.";
    PRV = 0x0001829A, RMS-PRV, "insufficient privilege or file protection violation",
        "The system does not allow this use of {}. Check its permissions.";
    REX = 0x000182A2, RMS-REX, "record already exists",
        "The next cell of the relative file is in use. READ past it first, or use WRITE/UPDATE.";
    RNF = 0x000182B2, RMS-RNF, "record not found",
        "No record has this key. Give READ an /ERROR=label.";
    RSZ = 0x000186A4, RMS-RSZ, "invalid record size",
        "The record does not fit the file. In a sequential file, WRITE/UPDATE must keep its length.";
    RTB = 0x000181A8, RMS-RTB, "{} byte record too large for user's buffer",
        "READ takes records of at most 2048 bytes. This one has been skipped.";
    SYN = 0x000186D4, RMS-SYN, "file specification syntax error",
        "{} is not a file name. Write it like DEVICE:[DIRECTORY]NAME.TYPE;1.";
    TMO = 0x000181B0, RMS-TMO, "timeout period expired",
        "Nothing came within /TIME_OUT. Give READ an /ERROR=label.";
    WER = 0x0001C114, RMS-WER, "file write error",
        "The system could not read or write the file. Check that the disk has room.";
    WLD = 0x00018744, RMS-WLD, "invalid wildcard operation",
        "{} has a wildcard. Name one file, or find one with F$SEARCH.";

    // The system and its utilities.
    NORMAL = 0x00000001, SYSTEM-NORMAL, "normal successful completion", "";
    ACCVIO = 0x0000000C, SYSTEM-ACCVIO, "access violation", "";
    BADPARAM = 0x00000014, SYSTEM-BADPARAM, "bad parameter value",
        "{} is not valid here. Check it.";
    NOPRIV = 0x00000024, SYSTEM-NOPRIV, "insufficient privilege or object protection violation", "";
    ABORT = 0x0000002C, SYSTEM-ABORT, "abort", "";
    NOLOGNAM = 0x000001BC, SYSTEM-NOLOGNAM, "no logical name match",
        "There is no logical name {} in that table. Test with F$TRNLNM first.";
    MBTOOSML = 0x0000019C, SYSTEM-MBTOOSML, "mailbox is too small for request",
        "The record is longer than the mailbox's /MESSAGE_SIZE. Raise that.";
    NOSUCHFILE = 0x00000910, SYSTEM-NOSUCHFILE, "no such file", "";
    NOTRAN = 0x00788019, SHOW-NOTRAN, "no translation for logical name {}", "";
    NOMSG = 0x00000000, NONAME-NOMSG, "Message number {}", "";
    DELVER = 0x0093120A, DELETE-DELVER, "explicit version number or wild card required",
        "DELETE needs a version. Put ;* after {} for all of them.";
    FDL_SYNTAX = 0x00F48022, FDL-SYNTAX, "syntax error in statement {}",
        "The description of the file is not valid at `{}`. Correct that line.";
    NOMATCHES = 0x08D78053, SEARCH-NOMATCHES, "no strings matched", "";
    NOFILES = 0x00018290, DIRECT-NOFILES, "no files found",
        "No file has that name. Check it, and the default directory.";

    // zstep itself. No procedure sees these codes.
    REFUSED = 0x0FFF8004, ZSTEP-REFUSED, "{} needs a real VMS system",
        "zstep does not run {}. In the debugger, `skip` (J) passes over the command.";
    PRINTER = 0x0FFF800C, ZSTEP-PRINTER, "PRINT needs a printer",
        "zstep does not print. TYPE shows the file. In the debugger, `skip` (J) passes over the command.";
    NOTTEXT = 0x0FFF8024, ZSTEP-NOTTEXT, "the command is not text",
        "zstep stops here, so that no command is skipped without your knowing.";
    NOREADER = 0x0FFF8014, ZSTEP-NOREADER, "WRITE would wait for ever for a reader of the mailbox {}",
        "No other process can read it. Use WRITE/NOWAIT to go on without a reader.";
    NOWRITER = 0x0FFF801C, ZSTEP-NOWRITER, "READ would wait for ever for a writer to the mailbox {}",
        "It is empty, and no other process can write to it. Use READ/NOWAIT or READ/TIME_OUT.";
}

/// A program that DCL runs for a command. Its failures have their own codes.
#[derive(Clone, Copy, Debug)]
pub struct Utility {
    name: &'static str,
    facility: u32,
}

impl Utility {
    pub const APPEND: Self = Self { name: "APPEND", facility: 0x71 };
    pub const COPY: Self = Self { name: "COPY", facility: 0x67 };
    pub const CREATE: Self = Self { name: "CREATE", facility: 0x91 };
    pub const DELETE: Self = Self { name: "DELETE", facility: 0x93 };
    pub const PURGE: Self = Self { name: "PURGE", facility: 0x94 };
    pub const RENAME: Self = Self { name: "RENAME", facility: 0x92 };
    pub const SEARCH: Self = Self { name: "SEARCH", facility: 0xD7 };
    pub const TYPE: Self = Self { name: "TYPE", facility: 0x95 };

    fn message(self, code: u32, ident: &'static str, text: &'static str) -> Message {
        Message { status: Status(self.facility << 16 | code), facility: self.name, ident, text, advice: "" }
    }

    pub fn search_failed(self) -> Message {
        self.message(0x1238, "SEARCHFAIL", "error searching for {}")
    }

    /// A warning, after which the utility goes on to its next file.
    pub fn passed_over(self) -> Message {
        self.message(0x1098, "OPENIN", OPENIN.text)
    }

    pub fn no_input(self) -> Message {
        self.message(0x109A, "OPENIN", OPENIN.text)
    }

    pub fn no_output(self) -> Message {
        self.message(0x10A2, "OPENOUT", OPENOUT.text)
    }

    pub fn not_deleted(self) -> Message {
        self.message(0x1230, "FILNOTDEL", "error deleting {}")
    }

    /// What /LOG prints.
    pub fn did(self, ident: &'static str) -> Message {
        self.message(0x1003, ident, "{}")
    }
}
