//! Deals positions out to the workers, each exactly once.
//!
//! A worker claims a short range, to keep the shared lock cold. Once all ranges are given out, an
//! idle worker takes half of another's, so that no formula waits behind a slow one.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Aligned so that two workers' claims share no cache line.
#[derive(Default)]
#[repr(align(128))]
struct Positions(Mutex<Range<u64>>);

impl Positions {
    fn lock(&self) -> MutexGuard<'_, Range<u64>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Schedule {
    unclaimed: Positions,
    claims: Vec<Positions>,
    /// One worker's part, if all were equal.
    fair_share: u64,
    at_work: AtomicUsize,
}

impl Schedule {
    pub(super) fn new(positions: Range<u64>, workers: usize) -> Self {
        Schedule {
            fair_share: (positions.end - positions.start).div_ceil(workers as u64),
            at_work: AtomicUsize::new(workers),
            unclaimed: Positions(Mutex::new(positions)),
            claims: (0..workers).map(|_| Positions::default()).collect(),
        }
    }

    /// The next position of the worker's claim. Those of one claim are consecutive.
    pub(super) fn next(&self, worker: usize) -> Option<u64> {
        self.claims[worker].lock().next()
    }

    /// Replaces the worker's spent claim, by up to `wanted` new positions if there are any.
    /// False if nothing is left to do.
    pub(super) fn claim(&self, worker: usize, wanted: u64) -> bool {
        // This lock is held throughout, so no range is ever in transit unseen.
        let mut unclaimed = self.unclaimed.lock();
        let Some(range) = cut(&mut unclaimed, wanted).or_else(|| self.steal()) else {
            return false;
        };
        *self.claims[worker].lock() = range;
        true
    }

    /// Up to `wanted` new positions that nobody can take away, if there are any.
    pub(super) fn reserve(&self, wanted: u64) -> Option<Range<u64>> {
        cut(&mut self.unclaimed.lock(), wanted.min(self.fair_share))
    }

    /// Notes that a worker has done its part. True for the last one.
    pub(super) fn retire(&self) -> bool {
        self.at_work.fetch_sub(1, Ordering::AcqRel) == 1
    }

    /// The later half, rounded up, of some worker's claim.
    fn steal(&self) -> Option<Range<u64>> {
        self.claims.iter().find_map(|claim| {
            let mut claim = claim.lock();
            let half = claim.start.midpoint(claim.end)..claim.end;
            claim.end = half.start;
            Some(half).filter(|half| !half.is_empty())
        })
    }
}

/// Cuts up to `wanted` positions off the front.
fn cut(positions: &mut Range<u64>, wanted: u64) -> Option<Range<u64>> {
    let start = positions.start;
    positions.start += wanted.min(positions.end - start);
    Some(start..positions.start).filter(|range| !range.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stalled_worker_loses_the_rest_of_its_claim() {
        let schedule = Schedule::new(3..20, 2);
        assert!(schedule.claim(0, 10));
        assert_eq!(schedule.next(0), Some(3));
        let mut taken = Vec::new();
        while schedule.claim(1, 4) {
            taken.extend(std::iter::from_fn(|| schedule.next(1)));
        }
        taken.sort_unstable();
        assert_eq!(taken, Vec::from_iter(4..20));
        assert_eq!(schedule.next(0), None);
    }
}
