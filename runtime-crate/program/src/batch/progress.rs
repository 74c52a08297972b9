//! What a batch shows: each file's output and errors, a progress bar, and a summary.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::plan::{Job, Plan};
use crate::{is_smart_terminal, print_error, write_stderr};
use vsc_system::output;

const BAR_WIDTH: usize = 24;
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

pub(super) struct Progress<'a> {
    plan: &'a Plan,
    started: Instant,
    has_bar: bool,
    /// Whoever holds this may write.
    tally: Mutex<Tally>,
}

#[derive(Default)]
struct Tally {
    finished: usize,
    failed: usize,
    /// When the bar was drawn, if it is on the screen.
    drawn: Option<Instant>,
}

impl<'a> Progress<'a> {
    pub(super) fn start(plan: &'a Plan) -> Self {
        plan.unreadable
            .iter()
            .for_each(|message| print_error(message));
        let has_bar = is_smart_terminal();
        let progress = Self {
            plan,
            started: Instant::now(),
            has_bar,
            tally: Mutex::default(),
        };
        progress.draw(&mut progress.tally());
        progress
    }

    pub(super) fn record(&self, job: &Job, printed: &[u8], outcome: Result<(), String>) {
        let mut tally = self.tally();
        tally.finished += 1;
        if !printed.is_empty() {
            tally.erase_bar();
            output::write_now(printed);
            // The next file's output, or the bar, starts on a line of its own.
            if !printed.ends_with(b"\n") {
                output::write_now(b"\n");
            }
        }
        if let Err(message) = outcome {
            tally.failed += 1;
            tally.erase_bar();
            print_error(&format!("{}: {message}", job.input.display()));
        }
        self.draw(&mut tally);
    }

    /// Prints the summary, and says whether all went well.
    pub(super) fn finish(self) -> bool {
        let mut tally = self.tally();
        tally.erase_bar();
        let done = tally.finished - tally.failed;
        let failed = tally.failed + self.plan.unreadable.len();
        let mut summary = format!("{done} done, {failed} failed");
        for (count, what) in [
            (self.plan.existing, "existing"),
            (self.plan.other_files, "non-image"),
        ] {
            if count > 0 {
                summary += &format!(", {count} {what} skipped");
            }
        }
        write_stderr(&format!(
            "{summary} in {:.1} s\n",
            self.started.elapsed().as_secs_f64()
        ));
        failed == 0
    }

    fn tally(&self) -> MutexGuard<'_, Tally> {
        self.tally.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn draw(&self, tally: &mut Tally) {
        if self.has_bar
            && tally
                .drawn
                .is_none_or(|drawn| drawn.elapsed() >= REDRAW_INTERVAL)
        {
            let line = bar(tally.finished, self.plan.jobs.len(), self.started.elapsed());
            // Wrapping is off meanwhile: in a narrow window, a wrapped bar could not be erased.
            write_stderr(&format!("{ERASE_LINE}\x1b[?7l{line}\x1b[?7h"));
            tally.drawn = Some(Instant::now());
        }
    }
}

impl Tally {
    fn erase_bar(&mut self) {
        if self.drawn.take().is_some() {
            write_stderr(ERASE_LINE);
        }
    }
}

fn bar(finished: usize, total: usize, elapsed: Duration) -> String {
    let filled = "#".repeat(BAR_WIDTH * finished / total.max(1));
    let line = format!("[{filled:-<BAR_WIDTH$}] {finished}/{total}");
    if finished == 0 {
        return line;
    }
    let rate = finished as f64 / elapsed.as_secs_f64();
    let left = ((total - finished) as f64 / rate).ceil() as u64;
    let (hours, minutes, seconds) = (left / 3600, left / 60 % 60, left % 60);
    format!("{line}  {rate:.1} files/s  {hours}:{minutes:02}:{seconds:02} left")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bar_gives_the_rate_and_the_time_left() {
        assert_eq!(bar(0, 0, Duration::ZERO), "[------------------------] 0/0");
        assert_eq!(
            bar(50, 200, Duration::from_secs(25)),
            "[######------------------] 50/200  2.0 files/s  0:01:15 left"
        );
    }
}
