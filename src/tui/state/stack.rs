//! The rows of the fourth pane: watches, jobs, the selected job's frames, and breakpoints.

use crate::debugger::{Breakpoint, Debugger};
use crate::target::{Frame, Job};

/// A runaway recursion has thousands of frames, and the innermost tell its story.
pub const MOST_FRAMES: usize = 200;

pub enum StackItem {
    Job {
        job: Job,
        is_selected: bool,
    },
    Frame {
        frame: Frame,
        /// 0 for the innermost.
        depth: usize,
    },
    /// Stands for the frames that are left out.
    Deeper,
    Breakpoint(Box<Breakpoint>),
}

impl StackItem {
    /// The jobs are listed only if there is a choice. The selected one has its frames under it.
    pub fn all(debugger: &Debugger) -> Vec<Self> {
        let jobs = debugger.target().jobs();
        let has_choice = jobs.len() > 1;
        // What has a value to watch comes first, where a deep stack cannot push it out of sight.
        let breakpoints = |has_value: bool| {
            let all = debugger.breakpoints().iter().filter(move |it| it.value().is_some() == has_value);
            all.cloned().map(Box::new).map(Self::Breakpoint)
        };
        let mut items: Vec<Self> = breakpoints(true).collect();
        for job in jobs {
            let is_selected = job.id == debugger.job();
            if has_choice {
                items.push(Self::Job { job, is_selected });
            }
            if is_selected {
                let frames = debugger.frames(MOST_FRAMES + 1).into_iter().enumerate();
                items.extend(frames.map(|(depth, frame)| match depth {
                    MOST_FRAMES => Self::Deeper,
                    _ => Self::Frame { frame, depth },
                }));
            }
        }
        items.extend(breakpoints(false));
        items
    }
}
