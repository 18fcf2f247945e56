//! The two pipes to a supervisor, on which we never block past a given time.

pub use self::system::{Pipes, is_abandoned, restore_blocking};

/// Whether a read never joins two writes, on a pipe made for [`Purpose::Batch`].
pub const KEEPS_WRITES_APART: bool = cfg!(target_os = "linux");

/// What the pipes will carry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Once,
    Lines,
    Batch,
}

#[cfg(unix)]
mod system {
    use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read, Write};
    use std::process::Command;
    use std::thread;
    use std::time::{Duration, Instant};

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::io::{Errno, ioctl_fionbio, ioctl_fionread};

    use super::Purpose;

    /// The pause between two looks at the input, where the system cannot say that it was read.
    const NAP: Duration = Duration::from_micros(50);

    /// How long we stay awake for a prover in lines mode. To sleep and be woken can take longer
    /// than a small formula does.
    const SPIN: Duration = Duration::from_micros(50);

    pub struct Pipes {
        purpose: Purpose,
        input: Option<PipeWriter>,
        /// The other side's end of the input, which tells how much is unread.
        far_end: PipeReader,
        output: PipeReader,
        chunk: Box<[u8]>,
    }

    impl Pipes {
        /// Makes them the command's standard input and output.
        pub fn to(command: &mut Command, purpose: Purpose) -> io::Result<Self> {
            let (far_end, input) = io::pipe()?;
            let (output, writer) = output_pipe(purpose)?;
            // A pipe of one page has room only when it is empty, so `poll` says when it was read.
            #[cfg(target_os = "linux")]
            if purpose == Purpose::Lines {
                let _ = rustix::pipe::fcntl_setpipe_size(&input, 1);
            }
            ioctl_fionbio(&input, true)?;
            ioctl_fionbio(&output, true)?;
            command.stdin(far_end.try_clone()?).stdout(writer);
            Ok(Pipes {
                purpose,
                input: Some(input),
                far_end,
                output,
                chunk: vec![0; 1 << 16].into(),
            })
        }

        /// Writes as many of the bytes as there is room for.
        pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let input = self.input.as_mut().ok_or(ErrorKind::BrokenPipe)?;
            Ok(unless_blocked(input.write(bytes))?.unwrap_or(0))
        }

        pub fn close_input(&mut self) {
            self.input = None;
        }

        /// Whether the other side has read all that was written.
        pub fn is_drained(&self) -> io::Result<bool> {
            Ok(ioctl_fionread(&self.far_end)? == 0)
        }

        /// The output that has come, if any has. It is empty at the end.
        pub fn read(&mut self) -> io::Result<Option<&[u8]>> {
            let length = unless_blocked(self.output.read(&mut self.chunk))?;
            Ok(length.map(|length| &self.chunk[..length]))
        }

        /// Waits at most `time` for output, or, with `for_input`, for the input to be read.
        pub fn wait(&mut self, time: Duration, for_input: bool) -> io::Result<()> {
            let wait = match self.purpose {
                Purpose::Lines => spin_then_wait_for,
                Purpose::Once | Purpose::Batch => wait_for,
            };
            let output = PollFd::new(&self.output, PollFlags::IN);
            let Some(input) = self.input.as_ref().filter(|_| for_input) else {
                return wait(&mut [output], time);
            };
            let mut both = [output, PollFd::new(input, PollFlags::OUT)];
            wait(&mut both, time)?;
            if both[0].revents().is_empty() && !self.is_drained()? {
                wait_for(&mut both[..1], NAP)?;
            }
            Ok(())
        }
    }

    fn output_pipe(purpose: Purpose) -> io::Result<(PipeReader, PipeWriter)> {
        #[cfg(target_os = "linux")]
        if purpose == Purpose::Batch {
            use rustix::pipe::{PipeFlags, pipe_with};
            if let Ok((reader, writer)) = pipe_with(PipeFlags::CLOEXEC | PipeFlags::DIRECT) {
                return Ok((reader.into(), writer.into()));
            }
        }
        let _ = purpose;
        io::pipe()
    }

    fn wait_for(pipes: &mut [PollFd<'_>], time: Duration) -> io::Result<()> {
        let time = Timespec::try_from(time).map_err(io::Error::other)?;
        match poll(pipes, Some(&time)) {
            Ok(_) | Err(Errno::INTR) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    fn spin_then_wait_for(pipes: &mut [PollFd<'_>], time: Duration) -> io::Result<()> {
        let began = Instant::now();
        while began.elapsed() < SPIN {
            wait_for(pipes, Duration::ZERO)?;
            if pipes.iter().any(|pipe| !pipe.revents().is_empty()) {
                return Ok(());
            }
            // The prover may be waiting for this core.
            thread::yield_now();
        }
        wait_for(pipes, time)
    }

    fn unless_blocked(result: io::Result<usize>) -> io::Result<Option<usize>> {
        match result {
            Err(error) if error.kind() == ErrorKind::WouldBlock => Ok(None),
            _ => result.map(Some),
        }
    }

    /// For the supervisor: whether nobody can read its output any more.
    pub fn is_abandoned() -> bool {
        let stdout = io::stdout();
        let mut output = [PollFd::new(&stdout, PollFlags::OUT)];
        wait_for(&mut output, Duration::ZERO).is_ok()
            && output[0]
                .revents()
                .intersects(PollFlags::ERR | PollFlags::HUP)
    }

    /// For the supervisor: a prover shares its output, and may have made that non-blocking.
    pub fn restore_blocking() {
        let _ = ioctl_fionbio(io::stdout(), false);
    }
}

/// Enough for the modes in which a supervisor reads all of its input itself.
#[cfg(not(unix))]
mod system {
    use std::io::{self, ErrorKind, PipeWriter, Read, Write};
    use std::process::Command;
    use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
    use std::thread;
    use std::time::Duration;

    use super::Purpose;

    pub struct Pipes {
        input: Option<PipeWriter>,
        output: Receiver<Vec<u8>>,
        arrived: Option<Vec<u8>>,
        chunk: Vec<u8>,
    }

    impl Pipes {
        pub fn to(command: &mut Command, purpose: Purpose) -> io::Result<Self> {
            if purpose == Purpose::Lines {
                return Err(io::Error::other("`mode = \"lines\"` needs Unix"));
            }
            let ((far_end, input), (mut reader, writer)) = (io::pipe()?, io::pipe()?);
            command.stdin(far_end).stdout(writer);
            let (sender, output) = mpsc::sync_channel(16);
            thread::Builder::new().spawn(move || {
                let mut chunk = vec![0; 1 << 16];
                while let Ok(length @ 1..) = reader.read(&mut chunk)
                    && sender.send(chunk[..length].to_vec()).is_ok()
                {}
            })?;
            Ok(Pipes {
                input: Some(input),
                output,
                arrived: None,
                chunk: Vec::new(),
            })
        }

        pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let input = self.input.as_mut().ok_or(ErrorKind::BrokenPipe)?;
            input.write_all(bytes).map(|()| bytes.len())
        }

        pub fn close_input(&mut self) {
            self.input = None;
        }

        pub fn is_drained(&self) -> io::Result<bool> {
            Ok(true)
        }

        pub fn read(&mut self) -> io::Result<Option<&[u8]>> {
            Ok(self.arrived.take().map(|chunk| {
                self.chunk = chunk;
                &self.chunk[..]
            }))
        }

        pub fn wait(&mut self, time: Duration, _: bool) -> io::Result<()> {
            self.arrived = match self.output.recv_timeout(time) {
                Err(RecvTimeoutError::Timeout) => None,
                chunk => Some(chunk.unwrap_or_default()),
            };
            Ok(())
        }
    }

    pub fn is_abandoned() -> bool {
        false
    }

    pub fn restore_blocking() {}
}
