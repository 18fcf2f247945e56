//! Orbital branching, for the calls that the solver finds hard.
//!
//! Suppose that an atom (a variable or a K-formula) is true, and solve again. If that is refuted,
//! then so is every atom that a symmetry takes it to, for free. Unlike a clause that breaks a
//! symmetry, the image of a clause is true at every world, so it may stay for all later calls.

use rustc_hash::FxHashSet;

use super::goal::{Goal, Ids};
use super::graph::{Colours, Graph, Symmetry};
use super::literal::{Lit, forced, formula, refuted};
use super::solver::{Outcome, Solver};
use crate::{ClauseRule, Id, Stop};

/// The conflicts that a call gets before it is split.
const PATIENCE: u64 = 300;

/// The conflicts that a part of it gets before it is split again.
const BRANCH_PATIENCE: u64 = 30;

/// How deep splits nest. It bounds what is wasted on symmetries that have no bearing on the call.
const MOST_BRANCHES: usize = 128;

/// An atom that is supposed true.
struct Branch {
    atom: Id,
    /// The atoms that may be its images, and the colours that say so.
    class: Ids,
    colours: Colours,
    /// How many atoms were settled before it was supposed.
    settled: usize,
}

pub(super) struct Orbits<'a> {
    goal: &'a Goal<'a>,
    /// Made at the first hard call.
    graph: Option<Graph<'a>>,
}

impl<'a> Orbits<'a> {
    pub(super) fn new(goal: &'a Goal<'a>) -> Self {
        Orbits { goal, graph: None }
    }

    /// Solves under `assumptions`.
    pub(super) fn solve(
        &mut self,
        solver: &mut Solver<'_>,
        assumptions: &[Lit],
    ) -> Result<Outcome, Stop> {
        if let Some(outcome) = solver.solve(assumptions, PATIENCE)? {
            return Ok(outcome);
        }
        if self.graph.is_none() {
            solver.budget().hold(self.goal.roles.len() * Graph::BYTES)?;
        }
        let mut call = Call {
            graph: self.graph.get_or_insert_with(|| Graph::new(self.goal)),
            bytes: self.goal.roles.len() * size_of::<u64>(),
            solver,
            assumptions,
            branches: Vec::new(),
            settled: Vec::new(),
            symmetries: Vec::new(),
        };
        let outcome = call.solve()?;
        let held = (call.branches.len() + call.symmetries.len()) * call.bytes;
        solver.budget().release(held);
        Ok(outcome)
    }
}

/// One hard call.
struct Call<'a, 'b> {
    graph: &'a Graph<'a>,
    /// What a branch or a symmetry takes.
    bytes: usize,
    solver: &'a mut Solver<'b>,
    assumptions: &'a [Lit],
    branches: Vec<Branch>,
    /// The atoms that are known to be false on the current branches.
    settled: Vec<Id>,
    /// Each with the position of its renaming in the evidence.
    symmetries: Vec<(Symmetry, usize)>,
}

impl Call<'_, '_> {
    fn solve(&mut self) -> Result<Outcome, Stop> {
        let mut outcome = None;
        loop {
            let conflicts = match outcome {
                None if self.branch()? => BRANCH_PATIENCE,
                None => u64::MAX,
                Some(Outcome::Satisfied) => return Ok(Outcome::Satisfied),
                Some(Outcome::Refuted(core)) => match self.branches.pop() {
                    Some(branch) => {
                        self.close(&branch, core)?;
                        BRANCH_PATIENCE
                    }
                    None => return Ok(Outcome::Refuted(core)),
                },
            };
            let supposed = self.branches.iter().map(|branch| forced(branch.atom));
            let assumptions: Vec<_> = self.assumptions.iter().copied().chain(supposed).collect();
            outcome = self.solver.solve(&assumptions, conflicts)?;
        }
    }

    /// Supposes an atom of the largest class that is still open, if there is one.
    fn branch(&mut self) -> Result<bool, Stop> {
        let mut colours = self.graph.colours();
        for &lit in self.assumptions {
            if lit != self.solver.reflexive() {
                colours.mark(formula(lit), 2 + u64::from(lit.sign()));
            }
        }
        self.settled.iter().for_each(|&atom| colours.mark(atom, 4));
        for (mark, branch) in (5..).zip(&self.branches) {
            colours.mark(branch.atom, mark);
        }
        let budget = self.solver.budget();
        if self.branches.len() == MOST_BRANCHES || !self.graph.refine(&mut colours, budget)? {
            return Ok(false);
        }
        let mut classes = self.graph.atoms(&colours);
        classes.retain(|class| class.len() > 1 && self.is_open(class[0]));
        // A tie goes to K p and not to p: it is the weaker, so its refutation says more.
        let Some(class) = classes
            .into_iter()
            .max_by_key(|class| (class.len(), class[0]))
        else {
            return Ok(false);
        };
        self.solver.budget().hold(self.bytes)?;
        self.branches.push(Branch {
            atom: class[0],
            class,
            colours,
            settled: self.settled.len(),
        });
        Ok(true)
    }

    fn is_open(&mut self, atom: Id) -> bool {
        let given = |lit| self.assumptions.contains(&lit) || self.solver.is_fixed(lit);
        !self.settled.contains(&atom) && ![forced(atom), refuted(atom)].into_iter().any(given)
    }

    /// Learns the clause that refutes `branch`, and an image of it for each atom of the orbit.
    fn close(&mut self, branch: &Branch, core: Vec<Lit>) -> Result<(), Stop> {
        self.solver.budget().release(self.bytes);
        let needed = core.contains(&!forced(branch.atom));
        let mut orbit = Orbit::default();
        orbit.learn(self.solver, branch.atom, ClauseRule::Propagation, core)?;
        if needed {
            self.spread(&mut orbit)?;
            for &other in &branch.class {
                if !orbit.atoms.contains(&other) {
                    if !self.find_symmetry(branch, other)? {
                        break;
                    }
                    self.spread(&mut orbit)?;
                }
            }
        }
        self.settled.truncate(branch.settled);
        self.settled.extend(orbit.members.iter().map(|it| it.atom));
        Ok(())
    }

    fn find_symmetry(&mut self, branch: &Branch, to: Id) -> Result<bool, Stop> {
        let budget = self.solver.budget();
        let Some(symmetry) = self
            .graph
            .symmetry(&branch.colours, branch.atom, to, budget)?
        else {
            return Ok(false);
        };
        budget.hold(self.bytes)?;
        let journal = self.solver.journal();
        let position = journal.map_or(0, |it| it.push_renaming(self.graph.renaming(&symmetry)));
        self.symmetries.push((symmetry, position));
        Ok(true)
    }

    /// Closes `orbit` under the known symmetries that keep the open branches.
    fn spread(&mut self, orbit: &mut Orbit) -> Result<(), Stop> {
        let keeps = |symmetry: &Symmetry| {
            self.branches
                .iter()
                .all(|b| symmetry[b.atom.index()] == b.atom)
        };
        let usable: Vec<_> = self.symmetries.iter().filter(|it| keeps(&it.0)).collect();
        let reflexive = self.solver.reflexive().var();
        let mut next = 0;
        while next < orbit.members.len() {
            self.solver.budget().poll()?;
            for &&(ref symmetry, renaming) in &usable {
                let Member {
                    atom,
                    ref clause,
                    position: of,
                } = orbit.members[next];
                if !orbit.atoms.contains(&symmetry[atom.index()]) {
                    let image = clause.iter().map(|&lit| match lit.var() == reflexive {
                        true => lit,
                        false => forced(symmetry[formula(lit).index()]) ^ !lit.sign(),
                    });
                    let rule = ClauseRule::Symmetry { of, renaming };
                    orbit.learn(self.solver, symmetry[atom.index()], rule, image.collect())?;
                }
            }
            next += 1;
        }
        Ok(())
    }
}

/// The atoms that are refuted on a branch, each by a clause.
#[derive(Default)]
struct Orbit {
    atoms: FxHashSet<Id>,
    members: Vec<Member>,
}

struct Member {
    atom: Id,
    clause: Vec<Lit>,
    /// The clause's position in the evidence.
    position: usize,
}

impl Orbit {
    fn learn(
        &mut self,
        solver: &mut Solver<'_>,
        atom: Id,
        rule: ClauseRule,
        clause: Vec<Lit>,
    ) -> Result<(), Stop> {
        let position = solver.journal().map_or(0, |it| it.position());
        solver.learn(rule, clause.iter().copied())?;
        self.atoms.insert(atom);
        self.members.push(Member {
            atom,
            clause,
            position,
        });
        Ok(())
    }
}
