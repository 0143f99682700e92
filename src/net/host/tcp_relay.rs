//! The port that the world sees. It relays each connection to aeronet's, which on its own can neither limit how many
//! there are and how fast they talk, nor hang up on one that has stalled.

use std::io::{self, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

const MOST_CONNECTIONS: usize = 24;
/// For a peer to say something, or to take what it is sent.
const PATIENCE: Duration = Duration::from_secs(20);
/// A guest sends about 15 bytes a frame.
const MOST_BYTES_A_SECOND: f32 = 32_768.0;
const LARGEST_BURST: f32 = 4.0 * MOST_BYTES_A_SECOND;

pub struct TcpRelay {
    listener: TcpListener,
    address: SocketAddr,
    relays: Vec<Relay>,
}

struct Relay {
    origin: SocketAddr,
    /// What aeronet takes for the peer's address.
    address: SocketAddr,
    /// Shared with the two threads that pump it, for as long as they run.
    ends: Arc<[TcpStream; 2]>,
}

impl TcpRelay {
    pub fn open(address: SocketAddr) -> io::Result<Self> {
        let listener = TcpListener::bind(address)?;
        listener.set_nonblocking(true)?;
        Ok(Self { address: listener.local_addr()?, listener, relays: Vec::new() })
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Relays those who are waiting to `server`, and hangs up on those for whom there is no room.
    pub fn admit(&mut self, server: SocketAddr) {
        self.relays.retain(|relay| Arc::strong_count(&relay.ends) > 1);
        for _ in 0..MOST_CONNECTIONS {
            let Ok((outer, origin)) = self.listener.accept() else { break };
            if self.relays.len() < MOST_CONNECTIONS {
                self.relays.extend(Relay::start(outer, origin, server));
            }
        }
    }

    /// Where the connection that aeronet has from `address` really comes from.
    pub fn origin(&self, address: SocketAddr) -> Option<SocketAddr> {
        self.relays.iter().find(|relay| relay.address == address).map(|relay| relay.origin)
    }

    pub fn cut(&mut self, address: SocketAddr) {
        self.relays.retain(|relay| relay.address != address);
    }
}

impl Relay {
    fn start(outer: TcpStream, origin: SocketAddr, server: SocketAddr) -> io::Result<Self> {
        let inner = TcpStream::connect_timeout(&server, Duration::from_secs(1))?;
        outer.set_nonblocking(false)?;
        outer.set_read_timeout(Some(PATIENCE))?;
        for end in [&outer, &inner] {
            end.set_nodelay(true)?;
            end.set_write_timeout(Some(PATIENCE))?;
        }
        let relay = Self { origin, address: inner.local_addr()?, ends: Arc::new([outer, inner]) };
        for (from, to, rate) in [(0, 1, Some(MOST_BYTES_A_SECOND)), (1, 0, None)] {
            let ends = Arc::clone(&relay.ends);
            thread::Builder::new().name("gate".into()).stack_size(64 << 10).spawn(move || {
                pump(&ends[from], &ends[to], rate).ok();
                hang_up(&ends);
            })?;
        }
        Ok(relay)
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        hang_up(&self.ends);
    }
}

fn hang_up(ends: &[TcpStream; 2]) {
    for end in ends {
        end.shutdown(Shutdown::Both).ok();
    }
}

/// Until either end closes or stalls, or `from` outruns the rate.
fn pump(mut from: &TcpStream, mut to: &TcpStream, rate: Option<f32>) -> io::Result<()> {
    let (mut buffer, mut allowance, mut last) = ([0; 4096], LARGEST_BURST, Instant::now());
    loop {
        let count = match from.read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            outcome => outcome?,
        };
        if let Some(rate) = rate {
            let earned = std::mem::replace(&mut last, Instant::now()).elapsed().as_secs_f32() * rate;
            allowance = (allowance + earned).min(LARGEST_BURST) - count as f32;
        }
        if count == 0 || allowance < 0.0 {
            return Ok(());
        }
        to.write_all(&buffer[..count])?;
    }
}
