//! Addresses as people type them.

#[cfg(not(target_arch = "wasm32"))]
use std::net::{Ipv4Addr, SocketAddr};

use url::{Host, ParseError, Url};

pub const USUAL_PORT: u16 = 7330;

/// The WebSocket URL of a server: from a URL, a host, or a host and a port.
pub fn to_join(text: &str) -> Result<String, String> {
    let text = text.trim();
    let (scheme, rest) =
        text.split_once("://").map_or((None, text), |(scheme, rest)| (Some(scheme.to_lowercase()), rest));
    let url = parse(rest)?;
    let port = url.port().or(scheme.is_none().then_some(USUAL_PORT)).map_or(String::new(), |port| format!(":{port}"));
    let (host, path) = (url.host_str().unwrap_or_default().to_lowercase(), url.path().trim_end_matches('/'));
    match scheme.as_deref().unwrap_or("ws") {
        scheme @ ("ws" | "wss") => Ok(format!("{scheme}://{host}{port}{path}")),
        other => Err(format!("an address starts with ws:// or wss://, or with neither, and not with {other}://")),
    }
}

/// Where to listen: from a host, a port, or both. A port alone is on loopback.
#[cfg(not(target_arch = "wasm32"))]
pub fn to_listen_on(text: &str) -> Result<SocketAddr, String> {
    let text = text.trim();
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok((Ipv4Addr::LOCALHOST, port(text)?).into());
    }
    let url = Some(parse(text)?).filter(|url| url.path().is_empty());
    let found = url.and_then(|url| url.socket_addrs(|| Some(USUAL_PORT)).ok()?.into_iter().next());
    found.ok_or_else(|| format!("expected an address of this machine, like 0.0.0.0:{USUAL_PORT}"))
}

#[cfg(not(target_arch = "wasm32"))]
pub fn port(text: &str) -> Result<u16, String> {
    text.trim().parse().map_err(|_| format!("a port is a whole number up to 65535, not `{text}`"))
}

/// Whether a browser takes this URL for one of its own machine's.
pub fn is_loopback(url: &str) -> bool {
    Url::parse(url).is_ok_and(|url| match url.host() {
        Some(Host::Domain(name)) => name == "localhost" || name.ends_with(".localhost"),
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    })
}

/// A host, with a port and a path if it has them, and nothing else.
fn parse(text: &str) -> Result<Url, String> {
    let is_plain =
        |url: &Url| url.has_host() && !url.authority().contains('@') && url.query().or(url.fragment()).is_none();
    // A scheme with no usual port of its own, so that a typed `:80` is kept.
    match Url::parse(&format!("lurelight://{text}")) {
        Ok(url) if is_plain(&url) && text.chars().all(|letter| letter.is_ascii_graphic()) => Ok(url),
        Err(ParseError::InvalidPort) => {
            Err(format!("a port is a whole number up to 65535, unlike that of `{}`", text.escape_debug()))
        }
        _ => Err(format!("`{}` is no address; one looks like 192.168.1.5:{USUAL_PORT}", text.escape_debug())),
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
            ("localhost:80", "ws://localhost:80"),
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
