//! From the headers that survive to a directory: each entry's two headers mend one another.

use super::Verdict;
use super::restore::restore;
use super::walk::{Found, Remains};
use crate::format::descriptor::Descriptor;
use crate::format::header::{CentralHeader, Fields, LocalHeader, MARKER_32, flag};
use crate::read::scan::{Listing, central_from, sums_of};
use crate::source::{Patched, Storage};
use crate::{Archive, Error, ErrorKind, OpenOptions, Result, Source};
use std::collections::HashMap;
use std::sync::Arc;

pub(super) struct Rebuilt {
    pub archive: Archive,
    /// As far as the headers tell. Decoding has the last word on what is sound here.
    pub verdicts: Vec<Verdict>,
    pub lost: Vec<String>,
}

/// One way to read an entry.
#[derive(Clone, Copy)]
struct Reading<'a> {
    found: &'a Found,
    header: CentralHeader<'a>,
    sums: Option<Descriptor>,
}

/// Adds the entries that the directory can find although their local headers are destroyed.
pub(super) fn add_headless(source: &Arc<dyn Source>, remains: &mut Remains) -> Result<()> {
    let Pairs { unclaimed, shift, .. } = pair_up(remains);
    let storage = Storage::new(Box::new(source.clone()))?;
    let end = remains.centrals.first().map_or(0, |central| central.position);
    let restored = restore(&storage, &remains.entries, &unclaimed, shift, end)?;
    remains.entries.extend(restored);
    remains.entries.sort_by_key(|found| found.position);
    Ok(())
}

pub(super) fn rebuild(
    source: Arc<dyn Source>,
    remains: &Remains,
    options: &OpenOptions,
) -> Result<Rebuilt> {
    let Pairs { partners, unclaimed, .. } = pair_up(remains);
    let pairs = || remains.entries.iter().zip(&partners);
    let mut readings = Vec::from_iter(pairs().map(|(found, central)| by_local(found, *central)));
    let mut rebuilt = assemble(&source, remains, &readings, options)?;
    // Where the two headers differ, either may be the damaged one, and only the data can tell.
    let mut is_changed = false;
    for (index, (found, central)) in pairs().enumerate() {
        let Some(header) = *central else { continue };
        let sums = Some(sums_of(header.fields.crc32, header.extent()));
        let (first, second) = (readings[index], Reading { found, header, sums });
        if (first.sums, first.header.fields) != (second.sums, header.fields)
            && !decodes(&rebuilt, index)
        {
            (readings[index], is_changed) = (second, true);
        }
    }
    if is_changed {
        rebuilt = assemble(&source, remains, &readings, options)?;
    }
    rebuilt.lost = names_of(&unclaimed, options)?;
    Ok(rebuilt)
}

fn decodes(rebuilt: &Rebuilt, index: usize) -> bool {
    let read = || -> Result<u64> {
        Ok(std::io::copy(&mut rebuilt.archive.entry(index)?.reader()?, &mut std::io::sink())?)
    };
    matches!(rebuilt.verdicts[index], Verdict::Sound) && read().is_ok()
}

/// The local header and the descriptor, with what only the central header has.
fn by_local<'a>(found: &'a Found, central: Option<CentralHeader<'a>>) -> Reading<'a> {
    let local = found.local();
    let header = central.map_or(central_from(&local), |central| {
        // The central header says how its own name is spelt.
        let flags = local.fields.flags & !flag::UTF8 | central.fields.flags & flag::UTF8;
        let fields = Fields { flags, method: local.fields.method, ..central.fields };
        CentralHeader { fields, ..central }
    });
    Reading { found, header, sums: found.stated }
}

struct Pairs<'a> {
    /// The central header of each entry.
    partners: Vec<Option<CentralHeader<'a>>>,
    unclaimed: Vec<CentralHeader<'a>>,
    /// The last entry's position less its stated offset.
    shift: u64,
}

/// Bytes may have been lost or added anywhere, so an offset counts from wherever the last entry
/// showed the archive to start, and failing that the name decides.
fn pair_up(remains: &Remains) -> Pairs<'_> {
    let mut free = Vec::from_iter(remains.centrals.iter().map(|central| Some(central.header())));
    let (mut by_offset, mut by_name) = (HashMap::new(), HashMap::new());
    for (index, header) in free.iter().flatten().enumerate() {
        by_offset.insert(header.extent().offset, index);
        by_name.insert(header.name, index);
    }
    let mut shift = 0u64;
    let claim = |found: &Found| {
        let name = found.local().name;
        let same_crc = |header: &CentralHeader<'_>| {
            found.stated.or(found.decoded).map(|sums| sums.crc32 == header.fields.crc32)
        };
        let placed = by_offset.get(&found.position.wrapping_sub(shift)).filter(|&&index| {
            free[index].is_some_and(|header| header.name == name || same_crc(&header) == Some(true))
        });
        let named = by_name
            .get(name)
            .filter(|&&index| free[index].is_some_and(|header| same_crc(&header) != Some(false)));
        let header = free[*placed.or(named)?].take()?;
        shift = found.position.wrapping_sub(header.extent().offset);
        Some(header)
    };
    let partners = Vec::from_iter(remains.entries.iter().map(claim));
    let taken = HashMap::<_, _>::from_iter(partners.iter().flatten().map(|h| (h.name, h.fields)));
    let is_repeat = |header: &CentralHeader<'_>| taken.get(header.name) == Some(&header.fields);
    let unclaimed = free.into_iter().flatten().filter(|header| !is_repeat(header)).collect();
    Pairs { partners, unclaimed, shift }
}

fn assemble(
    source: &Arc<dyn Source>,
    remains: &Remains,
    readings: &[Reading<'_>],
    options: &OpenOptions,
) -> Result<Rebuilt> {
    let (mut body, mut listing) = (Patched::over(source.clone(), remains.len), Listing::default());
    let mut verdicts = Vec::new();
    for (index, &Reading { found, header, sums: stated }) in readings.iter().enumerate() {
        let mut header = header;
        if header.fields.flags & flag::STRONG == 0 {
            header.fields.flags &= !flag::MASKED;
        }
        let next = readings.get(index + 1).map(|next| next.found.position);
        let start = found.position + found.header.len() as u64;
        let room = next.unwrap_or(remains.len).saturating_sub(start);
        // An entry with no size at all is given the most that Deflate could make of it.
        let open_ended =
            Descriptor { crc32: 0, compressed_size: u64::MAX, size: room.saturating_mul(1032) };
        let mut sums = stated.or(found.decoded).unwrap_or(open_ended);
        if let Some(decoded) =
            found.decoded.filter(|decoded| decoded.size as u32 == sums.size as u32)
        {
            sums.size = decoded.size;
        }
        verdicts.push(match next {
            _ if header.fields.flags & flag::MASKED != 0 => {
                let cause = "its true headers are in an encrypted directory";
                Verdict::Damaged(Error::new(ErrorKind::Unsupported, cause))
            }
            None if sums.compressed_size > room => {
                Verdict::Damaged(Error::truncated("the archive ends before the entry does"))
            }
            Some(_) if sums.compressed_size > room => {
                Verdict::Damaged(Error::corrupt("the next entry starts before this one has ended"))
            }
            _ => match options.limits.check_entry(sums.size, sums.compressed_size) {
                Err(error) => Verdict::Damaged(error),
                Ok(()) if stated.is_some() => Verdict::Sound,
                Ok(()) => Verdict::Unchecked(Error::new(ErrorKind::BadCrc, "no CRC survives")),
            },
        });
        sums.compressed_size = sums.compressed_size.min(room);
        if found.is_made_up {
            body.put(found.position, &found.header)?;
        } else if let Some(mended) = mended(&found.local(), &header, sums) {
            body.put(found.position, &mended[..LocalHeader::FIXED_LEN])?;
        }
        listing.push(&header, sums, found.position);
    }
    let archive = listing.open(body, remains.comment.as_deref().unwrap_or_default(), options)?;
    for (entry, verdict) in archive.entries().zip(&mut verdicts) {
        if let Verdict::Damaged(error) | Verdict::Unchecked(error) = verdict {
            *error = entry.blame(error.clone());
        }
    }
    Ok(Rebuilt { archive, verdicts, lost: Vec::new() })
}

/// The local header as it should be, if it is otherwise. A raw copy would carry its fault along.
fn mended(
    local: &LocalHeader<'_>,
    central: &CentralHeader<'_>,
    sums: Descriptor,
) -> Option<Vec<u8>> {
    let own = flag::UTF8 | flag::DESCRIPTOR;
    let flags = central.fields.flags & !own | local.fields.flags & own;
    let mut fields = Fields { flags, method: central.fields.method, ..local.fields };
    if flags & flag::DESCRIPTOR == 0 {
        fields.crc32 = sums.crc32;
        let sizes =
            [(&mut fields.size, sums.size), (&mut fields.compressed_size, sums.compressed_size)];
        for (field, size) in sizes.into_iter().filter(|(field, _)| **field != MARKER_32) {
            *field = size.try_into().unwrap_or(*field);
        }
    }
    (fields != local.fields).then(|| {
        let mut bytes = Vec::new();
        LocalHeader { fields, ..*local }.write(&mut bytes);
        bytes
    })
}

/// The names, decoded as those of any archive are.
fn names_of(headers: &[CentralHeader<'_>], options: &OpenOptions) -> Result<Vec<String>> {
    let mut listing = Listing::default();
    for (header, position) in headers.iter().zip((0..).step_by(LocalHeader::FIXED_LEN)) {
        listing.push(header, Descriptor::default(), position);
    }
    let mut body = Patched::default();
    body.extend_to((headers.len() * LocalHeader::FIXED_LEN) as u64);
    let archive = listing.open(body, &[], options)?;
    Ok(archive.entries().map(|entry| entry.name().into_owned()).collect())
}
