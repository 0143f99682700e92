//! The game's rules and commands, tested through the library's public items and the binary.

mod cli;
mod determinism;
mod foundations;
mod items;
mod run;
mod scenarios;
mod worm;
