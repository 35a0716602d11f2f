//! `realqe-check`: reads the files, calls the library, and prints the verdict.

#![forbid(unsafe_code)]

mod arguments;

use arguments::{Arguments, USAGE};
use realqe_certificate::MAX_BYTES;
use realqe_checker::{Claim, Division, Failure, Input, Options, check};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The values are the exit codes.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    Accepted = 0,
    Rejected = 1,
    Error = 2,
    Unknown = 3,
}

fn main() -> ExitCode {
    let mut arguments = Arguments::default();
    let parsed = arguments.parse(std::env::args_os().skip(1));
    let (verdict, message) = match parsed {
        _ if arguments.help => (Verdict::Accepted, USAGE.trim_end().into()),
        _ if arguments.version => (Verdict::Accepted, concat!("realqe-check ", env!("CARGO_PKG_VERSION")).into()),
        Err(cause) => (Verdict::Error, format!("{cause}; see --help")),
        Ok(()) => run(&arguments).unwrap_or_else(|cause| (Verdict::Error, cause)),
    };
    let printed = if arguments.json && !arguments.help && !arguments.version {
        let name = format!("{verdict:?}").to_lowercase();
        writeln!(std::io::stdout(), r#"{{"verdict":"{name}","message":"{}"}}"#, escaped(&message))
    } else if verdict == Verdict::Error {
        writeln!(std::io::stderr(), "realqe-check: {message}")
    } else {
        writeln!(std::io::stdout(), "{message}")
    };
    // A reader that has gone away does not change the verdict, but output that is lost must not pass unnoticed.
    if let Some(error) = printed.err().filter(|error| error.kind() != std::io::ErrorKind::BrokenPipe) {
        _ = writeln!(std::io::stderr(), "realqe-check: cannot print the verdict: {error}");
        return ExitCode::from(Verdict::Error as u8);
    }
    ExitCode::from(verdict as u8)
}

fn run(arguments: &Arguments) -> Result<(Verdict, String), String> {
    let missing = "a certificate, --problem and --answer are all needed; see --help";
    let given = |path: &Option<PathBuf>| path.as_deref().map(text).transpose();
    let (problem, answer) = given(&arguments.problem)?.zip(given(&arguments.answer)?).ok_or(missing)?;
    let (assumption, point) = (given(&arguments.assumption)?, given(&arguments.point)?);
    let mut claim = Claim::new(&problem, &answer).division(arguments.division.unwrap_or_default());
    claim = assumption.as_ref().map_or(claim, |assumption| claim.assuming(assumption));
    claim = point.as_ref().map_or(claim, |point| claim.at(point));
    claim = if arguments.partial { claim.partial() } else { claim };

    match check(&bytes(arguments.certificate.as_ref().ok_or(missing)?)?, &claim, &Options::default()) {
        Ok(accepted) => Ok((Verdict::Accepted, format!("accepted: {}{}", accepted.established, provisos(arguments)))),
        Err(failure @ Failure::Rejected { .. }) => Ok((Verdict::Rejected, failure.to_string())),
        Err(failure @ Failure::Limit(_)) => Ok((Verdict::Unknown, failure.to_string())),
        Err(failure @ Failure::Unreadable { input, .. }) => {
            let path = match input {
                Input::Problem => &arguments.problem,
                Input::Assumption => &arguments.assumption,
                Input::Answer => &arguments.answer,
                _ => &arguments.point,
            };
            Err(format!("{:?}: {failure}", path.clone().unwrap_or_default()))
        }
    }
}

fn provisos(arguments: &Arguments) -> String {
    let provisos = [
        (arguments.assumption.is_some(), ", under the assumption"),
        (arguments.division == Some(Division::Zero), ", with t/0 = 0"),
        (arguments.division == Some(Division::False), ", with each atom false that divides by zero"),
        (arguments.partial, "; the answer may have quantifiers"),
    ];
    provisos.iter().filter_map(|&(applies, words)| applies.then_some(words)).collect()
}

/// Reads just past the limit on size, which the library then refuses.
fn bytes(path: &Path) -> Result<Vec<u8>, String> {
    let (mut bytes, limit) = (Vec::new(), MAX_BYTES as u64 + 1);
    let read = match path.to_str() {
        Some("-") => std::io::stdin().take(limit).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes)),
    };
    read.map(|_| bytes).map_err(|error| format!("cannot read {path:?}: {error}"))
}

/// UTF-16 if there is a byte order mark, else UTF-8 if that fits, else Latin-1.
fn text(path: &Path) -> Result<String, String> {
    let (bytes, latin) = (bytes(path)?, |bytes: &[u8]| bytes.iter().copied().map(char::from).collect());
    // A file that was cut off at the limit must not shrink below it.
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xff, 0xfe, ..] if bytes.len() <= MAX_BYTES => u16::from_le_bytes,
        [0xfe, 0xff, ..] if bytes.len() <= MAX_BYTES => u16::from_be_bytes,
        _ => return Ok(String::from_utf8(bytes).unwrap_or_else(|error| latin(error.as_bytes()))),
    };
    let (pairs, odd) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
    text.ok().filter(|_| odd.is_empty()).ok_or(format!("cannot read {path:?}: its UTF-16 is damaged"))
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04x}", c as u32),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
