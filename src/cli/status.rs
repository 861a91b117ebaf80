//! `status`.

use super::console;
use super::serial::SerialFlags;
use super::target::LoneFileOptions;
use super::upload::default_target;
use crate::designs::Status;
use crate::support::diagnostic::printable;
use anyhow::Result;
use clap::Args;

#[derive(Args)]
pub struct StatusCommand {
    /// Print it as one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    serial: SerialFlags,
    #[command(flatten)]
    options: LoneFileOptions,
}

fn in_words(status: &Status) -> String {
    let upload = if status.uploaded { "an upload, in the place of " } else { "" };
    let unknown = "unknown, so timed rules rest; `glowgate send time` sets it";
    let mut lines = vec![
        format!("lights:  {}", if status.on { "on" } else { "off" }),
        format!("show:    {upload}{}", printable(&status.show)),
        format!("level:   {}", status.level),
        format!("time:    {}", status.time.as_ref().map_or(unknown.to_owned(), |time| time.replace('T', " "))),
        format!("speed:   {} frames a second", status.fps),
        format!("current: {} mA", status.current_ma),
        format!(
            "content: {}",
            if status.same_project { "this project's" } else { "other shows or rules than this project's" }
        ),
    ];
    lines.extend(
        status
            .controls
            .iter()
            .filter(|control| !control.value.is_null())
            .map(|control| printable(&format!("control: {} = {}", control.name, control.value))),
    );
    lines.extend(
        status
            .ir
            .zip(status.ir_address)
            .map(|(key, address)| format!("remote:  ir = {key:#04x}, from ir_address = {address:#04x}")),
    );
    lines.extend(status.rtc_fault.then(|| "rtc:     it does not answer; `glowgate wiring` shows its wires".to_owned()));
    lines.extend(
        status
            .log_full
            .then(|| "log:     full, so no more choices are remembered; `glowgate flash` empties it".to_owned()),
    );
    lines.join("\n")
}

impl StatusCommand {
    pub fn run(self) -> Result<()> {
        let project = self.options.whole_project(default_target)?;
        let commander = project.hardware.commander()?;
        let status = commander.status(&mut self.serial.open(&project)?.0, true)?;
        console::result(&if self.json { serde_json::to_string(&status)? } else { in_words(&status) })
    }
}
