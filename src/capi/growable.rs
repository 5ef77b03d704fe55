//! Structs that start with their own size, so that a later release can add members.

use crate::{Error, ErrorKind, Result};
use std::{mem, ptr, slice};

/// Safety: the type is `repr(C)`, starts with `struct_size: usize`, and is valid for any bytes
/// that C may store in it, all zeros included. So it has no `bool`, enum or reference.
pub(super) unsafe trait Growable: Copy {
    /// Its size when it was first released, which a `struct_size` of 0 stands for.
    const FIRST_SIZE: usize;
}

/// `growable!(name)` for a struct as first released. Once it has gained members, write
/// `growable!(name, added_from: first_new_member)`.
macro_rules! growable {
    ($name:ty) => {
        growable!($name, first_size: size_of::<$name>());
    };
    ($name:ty, added_from: $member:ident) => {
        growable!($name, first_size: std::mem::offset_of!($name, $member));
    };
    ($name:ty, first_size: $size:expr) => {
        const _: () = assert!(std::mem::offset_of!($name, struct_size) == 0);
        // SAFETY: these structs are `repr(C)` and hold only integers and nullable pointers.
        unsafe impl $crate::capi::growable::Growable for $name {
            const FIRST_SIZE: usize = $size;
        }
    };
}
pub(super) use growable;

/// Safety: `pointer` points to a struct that starts with its size.
unsafe fn stated_size<T: Growable>(pointer: *const T) -> Result<usize> {
    // SAFETY: by this function's contract.
    match unsafe { pointer.cast::<usize>().read() } {
        0 => Ok(T::FIRST_SIZE),
        size if (T::FIRST_SIZE..=4096).contains(&size) => Ok(size),
        size => Err(Error::invalid(format!("struct_size is {size}; set it to sizeof the struct"))),
    }
}

/// Copies a caller's struct in. NULL, and members that the caller's version lacks, are zeros.
///
/// Safety: `pointer` is NULL or points to a struct of the size that it states.
pub(super) unsafe fn copy_in<T: Growable>(pointer: *const T) -> Result<T> {
    // SAFETY: all zeros is a valid `T`, by the trait's contract.
    let mut value: T = unsafe { mem::zeroed() };
    if pointer.is_null() {
        return Ok(value);
    }
    // SAFETY: the caller's struct has `size` bytes, `known` is within both structs, and any
    // bytes are valid for `T`.
    let newer = unsafe {
        let size = stated_size(pointer)?;
        let known = size.min(size_of::<T>());
        ptr::copy_nonoverlapping(pointer.cast::<u8>(), (&raw mut value).cast(), known);
        slice::from_raw_parts(pointer.cast::<u8>().add(known), size - known)
    };
    if newer.iter().any(|&byte| byte != 0) {
        let cause = "an option is set that this version of the library does not have";
        return Err(Error::new(ErrorKind::Unsupported, cause));
    }
    Ok(value)
}

/// Fills a caller's struct, all but its `struct_size`. Members that we lack become zeros.
///
/// Safety: `pointer` is NULL or points to a writable struct of the size that it states.
pub(super) unsafe fn fill<T: Growable>(pointer: *mut T, value: T) -> Result<()> {
    if pointer.is_null() {
        return Err(Error::invalid("the struct to fill is NULL"));
    }
    // SAFETY: the caller's struct has `size` bytes, and `known` is within both structs.
    unsafe {
        let (size, skip) = (stated_size(pointer)?, size_of::<usize>());
        let known = size.min(size_of::<T>());
        let (from, to) = ((&raw const value).cast::<u8>(), pointer.cast::<u8>());
        ptr::copy_nonoverlapping(from.add(skip), to.add(skip), known - skip);
        to.add(known).write_bytes(0, size - known);
    }
    Ok(())
}
