//! The process that runs provers for us, and cleans up after them even when we cannot.
//!
//! A supervisor is this program started again with [`ARGUMENT`]. It reads a [`Job`] a line from
//! standard input and answers each with a [`Report`]. When standard input closes, as it does on a
//! time-out and however we die, the supervisor ends the prover, removes its files and exits.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::entry::FILE;
use super::group::Group;

/// The one argument that makes this program a supervisor.
pub(crate) const ARGUMENT: &str = "--supervisor";

/// The most bytes that a prover may write for one problem.
pub(super) const MAX_OUTPUT: usize = 8 << 20;

/// How often limits are looked at. An answer is passed on at once.
pub(super) const TICK: Duration = Duration::from_millis(10);

/// One call of a prover.
#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    pub command: Vec<String>,
    /// The working folder.
    pub folder: PathBuf,
    pub file_name: String,
    /// What that file holds. It is the prover's standard input too.
    pub problem: String,
    pub memory: Option<usize>,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Report {
    /// The output is standard output and standard error together.
    Ended {
        output: String,
        status: String,
    },
    Memory,
    Flood,
    NotRun(String),
}

enum Event {
    Exited(io::Result<ExitStatus>),
    /// The output has ended, or passed [`MAX_OUTPUT`].
    Wrote(Vec<u8>),
}

/// Does jobs until standard input closes, or `interrupt` is raised during one.
pub(crate) fn serve(interrupt: &AtomicBool) -> io::Result<()> {
    let (sender, jobs) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut lines = io::stdin().lines().map_while(Result::ok);
        lines.try_for_each(|line| sender.send(line))
    })?;
    while let Ok(line) = jobs.recv() {
        let report = match run(&serde_json::from_str(&line)?, &jobs, interrupt) {
            Ok(Some(report)) => report,
            Ok(None) => break,
            Err(error) => Report::NotRun(error.to_string()),
        };
        writeln!(io::stdout(), "{}", serde_json::to_string(&report)?)?;
    }
    Ok(())
}

/// Gives no report if the job was called off.
fn run(job: &Job, jobs: &Receiver<String>, interrupt: &AtomicBool) -> io::Result<Option<Report>> {
    // It is dropped after the group, so that nobody writes to it any more.
    let scratch = tempfile::Builder::new().prefix("liel-").tempdir()?;
    let (output, writer) = io::pipe()?;
    let mut command = prepare(job, scratch.path())?;
    command.stdout(writer.try_clone()?).stderr(writer);
    let (sender, events) = mpsc::channel();
    let on_exit = sender.clone();
    let mut group = Group::start(command, move |status| {
        drop(on_exit.send(Event::Exited(status)))
    })?;
    thread::Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        // What came before a failed read is all the output that there is.
        let _ = output.take(MAX_OUTPUT as u64 + 1).read_to_end(&mut bytes);
        sender.send(Event::Wrote(bytes))
    })?;

    let (mut status, mut output) = (None, None);
    loop {
        match events.recv_timeout(TICK) {
            Ok(Event::Wrote(bytes)) if bytes.len() > MAX_OUTPUT => return Ok(Some(Report::Flood)),
            Ok(Event::Wrote(bytes)) => output = Some(bytes),
            Ok(Event::Exited(exit)) => {
                status = Some(exit?.to_string());
                // Its children may hold the pipe open.
                group.end();
            }
            Err(_) if interrupt.load(Ordering::Relaxed) => return Ok(None),
            Err(_) if jobs.try_recv() == Err(TryRecvError::Disconnected) => return Ok(None),
            Err(_) if job.memory.is_some_and(|most| group.memory() > most) => {
                return Ok(Some(Report::Memory));
            }
            Err(_) => {}
        }
        if let (Some(status), Some(output)) = (&status, &output) {
            return Ok(Some(Report::Ended {
                output: String::from_utf8_lossy(output).into(),
                status: status.clone(),
            }));
        }
    }
}

/// Writes the problem into `scratch`, and points the command at it.
fn prepare(job: &Job, scratch: &Path) -> io::Result<Command> {
    let file = scratch.join(&job.file_name);
    fs::write(&file, &job.problem)?;
    let (program, arguments) = job
        .command
        .split_first()
        .ok_or(io::ErrorKind::InvalidInput)?;
    let with_file = |word: &String| {
        let pieces: Vec<OsString> = word.split(FILE).map(OsString::from).collect();
        pieces.join(file.as_os_str())
    };
    let mut command = Command::new(program);
    command.args(arguments.iter().map(with_file));
    command.current_dir(&job.folder).env("TMPDIR", scratch);
    command.stdin(File::open(&file)?);
    Ok(command)
}
