//! How one entry is compressed and encrypted, and what that means for its headers.

use super::lock::Lock;
use super::{NewEntry, WriteOptions};
use crate::codec::{self, EncodeParams, Encoder, Encoding};
use crate::format::header::Fields;
use crate::{Error, Method, Result};

#[derive(Clone, Debug)]
pub(super) struct Recipe {
    pub method: Method,
    pub level: u8,
    pub keep_method: bool,
    /// The size of an entry that is compressed whole, which can choose the method's form.
    pub whole_size: Option<u64>,
    pub lock: Option<Lock>,
    /// The caller compressed the data, so the method's flags are the caller's too.
    pub is_raw: bool,
}

impl Recipe {
    pub fn new(entry: &NewEntry, options: &WriteOptions) -> Result<Self> {
        let is_directory = entry.name.ends_with(b"/");
        let usual = if is_directory { Method::STORE } else { options.method };
        let method = entry.method.unwrap_or(usual);
        let level = entry.level.unwrap_or(options.level);
        let keep_method = entry.keep_method.unwrap_or(options.keep_method);
        if level > 9 {
            return Err(Error::invalid(format!("the level is {level}, and must be 0 to 9")));
        }
        Encoding::of(method)?;
        let method = if level == 0 && !keep_method { Method::STORE } else { method };
        let lock = Lock::new(entry, options)?.filter(|_| !is_directory);
        Ok(Self { method, level, keep_method, whole_size: None, lock, is_raw: false })
    }

    /// The encoder of a method other than Store, for an entry that should have `size` bytes.
    pub fn encoder(&self, size: Option<u64>) -> Result<Box<dyn Encoder>> {
        codec::encoder(self.method, &EncodeParams { level: self.level, size })
    }

    fn encoding(&self) -> Encoding {
        // `new` has checked the method, which can only turn to Store after that.
        Encoding::of(self.method).unwrap_or(Encoding::STORE)
    }

    /// Whether a large entry's blocks are made apart from each other, with no encoder between them.
    pub fn works_in_blocks(&self) -> bool {
        matches!(self.method, Method::STORE | Method::DEFLATE)
    }

    /// Whether the entry turns to Store if that is no larger.
    pub fn may_store(&self) -> bool {
        self.method != Method::STORE && !self.keep_method
    }

    /// The most that the method makes of `size` bytes.
    pub fn bound(&self, size: u64) -> u64 {
        (self.encoding().bound)(size)
    }

    /// Sets the method, and adds the flags and the version that the recipe needs.
    pub fn describe(&self, fields: &mut Fields) {
        let Encoding { version_needed: version, flags, .. } = self.encoding();
        fields.method = self.method;
        if !self.is_raw {
            fields.flags |= flags(&EncodeParams { level: self.level, size: self.whole_size });
        }
        fields.version_needed = fields.version_needed.max(version);
        if let Some(lock) = &self.lock {
            lock.describe(fields);
        }
    }
}
