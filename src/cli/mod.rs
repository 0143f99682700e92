//! The command line.

mod bench;
mod duel;
mod list;
mod listen;
mod serve;
mod sim;
mod sweep;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand, value_parser};

use crate::autopilot::Style;
use crate::net::guest::Invitation;
use crate::net::{address, protocol};
use crate::scenario::link;
use crate::sim::core::limits::TICK;
use crate::{InputError, Scenario};

const EXPECTATION_FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;

/// A 2D action game about a lantern, the dark, and lights that are bait. With no command, opens the title screen.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Play a scenario in a window
    Play {
        #[command(flatten)]
        what: What,
        /// Start with the inspector open
        #[arg(long)]
        inspector: bool,
    },
    /// Make an arena in the editor
    Edit {
        /// What to start from: a built-in scenario's name, a scenario file or a link [default: a blank cave]
        what: Option<String>,
    },
    /// Print a link that holds a whole scenario, for the browser or for any command that takes one
    Share {
        /// A built-in scenario's name (see `list`) or a scenario file
        #[arg(value_name = "FILE")]
        what: String,
        /// The address of the page that is to play it
        #[arg(long, value_name = "URL", default_value = link::USUAL_PAGE)]
        page: url::Url,
    },
    /// Run a scenario with no window or GPU, and print what happens as JSON Lines
    Sim {
        #[command(flatten)]
        what: What,
        #[command(flatten)]
        options: sim::Options,
    },
    /// Draw one tick of a scenario as a player would see it
    Shot {
        #[command(flatten)]
        what: What,
        #[command(flatten)]
        picture: Picture,
        /// Draw the inspector too
        #[arg(long)]
        inspector: bool,
    },
    /// Write what a player would hear to a WAV file
    Listen {
        #[command(flatten)]
        what: What,
        #[command(flatten)]
        options: listen::Options,
    },
    /// Have the bot play a scenario on many seeds and with different numbers, and print how it fares
    Sweep(sweep::Options),
    /// Run a co-op server, with no window or GPU
    Serve(serve::Options),
    /// Join a co-op game
    Join {
        /// A host, a host and a port, or a ws:// or wss:// URL
        #[arg(value_name = "ADDR", value_parser = address::to_join)]
        url: String,
        /// What the others see you as
        #[arg(long, value_parser = protocol::check_name)]
        name: Option<String>,
        /// The server's password. LURELIGHT_PASSWORD does the same, out of other users' sight
        #[arg(long, value_parser = protocol::check_password)]
        password: Option<String>,
        /// Start with the inspector open
        #[arg(long)]
        inspector: bool,
    },
    /// Print the built-in scenarios, the tuning presets, the kinds and the tile letters
    List,
    /// Work out the blows in a case file, and print a line of JSON for each
    Duel {
        #[arg(value_name = "FILE.jsonl")]
        file: PathBuf,
    },
    /// Run the benchmarks
    Bench {
        /// Only these rows
        #[arg(value_name = "ROW", value_parser = PossibleValuesParser::new(bench::names()))]
        only: Vec<String>,
        /// Print a line of JSON for each
        #[arg(long)]
        json: bool,
    },
}

#[derive(Args)]
struct What {
    /// A built-in scenario's name (see `list`), a scenario file, a link, a save or a replay
    what: String,
    /// Use this seed instead of the scenario's
    #[arg(long)]
    seed: Option<u64>,
    #[command(flatten)]
    numbers: Numbers,
    /// Let the bot play
    #[arg(long)]
    autopilot: bool,
    /// Let the bot play, in this style
    #[arg(long, ignore_case = true)]
    style: Option<Style>,
}

#[derive(Args, Clone)]
struct Numbers {
    /// Lay a preset (classic, lamplighter) or a tuning file over the scenario's numbers
    #[arg(long, value_name = "PRESET|FILE")]
    tuning: Vec<String>,
    /// Lay one number over all else, such as worm.health=80. It may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

#[derive(Args)]
struct Picture {
    /// The tick to draw
    #[arg(long, default_value_t = 0, value_parser = tick_parser())]
    tick: u32,
    /// The PNG file to write
    #[arg(long, value_name = "FILE.png")]
    out: PathBuf,
    /// The picture's size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = parse_size)]
    size: [u32; 2],
    /// Draw this many, two ticks apart, as FILE.0000.png and so on
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..10_000))]
    frames: u32,
    /// Leave out the meters, the tray and all words
    #[arg(long)]
    bare: bool,
}

impl What {
    fn open(&self) -> Result<Scenario, InputError> {
        let Numbers { tuning, set } = &self.numbers;
        let scenario =
            tuning.iter().try_fold(Scenario::open(&self.what)?, |scenario, name| scenario.with_tuning(name))?;
        let scenario = set.iter().try_fold(scenario, |scenario, setting| scenario.with_number(setting))?;
        let scenario =
            self.style.or(self.autopilot.then_some(Style::Careful)).into_iter().fold(scenario, Scenario::with_bot);
        Ok(match self.seed {
            Some(seed) => scenario.with_seed(seed),
            None => scenario,
        })
    }
}

fn tick_parser() -> impl clap::builder::TypedValueParser<Value = u32> {
    value_parser!(u32).range(..=TICK.1 as i64)
}

fn parse_size(text: &str) -> Result<[u32; 2], &'static str> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (64..=4096).contains(side));
    let (width, height) = text.split_once(['x', 'X']).unwrap_or_default();
    side(width).zip(side(height)).map(Into::into).ok_or("expected a size like 1280x720, each side from 64 to 4096")
}

#[derive(thiserror::Error, Debug)]
enum Failure {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    #[error("{0}; `lurelight sim` runs a scenario without a window or GPU")]
    CannotDraw(String),
    #[error("{0}")]
    CannotServe(String),
}

/// Runs the `lurelight` command with the process's arguments.
pub fn run() -> ExitCode {
    match execute(Cli::parse().command) {
        Ok(code) => code,
        // The reader, such as `head`, has all that it wants.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            tell(&format!("error: {failure}"));
            ExitCode::from(BAD_INPUT)
        }
    }
}

/// Unlike `eprintln!`, it does not panic once the reader has gone, as in `2>&1 | head`.
fn tell(line: &str) {
    writeln!(io::stderr(), "{line}").ok();
}

fn execute(command: Option<Command>) -> Result<ExitCode, Failure> {
    let mut out = io::BufWriter::new(io::stdout());
    let mut code = ExitCode::SUCCESS;
    match command {
        Some(Command::Sim { what, options }) => {
            let failures = sim::run(&what.open()?, &options, &mut out)?;
            for failure in &failures {
                tell(&format!("expectation failed: {failure}"));
                code = ExitCode::from(EXPECTATION_FAILED);
            }
        }
        Some(Command::Duel { file }) => duel::run(&file)?.iter().try_for_each(|line| sim::print(&mut out, line))?,
        Some(Command::Sweep(options)) => sweep::run(&options, &mut out)?,
        Some(Command::Share { what, page }) => {
            writeln!(out, "{}", link::write(page.as_str(), &Scenario::open(&what)?.to_an_arena()?))?;
        }
        Some(Command::Edit { what }) => {
            code = draw(what.as_deref().map(Scenario::open).transpose()?, None, Tool::Editor, None)?;
        }
        Some(Command::Listen { what, options }) => listen::run(what.open()?, options)?,
        Some(Command::List) => list::print(&mut out)?,
        Some(Command::Bench { only, json }) => bench::run(&only, json, &mut out)?,
        Some(Command::Play { what, inspector }) => {
            code = draw(Some(what.open()?), None, Tool::inspector_if(inspector), None)?
        }
        Some(Command::Serve(options)) => serve::run(options, &mut out)?,
        Some(Command::Join { url, name, password, inspector }) => {
            code = draw(
                None,
                Some(Invitation { url, name, password: serve::password(password)? }),
                Tool::inspector_if(inspector),
                None,
            )?;
        }
        Some(Command::Shot { what, picture, inspector }) => {
            code = draw(Some(what.open()?), None, Tool::inspector_if(inspector), Some(picture))?
        }
        None => code = draw(None, None, Tool::None, None)?,
    }
    out.flush()?;
    Ok(code)
}

/// What is open as the window starts.
#[derive(PartialEq)]
enum Tool {
    None,
    Inspector,
    Editor,
}

impl Tool {
    fn inspector_if(is_asked_for: bool) -> Self {
        if is_asked_for { Self::Inspector } else { Self::None }
    }
}

#[cfg(feature = "client")]
fn draw(
    scenario: Option<Scenario>,
    invitation: Option<Invitation>,
    tool: Tool,
    shot: Option<Picture>,
) -> Result<ExitCode, Failure> {
    use crate::client::desktop::{self, Shot};

    let shot = shot.map(|it| Shot::new(it.tick, it.out, it.size.into(), it.frames, it.bare)).transpose()?;
    let (inspector, editor) = (tool == Tool::Inspector, tool == Tool::Editor);
    desktop::run(crate::client::Launch { scenario, invitation, inspector, editor }, shot).map_err(Failure::CannotDraw)
}

#[cfg(not(feature = "client"))]
fn draw(_: Option<Scenario>, _: Option<Invitation>, _: Tool, _: Option<Picture>) -> Result<ExitCode, Failure> {
    Err(Failure::CannotDraw("this build has no `client` feature, so it cannot draw".into()))
}
