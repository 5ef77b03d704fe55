//! Damaged and hostile archives.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "cli")]
mod capped;
mod damage;
