//! The command line, for any crate's funcons.
//!
//! [`main`] is the whole of `funcon`, with every funcon that is linked into the program:
//!
//! ```no_run
//! fn main() -> std::process::ExitCode {
//!     funcon_core::cli::main()
//! }
//! ```
//!
//! [`language_main`] is the same for the programs of a language. One with commands of its own
//! builds them from the option groups here, which [`clap`] flattens into its parser:
//!
//! ```no_run
//! use funcon_core::cli::{self, Input, RunOptions, clap};
//! use funcon_core::{Encoding, Term};
//!
//! /// Runs a text as a string.
//! #[derive(clap::Parser)]
//! struct Arguments {
//!     #[command(flatten)]
//!     input: Input,
//!     #[command(flatten)]
//!     options: RunOptions,
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     let Arguments { input, options } = clap::Parser::parse();
//!     cli::exit(|| {
//!         let source = input.read(Encoding::Unicode, &options.limits())?;
//!         options.run(&Term::from(source.text()))
//!     })
//! }
//! ```

mod browse;
mod console;
mod coverage;
mod dot;
mod error;
mod explore;
mod files;
mod import;
mod language;
mod options;
mod reading;
mod repl;
mod run;
mod spec;
mod stdin;
mod subject;
mod test;
mod trace;

use std::path::PathBuf;
use std::process::ExitCode;

pub use clap;
use clap::{CommandFactory, FromArgMatches};
pub use console::{Stdout, stdout};
pub use error::{Error, exit};
pub use explore::ExploreOptions;
pub use language::language_main;
pub use options::{Input, LimitOptions};
pub use run::RunOptions;
#[doc(hidden)]
pub use stdin::{Stdin, stdin};
pub use trace::TraceOptions;

use crate::limits::Limits;
use crate::run::Runner;
use subject::Reader;

/// Runs, tests and explains funcon terms.
#[derive(clap::Parser)]
#[command(version, after_help = AFTER_HELP)]
struct Arguments {
    /// Load every `.cbs` file under this folder, and work on programs of its language
    #[arg(long, global = true, value_name = "DIR")]
    spec: Option<PathBuf>,
    /// The semantic function that translates a program [default: start]
    #[arg(long, global = true, value_name = "NAME", requires = "spec")]
    function: Option<String>,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Run a term or a program, and print its output and its result
    Run {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Print the funcon term of a program
    Translate {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        options: LimitOptions,
    },
    /// Run the tests in `.config` files and in folders of them
    Test {
        /// A `.config` file, or a folder to search
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Show each step of a run, with the rule that fired
    Trace {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        options: TraceOptions,
    },
    /// List every outcome that the rules allow
    Explore {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        options: ExploreOptions,
    },
    /// Run terms, and step through them, at a prompt
    Repl {
        #[command(flatten)]
        options: RunOptions,
    },
    /// List every name and alias
    List {
        /// List only the names that contain this text
        text: Option<String>,
    },
    /// Show a name's signature, documentation, rules and source line
    Show {
        /// A funcon, type, entity, alias, sort or semantic function
        name: String,
    },
    /// Find funcons with no rules, productions with no translation, and names declared twice
    Check,
    /// Print the `.cbs` files under a folder as one Rust program
    Import {
        /// The folder of a specification
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// The semantic function that translates a program [default: start]
        #[arg(long, value_name = "NAME")]
        function: Option<String>,
        #[command(flatten)]
        options: LimitOptions,
    },
}

const AFTER_HELP: &str = "\
Examples:
  run -e 'integer-add(1, 2)'
  trace -e 'give(2, print given)'
  explore -e 'tuple(print 1, print 2)'
  show if-true-else

The exit code is 0 on success, 1 for a negative answer such as a failed test, and 2 on an error.";

/// Runs the command that the program's arguments name.
pub fn main() -> ExitCode {
    let matches = Arguments::command()
        .name(program_name())
        .mut_subcommands(reading::offer_flag)
        .get_matches();
    let Arguments { spec, function, command } =
        Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    exit(|| match (spec, &command) {
        (None, _) => command.execute(Reader::default()),
        (Some(folder), Command::Check) => spec::check(&folder, &command.limits()),
        (Some(folder), _) => {
            let spec = spec::load(&folder, &command.limits())?;
            command.execute(Reader {
                spec: Some(&spec),
                function: function.as_deref(),
                coverage: None,
            })
        }
    })
}

fn program_name() -> String {
    let path = PathBuf::from(std::env::args_os().next().unwrap_or_default());
    path.file_stem().map_or("funcon".into(), |stem| stem.to_string_lossy().into_owned())
}

impl Command {
    fn limits(&self) -> Limits {
        match self {
            Self::Run { options, .. } | Self::Test { options, .. } | Self::Repl { options } => {
                options.limits()
            }
            Self::Translate { options, .. } => options.limits(),
            Self::Trace { options, .. } => options.limits(),
            Self::Explore { options, .. } => options.limits(),
            Self::Import { options, .. } => options.limits(),
            Self::List { .. } | Self::Show { .. } | Self::Check => Limits::default(),
        }
    }

    fn execute(self, reader: Reader) -> Result<ExitCode, Error> {
        match self {
            Self::Run { input, options } => {
                let reader = reader.counting(&options);
                let (runner, term) = reader.input(&input, &options.limits(), options.runner())?;
                options.run_on(runner, &term)
            }
            Self::Translate { input, options } => {
                language::print(&reader.input(&input, &options.limits(), Runner::new())?.1)
            }
            Self::Trace { input, options } => {
                let (runner, term) = reader.input(&input, &options.limits(), options.runner())?;
                options.trace_on(runner, &term, matches!(reader.language(), Ok(Some(_))))
            }
            Self::Explore { input, options } => {
                let (runner, term) = reader.input(&input, &options.limits(), options.runner())?;
                options.explore_on(runner, &term)
            }
            Self::Test { paths, options } => test::run(&paths, &options, reader.counting(&options)),
            Self::Repl { options } => repl::run(&options, reader.counting(&options)),
            Self::List { text } => browse::list(text.as_deref().unwrap_or_default(), reader.spec),
            Self::Show { name } => browse::show(&name, reader.spec),
            Self::Check => browse::check(),
            Self::Import { folder, function, options } => {
                import::run(&folder, function.as_deref(), &options.limits())
            }
        }
    }
}
