//! What `scripts/fuzz` runs: each of our own readers, given any bytes. It may refuse them, but not panic or hang.

use crate::device::network::assembler::{Assembler, Patch};
use crate::project::Project;
use crate::settings::Settings;
use crate::settings::channels::Channels;
use crate::sim::stimulus::Stimulus;
use crate::support::diagnostic::Source;
use std::time::{Duration, Instant};

/// Each reader of files: its name, the file that the bytes become, and a project that reads that.
const READERS: [(&str, &str, &str); 6] = [
    ("effect", "a.js", "design = 'pixel'\nleds = 4\nwidth = 2\nshow = { effect = 'a.js' }"),
    ("glow", "a.glow", "design = 'ring'\npatterns = ['a.glow']"),
    ("hex", "a.mem", "design = 'star'\npatterns = ['a.mem']"),
    ("fseq", "a.fseq", "design = 'pixel'\nleds = 4\nshow = { sequence = 'a.fseq', first_channel = 2 }"),
    ("map", "a.map", "design = 'pixel'\nleds = 3\nmap = 'a.map'\nshow = { text = 'a' }"),
    ("grid-map", "a.map", "design = 'pixel'\nleds = 4\nwidth = 3\nmap = 'a.map'\nshow = { text = 'a' }"),
];
const PLAYED_US: u64 = 20_000;

/// `reader` is one of those, or `packets`. Gives whether the bytes were taken.
pub fn read(reader: &str, bytes: &[u8]) -> bool {
    let Some(&(_, file, toml)) = READERS.iter().find(|(name, ..)| *name == reader) else {
        assert_eq!(reader, "packets", "there is no such reader");
        return packets(bytes);
    };
    let folder = tempfile::tempdir().expect("a temporary folder");
    std::fs::write(folder.path().join(file), bytes).expect("a temporary file");
    let settings = Settings::parse(Source { name: "a.toml".into(), text: toml.into() }, folder.path());
    match Project::from_settings(settings.expect("the project is valid")) {
        Ok(project) => {
            project.reports().for_each(|report| drop(report.to_string()));
            let (hardware, stimulus) = (project.hardware, Stimulus { end_us: PLAYED_US, ..Stimulus::default() });
            hardware.design.play_model(hardware.rate(), &stimulus, &mut |_, _| Ok(())).is_ok()
        }
        Err(error) => {
            assert!(error.to_string().contains("a."), "this names no file: {error}");
            false
        }
    }
}

/// Each packet follows its length, in one byte. They go to LEDs at the first channel, and to RGBW ones further on.
fn packets(bytes: &[u8]) -> bool {
    const LEDS: usize = 5;
    const PACKET_INTERVAL: Duration = Duration::from_millis(300);
    let mut has_frame = false;
    for channels in [Channels::default(), Channels { first: 9, per_led: Some(4), ..Channels::default() }] {
        let mut assembler = Assembler::new(LEDS, Patch { channels, universe_size: Some(6), ..Patch::default() });
        let (mut rest, mut now) = (bytes, Instant::now());
        while let Some((packet, after)) =
            rest.split_first().and_then(|(&length, after)| after.split_at_checked(length.into()))
        {
            assembler.receive(packet, now);
            assembler.tick(now);
            (rest, now) = (after, now + PACKET_INTERVAL);
        }
        let output = assembler.take_output();
        assert!(output.notices.iter().all(|notice| !notice.to_string().is_empty()));
        assert!(output.frame.as_ref().is_none_or(|frame| frame.len() == 3 * LEDS));
        has_frame |= output.frame.is_some();
    }
    has_frame
}

#[cfg(test)]
mod tests {
    /// The name of each begins with what must become of it.
    #[test]
    fn the_inputs_that_were_kept_are_taken_or_refused() {
        let mut count = 0;
        for folder in
            std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fuzzed").read_dir().unwrap().flatten()
        {
            for file in folder.path().read_dir().unwrap().flatten() {
                let was_taken = super::read(folder.file_name().to_str().unwrap(), &std::fs::read(file.path()).unwrap());
                assert_eq!(was_taken, file.file_name().to_str().unwrap().starts_with("taken"), "{:?}", file.path());
                count += 1;
            }
        }
        assert!(count >= 6);
    }
}
