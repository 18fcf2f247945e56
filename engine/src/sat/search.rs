//! The search: depth first through the witnesses, learning a clause for each that cannot exist.

use super::clausify::{clausify, simplify};
use super::goal::Goal;
use super::kripke::{Edge, Edges, Kripke};
use super::literal::{Lit, forced, formula, refuted};
use super::orbits::Orbits;
use super::solver::{Outcome, Solver, tick};
use super::world::{Reader, Witness, World};
use crate::{Answer, Budget, Id, Node, Stop, Verdict};

/// A world on the way from the root, which waits for the last witness that it lacks.
struct Frame {
    assumed: Vec<Lit>,
    world: World,
    edges: Edges,
    /// What the budget was charged for it.
    bytes: usize,
}

impl Frame {
    fn supply(&mut self, to: usize) {
        let e = !matches!(self.world.lacks.pop(), Some(Witness::Imp { .. }));
        self.edges.push(Edge { to, e });
    }
}

pub(super) struct Search<'a> {
    goal: &'a Goal<'a>,
    pub(super) solver: Solver<'a>,
    orbits: Orbits<'a>,
    reader: Reader<'a>,
    kripke: Kripke<'a>,
    path: Vec<Frame>,
    /// For each formula, the step at which its witness was last refuted.
    failed: Vec<u64>,
}

impl<'a> Search<'a> {
    pub(super) fn new(goal: &'a Goal<'a>, budget: &'a mut Budget) -> Result<Self, Stop> {
        let mut solver = Solver::new(goal, budget)?;
        clausify(goal, &mut solver)?;
        simplify(goal, &mut solver)?;
        Ok(Search {
            goal,
            solver,
            orbits: Orbits::new(goal),
            reader: Reader::new(goal),
            kripke: Kripke::new(goal),
            path: Vec::new(),
            failed: vec![0; goal.roles.len()],
        })
    }

    pub(super) fn run(mut self) -> Result<Answer, Stop> {
        let mut wanted: Vec<Lit> = self.goal.delta.iter().map(|&id| refuted(id)).collect();
        wanted.extend(self.goal.e.then_some(self.solver.reflexive()));
        loop {
            match self.orbits.solve(&mut self.solver, &wanted)? {
                Outcome::Satisfied => {
                    self.enter(std::mem::take(&mut wanted))?;
                    if let Some(root) = self.finish_worlds(&mut wanted)? {
                        return self.kripke.answer(root, self.solver.budget());
                    }
                }
                Outcome::Refuted(core) => {
                    let Some(frame) = self.leave() else {
                        return Ok(self.valid());
                    };
                    let witness = *frame.world.lacks.last().expect("it waits for a witness");
                    self.failed[witness.principal().index()] = self.solver.budget().steps();
                    let clause = self.lemma(&frame.world, witness, &core);
                    self.solver.learn(witness.rule(), clause)?;
                    wanted = frame.assumed;
                }
            }
        }
    }

    fn enter(&mut self, assumed: Vec<Lit>) -> Result<(), Stop> {
        let mut world = self.reader.read(&self.solver, &assumed);
        // What failed lately is likely to fail again, and then the other witnesses are not needed.
        (world.lacks).sort_by_key(|witness| self.failed[witness.principal().index()]);
        let bytes = size_of::<Frame>()
            + size_of_val(&assumed[..])
            + size_of_val(&world.forced[..])
            + size_of_val(&world.lacks[..]);
        self.solver.budget().hold(bytes)?;
        self.path.push(Frame {
            assumed,
            world,
            edges: Edges::new(),
            bytes,
        });
        Ok(())
    }

    fn leave(&mut self) -> Option<Frame> {
        let frame = self.path.pop()?;
        self.solver.budget().release(frame.bytes);
        Some(frame)
    }

    /// Supplies witnesses from the finished worlds, and finishes the worlds that have all theirs.
    /// Returns the root once that is finished; until then, leaves in `wanted` what is missing.
    fn finish_worlds(&mut self, wanted: &mut Vec<Lit>) -> Result<Option<usize>, Stop> {
        let mut finished = None;
        while let Some(frame) = self.path.last_mut() {
            if let Some(world) = finished {
                frame.supply(world);
            }
            if let Some(&witness) = frame.world.lacks.last() {
                tick(self.solver.budget())?;
                demands(self.goal, &frame.world, witness, wanted);
                finished = self.kripke.find(wanted);
                if finished.is_none() {
                    break;
                }
            } else if let Some(frame) = self.leave() {
                let budget = self.solver.budget();
                finished = Some(self.kripke.add(&frame.world, frame.edges, budget)?);
            }
        }
        Ok(finished)
    }

    /// The clause that bars `world`, given the core of the call for its witness.
    fn lemma(&self, world: &World, witness: Witness, core: &[Lit]) -> Vec<Lit> {
        let mut clause = vec![forced(witness.principal())];
        let mut boxes: Vec<(Id, Id)> = Vec::new();
        if !matches!(witness, Witness::Imp { .. }) {
            boxes.extend(beliefs(self.goal, world).map(|(whole, body)| (body, whole)));
            boxes.sort_unstable();
        }
        for id in core
            .iter()
            .filter(|lit| !lit.sign())
            .map(|&lit| formula(lit))
        {
            match (witness, boxes.binary_search_by_key(&id, |&(body, _)| body)) {
                (Witness::Imp { a, .. }, _) if a == id => {}
                (_, Ok(found)) => clause.push(refuted(boxes[found].1)),
                _ if world.forced.binary_search(&id).is_ok() => clause.push(refuted(id)),
                // It comes from Θ, so the clause must say why the witness is another world.
                (Witness::Imp { a, .. }, _) => clause.push(forced(a)),
                _ => {
                    let (whole, body) = world.belief.expect("it is not its own witness");
                    clause.extend([refuted(whole), forced(body)]);
                }
            }
        }
        clause
    }

    fn valid(mut self) -> Answer {
        let reflexive = self.solver.reflexive();
        let journal = self.solver.journal().map(std::mem::take);
        let mut answer = Answer::new(Verdict::Valid);
        answer.clauses = journal.map(|journal| journal.into_evidence(reflexive));
        answer
    }
}

/// Each K B that `world` must force, with its B.
fn beliefs(goal: &Goal<'_>, world: &World) -> impl Iterator<Item = (Id, Id)> {
    world.forced.iter().filter_map(|&id| match goal.terms[id] {
        Node::K(body) => Some((id, body)),
        _ => None,
    })
}

/// What must be true of a witness. The solver's cores favour what comes first.
fn demands(goal: &Goal<'_>, world: &World, witness: Witness, wanted: &mut Vec<Lit>) {
    wanted.clear();
    match witness {
        Witness::Imp { a, b, .. } => wanted.extend([refuted(b), forced(a)]),
        Witness::K { a, .. } => wanted.push(refuted(a)),
        Witness::Serial => {}
    }
    if !matches!(witness, Witness::Imp { .. }) {
        wanted.extend(beliefs(goal, world).map(|(_, body)| forced(body)));
    }
    wanted.extend(world.forced.iter().rev().map(|&id| forced(id)));
    wanted.extend(goal.theta.iter().map(forced));
}
