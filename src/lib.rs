//! Lurelight: a 2D action game about a lantern, the dark, and lights that are bait.
//!
//! The library is the game's rules without a window. A [`Scenario`] sets up a world, and a [`Simulation`] runs it:
//!
//! ```no_run
//! # fn main() -> Result<(), lurelight::InputError> {
//! let mut simulation = lurelight::Simulation::new(&lurelight::Scenario::open("lure_grove")?);
//! simulation.step();
//! println!("{}", simulation.snapshot().hash);
//! # Ok(()) }
//! ```

#[cfg(feature = "client")]
mod arena;
mod autopilot;
#[cfg(not(target_arch = "wasm32"))]
mod cli;
#[cfg(feature = "client")]
mod client;
mod files;
mod history;
mod names;
mod net;
mod save;
mod scenario;
mod sim;
mod simulation;
mod tape;

#[cfg(feature = "dev")]
use bevy_dylib as _;

#[cfg(not(target_arch = "wasm32"))]
pub use self::cli::run;
#[cfg(all(target_arch = "wasm32", feature = "client"))]
pub use self::client::web::run;
pub use self::files::InputError;
pub use self::scenario::Scenario;
pub use self::scenario::report::{EntitySnapshot, Record, Snapshot};
pub use self::scenario::vocabulary::Vocabulary;
pub use self::sim::core::keyframe::Keyframe;
pub use self::simulation::Simulation;
