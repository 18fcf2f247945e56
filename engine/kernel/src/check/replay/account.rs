//! What a replay has cost so far.

use crate::check::{Meter, Stopped};

/// Tells the meter of all work, and of the memory in all. A replay frees nothing before its end.
pub(super) struct Account<'a> {
    meter: &'a mut dyn Meter,
    bytes: usize,
}

impl<'a> Account<'a> {
    pub(super) fn new(meter: &'a mut dyn Meter) -> Self {
        Account { meter, bytes: 0 }
    }

    /// Counts one piece of work, which looks at so many facts or formulas.
    pub(super) fn work(&mut self, items: usize) -> Result<(), Stopped> {
        self.meter.work(1 + items as u64)
    }

    /// Asks for room for so many more values of type `T`.
    pub(super) fn hold<T>(&mut self, values: usize) -> Result<(), Stopped> {
        self.bytes += values * size_of::<T>();
        self.meter.room(self.bytes)
    }
}
