//! The game's rules and commands, tested through the library's public items and the binary.

mod arsenal;
mod autopilot;
mod centipede;
mod cli;
mod combat;
mod companions;
mod determinism;
mod duel;
mod evolved_guard;
mod expedition;
mod false_lanterns;
mod foundations;
mod gestalts;
mod guardian;
mod invaders;
mod items;
mod posts;
mod run;
mod saves;
mod saves_of_version_1;
mod scenarios;
mod serve;
mod statuses;
mod things;
mod worm;
mod worm_boss;
