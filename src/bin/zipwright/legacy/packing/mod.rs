//! What `zip` and `pkzip` share: a plan of changes, and writing the archive that it describes.

mod moving;
mod plan;
mod rewrite;
mod source;

pub use moving::remove_current;
pub use plan::{Mode, Plan};
pub use rewrite::{Dialect, Rewrite, Target, verify};
pub use source::{Found, folder_contents};
