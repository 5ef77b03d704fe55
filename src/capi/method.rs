//! Which compression methods this build has.

use super::values::{method_from_c, zw_method};
use crate::Method;

/// Whether this build decodes the method. An entry of any method can be listed and read raw.
#[unsafe(no_mangle)]
pub extern "C" fn zw_method_can_read(method: zw_method) -> bool {
    method_from_c(method).is_ok_and(Method::can_read)
}

/// Whether this build compresses with the method.
#[unsafe(no_mangle)]
pub extern "C" fn zw_method_can_write(method: zw_method) -> bool {
    method_from_c(method).is_ok_and(Method::can_write)
}
