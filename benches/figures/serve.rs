//! How soon `serve` answers, and what it costs, with the model for a board. It needs Linux, whose `/proc` has the costs. A
//! design's `serve` table has the `flags` for a project whose show has the slider `speed`.

use super::{Design, Lab};
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const LONE_REQUESTS: u32 = 200;
const CLIENTS: u32 = 50;
const COMMANDS: u32 = 100_000;
/// The memory is read after each of so many parts of those.
const ROUNDS: u32 = 10;
/// A slider's values come this often, and for this long, with no wait for their answers.
const DRAG_INTERVAL: Duration = Duration::from_millis(2);
const DRAGGED_VALUES: u32 = 1000;
const IDLE_SECONDS: u64 = 20;

struct Client {
    stream: BufReader<TcpStream>,
    head: String,
}

impl Client {
    fn connect(address: &str) -> Result<Client> {
        let (host, path) =
            address.strip_prefix("http://").and_then(|rest| rest.split_once('/')).context("no address")?;
        let head = format!("POST /{path}api/commands HTTP/1.1\r\nHost: {host}\r\nContent-Length:");
        Ok(Client { stream: BufReader::new(TcpStream::connect(host)?), head })
    }

    /// Sets the level or a slider. Gives the milliseconds until the board has confirmed that.
    fn set(&mut self, number: u32) -> Result<f64> {
        let value = 1 + number / 2 % 99;
        let body = if number.is_multiple_of(2) {
            format!("[\"level {value}\"]")
        } else {
            format!("[\"control speed=0.{value}\"]")
        };
        let began = Instant::now();
        self.stream.get_mut().write_all(format!("{} {}\r\n\r\n{body}", self.head, body.len()).as_bytes())?;
        let head: Vec<String> =
            self.stream.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
        ensure!(head.first().is_some_and(|line| line.contains(" 200 ")), "{head:?}");
        let length = head.iter().find_map(|line| line.strip_prefix("content-length: ")).context("no length")?;
        self.stream.read_exact(&mut vec![0; length.parse()?])?;
        Ok(1e3 * began.elapsed().as_secs_f64())
    }
}

/// The longest of some delays, each of which is found on a thread of its own.
fn longest_at_once(count: u32, pause: Duration, delay: impl Fn(u32) -> Result<f64> + Sync) -> Result<f64> {
    std::thread::scope(|scope| {
        let start = |number: u32| {
            std::thread::sleep(pause);
            let delay = &delay;
            scope.spawn(move || delay(number))
        };
        let threads: Vec<_> = (0..count).map(start).collect();
        threads
            .into_iter()
            .try_fold(0.0, |longest: f64, thread| Ok(longest.max(thread.join().expect("it does not panic")?)))
    })
}

fn resident_mb(process: u32) -> Result<f64> {
    Ok(super::effects::figure(
        std::fs::read_to_string(format!("/proc/{process}/status"))?.split_once("VmRSS:").context("no size")?.1,
        " kB",
    )? / 1e3)
}

/// Of all its threads.
fn processor_seconds(process: u32) -> Result<f64> {
    const TICKS_PER_SECOND: f64 = 100.0;
    const USER_AND_SYSTEM_TICKS: [usize; 2] = [13, 14];
    let stat = std::fs::read_to_string(format!("/proc/{process}/stat"))?;
    let fields: Vec<&str> = stat.split(' ').collect();
    USER_AND_SYSTEM_TICKS.into_iter().map(|field| Ok(fields[field].parse::<f64>()? / TICKS_PER_SECOND)).sum()
}

fn measure(address: &str, process: u32) -> Result<()> {
    println!("\n| `serve --virtual` | |\n| --- | --: |");
    let mut client = Client::connect(address)?;
    let longest =
        (0..LONE_REQUESTS).try_fold(0.0, |longest: f64, number| client.set(number).map(|ms| longest.max(ms)))?;
    println!("| From a request until the board has shown it and confirmed it, at most | {longest:.0} ms |");
    let longest =
        longest_at_once(DRAGGED_VALUES, DRAG_INTERVAL, |number| Client::connect(address)?.set(2 * number + 1))?;
    println!("| The same, for a slider that sends every {} ms | {longest:.0} ms |", DRAG_INTERVAL.as_millis());

    let (mut longest, mut sizes): (f64, Vec<f64>) = Default::default();
    for _ in 0..ROUNDS {
        longest = longest.max(longest_at_once(CLIENTS, Duration::ZERO, |first| {
            let mut client = Client::connect(address)?;
            (0..COMMANDS / ROUNDS / CLIENTS)
                .try_fold(0.0, |longest: f64, number| Ok(longest.max(client.set(first + number)?)))
        })?);
        sizes.push(resident_mb(process)?);
    }
    println!("| The same, for {CLIENTS} clients that send {COMMANDS} commands | {longest:.0} ms |");
    println!(
        "| Its memory, after the first tenth of those and after all | {:.1} and {:.1} MB |",
        sizes[0],
        sizes[sizes.len() - 1]
    );
    let before = processor_seconds(process)?;
    std::thread::sleep(Duration::from_secs(IDLE_SECONDS));
    println!(
        "| Idle, with the model | {:.2} % of a core |",
        100.0 * (processor_seconds(process)? - before) / IDLE_SECONDS as f64
    );
    Ok(())
}

impl Lab<'_> {
    pub fn serve(&self, designs: &[Design]) -> Result<()> {
        for (name, table) in designs.iter().filter_map(|design| Some((&design.name, design.table.get("serve")?))) {
            let mut command = Command::new(env!("CARGO_BIN_EXE_glowgate"));
            command.args(["serve", name, "--virtual"]).args(table["flags"].as_str().context("no flags")?.split(' '));
            let mut server =
                command.env("XDG_DATA_HOME", self.0).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
            let address =
                BufReader::new(server.stdout.take().context("no output")?).lines().next().context("no address")??;
            let measured = measure(&address, server.id());
            server.kill()?;
            server.wait()?;
            measured?;
        }
        Ok(())
    }
}
