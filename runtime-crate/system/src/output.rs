//! Standard output: std's in a host crate, buffered in an executable, captured in a batch.

use super::panics::Exit;
use std::cell::RefCell;
use std::fmt;
use std::io::{self, ErrorKind, Write};
use std::sync::{Mutex, OnceLock, PoisonError};

const BUFFER_BYTES: usize = 32 << 10;

/// How many bytes may wait in [`PENDING`]. Unset in a host crate.
static PATIENCE: OnceLock<usize> = OnceLock::new();
static PENDING: Mutex<Vec<u8>> = Mutex::new(Vec::new());

thread_local! {
    static CAPTURED: RefCell<Option<Vec<u8>>> = const { RefCell::new(None) };
}

/// Like [`std::print!`], but a generated executable buffers it, and a closed pipe ends it quietly.
#[macro_export]
macro_rules! print {
    ($($argument:tt)*) => {
        $crate::output::print_arguments(::std::format_args!($($argument)*), false)
    };
}

/// Like `print!`, and ends the line.
///
/// ```
/// vsc_runtime::println!("{} rows", 3);
/// ```
#[macro_export]
macro_rules! println {
    () => {
        $crate::print!("\n")
    };
    ($($argument:tt)*) => {
        $crate::output::print_arguments(::std::format_args!($($argument)*), true)
    };
}

#[doc(hidden)]
pub fn print_arguments(text: fmt::Arguments<'_>, end_line: bool) {
    let ending = if end_line { "\n" } else { "" };
    let append = |buffer: &mut Vec<u8>| {
        // Writing to memory cannot fail.
        let _ = buffer.write_fmt(text);
        buffer.extend_from_slice(ending.as_bytes());
    };
    if CAPTURED.with_borrow_mut(|captured| captured.as_mut().map(append).is_some()) {
        return;
    }
    let Some(&patience) = PATIENCE.get() else {
        return std::print!("{text}{ending}");
    };
    let mut pending = PENDING.lock().unwrap_or_else(PoisonError::into_inner);
    append(&mut pending);
    if pending.len() > patience {
        drain(&mut pending);
    }
}

/// Makes this process a generated executable: output is buffered unless it goes to a terminal,
/// and [`exit`] unwinds. The caller must [`flush`] before it ends.
pub fn take_over() {
    PATIENCE.get_or_init(|| {
        if io::IsTerminal::is_terminal(&io::stdout()) {
            0
        } else {
            BUFFER_BYTES
        }
    });
}

/// Whether this process is a generated executable, rather than a host crate's.
pub fn is_executable() -> bool {
    PATIENCE.get().is_some()
}

/// Writes out what has been printed. Call it before waiting or writing to stderr.
pub fn flush() {
    drain(&mut PENDING.lock().unwrap_or_else(PoisonError::into_inner));
}

/// As [`flush`], from a thread that may be in the middle of printing.
pub(super) fn flush_unless_busy() {
    if let Ok(mut pending) = PENDING.try_lock()
        && !pending.is_empty()
    {
        drain(&mut pending);
    }
}

fn drain(pending: &mut Vec<u8>) {
    write_now(pending);
    pending.clear();
}

/// Writes to stdout in one piece. A failure ends the process, quietly if the reader has left.
pub fn write_now(bytes: &[u8]) {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => std::process::exit(0),
        Err(error) => {
            let _ = writeln!(
                io::stderr(),
                "error: cannot write to standard output: {error}"
            );
            std::process::exit(1)
        }
    }
}

/// Collects what this thread prints during `body`, which must catch its own panics.
pub fn capture<R>(body: impl FnOnce() -> R) -> (R, Vec<u8>) {
    let outer = CAPTURED.replace(Some(Vec::new()));
    let result = body();
    (result, CAPTURED.replace(outer).unwrap_or_default())
}

/// Ends a generated executable with status 0, keeping what it printed. In a batch, it ends only
/// this file's run.
///
/// # Panics
/// In any other program, whose process is not ours to end.
#[track_caller]
pub fn exit() -> ! {
    if is_executable() {
        std::panic::resume_unwind(Box::new(Exit));
    }
    panic!("the program called `exit`")
}

/// The lines and columns of the terminal on standard output.
#[cfg(unix)]
pub fn terminal_size() -> Option<(usize, usize)> {
    let mut size = libc::winsize {
        ws_row: 0,
        ws_col: 0,
        ws_xpixel: 0,
        ws_ypixel: 0,
    };
    // SAFETY: this request writes one `winsize`, or nothing if it fails.
    unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &raw mut size) };
    (size.ws_row > 1 && size.ws_col > 0).then(|| (size.ws_row.into(), size.ws_col.into()))
}

#[cfg(not(unix))]
pub fn terminal_size() -> Option<(usize, usize)> {
    None
}
