//! Seeded formulas, and the one way in which they are measured.

use std::fmt;
use std::hint::black_box;

use criterion::{Criterion, SamplingMode, Throughput};
use liel_engine::{Formula, Logic};
use liel_gen::{Generator, Profile, Settings};

/// The first formulas of a profile.
#[derive(Clone, Copy)]
pub struct Workload {
    pub logic: Logic,
    pub profile: Profile,
    /// Connectives and variables, where they are not the profile's defaults.
    pub shape: Option<(u32, u32)>,
    pub count: usize,
}

impl Workload {
    /// Enough formulas that the processor cannot learn their branches.
    pub fn of(logic: Logic, profile: Profile) -> Self {
        Workload {
            logic,
            profile,
            shape: None,
            count: 2000,
        }
    }

    pub fn hard(logic: Logic, size: u32, vars: u32, count: usize) -> Self {
        Workload {
            logic,
            profile: Profile::Hard,
            shape: Some((size, vars)),
            count,
        }
    }

    pub fn generator(self) -> Generator {
        let mut settings = Settings::new(self.logic, self.profile);
        settings.seed = seed();
        if let Some((size, vars)) = self.shape {
            (settings.size, settings.vars) = (size..=size, vars);
        }
        Generator::new(settings).expect("the settings can be met")
    }

    pub fn formulas(self) -> Vec<Formula> {
        let generator = self.generator();
        generator
            .iter()
            .take(self.count)
            .map(|sample| sample.formula)
            .collect()
    }
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.logic, self.profile.name())?;
        self.shape.map_or(Ok(()), |(size, _)| write!(f, "-{size}"))
    }
}

pub fn seed() -> u64 {
    std::env::var("LIEL_BENCH_SEED")
        .map_or(0, |seed| seed.parse().expect("LIEL_BENCH_SEED is a number"))
}

/// Measures `work`, which deals with `count` formulas, on what `prepare` returns. That runs once,
/// and only if the benchmark is selected.
pub fn measure<T, R>(
    criterion: &mut Criterion,
    (group, name): (&str, impl fmt::Display),
    count: usize,
    prepare: impl Fn() -> T,
    work: impl Fn(&T) -> R,
) {
    let mut input = None;
    let mut group = criterion.benchmark_group(group);
    group
        .sampling_mode(SamplingMode::Flat)
        .throughput(Throughput::Elements(count as u64));
    group.bench_function(name.to_string(), |bencher| {
        let input = input.get_or_insert_with(&prepare);
        bencher.iter(|| work(black_box(input)));
    });
}

/// Calls `work` on each item, and keeps the optimiser from dropping the results.
pub fn each<T, R>(items: impl IntoIterator<Item = T>, work: impl Fn(T) -> R) {
    items
        .into_iter()
        .for_each(|item| drop(black_box(work(item))));
}
