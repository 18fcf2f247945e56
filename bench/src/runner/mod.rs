//! Judges a source's problems on all cores, and records them in index order.
//!
//! Workers take formulas from the [`schedule`], and do all that can be done in parallel, down to
//! the bytes of the rows. The calling thread puts their batches in order in the [`backlog`],
//! writes them, and watches the clock and the signals.
//!
//! A *position* counts the formulas of this shard from 0; an *index* counts those of the source.

mod backlog;
mod progress;
mod schedule;
pub(crate) mod summary;
#[cfg(test)]
mod tests;
mod worker;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use rayon::ThreadPool;

use self::backlog::Backlog;
use self::progress::Progress;
use self::schedule::Schedule;
use self::worker::{Batch, Work};
use crate::error::Result;
use crate::interrupt;
use crate::judge::Panel;
use crate::record::Recorder;
use crate::source::Source;

/// The longest that the calling thread goes without a look at the clock and the signals.
const TICK: Duration = Duration::from_millis(50);

/// Batches that each worker may get ahead of the writer, before it waits for a slow disk or pipe.
const QUEUE: usize = 12;

/// A run, or what is left of one.
pub(crate) struct Runner {
    pub(crate) pool: ThreadPool,
    pub(crate) source: Box<dyn Source>,
    pub(crate) panel: Panel,
    /// The time after which to stop.
    pub(crate) duration: Option<Duration>,
    pub(crate) show_progress: bool,
}

/// Why a run stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Complete,
    OutOfTime,
    Interrupted,
}

impl Runner {
    /// Judges the formulas that the recorder does not have yet, and saves its manifest.
    pub(crate) fn run(&self, recorder: &mut Recorder<'_>) -> Result<End> {
        let settings = recorder.manifest().settings.clone();
        let (done, share) = (recorder.tally().totals.formulas, settings.share());
        if done >= share {
            return recorder.save(Duration::ZERO, true).map(|()| End::Complete);
        }
        // Limits hold a static flag, so each run gives up one byte for its own.
        let stop: &AtomicBool = Box::leak(Box::default());
        let mut panel = self.panel.clone();
        panel.limits.interrupt = Some(stop);
        let jobs = self.pool.current_num_threads();
        let work = Work {
            source: &*self.source,
            panel,
            settings: &settings,
            schedule: Schedule::new(done..share, jobs),
            stop,
        };
        let mut saved = Instant::now();
        let collected = self.pool.in_place_scope(|scope| {
            let (sender, batches) = mpsc::sync_channel(QUEUE * jobs);
            let work = &work;
            scope.spawn_broadcast(move |_, thread| work.serve(thread.index(), &sender));
            let collected = self.collect(batches, recorder, stop, &mut saved);
            stop.store(true, Ordering::Relaxed);
            collected
        });

        let end = if recorder.tally().totals.formulas == share {
            End::Complete
        } else if interrupt::raised() {
            End::Interrupted
        } else {
            End::OutOfTime
        };
        let finished = match end {
            End::Complete => true,
            End::OutOfTime => settings.count.is_none() && collected.is_ok(),
            End::Interrupted => false,
        };
        collected.and(recorder.save(saved.elapsed(), finished))?;
        Ok(end)
    }

    /// Records batches until every worker has ended. `saved` is when the manifest last was.
    fn collect(
        &self,
        batches: Receiver<Result<Batch>>,
        recorder: &mut Recorder<'_>,
        stop: &AtomicBool,
        saved: &mut Instant,
    ) -> Result<()> {
        let started = Instant::now();
        let mut backlog = Backlog::default();
        let mut progress = (self.show_progress).then(|| Progress::new(recorder, self.duration));
        loop {
            match batches.recv_timeout(TICK) {
                Ok(batch) => {
                    let batch = batch?;
                    if let Some(progress) = &mut progress {
                        progress.count(&batch.tally.totals);
                    }
                    backlog.deliver(batch, recorder)?;
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
            let (now, age) = (Instant::now(), started.elapsed());
            if interrupt::raised() || self.duration.is_some_and(|duration| age >= duration) {
                stop.store(true, Ordering::Relaxed);
            }
            if now - *saved >= save_interval(age) {
                recorder.save(now - *saved, false)?;
                *saved = now;
            }
            if let Some(progress) = &mut progress {
                progress.show(age);
            }
        }
    }
}

/// Short at first, so that a run that is killed again and again still gets on.
fn save_interval(age: Duration) -> Duration {
    (age / 4).clamp(Duration::from_millis(50), Duration::from_secs(5))
}
