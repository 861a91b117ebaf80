//! Has sigrok's decoders read our waveforms, so that they can be held against our own.

use super::support::*;
use crate::designs::Hardware;
use crate::led::color::Rgb;
use crate::project::simulation::Simulation;
use crate::sim::Engine;
use crate::sim::stimulus::Stimulus;

/// Gives our decoders' frames and notes, and the annotations of each of sigrok's.
pub fn both(
    hardware: &Hardware,
    stimulus: Stimulus,
    decoders: &[(&str, &str)],
) -> (Vec<Vec<Rgb>>, Vec<String>, Vec<Vec<String>>) {
    let folder = tempfile::tempdir().unwrap();
    let vcd = folder.path().join("pins.vcd");
    let simulation = Simulation { engine: Engine::Verilog, vcd: Some(vcd.clone()), stimulus, image: None };
    let mut notes = Vec::new();
    let frames = collect(|sink| simulation.run(hardware, sink, &|_| {}).map(|made| notes = made));
    let annotations = |&(decoder, row): &(&str, &str)| {
        let arguments = ["-I", "vcd:downsample=10", "-P", decoder, "-A", row, "-i"];
        let output =
            std::process::Command::new("sigrok-cli").args(arguments).arg(&vcd).output().expect("sigrok-cli is needed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout)
            .unwrap()
            .lines()
            .map(|line| line.split_once(": ").unwrap().1.to_lowercase())
            .collect()
    };
    (frames.into_iter().map(|(_, picture)| picture).collect(), notes, decoders.iter().map(annotations).collect())
}

pub fn hex(bytes: &[u8]) -> Vec<String> {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
