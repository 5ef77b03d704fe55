//! Between DOS times and `time_t`, as libzip converts them.

use libc::time_t;
use std::cell::Cell;
use zipwright::{DosTime, Timestamp};

pub fn now() -> time_t {
    // SAFETY: `time` takes NULL.
    unsafe { libc::time(std::ptr::null_mut()) }
}

pub fn to_dos(time: time_t) -> DosTime {
    DosTime::from_local(Timestamp::from_seconds(time as _))
}

/// `mktime` carries an impossible date over into the next month, and libzip's users see that.
pub fn from_dos(dos: DosTime) -> time_t {
    let (date, time) = (i32::from(dos.date), i32::from(dos.time));
    // SAFETY: all zeros is a valid `tm`.
    let mut parts: libc::tm = unsafe { std::mem::zeroed() };
    (parts.tm_year, parts.tm_mon, parts.tm_mday) =
        ((date >> 9) + 80, (date >> 5 & 15) - 1, date & 31);
    (parts.tm_hour, parts.tm_min, parts.tm_sec) = (time >> 11, time >> 5 & 63, (time & 31) * 2);
    parts.tm_isdst = -1;
    // SAFETY: the pointer is valid for the call.
    unsafe { libc::mktime(&mut parts) }
}

/// Remembers one conversion. `mktime` makes a system call, and neighbours often share a time.
#[derive(Default)]
pub struct LastTime(Cell<Option<(DosTime, time_t)>>);

impl LastTime {
    pub fn convert(&self, dos: DosTime) -> time_t {
        let known = self.0.get().filter(|known| known.0 == dos);
        let pair = known.unwrap_or_else(|| (dos, from_dos(dos)));
        self.0.set(Some(pair));
        pair.1
    }
}
