//! Opening archives and reading their entries through the Rust API.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "strong-encryption")]
mod certificates;
mod faults;
mod finding;
#[cfg(feature = "code-pages")]
mod names;
mod oddities;
mod only_names;
#[cfg(feature = "strong-encryption")]
mod packed_directory;
mod passwords;
mod records;
mod reference;
mod seeking;
mod sources;
#[cfg(feature = "code-pages")]
mod spellings;
#[cfg(feature = "strong-encryption")]
mod strong;
mod volumes;
#[cfg(feature = "aes")]
mod winzip_aes;
mod wrapped;
