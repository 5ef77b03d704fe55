//! From an entry's encryption header and a password to its decryptor.

#[cfg(feature = "aes")]
use crate::crypto::winzip_aes::{self, WinZipAes};
use crate::crypto::zipcrypto::{self, ZipCrypto};
use crate::crypto::{self, Decryptor};
use crate::format::header::Fields;
use crate::{Cipher, Error, Result};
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
}

impl Lock {
    /// Takes the cipher's header from the front of `raw`. `fields` has the local header's flags
    /// and time, and the entry's CRC.
    pub fn read(cipher: Cipher, fields: &Fields, raw: &mut dyn BufRead) -> Result<Self> {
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
        }
    }
}

fn read_header(raw: &mut dyn BufRead, header: &mut [u8]) -> Result<()> {
    raw.read_exact(header).map_err(|error| match error.kind() {
        io::ErrorKind::UnexpectedEof if error.get_ref().is_none() => {
            Error::corrupt("the entry is too short for its encryption header")
        }
        _ => error.into(),
    })
}
