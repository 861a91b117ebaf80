//! The serial blocks, against a computer's port.

use super::adalight::Adalight;
use super::rx::UartRx;
use super::tx::UartTx;
use crate::bench::{UartDecoder, UartSender};
use crate::led::adalight::adalight_frame;
use crate::tests::support::*;
use rust_hdl::prelude::*;
use std::time::Duration;

const BAUD: u32 = 500_000;
const BYTES: [u8; 6] = [0x00, 0xFF, 0x55, 0xA3, 0x01, 0x80];

/// The bytes and the framing errors that a line gives in 200 µs.
fn received(level: impl Fn(Duration) -> bool) -> (Vec<u8>, usize) {
    let (mut bytes, mut errors) = (Vec::new(), 0);
    let ran = on_bench!(UartRx::new(mhz(24.0), BAUD)).run(us(200), |block, now| {
        (block.pin.next, block.bytes.ready.next) = (level(now), true);
        if block.bytes.valid.val() {
            bytes.push(block.bytes.data.val().to_u8());
        }
        errors += usize::from(block.framing_error.val());
        Ok(())
    });
    ran.unwrap();
    (bytes, errors)
}

#[test]
fn bytes_arrive_back_to_back_from_a_sender_that_is_three_percent_off() {
    for percent in [97, 100, 103] {
        let sender = UartSender::new(BAUD / 100 * percent, us(3), &BYTES);
        assert_eq!(received(|now| sender.level(now)), (BYTES.to_vec(), 0));
    }
}

#[test]
fn a_glitch_is_nothing_and_a_low_stop_bit_is_an_error() {
    assert_eq!(received(|now| !(5000..5700).contains(&now.as_nanos())), (vec![], 0));
    assert_eq!(received(|now| !(5000..24_500).contains(&now.as_nanos())), (vec![], 1));
}

#[test]
fn a_break_of_any_length_gives_no_byte_and_the_next_byte_arrives() {
    for bits in [10, 11, 13, 17, 19, 20, 33] {
        let sender = UartSender::new(BAUD, us(5 + 2 * bits + 2), &[0x5A]);
        let level = |now: Duration| !(us(5)..us(5 + 2 * bits)).contains(&now) && sender.level(now);
        assert_eq!(received(level), (vec![0x5A], 1), "{bits}");
    }
}

#[test]
fn bytes_go_out_back_to_back() {
    let (mut decoder, mut sent) = (UartDecoder::new(BAUD), 0);
    let ran = on_bench!(UartTx::new(mhz(24.0), BAUD)).run(us(121), |block, now| {
        (block.bytes.valid.next, block.bytes.data.next) = (sent < BYTES.len(), BYTES[sent % BYTES.len()].to_bits());
        sent += usize::from(block.bytes.ready.val());
        decoder.observe(now, block.pin.val())
    });
    ran.unwrap();
    assert_eq!(decoder.bytes(), BYTES);
}

#[test]
fn an_adalight_header_is_found_after_noise_that_begins_like_one() {
    let frame = adalight_frame(&[[1, 2, 3], [4, 5, 6]]).unwrap();
    let sender = UartSender::new(BAUD, us(1), &[b"AdAda", &frame[..]].concat());
    let (mut headers, mut colors) = (0, Vec::new());
    let ran = on_bench!(Adalight::new(mhz(24.0), BAUD, 0)).run(us(360), |block, now| {
        block.pin.next = sender.level(now);
        headers += usize::from(block.frames.begins.val());
        if headers > 0 && block.frames.arrived.val() {
            colors.push(block.frames.data.val().to_u8());
        }
        Ok(())
    });
    ran.unwrap();
    assert_eq!((headers, colors), (1, vec![1, 2, 3, 4, 5, 6]));
}
