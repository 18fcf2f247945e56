//! Sets of worlds.

use super::pop_least;

/// A set of worlds, one bit each.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Worlds {
    /// The worlds below 64.
    low: u64,
    /// The others. Words that are left out at the end are 0.
    high: Vec<u64>,
}

impl Worlds {
    /// The worlds from 0 to `count` − 1.
    pub(crate) fn all(count: usize) -> Worlds {
        let word = |left: usize| if left < 64 { (1 << left) - 1 } else { !0 };
        let mut all = Worlds {
            low: word(count),
            high: Vec::new(),
        };
        for index in 1..count.div_ceil(64) {
            all.high.push(word(count - 64 * index));
        }
        all
    }

    #[inline(always)]
    pub(crate) fn contains(&self, world: usize) -> bool {
        let word = match world / 64 {
            0 => self.low,
            index => self.high.get(index - 1).copied().unwrap_or(0),
        };
        word >> (world % 64) & 1 == 1
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, world: usize) {
        *self.word_mut(world / 64) |= 1 << (world % 64);
    }

    #[inline(always)]
    pub(crate) fn remove(&mut self, world: usize) {
        *self.word_mut(world / 64) &= !(1 << (world % 64));
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        let high = self.high.iter().map(|word| word.count_ones() as usize);
        high.fold(self.low.count_ones() as usize, |sum, ones| sum + ones)
    }

    #[inline(always)]
    pub(crate) fn first(&self) -> Option<usize> {
        self.iter().next()
    }

    #[inline(always)]
    pub(crate) fn last(&self) -> Option<usize> {
        match self.high.iter().rposition(|&word| word != 0) {
            Some(at) => Some(64 * (at + 1) + self.high[at].ilog2() as usize),
            None => self.low.checked_ilog2().map(|bit| bit as usize),
        }
    }

    /// The members, in ascending order.
    #[inline(always)]
    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        let (mut index, mut word) = (0, self.low);
        std::iter::from_fn(move || {
            while word == 0 {
                word = *self.high.get(index)?;
                index += 1;
            }
            Some(64 * index + pop_least(&mut word))
        })
    }

    #[inline(always)]
    pub(crate) fn is_subset(&self, other: &Worlds) -> bool {
        self.low & !other.low == 0 && (self.high.is_empty() || self.minus(other).first().is_none())
    }

    #[inline(always)]
    pub(crate) fn union(&self, other: &Worlds) -> Worlds {
        self.zip(other, |a, b| a | b)
    }

    #[inline(always)]
    pub(crate) fn meet(&self, other: &Worlds) -> Worlds {
        self.zip(other, |a, b| a & b)
    }

    #[inline(always)]
    pub(crate) fn minus(&self, other: &Worlds) -> Worlds {
        self.zip(other, |a, b| a & !b)
    }

    #[inline(always)]
    fn zip(&self, other: &Worlds, op: impl Fn(u64, u64) -> u64) -> Worlds {
        let low = op(self.low, other.low);
        let high = match self.high.len() + other.high.len() {
            0 => Vec::new(),
            _ => zip_words(&self.high, &other.high, op),
        };
        Worlds { low, high }
    }

    #[inline(always)]
    fn word_mut(&mut self, index: usize) -> &mut u64 {
        match index {
            0 => &mut self.low,
            _ => self.high_word_mut(index - 1),
        }
    }

    #[inline(never)]
    fn high_word_mut(&mut self, at: usize) -> &mut u64 {
        self.high.resize(self.high.len().max(at + 1), 0);
        &mut self.high[at]
    }
}

#[inline(never)]
fn zip_words(a: &[u64], b: &[u64], op: impl Fn(u64, u64) -> u64) -> Vec<u64> {
    let both = a.len().min(b.len());
    let mut words = Vec::with_capacity(a.len().max(b.len()));
    words.extend(a.iter().zip(b).map(|(&a, &b)| op(a, b)));
    words.extend(a[both..].iter().map(|&a| op(a, 0)));
    words.extend(b[both..].iter().map(|&b| op(0, b)));
    words
}

impl Clone for Worlds {
    #[inline(always)]
    fn clone(&self) -> Worlds {
        self.union(&Worlds::default())
    }
}
