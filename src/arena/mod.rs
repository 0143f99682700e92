//! Making an arena: its text as a document that can be edited and undone, and the place where arenas are kept.
//!
//! It knows nothing of the screen. `client/editor` is its interface.

mod document;
pub mod ground;
pub mod library;
mod spawns;
pub mod templates;
#[cfg(test)]
mod tests;
mod text;

pub use self::document::Document;
pub use self::text::{List, Table, Text, number, point};
