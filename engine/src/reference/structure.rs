//! The structures that Piel builds, and that are read off a refutation.

use super::tree::Tree;
use crate::{Answer, Budget, IdSet, Model, ModelSize, Node};
use crate::{Query, Rule, Sequent, Stop, Verdict};

/// A Kripke model whose order is a tree. E is the least relation that obeys Im2 and the flags.
pub(crate) type Structure = Tree<World>;

pub(crate) struct World {
    /// The variables that it forces.
    pub(crate) atoms: IdSet,
    /// Whether it E-reaches itself.
    pub(crate) loops: bool,
    /// Whether the world just below E-reaches it, whatever `loops` says.
    pub(crate) witness: bool,
}

/// Step 2, and steps 2(a) and 2(b) of Piel⁻.
pub(super) fn flat(query: &Query<'_>, sigma: &Sequent) -> Structure {
    let loops = sigma.e || query.logic.is_serial();
    Tree::new(world(query, sigma, loops), Vec::new()).holding(sigma.gamma.len())
}

/// Steps 5(d) and 6(c).
pub(super) fn glue(query: &Query<'_>, sigma: &Sequent, above: Vec<(Rule, Structure)>) -> Structure {
    let above = above.into_iter().map(|(rule, mut structure)| {
        // Mended: the paper's proof assumes this E-edge, but its construction leaves it out.
        structure.label.witness = rule == Rule::KRight;
        structure
    });
    Tree::new(world(query, sigma, sigma.e), above.collect()).holding(sigma.gamma.len())
}

fn world(query: &Query<'_>, sigma: &Sequent, loops: bool) -> World {
    let is_var = |&id: &_| matches!(query.terms[id], Node::Var(_));
    World {
        atoms: sigma.gamma.iter().filter(is_var).collect(),
        loops,
        witness: false,
    }
}

/// `invalid`, with this countermodel.
pub(super) fn answer(
    structure: &Structure,
    query: &Query<'_>,
    budget: &mut Budget,
) -> Result<Answer, Stop> {
    let mut answer = Answer::new(Verdict::Invalid);
    answer.model_size = Some(ModelSize {
        depth: structure.height + 1,
        worlds: structure.nodes as u64,
    });
    if query.evidence {
        budget.hold(Model::bytes(structure.nodes))?;
        answer.model = Some(model(structure));
    }
    Ok(answer)
}

/// The same model with both relations in full.
fn model(structure: &Structure) -> Model {
    let mut model = Model::new();
    structure.fold(&mut |world, above: Vec<(usize, bool)>| {
        let rho = model.glue(world.atoms.clone(), above.iter().map(|&(root, _)| root));
        for (root, witness) in above {
            if witness {
                model.add_e(rho, root);
            }
        }
        if world.loops {
            model.add_e(rho, rho);
        }
        (rho, world.witness)
    });
    model
}
