//! Which compression methods this build has.

use super::values::{method_from_c, zw_method};
use crate::Method;

/// 1 if this build decodes the method, otherwise 0. An entry of any method can be listed and read
/// raw.
#[unsafe(no_mangle)]
pub extern "C" fn zw_method_can_read(method: zw_method) -> i32 {
    method_from_c(method).is_ok_and(Method::can_read).into()
}

/// 1 if this build compresses with the method, otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn zw_method_can_write(method: zw_method) -> i32 {
    method_from_c(method).is_ok_and(Method::can_write).into()
}
