//! The evidence that a countermodel is minimal.

use liel_engine::check::{self, Calculus, DerivationError};
use liel_engine::{BoundedProof, Id, Liel, Logic, Node, Oracle, Query, Rule, Sequent, Step, Terms};

use crate::common::{ask, show};
use crate::sequents::for_sequents;

/// Each way in which a rule of Liel might apply to the sequent, the axioms first.
fn instances(terms: &Terms, s: &Sequent) -> impl Iterator<Item = (Rule, Id)> {
    let axioms = s.gamma.iter().filter_map(|id| match id {
        Id::FALSE => Some((Rule::Irr, id)),
        _ => s.delta.contains(id).then_some((Rule::Id, id)),
    });
    let rule = move |id: Id, side: usize| {
        let rules = match terms[id] {
            Node::False | Node::Var(_) => return None,
            Node::And(..) => [Rule::AndLeft, Rule::AndRight],
            Node::Or(..) => [Rule::OrLeft, Rule::OrRight],
            Node::Imp(..) => [Rule::ImpLeft, Rule::ImpRight],
            Node::K(_) if s.e => [Rule::EKLeft, Rule::EKRight],
            Node::K(_) => [Rule::KLeft, Rule::KRight],
        };
        Some((rules[side], id))
    };
    let left = s.gamma.iter().filter_map(move |id| rule(id, 0));
    let right = s.delta.iter().filter_map(move |id| rule(id, 1));
    axioms.chain(left).chain(right)
}

/// Tries every derivation of `s` at `bound`, by the checker's own rules, and appends the first.
fn derive(query: &Query<'_>, s: &Sequent, bound: u64, proof: &mut BoundedProof) -> Option<usize> {
    let start = proof.steps.len();
    instances(query.terms, s).find_map(|(rule, id)| {
        proof.steps.truncate(start);
        let mut premises = Vec::new();
        rule.instantiate(query, s, Some(id), &mut premises).ok()?;
        let later = matches!(
            rule,
            Rule::ImpLeft | Rule::ImpRight | Rule::KLeft | Rule::KRight
        );
        let mut steps = Vec::new();
        for (at, premise) in premises.iter().enumerate() {
            match bound - u64::from(later && at + 1 == premises.len()) {
                0 => {}
                bound => steps.push(derive(query, premise, bound, proof)?),
            }
        }
        Some(proof.push(Step::new(rule, Some(id), &steps)))
    })
}

/// The checker accepts some derivation just below the depth of the oracle's model, and there is none
/// at that depth. Returns the depth. Where there is no model it accepts one at `beyond`.
fn agrees(oracle: &Oracle, query: &Query<'_>, beyond: u64) -> Option<u64> {
    let at = |bound| {
        let mut proof = BoundedProof::new();
        (bound == 0 || derive(query, &query.goal, bound, &mut proof).is_some()).then_some(proof)
    };
    let depth = ask(oracle, query).model_size.map(|size| size.depth);
    let shown = depth.map_or(beyond, |depth| depth - 1);
    let proof = at(shown).unwrap_or_else(|| panic!("no derivation of {}", show(query)));
    assert_eq!(
        check::bounded(query, &proof, shown),
        Ok(()),
        "{}",
        show(query)
    );

    let answer = ask(&Liel, query);
    assert_eq!(
        answer.model_size.map(|it| it.depth),
        depth,
        "{}",
        show(query)
    );
    let bound = depth?;
    // A model one world deeper needs a derivation at this bound.
    assert_eq!(at(bound), None, "{}", show(query));
    for proof in [proof, answer.minimality.unwrap()] {
        let too_low = DerivationError::Bound { shown, bound };
        assert_eq!(check::bounded(query, &proof, bound), Err(too_low));
    }
    depth
}

/// Calls `visit` on each formula of `size` connectives, up to the names of its variables: a leaf is
/// ⊥, one of the `vars` used so far, or the next. `visit` also gets the new number of variables.
fn each_formula(
    terms: &mut Terms,
    (logic, size): (Logic, usize),
    vars: usize,
    visit: &mut dyn FnMut(&mut Terms, Id, usize),
) {
    let Some(rest) = size.checked_sub(1) else {
        return (0..=vars + 1).for_each(|leaf| visit(terms, Id::at(leaf), vars.max(leaf)));
    };
    let mut apply = |terms: &Terms, connective: &dyn Fn(&mut Terms) -> Id, vars| {
        let mut terms = terms.clone();
        let id = connective(&mut terms);
        visit(&mut terms, id, vars);
    };
    if logic.has_k() {
        each_formula(terms, (logic, rest), vars, &mut |terms, a, vars| {
            apply(terms, &|terms| terms.k(a), vars);
        });
    }
    for left in 0..=rest {
        each_formula(terms, (logic, left), vars, &mut |terms, a, vars| {
            each_formula(terms, (logic, rest - left), vars, &mut |terms, b, vars| {
                for connective in [Terms::and, Terms::or, Terms::imp] {
                    apply(terms, &|terms| connective(terms, a, b), vars);
                }
            });
        });
    }
}

/// How many formulas are valid, and how many have each minimal depth.
fn depths_up_to_four_connectives(logic: Logic) -> [usize; 4] {
    let (oracle, mut terms, mut counts) = (Oracle::default(), Terms::new(), [0; 4]);
    for name in ["p", "q", "r", "s", "t"] {
        terms.var(name);
    }
    for size in 0..=4 {
        each_formula(&mut terms, (logic, size), 0, &mut |terms, id, _| {
            let query = Query::sequent(logic, terms, Sequent::goal(id));
            counts[agrees(&oracle, &query, 6).unwrap_or(0) as usize] += 1;
        });
    }
    counts
}

#[test]
fn the_checker_agrees_with_the_oracle_up_to_four_connectives_in_iel() {
    let counts = depths_up_to_four_connectives(Logic::Iel);
    assert_eq!(counts, [61_254, 222_600, 8431, 57]);
}

#[test]
fn the_checker_agrees_with_the_oracle_up_to_four_connectives_in_iel_minus() {
    let counts = depths_up_to_four_connectives(Logic::IelMinus);
    assert_eq!(counts, [59_807, 225_005, 7522, 8]);
}

#[test]
fn the_checker_agrees_with_the_oracle_up_to_four_connectives_in_ipc() {
    let counts = depths_up_to_four_connectives(Logic::Ipc);
    assert_eq!(counts, [50_227, 180_886, 6388, 8]);
}

#[test]
fn the_checker_agrees_with_the_oracle_on_sequents() {
    let (oracle, mut deep) = (Oracle::new(4).unwrap(), 0);
    for_sequents(500, |query| {
        deep += usize::from(agrees(&oracle, query, 3) > Some(1));
    });
    assert!(deep > 10, "{deep}");
}
