//! Packets, and the frames and notices that they make.

use super::assembler::{Assembler, Patch};
use super::packet::parse;
use crate::settings::channels::Channels;
use crate::tests::support::*;
use proptest::prelude::*;
use std::time::{Duration, Instant};

const DDP_TYPE: usize = 2;
const DDP_DESTINATION: usize = 3;
const E131_ROOT_VECTOR: usize = 21;
const E131_CID: usize = 22;
const E131_PRIORITY: usize = 108;
const E131_OPTIONS: usize = 112;
const E131_START_CODE: usize = 125;

/// Typed as RGB.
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

fn with(mut packet: Vec<u8>, place: usize, byte: u8) -> Vec<u8> {
    packet[place] = byte;
    packet
}

/// What an assembler gives for packets that come at these milliseconds, and in the second after.
struct Run {
    /// Each with its millisecond.
    frames: Vec<(u64, Vec<u8>)>,
    notices: Vec<String>,
}

fn run(leds: usize, patch: Patch, packets: &[(u64, Vec<u8>)]) -> Run {
    let (mut assembler, start) = (Assembler::new(leds, patch), Instant::now());
    let mut run = Run { frames: Vec::new(), notices: Vec::new() };
    let mut collect = |assembler: &mut Assembler, ms: u64| {
        let output = assembler.take_output();
        run.frames.extend(output.frame.map(|frame| (ms, frame)));
        run.notices.extend(output.notices.iter().map(ToString::to_string));
    };
    for ms in 0..packets.last().map_or(0, |(ms, _)| ms + 1000) {
        let now = start + Duration::from_millis(ms);
        for (_, packet) in packets.iter().filter(|(due, _)| *due == ms) {
            assembler.receive(packet, now);
            collect(&mut assembler, ms);
        }
        assembler.tick(now);
        collect(&mut assembler, ms);
    }
    run
}

fn at_once(packets: &[Vec<u8>]) -> Vec<(u64, Vec<u8>)> {
    packets.iter().map(|packet| (0, packet.clone())).collect()
}

/// One LED in each universe.
fn small_universes() -> Patch {
    Patch { universe_size: Some(3), ..Patch::default() }
}

/// For two LEDs, with one in each universe. Gives each frame's millisecond and its two reds.
fn timed_reds(packets: &[(u64, Vec<u8>)]) -> Vec<(u64, [u8; 2])> {
    run(2, small_universes(), packets).frames.into_iter().map(|(ms, frame)| (ms, [frame[0], frame[3]])).collect()
}

fn reds(packets: &[Vec<u8>]) -> Vec<[u8; 2]> {
    timed_reds(&at_once(packets)).into_iter().map(|(_, reds)| reds).collect()
}

fn patch(first: usize, per_led: Option<usize>) -> Patch {
    Patch { channels: Channels { first, per_led, ..Channels::default() }, ..Patch::default() }
}

#[test]
fn ddp_gives_every_frame_with_what_was_left_out_as_it_was() {
    let half = |second: u32, red: u8| ddp(3 * second, second == 1, &[red; 3]);
    assert_eq!(
        reds(&[half(1, 9), half(0, 1), half(1, 2), half(1, 8), half(0, 7), half(0, 3), half(1, 4)]),
        [[0, 9], [1, 2], [1, 8], [7, 8], [3, 4]]
    );
    let push = ddp(0, true, &[]);
    assert_eq!(
        reds(&[push.clone(), ddp(0, false, &[5; 3]), push.clone(), ddp(0, false, &[6; 99]), push.clone(), push]),
        [[5, 0], [6, 6], [6, 6]]
    );
    assert_eq!(timed_reds(&[(0, half(0, 1)), (50, half(1, 2)), (60, half(0, 3))]), [(50, [1, 2]), (160, [3, 2])]);
    assert!(reds(&[ddp(u32::MAX, true, &[1; 3])]).is_empty());
}

#[test]
fn a_universe_goes_into_its_own_frame_and_one_that_is_left_out_stays() {
    for protocol in [e131, art_net] {
        let sent = |packets: &[(u16, u8)]| {
            reds(&packets.iter().map(|&(universe, frame)| protocol(universe, frame, &[frame; 4])).collect::<Vec<_>>())
        };
        assert_eq!(
            sent(&[(2, 1), (1, 2), (2, 2), (1, 3), (1, 4), (9, 4), (2, 4), (2, 5), (1, 6), (2, 6)]),
            [[0, 1], [2, 2], [3, 2], [4, 4], [4, 5], [6, 6]]
        );
        assert_eq!(sent(&[(2, 1), (1, 1), (2, 2), (1, 2)]), [[1; 2], [2; 2]], "in either order");
        assert_eq!(sent(&[(1, 9), (1, 8), (2, 9)]), [[9; 2]], "a late packet is dropped");

        // The second universe is still, and so comes only with every 40th frame.
        let (mut packets, mut wanted) = (Vec::new(), Vec::new());
        for frame in 1..=100 {
            let (ms, is_refreshed) = (25 * u64::from(frame), frame % 40 == 1);
            packets.push((ms, protocol(1, frame, &[frame; 3])));
            if is_refreshed {
                packets.push((ms + 1, protocol(2, frame / 40 + 1, &[200; 3])));
            }
            wanted.push((ms + if is_refreshed { 1 } else { 12 }, [frame, 200]));
        }
        assert_eq!(timed_reds(&packets), wanted);
    }
    assert_eq!(reds(&[art_net(0, 0, &[1; 3]), art_net(1, 0, &[2; 3])]), [[1, 2]]);
}

/// These channels, from 1, in each of the three protocols. DDP is untyped.
fn in_each_protocol(levels: &[u8], universe_size: usize) -> [Vec<(u64, Vec<u8>)>; 3] {
    let universes = |protocol: fn(u16, u8, &[u8]) -> Vec<u8>| {
        (1..).zip(levels.chunks(universe_size)).map(|(universe, data)| (0, protocol(universe, 1, data))).collect()
    };
    let part = |(index, data): (usize, &[u8])| {
        (0, with(ddp(300 * index as u32, 300 * (index + 1) >= levels.len(), data), DDP_TYPE, 0))
    };
    [levels.chunks(300).enumerate().map(part).collect(), universes(e131), universes(art_net)]
}

#[test]
fn the_first_channel_applies_to_each_protocol() {
    let levels: Vec<u8> = (0..1600).map(|channel| (channel % 251) as u8).collect();
    for packets in in_each_protocol(&levels, 510) {
        let run = run(200, patch(602, None), &packets);
        assert_eq!((run.frames, run.notices), (vec![(0, levels[601..1201].to_vec())], Vec::new()));
    }
}

#[test]
fn rgbw_is_shown_if_the_packet_or_the_project_says_so() {
    let (levels, shown) = ([250, 0, 7, 10].repeat(200), vec![(0, [255, 10, 17].repeat(200))]);
    for packets in in_each_protocol(&levels, 512) {
        assert_eq!(run(200, patch(1, Some(4)), &packets).frames, shown);
    }
    assert_eq!(run(200, Patch::default(), &[(0, with(ddp(0, true, &levels), DDP_TYPE, 0x1B))]).frames, shown);
    assert_eq!(run(1, patch(1, Some(4)), &[(0, ddp(0, true, &[1, 2, 3]))]).frames, [(0, vec![1, 2, 3])]);
}

#[test]
fn the_higher_priority_is_shown_until_it_is_silent_or_says_that_it_has_stopped() {
    let from = |source: u8, priority: u8, ms: u64| {
        let packet = e131(1, (ms / 100) as u8 + source, &[source; 3]);
        (ms, with(with(packet, E131_CID, source), E131_PRIORITY, priority))
    };
    let shown = |packets: &[(u64, Vec<u8>)]| -> Vec<(u64, u8)> {
        run(1, Patch::default(), packets).frames.into_iter().map(|(ms, frame)| (ms, frame[0])).collect()
    };
    let (high, low) = (|ms: u64| from(9, 200, ms), |ms: u64| from(1, 50, ms));
    let packets = [low(0), high(100), low(200), high(300), low(2700), low(2800)];
    assert_eq!(shown(&packets), [(0, 1), (100, 9), (300, 9), (2800, 1)]);
    assert_eq!(
        run(1, Patch::default(), &packets).notices,
        ["a source at priority 50 is not shown while one at priority 200 sends"]
    );
    let stop = (200, with(high(200).1, E131_OPTIONS, 0x40));
    assert_eq!(shown(&[high(0), low(100), stop, low(300)]), [(0, 9), (300, 1)]);
    assert_eq!(shown(&[low(0), from(2, 50, 100), low(200), from(2, 50, 300)]), [(0, 1), (100, 2), (300, 2)]);
}

#[test]
fn packets_that_light_nothing_or_the_wrong_colours_get_one_line() {
    let (lit, standard) = ([9; 510], Patch::default());
    let cases = [
        (
            standard,
            vec![e131(8, 1, &lit), e131(7, 1, &lit), vec![0]],
            "universe 7 arrives, but the LEDs are in universes 1 to 2; give --universe 7",
        ),
        (patch(1021, None), vec![art_net(1, 1, &lit)], "give --universe 1 --first-channel 1"),
        (patch(301, None), vec![e131(1, 1, &[9; 30])], "begin at its channel 301"),
        (standard, vec![ddp(900, false, &lit), ddp(1410, true, &lit)], "give --first-channel 901"),
        (standard, vec![with(ddp(0, true, &lit), DDP_DESTINATION, 2)], "give --destination 2"),
        (standard, vec![with(ddp(0, true, &lit), DDP_TYPE, 0x0C)], "data type 0x0c"),
        (standard, vec![with(ddp(0, true, &[9; 800]), DDP_TYPE, 0)], "give --channels-per-led 4"),
        (standard, vec![with(e131(1, 1, &lit), E131_OPTIONS, 0x80)], "preview"),
        (standard, vec![with(e131(1, 1, &lit), E131_ROOT_VECTOR, 8)], "none has levels"),
        (standard, vec![b"hello".to_vec()], "not whole DDP"),
        (standard, vec![e131(1, 1, &[9; 512])], "give --channels 512"),
        (standard, vec![art_net(1, 1, &[9; 300]), art_net(2, 1, &[9; 300])], "give --channels 300"),
        (standard, vec![e131(2, 1, &lit)], "none for the first 170 LEDs"),
        (standard, vec![ddp(0, true, &[0; 600])], "all black"),
    ];
    let notices = |patch: Patch, packets: &[Vec<u8>]| {
        let repeated = (0..5).flat_map(|second| packets.iter().map(move |packet| (1000 * second, packet.clone())));
        run(200, patch, &repeated.collect::<Vec<_>>()).notices
    };
    for (patch, packets, advice) in cases {
        let said = notices(patch, &packets);
        assert!(said.len() == 1 && said[0].contains(advice) && !said[0].contains('\n'), "{advice}: {said:?}");
    }
    let padded = [&lit[..], &[0, 0]].concat();
    for (patch, packets) in [
        (standard, vec![e131(7, 1, &lit), e131(1, 1, &padded), e131(2, 1, &[9; 90]), vec![0]]),
        (Patch { universe_size: Some(510), ..standard }, vec![e131(1, 1, &[9; 512])]),
        (Patch { destination: Some(2), ..standard }, vec![with(ddp(0, true, &lit), DDP_DESTINATION, 2)]),
    ] {
        assert_eq!(notices(patch, &packets), [""; 0]);
    }
}

#[test]
fn cut_packets_and_those_that_are_not_colours_are_ignored() {
    let levels = || e131(1, 1, &[1; 6]);
    for packet in [ddp(0, true, &[1; 6]), art_net(1, 1, &[1; 6]), levels()] {
        assert!(parse(&packet).is_ok() && (0..packet.len()).all(|length| parse(&packet[..length]).is_err()));
    }
    let others = [
        with(levels(), E131_OPTIONS, 0x80),
        with(levels(), E131_START_CODE, 0xDD),
        with(levels(), E131_ROOT_VECTOR, 8),
        with(art_net(1, 1, &[1; 6]), 9, 0x20),
        with(ddp(0, true, &[1; 6]), 0, 0x43),
    ];
    assert!(others.iter().all(|packet| parse(packet).is_err()));
}

#[test]
fn what_is_learnt_of_art_net_does_not_apply_to_e131() {
    let frame = |ms: u64, level: u8| [(ms, e131(1, level, &[level; 510])), (ms + 1, e131(2, level, &[level + 1; 90]))];
    let packets = [&frame(0, 10)[..], &[(50, art_net(0, 1, &[7; 30]))], &frame(100, 20)].concat();
    let Run { frames, notices } = run(200, Patch::default(), &packets);
    assert_eq!(frames.last().unwrap(), &(101, [&[20; 510][..], &[21; 90]].concat()));
    assert!(notices.is_empty(), "{notices:?}");
}

proptest! {
    #![proptest_config(cases(500))]

    #[test]
    fn a_sound_frame_gets_through_after_any_damage(edits in prop::collection::vec((0..3_usize, 0..130_usize, any::<u8>()), 0..30)) {
        let mut packets: Vec<Vec<u8>> = edits.into_iter().map(|(kind, place, byte)| {
            let packet = [ddp(0, false, &[1; 3]), art_net(1, 1, &[1; 6]), e131(2, 1, &[1; 6])][kind].clone();
            let place = place % packet.len();
            with(packet, place, byte)
        }).collect();
        packets.push(ddp(0, true, &[7; 6]));
        prop_assert_eq!(reds(&packets).pop(), Some([7; 2]));
    }
}
