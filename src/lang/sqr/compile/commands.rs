//! The one table of commands, which feeds the compiler and the help.

use super::{Compiler, Parsed};
use crate::lang::sqr::fault::Unsupported::{self, Feature, Printer, System};
use crate::lang::sqr::program::Op;
use crate::lang::sqr::values::Arithmetic::{Add, Divide, Multiply, Subtract};

pub struct Command {
    /// How it is written. Its name is the first word.
    pub form: &'static str,
    meaning: &'static str,
    pub(super) handling: Handling,
}

type Handler = fn(&mut Compiler) -> Parsed;

#[derive(Clone, Copy)]
pub(super) enum Handling {
    Compile(Handler),
    /// It stands outside any section.
    Section(Handler),
    Refuse(Unsupported),
    /// A paragraph, with the word that ends it.
    RefuseUntil(&'static str, Unsupported),
}

impl Command {
    pub fn named(word: &str) -> Option<&'static Self> {
        COMMANDS.iter().find(|command| command.name().eq_ignore_ascii_case(word))
    }

    pub fn name(&self) -> &'static str {
        self.form.split(' ').next().unwrap_or_default()
    }

    pub fn meaning(&self) -> String {
        match self.handling {
            Handling::Refuse(reason) | Handling::RefuseUntil(_, reason) => {
                format!("Not supported: {reason}.")
            }
            Handling::Compile(_) | Handling::Section(_) => self.meaning.into(),
        }
    }
}

const fn command(form: &'static str, meaning: &'static str, compile: Handler) -> Command {
    Command { form, meaning, handling: Handling::Compile(compile) }
}

const fn section(form: &'static str, meaning: &'static str, compile: Handler) -> Command {
    Command { form, meaning, handling: Handling::Section(compile) }
}

const fn refused(form: &'static str, reason: Unsupported) -> Command {
    Command { form, meaning: "", handling: Handling::Refuse(reason) }
}

const fn refused_until(form: &'static str, end: &'static str, reason: Unsupported) -> Command {
    Command { form, meaning: "", handling: Handling::RefuseUntil(end, reason) }
}

#[rustfmt::skip]
static COMMANDS: &[Command] = &[
    section("BEGIN-SETUP", "Starts the declarations, and the SQL that runs before the program.", |it| it.begin_setup()),
    section("BEGIN-PROGRAM", "Starts the section where the run begins.", |it| it.begin_program()),
    section("BEGIN-REPORT", "The older name of BEGIN-PROGRAM.", |it| it.begin_program()),
    section("BEGIN-HEADING lines", "Starts the section that fills the top of each page, once its body is done.", |it| it.begin_heading()),
    section("BEGIN-FOOTING lines", "Starts the section that fills the bottom of each page.", |it| it.begin_footing()),
    section("BEGIN-PROCEDURE name [LOCAL | (argument, :returned)]", "Starts a procedure. With arguments or LOCAL its variables are its own, and $_name is a global.", |it| it.begin_procedure()),
    command("END-SETUP", "Goes on to BEGIN-PROGRAM.", |it| it.end_section("end-setup")),
    command("END-PROGRAM", "Ends the last page, commits the database and ends the run.", |it| it.end_section("end-program")),
    command("END-REPORT", "The older name of END-PROGRAM.", |it| it.end_section("end-program")),
    command("END-HEADING", "Ends the heading of this page.", |it| it.end_section("end-heading")),
    command("END-FOOTING", "Ends the footing of this page.", |it| it.end_section("end-footing")),
    command("END-PROCEDURE", "Returns to the caller, and copies back the arguments that have a colon.", |it| it.end_section("end-procedure")),
    command("DO name[(arguments)]", "Runs a procedure.", |it| it.call().and_then(|call| it.emit(Op::Call(call)))),
    command("IF condition", "Runs the commands up to ELSE or END-IF if the condition is not zero.", |it| it.begin_if()),
    command("ELSE", "Starts the commands for a false IF.", |it| it.otherwise()),
    command("END-IF", "Ends an IF.", |it| it.end_block("end-if")),
    command("WHILE condition", "Repeats the commands up to END-WHILE while the condition is not zero.", |it| it.begin_while()),
    command("END-WHILE", "Goes back to its WHILE.", |it| it.end_block("end-while")),
    command("EVALUATE value", "Compares a value with each WHEN in turn.", |it| it.begin_evaluate()),
    command("WHEN comparison value", "Runs its commands on a match. Without BREAK the later WHENs are tried too.", |it| it.when()),
    command("WHEN-OTHER", "Runs its commands if no WHEN matched.", |it| it.when_other()),
    command("END-EVALUATE", "Ends an EVALUATE.", |it| it.end_block("end-evaluate")),
    command("BREAK", "Leaves the innermost WHILE or EVALUATE.", |it| it.leave()),
    command("GOTO label", "Goes on at a label in the same section.", |it| it.go_to()),
    command("STOP [QUIET]", "Ends the run and rolls the database back. Without QUIET that counts as a failure.", |it| it.stop()),
    command("LET variable = expression", "Works out an expression and keeps its value.", |it| it.let_be()),
    command("MOVE value TO variable [mask]", "Copies a value, turning text into a number or a date, or back.", |it| it.move_to()),
    command("ADD amount TO #variable [ROUND=places]", "Adds to a variable.", |it| it.calculate(Add, "to")),
    command("SUBTRACT amount FROM #variable [ROUND=places]", "Takes from a variable.", |it| it.calculate(Subtract, "from")),
    command("MULTIPLY factor TIMES #variable [ROUND=places]", "Multiplies a variable.", |it| it.calculate(Multiply, "times")),
    command("DIVIDE divisor INTO #variable [ON-ERROR=HIGH|ZERO] [ROUND=places]", "Divides a variable.", |it| it.calculate(Divide, "into")),
    command("CONCAT value WITH $variable [mask]", "Adds text to the end of a variable.", |it| it.concatenate()),
    command("STRING values BY separator INTO $variable", "Joins values, with a separator between them.", |it| it.join()),
    command("UNSTRING text BY separator INTO $variables", "Splits text. Spare variables become empty, and spare pieces are dropped.", |it| it.split()),
    command("EXTRACT $variable FROM text start length", "Copies a part of some text. Here positions count from 0.", |it| it.extract()),
    command("FIND part IN text start INTO #variable", "Finds text. Here positions count from 0, and a miss gives -1.", |it| it.find()),
    command("UPPERCASE $variable", "Puts a variable in upper case.", |it| it.recase("upper")),
    command("LOWERCASE $variable", "Puts a variable in lower case.", |it| it.recase("lower")),
    command("ENCODE 'text' INTO $variable", "Sets a variable to text in which <27> stands for the byte 27.", |it| it.encode()),
    command("DECLARE-VARIABLE [DEFAULT-NUMERIC=type]", "Makes variables DATE, TEXT, INTEGER, FLOAT or DECIMAL, up to END-DECLARE.", |it| it.declare_variables()),
    command("DECLARE-LAYOUT name", "Sets the lines and columns of a page, up to END-DECLARE.", |it| it.declare_layout()),
    command("END-DECLARE", "Ends a declaration.", |it| Err(it.fault("END-DECLARE has no DECLARE before it. Take it out."))),
    command("PAGE-SIZE lines columns", "The older way to set the size of a page.", |it| it.page_size()),
    command("NO-FORMFEED", "Separates pages with blank lines, not form feeds.", |it| it.no_form_feed()),
    command("CREATE-ARRAY NAME=name SIZE=n FIELD=name:type[:occurs][=value]", "Makes a global array before the run. Its elements count from 0.", |it| it.array()),
    command("CLEAR-ARRAY NAME=name", "Puts an array back as it was made.", |it| it.clear_array()),
    command("PUT values INTO array(index) [fields]", "Stores values in an element of an array.", |it| it.put(None, "into")),
    command("GET variables FROM array(index) [fields]", "Fetches values from an element of an array.", |it| it.get()),
    command("ARRAY-ADD amounts TO array(index) [fields]", "Adds to fields of an array.", |it| it.put(Some(Add), "to")),
    command("ARRAY-SUBTRACT amounts FROM array(index) [fields]", "Takes from fields of an array.", |it| it.put(Some(Subtract), "from")),
    command("ARRAY-MULTIPLY factors TIMES array(index) [fields]", "Multiplies fields of an array.", |it| it.put(Some(Multiply), "times")),
    command("ARRAY-DIVIDE divisors INTO array(index) [fields]", "Divides fields of an array.", |it| it.put(Some(Divide), "into")),
    command("SHOW value [EDIT mask]... [NOLINE]", "Writes values on the terminal.", |it| it.show()),
    command("DISPLAY value [mask] [NOLINE]", "Writes one value on the terminal.", |it| it.display()),
    command("INPUT variable ['prompt'] [TYPE=type] [MAXLEN=n] [NOPROMPT]", "Asks for a line at the terminal.", |it| it.input()),
    command("OPEN name AS number FOR-READING|FOR-WRITING|FOR-APPEND RECORD=length[:FIXED|:FIXED_NOLF] [STATUS=#s]", "Opens a file of records.", |it| it.open()),
    command("CLOSE number", "Closes a file.", |it| it.parser.operand().and_then(|file| it.emit(Op::Close(file)))),
    command("READ number INTO variable:length... [STATUS=#s]", "Cuts the next record into fields. If there is none, #end-file is 1.", |it| it.read()),
    command("WRITE number FROM value[:length]... [STATUS=#s]", "Writes one record. A length pads or cuts text, and makes a number a binary integer.", |it| it.write()),
    command("PRINT value (line,column,width) [EDIT mask] [CENTER|FILL|WRAP|ON-BREAK]", "Puts a value on the report's page.", |it| it.print()),
    command("POSITION (line,column)", "Moves on the page without printing.", |it| it.position().and_then(|position| it.emit(Op::Position(position)))),
    command("PAGE-NUMBER (line,column) ['before' ['after']]", "Prints the number of this page.", |it| it.page_number()),
    command("LAST-PAGE (line,column) ['before' ['after']]", "Prints how many pages there are, once that is known.", |it| it.last_page()),
    command("DATE-TIME (line,column) [mask]", "Prints the date and time.", |it| it.date_time()),
    command("NEXT-LISTING [NO-ADVANCE] [SKIPLINES=n] [NEED=n]", "Makes line 1 the line below all that is printed so far.", |it| it.next_listing()),
    command("NEW-PAGE", "Runs the heading and the footing, writes the page out and starts another.", |it| it.emit(Op::NewPage)),
    command("NEW-REPORT name", "Ends the report's file and starts another.", |it| it.parser.operand().and_then(|name| it.emit(Op::NewReport(name)))),
    command("BEGIN-SELECT [DISTINCT] [LOOPS=n] [ON-ERROR=procedure]", "Runs a query. Its columns stand at the margin, and the indented commands run for each row.", |it| it.begin_select()),
    command("END-SELECT", "Fetches the next row, if there is one.", |it| it.select_without_from()),
    command("EXIT-SELECT", "Leaves the query before its last row.", |it| it.exit_select()),
    command("BEGIN-SQL [ON-ERROR=procedure]", "Runs SQL that gives no rows. $name and #name supply values.", |it| it.begin_sql()),
    command("END-SQL", "Ends a BEGIN-SQL.", |it| Err(it.fault("END-SQL has no BEGIN-SQL before it. Take it out."))),
    command("COMMIT", "Makes the changes to the database permanent.", |it| it.emit(Op::EndTransaction { commits: true })),
    command("ROLLBACK", "Takes back the changes to the database since the last COMMIT.", |it| it.emit(Op::EndTransaction { commits: false })),
    command("LOAD-LOOKUP NAME=name TABLE=table KEY=column RETURN_VALUE=column [WHERE='test']", "Reads a table into memory, for LOOKUP.", |it| it.load_lookup()),
    command("LOOKUP name key $variable", "Finds a key in a loaded table. A miss gives empty text.", |it| it.lookup()),
    refused("CALL", System), refused("CONNECT", System), refused("EXECUTE", System), refused("USE", System),
    refused("ALTER-CONNECTION", System), refused("SECURITY", System),
    refused("ALTER-PRINTER", Printer), refused("GRAPHIC", Printer), refused("PRINT-BAR-CODE", Printer),
    refused("PRINT-CHART", Printer), refused("PRINT-DIRECT", Printer), refused("PRINT-IMAGE", Printer),
    refused("PRINTER-INIT", Printer), refused("PRINTER-DEINIT", Printer), refused("USE-PRINTER-TYPE", Printer),
    refused("SET-COLOR", Printer), refused("GET-COLOR", Printer), refused("ALTER-COLOR-MAP", Printer),
    refused("CREATE-COLOR-PALETTE", Printer), refused("DRAW", Printer), refused("DECLARE", Printer),
    refused("ALTER-LOCALE", Feature), refused("ALTER-REPORT", Feature), refused("USE-REPORT", Feature),
    refused("USE-PROCEDURE", Feature), refused("COLUMNS", Feature), refused("NEXT-COLUMN", Feature),
    refused("USE-COLUMN", Feature), refused("TOC-ENTRY", Feature), refused("SET-DELAY-PRINT", Feature),
    refused("DOLLAR-SYMBOL", Feature), refused("MONEY-SYMBOL", Feature), refused("MBTOSBS", Feature),
    refused("SBTOMBS", Feature),
    refused_until("DECLARE-PRINTER", "end-declare", Printer), refused_until("DECLARE-CHART", "end-declare", Printer),
    refused_until("DECLARE-IMAGE", "end-declare", Printer), refused_until("DECLARE-COLOR-MAP", "end-declare", Printer),
    refused_until("DECLARE-CONNECTION", "end-declare", System), refused_until("DECLARE-REPORT", "end-declare", Feature),
    refused_until("DECLARE-PROCEDURE", "end-declare", Feature), refused_until("DECLARE-TOC", "end-declare", Feature),
    refused_until("BEGIN-DOCUMENT", "end-document", Feature), refused_until("BEGIN-EXECUTE", "end-execute", System),
];
