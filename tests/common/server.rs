//! `tacg serve`, on a loopback port of its own.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

pub const JSON: &str = "Content-Type: application/json\r\n";

pub struct Server {
    child: Child,
    pub address: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Server {
    pub fn start(arguments: &[&str]) -> Server {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tacg"));
        command
            .args(["serve", "--port", "0"])
            .args(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let (mut server, mut line) = (
            Server {
                child: command.spawn().unwrap(),
                address: String::new(),
            },
            String::new(),
        );
        BufReader::new(server.child.stdout.take().unwrap())
            .read_line(&mut line)
            .unwrap();
        server.address = line
            .trim()
            .trim_start_matches("http://")
            .trim_end_matches('/')
            .to_owned();
        server
    }

    pub fn begin(&self, start: &str, host: &str, headers: &str, body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let head = format!(
            "Host: {host}\r\n{headers}Connection: close\r\nContent-Length: {}",
            body.len()
        );
        // The server may answer before it has read a body that is too large.
        let _ = stream.write_all(format!("{start} HTTP/1.1\r\n{head}\r\n\r\n{body}").as_bytes());
        stream
    }

    pub fn send(&self, start: &str, host: &str, headers: &str, body: &str) -> (u16, String) {
        let mut response = Vec::new();
        let _ = self
            .begin(start, host, headers, body)
            .read_to_end(&mut response);
        let response = String::from_utf8(response).unwrap();
        (
            response[9..12].parse().unwrap(),
            response.split_once("\r\n\r\n").unwrap().1.to_owned(),
        )
    }

    pub fn ask(&self, route: &str, query: Value) -> Value {
        let (status, body) = self.send(
            &format!("POST /api/{route}"),
            &self.address,
            JSON,
            &query.to_string(),
        );
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }
}
