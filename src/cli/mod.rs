//! The command line: one file a command, and the only code that prints.

mod build;
mod check;
mod console;
mod convert;
mod doctor;
mod effects;
mod flags;
mod interrupt;
mod new;
mod picture;
mod preview;
mod screen;
mod send;
mod serial;
mod serve;
mod sim;
mod status;
mod stream;
mod studio;
mod surroundings;
mod target;
mod upload;
mod verify;
mod watch;
mod wiring;

use crate::designs::FAMILIES;
use crate::support::diagnostic::WrongUsage;
use anyhow::Result;
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};
use std::process::ExitCode;

/// LED controllers for iCE40 FPGAs
#[derive(Parser)]
#[command(
    name = "glowgate",
    version,
    after_help = "To begin: glowgate studio. Or, in the terminal: glowgate new pixel, then glowgate preview"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Make a show in the browser: see it, edit it, build it and flash it
    Studio(studio::StudioCommand),
    /// Write a commented project file, and a first pattern
    New(new::New),
    /// Show a design's lights, in the terminal or as a GIF or PNG
    Preview(preview::PreviewCommand),
    /// Find the mistakes in a project, a pattern or an effect, and report its size, speed and current
    Check(check::Check),
    /// Say what to connect to the board, or draw it
    Wiring(wiring::WiringCommand),
    /// Make top.bin, the bitstream
    Build(build::Build),
    /// Build, and write the bitstream to a board
    Flash(build::Build),
    /// Send a pattern or an effect to a running ring, star or pixel, over a serial port
    Upload(upload::UploadCommand),
    /// Send commands to a running pixel: on, off, a show, a level, a control, a text or the time
    Send(send::Send),
    /// Ask a running pixel what it is doing
    Status(status::StatusCommand),
    /// Work a running pixel from a phone, a script or Home Assistant
    Serve(serve::Serve),
    /// Play a picture, or what xLights or LedFx sends, on a running cube or pixel
    Stream(stream::Stream),
    /// Build, then check in simulation that the bitstream shows what the preview does
    Verify(verify::Verify),
    /// Play a design, and write what its LEDs show as a trace
    Sim(sim::Sim),
    /// Write top.v and top.pcf; needs no other tool
    Emit(build::Emit),
    /// Turn any pattern file into plain hex words (.mem), or with -o NAME.bin into raw bytes
    Asm(convert::Conversion),
    /// Turn any pattern file into the pattern language (.glow), or list an effect's code
    Disasm(convert::Disassembly),
    /// List the designs
    Designs,
    /// List the built-in effects and palettes of pixel
    Effects,
    /// Report the tools and serial ports of this computer
    Doctor(doctor::Doctor),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

impl Command {
    fn run(self) -> Result<()> {
        match self {
            Command::Studio(command) => command.run(),
            Command::New(command) => command.run(),
            Command::Preview(command) => command.run(),
            Command::Check(command) => command.run(),
            Command::Wiring(command) => command.run(),
            Command::Build(command) => command.run(),
            Command::Flash(command) => command.flash(),
            Command::Upload(command) => command.run(),
            Command::Send(command) => command.run(),
            Command::Status(command) => command.run(),
            Command::Serve(command) => command.run(),
            Command::Stream(command) => command.run(),
            Command::Verify(command) => command.run(),
            Command::Sim(command) => command.run(),
            Command::Emit(command) => command.run(),
            Command::Asm(command) => command.asm(),
            Command::Disasm(command) => command.run(),
            Command::Designs => list_designs(),
            Command::Effects => effects::list(),
            Command::Doctor(command) => command.run(),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "glowgate", &mut script);
                console::result(String::from_utf8_lossy(&script).trim_end())
            }
        }
    }
}

/// A line for each design, which begins with its name.
fn list_designs() -> Result<()> {
    FAMILIES.iter().try_for_each(|family| console::result(&format!("{:10}{}", family.name(), family.info().summary)))
}

/// Runs the `glowgate` program on this process's arguments.
pub fn main() -> ExitCode {
    match Arguments::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(_) if console::is_stdout_closed() => ExitCode::SUCCESS,
        Err(error) if error.is::<WrongUsage>() => Arguments::command().error(ErrorKind::ArgumentConflict, error).exit(),
        Err(error) => {
            console::error(&error);
            ExitCode::FAILURE
        }
    }
}
