//! PKWARE strong encryption built step by step, with no help from the library. OpenSSL does the
//! encrypting, so that our ciphers meet another implementation.

use super::samples::noise;
use super::shape::{Member, block, deflate};
use super::{peer, project_path};
use crate::fields;
use sha1::{Digest, Sha1};
use std::path::PathBuf;

/// Runs `openssl WORDS -in FILE`, with `input` in the file.
pub fn openssl(words: &str, input: &[u8]) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    let mut openssl = peer::tool("openssl").expect("the test checked for it");
    openssl.current_dir(identity_path().parent().unwrap());
    peer::run(openssl.args(words.split_whitespace()).arg("-in").arg(file.path()))
}

/// Its password is "secret".
pub fn identity_path() -> PathBuf {
    project_path("c-tests/certificate/identity.p12")
}

/// The test identity's certificate and key as PEM, with OpenSSL's comments between them.
pub fn identity_pem() -> Vec<u8> {
    openssl("pkcs12 -nodes -passin pass:secret", &std::fs::read(identity_path()).unwrap())
}

#[derive(Clone, Copy, Debug)]
pub struct Algorithm {
    pub id: u16,
    pub bits: u16,
    pub key_len: usize,
    /// What `openssl enc` calls it.
    pub name: &'static str,
}

pub const AES_256: Algorithm =
    Algorithm { id: 0x6610, bits: 256, key_len: 32, name: "aes-256-cbc" };
pub const TRIPLE_DES: Algorithm =
    Algorithm { id: 0x6603, bits: 168, key_len: 24, name: "des-ede3-cbc" };

impl Algorithm {
    fn encrypt(&self, key: &[u8], iv: &[u8], data: &[u8]) -> Vec<u8> {
        let hex = |bytes: &[u8]| String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}")));
        // OpenSSL cuts or fills the key and the IV to fit, as the format does.
        let (name, key, iv) = (self.name, hex(key), hex(iv));
        openssl(&format!("enc -provider legacy -provider default -{name} -K {key} -iv {iv}"), data)
    }
}

/// How to encrypt. Every field can be changed before it is used.
#[derive(Clone, Debug)]
pub struct Seal {
    pub algorithm: Algorithm,
    pub flags: u16,
    pub password: &'static str,
    /// False to cut keys straight from the digest.
    pub expands: bool,
    /// An empty one is left to the reader to make from the CRC and the size.
    pub iv: Vec<u8>,
    /// The list of recipients, from its count on.
    pub recipients: Vec<u8>,
}

impl Seal {
    pub fn by_password(algorithm: Algorithm) -> Self {
        let password = super::locked::PASSWORD;
        Self {
            algorithm,
            flags: 1,
            password,
            expands: true,
            iv: noise(16, 1),
            recipients: vec![0; 4],
        }
    }

    /// For a stranger, and then for the test identity.
    pub fn by_certificate(flags: u16) -> Self {
        let seal = Self { flags, ..Self::by_password(AES_256) };
        let padding = if flags & 0x100 == 0 { "oaep" } else { "pkcs1" };
        let wrap = "pkeyutl -encrypt -inkey identity.p12 -passin pass:secret -pkeyopt";
        let mut wrapped = openssl(&format!("{wrap} rsa_padding_mode:{padding}"), &seal.master().1);
        wrapped.reverse();
        let public = openssl("pkey -pubout -outform DER", &identity_pem());
        let element = |hash: Vec<u8>, wrapped: Vec<u8>| {
            fields![32 + wrapped.len() as u16, hash, 0x0201u32, 0x6603u32, 0xa400u32, wrapped]
        };
        let (stranger, ours) =
            (element(noise(20, 2), noise(128, 3)), element(Sha1::digest(public).to_vec(), wrapped));
        Self { recipients: fields![2u32, 0x8004u16, 20u16, stranger, ours], ..seal }
    }

    fn derive(&self, algorithm: Algorithm, secret: &[u8]) -> Vec<u8> {
        let digest = Sha1::digest(secret).to_vec();
        let mixed = |mask: u8| {
            Sha1::digest(Vec::from_iter((0..64).map(|at| digest.get(at).unwrap_or(&0) ^ mask)))
        };
        let long = if self.expands { [mixed(0x36), mixed(0x5c)].concat() } else { digest };
        long[..algorithm.key_len].to_vec()
    }

    pub fn master(&self) -> (Algorithm, Vec<u8>) {
        let algorithm = if self.flags & 0x4000 == 0 { self.algorithm } else { TRIPLE_DES };
        (algorithm, self.derive(algorithm, self.password.as_bytes()))
    }

    fn names(&self) -> Vec<u8> {
        fields![self.algorithm.id, self.algorithm.bits, self.flags]
    }

    /// The decryption header and the cipher text.
    fn encrypt(&self, data: &[u8], iv: &[u8]) -> Vec<u8> {
        let (seed, check, (master, master_key)) = (noise(64, 4), noise(28, 5), self.master());
        let key = self.derive(self.algorithm, &[iv, &seed].concat());
        let stream =
            self.algorithm.encrypt(&key, iv, &fields![check, crc32fast::hash(&check), data]);
        let seed = master.encrypt(&master_key, iv, &seed);
        let body = fields![3u16, self.names(), seed.len() as u16, seed, self.recipients, 32u16];
        fields![self.iv.len() as u16, self.iv, body.len() as u32 + 32, body, stream]
    }

    pub fn member(&self, plain: Member) -> Member {
        let implied = fields![plain.crc, u64::from(plain.size)];
        let data = self.encrypt(&plain.data, if self.iv.is_empty() { &implied } else { &self.iv });
        let extra = block(0x17, &fields![2u16, self.names(), 0u32]);
        Member {
            flags: plain.flags | 0x41,
            compressed_size: data.len() as u32,
            data,
            extra,
            ..plain
        }
    }
}

/// An archive of one member, whose directory is deflated and perhaps encrypted. `hash` gives the
/// algorithm's number and the hash of the directory.
pub fn with_packed_directory(
    member: &Member,
    seal: Option<&Seal>,
    hash: fn(&[u8]) -> (u16, Vec<u8>),
) -> Vec<u8> {
    let member = Member { flags: member.flags | seal.map_or(0, |_| 0x2000), ..member.clone() };
    let masked = Member { name: b"1".to_vec(), crc: 0, size: 0, date: 0, ..member.clone() };
    let local = if seal.is_some() { masked.local() } else { member.local() };
    let directory = fields![b"PK\x06\x08", 4u32, block(0x19, b""), member.central(0)];
    let packed =
        seal.map_or(deflate(&directory), |seal| seal.encrypt(&deflate(&directory), &seal.iv));
    let (start, len, (hash_id, hash)) = (local.len() as u64, packed.len() as u64, hash(&directory));
    let names = seal.map_or(vec![0; 6], Seal::names);
    let packing =
        fields![8u16, len, directory.len() as u64, names, hash_id, hash.len() as u16, hash];
    let record = fields![62u16, 62u16, 0u64, 0u64, 1u64, len, start, packing];
    let locator = fields![b"PK\x06\x07", 0u32, start + len, 1u32];
    let end = fields![b"PK\x05\x06", 0u32, 0u16, u16::MAX, len as u32, start as u32, 0u16];
    fields![local, packed, b"PK\x06\x06", record.len() as u64, record, locator, end]
}

pub fn crc_hash(directory: &[u8]) -> (u16, Vec<u8>) {
    (1, fields![crc32fast::hash(directory)])
}
