//! sigrok's decoders must agree with ours.

use super::support::*;
use crate::designs::sequencer::protocol;
use crate::sim::stimulus::Stimulus;
use crate::tests::sigrok::{both, hex};

#[test]
#[ignore = "needs Verilator and sigrok-cli"]
fn ws281x_and_uart() {
    let set = words("led 3 #5a7");
    let stimulus = Stimulus { end_us: 60 * MS, events: vec![at(25 * MS, upload(&set))], ..Stimulus::default() };
    let decoders = [
        ("rgb_led_ws281x:din=led", "rgb_led_ws281x=rgb"),
        ("uart:rx=uart_rx:tx=uart_tx:baudrate=9600", "uart=rx-data"),
        ("uart:rx=uart_rx:tx=uart_tx:baudrate=9600", "uart=tx-data"),
    ];
    let (frames, notes, theirs) = both(&hardware("ring", ""), stimulus, &decoders);
    assert!(frames.len() >= 4);
    assert_eq!(theirs[0], frames.concat().iter().map(|led| format!("#{led}")).collect::<Vec<_>>());
    let answer = protocol::acceptance(&protocol::bytes(&set));
    assert_eq!((&theirs[1], &theirs[2]), (&hex(&protocol::bytes(&set)), &hex(&answer)));
    assert_eq!(notes, [format!("uart_tx answered {answer:02X?}")]);
}
