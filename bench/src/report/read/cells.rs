//! From the cells of a row to its values.

use csv::StringRecord;
use liel_engine::{Logic, ModelSize, Verdict};

use super::{Fault, Record, decided};
use crate::input::Table;
use crate::record::{Attempt, Outcome, Status, columns};

/// A column's position. One that the file lacks reads as empty.
type At = Option<usize>;

/// The engines whose models have minimal depth, for a file that does not say.
const MINIMAL: [&str; 2] = ["liel", "piel"];

/// Where the columns are, in the order of [`columns::PROBLEM`] and [`columns::ENGINE`].
pub(super) struct Columns {
    problem: [At; 10],
    engines: Vec<[At; 6]>,
    minimal_depth: At,
}

impl Columns {
    /// The columns, and the names of the engines.
    pub(super) fn find(table: &Table) -> Result<(Columns, Vec<String>), Fault> {
        let names = table
            .header()
            .iter()
            .filter_map(|h| h.strip_suffix("_verdict"));
        let names: Vec<String> = names.map(String::from).collect();
        let column = |engine: &str, column: &str| table.column(&format!("{engine}_{column}"));
        if let Some(name) = names.iter().find(|name| column(name, "ns").is_none()) {
            return Err(Fault::NoColumn(format!("{name}_ns")));
        }
        if names.is_empty() {
            return Err(Fault::NoEngines);
        }
        let columns = Columns {
            problem: columns::PROBLEM.map(|name| table.column(name)),
            engines: Vec::from_iter(names.iter().map(|n| columns::ENGINE.map(|c| column(n, c)))),
            minimal_depth: (table.column(columns::MINIMAL_DEPTH))
                .or_else(|| MINIMAL.iter().find_map(|name| column(name, "model_depth"))),
        };
        Ok((columns, names))
    }

    /// Overwrites `record`, and reuses its memory.
    pub(super) fn read(
        &self,
        cells: &StringRecord,
        header: &[String],
        record: &mut Record,
    ) -> Result<(), Fault> {
        let cells = Cells { cells, header };
        let [
            index,
            name,
            logic,
            formula,
            size,
            _,
            expected,
            verdict,
            status,
            problem,
        ] = self.problem;
        columns::unescape(cells.text(name)).clone_into(&mut record.name);
        columns::unescape(cells.text(problem)).clone_into(&mut record.problem);
        cells.text(formula).clone_into(&mut record.formula);
        record.logic = cells.value(logic, "iel, iel- or ipc", Logic::from_name)?;
        record.expected = cells.optional(expected, "a verdict", parse_verdict)?;

        let row = &mut record.row;
        row.index = cells.number(index)?;
        row.size = cells.number(size)?;
        row.verdict = cells.value(verdict, "a verdict", parse_verdict)?;
        row.status = cells.value(status, "agree, disagree or undecided", Status::from_name)?;
        row.minimal_depth = cells.optional_number(self.minimal_depth)?;
        row.attempts.clear();
        for &engine in &self.engines {
            row.attempts.push(cells.attempt(engine)?);
        }

        // A file that was put together by other means may hold a clash that no judge saw.
        let outcomes = row.attempts.iter().map(|attempt| attempt.outcome);
        let mut verdicts = outcomes
            .chain(record.expected.map(Outcome::from))
            .filter(|&o| decided(o));
        let first = verdicts.next();
        if row.status != Status::Disagree && verdicts.any(|verdict| Some(verdict) != first) {
            row.status = Status::Disagree;
            "the verdicts clash".clone_into(&mut record.problem);
        }
        Ok(())
    }
}

struct Cells<'a> {
    cells: &'a StringRecord,
    header: &'a [String],
}

impl Cells<'_> {
    fn text(&self, at: At) -> &str {
        at.and_then(|at| self.cells.get(at)).unwrap_or("")
    }

    fn value<T>(
        &self,
        at: At,
        expected: &'static str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<T, Fault> {
        let text = self.text(at);
        let value = parse(text).or_else(|| parse(&text.to_lowercase()));
        value.ok_or_else(|| Fault::Cell {
            column: at.map(|at| self.header[at].clone()).unwrap_or_default(),
            text: text.to_owned(),
            expected,
        })
    }

    fn optional<T>(
        &self,
        at: At,
        expected: &'static str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Fault> {
        let given = !self.text(at).is_empty();
        given.then(|| self.value(at, expected, parse)).transpose()
    }

    fn number(&self, at: At) -> Result<u64, Fault> {
        self.value(at, "a whole number", parse_number)
    }

    fn optional_number(&self, at: At) -> Result<Option<u64>, Fault> {
        self.optional(at, "a whole number", parse_number)
    }

    fn attempt(
        &self,
        [verdict, ns, steps, depth, levels, worlds]: [At; 6],
    ) -> Result<Attempt, Fault> {
        let outcome = self.value(verdict, "an engine's verdict", Outcome::from_name)?;
        let model_size = |depth| {
            self.number(worlds)
                .map(|worlds| ModelSize { depth, worlds })
        };
        Ok(Attempt {
            outcome,
            ns: match decided(outcome) {
                true => self.number(ns)?,
                false => self.optional_number(ns)?.unwrap_or(0),
            },
            steps: self.optional_number(steps)?.unwrap_or(0),
            depth: self.optional_number(depth)?,
            model_size: self.optional_number(levels)?.map(model_size).transpose()?,
        })
    }
}

fn parse_verdict(text: &str) -> Option<Verdict> {
    let all = [Verdict::Valid, Verdict::Invalid, Verdict::Unknown];
    all.into_iter().find(|verdict| verdict.name() == text)
}

/// Digits, or what spreadsheets and data frames make of them: `1.2E+11`, `1,2E+11` and `3.0`.
/// `1,200` and `1.200` have two readings each, and are refused.
fn parse_number(text: &str) -> Option<u64> {
    let whole = text.strip_suffix(".0").unwrap_or(text).parse().ok();
    whole.or_else(|| {
        let number: f64 = text.replace(',', ".").parse().ok()?;
        let whole = text.contains(['e', 'E']) && number >= 0.0 && number.fract() == 0.0;
        whole.then_some(number as u64)
    })
}

#[cfg(test)]
mod tests {
    use super::parse_number;

    #[test]
    fn numbers_survive_a_spreadsheet() {
        for text in ["120000000000", "1.2E+11", "1,2E+11", "120000000000.0"] {
            assert_eq!(parse_number(text), Some(120_000_000_000), "{text}");
        }
        for text in [
            "", "-1", "1.5", "1,000", "1.000", "1e-3", "1e999", "nan", "inf",
        ] {
            assert_eq!(parse_number(text), None, "{text}");
        }
    }
}
