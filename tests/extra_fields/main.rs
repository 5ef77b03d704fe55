//! Extra fields: their layouts, their payloads, and what they tell of an entry.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "cli")]
mod command;
mod entries;
mod layouts;

use support::shape::{Member, Shape, deflate, stored};

/// An archive of one entry, "a", with these extra areas.
fn archive_with(central: &[u8], local: &[u8]) -> Vec<u8> {
    let (extra, local_extra) = (central.to_vec(), local.to_vec());
    Shape::of(&[Member { extra, local_extra, ..stored("a", "abc") }]).bytes()
}

/// A payload after its size, the bytes of `between`, its method and its CRC.
fn deflated(between: &[u8], payload: &[u8]) -> Vec<u8> {
    fields![payload.len() as u32, between, 8u16, crc32fast::hash(payload), deflate(payload)]
}

fn after_its_crc(data: &[u8]) -> Vec<u8> {
    fields![crc32fast::hash(data), data]
}
