//! Holds back signals such as Ctrl-C, so that a command can tidy up first.

use anyhow::Result;
use signal_hook::consts::signal;
use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The signals that end or suspend a program from outside.
#[cfg(unix)]
const SIGNALS: [c_int; 12] = {
    use signal::*;
    [SIGHUP, SIGINT, SIGQUIT, SIGABRT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM, SIGPROF, SIGTSTP]
};
#[cfg(not(unix))]
const SIGNALS: [c_int; 2] = [signal::SIGINT, signal::SIGTERM];

/// Holds the latest signal that was caught, or 0.
pub struct Interrupt(Arc<AtomicUsize>);

impl Interrupt {
    /// From now on, signals wait for [`Interrupt::deliver`].
    pub fn catch() -> Result<Interrupt> {
        let caught = Arc::new(AtomicUsize::new(0));
        for signal in SIGNALS {
            signal_hook::flag::register_usize(signal, Arc::clone(&caught), signal as usize)?;
        }
        Ok(Interrupt(caught))
    }

    pub fn is_pending(&self) -> bool {
        self.0.load(Ordering::SeqCst) != 0
    }

    /// Lets a signal that came have its usual effect. This returns only if the signal suspended the program, or there was none.
    pub fn deliver(&self) -> Result<()> {
        match self.0.swap(0, Ordering::SeqCst) {
            0 => Ok(()),
            signal => Ok(signal_hook::low_level::emulate_default_handler(signal as c_int)?),
        }
    }
}
