//! The progress of a long job, drawn on standard error when that is a terminal.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressDrawTarget, ProgressFinish, ProgressStyle};
use zipwright::Progress;

use crate::interrupt;
use crate::options::SharedOptions;
use crate::terminal::Escaped;

const TEMPLATE: &str = "{bar:24} {percent:>3}% {bytes:>10} {bytes_per_sec:>12}  {wide_msg}";
const REDRAW_AFTER: Duration = Duration::from_millis(100);

/// A progress callback for a bulk call. It also cancels the call on Ctrl-C.
///
/// The bar leaves the screen when the callback is dropped.
pub fn callback(shared: &SharedOptions) -> impl FnMut(&Progress<'_>) -> ControlFlow<()> + use<> {
    let target =
        if shared.quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
    let bar = indicatif::ProgressBar::with_draw_target(None, target)
        .with_style(ProgressStyle::with_template(TEMPLATE).expect("the template is valid"))
        .with_finish(ProgressFinish::AndClear);
    let mut drawn = None::<Instant>;
    interrupt::catch();
    move |progress| {
        if !bar.is_hidden() && drawn.is_none_or(|when| when.elapsed() >= REDRAW_AFTER) {
            drawn = Some(Instant::now());
            bar.update(|state| {
                state.set_len(progress.bytes_total);
                state.set_pos(progress.bytes_done);
            });
            bar.set_message(Escaped(progress.name).to_string());
        }
        if interrupt::requested() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
