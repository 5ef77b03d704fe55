//! The functions of `zip.h`, which also states what each requires of its caller.

mod archives;
mod changes;
mod entries;
mod errors;
mod extra_fields;
mod files;
mod new_sources;
mod sources;

use crate::error::{Fault, Outcome};
use crate::source::Source;
use std::ptr::NonNull;
use std::rc::Rc;

/// A `zip_source_t *` whose reference count the callee may change.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct SourceRef(Option<NonNull<Source>>);

impl SourceRef {
    /// A new reference, beside the caller's.
    fn share(self) -> Outcome<Rc<Source>> {
        let raw = self.0.ok_or(Fault::INVAL)?.as_ptr();
        // SAFETY: C gets its sources only from `Rc::into_raw`, and holds a reference to this one.
        unsafe {
            Rc::increment_strong_count(raw);
            Ok(Rc::from_raw(raw))
        }
    }

    /// Drops the caller's reference.
    fn release(self) {
        if let Some(raw) = self.0 {
            // SAFETY: as in `share`, and the caller gives its reference up.
            unsafe { Rc::decrement_strong_count(raw.as_ptr()) };
        }
    }

    /// Takes the caller's reference over if `take` succeeds, as libzip does everywhere.
    fn adopt<T>(self, take: impl FnOnce(&Rc<Source>) -> Outcome<T>) -> Outcome<T> {
        take(&self.share()?).inspect(|_| self.release())
    }
}
