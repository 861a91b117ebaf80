//! The SPI master, against a chip that refuses any breach of mode 0.

use super::master::{SpiByte, SpiMaster};
use crate::sim::parts::spi::{SpiChip, SpiTarget};
use crate::sim::pin_map::PinMap;
use crate::tests::support::*;
use rust_hdl::prelude::*;

/// Answers each byte with its inverse, and keeps the transactions. It takes up to 5 MHz.
#[derive(Default)]
struct Inverter(Vec<Vec<u8>>);

impl SpiChip for Inverter {
    const NAME: &str = "inverter";
    const MIN_PERIOD_NS: u64 = 200;

    fn answer(&mut self, _: u64, received: &[u8]) -> anyhow::Result<u8> {
        Ok(!received[received.len() - 1])
    }

    fn deselected(&mut self, _: u64, received: &[u8]) -> anyhow::Result<()> {
        self.0.push(received.to_vec());
        Ok(())
    }
}

#[test]
fn transactions_go_both_ways_however_late_their_bytes_are() {
    let bytes = [(0x9F_u8, false), (0x12, false), (0x80, true), (0x01, true)];
    for (max_hz, pause_cycles) in [(5_000_000, 0), (5_000_000, 150), (400_000, 0)] {
        let mut chip = SpiTarget::new(Inverter::default(), &PinMap::default());
        let (mut sent, mut pause, mut received) = (0, 0_u32, Vec::new());
        let ran = on_bench!(SpiMaster::new(mhz(24.0), max_hz).unwrap()).run(us(100), |master, now| {
            answer(&mut chip, now, &mut master.wires);
            let (value, last) = bytes[sent % bytes.len()];
            master.send.data.next = SpiByte { value: value.to_bits(), last };
            master.send.valid.next = sent < bytes.len() && pause == 0;
            pause = pause.saturating_sub(1);
            if master.send.valid.next && master.send.ready.val() {
                (sent, pause) = (sent + 1, pause_cycles);
            }
            if master.done.val() {
                received.push(master.received.val().to_u8());
            }
            Ok(())
        });
        ran.unwrap();
        assert_eq!(chip.chip.0, [vec![0x9F, 0x12, 0x80], vec![0x01]]);
        assert_eq!(received, [0xFF, 0x60, 0xED, 0xFF]);
    }
    assert!(SpiMaster::new(mhz(24.0), 0).is_err());
}
