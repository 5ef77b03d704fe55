//! Small encrypted archives, for the tests of every cipher.

use super::peer;
use super::samples::{BLOCK, noise, prose};
use std::ops::Range;
use zipwright::{Archive, Cipher, OpenOptions, Password, Result, Sink, StreamSink};
use zipwright::{WriteOptions, Writer};

pub const PASSWORD: &str = "open sesame";

pub fn options(cipher: Cipher) -> WriteOptions {
    let mut options = WriteOptions::default();
    (options.password, options.cipher) = (Some(Password::text(PASSWORD)), Some(cipher));
    options.level = 1;
    options
}

/// An archive of one entry, called "data".
pub fn write_with(options: &WriteOptions, data: &[u8]) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), options.clone()).unwrap();
    writer.add_bytes("data", data).unwrap();
    writer.finish().unwrap()
}

pub fn write(cipher: Cipher, data: &[u8]) -> Vec<u8> {
    write_with(&options(cipher), data)
}

pub fn open(bytes: Vec<u8>) -> Archive {
    OpenOptions::new().password(Password::text(PASSWORD)).open_source(bytes).unwrap()
}

/// The contents of the first entry.
pub fn read(bytes: Vec<u8>) -> Result<Vec<u8>> {
    open(bytes).entry(0)?.read_to_vec()
}

/// Where the first entry's stored bytes are, with the cipher's header.
pub fn data_range(bytes: &[u8]) -> Range<usize> {
    let archive = open(bytes.to_vec());
    let entry = archive.entry(0).unwrap();
    let start = entry.data_offset().unwrap() as usize;
    start..start + entry.compressed_size() as usize
}

/// Contents that end on and beside the edges of a cipher's blocks and of the reader's buffer.
pub fn contents() -> impl Iterator<Item = Vec<u8>> {
    [0, 1, 5, 6, 7, 8, 15, 16, 17, 22, 31, 32, 33, 65_526, 65_536]
        .map(|len| noise(len, 3))
        .into_iter()
}

/// Has 7-Zip extract small and large entries, written to a file and to a pipe.
pub fn assert_seven_zip_decrypts(options: &WriteOptions) {
    fn fill<S: Sink>(sink: S, options: &WriteOptions, parts: &[Vec<u8>]) {
        let mut writer = Writer::new(sink, options.clone()).unwrap();
        for (index, part) in parts.iter().enumerate() {
            writer.add_bytes(index.to_string().as_str(), part).unwrap();
        }
        writer.finish().unwrap();
    }
    let parts = [Vec::new(), noise(16, 1), prose(999, 2), prose(BLOCK + 3, 3), noise(BLOCK + 1, 4)];
    let folder = tempfile::tempdir().unwrap();
    let paths = ["file.zip", "pipe.zip"].map(|name| folder.path().join(name));
    let [file, pipe] = paths.each_ref().map(|path| std::fs::File::create(path).unwrap());
    fill(zipwright::FileSink::new(file).unwrap(), options, &parts);
    fill(StreamSink(pipe), options, &parts);
    for path in paths {
        let Some(mut seven) = peer::tool("7zz") else { return };
        let said = peer::run(seven.args(["x", "-so", &format!("-p{PASSWORD}")]).arg(&path));
        assert!(said == parts.concat(), "{:?} in {}", options.cipher, path.display());
    }
}
