//! The next command in plain words, with the values that it is about to use.

use super::reference;
use crate::host::Host;
use crate::lang::dcl::files::FileSpec;
use crate::lang::dcl::machine::{Machine, Medium, Port};
use crate::lang::dcl::status::{DclResult, Severity};
use crate::lang::dcl::syntax::{
    Arguments, Assignment, Command, Condition, Expression, Form, Operator, Qualifier,
};
use crate::lang::dcl::syntax::{RightSide, SymbolScope, Verb, Write, first_word, parse, scan};
use crate::lang::dcl::value::{Name, Value, number};
use crate::target::{Explanation, JobId, Location, Topic, Tutor};
use crate::value::display;

impl Tutor for Machine {
    fn explain(&self, _: JobId) -> Option<Explanation> {
        let written = self.next_text()?;
        let mut explainer = Explainer::new(self);
        let mut command = display::with_symbols(written);
        let told = explainer.machine.expanded(&mut explainer.host, written).and_then(|text| {
            if *text != *written {
                explainer
                    .say(format!("After substitution, the command reads: {}", display::with_symbols(&text)));
            } else if let Some((word, Ok(verb))) =
                first_word(&text).map(|it| (it, Verb::named(&Name::folded(it))))
            {
                command = format!("{verb}{}", display::with_symbols(&text[word.len()..]));
            }
            explainer.command(&parse(&text)?, &text)
        });
        if let Err(fault) = told {
            explainer.say(format!("This will fail: {}", fault.summary()));
        }
        Some(Explanation { command, sentences: explainer.sentences })
    }

    fn topics(&self, part: &Location) -> Vec<Topic> {
        let line = part.line.source.line(part.line.index).unwrap_or_default();
        let text = line.get(part.span.range()).unwrap_or_default();
        let starts = scan::unquoted(text).filter(|(at, _)| *at == 0 || !scan::is_name_byte(text[at - 1]));
        let words = starts.map(|(at, _)| Name::folded(&text[at..][..scan::name_length(&text[at..])]));
        let mut topics = Vec::new();
        for (index, word) in words.filter(|word| !matches!(&**word, "" | "$")).enumerate() {
            let topic = (index == 0 || word.contains('$')).then(|| reference::topic(&word)).flatten();
            topics.extend(topic.filter(|topic| !topics.contains(topic)));
        }
        topics
    }

    fn look_up(&self, name: &str) -> Vec<Topic> {
        reference::topic(&Name::folded(name.trim())).into_iter().collect()
    }

    fn hint(&self, _: JobId) -> Option<String> {
        let command = self.level().statement()?.parsed().ok()?;
        command.expressions().into_iter().find_map(|expression| self.pitfall(expression))
    }
}

impl Machine {
    /// Text that is compared as a number, or digits that are joined where a sum may be meant.
    fn pitfall(&self, expression: &Expression) -> Option<String> {
        let Form::Binary(operator, operands) = &expression.form else { return None };
        let string = |operand: &Expression| match &operand.form {
            Form::Literal(value) => Some(value.clone()),
            Form::Symbol(name) => self.symbol(name),
            _ => None,
        };
        let strings =
            operands.each_ref().map(|it| string(it).filter(|value| matches!(value, Value::String(_))));
        let is_number = |value: &Value| number(&value.bytes()).is_some();
        match (operator, &strings) {
            (Operator::Compare { as_strings: false, .. }, [Some(left), Some(right)])
                if !is_number(left) && !is_number(right) =>
            {
                let numbers =
                    format!("{left} counts as {} and {right} as {}", left.integer(), right.integer());
                Some(format!("This compares numbers: {numbers}. For text, add an S, as in .EQS."))
            }
            (Operator::Add, [Some(left), Some(right)]) if is_number(left) && is_number(right) => {
                Some(format!("{left} and {right} are both strings, so + joins them. To add, use F$INTEGER."))
            }
            _ => operands.iter().find_map(|operand| self.pitfall(operand)),
        }
    }
}

struct Explainer {
    /// A copy, to work things out on.
    machine: Machine,
    host: Host,
    sentences: Vec<String>,
}

impl Explainer {
    fn new(machine: &Machine) -> Self {
        Self { machine: machine.clone(), host: Host::detached(), sentences: Vec::new() }
    }

    fn say(&mut self, sentence: impl Into<String>) {
        self.sentences.push(sentence.into());
    }

    fn value(&mut self, expression: &Expression) -> DclResult<Value> {
        self.machine.evaluate(&mut self.host, expression)
    }

    fn command(&mut self, command: &Command, text: &[u8]) -> DclResult<()> {
        for (span, value) in self.machine.clone().traced(&mut self.host, &command.expressions()) {
            let fact = format!("{} is {value}.", display::with_symbols(&text[span]));
            if !self.sentences.contains(&fact) {
                self.say(fact);
            }
        }
        let sentence = match command {
            Command::Nothing => "Does nothing.".into(),
            Command::Assign(assignment) => self.assignment(assignment)?,
            Command::If(condition, _) => match self.value(condition)?.is_true() {
                true => "The condition is true, as any odd number is, so what follows THEN runs.".into(),
                false => {
                    "The condition is false, as any even number is, so what follows THEN is skipped.".into()
                }
            },
            Command::On(condition, action) => {
                let when = match condition {
                    Condition::Failure(Severity::Warning) => "The next warning or worse",
                    Condition::Failure(Severity::Error) => "The next error or worse",
                    Condition::Failure(Severity::Severe) => "The next severe error",
                    Condition::Interrupt => "Ctrl-C",
                };
                format!("{when} at this level will run: {}", display::with_symbols(action))
            }
            Command::Exit(status) => self.ending(status.as_ref(), "Ends this level")?,
            Command::Return(status) => {
                self.ending(status.as_ref(), "Goes back to the command after the GOSUB")?
            }
            Command::Write(write) => return self.write(write),
            Command::Call { is_file, arguments, parameters } => {
                let given = parameters.iter().zip(1..).map(|(value, index)| format!(", P{index}={value}"));
                let what = if *is_file { "procedure" } else { "subroutine" };
                let (name, given) = (arguments.word(0), given.collect::<String>());
                format!("Runs the {what} {name} at a new level, with local symbols of its own{given}.")
            }
            Command::Plain(verb, arguments) => self.plain(*verb, arguments)?,
        };
        self.say(sentence);
        if let Command::Plain(_, arguments) = command {
            self.labels(arguments);
        }
        Ok(())
    }

    fn assignment(&mut self, assignment: &Assignment) -> DclResult<String> {
        let Assignment { name, scope, right, .. } = assignment;
        let value = self.machine.assigned(&mut self.host, assignment)?;
        let (kind, table) = match scope {
            SymbolScope::Local => ("local", &self.machine.level().symbols),
            SymbolScope::Global => ("global", &self.machine.globals),
        };
        let old = table.table.get(name).map(|old| format!(" It was {}.", old.value)).unwrap_or_default();
        if matches!(right, RightSide::Text(_)) {
            self.say(":= takes the rest of the line as text, in upper case unless it is quoted.");
        }
        Ok(format!("Sets the {kind} symbol {name} to {value}.{old}"))
    }

    fn ending(&mut self, status: Option<&Expression>, action: &str) -> DclResult<String> {
        let code = status
            .map(|it| self.value(it))
            .transpose()?
            .map_or(self.machine.status.0, |it| it.integer() as u32);
        Ok(format!(
            "{action}, with the status %X{code:08X}: {}.",
            if code & 1 == 1 { "a success" } else { "a failure" }
        ))
    }

    fn write(&mut self, write: &Write) -> DclResult<()> {
        let items = write.items.iter().map(|item| self.value(item)).collect::<DclResult<Vec<_>>>()?;
        let record = Machine::record_of(write, &items)?;
        let what = format!("{} ({} bytes)", Value::from(&record[..]), record.len());
        let place = self.place(&write.file);
        self.say(match write.arguments.has(Qualifier::Update) {
            true => format!("Replaces the record last read from {place} with {what}."),
            false => format!("Writes {what} as one record to {place}."),
        });
        self.labels(&write.arguments);
        Ok(())
    }

    /// What a logical name leads to.
    fn place(&self, name: &Name) -> String {
        match self.machine.port(name) {
            Some(Port::Output | Port::Terminal) => "the terminal".into(),
            Some(Port::Data) => "the data lines of the procedure".into(),
            Some(Port::Null) => "the null device".into(),
            Some(Port::File(index)) => match &self.machine.files[index].medium {
                Medium::Disk(file, _) => format!("the file {}", file.spec.fields()[3..].concat()),
                _ => format!("the mailbox {name}"),
            },
            None => format!("{name}, which is not open"),
        }
    }

    fn labels(&mut self, arguments: &Arguments) {
        for (qualifier, when) in
            [(Qualifier::EndOfFile, "At the end of the file"), (Qualifier::Error, "If that fails")]
        {
            self.sentences
                .extend(arguments.label(qualifier).map(|label| format!("{when}, it goes to {label}.")));
        }
    }

    fn plain(&mut self, verb: Verb, arguments: &Arguments) -> DclResult<String> {
        let [first, second] = [0, 1].map(|index| arguments.word(index));
        Ok(match verb {
            Verb::Goto | Verb::Gosub => {
                let line = self.machine.level().procedure.statements[self.machine.label(first)?].line + 1;
                let back = if verb == Verb::Gosub {
                    " RETURN comes back here, and the symbols are the same."
                } else {
                    ""
                };
                format!("Goes to the label {first}, on line {line}.{back}")
            }
            Verb::Open => {
                let purpose = match [Qualifier::Read, Qualifier::Write, Qualifier::Append]
                    .map(|it| arguments.has(it))
                {
                    [_, _, true] => "to add records at its end",
                    [true, true, _] => "to read and change its records",
                    [_, true, _] => "as a new, empty version",
                    _ => "to read its records",
                };
                let file = match self.machine.port_named(second) {
                    Some(_) => second.into(),
                    None => self.machine.spec(second, &FileSpec::of_kind("DAT"))?.to_string(),
                };
                format!("Opens {file} {purpose}, under the logical name {first}.")
            }
            Verb::Read => {
                let key = arguments
                    .value(Qualifier::Key)
                    .map(|key| format!("the record with the key {}", Value::from(key)));
                let (which, place) =
                    (key.unwrap_or("the next record".into()), self.place(&Name::folded(first)));
                let then =
                    if arguments.has(Qualifier::Delete) { ", and deletes it from the file" } else { "" };
                format!("Reads {which} of {place} into the local symbol {second}{then}.")
            }
            Verb::Close => format!("Closes {}.", self.place(&Name::folded(first))),
            Verb::Inquire => format!("Asks at the terminal, and puts the answer in {first}, in upper case."),
            Verb::Define => format!("Makes the logical name {first} stand for {}.", Value::from(second)),
            _ => {
                let topic =
                    reference::topic(&format!("{verb} {first}")).or_else(|| reference::topic(verb.name()));
                topic.map(|topic| topic.text).unwrap_or_default()
            }
        })
    }
}
