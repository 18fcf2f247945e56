//! The swarm profile.

use crate::common::{Sandbox, rows};

#[test]
fn four_engines_agree_on_the_swarm_and_all_evidence_is_checked() {
    let sandbox = Sandbox::new();
    for (seed, logic) in ["iel", "iel-", "ipc"].into_iter().enumerate() {
        let ended = sandbox.liel(&format!(
            "run --profile swarm --logic {logic} --seed {seed} --count 200 \
             --engines liel,riel,oracle,sat --timeout 1h --strict --out -"
        ));
        let rows = rows(&ended.exits(0).stdout);
        assert_eq!(rows.len(), 200);
        assert!(rows.iter().all(|row| row["evidence"] == "checked"));
    }
}
