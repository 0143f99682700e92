//! `lurelight listen`: a scenario's sound, as a WAV file.

use std::path::PathBuf;

use clap::{Args, ValueEnum, value_parser};

use super::{Failure, tick_parser};
use crate::Scenario;

#[derive(Args)]
pub struct Options {
    /// The tick at which to start
    #[arg(long, value_name = "TICK", default_value_t = 0, value_parser = tick_parser())]
    from: u32,
    /// How many ticks to record, at 30 to a second
    #[arg(long, default_value_t = 900, value_parser = value_parser!(u32).range(1..=108_000))]
    ticks: u32,
    /// The WAV file to write
    #[arg(long, value_name = "FILE.wav")]
    out: PathBuf,
    /// Leave all else out
    #[arg(long)]
    only: Option<Part>,
    /// Use these recipes in place of the built-in ones
    #[arg(long, value_name = "FILE.toml")]
    sounds: Option<PathBuf>,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
enum Part {
    Music,
    Effects,
}

#[cfg(feature = "client")]
pub fn run(scenario: Scenario, Options { from, ticks, out, only, sounds }: Options) -> Result<(), Failure> {
    use crate::InputError;
    use crate::client::desktop::listen::{Listener, Sounds};
    use crate::files::Source;

    if !out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("wav")) {
        return Err(InputError::new(out.display(), "the recording's name must end in .wav").into());
    }
    let sounds = sounds.map(|path| Sounds::read(&Source::read(&path)?)).transpose()?.unwrap_or_default();
    let listener = Listener::to(scenario, sounds, only != Some(Part::Effects), only != Some(Part::Music));
    let outcome = listener.map_err(Failure::CannotDraw)?.record(from, ticks, &out);
    Ok(outcome.map_err(|cause| InputError::new(out.display(), format!("cannot be written: {cause}")))?)
}

#[cfg(not(feature = "client"))]
pub fn run(_: Scenario, _: Options) -> Result<(), Failure> {
    Err(Failure::CannotDraw("this build has no `client` feature, so it has no sound".into()))
}
