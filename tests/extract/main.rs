//! Extracting and verifying, on real archives and on shapes that are built here.

#[path = "../support/mod.rs"]
mod support;

mod attributes;
mod bulk;
mod confinement;
mod fixture;
mod overwriting;
mod real_archives;
