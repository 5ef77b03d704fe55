//! Writing one entry after another, with the headers and the methods that libzip would choose.

use super::extras::{UNICODE_COMMENT, UNICODE_PATH};
use super::header::unicode_prefix;
use super::progress::Progress;
use super::slot::{Compression, Original, View};
use super::supplied::{Passage, Supplied};
use crate::coding::LEAST_SIZE_WITH_AES_CRC;
use crate::error::{Fault, Outcome};
use crate::flags::Flags;
use crate::records::{Attributes, Stat};
use crate::source::{Form, Source, SourceSink};
use crate::text::{Charset, Text};
use crate::{clock, coding};
use zipwright::{
    Cipher, DosTime, ExtraArea, Method, NewEntry, Password, WriteOptions, Writer, Zip64,
};

const PIECE_LEN: usize = 64 << 10;
/// Up to this size, libzip's default method stores what Deflate does not shrink.
const MOST_STORED_BY_DEFAULT: usize = 8192;
/// Version 6.3 of the format.
const MADE_BY_VERSION: u16 = 63;

pub struct Rewriter<'a> {
    writer: Writer<&'a SourceSink<'a>>,
    sink: &'a SourceSink<'a>,
    progress: &'a Progress<'a>,
    default_password: Option<&'a Password>,
    buffer: Vec<u8>,
}

/// The fields that depend on where the data comes from.
struct Inherited {
    time: DosTime,
    made_by: u16,
    internal: u16,
    external: u32,
}

impl<'a> Rewriter<'a> {
    pub fn new(
        sink: &'a SourceSink<'a>,
        progress: &'a Progress<'a>,
        default_password: Option<&'a Password>,
    ) -> Outcome<Self> {
        let mut options = WriteOptions::default();
        (options.threads, options.timestamps, options.unchecked_names) = (1, false, true);
        let writer = Writer::new(sink, options)?;
        Ok(Self { writer, sink, progress, default_password, buffer: vec![0; PIECE_LEN] })
    }

    pub fn finish(mut self, comment: &[u8]) -> Outcome {
        self.writer.set_comment(comment)?;
        self.writer.finish().map(drop).map_err(|error| self.sink.explain(error))
    }

    pub fn put(&mut self, view: &View<'_>) -> Outcome {
        let old = view.original;
        let chosen = view.changed(|change| change.compression);
        let encryption = view.changed(|change| change.encryption.as_ref());
        let old_cipher = old.map_or(0, |old| coding::cipher_number(old.entry.cipher()));
        let cipher = encryption.map_or(old_cipher, |new| new.cipher);
        let own_password = encryption.and_then(|new| new.password.as_ref());

        let (data, Compression { method, level }) = match (view.source(), old) {
            (Some(source), _) => {
                (Supplied::new(source.clone())?, chosen.unwrap_or(Compression::DEFAULT))
            }
            (None, Some(old)) if chosen.is_none() && encryption.is_none() => {
                return self.copy(view, &old);
            }
            (None, Some(old)) => {
                let source = Source::entry(
                    old.origin,
                    old.entry.index(),
                    Form::Plain,
                    self.default_password,
                )?;
                let kept = Compression { method: old.entry.method().0.into(), level: 0 };
                (Supplied::new(source)?, chosen.unwrap_or(kept))
            }
            (None, None) => return Err(Fault::INTERNAL),
        };
        let is_default = method == coding::DEFAULT_METHOD;
        let method = match data.method() {
            given if is_default && given != Method::STORE => given,
            _ => coding::method(method).ok_or(Fault::COMPNOTSUPP)?,
        };
        let mut inherited = inherit(view, &data);
        let keeps_cipher = data.cipher() != 0 && data.cipher() == cipher && own_password.is_none();
        let password = own_password.or(self.default_password);

        if data.method() == method && keeps_cipher {
            let passage = data.passage()?;
            inherited.time = checked_time(inherited.time, &passage)?;
            let entry = describe(view, &inherited, passage.aes_block.as_deref())?;
            return self.put_raw(entry, &passage, &data, None);
        }
        let entry = lock(describe(view, &inherited, None)?, cipher, password)?;
        if data.method() == method && method != Method::STORE && data.cipher() == 0 {
            let entry =
                entry.aes_crc(data.size().is_none_or(|size| size >= LEAST_SIZE_WITH_AES_CRC));
            return self.put_raw(entry, &data.passage()?, &data, None);
        }
        let data = data.into_plain(self.default_password, &mut self.buffer)?;
        // libzip's default is the highest level.
        let level = if (1..=9).contains(&level) { level as u8 } else { 9 };
        self.put_plain(entry.method(method).level(level), is_default, &data)
    }

    /// Writes an entry's original bytes under its new headers.
    fn copy(&mut self, view: &View<'_>, old: &Original<'_>) -> Outcome {
        let (passage, (host, external)) = (Passage::of_original(old), view.attributes());
        let time =
            view.changed(|change| change.modified).map_or(old.entry.dos_time(), clock::to_dos);
        let inherited = Inherited {
            time: checked_time(time, &passage)?,
            made_by: u16::from(host) << 8 | old.entry.version_made_by() & 0xff,
            internal: old.entry.internal_attributes(),
            external,
        };
        let entry = describe(view, &inherited, passage.aes_block.as_deref())?;
        let source = Source::stored_entry(old.origin, &old.entry);
        let stat =
            Stat { valid: Stat::COMP_SIZE, comp_size: old.entry.compressed_size(), ..Stat::EMPTY };
        let data = Supplied { source, stat, attributes: Attributes::EMPTY };
        let sums = Some((old.entry.crc32(), old.entry.size()));
        self.put_raw(entry.version_needed(old.entry.version_needed()), &passage, &data, sums)
    }

    fn put_raw(
        &mut self,
        entry: NewEntry,
        passage: &Passage,
        data: &Supplied,
        sums: Option<(u32, u64)>,
    ) -> Outcome {
        let size = sums.map(|sums| sums.1).or(data.size());
        let entry = entry.zip64(self.zip64(size.zip(data.likely_len()).map(|(a, b)| a.max(b))));
        self.pour(data, |writer, first| {
            // No stream at all, which is how an empty entry reads, is valid only as Store.
            let is_void = first.is_empty() && sums.is_none();
            let format =
                if is_void { zipwright::RawFormat::new(Method::STORE) } else { passage.format };
            writer.begin_raw_entry(entry, format)
        })?;
        let (crc, size) = sums.map_or_else(|| data.final_sums(), Ok)?;
        self.writer.end_raw_entry(crc, size).map_err(|error| self.sink.explain(error))
    }

    fn put_plain(&mut self, entry: NewEntry, may_store: bool, data: &Supplied) -> Outcome {
        let entry = entry.zip64(self.zip64(data.size()));
        self.pour(data, |writer, first| {
            let entry = entry.keep_method(!may_store || first.len() > MOST_STORED_BY_DEFAULT);
            writer.begin_entry(entry.aes_crc(first.len() as u64 >= LEAST_SIZE_WITH_AES_CRC))
        })?;
        self.writer.end_entry().map_err(|error| self.sink.explain(error))
    }

    /// A stated size is only a hint, as a file may grow. But where Zip64 is far off, saying so
    /// spares the header the padding that would hold its place.
    fn zip64(&self, size: Option<u64>) -> Zip64 {
        let is_far_off = size.is_some_and(|size| size.saturating_add(self.sink.len()) < 2 << 30);
        if is_far_off { Zip64::Never } else { Zip64::Auto }
    }

    /// Gives all of `data` to the entry that `begin` starts once it has seen the first piece.
    fn pour(
        &mut self,
        data: &Supplied,
        begin: impl FnOnce(&mut Writer<&'a SourceSink<'a>>, &[u8]) -> zipwright::Result<()>,
    ) -> Outcome {
        let Self { writer, sink, progress, buffer, .. } = self;
        data.drain(buffer, |pieces| {
            let (mut piece, mut done) = (pieces.next()?, 0);
            begin(writer, piece)?;
            while !piece.is_empty() {
                writer.write_data(piece).map_err(|error| sink.explain(error))?;
                done += piece.len() as u64;
                progress
                    .update(data.likely_len().map_or(0.0, |len| done as f64 / len.max(1) as f64))?;
                piece = pieces.next()?;
            }
            Ok(())
        })
    }
}

/// What the caller set goes before what the source says, and that before the original entry.
fn inherit(view: &View<'_>, data: &Supplied) -> Inherited {
    let (given, (host, external)) = (&data.attributes, view.attributes());
    let (host, external) = view.changed(|change| change.attributes).unwrap_or((
        given.known(Attributes::HOST, given.host).unwrap_or(host),
        given.known(Attributes::EXTERNAL, given.external).unwrap_or(external),
    ));
    let time =
        view.changed(|change| change.modified).or(data.stat.known(Stat::MTIME, data.stat.mtime));
    let internal = view.original.map_or(0, |old| old.entry.internal_attributes());
    let is_text = given.known(Attributes::ASCII, given.ascii != 0);
    Inherited {
        time: clock::to_dos(time.unwrap_or_else(clock::now)),
        made_by: u16::from(host) << 8 | MADE_BY_VERSION,
        internal: is_text.map_or(internal, |is_text| internal & !1 | u16::from(is_text)),
        external,
    }
}

/// Refuses a time under which the entry's password would no longer fit.
fn checked_time(time: DosTime, passage: &Passage) -> Outcome<DosTime> {
    let breaks = passage.pinned_time.is_some_and(|pinned| pinned.time >> 8 != time.time >> 8);
    Fault::OPNOTSUPP.when(breaks).map(|()| time)
}

fn lock(entry: NewEntry, cipher: u16, password: Option<&Password>) -> Outcome<NewEntry> {
    Ok(match coding::cipher(cipher).ok_or(Fault::ENCRNOTSUPP)? {
        Cipher::None => entry,
        cipher => entry.cipher(cipher).password(password.ok_or(Fault::INVAL)?.clone()),
    })
}

fn describe(view: &View<'_>, inherited: &Inherited, aes_block: Option<&[u8]>) -> Outcome<NewEntry> {
    let comment = view.comment();
    let charsets = [view.name.charset, comment.map_or(Charset::Ascii, |text| text.charset)];
    let is_utf8 = charsets.contains(&Charset::Utf8)
        && charsets.iter().all(|charset| matches!(charset, Charset::Utf8 | Charset::Ascii));
    let [mut local, mut central] = [ExtraArea::new(), ExtraArea::new()];
    // One flag covers both texts, so where only one is UTF-8, a block has to say so.
    let unicode_block = |text: &Text| {
        let is_needed = !is_utf8 && text.charset == Charset::Utf8;
        is_needed.then(|| [&unicode_prefix(text.raw()), text.raw()].concat())
    };
    comment
        .and_then(unicode_block)
        .iter()
        .try_for_each(|block| central.add(UNICODE_COMMENT, block))?;
    let extras = view.extras(Flags::BOTH_HEADERS)?;
    for (area, header) in [(&mut local, Flags::LOCAL), (&mut central, Flags::CENTRAL)] {
        unicode_block(view.name).iter().try_for_each(|block| area.add(UNICODE_PATH, block))?;
        aes_block.iter().try_for_each(|block| area.add(coding::AES_BLOCK, block))?;
        extras.iter().try_for_each(|extras| extras.write(header, area))?;
    }
    Ok(NewEntry::new(view.name.raw())
        .comment(comment.map_or(&[][..], Text::raw))
        .utf8(is_utf8)
        .dos_time(inherited.time)
        .version_made_by(inherited.made_by)
        .internal_attributes(inherited.internal)
        .external_attributes(inherited.external)
        .local_extra(local)
        .central_extra(central))
}
