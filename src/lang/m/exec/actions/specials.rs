//! Reading, setting and hiding the special variables.

use crate::host::{Host, Moment};
use crate::lang::m::compile::bytecode::Purpose;
use crate::lang::m::dialect::Family;
use crate::lang::m::dialect::settings::{self, Environment, PatternTable, Settings};
use crate::lang::m::error::{Fault, syntax};
use crate::lang::m::exec::control::{Saved, Trap};
use crate::lang::m::exec::frame::Handler;
use crate::lang::m::exec::{Array, Kind, Machine, Process, Reference};
use crate::lang::m::syntax::special::{Special, Stored};
use crate::value::{Decimal, Value, zwrite};

/// The day of $HOROLOG on which 1970 began.
const EPOCH_DAY: i64 = 47_117;
const MICROS: i64 = 1_000_000;
const DAY: i64 = 86_400;

/// The second since 1970 from which InterSystems' $ZHOROLOG counts here.
const UPTIME_START: i64 = 1_700_000_000;

const LONGEST_PROMPT: usize = 32;

#[derive(Clone)]
pub struct Specials {
    stored: [Value; Stored::COUNT],
    system: Value,
}

/// $SYSTEM before any SET.
fn system(environment: &Environment) -> Value {
    Value::concat(&[b"47,", &environment.system_id.clone().unwrap_or("gtm_sysid".into()).text()])
}

/// What GT.M makes of a variable's text, unless it keeps its default.
fn inherited(special: Stored, text: Vec<u8>) -> Option<Value> {
    match special {
        Stored::Zdateform => Some(settings::integer(&text).into()),
        Stored::Zmaxtptime => {
            Some(settings::integer(&text)).filter(|it| (0..=60).contains(it)).map(Value::from)
        }
        Stored::Zquit => Some(settings::is_true(&text).into()),
        Stored::Zprompt => (text.len() <= LONGEST_PROMPT).then(|| text.into()),
        // GT.M has no such variable, but recordings hold the answer.
        Stored::Zerror => None,
        _ => (!text.is_empty()).then(|| text.into()),
    }
}

impl Specials {
    pub fn new(host: &mut Host, settings: Settings, environment: &Environment) -> Self {
        let mut specials = Self { stored: [Value::EMPTY; Stored::COUNT], system: system(environment) };
        for (special, variable, default) in [
            (Stored::Zcompile, Some("gtmcompile"), ""),
            (Stored::Zdateform, Some("gtm_zdate_form"), "0"),
            (Stored::Zerror, Some("gtm_zerror"), "Unprocessed $ZERROR, see $ZSTATUS"),
            (Stored::Zgbldir, Some("gtmgbldir"), "mumps.gld"),
            (Stored::Zinterrupt, Some("gtm_zinterrupt"), "IF $ZJOBEXAM()"),
            (Stored::Zjob, None, "0"),
            (Stored::Zmaxtptime, Some("gtm_zmaxtptime"), "0"),
            (Stored::Zmode, None, "INTERACTIVE"),
            (Stored::Zparent, None, "0"),
            (Stored::Zprompt, Some("gtm_prompt"), "GTM>"),
            (Stored::Zquit, Some("gtm_zquit_anyway"), "0"),
            (Stored::Zstep, Some("gtm_zstep"), "B"),
            (Stored::Zsystem, None, "0"),
            (Stored::Zyerror, Some("gtm_zyerror"), ""),
        ] {
            let text = variable
                .and_then(|name| settings::variable(host, name))
                .filter(|_| settings.dialect.heeds_gtm_variables);
            specials.stored[special as usize] =
                text.and_then(|it| inherited(special, it)).unwrap_or(default.into());
        }
        let digits = if environment.pattern_table == PatternTable::AllDigits { "UTF-8" } else { "M" };
        specials.stored[Stored::Zpatnumeric as usize] = digits.into();
        specials.stored[Stored::Zstrpllim as usize] = environment.string_pool_limit.into();
        specials.stored[Stored::Zmalloclim as usize] = environment.memory_limit.into();
        if settings.dialect.vocabulary == Family::Iris {
            (specials.stored[Stored::Zerror as usize], specials.system) = (Value::EMPTY, "zstep:IRIS".into());
        }
        specials
    }

    pub fn get(&self, special: Stored) -> &Value {
        &self.stored[special as usize]
    }

    pub fn global_directory(&self) -> &Value {
        self.get(Stored::Zgbldir)
    }

    pub fn set_command_line(&mut self, arguments: Value) {
        self.stored[Stored::Zcmdline as usize] = arguments;
    }

    /// $ZQUIT: QUIT need not suit the way that its frame was called.
    pub fn quits_anyway(&self) -> bool {
        self.get(Stored::Zquit).truth() == Ok(true)
    }

    pub fn date_form(&self) -> i32 {
        self.get(Stored::Zdateform).integer().unwrap_or(0) as i32
    }
}

impl Process {
    #[inline(never)]
    pub fn special(&self, host: &mut Host, special: Special) -> Value {
        let level = i64::from(self.frame.level);
        let trap =
            |handler| Some(&self.errors.trap).filter(|it| it.handler == handler).map(|it| it.code.clone());
        match special {
            Special::Ecode => self.errors.codes.clone(),
            Special::Estack => (level - i64::from(self.errors.estack_base)).into(),
            Special::Etrap => trap(Handler::Etrap).unwrap_or_default(),
            Special::Horolog => horolog(host.now_seconds()).into(),
            Special::Job => self.number.into(),
            Special::Quit => Value::from(match self.owner().kind {
                Kind::Call(Purpose::Function(_)) => 1,
                Kind::Call(Purpose::Alias(_)) => 11,
                _ => 0,
            }),
            Special::Reference => self
                .naming
                .last_global
                .as_ref()
                .map(|it| it.text(self.settings.chset))
                .unwrap_or_default()
                .into(),
            Special::Stack => (level - 1).into(),
            Special::System => self.specials.system.clone(),
            Special::Test => self.test.into(),
            Special::Tlevel => self.transaction_level().into(),
            Special::Trestart => i64::from(self.restarts()).into(),
            Special::Zchset => self.settings.chset_name().into(),
            Special::Zdirectory => self.system.directory(),
            Special::Zhorolog => {
                let now = host.now();
                format!("{},{},{}", horolog(now), now.micros.rem_euclid(MICROS), -now.offset_seconds).into()
            }
            Special::Zlevel => level.into(),
            Special::Zposition => self.place().into(),
            Special::Zroutines => self.search.text().clone(),
            Special::Ztrap => trap(Handler::Ztrap).unwrap_or_default(),
            Special::Zut => host.now().micros.into(),
            Special::Namespace => self.naming.namespace_name(),
            Special::Clock => {
                let now = host.now_seconds();
                format!("{},0,{}", horolog(now), -now.offset_seconds).into()
            }
            Special::Uptime => seconds(host.now().micros - UPTIME_START * MICROS),
            Special::Zname => {
                self.routine_frame().and_then(|frame| frame.code.routine).map(Value::from).unwrap_or_default()
            }
            Special::Ztimestamp => timestamp(host.now().micros / 1000 * 1000, 0),
            Special::Ztimezone => i64::from(-host.now_seconds().offset_seconds / 60).into(),
            Special::Io(variable) => self.io.variable(variable),
            Special::Stored(stored) => self.specials.get(stored).clone(),
            Special::Fixed(_, value) => value.into(),
        }
    }

    /// `$NAME=value`.
    pub(super) fn special_line(&self, host: &mut Host, special: Special) -> Vec<u8> {
        let mut line = format!("${}=", special.name()).into_bytes();
        zwrite::value(&mut line, &self.special(host, special), self.settings.chset);
        line
    }

    pub fn set_stored(&mut self, special: Stored, mut value: Value) {
        if special == Stored::Zgbldir {
            if value.is_empty() {
                value = self.naming.home();
            }
            self.naming.choose_directory(&value);
        }
        self.specials.stored[special as usize] = value;
        self.context.date_form = self.specials.date_form();
    }

    pub(super) fn hide_special(&mut self, special: Special) {
        let (errors, level) = (&mut self.errors, self.frame.level);
        let saved = match special {
            Special::Fixed(..) => return,
            Special::Estack => Saved::Estack(std::mem::replace(&mut errors.estack_base, level)),
            Special::Ztrap => {
                let cleared = Trap { handler: Handler::Ztrap, code: Value::EMPTY, level };
                Saved::Trap(std::mem::replace(&mut errors.trap, cleared))
            }
            Special::Namespace => Saved::Namespace(self.naming.namespace_name()),
            Special::Stored(stored) => Saved::Special(stored, self.specials.get(stored).clone()),
            _ => Saved::Trap(errors.trap.clone()),
        };
        self.save(saved);
        if let Special::Stored(stored @ (Stored::Zyerror | Stored::Zgbldir)) = special {
            self.set_stored(stored, Value::EMPTY);
        }
    }
}

impl Machine {
    pub(super) fn set_special(
        &mut self,
        host: &mut Host,
        special: Special,
        value: Value,
    ) -> Result<(), Fault> {
        let process = &mut self.process;
        match special {
            Special::Ecode => process.errors.set_codes(&value)?,
            Special::Etrap => self.set_trap(Handler::Etrap, value)?,
            Special::Ztrap => {
                if process.environment.trap_news {
                    process.hide_special(special);
                }
                self.set_trap(Handler::Ztrap, value)?;
            }
            Special::Namespace => self.enter_namespace(&value)?,
            Special::Reference => {
                let node = Reference::parse(&value.text(), process.settings.chset);
                let node = node.filter(|node| matches!(node.array, Array::Global { .. }));
                if node.is_none() && !value.is_empty() {
                    return Err(syntax::GBLNAME.fault());
                }
                process.naming.last_global = node.map(Box::new);
            }
            Special::System => {
                process.specials.system =
                    Value::concat(&[&system(&process.environment).text(), &value.text()]);
            }
            Special::Zdirectory => process.system.set_directory(host, &mut process.io, &value)?,
            Special::Zroutines => process.search.set(host, &value),
            Special::Io(variable) => process.io.set_variable(host, variable, &value)?,
            Special::Stored(
                stored @ (Stored::Zdateform | Stored::Zmaxtptime | Stored::Zquit | Stored::Zstrpllim),
            ) => {
                process.set_stored(stored, value.integer()?.into());
            }
            Special::Stored(Stored::Zmalloclim) => return Err(Fault::unsupported("setting $ZMALLOCLIM")),
            Special::Stored(stored) => process.set_stored(stored, value),
            Special::Fixed(name, _) => return Err(Fault::unsupported(format!("setting ${name}"))),
            _ => return Err(syntax::SVNOSET.fault()),
        }
        Ok(())
    }
}

fn horolog(moment: Moment) -> String {
    let seconds = moment.micros.div_euclid(MICROS) + i64::from(moment.offset_seconds);
    format!("{},{}", EPOCH_DAY + seconds.div_euclid(DAY), seconds.rem_euclid(DAY))
}

/// $HOROLOG with a fraction, in a time zone so many seconds east.
pub(super) fn timestamp(micros: i64, offset_seconds: i64) -> Value {
    let micros = micros + offset_seconds * MICROS;
    format!("{},{}", EPOCH_DAY + micros.div_euclid(DAY * MICROS), seconds(micros.rem_euclid(DAY * MICROS)))
        .into()
}

fn seconds(micros: i64) -> Value {
    Decimal::from(micros).divided_by(MICROS.into()).unwrap_or_default().into()
}
