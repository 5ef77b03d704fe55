//! Every compression method, read and written, beside real archives and other tools.

#[cfg(feature = "later-methods")]
mod later;
mod old_decoders;
mod old_encoders;
mod round_trip;
#[path = "../support/mod.rs"]
mod support;
mod written;
