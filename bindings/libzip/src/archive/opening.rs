//! `zip_open` and its relatives.

use super::slot::Slot;
use super::{State, Zip};
use crate::error::{Fault, Outcome};
use crate::flags::open::{CHECKCONS, CREATE, EXCL, RDONLY, TRUNCATE};
use crate::records::Stat;
use crate::source::{Commands, Origin, Source};
use crate::text::Text;
use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

impl Zip {
    /// If `source` is the file at `path`, the core reads that itself, and finds its other volumes.
    pub fn open(source: &Rc<Source>, mut flags: i32, path: Option<&Path>) -> Outcome<Box<Self>> {
        Fault::INVAL.when(flags < 0)?;
        Fault::OPNOTSUPP.when(!source.supports.covers(Commands::SEEKABLE))?;
        if !source.supports.covers(Commands::WRITABLE) {
            flags |= RDONLY;
        }
        Fault::RDONLY.when(flags & RDONLY != 0 && flags & TRUNCATE != 0)?;
        let stat = match source.stat() {
            Err(Fault::MISSING) => {
                Fault::NOENT.when(flags & CREATE == 0)?;
                return Self::new(source, None, flags);
            }
            stat => stat?,
        };
        Fault::EXISTS.when(flags & EXCL != 0)?;
        source.open()?;
        let origin = read(source, &stat, flags, path);
        if origin.is_err() || path.is_some() {
            source.close()?;
        }
        Self::new(source, origin?, flags)
    }

    fn new(source: &Rc<Source>, origin: Option<Rc<Origin>>, open_flags: i32) -> Outcome<Box<Self>> {
        let comment = origin.as_ref().map_or(&[][..], |origin| origin.archive.raw_comment());
        let mut state = State {
            original_comment: Text::new(comment, false),
            origin,
            open_flags,
            slots: Vec::new(),
            names: Default::default(),
            comment: None,
            flags: 0,
            default_password: None,
            source: source.clone(),
        };
        state.unchange_archive();
        state.slots.try_reserve_exact(state.original_count())?;
        state.slots.resize_with(state.original_count(), Slot::default);
        if open_flags & CHECKCONS != 0 {
            state.check_consistency()?;
        }
        let (error, observers) = Default::default();
        Ok(Box::new(Self { error, state: RefCell::new(state), observers }))
    }
}

fn read(
    source: &Rc<Source>,
    stat: &Stat,
    flags: i32,
    path: Option<&Path>,
) -> Outcome<Option<Rc<Origin>>> {
    if flags & TRUNCATE != 0 {
        return Ok(None);
    }
    let size = stat.known(Stat::SIZE, stat.size).ok_or(Fault::SEEK.because(libc::EOPNOTSUPP))?;
    match path {
        _ if size == 0 && source.accepts_empty() => Ok(None),
        Some(path) => Origin::at_path(path).map(Some),
        None => Origin::in_source(source, size).map(Some),
    }
}
