//! Removing a block from a caller's extra field.

use crate::boundary::{Buffer, call, required};
use crate::status::Failure;
use std::ffi::{c_int, c_short, c_ulong, c_void};
use zipwright::ExtraArea;

#[unsafe(no_mangle)]
unsafe extern "C" fn zipRemoveExtraInfoBlock(
    data: *mut c_void,
    len: Option<&mut c_int>,
    id: c_short,
) -> c_int {
    call(len, |len| {
        // SAFETY: the data is NULL or has the length that the caller states.
        let mut buffer = unsafe { Buffer::new(data, (*len).max(0) as c_ulong) };
        let bytes = required(Some(buffer.front(usize::MAX)).filter(|bytes| bytes.len() >= 4))?;
        let mut area = ExtraArea::from(bytes.to_vec());
        if area.remove(id as u16) == 0 {
            return Err(Failure::Errno);
        }
        let (kept, freed) = bytes.split_at_mut(area.as_bytes().len());
        kept.copy_from_slice(area.as_bytes());
        freed.fill(0);
        *len = kept.len() as c_int;
        Ok(())
    })
}
