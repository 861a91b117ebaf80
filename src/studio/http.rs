//! As much of HTTP/1.1 as one page needs, with a limit on every size and wait.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::time::{Duration, Instant};

const MAX_HEAD_BYTES: u64 = 32_000;
const MAX_HEADERS: usize = 64;
const MAX_CONNECTIONS: usize = 64;
/// A request's head must be whole this long after the connection was made or last answered, so that nobody without
/// the secret can hold one open.
const HEAD_TIMEOUT: Duration = Duration::from_secs(5);
/// For the whole body of a request that has been admitted, and for each write.
const IO_TIMEOUT: Duration = Duration::from_secs(30);
/// After a refusal this much is read and dropped, as closing on unread bytes could lose the answer.
const MAX_DRAINED_BYTES: u64 = 1_000_000;
const DRAIN_TIMEOUT: Duration = Duration::from_millis(200);
/// A connection's thread does what the commands do on the main thread, so it gets as large a stack.
const STACK_BYTES: usize = 8 << 20;
/// The page may load and reach nothing but its own address, and no other may frame it.
const SECURITY_HEADERS: &str = "Content-Security-Policy: default-src 'self'; img-src 'self' blob:; base-uri 'none'; \
    form-action 'none'; frame-ancestors 'none'\r\nX-Content-Type-Options: nosniff\r\nReferrer-Policy: same-origin\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\nCache-Control: no-store";

pub mod status {
    pub const OK: u16 = 200;
    pub const BAD_REQUEST: u16 = 400;
    pub const FORBIDDEN: u16 = 403;
    pub const NOT_FOUND: u16 = 404;
    pub const METHOD_NOT_ALLOWED: u16 = 405;
    pub const LENGTH_REQUIRED: u16 = 411;
    pub const CONTENT_TOO_LARGE: u16 = 413;
    pub const UNPROCESSABLE: u16 = 422;
}

/// A request's line and headers.
pub struct RequestHead {
    pub method: String,
    pub path: String,
    headers: Vec<(String, String)>,
}

impl RequestHead {
    /// The value of each header of this name.
    pub fn header(&self, name: &str) -> Vec<&str> {
        let named = self.headers.iter().filter(|(given, _)| given.eq_ignore_ascii_case(name));
        named.map(|(_, value)| value.as_str()).collect()
    }

    fn parse(bytes: &[u8]) -> Option<RequestHead> {
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut request = httparse::Request::new(&mut headers);
        request.parse(bytes).ok().filter(httparse::Status::is_complete)?;
        let pair = |header: &httparse::Header| (header.name.into(), String::from_utf8_lossy(header.value).into());
        let headers = request.headers.iter().map(pair).collect();
        Some(RequestHead { method: request.method?.into(), path: request.path?.into(), headers })
    }

    fn body_bytes(&self, limit: usize) -> Result<usize, Response> {
        let length = match (&self.header("content-length")[..], self.header("transfer-encoding").len()) {
            ([], 0) => Some(0),
            ([length], 0) => length.parse().ok(),
            _ => None,
        };
        let length =
            length.ok_or_else(|| Response::error(status::LENGTH_REQUIRED, "A request must give its length."))?;
        let too_large =
            || Response::error(status::CONTENT_TOO_LARGE, &format!("This is larger than {} MB.", limit / 1_000_000));
        if length <= limit { Ok(length) } else { Err(too_large()) }
    }
}

pub struct Response {
    pub status: u16,
    pub media_type: &'static str,
    pub body: Vec<u8>,
}

impl Response {
    pub fn of(media_type: &'static str, body: impl Into<Vec<u8>>) -> Response {
        Response { status: status::OK, media_type, body: body.into() }
    }

    pub fn error(status: u16, why: &str) -> Response {
        Response { status, ..Response::of("text/plain; charset=utf-8", why) }
    }

    fn send(&self, mut stream: &TcpStream, connection: &str) -> io::Result<()> {
        let Response { status, media_type, body } = self;
        let head = format!(
            "HTTP/1.1 {status} \r\nContent-Type: {media_type}\r\nContent-Length: {}\r\nConnection: {connection}\r\n{SECURITY_HEADERS}\r\n\r\n",
            body.len()
        );
        stream.write_all(&[head.as_bytes(), body].concat())
    }
}

pub trait Service: Send + Sync + 'static {
    /// Gives how many bytes a request's body may have; or refuses the request, before its body is read.
    fn admit(&self, head: &RequestHead) -> Result<usize, Response>;
    fn answer(&self, head: &RequestHead, body: Vec<u8>) -> Response;
}

/// Reads a connection until a deadline, however slowly the bytes come.
struct DeadlineReader<'a> {
    stream: &'a TcpStream,
    deadline: Instant,
}

impl DeadlineReader<'_> {
    fn allow(&mut self, timeout: Duration) {
        self.deadline = Instant::now() + timeout;
    }
}

impl Read for DeadlineReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.deadline.checked_duration_since(Instant::now()).ok_or(io::ErrorKind::TimedOut)?;
        self.stream.set_read_timeout(Some(left))?;
        self.stream.read(buffer)
    }
}

/// Gives each connection a thread, so that a slow request holds up no other.
pub fn serve(listener: &TcpListener, service: &Arc<impl Service>) {
    // Each open connection holds one reference to the service, so that count is the count of connections.
    for stream in listener.incoming().flatten().filter(|_| Arc::strong_count(service) <= MAX_CONNECTIONS) {
        let service = Arc::clone(service);
        // A connection that fails concerns only whoever made it.
        let _ = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || handle_connection(&stream, service.as_ref()));
    }
}

fn handle_connection(stream: &TcpStream, service: &impl Service) -> io::Result<()> {
    stream.set_write_timeout(Some(IO_TIMEOUT))?;
    stream.set_nodelay(true)?;
    let mut reader = BufReader::new(DeadlineReader { stream, deadline: Instant::now() });
    let refusal = loop {
        reader.get_mut().allow(HEAD_TIMEOUT);
        let (mut bytes, mut limited) = (Vec::new(), reader.by_ref().take(MAX_HEAD_BYTES));
        while limited.read_until(b'\n', &mut bytes)? > "\r\n".len() {}
        if bytes.is_empty() {
            return Ok(());
        }
        let Some(head) = RequestHead::parse(&bytes) else {
            break Response::error(status::BAD_REQUEST, "This request cannot be read.");
        };
        let mut body = match service.admit(&head).and_then(|limit| head.body_bytes(limit)) {
            Ok(length) => vec![0; length],
            Err(refusal) => break refusal,
        };
        reader.get_mut().allow(IO_TIMEOUT);
        reader.read_exact(&mut body)?;
        service.answer(&head, body).send(stream, "keep-alive")?;
    };
    refusal.send(stream, "close")?;
    stream.shutdown(Shutdown::Write)?;
    reader.get_mut().allow(DRAIN_TIMEOUT);
    io::copy(&mut reader.take(MAX_DRAINED_BYTES), &mut io::sink()).map(drop)
}
