//! Keeps other sites' pages out. Such a page sends its own `Origin` or, if it has pointed its name
//! at this machine, its own `Host`.

use std::net::IpAddr;

use http::uri::Authority;
use http::{HeaderMap, StatusCode, header};

use crate::app::workbench::Refusal;

pub(super) struct Guard {
    /// Where the server listens.
    pub(super) address: IpAddr,
    /// Those given with `--allow-host`.
    pub(super) names: Vec<String>,
}

impl Guard {
    pub(super) fn admit(&self, headers: &HeaderMap) -> Result<(), Refusal> {
        let refuse = |reason: &str| Err(Refusal::new(StatusCode::FORBIDDEN, reason));
        let hosts: Vec<_> = headers
            .get_all(header::HOST)
            .iter()
            .map(|host| host.to_str())
            .collect();
        let host = match hosts[..] {
            [Ok(host)] if self.is_own(host) => host,
            _ => return refuse("this Host is not the server's own; see --allow-host"),
        };
        let is_own = |origin: &str| {
            let rest = origin
                .strip_prefix("http://")
                .or(origin.strip_prefix("https://"));
            rest.is_some_and(|rest| rest.eq_ignore_ascii_case(host))
        };
        if !headers
            .get_all(header::ORIGIN)
            .iter()
            .all(|origin| origin.to_str().is_ok_and(is_own))
        {
            return refuse("this Origin is not the server's own page");
        }
        Ok(())
    }

    /// Any port will do, since a tunnel may change it.
    fn is_own(&self, host: &str) -> bool {
        let Some(authority) = host
            .parse::<Authority>()
            .ok()
            .filter(|_| !host.contains('@'))
        else {
            return false;
        };
        let name = authority.host();
        let address = name
            .trim_start_matches('[')
            .trim_end_matches(']')
            .parse::<IpAddr>();
        let listens_at = |given: IpAddr| {
            given.is_loopback() || given == self.address || self.address.is_unspecified()
        };
        address.is_ok_and(listens_at)
            || name.eq_ignore_ascii_case("localhost")
            || self.names.iter().any(|own| own.eq_ignore_ascii_case(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guard(address: &str) -> Guard {
        Guard {
            address: address.parse().unwrap(),
            names: vec!["desk.example".to_owned()],
        }
    }

    #[test]
    fn an_address_is_the_servers_own_only_if_it_listens_there() {
        assert!(guard("127.0.0.1").is_own("[::1]:80") && !guard("127.0.0.1").is_own("192.0.2.1"));
        assert!(
            guard("192.0.2.1").is_own("192.0.2.1:8224") && !guard("192.0.2.1").is_own("192.0.2.2")
        );
        assert!(guard("0.0.0.0").is_own("192.0.2.2"));
    }

    #[test]
    fn a_name_must_be_allowed_wherever_the_server_listens() {
        assert!(
            guard("0.0.0.0").is_own("Desk.example:1") && !guard("0.0.0.0").is_own("other.example")
        );
    }
}
