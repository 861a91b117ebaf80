//! The serial port: Adalight, uploads and brightness.

use super::support::*;
#[cfg(unix)]
use super::terminal::over_a_terminal;
use crate::designs::Command;
#[cfg(unix)]
use crate::designs::Upload;
use crate::designs::Uploader;
use crate::designs::pixel::protocol::{self, ACCEPTED, REFUSED};
use crate::designs::pixel::settings::Pixel;
use crate::led::adalight::frame_of;
use crate::led::color::Rgb;
use rand::Rng;
#[cfg(unix)]
use std::sync::atomic::Ordering;

const LIME: Rgb = Rgb([0, 255, 0]);

fn noise(seed: u64, leds: usize) -> Vec<Rgb> {
    let mut random = random(seed);
    (0..leds).map(|_| Rgb(random.r#gen())).collect()
}

#[test]
#[ignore = "needs Verilator"]
fn frames_of_any_length_replace_the_show_until_they_stop() {
    let hardware = playing(&format!("leds = 20; idle_seconds = 1; {FAST}"), &[GREEN]);
    let [exact, short, long] = [(1, 20), (2, 7), (3, 700)].map(|(seed, leds)| noise(seed, leds));
    let [first, second, third] = [&exact, &short, &long].map(|leds| frame_of(leds).unwrap());
    let cut = &frame_of(&noise(4, 20)).unwrap()[..40];
    // Boblight counts one LED too many.
    let overcounted = &frame_of(&[&short[..5], &[Rgb::BLACK]].concat()).unwrap()[..6 + 15];
    let sent = [(10, &first[..]), (20, cut), (25, &second), (30, &third), (50, overcounted), (55, cut)];
    let (frames, said) = played(&hardware, &sending(&sent, 1120), On::Verilog);
    let padded = |leds: &[Rgb]| [leds, &vec![Rgb::BLACK; 20 - leds.len()]].concat();
    assert!((1045 * MS..1065 * MS).contains(&frames[5].0), "{}", frames[5].0);
    assert_eq!(
        pictures(frames),
        [vec![LIME; 20], exact, padded(&short), long[..20].to_vec(), padded(&short[..5]), vec![LIME; 20]]
    );
    assert_eq!(said, b"Ada\n");
}

#[test]
#[ignore = "needs Verilator"]
fn frames_that_come_without_pause_are_shown_whole_and_the_last_is_never_lost() {
    let cases = [
        (format!("leds = 20; {FAST}"), 20, 40, 8),
        (format!("leds = 300; {FAST}"), 300, 12, 4),
        (format!("leds = 300; {FAST}"), 2, 300, 2),
        (format!("leds = 4096; {FAST}"), 4096, 4, 2),
        (super::panel::SQUARE.to_owned(), 4096, 3, 3),
    ];
    for (settings, leds, count, least) in cases {
        let sent: Vec<Vec<Rgb>> = (0..count).map(|seed| noise(seed, leds)).collect();
        let bytes: Vec<u8> = sent.iter().flat_map(|leds| frame_of(leds).unwrap()).collect();
        let end_ms = 50 + bytes.len() as u64 / 200 + if leds > 300 && count > 3 { 250 } else { 0 };
        let shown = pictures(played(&playing(&settings, &[GREEN]), &sending(&[(20, &bytes)], end_ms), On::Verilog).0);
        let numbers: Vec<_> = shown[1..]
            .iter()
            .map(|picture| sent.iter().position(|frame| picture[..leds] == frame[..]).expect(&settings))
            .collect();
        assert!(
            numbers.len() >= least && numbers.is_sorted() && numbers.last() == Some(&(sent.len() - 1)),
            "{settings}: {numbers:?}"
        );
    }
}

#[test]
#[ignore = "needs Verilator"]
fn live_frames_go_through_the_current_limit() {
    let hardware = playing("leds = 20; baud = 2000000; current_limit_ma = 300", &[GREEN]);
    let white = frame_of(&[Rgb([255; 3]); 20]).unwrap();
    let (_, picture) = played(&hardware, &sending(&[(10, &white)], 20), On::Verilog).0.pop().unwrap();
    assert!(picture[0].0[0] > 0 && (290..=300).contains(&hardware.design.power().milliamps(&picture)));
}

const SLIDER: &str =
    "var red = 1\nexport function sliderRed(v) { red = v }\nexport function render2D(i, x, y) { rgb(red, 0, x) }";

#[test]
#[ignore = "needs Verilator"]
fn an_upload_replaces_the_effect_and_controls_and_brightness_can_be_set() {
    let hardware = playing(&format!("leds = 4; width = 2; dither = false; {FAST}"), &[GREEN]);
    let [plain, dimmed] = [&[][..], &[("red", 0.4)]].map(|controls| upload(&hardware, SLIDER, controls).bytes);
    let brightness = design::<Pixel>(&hardware).command(&Command::Brightness(100)).unwrap().bytes;
    let stimulus = sending(&[(10, &plain), (30, &brightness), (50, &dimmed)], 70);
    refreshes(&hardware, &stimulus, On::Verilog);
    let (frames, said) = played(&hardware, &stimulus, On::Collisions);
    assert!(frames.iter().map(|(_, picture)| picture[1].0).eq([LIME.0, [255, 0, 255], [100, 0, 100], [40, 0, 100]]));
    assert_eq!(said, [ACCEPTED; 3]);
}

#[test]
#[ignore = "needs Verilator"]
fn an_upload_that_is_cut_damaged_too_long_or_for_other_leds_changes_nothing() {
    let hardware = playing(&format!("leds = 4; {FAST}"), &[BUSY]);
    let sound = upload(&hardware, GREEN, &[]).bytes;
    let foreign = upload(&playing(&format!("leds = 5; {FAST}"), &[]), GREEN, &[]).bytes;
    let too_long = protocol::command(&design::<Pixel>(&hardware).lights, &[1; 8200]);
    let lacking = [&sound[..99], &sound[100..]].concat();
    let bad = [&sound[..200], &flipped(&sound, 300), &flipped(&sound, 4), &foreign, &lacking, &too_long];
    let mut sent: Vec<(u64, &[u8])> = (5..).step_by(6).zip(bad).collect();
    let (undisturbed, (frames, said)) =
        (played(&hardware, &lasting(90 * MS), On::Verilog).0, played(&hardware, &sending(&sent, 90), On::Verilog));
    assert!(frames == undisturbed && said == [REFUSED; 3], "{said:?}");
    sent.push((80, &sound));
    assert_eq!(played(&hardware, &sending(&sent, 95), On::Verilog).0.pop().unwrap().1, [LIME; 4]);

    // This one passes the port's check, and fails the loader's. The show begins again.
    let forged = protocol::command(&design::<Pixel>(&hardware).lights, &flipped(&sound[6..], 200));
    let (frames, said) = played(&hardware, &sending(&[(5, &forged)], 25), On::Verilog);
    assert!(said == [REFUSED] && frames[1..].iter().any(|(_, picture)| *picture == undisturbed[0].1));
}

#[test]
#[ignore = "needs Verilator"]
fn the_port_works_in_an_endless_loop_and_rust_and_verilog_agree_on_it() {
    let hardware = playing(&format!("leds = 2; {FAST}"), &["while (1);\nexport function render() {}"]);
    let (frame, effect) = (frame_of(&noise(0, 2)).unwrap(), upload(&hardware, GREEN, &[]).bytes);
    let (frames, said) = played(&hardware, &sending(&[(7, &frame), (8, &effect)], 17), On::Lockstep);
    assert_eq!((pictures(frames), said), (vec![noise(0, 2), vec![LIME; 2]], vec![ACCEPTED]));
}

#[test]
fn each_built_in_effect_is_sent_in_under_half_a_second_and_one_too_large_is_refused() {
    let hardware = hardware("pixel", "chip = 'hub75'; height = 64; show = { effect = 'fire' }");
    for name in crate::designs::pixel::show::effects::names() {
        assert!(
            design::<Pixel>(&hardware).upload(name.as_ref(), &Vec::new()).unwrap().1.bytes.len()
                < 115_200 / 10 * 4 / 10,
            "{name}"
        );
    }
    let file = tempfile::Builder::new().suffix(".js").tempfile().unwrap();
    std::fs::write(&file, format!("var a = [{}]\nexport function render(i) {{ rgb(a[i], 0, 0) }}", "1,".repeat(2100)))
        .unwrap();
    assert!(
        design::<Pixel>(&hardware)
            .upload(file.path(), &Vec::new())
            .is_err_and(|error| error.to_string().contains("glowgate flash"))
    );
}

#[test]
#[cfg(unix)]
#[ignore = "needs Verilator"]
fn the_uploader_hears_the_devices_answer() {
    let hardware =
        playing(&format!("leds = 4; dither = false; {FAST}"), &["export function render() { rgb(1, 0, 0) }"]);
    let (intact, pixel) = (upload(&hardware, GREEN, &[]), design::<Pixel>(&hardware));
    let damaged = Upload { bytes: flipped(&intact.bytes, 50), ..Upload::default() };
    let ((answers, status), shown) = over_a_terminal(&hardware, &lasting(0), |name, _| {
        let mut port = crate::device::port::open(&name, pixel.baud).unwrap();
        let answers = [&damaged, &intact]
            .map(|upload| pixel.send(&mut port, upload, &mut |_| {}).unwrap_or_else(|error| error.to_string()));
        (answers, crate::designs::Commander::status(pixel, &mut port, true).unwrap())
    });
    assert!(status.on && status.uploaded && status.same_project, "{status:?}");
    assert!(answers[0].contains("refused") && answers[1].contains("has taken it"), "{answers:?}");
    assert_eq!(shown, [[Rgb([255, 0, 0]); 4], [LIME; 4]]);
}

#[test]
#[cfg(unix)]
#[ignore = "needs Verilator, and Python's sacn"]
fn another_programs_e131_reaches_the_leds() {
    use crate::device::line::Line;
    use crate::device::network::{Listener, assembler::Patch};
    use std::io::Write;
    use std::process::{self, Stdio};
    const SENDER: &str = "import sacn, select, sys, time
# On the listener's port, it would get its own packets.
sender = sacn.sACNsender(bind_address='127.0.0.1', bind_port=0, universeDiscovery=False)
sender.manual_flush = True
sender.start()
for frame in range(3):
    for universe in (1, 2):
        sender.activate_output(universe)
        sender[universe].destination = '127.0.0.1'
        sender[universe].dmx_data = [((universe - 1) * 510 + channel + frame) % 251 for channel in range(510)]
        # `flush` would also multicast a synchronisation packet.
        sender._sender_handler.send_out(sender[universe], time.time())
    # A newer frame may replace one that has not been shown. So wait for word that it has, for two minutes at most.
    if not select.select([sys.stdin], [], [], 120)[0]:
        break
    sys.stdin.buffer.read(1)
sender.stop()";
    let hardware = playing(&format!("leds = 200; idle_seconds = 0; {FAST}"), &[GREEN]);
    let ((), shown) = over_a_terminal(&hardware, &lasting(0), |name, picture_count| {
        let universes = Patch::default();
        let listener = Listener::open([127, 0, 0, 1].into(), Some(5568), 200, universes).unwrap().with_gamma(2.0);
        let mut python = process::Command::new("python3");
        python.stdin(Stdio::piped());
        let packages = concat!(env!("CARGO_MANIFEST_DIR"), "/target/python");
        let sender = std::cell::RefCell::new(python.args(["-c", SENDER]).env("PYTHONPATH", packages).spawn().unwrap());
        // The first picture is the show's own.
        let pictures_reported = std::cell::Cell::new(1);
        let is_sending = || {
            let mut sender = sender.borrow_mut();
            if picture_count.load(Ordering::Relaxed) > pictures_reported.get() {
                pictures_reported.set(pictures_reported.get() + 1);
                sender.stdin.as_mut().unwrap().write_all(b".").unwrap();
            }
            sender.try_wait().unwrap().is_none()
        };
        let mut line = Line::open(Some(name), 2_000_000).unwrap();
        listener.forward(&mut |frame| line.send(&frame).is_ok(), &is_sending, &mut |event| panic!("{event:?}"));
        assert!(sender.into_inner().wait().unwrap().success(), "`make test` installs sacn");
    });
    let squared = |level: usize| ((level * level + 127) / 255) as u8;
    let frame = |frame: usize| -> Vec<Rgb> {
        (0..200).map(|led| Rgb([0, 1, 2].map(|channel| squared((3 * led + channel + frame) % 251)))).collect()
    };
    assert_eq!(shown, [vec![LIME; 200], frame(0), frame(1), frame(2)]);
}
