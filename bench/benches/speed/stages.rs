//! The stages around the searches, and all of them together.

use std::num::NonZero;

use criterion::Criterion;
use liel_engine::{Budget, Engine, Formula, Liel, Logic, Query, Riel, Sat};
use liel_gen::Profile;

use crate::workload::{Workload, each, measure, seed};

fn hard_20() -> Workload {
    Workload::hard(Logic::Iel, 20, 4, 2000)
}

pub fn generator(criterion: &mut Criterion) {
    let profiles = [
        Profile::Uniform,
        Profile::Hard,
        Profile::Mixed,
        Profile::Exhaustive,
    ];
    for workload in profiles.map(|profile| Workload::of(Logic::Iel, profile)) {
        measure(
            criterion,
            ("generate", workload),
            workload.count,
            || workload.generator(),
            |generator| {
                each(0..workload.count as u64, |index| generator.get(index));
            },
        );
    }
}

pub fn syntax(criterion: &mut Criterion) {
    let workload = hard_20();
    let texts = || {
        workload
            .formulas()
            .iter()
            .map(Formula::to_string)
            .collect::<Vec<_>>()
    };
    measure(
        criterion,
        ("parse", workload),
        workload.count,
        texts,
        |texts| {
            each(texts, |text| {
                text.parse::<Formula>().expect("printed formulas read back")
            });
        },
    );
    measure(
        criterion,
        ("print", workload),
        workload.count,
        || workload.formulas(),
        |formulas| each(formulas, Formula::to_string),
    );
}

/// Whatever evidence each engine returns, for valid and invalid formulas alike.
pub fn checkers(criterion: &mut Criterion) {
    let workload = hard_20();
    for engine in [&Liel as &dyn Engine, &Riel, &Sat] {
        let answer = |formula: Formula| {
            let answer = engine.decide(
                &Query::formula(workload.logic, &formula),
                &mut Budget::unlimited(),
            );
            (formula, answer.expect("there is no limit"))
        };
        let answers = || {
            workload
                .formulas()
                .into_iter()
                .map(answer)
                .collect::<Vec<_>>()
        };
        let id = ("check", format!("{}/{workload}", engine.name()));
        measure(criterion, id, workload.count, answers, |answers| {
            each(answers, |(formula, answer)| {
                assert!(liel::is_accepted(
                    &Query::formula(workload.logic, formula),
                    answer
                ))
            });
        });
    }
}

/// `liel run` with its default engines: generating, searching, checking and writing rows.
pub fn pipeline(criterion: &mut Criterion) {
    const COUNT: usize = 10_000;
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    for (name, selection) in [("hard-20", "hard --size 20 --vars 4"), ("mixed", "mixed")] {
        for (threads, jobs) in [("one-thread", 1), ("all-threads", cores)] {
            let flags = || {
                format!(
                    "--profile {selection} --seed {} --count {COUNT} --jobs {jobs}",
                    seed()
                )
            };
            measure(
                criterion,
                ("pipeline", format!("{name}/{threads}")),
                COUNT,
                flags,
                |flags| {
                    let flags: Vec<_> = flags.split(' ').collect();
                    liel::run_into(&flags, &mut std::io::sink()).expect("the run ends well")
                },
            );
        }
    }
}
