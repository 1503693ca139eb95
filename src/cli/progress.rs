//! Progress on standard error, for work that takes long enough to notice.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use base::watch::Watch;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::platform::{Interrupt, terminal};

const PATIENCE: Duration = Duration::from_millis(300);
const STEPS: u64 = 1000;
/// In a log, in seconds.
const LONGEST_SILENCE: u64 = 600;

pub(super) struct Progress<'a> {
    interrupt: Option<&'a Interrupt>,
    bar: ProgressBar,
    began: Instant,
    /// The second in which the next line goes to a log.
    next_logged: AtomicU64,
}

impl<'a> Progress<'a> {
    /// It cancels the work when a signal comes.
    pub fn until(interrupt: &'a Interrupt) -> Self {
        Self { interrupt: Some(interrupt), ..Self::new() }
    }

    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:20} {elapsed:>3} {wide_msg}");
        let bar = ProgressBar::new(STEPS)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let bar = bar.with_finish(ProgressFinish::AndClear);
        Self { bar, interrupt: None, began: Instant::now(), next_logged: 1.into() }
    }
}

impl Watch for Progress<'_> {
    fn is_cancelled(&self) -> bool {
        self.interrupt.and_then(Interrupt::exit_code).is_some()
    }

    fn progress(&self, share: f32, activity: fmt::Arguments<'_>) {
        let elapsed = self.began.elapsed();
        if self.bar.is_hidden() {
            // With no terminal to draw on, each line comes after twice the time of the one before.
            let second = elapsed.as_secs();
            let advance =
                |next| (second >= next).then_some((2 * second).min(second + LONGEST_SILENCE));
            if self.next_logged.fetch_update(Ordering::Relaxed, Ordering::Relaxed, advance).is_ok()
            {
                terminal::remark(activity);
            }
        } else if elapsed > PATIENCE {
            self.bar.set_position((share * STEPS as f32) as u64);
            self.bar.set_message(activity.to_string());
        }
    }
}
