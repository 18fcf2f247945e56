//! Limits on a check. The kernel has no clock, so it reports its work to one that has.

/// Hears of a checker's work, and may stop it. It cannot make a checker accept anything.
pub trait Meter {
    /// Counts work. One unit is about one step of a derivation, or one word of a set.
    fn work(&mut self, units: u64) -> Result<(), Stopped>;

    /// Asks whether the checker may hold so many bytes in all, beside the evidence.
    fn room(&mut self, bytes: usize) -> Result<(), Stopped>;
}

/// Why a check was given up. The evidence is then neither accepted nor rejected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stopped {
    /// The time is spent.
    #[error("the check reached the time limit")]
    Time,
    /// The memory is spent.
    #[error("the check reached the memory limit")]
    Memory,
    /// The user has asked to stop.
    #[error("the check was interrupted")]
    Interrupted,
}

/// The meter of a check without limits.
pub(super) struct Unlimited;

impl Meter for Unlimited {
    fn work(&mut self, _: u64) -> Result<(), Stopped> {
        Ok(())
    }

    fn room(&mut self, _: usize) -> Result<(), Stopped> {
        Ok(())
    }
}

/// Reports work a little in advance, so that a small check asks its meter just once.
pub(super) struct Account<'a> {
    meter: &'a mut dyn Meter,
    credit: usize,
}

impl<'a> Account<'a> {
    const ADVANCE: usize = 128;

    pub(super) fn new(meter: &'a mut dyn Meter) -> Self {
        Account { meter, credit: 0 }
    }

    /// Counts work that is about to be done, after which so many bytes will be held.
    #[inline(always)]
    pub(super) fn charge(&mut self, units: usize, bytes: usize) -> Result<(), Stopped> {
        match self.credit.checked_sub(units) {
            Some(credit) => self.credit = credit,
            None => {
                self.credit = Self::ADVANCE;
                self.meter.room(bytes)?;
                self.meter.work((units + Self::ADVANCE) as u64)?;
            }
        }
        Ok(())
    }
}
