//! What SQR says to somebody who is learning it.

use super::explain::Explainer;
use crate::host::Host;
use crate::lang::sqr::compile::Command;
use crate::lang::sqr::functions::Function;
use crate::lang::sqr::machine::Machine;
use crate::lang::sqr::preprocess::{is_in_name, without_comment};
use crate::lang::sqr::program::{Expr, Op, RecordFormat};
use crate::lang::sqr::symbols::{Slot, Variable};
use crate::target::{Explanation, JobId, Location, Topic, Tutor};
use crate::value::display::{self, displayable};

fn text_of(Location { line, span }: &Location) -> &[u8] {
    let text = line.source.line(line.index).unwrap_or_default();
    text.get(span.range().start..span.range().end.min(text.len())).unwrap_or_default()
}

/// The words and variables that are outside quotes, in lower case.
pub fn words(text: &[u8]) -> impl Iterator<Item = String> {
    let code = without_comment(text).split(|byte| *byte == b'\'').step_by(2);
    let words = code.flat_map(|part| part.split(|byte| !is_in_name(*byte) && !b"$#&".contains(byte)));
    words.filter(|word| !word.is_empty()).map(|word| display::text(word).to_lowercase())
}

fn command_topic(name: &str) -> Option<Topic> {
    Command::named(name).map(|command| Topic { form: command.form.into(), text: command.meaning() })
}

fn function_topic(name: &str) -> Option<Topic> {
    Function::named(name).map(|function| Topic { form: function.form.into(), text: function.meaning.into() })
}

impl Tutor for Machine {
    fn explain(&self, _: JobId) -> Option<Explanation> {
        let frame = self.frames.last()?;
        let text = text_of(&self.command(frame).location);
        let mut sentences = Explainer::new(self).sentences(frame);
        if sentences.is_empty() {
            sentences
                .extend(words(text).next().and_then(|word| command_topic(&word)).map(|topic| topic.text));
        }
        Some(Explanation { command: displayable(text), sentences })
    }

    fn topics(&self, part: &Location) -> Vec<Topic> {
        let mut topics: Vec<Topic> =
            words(text_of(part)).take(1).filter_map(|word| command_topic(&word)).collect();
        for topic in words(text_of(part)).filter_map(|word| function_topic(&word)) {
            if !topics.contains(&topic) {
                topics.push(topic);
            }
        }
        topics
    }

    fn look_up(&self, name: &str) -> Vec<Topic> {
        let name = name.to_lowercase();
        command_topic(&name).into_iter().chain(function_topic(&name)).collect()
    }

    fn hint(&self, _: JobId) -> Option<String> {
        let op = &self.command(self.frames.last()?).op;
        let mut pending: Vec<&Expr> = op.expressions();
        while let Some(expression) = pending.pop() {
            if let Some(hint) = expression.slot().and_then(|slot| self.pitfall(slot)) {
                return Some(hint);
            }
            pending.extend(expression.operands());
        }
        let Op::Write(transfer) = op else { return None };
        let number = transfer.fields.iter().find(|field| field.is_binary)?;
        let is_vary = |file: usize| self.files[file].format == RecordFormat::Vary;
        self.file(&transfer.file, &mut Host::detached()).is_ok_and(is_vary).then(|| {
            format!(
                "{} writes a binary integer, not digits. MOVE it TO a $text variable first.",
                displayable(text_of(&number.location))
            )
        })
    }
}

impl Machine {
    /// Two names that seldom mean what their writer meant.
    fn pitfall(&self, slot: Slot) -> Option<String> {
        let symbols = &self.program.symbols;
        let Variable { name, scope, .. } = &symbols.variables[slot.0];
        if scope.is_some() && symbols.find(None, name).is_some_and(Slot::is_reserved) {
            return Some(format!(
                "In a local procedure {name} is a local that SQR never sets. Write {}_{}.",
                &name[..1],
                &name[1..]
            ));
        }
        let (stem, digits) = name.rsplit_once('-')?;
        let is_meant_as_sum =
            digits.bytes().all(|byte| byte.is_ascii_digit()) && symbols.find(*scope, stem).is_some();
        is_meant_as_sum.then(|| {
            format!("{name} is one name, since names may have hyphens. To subtract, write {stem} - {digits}.")
        })
    }
}
