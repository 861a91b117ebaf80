//! `stream --listen`, between senders on loopback and a pseudo-terminal that stands for the board.
#![cfg(unix)]

use serialport::{SerialPort, TTYPort};
use std::io::{BufRead, BufReader, Lines, Read};
use std::net::UdpSocket;
use std::process::{Child, ChildStderr, Command, Stdio};
use std::time::{Duration, Instant};

const TIMEOUT: Duration = Duration::from_secs(30);
const ADALIGHT_HEADER_BYTES: usize = 6;

/// A child process that ends with the test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Bridge {
    _process: Running,
    board: TTYPort,
    _terminal: TTYPort,
    stderr: Lines<BufReader<ChildStderr>>,
    /// Where it listens.
    address: String,
}

impl Bridge {
    fn start(arguments: &str) -> Bridge {
        let (mut board, terminal) = TTYPort::pair().unwrap();
        board.set_timeout(TIMEOUT).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_glowgate"));
        command.args(["stream", "--seconds", "60", "--set", "baud=2000000", "--port", &terminal.name().unwrap()]);
        let mut process = Running(command.args(arguments.split(' ')).stderr(Stdio::piped()).spawn().unwrap());
        let mut stderr = BufReader::new(process.0.stderr.take().unwrap()).lines();
        let listening = stderr.by_ref().map(Result::unwrap).find(|line| line.starts_with("listening"));
        let address = listening.expect("it could not listen").rsplit(' ').next().unwrap().to_owned();
        Bridge { _process: process, board, _terminal: terminal, stderr, address }
    }

    fn send(&self, packet: &[u8]) {
        UdpSocket::bind("127.0.0.1:0").unwrap().send_to(packet, &self.address).unwrap();
    }

    fn next_frame(&mut self, leds: usize) -> Vec<u8> {
        let mut frame = vec![0; ADALIGHT_HEADER_BYTES + 3 * leds];
        self.board.read_exact(&mut frame).unwrap();
        assert!(frame.starts_with(b"Ada"));
        frame.split_off(ADALIGHT_HEADER_BYTES)
    }
}

/// Untyped, and pushed.
fn ddp(offset: u8, levels: &[u8]) -> Vec<u8> {
    [&[0x41, 0, 0, 1, 0, 0, 0, offset, 0, levels.len() as u8], levels].concat()
}

#[test]
fn the_projects_keys_or_the_flags_say_where_the_leds_are_and_a_miss_is_explained() {
    for target in [
        "pixel --leds 2 --set first_channel=31 --set channels_per_led=4",
        "cube --strings 1 --leds 2 --first-channel 31 --channels-per-led 4",
    ] {
        let mut bridge = Bridge::start(&format!("--listen 127.0.0.1:0 --target {target}"));
        bridge.send(&ddp(90, &[1; 8]));
        let line = bridge.stderr.next().unwrap().unwrap();
        assert!(line.contains("channels 31 to 38") && line.contains("--first-channel 91"), "{line}");
        bridge.send(&ddp(30, &[1, 2, 3, 10, 4, 5, 6, 0]));
        assert_eq!(bridge.next_frame(2), [11, 12, 13, 4, 5, 6]);
    }
}

/// Each sender binds E1.31's port, as LedFx does. Discovery is off, since that is a broadcast to the whole network.
/// A line on its input gives the level of the first universe; the second stays still.
const SACN: &str = "import sacn, sys
def source(priority, level):
    sender = sacn.sACNsender(universeDiscovery=False)
    for universe in (1, 2):
        sender.activate_output(universe)
        sender[universe].destination = sys.argv[1]
        sender[universe].priority = priority
        sender[universe].dmx_data = [level] * 510
    sender.start()
    return sender
high, low = source(200, 200), source(50, 50)
print('bound', flush=True)
for line in sys.stdin:
    if line == 'stop\\n':
        high.stop()
    else:
        high[1].dmx_data = [int(line)] * 510
        low[1].dmx_data = [50] * 509 + [int(line)]
";

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Python's sacn"]
fn pythons_sacn_shares_the_port_in_either_order_and_every_frame_of_its_higher_source_is_shown() {
    use std::io::Write;
    /// Other tests use E1.31's port on 127.0.0.1.
    const LOOPBACK: &str = "127.0.0.68";
    let start_bridge = || Bridge::start(&format!("--listen {LOOPBACK} --target pixel --leds 200"));
    let start_sender = || {
        let mut python = Command::new("python3");
        python.args(["-c", SACN, LOOPBACK]).env("PYTHONPATH", concat!(env!("CARGO_MANIFEST_DIR"), "/target/python"));
        let mut sender = Running(python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap());
        let said = BufReader::new(sender.0.stdout.take().unwrap()).lines().next();
        assert_eq!(said.expect("`make test` installs sacn").unwrap(), "bound");
        sender
    };
    let picture = |first: u8, second: u8| [vec![first; 510], vec![second; 90]].concat();
    for is_sender_first in [true, false] {
        let (mut sender, mut bridge) = if is_sender_first {
            (start_sender(), start_bridge())
        } else {
            let bridge = start_bridge();
            (start_sender(), bridge)
        };
        let mut tell = |line: &str| writeln!(sender.0.stdin.as_mut().unwrap(), "{line}").unwrap();
        while bridge.next_frame(200) != picture(200, 200) {}
        // Each level is sent once, so a frame that was held back would come a second late.
        let (mut shown, mut late_frames) = (200, 0);
        for level in 101..=140 {
            let sent = Instant::now();
            tell(&level.to_string());
            let frame = std::iter::repeat_with(|| bridge.next_frame(200)).find(|frame| *frame != picture(shown, 200));
            assert_eq!(frame, Some(picture(level, 200)));
            late_frames += usize::from(sent.elapsed() > Duration::from_millis(900));
            shown = level;
        }
        assert!(late_frames <= 1, "{late_frames}");
        tell("stop");
        let stopped = Instant::now();
        while bridge.next_frame(200)[0] != 50 {}
        assert!(stopped.elapsed() > Duration::from_millis(1500));
    }
}
