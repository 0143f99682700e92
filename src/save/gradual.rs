//! Long work as a future that gives way often, so that a browser, which has one thread, can spread it over frames.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

pub use bevy::tasks::futures_lite::future::yield_now as give_way;

/// Does the next piece of the work.
pub fn advance<T>(work: std::pin::Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Poll<T> {
    work.poll(&mut Context::from_waker(Waker::noop()))
}

/// Does all of it now.
pub fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Poll::Ready(outcome) = advance(work.as_mut()) {
            return outcome;
        }
    }
}
