//! The `liel` command.

fn main() -> std::process::ExitCode {
    liel::main()
}
