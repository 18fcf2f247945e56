//! Where a search that finds no derivation is stuck.

use rustc_hash::FxHashSet;

use super::calculus::Calculus;
use super::search::Search;
use crate::{Budget, Query, Sequent, Stop, Terms};

/// A branch of sequents without derivations, which no rule takes further.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stuck {
    /// The table of the query, followed by the formulas that rules have built.
    pub terms: Terms,
    /// The sequents from the goal on, each with the rule that leads to the next.
    pub branch: Vec<(Sequent, usize)>,
    /// The sequent that follows the last of those.
    pub sequent: Sequent,
    /// Why each instance of a rule fails there. It is empty if no rule matches.
    pub attempts: Vec<Attempt>,
}

/// An instance of a rule that is of no use.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attempt {
    /// The rule, by its number for [`Calculus::rule_name`].
    pub rule: usize,
    /// The premise that fails.
    pub premise: Sequent,
    /// Whether that premise is on the branch already. If not, it deserves no derivation.
    pub repeats: bool,
}

impl Calculus {
    /// Where the search for the query's goal is stuck, unless it finds a derivation.
    ///
    /// The branch follows only instances whose premises all `deserve` a derivation. If that is
    /// validity, it leads from a valid goal to a valid sequent at which every rule fails.
    pub fn stuck(
        &self,
        query: &Query<'_>,
        budget: &mut Budget,
        mut deserves: impl FnMut(&Terms, &Sequent) -> Result<bool, Stop>,
    ) -> Result<Option<Stuck>, Stop> {
        let mut search = Search::new(self, query.logic, query.terms);
        let mut sequent = query.goal.clone();
        if search.derive(&sequent, budget)?.is_some() {
            return Ok(None);
        }
        let (mut branch, mut on_branch) = (Vec::new(), FxHashSet::default());
        'branch: loop {
            on_branch.insert(sequent.clone());
            let mut attempts = Vec::new();
            'rules: for instance in search.instances(&sequent, budget)? {
                budget.poll()?;
                let rule = instance.rule;
                for premise in &instance.premises {
                    let repeats = on_branch.contains(premise);
                    if repeats || !deserves(search.terms(), premise)? {
                        let premise = premise.clone();
                        attempts.push(Attempt {
                            rule,
                            premise,
                            repeats,
                        });
                        continue 'rules;
                    }
                }
                for premise in instance.premises {
                    if search.derive(&premise, budget)?.is_none() {
                        branch.push((std::mem::replace(&mut sequent, premise), rule));
                        continue 'branch;
                    }
                }
            }
            return Ok(Some(Stuck {
                terms: search.terms().clone(),
                branch,
                sequent,
                attempts,
            }));
        }
    }
}
