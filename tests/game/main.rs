//! The game's rules and commands, tested through the library's public items and the binary.

mod arsenal;
mod cli;
mod combat;
mod companions;
mod determinism;
mod duel;
mod foundations;
mod items;
mod run;
mod scenarios;
mod statuses;
mod things;
mod worm;
