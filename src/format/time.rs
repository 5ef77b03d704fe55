//! The two kinds of time in an archive: instants, and DOS wall-clock times.

use std::fmt;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

const DAY: i64 = 86_400;
const NANOS: u32 = 1_000_000_000;

/// An instant, counted from 1970-01-01 00:00:00 UTC.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp {
    /// Whole seconds, negative before 1970.
    pub seconds: i64,
    /// Nanoseconds after `seconds`, below one billion.
    pub nanos: u32,
}

impl Timestamp {
    /// The instant at a whole second.
    pub const fn from_seconds(seconds: i64) -> Self {
        Self { seconds, nanos: 0 }
    }

    /// From Windows' count of 100 ns ticks since 1601.
    pub(crate) fn from_filetime(ticks: u64) -> Self {
        const SECONDS_TO_1970: i64 = 11_644_473_600;
        let seconds = (ticks / 10_000_000) as i64 - SECONDS_TO_1970;
        Self { seconds, nanos: (ticks % 10_000_000) as u32 * 100 }
    }

    /// Year, month, day, hour, minute and second in UTC.
    pub fn to_utc_parts(self) -> (i64, u8, u8, u8, u8, u8) {
        let (year, month, day) = date_of(self.seconds.div_euclid(DAY));
        let rest = self.seconds.rem_euclid(DAY);
        (year, month, day, (rest / 3600) as u8, (rest / 60 % 60) as u8, (rest % 60) as u8)
    }
}

/// RFC 3339 in UTC, with a fraction only if there is one.
impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month, day, hour, minute, second) = self.to_utc_parts();
        write!(f, "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")?;
        if self.nanos != 0 {
            write!(f, ".{:09}", self.nanos)?;
        }
        f.write_str("Z")
    }
}

impl From<SystemTime> for Timestamp {
    fn from(time: SystemTime) -> Self {
        let nanos = match time.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        let second = i128::from(NANOS);
        Self { seconds: nanos.div_euclid(second) as i64, nanos: nanos.rem_euclid(second) as u32 }
    }
}

/// An instant that the system cannot represent becomes the start of 1970.
impl From<Timestamp> for SystemTime {
    fn from(time: Timestamp) -> Self {
        let whole = Duration::from_secs(time.seconds.unsigned_abs());
        let second = match time.seconds {
            0.. => UNIX_EPOCH.checked_add(whole),
            _ => UNIX_EPOCH.checked_sub(whole),
        };
        let fraction = Duration::from_nanos(time.nanos.into());
        second.and_then(|second| second.checked_add(fraction)).unwrap_or(UNIX_EPOCH)
    }
}

/// The date and time fields of a header, exactly as stored: a wall-clock time with no zone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DosTime {
    /// Years since 1980 (7 bits), month (4) and day (5).
    pub date: u16,
    /// Hour (5 bits), minute (6) and half the second (5).
    pub time: u16,
}

impl DosTime {
    /// 1980-01-01 00:00:00.
    pub const MIN: Self = Self { date: 0x0021, time: 0 };
    /// 2107-12-31 23:59:58.
    pub const MAX: Self = Self { date: 0xff9f, time: 0xbf7d };

    /// Year, month, day, hour, minute and second as stored, even if no calendar has them.
    pub fn parts(self) -> (u16, u8, u8, u8, u8, u8) {
        let Self { date, time } = self;
        let (month, day) = ((date >> 5 & 15) as u8, (date & 31) as u8);
        let (hour, minute) = ((time >> 11) as u8, (time >> 5 & 63) as u8);
        (1980 + (date >> 9), month, day, hour, minute, (time & 31) as u8 * 2)
    }

    /// Whether the fields name a real date and time.
    pub fn is_valid(self) -> bool {
        Self::from_utc(self.to_utc()) == self
    }

    /// The time in UTC at `instant`, rounded down to two seconds and held to the format's range.
    pub fn from_utc(instant: Timestamp) -> Self {
        match instant.to_utc_parts() {
            (..1980, ..) => Self::MIN,
            (2108.., ..) => Self::MAX,
            (year, month, day, hour, minute, second) => Self {
                date: ((year - 1980) as u16) << 9 | u16::from(month) << 5 | u16::from(day),
                time: u16::from(hour) << 11 | u16::from(minute) << 5 | u16::from(second / 2),
            },
        }
    }

    /// Reads the fields as UTC. An impossible field counts as the nearest possible one.
    pub fn to_utc(self) -> Timestamp {
        let (year, month, day, hour, minute, second) = self.parts();
        let (year, month) = (i64::from(year), i64::from(month.clamp(1, 12)));
        let last = first_day(year, month + 1) - 1;
        let days = (first_day(year, month) + i64::from(day.max(1)) - 1).min(last);
        let minutes = i64::from(hour.min(23)) * 60 + i64::from(minute.min(59));
        Timestamp::from_seconds(days * DAY + minutes * 60 + i64::from(second.min(58)))
    }
}

impl fmt::Display for DosTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month, day, hour, minute, second) = self.parts();
        write!(f, "{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
    }
}

/// Days from 1970-01-01 to the first of a month. Month 13 is the next January.
fn first_day(year: i64, month: i64) -> i64 {
    const BEFORE: [i64; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
    let leap_days = |year: i64| year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    let last_february = if month > 2 { year } else { year - 1 };
    (year - 1970) * 365 + leap_days(last_february) - leap_days(1969) + BEFORE[month as usize - 1]
}

/// The year, month and day that lie `days` after 1970-01-01.
fn date_of(days: i64) -> (i64, u8, u8) {
    // 400 years have 146,097 days, so this guess is at most two years late.
    let mut year = 1971 + (days * 400).div_euclid(146_097);
    while first_day(year, 1) > days {
        year -= 1;
    }
    let month = (2..=12).take_while(|&month| first_day(year, month) <= days).last().unwrap_or(1);
    (year, month as u8, (days - first_day(year, month) + 1) as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn instants_print_as_known_dates() {
        for (seconds, text) in [
            (0, "1970-01-01T00:00:00Z"),
            (-1, "1969-12-31T23:59:59Z"),
            (637_504_496, "1990-03-15T12:34:56Z"),
            (951_782_400, "2000-02-29T00:00:00Z"),
            (4_107_542_400, "2100-03-01T00:00:00Z"),
        ] {
            assert_eq!(Timestamp::from_seconds(seconds).to_string(), text);
        }
        assert_eq!(Timestamp::from_filetime(1).to_string(), "1601-01-01T00:00:00.000000100Z");
    }

    #[test]
    fn every_day_of_the_dos_range_comes_back() {
        let (first, last) = (DosTime::MIN.to_utc().seconds, DosTime::MAX.to_utc().seconds);
        for seconds in (first..=last).step_by(DAY as usize - 2) {
            let instant = Timestamp::from_seconds(seconds);
            assert_eq!(DosTime::from_utc(instant).to_utc(), instant);
        }
        assert_eq!(DosTime::from_utc(Timestamp::from_seconds(i64::MIN)), DosTime::MIN);
        assert_eq!(DosTime::from_utc(Timestamp::from_seconds(i64::MAX)), DosTime::MAX);
    }

    #[test]
    fn impossible_fields_become_the_nearest_time() {
        let zero = DosTime { date: 0, time: 31 };
        assert!(!zero.is_valid());
        assert_eq!(zero.to_utc().to_string(), "1980-01-01T00:00:58Z");
        let february_31 = DosTime { date: 1 << 9 | 2 << 5 | 31, time: 0 };
        assert_eq!(february_31.to_utc().to_string(), "1981-02-28T00:00:00Z");
    }
}
