//! Connections and requests, with a limit on every size and wait.

use super::guard::{Audience, Guard};
use super::{Body, Response, Site, StatusCode};
use http_body_util::channel::{Channel, Sender};
use http_body_util::{BodyExt, Either, Full, LengthLimitError, Limited};
use hyper::body::{Body as _, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use std::collections::VecDeque;
use std::convert::Infallible;
use std::io;
use std::net::{IpAddr, SocketAddr, TcpListener};
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::runtime::Runtime;
use tokio::sync::watch;
use tokio::task::JoinHandle;
use tokio::time::timeout;
use tokio_io_timeout::TimeoutStream;

const MAX_HEAD_BYTES: usize = 32_000;
const MAX_CONNECTIONS: usize = 128;
/// A request's head must be whole this long after the connection was made or last answered, so that nobody without
/// the secret can hold one open.
const HEAD_TIMEOUT: Duration = Duration::from_secs(5);
/// For the whole body of a request that has been admitted, and for each write.
const IO_TIMEOUT: Duration = Duration::from_secs(30);
/// As a connection ends, this much is read and dropped, since closing on unread bytes could lose the answer.
const MAX_DRAINED_BYTES: u64 = 1_000_000;
const DRAIN_TIMEOUT: Duration = Duration::from_millis(200);
/// Only a write tells that a client has left a stream of events.
const HEARTBEAT_INTERVAL: Duration = Duration::from_secs(15);
/// After the system has had no room for a connection.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);
/// A request's thread does what the commands do on the main thread, so it gets as large a stack.
const STACK_BYTES: usize = 8 << 20;
/// The page may load and reach nothing but its own address, and no other may frame it.
const SECURITY_HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'self'; img-src 'self' blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("cache-control", "no-store"),
];

pub struct Server {
    listener: TcpListener,
    guard: Arc<Guard>,
    /// Other tasks may be given to it, and run once the server does.
    pub runtime: Runtime,
}

struct Connection {
    task: JoinHandle<()>,
    /// One of its requests has had the secret.
    is_admitted: Arc<AtomicBool>,
}

impl Server {
    pub fn new(listener: TcpListener, secret: String, audience: Audience) -> io::Result<Server> {
        listener.set_nonblocking(true)?;
        let guard = Arc::new(Guard { audience, port: listener.local_addr()?.port(), secret });
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_all().thread_stack_size(STACK_BYTES).build()?;
        Ok(Server { listener, guard, runtime })
    }

    /// The page's address on one of this computer's, with the secret that lets it in.
    pub fn address(&self, host: IpAddr) -> String {
        format!("http://{}/{}/", SocketAddr::new(host, self.guard.port), self.guard.secret)
    }

    /// Returns only if it cannot begin.
    pub fn serve(self, site: impl Site) -> io::Result<()> {
        let site: Arc<dyn Site> = Arc::new(site);
        self.runtime.block_on(async {
            let (listener, mut open) = (tokio::net::TcpListener::from_std(self.listener)?, VecDeque::new());
            loop {
                let Ok((stream, _)) = listener.accept().await else {
                    tokio::time::sleep(ACCEPT_PAUSE).await;
                    continue;
                };
                make_room(&mut open);
                let is_admitted = Arc::<AtomicBool>::default();
                let task = tokio::spawn(converse(stream, self.guard.clone(), site.clone(), is_admitted.clone()));
                open.push_back(Connection { task, is_admitted });
            }
        })
    }
}

/// A new connection is never turned away. It displaces the oldest that has not shown the secret, or else the oldest of all.
fn make_room(open: &mut VecDeque<Connection>) {
    open.retain(|connection| !connection.task.is_finished());
    if open.len() >= MAX_CONNECTIONS {
        let stranger = open.iter().position(|connection| !connection.is_admitted.load(Ordering::Relaxed));
        open.remove(stranger.unwrap_or(0)).inspect(|connection| connection.task.abort());
    }
}

/// A connection that fails concerns only whoever made it, so its errors are dropped.
async fn converse(stream: TcpStream, guard: Arc<Guard>, site: Arc<dyn Site>, is_admitted: Arc<AtomicBool>) {
    let _ = stream.set_nodelay(true);
    let mut stream = TimeoutStream::new(stream);
    stream.set_write_timeout(Some(IO_TIMEOUT));
    let mut stream = pin!(stream);
    let service = service_fn(async |request: hyper::Request<Incoming>| {
        let answer = answer(request, &guard, &site, &is_admitted).await;
        let is_refusal = answer.is_err();
        let mut response = encoded(answer.unwrap_or_else(|refusal| refusal));
        if is_refusal {
            response.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
        }
        Ok::<_, Infallible>(response)
    });
    let mut protocol = http1::Builder::new();
    protocol
        .timer(TokioTimer::new())
        .header_read_timeout(HEAD_TIMEOUT)
        .max_header_size(MAX_HEAD_BYTES)
        .half_close(true);
    let _ = protocol.serve_connection(TokioIo::new(stream.as_mut()), service).await;
    let _ = stream.shutdown().await;
    let _ = timeout(DRAIN_TIMEOUT, tokio::io::copy(&mut stream.take(MAX_DRAINED_BYTES), &mut tokio::io::sink())).await;
}

/// The error is a refusal, which ends the connection.
async fn answer(
    request: hyper::Request<Incoming>,
    guard: &Guard,
    site: &Arc<dyn Site>,
    is_admitted: &AtomicBool,
) -> Result<Response, Response> {
    let (head, body) = request.into_parts();
    let path = guard.admit(&head)?;
    is_admitted.store(true, Ordering::Relaxed);
    let (body, site) = (read_body(body, site.body_limit(&path)).await?, Arc::clone(site));
    let answering = tokio::task::spawn_blocking(move || site.answer(&head.method, &path, &body));
    answering.await.map_err(|_| Response::error(StatusCode::INTERNAL_SERVER_ERROR, "Glowgate has failed at this."))
}

async fn read_body(body: Incoming, limit: usize) -> Result<Bytes, Response> {
    let too_large =
        || Response::error(StatusCode::PAYLOAD_TOO_LARGE, &format!("This is larger than {} MB.", limit as f64 / 1e6));
    if body.size_hint().lower() > limit as u64 {
        return Err(too_large());
    }
    match timeout(IO_TIMEOUT, Limited::new(body, limit).collect()).await {
        Ok(Ok(whole)) => Ok(whole.to_bytes()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(_)) => Err(Response::error(StatusCode::BAD_REQUEST, "This request cannot be read.")),
        Err(_) => Err(Response::error(StatusCode::REQUEST_TIMEOUT, "This request has taken too long to come.")),
    }
}

fn encoded(Response { status, media_type, body }: Response) -> hyper::Response<Either<Full<Bytes>, Channel<Bytes>>> {
    let mut response = hyper::Response::new(match body {
        Body::Bytes(bytes) => Either::Left(Full::from(bytes)),
        Body::Events(line) => {
            let (client, body) = Channel::new(1);
            tokio::spawn(send_events(line, client));
            Either::Right(body)
        }
    });
    *response.status_mut() = status;
    let headers = SECURITY_HEADERS.into_iter().chain([("content-type", media_type)]);
    response
        .headers_mut()
        .extend(headers.map(|(name, value)| (HeaderName::from_static(name), HeaderValue::from_static(value))));
    response
}

/// Runs until the client has gone.
async fn send_events(mut line: watch::Receiver<String>, mut client: Sender<Bytes>) {
    line.mark_changed();
    loop {
        let event = match timeout(HEARTBEAT_INTERVAL, line.changed()).await {
            Ok(Ok(())) => format!("data: {}\n\n", *line.borrow_and_update()),
            Ok(Err(_)) => return,
            Err(_) => ":\n\n".to_owned(),
        };
        if client.send_data(event.into()).await.is_err() {
            return;
        }
    }
}
