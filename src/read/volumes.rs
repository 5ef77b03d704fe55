//! From a path or a source to the storage of a whole archive, gathering its volumes if it is split.

use super::locate::{Layout, locate, locate_in_set};
use super::warning::WarningKind;
use crate::source::siblings::{Role, Siblings};
use crate::source::volumes::{MOST_VOLUMES, VolumeSet, Volumes, missing};
use crate::source::{Source, Storage};
use crate::{Error, ErrorKind, Result};
use std::fs::File;
use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

type Callback = dyn Fn(u32) -> io::Result<Option<Box<dyn Source>>> + Send + Sync;

/// The caller's way to get volumes. Without one, every earlier volume is missing.
#[derive(Clone, Default)]
pub(super) struct VolumeCallback(pub Option<Arc<Callback>>);

impl Volumes for VolumeCallback {
    fn open(&self, number: u32) -> io::Result<Option<Box<dyn Source>>> {
        self.0.as_ref().map_or(Ok(None), |callback| callback(number))
    }

    fn name(&self, number: u32) -> String {
        format!("on disk {}", number + 1)
    }
}

impl fmt::Debug for VolumeCallback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VolumeCallback").field(&self.0.is_some()).finish()
    }
}

pub(super) fn open_file(path: &Path) -> Result<Arc<dyn Source>> {
    let failed = |error| Error::io(format_args!("cannot open {}", path.display()), error);
    Ok(Arc::new(File::open(path).map_err(failed)?))
}

/// Opens a whole archive, or the last volume of a set whose others come from `volumes`.
pub(super) fn from_source(
    source: Arc<dyn Source>,
    volumes: impl Volumes,
) -> Result<(Storage, Layout)> {
    let storage = Storage::new(Box::new(source.clone()))?;
    let layout = locate(&storage)?;
    if !layout.needs_volumes {
        return Ok((storage, layout));
    }
    let set = VolumeSet::new(Box::new(volumes), layout.totals.disk, source)?;
    let absent = set.first_missing();
    let storage = Storage::of_volumes(set)?;
    let mut layout = locate_in_set(&storage, &layout)?;
    if let Some(name) = absent {
        layout.warnings.add(WarningKind::MissingVolume, || missing(&name).to_string());
    }
    Ok((storage, layout))
}

pub(super) fn from_path(path: &Path, callback: &VolumeCallback) -> Result<(Storage, Layout)> {
    let file = open_file(path)?;
    if callback.0.is_some() {
        return from_source(file, callback.clone());
    }
    let role = Role::of(path);
    if !matches!(role, Role::Last(_))
        && let Some(whole) = whole_in_itself(&file)
    {
        return Ok(whole);
    }
    match role {
        Role::Last(siblings) => from_source(file, siblings),
        Role::Earlier(_, last) if !last.exists() => Err(missing(&last.display().to_string())),
        Role::Earlier(siblings, last) => {
            let (storage, layout) = from_source(open_file(&last)?, siblings)?;
            match storage.volume_count() {
                1 => Err(missing(&format!("that ends the set ({} is not it)", last.display()))),
                _ => Ok((storage, layout)),
            }
        }
        // A lone `report.2024` is no piece of anything.
        Role::Piece(siblings, number @ 1..)
            if [0, number - 1, number + 1].iter().all(|&n| !siblings.path(n).exists()) =>
        {
            from_source(file, VolumeCallback::default())
        }
        Role::Piece(siblings, number) => from_pieces(&siblings, number),
    }
}

/// A file that is named like a volume may be an ordinary archive.
fn whole_in_itself(file: &Arc<dyn Source>) -> Option<(Storage, Layout)> {
    let storage = Storage::new(Box::new(file.clone())).ok()?;
    let layout = locate(&storage).ok()?;
    let whole = !layout.needs_volumes && layout.confirmed && layout.shift == 0;
    whole.then_some((storage, layout))
}

/// Joins `.001`, `.002` and so on. Nothing records how many there are, so a gap or a lost last
/// piece shows as an archive that is cut off.
fn from_pieces(siblings: &Siblings, given: u32) -> Result<(Storage, Layout)> {
    let count =
        (0..MOST_VOLUMES).take_while(|&number| siblings.path(number).exists()).count() as u32;
    let next_is_missing = || missing(&siblings.name(count));
    if count <= given {
        return Err(next_is_missing());
    }
    let last = open_file(&siblings.path(count - 1))?;
    let storage = Storage::of_pieces(VolumeSet::new(Box::new(siblings.clone()), count - 1, last)?)?;
    match locate(&storage) {
        Ok(layout) if layout.needs_volumes => Err(missing("that starts the set")),
        Ok(layout) => Ok((storage, layout)),
        Err(error) if error.kind() == ErrorKind::Truncated => Err(next_is_missing()),
        Err(error) => Err(error),
    }
}
