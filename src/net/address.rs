//! Addresses as people type them.

use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};

pub const USUAL_PORT: u16 = 7330;

/// The WebSocket URL of a server: from a URL, a host, or a host and a port.
pub fn to_join(text: &str) -> Result<String, String> {
    let text = text.trim();
    let (scheme, rest) = text.split_once("://").unwrap_or(("", text));
    let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    let is_odd = |letter: char| !letter.is_ascii_graphic() || "@?#\\\"<>".contains(letter);
    if authority.is_empty() || authority.starts_with(':') || text.contains(is_odd) {
        return Err(format!("`{}` is no address; one looks like 192.168.1.5:{USUAL_PORT}", text.escape_debug()));
    }
    let (authority, with_port) = (authority.to_ascii_lowercase(), with_a_port(authority)?.to_ascii_lowercase());
    let path = path.trim_end_matches('/');
    match scheme.to_ascii_lowercase().as_str() {
        "" => Ok(format!("ws://{with_port}{path}")),
        scheme @ ("ws" | "wss") => Ok(format!("{scheme}://{authority}{path}")),
        other => Err(format!("an address starts with ws:// or wss://, or with neither, and not with {other}://")),
    }
}

/// Where to listen: from a host, a port, or both. A port alone is on loopback.
pub fn to_listen_on(text: &str) -> Result<SocketAddr, String> {
    let text = text.trim();
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok((Ipv4Addr::LOCALHOST, port(text)?).into());
    }
    let found = with_a_port(text)?.to_socket_addrs().ok().and_then(|mut addresses| addresses.next());
    found.ok_or_else(|| format!("expected an address of this machine, like 0.0.0.0:{USUAL_PORT}"))
}

pub fn port(text: &str) -> Result<u16, String> {
    text.trim().parse().map_err(|_| format!("a port is a whole number up to 65535, not `{text}`"))
}

fn with_a_port(authority: &str) -> Result<String, String> {
    match authority.rsplit_once(':').filter(|_| !authority.ends_with(']')) {
        Some((_, number)) => port(number).map(|_| authority.into()),
        None => Ok(format!("{authority}:{USUAL_PORT}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_are_read_as_people_type_them() {
        for (typed, url) in [
            (" LocalHost ", "ws://localhost:7330"),
            ("127.0.0.1:9", "ws://127.0.0.1:9"),
            ("[::1]", "ws://[::1]:7330"),
            ("WSS://localhost/Game/", "wss://localhost/Game"),
        ] {
            assert_eq!(to_join(typed).as_deref(), Ok(url));
        }
        for (typed, cause) in
            [("", "no address"), ("a b", "no address"), ("localhost:70000", "65535"), ("https://localhost", "not with")]
        {
            assert!(to_join(typed).unwrap_err().contains(cause), "{typed}");
        }
        let listening = ["9", "0.0.0.0"].map(|typed| to_listen_on(typed).unwrap().to_string());
        assert_eq!(listening, ["127.0.0.1:9", "0.0.0.0:7330"]);
    }
}
