//! Our side of the supervisors: one for each call in progress, kept for the next call.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::{env, thread};

use liel_engine::{Budget, Stop};

use super::group;
use super::supervisor::{ARGUMENT, Job, Report, TICK};

pub fn failed(error: impl std::error::Error + Send + Sync + 'static) -> Stop {
    Stop::Failed(Box::new(error))
}

#[derive(Default)]
pub struct Pool {
    idle: Mutex<Vec<Supervisor>>,
}

impl Pool {
    /// Has a job done. When this returns, none of the job's processes or files is left.
    pub fn run(&self, job: &Job, budget: &mut Budget) -> Result<Report, Stop> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut supervisor = spare.map_or_else(Supervisor::start, Ok).map_err(failed)?;
        let report = supervisor.run(job, budget);
        if report.is_ok() {
            idle().push(supervisor);
        }
        // A scheduler signals all our processes at once, and the prover's death is then no error.
        budget.poll().and(report)
    }
}

struct Supervisor {
    process: Child,
    reports: Receiver<String>,
}

impl Supervisor {
    fn start() -> io::Result<Self> {
        // This link still works after a rebuild has replaced the binary during a long run.
        let link = Path::new("/proc/self/exe");
        let program = if link.exists() {
            link.into()
        } else {
            env::current_exe()?
        };
        let mut command = Command::new(program);
        command.arg(ARGUMENT);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        // Outside our group, it outlives a signal to that group.
        let mut process = group::spawn_leader(&mut command)?;
        let lines = BufReader::new(process.stdout.take().expect("it is piped")).lines();
        let (sender, reports) = mpsc::channel();
        let supervisor = Supervisor { process, reports };
        let forward = move || {
            lines
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        };
        thread::Builder::new().spawn(forward)?;
        Ok(supervisor)
    }

    fn run(&mut self, job: &Job, budget: &mut Budget) -> Result<Report, Stop> {
        let line = serde_json::to_string(job).map_err(failed)? + "\n";
        let jobs = self.process.stdin.as_mut().expect("it is piped");
        jobs.write_all(line.as_bytes()).map_err(failed)?;
        loop {
            match self.reports.recv_timeout(TICK) {
                Ok(report) => return serde_json::from_str(&report).map_err(failed),
                Err(RecvTimeoutError::Timeout) => budget.poll()?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(failed(io::Error::other(
                        "the process that watched it has died",
                    )));
                }
            }
        }
    }
}

impl Drop for Supervisor {
    fn drop(&mut self) {
        // This closes its standard input first, upon which it cleans up and ends.
        let _ = self.process.wait();
    }
}
