//! Packets, and the frames that they make.

use super::assembler::{Assembler, Universes};
use super::packet::parse;
use crate::tests::support::*;
use proptest::prelude::*;

fn ddp(offset: u32, pushes: bool, data: &[u8]) -> Vec<u8> {
    [&[0x40 | u8::from(pushes), 1, 0x0B, 1], &offset.to_be_bytes()[..], &(data.len() as u16).to_be_bytes(), data]
        .concat()
}

fn art_net(universe: u16, sequence: u8, data: &[u8]) -> Vec<u8> {
    [&b"Art-Net\0\0\x50\0\x0e"[..], &[sequence, 0], &universe.to_le_bytes(), &(data.len() as u16).to_be_bytes(), data]
        .concat()
}

fn e131(universe: u16, sequence: u8, data: &[u8]) -> Vec<u8> {
    let mut packet = b"\0\x10\0\0ASC-E1.17".to_vec();
    packet.resize(126, 0);
    (packet[21], packet[43], packet[111], packet[117]) = (4, 2, sequence, 2);
    packet[113..115].copy_from_slice(&universe.to_be_bytes());
    packet[123..125].copy_from_slice(&(data.len() as u16 + 1).to_be_bytes());
    [&packet, data].concat()
}

/// For two LEDs, with one in each universe. Gives each frame's two reds.
fn frames(packets: &[Vec<u8>]) -> Vec<[u8; 2]> {
    let mut assembler = Assembler::new(2, Universes { first: None, channels: 3 });
    packets.iter().filter_map(|packet| assembler.take(parse(packet)?).map(|frame| [frame[0], frame[3]])).collect()
}

#[test]
fn ddp_gives_a_frame_only_if_none_of_it_was_lost() {
    let half = |second: u32, red: u8| ddp(3 * second, second == 1, &[red; 3]);
    assert_eq!(
        frames(&[half(1, 9), half(0, 1), half(1, 2), half(1, 8), half(0, 7), half(0, 3), half(1, 4)]),
        [[1, 2], [3, 4]]
    );
    assert_eq!(
        frames(&[ddp(0, false, &[5; 3]), ddp(0, true, &[]), ddp(0, false, &[6; 99]), ddp(0, true, &[])]),
        [[5, 0], [6, 6]]
    );
    assert!(frames(&[ddp(u32::MAX, true, &[1; 3])]).is_empty());
}

#[test]
fn universes_of_two_frames_are_never_mixed() {
    for protocol in [e131, art_net] {
        let sent = |packets: &[(u16, u8)]| {
            frames(&packets.iter().map(|&(universe, frame)| protocol(universe, frame, &[frame; 4])).collect::<Vec<_>>())
        };
        assert_eq!(
            sent(&[(2, 1), (1, 2), (2, 2), (1, 3), (1, 4), (9, 4), (2, 4), (2, 5), (1, 6), (2, 6)]),
            [[2; 2], [4; 2], [6; 2]]
        );
        assert_eq!(sent(&[(2, 1), (1, 1), (2, 2), (1, 2)]), [[1; 2], [2; 2]], "in either order");
        assert_eq!(sent(&[(1, 9), (1, 8), (2, 9)]), [[9; 2]], "a late packet is dropped");
        assert_eq!(
            sent(&[1, 2, 3, 4, 5].map(|frame| (1, frame))),
            [[4, 0], [5, 0]],
            "a universe that never comes is given up"
        );
    }
    assert_eq!(frames(&[art_net(0, 0, &[1; 3]), art_net(1, 0, &[2; 3])]), [[1, 2]]);
}

#[test]
fn cut_packets_and_those_that_are_not_colours_are_ignored() {
    let (levels, with) = (e131(1, 1, &[1; 6]), |packet: &[u8], place: usize, byte: u8| {
        [&packet[..place], &[byte], &packet[place + 1..]].concat()
    });
    for packet in [ddp(0, true, &[1; 6]), art_net(1, 1, &[1; 6]), levels.clone()] {
        assert!(parse(&packet).is_some() && (0..packet.len()).all(|length| parse(&packet[..length]).is_none()));
    }
    let others = [
        with(&levels, 112, 0x80),
        with(&levels, 125, 0xDD),
        with(&levels, 21, 8),
        with(&art_net(1, 1, &[1; 6]), 9, 0x20),
        with(&ddp(0, true, &[1; 6]), 0, 0x43),
    ];
    assert!(others.iter().all(|packet| parse(packet).is_none()));
}

proptest! {
    #![proptest_config(cases(500))]

    #[test]
    fn a_sound_frame_gets_through_after_any_damage(edits in prop::collection::vec((0..3_usize, 0..130_usize, any::<u8>()), 0..30)) {
        let mut packets: Vec<Vec<u8>> = edits.into_iter().map(|(kind, place, byte)| {
            let mut packet = [ddp(0, false, &[1; 3]), art_net(1, 1, &[1; 6]), e131(2, 1, &[1; 6])][kind].clone();
            let place = place % packet.len();
            packet[place] = byte;
            packet
        }).collect();
        packets.push(ddp(0, true, &[7; 6]));
        prop_assert_eq!(frames(&packets).pop(), Some([7; 2]));
    }
}
