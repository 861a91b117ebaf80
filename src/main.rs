//! The `glowgate` program.

fn main() -> std::process::ExitCode {
    glowgate::main()
}
