//! As much of an HTTP/1.1 server as the workbench needs: a thread for each connection, and one
//! request on each. `httparse` reads the syntax. An asynchronous framework would do the same work,
//! and add some twenty crates to the first build.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, Uri, header};

use super::permits::Permits;
use crate::Cancel;

/// How many connections are served at once. Further ones wait to be accepted.
const CONNECTIONS: usize = 256;
/// How large the head of a request may be. Cookies of other local servers come with it.
const HEAD_BYTES: u64 = 256 << 10;
const HEADERS: usize = 100;
/// How long the head may take to arrive, and a part of a response to be taken.
const PATIENCE: Duration = Duration::from_secs(30);
/// How long the rest of a refused request is still read.
const LINGER: Duration = Duration::from_secs(2);
/// How often running work looks at whether its client is still there.
const WATCH_INTERVAL: Duration = Duration::from_millis(20);

pub(super) type Response = http::Response<Vec<u8>>;

/// A request whose head has been read.
pub(super) struct Request {
    pub(super) method: Method,
    /// Without the query.
    pub(super) path: String,
    pub(super) headers: HeaderMap,
    reader: BufReader<Connection>,
}

/// Why the body of a request could not be had.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum BadBody {
    TooLarge,
    TooSlow,
    Malformed,
}

impl From<io::Error> for BadBody {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::TimedOut | ErrorKind::WouldBlock => BadBody::TooSlow,
            _ => BadBody::Malformed,
        }
    }
}

/// Reading fails after a deadline, however slowly the bytes trickle in.
struct Connection {
    stream: Arc<TcpStream>,
    deadline: Instant,
}

impl Connection {
    fn new(stream: &Arc<TcpStream>, patience: Duration) -> Self {
        Connection {
            stream: stream.clone(),
            deadline: Instant::now() + patience,
        }
    }
}

impl Read for Connection {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.deadline.saturating_duration_since(Instant::now());
        if left.is_zero() {
            return Err(ErrorKind::TimedOut.into());
        }
        self.stream.set_read_timeout(Some(left))?;
        (&*self.stream).read(buffer)
    }
}

/// Answers requests for ever, each on a thread with a stack of `stack_bytes`.
pub(super) fn serve(
    listener: &TcpListener,
    stack_bytes: usize,
    respond: &(dyn Fn(&mut Request) -> Response + Sync),
) {
    let connections = Permits::new(CONNECTIONS);
    std::thread::scope(|scope| {
        loop {
            let Some(permit) = connections.acquire(PATIENCE) else {
                continue;
            };
            let Ok((stream, _)) = listener.accept() else {
                // Most likely no file descriptor is free, until some connection ends.
                std::thread::sleep(WATCH_INTERVAL);
                continue;
            };
            let work = move || {
                // A connection that fails concerns only its client.
                let _ = exchange(&Arc::new(stream), respond);
                drop(permit);
            };
            let thread = std::thread::Builder::new().stack_size(stack_bytes);
            let _ = thread.spawn_scoped(scope, work);
        }
    })
}

fn exchange(stream: &Arc<TcpStream>, respond: &dyn Fn(&mut Request) -> Response) -> io::Result<()> {
    stream.set_write_timeout(Some(PATIENCE))?;
    stream.set_nodelay(true)?;
    let mut reader = BufReader::new(Connection::new(stream, PATIENCE));
    let head = read_head(&mut reader)?;
    if head.is_empty() {
        return Ok(());
    }
    match Request::new(&head, reader) {
        Some(mut request) => {
            let response = respond(&mut request);
            write(stream, &response, request.method != Method::HEAD)?;
        }
        None => {
            let mut response =
                Response::new("this is not an HTTP request that can be read\n".into());
            *response.status_mut() = StatusCode::BAD_REQUEST;
            write(stream, &response, true)?;
        }
    }
    // Closing with bytes unread would reset the connection, and the client could lose the response.
    stream.shutdown(Shutdown::Write)?;
    io::copy(&mut Connection::new(stream, LINGER), &mut io::sink()).map(drop)
}

/// Up to the first blank line, or as much as is allowed.
fn read_head(reader: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let mut reader = reader.take(HEAD_BYTES);
    let mut head = Vec::new();
    while !head.ends_with(b"\n\r\n") && !head.ends_with(b"\n\n") {
        if reader.read_until(b'\n', &mut head)? == 0 {
            break;
        }
    }
    Ok(head)
}

fn write(mut stream: &TcpStream, response: &Response, with_body: bool) -> io::Result<()> {
    let mut head = format!("HTTP/1.1 {}\r\n", response.status()).into_bytes();
    for (name, value) in response.headers() {
        head.extend([name.as_str().as_bytes(), b": ", value.as_bytes(), b"\r\n"].concat());
    }
    let length = response.body().len();
    write!(
        head,
        "content-length: {length}\r\nconnection: close\r\n\r\n"
    )?;
    stream.write_all(&head)?;
    if with_body {
        stream.write_all(response.body())?;
    }
    Ok(())
}

impl Request {
    fn new(head: &[u8], reader: BufReader<Connection>) -> Option<Request> {
        let mut fields = [httparse::EMPTY_HEADER; HEADERS];
        let mut parsed = httparse::Request::new(&mut fields);
        if parsed.parse(head).ok()?.is_partial() {
            return None;
        }
        let mut headers = HeaderMap::new();
        for field in parsed.headers.iter() {
            let name: HeaderName = field.name.parse().ok()?;
            headers.append(name, HeaderValue::from_bytes(field.value).ok()?);
        }
        Some(Request {
            method: parsed.method?.parse().ok()?,
            path: parsed.path?.parse::<Uri>().ok()?.path().to_owned(),
            headers,
            reader,
        })
    }

    /// The body, if it has at most `most` bytes and arrives in time.
    pub(super) fn body(&mut self, most: usize, patience: Duration) -> Result<Vec<u8>, BadBody> {
        self.reader.get_mut().deadline = Instant::now() + patience;
        let has = |name, wanted: &str| {
            let value = self.headers.get(name);
            value.is_some_and(|value| value.as_bytes().eq_ignore_ascii_case(wanted.as_bytes()))
        };
        let length = match self.headers.get(header::CONTENT_LENGTH) {
            Some(length) => length.to_str().ok().and_then(|text| text.parse().ok()),
            None => Some(0_u64),
        };
        let length = length.ok_or(BadBody::Malformed)?;
        if length > most as u64 {
            return Err(BadBody::TooLarge);
        }
        if has(header::EXPECT, "100-continue") {
            (&*self.reader.get_ref().stream).write_all(b"HTTP/1.1 100 Continue\r\n\r\n")?;
        }
        if has(header::TRANSFER_ENCODING, "chunked") {
            return read_chunks(&mut self.reader, most);
        }
        let mut body = vec![0; length as usize];
        self.reader.read_exact(&mut body)?;
        Ok(body)
    }

    /// A handle that cancels once the client has hung up. Use it only after the body has been read.
    pub(super) fn cancel(&self) -> Cancel {
        let stream = self.reader.get_ref().stream.clone();
        let last_look = Mutex::new(Instant::now());
        Cancel::when(move || match last_look.try_lock() {
            Ok(mut last_look) if last_look.elapsed() >= WATCH_INTERVAL => {
                *last_look = Instant::now();
                has_hung_up(&stream).unwrap_or(true)
            }
            _ => false,
        })
    }
}

fn has_hung_up(stream: &TcpStream) -> io::Result<bool> {
    stream.set_nonblocking(true)?;
    let peeked = stream.peek(&mut [0]);
    stream.set_nonblocking(false)?;
    match peeked {
        Err(error) if error.kind() == ErrorKind::WouldBlock => Ok(false),
        other => other.map(|bytes| bytes == 0),
    }
}

fn read_chunks(reader: &mut impl BufRead, most: usize) -> Result<Vec<u8>, BadBody> {
    let read_line = |reader: &mut dyn BufRead| {
        let mut line = Vec::new();
        reader.take(1_024).read_until(b'\n', &mut line)?;
        Ok::<_, BadBody>(line)
    };
    let mut body = Vec::new();
    loop {
        let line = read_line(reader)?;
        let Ok(httparse::Status::Complete((_, size))) = httparse::parse_chunk_size(&line) else {
            return Err(BadBody::Malformed);
        };
        let start = body.len();
        if size > (most - start) as u64 {
            return Err(BadBody::TooLarge);
        }
        body.resize(start + size as usize, 0);
        reader.read_exact(&mut body[start..])?;
        let ending = read_line(reader)?;
        if size == 0 {
            return Ok(body);
        }
        if ending != b"\r\n" {
            return Err(BadBody::Malformed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{BadBody, read_chunks};

    #[test]
    fn a_body_in_chunks_is_joined_within_its_limit() {
        let read = |text: &str, most| read_chunks(&mut text.as_bytes(), most);
        let two = "3\r\nabc\r\n2;note\r\nde\r\n0\r\n\r\n";
        assert_eq!(read(two, 5), Ok(b"abcde".to_vec()));
        assert_eq!(read(two, 4), Err(BadBody::TooLarge));
        for damaged in ["", "x\r\n", "3\r\nab", "1\r\nabc\r\n0\r\n\r\n"] {
            assert_eq!(read(damaged, 9), Err(BadBody::Malformed));
        }
    }
}
