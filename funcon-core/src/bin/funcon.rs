//! The `funcon` command: the command line over the funcon library alone.

fn main() -> std::process::ExitCode {
    funcon_core::cli::main()
}
