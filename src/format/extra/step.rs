//! The vocabulary in which the layouts of extra fields are written.

use super::decode::Walk;

pub(super) type Name = &'static str;
pub(super) type Steps = &'static [Step];

/// One instruction for taking a block apart.
pub(super) enum Step {
    Value(Name, Size, Form),
    /// The length of a later value, in this many bytes. [`Size::Stated`] takes them in order.
    Length(usize, Form),
    Skip(usize),
    /// Skips padding, up to a multiple of this from the start of the block or payload.
    Align(usize),
    /// The enclosing steps may stop here, as the short form in a central header does.
    MayEnd,
    /// The two bits of `flags` at this shift, as one of four words.
    Choice(Name, u32, &'static [&'static str; 4]),
    If(fn(&Walk<'_, '_>) -> bool, Steps, Steps),
    /// A list that runs to the end.
    Repeat(Name, Steps),
    /// A CRC-32 of all that follows.
    LeadingCrc,
    /// The rest unpacks to `size` bytes, which become `data`. The steps then take those apart.
    Packed(Packing, Steps),
}

/// How many bytes a value has.
#[derive(Clone, Copy)]
pub(super) enum Size {
    Fixed(usize),
    Rest,
    /// As the oldest unused [`Step::Length`] says.
    Stated,
    /// As an earlier value says.
    Of(Name),
    /// Up to this byte, which is dropped.
    Until(u8),
}

/// What a value's bytes mean.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Little,
    Big,
    /// A number in ASCII digits of this radix.
    Digits(u32),
    Bytes,
    /// Text, less any NULs that pad it.
    Text,
    /// Text after a length byte, in a space that may be larger.
    PascalText,
    UnixTime,
    FileTime,
    /// Big-endian seconds in no zone, from an epoch this many seconds before 1970.
    WallClock(i64),
}

/// How a payload is compressed.
#[derive(Clone, Copy)]
pub(super) enum Packing {
    /// By the ZIP method in `method`, with a checksum in `crc32`. Without those two it is stored.
    Zip,
    /// As the low bits of `flags` say in Info-ZIP's VMS field.
    Vms,
}

pub(super) const fn little(name: Name, size: usize) -> Step {
    Step::Value(name, Size::Fixed(size), Form::Little)
}

pub(super) const fn big(name: Name, size: usize) -> Step {
    Step::Value(name, Size::Fixed(size), Form::Big)
}

pub(super) const fn text(name: Name, size: usize) -> Step {
    Step::Value(name, Size::Fixed(size), Form::Text)
}

pub(super) const fn unix_time(name: Name) -> Step {
    Step::Value(name, Size::Fixed(4), Form::UnixTime)
}

pub(super) const fn file_time(name: Name) -> Step {
    Step::Value(name, Size::Fixed(8), Form::FileTime)
}

pub(super) const fn mac_time(name: Name) -> Step {
    const FROM_1904: i64 = 2_082_844_800;
    Step::Value(name, Size::Fixed(4), Form::WallClock(FROM_1904))
}

pub(super) const fn qdos_time(name: Name) -> Step {
    const FROM_1961: i64 = 283_996_800;
    Step::Value(name, Size::Fixed(4), Form::WallClock(FROM_1961))
}

pub(super) const fn rest(name: Name) -> Step {
    Step::Value(name, Size::Rest, Form::Bytes)
}

pub(super) const fn when(test: fn(&Walk<'_, '_>) -> bool, steps: Steps) -> Step {
    Step::If(test, steps, &[])
}
