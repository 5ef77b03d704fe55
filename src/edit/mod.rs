//! Changing an archive that exists.
//!
//! An [`Editor`] only keeps a `plan` of what the archive will hold. Committing writes that plan
//! with a [`Writer`](crate::Writer), to a new file or in place.

mod adding;
mod changing;
mod commit;
mod editor;
mod in_place;
mod item;
mod origin;
mod plan;

pub use adding::{AddMode, Added};
pub use editor::Editor;
pub use in_place::roll_back;
