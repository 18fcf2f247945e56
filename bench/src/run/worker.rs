//! One thread's part: make a problem, judge it, count it, and format its row.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

use super::schedule::Schedule;
use crate::error::{Error, Result};
use crate::judge::Panel;
use crate::problems::Source;
use crate::run::record::{Example, Row, RowBuffer, RunSettings, Tally};

/// Claims are sized to take about this long: the writer wakes seldom, yet rows come promptly.
const CLAIM_TIME: Duration = Duration::from_millis(20);
const LARGEST_CLAIM: u64 = 1024;

/// The results at consecutive positions, as many as its tally counts.
pub(super) struct Batch {
    pub(super) start: u64,
    pub(super) rows: Vec<u8>,
    pub(super) tally: Tally,
}

/// What the workers share.
pub(super) struct Work<'a> {
    pub(super) source: &'a dyn Source,
    pub(super) panel: Panel,
    pub(super) settings: &'a RunSettings,
    pub(super) schedule: Schedule,
    pub(super) stop: &'a AtomicBool,
    /// The caller's flag, which raises `stop` only a little later.
    pub(super) interrupt: Option<&'a AtomicBool>,
}

/// Stops the other workers if this one panics outside an engine, as its rows will never come.
struct StopOnPanic<'a>(&'a AtomicBool);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        self.0.fetch_or(std::thread::panicking(), Ordering::Relaxed);
    }
}

impl Work<'_> {
    /// Sends batches until nothing is left to do, or the run stops.
    pub(super) fn serve(&self, worker: usize, sender: &SyncSender<Result<Batch>>) {
        let _guard = StopOnPanic(self.stop);
        let mut buffer = RowBuffer::default();
        let mut wanted = 1;
        while let Some(start) = self.next(worker, wanted) {
            let began = Instant::now();
            let mut tally = Tally::new(self.panel.engines.len());
            let mut judged = self.judge(start, &mut buffer, &mut tally);
            while judged.is_ok()
                && began.elapsed() < 2 * CLAIM_TIME
                && let Some(position) = self.schedule.next(worker)
            {
                judged = self.judge(position, &mut buffer, &mut tally);
            }
            let fit = u128::from(tally.totals.formulas) * CLAIM_TIME.as_nanos()
                / began.elapsed().as_nanos().max(1);
            wanted = (fit as u64).clamp(1, LARGEST_CLAIM.min(2 * wanted));

            let rows = buffer.take();
            let sent = sender.send(Ok(Batch { start, rows, tally }));
            match judged {
                Ok(()) if sent.is_ok() => {}
                Ok(()) | Err(Error::Interrupted) => return,
                Err(error) => return drop(sender.send(Err(error))),
            }
        }
    }

    /// The worker's next position, from a new claim if need be.
    fn next(&self, worker: usize, wanted: u64) -> Option<u64> {
        loop {
            let position = self.schedule.next(worker);
            if position.is_some() || !self.schedule.claim(worker, wanted) {
                return position;
            }
        }
    }

    fn judge(&self, position: u64, rows: &mut RowBuffer, tally: &mut Tally) -> Result<()> {
        if self.stop.load(Ordering::Relaxed) {
            return Err(Error::Interrupted);
        }
        let index = self.settings.shard.formula(position);
        let problem = self.source.problem(index)?;
        let judgement = self.panel.examine(&problem.formula, problem.expected)?;
        // A scheduler signals external provers too, and a death by that signal is no result.
        if self
            .interrupt
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            self.stop.store(true, Ordering::Relaxed);
            return Err(Error::Interrupted);
        }

        let disagreements: Vec<_> = judgement
            .disagreements
            .iter()
            .map(|d| d.to_string())
            .collect();
        let disagreements = disagreements.join("; ");
        let row = Row {
            index,
            size: problem.formula.size(),
            verdict: judgement.verdict,
            status: judgement.status(),
            attempts: judgement.attempts,
            minimal_depth: judgement.minimal_depth,
            evidence: judgement.evidence,
            minimal_evidence: judgement.minimal_evidence,
        };
        tally.add(&row, &disagreements);
        for (engine, message) in judgement.failures {
            tally
                .failures
                .entry(engine)
                .or_insert(Example::new(&row, message));
        }
        if self.settings.keep.wants(row.status) {
            rows.push(self.panel.logic, &problem, &row, &disagreements);
        }
        Ok(())
    }
}
