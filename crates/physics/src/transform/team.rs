//! How the threads of a crystal wait for each other, and when they leave the work to one of them.
//!
//! A step is shorter than the time that a sleeping thread takes to wake, so the threads spin while
//! they wait. That pays only while each has a core to itself. On a busy machine one of them soon
//! loses its core, and the others would spin for thousands of steps' time. So long waits break the
//! team up, and one thread goes on alone for a while.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use web_time::Instant;

/// After a stall, one thread works alone until this many times its length has passed since the threads
/// last joined. So stalls cost little of the time, and a rare one on a quiet machine breaks up no team.
const TIME_PER_STALL: u32 = 13;
/// A wait is a stall if it outlasts this, and also about one step of a band.
const PATIENCE: Duration = Duration::from_micros(500);
const PATIENCE_PER_CELL: Duration = Duration::from_nanos(2);
/// The sleep between two looks at the other threads, once there is a stall.
const NAP: Duration = Duration::from_micros(50);

#[derive(Clone, Copy)]
pub(super) struct Team {
    threads: usize,
    /// When the threads joined again after the last stall, or when they will.
    reunion: Option<Instant>,
}

impl Team {
    pub fn new(threads: usize) -> Self {
        Self { threads, reunion: None }
    }

    /// How many threads should take the next steps.
    pub fn size(&self) -> usize {
        if self.reunion.is_some_and(|reunion| reunion > Instant::now()) { 1 } else { self.threads }
    }

    /// Learns from steps that all threads have finished.
    pub fn review(&mut self, barrier: &Barrier) {
        if let Some(began) = barrier.first_stall.get() {
            let now = Instant::now();
            let stall = began.elapsed();
            let due = self.reunion.map_or(now, |last| last + TIME_PER_STALL * stall);
            self.reunion = Some(due.max(now));
        }
    }
}

/// Where the threads meet after each step.
pub(super) struct Barrier {
    threads: usize,
    patience: Duration,
    arrivals: AtomicUsize,
    /// How many steps they take together. A stall lowers it.
    step_count: AtomicUsize,
    first_stall: OnceLock<Instant>,
    /// Whether a thread has panicked, and so will never arrive.
    is_broken: AtomicBool,
}

/// A guard that each thread holds, so that its panic stops those that wait for it.
pub(super) struct PanicAlarm<'a>(pub &'a Barrier);

impl Drop for PanicAlarm<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.is_broken.store(true, Ordering::Relaxed);
        }
    }
}

impl Barrier {
    pub fn new(threads: usize, cells_each: usize, step_count: usize) -> Self {
        Self {
            threads,
            patience: PATIENCE + PATIENCE_PER_CELL * cells_each as u32,
            arrivals: 0.into(),
            step_count: step_count.into(),
            first_stall: OnceLock::new(),
            is_broken: false.into(),
        }
    }

    pub fn step_count(&self) -> usize {
        self.step_count.load(Ordering::Relaxed)
    }

    /// Waits until every thread has finished this step, and returns false if one never will.
    pub fn meet(&self, step: usize) -> bool {
        self.arrivals.fetch_add(1, Ordering::AcqRel);
        let mut waiting_since = None;
        while self.arrivals.load(Ordering::Acquire) < (step + 1) * self.threads {
            if self.is_broken.load(Ordering::Relaxed) {
                return false;
            }
            let since = *waiting_since.get_or_insert_with(Instant::now);
            if since.elapsed() < self.patience {
                std::hint::spin_loop();
            } else {
                self.first_stall.get_or_init(|| since);
                // Another thread may have begun the next step already, so all must take that one too.
                self.step_count.fetch_min(step + 2, Ordering::Relaxed);
                thread::sleep(NAP);
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stall_ends_the_common_steps_and_a_second_one_leaves_one_thread_to_go_on() {
        let mut team = Team::new(2);
        let barrier = Barrier::new(2, 0, 1000);
        let run = |is_late: bool| {
            let mut step = 0;
            while step < barrier.step_count() {
                while is_late && barrier.first_stall.get().is_none() {
                    thread::sleep(Duration::from_millis(200));
                }
                assert!(barrier.meet(step));
                step += 1;
            }
            step
        };
        let counts = thread::scope(|scope| {
            let late = scope.spawn(|| run(true));
            [run(false), late.join().unwrap()]
        });
        assert_eq!((counts, team.size()), ([2, 2], 2));
        for size in [2, 1] {
            team.review(&barrier);
            assert_eq!(team.size(), size);
        }
    }
}
