//! Named problems, grouped into families by their names.

use std::collections::BTreeMap;

use super::Record;
use crate::run::record::Row;

/// No table could list more, and ten million names would not fit in memory.
const MOST_MEMBERS: usize = 20_000;

/// A longer name is taken for no problem's name.
const LONGEST_NAME: usize = 500;

/// A family's n, or none for a problem that is in no family, and its row.
pub(in crate::report) type Member<'a> = (Option<u64>, &'a Row);

#[derive(Default)]
pub(in crate::report) struct Members {
    /// A name that several rows have is that of a list and of no problem, and maps to none.
    by_name: BTreeMap<String, Option<Row>>,
    /// Whether there were too many names to keep.
    pub(in crate::report) overflowed: bool,
}

impl Members {
    pub(super) fn add(&mut self, record: &Record) {
        if self.overflowed || !(1..=LONGEST_NAME).contains(&record.name.len()) {
            return;
        }
        if let Some(row) = self.by_name.get_mut(&record.name) {
            *row = None;
        } else if self.by_name.len() < MOST_MEMBERS {
            self.by_name
                .insert(record.name.clone(), Some(record.row.clone()));
        } else {
            self.overflowed = true;
        }
    }

    /// Each family with its members in the order of n. Any other problem is a family by itself.
    pub(in crate::report) fn families(&self) -> BTreeMap<(bool, &str), Vec<Member<'_>>> {
        let mut families: BTreeMap<_, Vec<Member>> = BTreeMap::new();
        for (name, row) in &self.by_name {
            let (family, n) = split(name).map_or((name.as_str(), None), |(f, n)| (f, Some(n)));
            if let Some(row) = row {
                families
                    .entry((n.is_some(), family))
                    .or_default()
                    .push((n, row));
            }
        }
        families
            .values_mut()
            .for_each(|members| members.sort_by_key(|member| member.0));
        families
    }
}

/// `SYJ201+1.003` is member 3 of `SYJ201+1`.
fn split(name: &str) -> Option<(&str, u64)> {
    let name = name.strip_suffix(".p").unwrap_or(name);
    let (family, n) = name.rsplit_once(['.', '-', '_', '/', ':', '=', ' '])?;
    let digits = !family.is_empty() && n.bytes().all(|c| c.is_ascii_digit());
    Some((family, n.parse().ok().filter(|_| digits)?))
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn a_name_ends_in_its_n() {
        assert_eq!(split("SYJ201+1.003"), Some(("SYJ201+1", 3)));
        assert_eq!(split("SYJ201+1.020.p"), Some(("SYJ201+1", 20)));
        assert_eq!(split("k-chain-7"), Some(("k-chain", 7)));
        for name in ["SYN001+1", "p1", "-3", "a.", "a.+3", "a-b"] {
            assert_eq!(split(name), None, "{name}");
        }
    }
}
