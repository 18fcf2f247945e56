//! The notation in which the families are defined.

use liel_kernel::{Id, Terms};

pub(super) trait Build {
    /// The variables `{letter}{i}`.
    fn letters(&mut self, letter: char, numbers: impl IntoIterator<Item = u32>) -> Vec<Id>;
    /// `f` of each item.
    fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        f: impl FnMut(&mut Self, T) -> Id,
    ) -> Vec<Id>;
    /// The conjunction, nested to the right.
    fn all(&mut self, parts: &[Id]) -> Id;
    /// The disjunction, nested to the right.
    fn any(&mut self, parts: &[Id]) -> Id;
    /// The premises imply the goal. They nest to the left, as those of a TPTP problem are read.
    fn entails(&mut self, premises: &[Id], goal: Id) -> Id;
    /// ¬¬A
    fn not_not(&mut self, a: Id) -> Id;
    /// Kⁿ A
    fn k_times(&mut self, n: u32, a: Id) -> Id;
}

impl Build for Terms {
    fn letters(&mut self, letter: char, numbers: impl IntoIterator<Item = u32>) -> Vec<Id> {
        self.each(numbers, |t, i| t.var(&format!("{letter}{i}")))
    }

    fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut f: impl FnMut(&mut Self, T) -> Id,
    ) -> Vec<Id> {
        items.into_iter().map(|item| f(self, item)).collect()
    }

    fn all(&mut self, parts: &[Id]) -> Id {
        let whole = parts.iter().copied().rev().reduce(|b, a| self.and(a, b));
        whole.unwrap_or_else(|| self.top())
    }

    fn any(&mut self, parts: &[Id]) -> Id {
        let whole = parts.iter().copied().rev().reduce(|b, a| self.or(a, b));
        whole.unwrap_or(Id::FALSE)
    }

    fn entails(&mut self, premises: &[Id], goal: Id) -> Id {
        let premise = premises.iter().copied().reduce(|a, b| self.and(a, b));
        premise.map_or(goal, |premise| self.imp(premise, goal))
    }

    fn not_not(&mut self, a: Id) -> Id {
        let not = self.not(a);
        self.not(not)
    }

    fn k_times(&mut self, n: u32, a: Id) -> Id {
        (0..n).fold(a, |a, _| self.k(a))
    }
}
