//! The z3 slot: what realqe does when it is run under the name `z3`.
//!
//! KeYmaera X merges both streams and drops the output of a failed run, so a file that is one goal gets one word and
//! exit 0 whatever happens to it. Any other input is answered command by command. Only a fault in the set-up is an error.

mod arguments;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use self::arguments::{Arguments, Request, USAGE};
use super::guard::{self, Style};
use super::resources::{default_if_unlimited, seconds, size};
use super::smt::{serve, session};
use super::{Exit, Result, files, keep, output};
use crate::session::{Manner, Session, command_names, simplify_for_keymaerax};
use crate::{Dialect, Error, Formula, Options};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);
/// The prover leaves a term as it was if the reply has this.
const DECLINE: &str = "!";
/// Clients such as Why3 look for `Z3 version N`, to choose what they send.
const VERSION: &str = concat!("realqe ", env!("CARGO_PKG_VERSION"), ", in the place of Z3 version 5.5.0\n");

pub(super) fn is_meant(arguments: &[OsString]) -> bool {
    arguments.first().is_some_and(|program| Path::new(program).file_stem().is_some_and(|name| name == "z3"))
}

pub(super) fn run(arguments: &[OsString]) -> Exit {
    answer(&arguments[1..]).unwrap_or_else(|error| {
        output::complain(&error);
        Exit::Usage
    })
}

fn setting<T>(name: &str, parse: impl Fn(&str) -> std::result::Result<T, &'static str>) -> Result<Option<T>> {
    let value = std::env::var_os(name).filter(|value| !value.is_empty());
    value
        .map(|value| parse(&value.to_string_lossy()).map_err(|cause| Error::input(format!("{name}: {cause}"))))
        .transpose()
}

fn switch(text: &str) -> std::result::Result<bool, &'static str> {
    match text {
        "0" => Ok(false),
        "1" => Ok(true),
        _ => Err("expected 0 or 1"),
    }
}

fn answer(words: &[OsString]) -> Result<Exit> {
    let mut options = Options::default();
    let (timeout, memory) = (setting("REALQE_TIMEOUT", seconds)?, setting("REALQE_MEMORY", size)?);
    options.limits.threads =
        setting("REALQE_THREADS", |text| text.parse().map_err(|_| "expected a number"))?.unwrap_or(0);
    options.verifiable = setting("REALQE_VERIFIABLE", switch)?.unwrap_or(false);
    let folder = std::env::var_os("REALQE_KEEP").filter(|path| !path.is_empty()).map(PathBuf::from);
    folder.as_deref().map(files::create_folder).transpose()?;
    let arguments = match arguments::parse(words)? {
        Request::Version => return output::print(VERSION).map(|()| Exit::Yes),
        Request::Help => return output::print(USAGE).map(|()| Exit::Yes),
        Request::Answer(arguments) => arguments,
    };
    options.limits.memory = arguments.memory.or(memory);
    options.limits.timeout = arguments.timeout.unwrap_or(timeout.filter(|_| arguments.soft_timeout.is_none()));
    // A script may lengthen this one.
    let default = (arguments.timeout.is_none() && timeout.is_none()).then_some(DEFAULT_TIMEOUT);
    let soft_timeout = arguments.soft_timeout.or(default).filter(|time| !time.is_zero());

    let script = arguments.file.as_deref().map(files::read_text).transpose()?;
    let is_plain = arguments.parameters.is_empty() && !arguments.prints_model && !arguments.prints_statistics;
    if let Some(script) = script.as_deref().filter(|_| is_plain)
        && let Some(query) = Query::of(script)
    {
        options.limits.timeout = options.limits.timeout.into_iter().chain(soft_timeout).min();
        return query.answer(script, options, folder);
    }
    default_if_unlimited(&mut options.limits);
    let mut session = session(Manner::Z3, options, folder);
    if let Some(time) = soft_timeout {
        session.set_parameter("timeout", &time.as_millis().clamp(1, u32::MAX.into()).to_string())?;
    }
    converse(&mut session, script.as_deref(), &arguments)
}

fn converse(session: &mut Session, script: Option<&str>, arguments: &Arguments) -> Result<Exit> {
    arguments.parameters.iter().try_for_each(|(name, value)| session.set_parameter(name, value))?;
    guard::install(Style::Slot("unknown"));
    match script {
        Some(script) => serve(session, script.as_bytes())?,
        None => serve(session, std::io::stdin().lock())?,
    };
    let statistics = arguments.prints_statistics.then(|| session.statistics());
    let model = session.last_model().filter(|_| arguments.prints_model);
    let closing: String = statistics.into_iter().chain(model).map(|text| text + "\n").collect();
    output::reply(&closing).map(|_| Exit::Yes)
}

/// A file in one of the two forms that KeYmaera X sends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Query {
    Goal,
    Simplification,
}

impl Query {
    fn of(script: &str) -> Option<Self> {
        let names = command_names(script);
        let gives_name = |name: &str| name.starts_with("declare-") || name.starts_with("define-");
        let is_premise = |name: &str| gives_name(name) || matches!(name, "assert" | "set-logic" | "set-info");
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        match &names[..] {
            [before @ .., "check-sat"] | [before @ .., "check-sat", "exit"] => {
                before.iter().all(|name| is_premise(name)).then_some(Self::Goal)
            }
            [before @ .., "simplify"] => before.iter().all(|name| gives_name(name)).then_some(Self::Simplification),
            // A goal whose parentheses do not match.
            _ if script.trim_end().ends_with("(check-sat)") && names.iter().all(|name| is_premise(name)) => {
                Some(Self::Goal)
            }
            _ => None,
        }
    }

    fn answer(self, script: &str, mut options: Options, folder: Option<PathBuf>) -> Result<Exit> {
        guard::install(Style::Slot(if self == Self::Goal { "unknown" } else { DECLINE }));
        options.limits.start();
        guard::arm(&options.limits, false);
        let reply = match self {
            Self::Goal => verdict(script, options, folder)?,
            Self::Simplification => simplify_for_keymaerax(script, &options).unwrap_or(DECLINE.into()),
        };
        output::print(&(reply + "\n")).map(|()| Exit::Yes)
    }
}

fn verdict(script: &str, options: Options, folder: Option<PathBuf>) -> Result<String> {
    let cause = match Formula::parse_as(script, Dialect::SMTLIB).map(|goal| crate::solve(&goal, &options)) {
        Ok(Ok(decision)) => {
            folder.iter().try_for_each(|folder| keep::settled(folder, &decision.proof))?;
            return Ok(decision.verdict.to_string());
        }
        Ok(Err(cause)) => cause,
        // The assertions that can be read may be contradictory by themselves.
        Err(_) if session(Manner::Z3, options, folder.clone()).run(script) == "unsat\n" => return Ok("unsat".into()),
        Err(cause) => cause,
    };
    folder.iter().try_for_each(|folder| keep::open(folder, script, &cause))?;
    Ok("unknown".into())
}
