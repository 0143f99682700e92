//! Checking passwords, slowly for whoever has got one wrong.

use std::collections::BTreeMap;
use std::net::{IpAddr, Ipv6Addr};
use std::time::{Duration, Instant};

use subtle::ConstantTimeEq;

/// After a wrong password, no other from that address is looked at for this long, right or wrong.
pub const PAUSE: Duration = Duration::from_secs(2);

/// When each address that has guessed wrongly may try again.
#[derive(Default)]
pub struct Guesses(BTreeMap<IpAddr, Instant>);

impl Guesses {
    pub fn must_wait(&self, from: IpAddr, now: Instant) -> bool {
        self.0.get(&household(from)).is_some_and(|until| now < *until)
    }

    /// The error is worded for the guest.
    pub fn check(&mut self, password: &str, guess: &str, from: IpAddr, now: Instant) -> Result<(), String> {
        self.0.retain(|_, until| now < *until);
        match guess {
            // It takes as long for a near guess as for a wild one.
            _ if password.is_empty() || password.as_bytes().ct_eq(guess.as_bytes()).into() => Ok(()),
            "" => Err("This server needs a password.".into()),
            _ => {
                self.0.insert(household(from), now + PAUSE);
                Err("The password is wrong.".into())
            }
        }
    }
}

/// One machine may have a whole IPv6 network's addresses to choose from.
fn household(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        address => address,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_password_holds_up_its_own_network_and_no_other() {
        let [guesser, neighbour, other] = ["2001:db8::1", "2001:db8::2", "2001:db8:1::1"].map(|it| it.parse().unwrap());
        let (mut guesses, now) = (Guesses::default(), Instant::now());
        assert!(guesses.check("moth", "", guesser, now).is_err() && !guesses.must_wait(guesser, now));
        assert!(guesses.check("moth", "math", guesser, now).is_err());
        assert_eq!([guesser, neighbour, other].map(|from| guesses.must_wait(from, now)), [true, true, false]);
        assert!(!guesses.must_wait(guesser, now + PAUSE));
    }
}
