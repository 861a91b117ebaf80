//! The studio or `serve`, running, and a plain client for it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use tempfile::NamedTempFile;

/// It is killed as it is dropped.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

pub struct Server {
    _process: Process,
    pub host: String,
    pub secret: String,
    log: NamedTempFile,
}

#[track_caller]
pub fn until<T>(mut found: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(value) = found() {
            return value;
        }
        assert!(began.elapsed() < Duration::from_secs(60), "it never came to be");
        std::thread::sleep(Duration::from_millis(10));
    }
}

impl Server {
    /// It finds no tool, and its home is `home` in the folder.
    pub fn start(folder: &Path, line: &str, variables: &[(&str, &str)]) -> Server {
        let (mut command, log) = (Command::new(env!("CARGO_BIN_EXE_glowgate")), NamedTempFile::new().unwrap());
        command.args(line.split(' ')).current_dir(folder).env("PATH", "").env("GLOWGATE_CACHE", folder.join("cache"));
        command.env("HOME", folder.join("home")).env_remove("XDG_DATA_HOME").envs(variables.iter().copied());
        let mut process = Process(command.stdout(Stdio::piped()).stderr(log.reopen().unwrap()).spawn().unwrap());
        let address = BufReader::new(process.0.stdout.take().unwrap()).lines().next();
        let address = address.unwrap_or_else(|| panic!("{}", std::fs::read_to_string(&log).unwrap())).unwrap();
        let ["http:", "", host, secret, ""] = address.split('/').collect::<Vec<&str>>()[..] else {
            panic!("{address}")
        };
        Server { _process: process, host: host.into(), secret: secret.into(), log }
    }

    /// Its standard error so far.
    pub fn log(&self) -> String {
        std::fs::read_to_string(&self.log).unwrap()
    }

    /// Sends a request, in whose head `HOST` and `SECRET` stand for the server's own.
    pub fn request(&self, head: &str, body: &str) -> TcpStream {
        let head = head.replace("HOST", &self.host).replace("SECRET", &self.secret).replace('\n', "\r\n");
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes()).unwrap();
        stream
    }

    /// The same, with the answer's status and body.
    pub fn send(&self, head: &str, body: &str) -> (u16, String) {
        let (mut stream, mut answer) = (self.request(head, body), Vec::new());
        stream.shutdown(Shutdown::Write).unwrap();
        stream.read_to_end(&mut answer).unwrap();
        let answer = String::from_utf8_lossy(&answer);
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.to_owned())
    }
}
