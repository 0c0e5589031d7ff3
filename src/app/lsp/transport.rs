//! Messages to and from the editor. A malformed one is answered and passed over.

use std::io::{self, BufRead, Read, Write};
use std::sync::{Arc, Mutex, PoisonError};

use lsp_server::{ErrorCode, Message, Notification};
use serde_json::{Value, json};

/// A larger message is skipped. It is twice what a grammar may have.
const MESSAGE_BYTES: u64 = 64 << 20;
const HEADER_BYTES: u64 = 4 << 10;

/// The next message, or `None` at the end of the input.
pub(super) fn receive(input: &mut dyn BufRead, output: &Output) -> io::Result<Option<Message>> {
    while let Some(length) = content_length(input)? {
        let mut body = Read::take(&mut *input, length);
        if length > MESSAGE_BYTES {
            output.refuse(
                &Value::Null,
                ErrorCode::InvalidRequest,
                "the message is too large",
            )?;
            io::copy(&mut body, &mut io::sink())?;
            continue;
        }
        let mut bytes = Vec::new();
        body.read_to_end(&mut bytes)?;
        let value: Value = match serde_json::from_slice(&bytes) {
            Ok(value) => value,
            Err(error) => {
                output.refuse(&Value::Null, ErrorCode::ParseError, &error.to_string())?;
                continue;
            }
        };
        let id = value["id"].clone();
        match serde_json::from_value(value) {
            Ok(Message::Notification(_)) if !id.is_null() => {
                output.refuse(
                    &id,
                    ErrorCode::InvalidRequest,
                    "the id is no string or 32-bit integer",
                )?;
            }
            Ok(message) => return Ok(Some(message)),
            Err(_) => output.refuse(
                &id,
                ErrorCode::InvalidRequest,
                "this is no request or notification",
            )?,
        }
    }
    Ok(None)
}

/// Reads to the end of the next headers that give a length. After a message whose length was wrong,
/// that header may start in the middle of a line.
fn content_length(input: &mut dyn BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if Read::take(&mut *input, HEADER_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return Ok(length);
        }
    }
}

/// Where messages to the editor go. Its clones write to the same place, a whole message at a time.
#[derive(Clone)]
pub(super) struct Output(pub(super) Arc<Mutex<dyn Write + Send>>);

impl Output {
    pub(super) fn send(&self, message: Message) -> io::Result<()> {
        self.write(json!(message))
    }

    pub(super) fn notify(&self, method: &str, params: Value) -> io::Result<()> {
        let method = method.to_owned();
        self.send(Notification { method, params }.into())
    }

    /// The crate's responses cannot have the id `null`, which an unreadable request must get.
    fn refuse(&self, id: &Value, code: ErrorCode, message: &str) -> io::Result<()> {
        self.write(json!({"id": id, "error": {"code": code as i32, "message": message}}))
    }

    fn write(&self, mut message: Value) -> io::Result<()> {
        message["jsonrpc"] = "2.0".into();
        let text = message.to_string();
        let mut out = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        write!(out, "Content-Length: {}\r\n\r\n{text}", text.len())?;
        out.flush()
    }
}
