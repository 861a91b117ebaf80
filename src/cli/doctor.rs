//! `doctor`.

use super::console;
use crate::device::port;
use crate::project::build::fetch_missing_tools;
use crate::toolchain::tools::PROGRAMS;
use crate::toolchain::{cache, ready};
use anyhow::Result;
use clap::Args;

#[derive(Args)]
pub struct Doctor {
    /// If yosys or nextpnr is missing, fetch it from PyPI into Glowgate's own folder
    #[arg(long)]
    fetch_tools: bool,
}

impl Doctor {
    pub fn run(self) -> Result<()> {
        if self.fetch_tools {
            console::with_progress(fetch_missing_tools)?;
        }
        let mut lines = vec![
            format!("glowgate {}", env!("CARGO_PKG_VERSION")),
            format!("cache: {}", cache::root().display()),
            format!("ready logic: {} designs", ready::all_settings().unwrap_or_default().len()),
            "\nTools".to_owned(),
        ];
        for program in PROGRAMS {
            let state = match program.find().map(|tool| (tool.version(), tool.path)) {
                Ok((Ok(version), path)) => format!("{}  {version}", path.display()),
                Ok((Err(error), _)) => format!("broken: {error:#}"),
                Err(error) if program.installed().next().is_some() => {
                    let fault = error.to_string().replace("error: ", "");
                    format!("unusable: {}\n{:18}{}", fault.lines().next().unwrap_or_default(), "", program.how_to_get())
                }
                Err(_) => format!("missing; needed for {}\n{:18}{}", program.needed_for, "", program.how_to_get()),
            };
            lines.push(format!("  {:16}{}", program.name, state.trim_end()));
        }
        lines.push("\nUSB serial ports".to_owned());
        let ports = port::list();
        if ports.is_empty() {
            lines.push("  none".to_owned());
        }
        lines.extend(ports.iter().map(|port| format!("  {}  {}", port.name, port.description)));
        console::result(&lines.join("\n"))
    }
}
