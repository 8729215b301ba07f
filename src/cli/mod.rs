//! The command line: the same engine as the page, for checking and batch work.

mod error;
mod fit;
mod input;
mod text;

use std::io::Write;
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser};

use crate::answer::solve_with;
use crate::model::Settings;
use crate::sheet::MAX_SAMPLES;
use crate::solve::{Method, Options};
use crate::{Error, link};
use error::bad_input;

/// Probability of failure and probabilistic design of mechanical parts.
#[derive(Parser)]
#[command(
    name = "pfail",
    version,
    after_help = "Exit status: 0 answered, 2 bad input, 3 the method or the `find` has no answer."
)]
enum Command {
    /// Solve a sheet
    Solve(Solve),
    /// Turn a sheet into its link, or a link into its sheet
    Link {
        /// A .pf file, a link, or - for standard input
        #[arg(value_name = "FILE_OR_URL")]
        source: String,
        /// The address of a Pfail site, to put before the link's #
        #[arg(long, value_name = "URL")]
        site: Option<String>,
    },
    /// Fit distributions to a column of test data
    Fit(fit::Arguments),
}

#[derive(Args)]
struct Solve {
    /// A .pf file, a link, or - for standard input
    file: String,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    /// The method, in place of the sheet's; auto chooses one and checks it [default: auto]
    #[arg(long, ignore_case = true, value_parser = method_parser())]
    method: Option<Method>,
    /// Monte Carlo samples, such as 1e7, in place of the sheet's
    #[arg(long, value_name = "N", value_parser = sample_count)]
    samples: Option<u64>,
    /// The random seed, in place of the sheet's
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Threads to use; the results do not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.map(Method::key))
        .map(|key| Method::from_key(&key).unwrap_or_default())
}

fn sample_count(text: &str) -> Result<u64, String> {
    match text.replace('_', "").parse::<f64>() {
        Ok(count) if (1.0..=MAX_SAMPLES).contains(&count) && count.fract() == 0.0 => Ok(count as u64),
        _ => Err("give a whole number from 1 to 1e11".into()),
    }
}

/// Runs the command line. It is not part of the public interface.
pub fn run() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Solve(arguments) => solve(&arguments),
        Command::Fit(arguments) => fit::run(&arguments),
        Command::Link { source, site } => convert(&source, site.as_deref().unwrap_or("")),
    };
    match outcome {
        Ok(output) => match std::io::stdout().write_all(output.as_bytes()) {
            // A reader such as `head` may stop early.
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
                complain(&format!("error: {error}"), 1)
            }
            _ => ExitCode::SUCCESS,
        },
        Err(Error::BadInput(message)) => complain(&message, 2),
        Err(Error::NoAnswer(message)) => complain(&message, 3),
    }
}

fn complain(message: &str, status: u8) -> ExitCode {
    // With standard error closed too, only the status is left to tell.
    let _ = writeln!(std::io::stderr(), "{}", text::printable(message.trim_end()));
    ExitCode::from(status)
}

fn solve(arguments: &Solve) -> Result<String, Error> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let answer = solve_with(&input::read(&arguments.file)?.sheet, |Options { settings, .. }| Options {
        method: arguments.method.unwrap_or(settings.method),
        settings: Settings {
            samples: arguments.samples.unwrap_or(settings.samples),
            seed: arguments.seed.unwrap_or(settings.seed),
            ..settings
        },
        threads: arguments.threads.map_or_else(cores, usize::from),
    })?;
    Ok(if arguments.json { answer.json() + "\n" } else { text::printable(&text::report(&answer)) })
}

fn convert(source: &str, site: &str) -> Result<String, Error> {
    let input = input::read(source)?;
    if input.was_link {
        return Ok(input.sheet);
    }
    let fragment = link::encode(&input.sheet);
    // A link that would not open again must not be handed out.
    link::decode(&fragment).map_err(bad_input)?;
    Ok(format!("{}#{fragment}\n", site.trim_end_matches('#')))
}
