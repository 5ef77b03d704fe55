//! Taking a block apart by its layout.

use super::layouts::LAYOUTS;
use super::step::{Form, Name, Packing, Size, Step, Steps};
use super::{ExtraField, ExtraValue, after_crc, payload};
use crate::format::bytes::Cursor;
use crate::format::header::{CentralHeader, MARKER_16, MARKER_32};
use crate::format::metadata::unix_time;
use crate::{Error, Result, Timestamp};
use std::collections::VecDeque;

/// A block gives at most this many values more than it has bytes, however well it compresses.
const SPARE_VALUES: usize = 64;

/// What a block's meaning depends on in its header.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Setting {
    /// Which of the size, compressed size, offset and volume are left to Zip64, where known.
    pub widened: Option<[bool; 4]>,
    pub dos_year: u16,
}

impl Setting {
    /// For the local header that goes with `header`. Its Zip64 block always has both sizes.
    pub fn local(header: &CentralHeader<'_>) -> Self {
        Self { widened: None, dos_year: header.fields.modified.parts().0 }
    }

    pub fn central(header: &CentralHeader<'_>) -> Self {
        let [size, compressed, offset] =
            [header.fields.size, header.fields.compressed_size, header.offset]
                .map(|v| v == MARKER_32);
        let widened = Some([size, compressed, offset, header.disk == MARKER_16]);
        Self { widened, ..Self::local(header) }
    }
}

pub(crate) fn decode(
    id: u16,
    data: &[u8],
    setting: Setting,
    unpack: payload::Unpack,
) -> ExtraField {
    let mut field = ExtraField { id, data: data.into(), name: None, values: vec![], problem: None };
    let layout = LAYOUTS.iter().find(|layout| layout.0 == id && data.starts_with(layout.1));
    if let Some(&(_, signature, name, steps)) = layout {
        field.name = Some(name);
        let mut walk = Walk::new(&data[signature.len()..], &mut field, setting, unpack);
        let result = walk.run(steps).and_then(|()| match walk.left() {
            [] => Ok(()),
            surplus => walk.push("surplus", ExtraValue::Bytes(surplus.into())),
        });
        field.problem = result.err().map(|error| error.cause().into());
    }
    field
}

/// A place in a block or in its payload, and the values found so far.
pub(super) struct Walk<'d, 'f> {
    at: Cursor<'d>,
    len: usize,
    field: &'f mut ExtraField,
    setting: Setting,
    unpack: payload::Unpack,
    lengths: VecDeque<u64>,
    /// The start of each name inside a list.
    prefix: String,
}

impl<'d, 'f> Walk<'d, 'f> {
    fn new(
        data: &'d [u8],
        field: &'f mut ExtraField,
        setting: Setting,
        unpack: payload::Unpack,
    ) -> Self {
        let (lengths, prefix) = Default::default();
        Self { at: Cursor(data), len: data.len(), field, setting, unpack, lengths, prefix }
    }

    pub fn left(&self) -> &'d [u8] {
        self.at.0
    }

    pub fn has_flag(&self, flag: u64) -> bool {
        self.number("flags").unwrap_or(0) & flag != 0
    }

    /// Whether a Zip64 block has its value number `place`. Some writers put in values that the
    /// header does not ask for, and then leave no gaps.
    pub fn is_widened(&self, place: usize) -> bool {
        let Some(widened) = self.setting.widened else { return true };
        let asked: usize =
            widened.iter().zip([8, 8, 8, 4]).map(|(&on, len)| on as usize * len).sum();
        widened[place] || self.len >= asked + 8
    }

    fn number(&self, name: Name) -> Option<u64> {
        match self.field.get(name)? {
            ExtraValue::Number(number) => Some(*number),
            _ => None,
        }
    }

    fn run(&mut self, steps: Steps) -> Result<()> {
        for step in steps {
            match *step {
                Step::Value(name, size, form) => {
                    let value = self.read(name, size, form)?;
                    self.push(name, value)?;
                }
                Step::Length(width, form) => {
                    if let ExtraValue::Number(len) =
                        self.read("a length", Size::Fixed(width), form)?
                    {
                        self.lengths.push_back(len);
                    }
                }
                Step::Skip(len) => {
                    _ = self.read("reserved bytes", Size::Fixed(len), Form::Bytes)?
                }
                Step::Align(unit) => {
                    let done = self.len - self.left().len();
                    self.at.take((done.next_multiple_of(unit) - done).min(self.left().len()));
                }
                Step::MayEnd if self.left().is_empty() => break,
                Step::MayEnd => {}
                Step::Choice(name, shift, words) => {
                    let choice = self.number("flags").unwrap_or(0) >> shift & 3;
                    self.push(name, ExtraValue::Text(words[choice as usize].into()))?;
                }
                Step::If(test, yes, no) => self.run(if test(self) { yes } else { no })?,
                Step::Repeat(name, steps) => self.repeat(name, steps)?,
                Step::LeadingCrc => {
                    self.at.0 = after_crc(self.left()).ok_or_else(payload::bad_crc)?;
                }
                Step::Packed(packing, steps) => self.unpack(packing, steps)?,
            }
        }
        Ok(())
    }

    /// Every item gives a value, so the bound on values ends a list that makes no progress.
    fn repeat(&mut self, name: Name, steps: Steps) -> Result<()> {
        for index in 0.. {
            // Text may keep the NUL that ended it in memory.
            if matches!(self.left(), [] | [0]) {
                break;
            }
            self.prefix = format!("{name}[{index}].");
            self.run(steps)?;
        }
        self.prefix.clear();
        Ok(())
    }

    fn unpack(&mut self, packing: Packing, steps: Steps) -> Result<()> {
        let packed = std::mem::take(&mut self.at.0);
        let [size, flags, method] =
            ["size", "flags", "method"].map(|n| self.number(n).unwrap_or(0));
        let data = match packing {
            Packing::Zip => payload::zip(method as u16, packed, size, self.unpack)?,
            Packing::Vms => payload::vms(flags, packed, size, self.unpack)?,
        };
        if self.number("crc32").is_some_and(|crc| crc != crc32fast::hash(&data).into()) {
            return Err(payload::bad_crc());
        }
        self.push("data", ExtraValue::Bytes(data.clone()))?;
        Walk::new(&data, self.field, self.setting, self.unpack).run(steps)
    }

    fn read(&mut self, name: Name, size: Size, form: Form) -> Result<ExtraValue> {
        let bytes = self.take(size);
        let fault = |what| Error::corrupt(format!("{what} {}{name}", self.prefix));
        let bytes = bytes.ok_or_else(|| fault("the data ends before the end of"))?;
        interpret(bytes, form, self.setting.dos_year).ok_or_else(|| fault("there is no sense in"))
    }

    fn take(&mut self, size: Size) -> Option<&'d [u8]> {
        let len = match size {
            Size::Fixed(len) => len,
            Size::Rest => self.left().len(),
            Size::Stated => self.lengths.pop_front()?.try_into().ok()?,
            Size::Of(name) => self.number(name)?.try_into().ok()?,
            Size::Until(end) => {
                let len = memchr::memchr(end, self.left())?;
                return self.at.take(len + 1).map(|bytes| &bytes[..len]);
            }
        };
        self.at.take(len)
    }

    fn push(&mut self, name: Name, value: ExtraValue) -> Result<()> {
        if self.field.values.len() >= self.field.data.len() + SPARE_VALUES {
            return Err(Error::corrupt("there are too many values for so small a block"));
        }
        self.field.values.push((format!("{}{name}", self.prefix), value));
        Ok(())
    }
}

fn interpret(bytes: &[u8], form: Form, dos_year: u16) -> Option<ExtraValue> {
    let shift_in = |number: u64, &byte: &u8| Some(number.checked_mul(256)? | u64::from(byte));
    let little = || bytes.iter().rev().try_fold(0, shift_in);
    let big = || bytes.iter().try_fold(0, shift_in);
    Some(match form {
        Form::Little => ExtraValue::Number(little()?),
        Form::Big => ExtraValue::Number(big()?),
        Form::Digits(radix) => {
            ExtraValue::Number(u64::from_str_radix(str::from_utf8(bytes).ok()?, radix).ok()?)
        }
        Form::Bytes => ExtraValue::Bytes(bytes.into()),
        Form::Text => text(bytes),
        Form::PascalText => {
            let (&len, room) = bytes.split_first()?;
            text(room.get(..len.into()).unwrap_or(room))
        }
        Form::UnixTime => ExtraValue::Time(unix_time(little()? as u32, dos_year)),
        Form::FileTime => ExtraValue::Time(Timestamp::from_filetime(little()?)),
        Form::WallClock(epoch) => {
            let as_utc = Timestamp::from_seconds(big()? as i64 - epoch).to_string();
            ExtraValue::Text(as_utc.trim_end_matches('Z').into())
        }
    })
}

fn text(bytes: &[u8]) -> ExtraValue {
    match str::from_utf8(bytes).map(|text| text.trim_end_matches('\0')) {
        Ok(text) if !text.contains('\0') => ExtraValue::Text(text.into()),
        _ => ExtraValue::Bytes(bytes.into()),
    }
}
