//! A user's funcons for `benches/run` to time, behind the usual command line.

mod entities;
mod peano;

fn main() -> std::process::ExitCode {
    funcon_core::cli::main()
}
