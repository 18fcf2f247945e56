//! Limits on one search, and the reasons for which a search stops early.

use std::error::Error;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::check::{Meter, Stopped};

/// Reading the clock costs as much as a step, so it is read once in so many.
const STEPS_PER_POLL: u64 = 64;

/// What one engine may spend on one goal. The default is no limit.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// Wall-clock time.
    pub time: Option<Duration>,
    /// Steps, as the engine counts them.
    pub steps: Option<u64>,
    /// Bytes held by the search, its caches and its evidence.
    pub memory: Option<usize>,
    /// A flag that stops the search when it is raised.
    pub interrupt: Option<&'static AtomicBool>,
}

/// Why an engine has no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// [`Limits::time`] is spent.
    #[error("the time limit was reached")]
    Timeout,
    /// [`Limits::steps`] is spent.
    #[error("the step limit was reached")]
    Steps,
    /// [`Limits::memory`] is spent.
    #[error("the memory limit was reached")]
    Memory,
    /// [`Limits::interrupt`] was raised.
    #[error("interrupted")]
    Interrupted,
    /// The engine could not do its work.
    #[error(transparent)]
    Failed(Box<dyn Error + Send + Sync>),
}

/// The running account of one search against its [`Limits`].
#[derive(Debug)]
pub struct Budget {
    limits: Limits,
    started: Instant,
    steps: u64,
    /// The step count past which the limits are looked at again.
    next_poll: u64,
    bytes: usize,
    /// What the checkers have done since the limits were looked at. It counts as no step.
    checking: u64,
}

impl Budget {
    /// Starts the clock.
    pub fn new(limits: Limits) -> Self {
        Budget {
            limits,
            started: Instant::now(),
            steps: 0,
            next_poll: limits.steps.unwrap_or(u64::MAX).min(STEPS_PER_POLL),
            bytes: 0,
            checking: 0,
        }
    }

    /// A budget that never runs out.
    pub fn unlimited() -> Self {
        Self::new(Limits::default())
    }

    /// Counts one step.
    #[inline]
    pub fn step(&mut self) -> Result<(), Stop> {
        self.spend(1)
    }

    /// Counts several steps.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > self.next_poll {
            self.poll()?;
        }
        Ok(())
    }

    /// Looks at the limits now. For long work that counts no steps.
    #[cold]
    pub fn poll(&mut self) -> Result<(), Stop> {
        let most = self.limits.steps.unwrap_or(u64::MAX);
        if self.steps > most {
            self.steps = most;
            self.next_poll = most;
            return Err(Stop::Steps);
        }
        if self
            .limits
            .interrupt
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            return Err(Stop::Interrupted);
        }
        if self.limits.time.is_some_and(|time| self.elapsed() > time) {
            return Err(Stop::Timeout);
        }
        self.next_poll = most.min(self.steps.saturating_add(STEPS_PER_POLL));
        Ok(())
    }

    /// Charges for memory that the search is about to hold.
    #[inline]
    pub fn hold(&mut self, bytes: usize) -> Result<(), Stop> {
        self.bytes = self.bytes.saturating_add(bytes);
        match self.limits.memory {
            Some(most) if self.bytes > most => Err(Stop::Memory),
            _ => Ok(()),
        }
    }

    /// Takes back the charge for memory that was freed.
    #[inline]
    pub fn release(&mut self, bytes: usize) {
        self.bytes = self.bytes.saturating_sub(bytes);
    }

    /// The steps counted so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The time since the budget was made.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The limits.
    pub fn limits(&self) -> Limits {
        self.limits
    }
}

/// The check of an answer goes on the clock of its search, and has the memory that it had.
impl Meter for Budget {
    fn work(&mut self, units: u64) -> Result<(), Stopped> {
        self.checking = self.checking.saturating_add(units);
        if self.checking < 16 * STEPS_PER_POLL {
            return Ok(());
        }
        self.checking = 0;
        match self.poll() {
            Err(Stop::Timeout) => Err(Stopped::Time),
            Err(Stop::Interrupted) => Err(Stopped::Interrupted),
            _ => Ok(()),
        }
    }

    fn room(&mut self, bytes: usize) -> Result<(), Stopped> {
        match self.limits.memory {
            Some(most) if bytes > most => Err(Stopped::Memory),
            _ => Ok(()),
        }
    }
}
