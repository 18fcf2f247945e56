//! What all subcommands share: help, completions and exit statuses.

use crate::common::{Ended, Sandbox};

#[test]
fn bad_usage_is_status_2() {
    Sandbox::new()
        .liel("frobnicate")
        .exits(2)
        .says("frobnicate");
}

#[test]
fn completions_name_the_subcommands() {
    for shell in ["bash", "zsh", "fish"] {
        let ended = Sandbox::new().run(&["completions", shell]).exits(0);
        assert!(ended.stdout.contains("completions"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_status_2() {
    for args in [&["--help"][..], &["completions", "bash"]] {
        let full = std::fs::File::create("/dev/full").unwrap();
        let ended = Ended::of(Sandbox::new().command(args).stdout(full));
        ended.exits(2).says("standard output: No space left");
    }
}
