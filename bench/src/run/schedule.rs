//! Deals positions out to the workers, each exactly once.
//!
//! A worker claims a short range, to keep the shared lock cold. Once all ranges are given out, an
//! idle worker takes half of another's, so that no formula waits behind a slow one.

use std::ops::Range;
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
}

impl Schedule {
    pub(super) fn new(positions: Range<u64>, workers: usize) -> Self {
        Schedule {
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
        let start = unclaimed.start;
        unclaimed.start += wanted.min(unclaimed.end - start);
        let fresh = Some(start..unclaimed.start).filter(|range| !range.is_empty());
        let Some(range) = fresh.or_else(|| self.steal()) else {
            return false;
        };
        *self.claims[worker].lock() = range;
        true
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
