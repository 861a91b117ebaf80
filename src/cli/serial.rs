//! The flags that say how to reach a running design.

use crate::device::port::{self, PortChoice};
use crate::project::Project;
use anyhow::Result;
use clap::Args;
use serialport::SerialPort;

#[derive(Args)]
pub struct SerialFlags {
    /// The serial port [default: the project's, or the only USB one that suits it]
    #[arg(long)]
    port: Option<String>,
    /// [default: the project's; or 9600 for a ring or a star, and 115200 for a pixel]
    #[arg(long, value_parser = clap::value_parser!(u32).range(300..))]
    baud: Option<u32>,
}

impl SerialFlags {
    pub fn baud(&self, project: &Project) -> Result<u32> {
        project.hardware.uploader()?.baud(self.baud)
    }

    pub fn choice(&self, project: &Project) -> PortChoice {
        PortChoice::new(self.port.clone().or(project.port.clone()), &project.hardware)
    }

    /// Gives the port, and its name.
    pub fn open(&self, project: &Project) -> Result<(Box<dyn SerialPort>, String)> {
        let name = self.choice(project).resolve()?;
        Ok((port::open(&name, self.baud(project)?)?, name))
    }
}
