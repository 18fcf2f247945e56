//! The benchmarks. Throughput counts formulas, and all but `pipeline` use one thread.
//!
//! Every workload comes from the generator. Set `LIEL_BENCH_SEED` to try fresh formulas.

mod engines;
mod stages;
mod workload;

use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};

fn brief() -> Criterion {
    Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .sample_size(20)
        .nresamples(10_000)
}

criterion_group! {
    name = benches;
    config = brief();
    targets = engines::profiles, engines::baseline, engines::families, engines::oracle,
        stages::generator, stages::syntax, stages::checkers, stages::pipeline
}
criterion_main!(benches);
