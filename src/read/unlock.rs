//! From an entry's encryption header and a password or an identity to its decryptor.

#[cfg(feature = "strong-encryption")]
use crate::crypto::strong::Sealed;
#[cfg(feature = "aes")]
use crate::crypto::winzip_aes::{self, WinZipAes};
use crate::crypto::zipcrypto::{self, ZipCrypto};
use crate::crypto::{self, Decryptor};
use crate::format::header::Fields;
use crate::{Cipher, Error, Identity, Result};
use std::io::{self, BufRead};

/// A decryptor whose password passed the header's test.
pub(super) struct Unlocked {
    pub decryptor: Box<dyn Decryptor>,
    pub proof: Proof,
}

/// How far the header's test can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Proof {
    /// The password fits only a variant of the test, and needs the data to confirm it.
    Doubtful,
    /// Some wrong passwords pass as well.
    Likely,
    /// So few wrong passwords pass that bad data is taken for damage.
    Firm,
    /// The header has a 32-bit test, so no other spelling need be tried.
    #[cfg_attr(not(feature = "strong-encryption"), allow(dead_code))]
    Certain,
}

/// The kinds of secret that open a [`Lock`].
pub(super) struct Ways {
    pub password: bool,
    pub identity: bool,
}

/// The header that a cipher puts in front of an entry's data.
pub(super) enum Lock {
    ZipCrypto {
        header: [u8; zipcrypto::HEADER_LEN],
        check: u8,
        variant: u8,
    },
    #[cfg(feature = "aes")]
    WinZip(Vec<u8>),
    #[cfg(feature = "strong-encryption")]
    Strong(Sealed),
}

impl Lock {
    /// Takes the cipher's header from the front of `raw`. `fields` has the local header's flags
    /// and time, and the entry's CRC.
    #[cfg_attr(not(feature = "strong-encryption"), allow(unused_variables))]
    pub fn read(cipher: Cipher, fields: &Fields, size: u64, raw: &mut dyn BufRead) -> Result<Self> {
        match cipher {
            Cipher::ZipCrypto => {
                let mut header = [0; zipcrypto::HEADER_LEN];
                read_header(raw, &mut header)?;
                // Some writers check against the CRC even when a descriptor follows.
                let [check, variant] = [zipcrypto::check_word(fields), (fields.crc32 >> 16) as u16]
                    .map(|word| (word >> 8) as u8);
                Ok(Self::ZipCrypto { header, check, variant })
            }
            #[cfg(feature = "aes")]
            Cipher::Aes128 | Cipher::Aes192 | Cipher::Aes256 => {
                let mut header = vec![0; winzip_aes::header_len(cipher)];
                read_header(raw, &mut header)?;
                Ok(Self::WinZip(header))
            }
            // The header names its own algorithm, so the central block need not be there.
            #[cfg(feature = "strong-encryption")]
            _ if fields.flags & crate::format::header::flag::STRONG != 0 => {
                read_strong(fields.crc32, size, raw)
            }
            _ => Err(crypto::unsupported(cipher)),
        }
    }

    /// `None` if the password is certainly wrong.
    pub fn open(&self, password: &[u8]) -> Result<Option<Unlocked>> {
        match *self {
            Self::ZipCrypto { header, check, variant } => {
                let (cipher, found) = ZipCrypto::open(password, header);
                let proof = if found == check { Proof::Likely } else { Proof::Doubtful };
                let unlocked = Unlocked { decryptor: Box::new(cipher), proof };
                Ok([check, variant].contains(&found).then_some(unlocked))
            }
            #[cfg(feature = "aes")]
            Self::WinZip(ref header) => Ok(WinZipAes::open(password, header)
                .map(|cipher| Unlocked { decryptor: Box::new(cipher), proof: Proof::Firm })),
            #[cfg(feature = "strong-encryption")]
            Self::Strong(ref sealed) => Ok(sealed
                .open_with_password(password)
                .map(|stream| Unlocked { decryptor: Box::new(stream), proof: Proof::Certain })),
        }
    }

    /// What can open it.
    pub fn ways(&self) -> Ways {
        match self {
            #[cfg(feature = "strong-encryption")]
            Self::Strong(sealed) => {
                Ways { password: sealed.takes_password(), identity: sealed.takes_identity() }
            }
            _ => Ways { password: true, identity: false },
        }
    }

    /// `None` if the identity is not one of the recipients.
    #[cfg_attr(not(feature = "strong-encryption"), allow(unused_variables))]
    pub fn open_with_identity(&self, identity: &Identity) -> Result<Option<Box<dyn Decryptor>>> {
        match self {
            #[cfg(feature = "strong-encryption")]
            Self::Strong(sealed) => {
                Ok(sealed.open_with_identity(identity)?.map(|stream| Box::new(stream) as _))
            }
            _ => Ok(None),
        }
    }
}

#[cfg(feature = "strong-encryption")]
fn read_strong(crc32: u32, size: u64, raw: &mut dyn BufRead) -> Result<Lock> {
    /// Room for thousands of recipients.
    const LONGEST: usize = 4 << 20;

    let mut counted = |width: usize| {
        let (mut len, mut bytes) = ([0; 4], Vec::new());
        read_header(raw, &mut len[..width])?;
        let len = u32::from_le_bytes(len) as usize;
        if len > LONGEST {
            return Err(Error::corrupt(format!("the decryption header claims {len} bytes")));
        }
        while bytes.len() < len {
            let start = bytes.len();
            bytes.resize(len.min(start + 4096), 0);
            read_header(raw, &mut bytes[start..])?;
        }
        Ok(bytes)
    };
    let (mut iv, body) = (counted(2)?, counted(4)?);
    if iv.is_empty() {
        iv = [&crc32.to_le_bytes()[..], &size.to_le_bytes()].concat();
    }
    Sealed::parse(iv, &body).map(Lock::Strong)
}

fn read_header(raw: &mut dyn BufRead, header: &mut [u8]) -> Result<()> {
    raw.read_exact(header).map_err(|error| match error.kind() {
        io::ErrorKind::UnexpectedEof if error.get_ref().is_none() => {
            Error::corrupt("the entry is too short for its encryption header")
        }
        _ => error.into(),
    })
}
