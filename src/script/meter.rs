//! The progress of a search, on standard error if somebody is watching that.

use std::time::{Duration, Instant};

use crate::debugger::Activity;
use crate::host::progress::print_line;
use crate::present::stop;

/// How long a search may take before its progress is shown.
const PROMPTLY: Duration = Duration::from_millis(200);

pub struct Meter {
    began: Instant,
    is_shown: bool,
}

impl Meter {
    pub fn start() -> Self {
        Self { began: Instant::now(), is_shown: false }
    }

    pub fn show(&mut self, progress: Option<(Activity, f64)>) {
        let progress = progress.filter(|_| self.began.elapsed() > PROMPTLY);
        if std::mem::replace(&mut self.is_shown, progress.is_some()) || self.is_shown {
            let line = |(doing, share): (_, f64)| {
                format!("{} {:.0}%  Ctrl-C cancels", stop::activity(doing), share * 100.0)
            };
            print_line(progress.map(line));
        }
    }
}
