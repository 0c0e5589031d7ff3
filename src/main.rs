//! The `tacg` command.

fn main() -> std::process::ExitCode {
    tacg::cli::main()
}
