//! Ctrl-C and SIGTERM. They end the process at once, unless a command has something to save.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::error::INTERRUPTED;

static RAISED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static FATAL: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));

/// Sets the handlers.
pub(crate) fn install() -> io::Result<()> {
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_shutdown(signal, INTERRUPTED.into(), FATAL.clone())?;
        flag::register(signal, RAISED.clone())?;
    }
    // With a handler, a write past `ulimit -f` fails as on a full disk, and does not kill us.
    #[cfg(unix)]
    flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
    Ok(())
}

/// From now on a signal only raises the [`flag()`], and the command must end by itself.
pub(crate) fn catch() {
    FATAL.store(false, Ordering::SeqCst);
}

/// The flag that searches watch.
pub(crate) fn flag() -> &'static AtomicBool {
    &RAISED
}

/// Whether a signal has come.
pub(crate) fn raised() -> bool {
    RAISED.load(Ordering::Relaxed)
}
