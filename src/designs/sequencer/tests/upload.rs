//! Uploads, sound and broken, judged at the pins.

use super::support::*;
use crate::designs::sequencer::protocol::{REFUSED, acceptance, bytes};
use crate::designs::sequencer::rig::SequencerRig;
use crate::designs::sequencer::upload::sendable;
#[cfg(unix)]
use crate::designs::sequencer::upload::{Answer, send};
use crate::sim::stimulus::{Action, ButtonId};

const FAST: f64 = 115_200.0;
const RED: &str = "ef0000";

fn device(baud: f64) -> SequencerRig {
    let sets = ["forever { led 0 red; wait 40ms }", "forever { led 0 green; wait 40ms }"];
    let mut rig = rig(&playing("ring", &format!("leds = 2; baud = {baud}"), &sets), On::Rust);
    frames(&mut rig, 2 * MS);
    rig
}

/// Sends bytes now, and gives the time at which they end.
fn transmit(rig: &mut SequencerRig, baud: f64, bytes: &[u8]) -> u64 {
    rig.bench.send_serial(rig.bench.now_ns(), rig.bench.pins.pin("uart_rx"), baud, bytes) / 1000
}

fn answers(rig: &mut SequencerRig) -> Vec<u8> {
    std::mem::take(&mut rig.answers.received)
}

fn a_good_upload_works(rig: &mut SequencerRig, baud: f64) {
    let good = bytes(&words("led 0 #5a3"));
    let end_us = transmit(rig, baud, &good);
    assert_eq!(first_led(rig, end_us + 4 * MS).last().unwrap(), "4f9f2f");
    assert_eq!(answers(rig), acceptance(&good));
}

#[test]
fn the_checksum_is_crc_8() {
    assert_eq!(acceptance(b"123456789"), [0x06, 0xF4]);
}

#[test]
fn a_sender_may_be_three_percent_off() {
    for error in [0.97, 1.03] {
        let mut rig = device(9600.0);
        let set = bytes(&words("word 90A55AA5; word 90FFFF00; led 0 blue"));
        let end_us = transmit(&mut rig, 9600.0 * error, &set);
        assert_eq!(first_led(&mut rig, end_us + 4 * MS), ["000000", "0000ef"]);
        assert_eq!(answers(&mut rig), acceptance(&set));
        a_good_upload_works(&mut rig, 9600.0);
    }
}

#[test]
fn an_upload_cut_short_is_dropped_after_two_seconds() {
    let mut rig = device(FAST);
    let end_us = transmit(&mut rig, FAST, &bytes(&words("led 0 blue"))[..6]);
    assert_eq!(first_led(&mut rig, end_us + 1995 * MS), [RED]);
    assert!(answers(&mut rig).is_empty());
    frames(&mut rig, end_us + 2001 * MS);
    assert_eq!(answers(&mut rig), [REFUSED, 0]);
    a_good_upload_works(&mut rig, FAST);
}

#[test]
fn a_full_set_is_stored_and_one_word_more_is_not() {
    let mut rig = device(FAST);
    let mut set = words("for i in 1..254 { chase up }; led 0 blue");
    let too_long = bytes(&[&[0x5000_1000], &set[..]].concat());
    let end_us = transmit(&mut rig, FAST, &too_long);
    assert_eq!(first_led(&mut rig, end_us + 101 * MS), [RED]);
    assert_eq!(answers(&mut rig), [REFUSED, 0]);
    set[0] = 0x5010_1000;
    let end_us = transmit(&mut rig, FAST, &bytes(&set));
    assert_eq!(first_led(&mut rig, end_us + 8 * MS), [RED, "000000", "0000ef"]);
    assert_eq!(answers(&mut rig), acceptance(&bytes(&set)));
}

#[test]
fn after_a_framing_error_bytes_are_ignored_until_the_line_is_idle() {
    let mut rig = device(FAST);
    let set = bytes(&words("led 0 blue"));
    let (end_us, pin) = (transmit(&mut rig, FAST, &set[..4]), rig.bench.pins.pin("uart_rx"));
    rig.bench.schedule(end_us * 1000 + 1000, pin, false);
    rig.bench.schedule(end_us * 1000 + 88_000, pin, true);
    assert_eq!(first_led(&mut rig, end_us + 98 * MS), [RED]);
    let end_us = transmit(&mut rig, FAST, &set);
    assert_eq!(first_led(&mut rig, end_us + 99 * MS), [RED]);
    assert!(answers(&mut rig).is_empty());
    frames(&mut rig, end_us + 100 * MS + 300);
    assert_eq!(answers(&mut rig), [REFUSED, 0]);
    a_good_upload_works(&mut rig, FAST);
}

#[test]
fn a_glitch_on_the_line_is_not_a_byte() {
    let mut rig = device(FAST);
    let pin = rig.bench.pins.pin("uart_rx");
    rig.bench.schedule(2_100_000, pin, false);
    rig.bench.schedule(2_102_000, pin, true);
    frames(&mut rig, 3 * MS);
    a_good_upload_works(&mut rig, FAST);
}

#[test]
fn an_upload_selects_set_0_and_outlives_a_reset_word() {
    let mut rig = device(FAST);
    rig.schedule(&at(2 * MS, Action::Press(ButtonId::Pattern)));
    assert_eq!(first_led(&mut rig, 5 * MS), ["000000", "00ef00"]);
    a_good_upload_works(&mut rig, FAST);
    rig.schedule(&at(200 * MS, Action::Press(ButtonId::Brightness)));
    rig.schedule(&at(201 * MS, Action::Press(ButtonId::Pattern)));
    assert_eq!(first_led(&mut rig, 205 * MS), ["000000", "007700"]);
    let end_us = transmit(&mut rig, FAST, &bytes(&[0x400F_FF00, 0xC000_0000]));
    assert_eq!(first_led(&mut rig, end_us + 4 * MS), ["000000", "4f9f2f"]);
    assert!(answers(&mut rig).is_empty());
    a_good_upload_works(&mut rig, FAST);
}

#[test]
fn the_reset_pin_drops_half_an_upload() {
    let mut rig = device(FAST);
    let (end_us, reset_n) = (transmit(&mut rig, FAST, &[0x40, 0x0F]), rig.bench.pins.pin("reset_n"));
    rig.bench.schedule(end_us * 1000, reset_n, false);
    rig.bench.schedule((end_us + 50) * 1000, reset_n, true);
    frames(&mut rig, end_us + 2 * MS);
    a_good_upload_works(&mut rig, FAST);
}

#[test]
fn the_reset_pin_keeps_the_rest_of_an_upload_from_passing_for_a_new_one() {
    for reset_us in [340, 360, 700] {
        let mut rig = device(FAST);
        let reset_n = rig.bench.pins.pin("reset_n");
        rig.bench.schedule((2 * MS + reset_us) * 1000, reset_n, false);
        rig.bench.schedule((2 * MS + reset_us + 190) * 1000, reset_n, true);
        let end_us = transmit(&mut rig, FAST, &bytes(&words("repeat 2 { led 1 green; led 0 blue; led 0 blue }")));
        assert_eq!(first_led(&mut rig, end_us + 101 * MS), ["000000", RED]);
        assert_eq!(answers(&mut rig), [REFUSED, 0]);
        a_good_upload_works(&mut rig, FAST);
    }
}

#[test]
fn the_reset_pin_never_leaves_a_set_half_replaced() {
    let mut rig = device(FAST);
    let set = bytes(&words("for i in 1..30 { chase reset }; led 0 blue"));
    // The copy begins in the middle of the last stop bit, and takes 80 µs on this slow clock. The filter takes 40.
    let (end_us, reset_n) = (transmit(&mut rig, FAST, &set), rig.bench.pins.pin("reset_n"));
    rig.bench.schedule((end_us - 20) * 1000, reset_n, false);
    rig.bench.schedule((end_us + 25) * 1000, reset_n, true);
    assert_eq!(first_led(&mut rig, end_us + 4 * MS).last().unwrap(), "0000ef");
}

#[test]
fn a_star_takes_uploads_once_it_has_the_pin_and_over_usb_deselects_the_flash() {
    assert!(!hardware("star", "").has_port("uart_rx"));
    let mut rig =
        rig(&playing("star", "strings = 1; leds = 2; baud = 115200; usb_serial = true", &["finish"]), On::Rust);
    frames(&mut rig, MS);
    a_good_upload_works(&mut rig, FAST);
    assert!(rig.bench.is_high(rig.bench.pins.pin("flash_cs_n")));
}

#[test]
fn the_host_refuses_what_would_not_arrive_whole() {
    let sent = |glow: &str| {
        sendable(&mut crate::designs::sequencer::pattern::parse("a.glow", glow.as_bytes(), None).unwrap())
            .map_err(|report| report.to_string())
    };
    assert_eq!(sent("blackout; finish; finish"), Ok(vec![0, 0x2000_0000]));
    assert!(sent("blackout; finish; blackout").unwrap_err().contains("cut the upload short"));
    assert!(sent("word C0000000").unwrap_err().contains("reset the device"));
    assert!(sent("for i in 1..256 { blackout }").unwrap_err().contains("no room"));
}

/// Uploads through a pseudo-terminal into the blocks. `wire` may spoil the bytes on their way.
#[cfg(unix)]
fn through_a_terminal(wire: fn(&mut Vec<u8>), answers_back: bool) -> (anyhow::Result<Answer>, Vec<String>) {
    use serialport::SerialPort;
    use std::io::{Read, Write};
    let (mut board, terminal) = serialport::TTYPort::pair().unwrap();
    let name = terminal.name().unwrap();
    let mut rig = device(FAST);
    let set = words("led 0 blue");
    let mut arrived = vec![0; 4 * set.len()];
    let host =
        std::thread::spawn(move || send(&mut crate::device::port::open(&name, 115_200)?, &bytes(&set), &mut |_| {}));
    board.set_timeout(std::time::Duration::from_secs(60)).unwrap();
    board.read_exact(&mut arrived).unwrap();
    wire(&mut arrived);
    let end_us = transmit(&mut rig, FAST, &arrived);
    let shown = first_led(&mut rig, end_us + 2 * MS);
    if answers_back {
        board.write_all(&answers(&mut rig)).unwrap();
    }
    (host.join().unwrap(), shown)
}

#[test]
#[cfg(unix)]
fn the_host_checks_the_answer_or_says_there_was_none() {
    let (answer, shown) = through_a_terminal(|_| {}, true);
    assert!(matches!(answer, Ok(Answer::Confirmed { .. })));
    assert_eq!(shown, ["000000", "0000ef"]);
    assert_eq!(through_a_terminal(|_| {}, false).0.unwrap(), Answer::Silence);
    assert!(
        through_a_terminal(|bytes| bytes[3] ^= 1, true).0.unwrap_err().to_string().contains("stored something else")
    );
}
