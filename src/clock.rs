//! DOS times are local times. This converts them through the system's time zone.

use crate::format::{DosTime, Timestamp};

const DAY: i64 = 86_400;

impl Timestamp {
    /// Year, month, day, hour, minute and second on the local clock.
    pub fn to_local_parts(self) -> (i64, u8, u8, u8, u8, u8) {
        self.on_local_clock().to_utc_parts()
    }

    fn on_local_clock(self) -> Self {
        Self::from_seconds(self.seconds.saturating_add(utc_offset(self.seconds)))
    }
}

impl DosTime {
    /// The local time at `instant`, rounded down to two seconds and held to the years 1980 to 2107.
    pub fn from_local(instant: Timestamp) -> Self {
        Self::from_utc(instant.on_local_clock())
    }

    /// The instant at which local clocks showed this time.
    pub fn to_local(self) -> Timestamp {
        let wall = self.to_utc().seconds;
        // The offset depends on the instant that is sought, so try the one in force before any
        // change of the clocks that day, and correct it if it does not lead back here.
        let before = utc_offset(wall - DAY);
        let actual = utc_offset(wall - before);
        let fits = actual == before || utc_offset(wall - actual) == actual;
        Timestamp::from_seconds(wall - if fits { actual } else { before })
    }
}

/// Seconds that local time is ahead of UTC at an instant.
fn utc_offset(seconds: i64) -> i64 {
    let instant = seconds as libc::time_t;
    let mut parts = std::mem::MaybeUninit::<libc::tm>::uninit();
    // SAFETY: both pointers are valid for the call. `localtime_r` returns either null or its
    // second argument, filled in, and `parts` outlives the reference.
    let parts = unsafe { libc::localtime_r(&instant, parts.as_mut_ptr()).as_ref() };
    parts.map_or(0, |parts| parts.tm_gmtoff as _)
}
