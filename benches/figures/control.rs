//! What rules and live controls cost, and how soon a command shows, on the model. A design's `control` table has the `flags`
//! for LEDs that keep its processor busy.

use super::{Design, Lab};
use anyhow::{Context, Result};

const SECONDS: f64 = 4.0;
/// The quickest built-in effect, a usual one and a slow one.
const EFFECTS: [&str; 3] = ["rainbow", "plasma", "clouds"];
const PLACE: &str = "rtc = true\nir = true\ntime_zone = 'Europe/London'\nlatitude = 51.5\nlongitude = -0.12";
const TRIGGERS: [&str; 4] = ["at = 'sunset'", "at = '23:00', days = 'weekdays'", "pin = 38, for = 60", "ir = 0x45"];
const RULES: usize = 32;
/// A command is sent at this many moments, spread over a frame.
const MOMENTS: u32 = 16;
const FRAME_SECONDS: f64 = 1.0 / 120.0;

impl Lab<'_> {
    pub fn control(&self, designs: &[Design]) -> Result<()> {
        for (name, table) in designs.iter().filter_map(|design| Some((&design.name, design.table.get("control")?))) {
            let flags = table["flags"].as_str().context("no flags")?;
            let rules: Vec<String> =
                TRIGGERS.iter().cycle().take(RULES).map(|own| format!("{{ {own}, do = 'on' }}")).collect();
            println!("\n| Frames a second | With no rules | With {RULES} rules and a clock |\n| --- | --: | --: |");
            for effect in EFFECTS {
                let plain = format!("design = '{name}'\nshow.effect = '{effect}'");
                let ruled = format!("{plain}\n{PLACE}\nrule = [{}]", rules.join(", "));
                println!(
                    "| `{effect}` | {:.1} | {:.1} |",
                    self.modelled_rate(&plain, flags)?,
                    self.modelled_rate(&ruled, flags)?
                );
            }
            println!("\n| From a command's first byte to the light | At most |\n| --- | --: |");
            for command in ["control color=red", "level 40", "off", "show 1"] {
                println!("| `{command}` | {:.0} ms |", self.longest_delay_ms(name, command)?);
            }
        }
        Ok(())
    }

    /// The times in seconds at which a project's picture changes, from half a second on.
    fn changes(&self, project: &str, flags: &[&str]) -> Result<Vec<f64>> {
        std::fs::write(self.0.join("control.toml"), project)?;
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_glowgate"));
        command.args(["sim", "control.toml"]).args(flags);
        self.run_under(command, &format!("--date 2027-06-21T21:21:00 --seconds {SECONDS} --trace trace"))?;
        let times =
            |trace: String| trace.lines().filter_map(|line| line.split(' ').next()?.parse().ok()).collect::<Vec<f64>>();
        Ok(times(self.read("trace")?).into_iter().map(|time_us| time_us / 1e6).filter(|&time| time > 0.5).collect())
    }

    fn modelled_rate(&self, project: &str, flags: &str) -> Result<f64> {
        let times = self.changes(project, &flags.split(' ').collect::<Vec<&str>>())?;
        Ok((times.len() - 1) as f64 / (times[times.len() - 1] - times[0]))
    }

    /// On the default strip, with a still picture.
    fn longest_delay_ms(&self, name: &str, command: &str) -> Result<f64> {
        let project = format!(
            "design = '{name}'\ndither = false\ncurrent_limit_ma = 0\nshow = [{{ effect = 'solid' }}, {{ effect = 'fire' }}]"
        );
        (0..MOMENTS).try_fold(0.0, |longest: f64, moment| {
            let sent = 1.0 + FRAME_SECONDS * f64::from(moment) / f64::from(MOMENTS);
            let shown = *self
                .changes(&project, &["--send", &format!("{command}@{sent:.6}")])?
                .first()
                .context("nothing changed")?;
            Ok(longest.max(1e3 * (shown - sent)))
        })
    }
}
