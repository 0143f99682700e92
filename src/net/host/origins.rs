//! Which web pages may connect. A browser lets any site open a WebSocket to any port, and only says which site it was.

use aeronet_websocket::tungstenite::handshake::server::{ErrorResponse, Request};
use aeronet_websocket::tungstenite::http::{StatusCode, Uri, header};

use crate::net::address;

/// A site as a browser names it: in lower case, with no path, and with no port if that is the usual one.
#[derive(Debug, Clone, PartialEq)]
pub struct Origin(String);

impl Origin {
    /// It takes the address of any page of the site.
    pub fn parse(text: &str) -> Result<Self, String> {
        const WANTED: &str = "an origin looks like https://example.org or http://192.168.1.5:8080";
        let uri: Uri = text.trim().to_lowercase().parse().map_err(|_| WANTED)?;
        let (Some(scheme @ ("http" | "https")), Some(host)) = (uri.scheme_str(), uri.host()) else {
            return Err(WANTED.into());
        };
        if host.is_empty() || host.contains('*') {
            return Err(WANTED.into());
        }
        let port = uri.port_u16().filter(|port| *port != if scheme == "http" { 80 } else { 443 });
        Ok(Self(format!("{scheme}://{host}{}", port.map_or(String::new(), |port| format!(":{port}")))))
    }
}

/// The error is the origin that is refused, fit to be logged. A client that is not a browser sends none, and passes.
pub fn check(request: &Request, allowed: &[Origin]) -> Result<(), String> {
    for value in request.headers().get_all(header::ORIGIN) {
        let origin = value.to_str().ok().and_then(|text| Origin::parse(text).ok());
        match origin {
            Some(origin) if address::is_loopback(&origin.0) || allowed.contains(&origin) => {}
            Some(Origin(name)) => return Err(name.chars().take(100).collect()),
            None => return Err("an unnamed site".into()),
        }
    }
    Ok(())
}

pub fn refusal() -> ErrorResponse {
    let mut response = ErrorResponse::new(Some("This server takes no players from this site.\n".into()));
    *response.status_mut() = StatusCode::FORBIDDEN;
    response
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_loopback_and_the_allowed_pass_however_they_were_typed() {
        let allowed = [Origin::parse(" HTTPS://Games.Example.org:443/lurelight/?join=x ").unwrap()];
        let passes =
            |origin: &str| check(&Request::builder().header("origin", origin).body(()).unwrap(), &allowed).is_ok();
        for origin in ["http://localhost:8080", "http://127.0.0.1:8080", "http://[::1]", "https://games.example.org"] {
            assert!(passes(origin), "{origin}");
        }
        for origin in [
            "https://example.org",
            "http://games.example.org",
            "https://games.example.org:8443",
            "https://games.example.org.example.net",
            "http://localhost.example.net",
            "http://127.0.0.1.example.net",
            "null",
            "",
        ] {
            assert!(!passes(origin), "{origin}");
        }
        assert_eq!(check(&Request::new(()), &[]), Ok(()));
        assert!(
            ["example.org", "*", "https://*.example.org", "ws://example.org"]
                .iter()
                .all(|it| Origin::parse(it).is_err())
        );
    }
}
