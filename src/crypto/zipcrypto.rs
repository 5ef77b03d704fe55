//! Traditional PKWARE encryption: a stream cipher on three 32-bit keys.

use super::{Decryptor, Encryptor};
use crate::Result;
use crate::format::header::{Fields, flag};
use zeroize::Zeroize;

/// The length of the random header in front of the data.
pub(crate) const HEADER_LEN: usize = 12;

/// The cipher steps a CRC one byte at a time, which crc32fast does not offer.
const CRC_STEP: [u32; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut crc, mut bit) = (byte as u32, 0);
        while bit < 8 {
            crc = (crc >> 1) ^ if crc & 1 == 1 { 0xedb8_8320 } else { 0 };
            bit += 1;
        }
        table[byte] = crc;
        byte += 1;
    }
    table
};

const MULTIPLIER: u32 = 134_775_813;

const fn stream_byte(third_key: u32) -> u8 {
    let mixed = third_key | 2;
    (mixed.wrapping_mul(mixed ^ 1) >> 8) as u8
}

/// The bits of the third key that the stream byte depends on.
const fn telling_bits(third_key: u32) -> u16 {
    third_key as u16 >> 2
}

/// By those bits, the low byte of the stream byte's CRC step.
static STREAM_STEP: [u8; 1 << 14] = {
    let (mut table, mut bits) = ([0; 1 << 14], 0);
    while bits < table.len() {
        table[bits] = CRC_STEP[stream_byte((bits as u32) << 2) as usize] as u8;
        bits += 1;
    }
    table
};

/// By a byte, the telling bits of its CRC step.
static TELLING_STEP: [u16; 256] = {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < table.len() {
        table[byte] = telling_bits(CRC_STEP[byte]);
        byte += 1;
    }
    table
};

#[derive(Clone, Copy)]
struct Keys([u32; 3]);

impl Keys {
    #[inline(always)]
    fn update(&mut self, plain: u8) {
        let crc = |crc: u32, byte: u8| (crc >> 8) ^ CRC_STEP[usize::from(crc as u8 ^ byte)];
        let [first, second, third] = &mut self.0;
        *first = crc(*first, plain);
        *second = second.wrapping_add(*first & 0xff).wrapping_mul(MULTIPLIER).wrapping_add(1);
        *third = crc(*third, (*second >> 24) as u8);
    }

    #[inline(always)]
    fn stream_byte(&self) -> u8 {
        stream_byte(self.0[2])
    }
}

/// The cipher's state within one entry, for either direction.
pub(crate) struct ZipCrypto(Keys);

/// The two bytes that end the header: from the CRC, or from the time where the CRC was not
/// known in advance. PKZIP before 2.0 checks both, and later readers the last.
pub(crate) fn check_word(fields: &Fields) -> u16 {
    if fields.flags & flag::DESCRIPTOR == 0 {
        (fields.crc32 >> 16) as u16
    } else {
        fields.modified.time
    }
}

impl ZipCrypto {
    fn new(password: &[u8]) -> Self {
        let mut cipher = Self(Keys([0x1234_5678, 0x2345_6789, 0x3456_7890]));
        password.iter().for_each(|&byte| cipher.0.update(byte));
        cipher
    }

    /// Starts decrypting, and gives the header's last byte for the caller to check.
    pub fn open(password: &[u8], mut header: [u8; HEADER_LEN]) -> (Self, u8) {
        let mut cipher = Self::new(password);
        cipher.decrypt(&mut header);
        (cipher, header[HEADER_LEN - 1])
    }

    /// The header's last two bytes, to compare with the [`check_word`].
    pub fn stored_word(password: &[u8], mut header: [u8; HEADER_LEN]) -> u16 {
        Self::new(password).decrypt(&mut header);
        u16::from_le_bytes([header[HEADER_LEN - 2], header[HEADER_LEN - 1]])
    }

    /// Starts encrypting, and appends the header to `out`. `check` is the [`check_word`].
    pub fn create(password: &[u8], check: u16, out: &mut Vec<u8>) -> Result<Self> {
        let mut header = [0; HEADER_LEN];
        super::random(&mut header[..HEADER_LEN - 2])?;
        header[HEADER_LEN - 2..].copy_from_slice(&check.to_le_bytes());
        let mut cipher = Self::new(password);
        cipher.encrypt(&header, out);
        Ok(cipher)
    }
}

impl Decryptor for ZipCrypto {
    fn decrypt(&mut self, data: &mut [u8]) {
        // Each byte waits for the one before, so the speed is that of the longest chain of
        // instructions. A CRC step is linear: the part that is known early is stepped apart, and
        // the late part takes one lookup. That takes a fifth less time than `Keys::update`.
        let step = |byte: u8| CRC_STEP[usize::from(byte)];
        let [mut first, mut second, mut third] = self.0.0;
        let (mut first_low, mut telling) = (first as u8, telling_bits(third));
        for byte in data {
            let early_first = (first >> 8) ^ step(first_low ^ *byte);
            let early_third = (third >> 8) ^ step(third as u8);
            let stream = stream_byte(third);
            *byte ^= stream;
            first = early_first ^ step(stream);
            first_low = early_first as u8 ^ STREAM_STEP[usize::from(telling) % STREAM_STEP.len()];
            second = second.wrapping_add(first_low.into()).wrapping_mul(MULTIPLIER).wrapping_add(1);
            let high = (second >> 24) as u8;
            third = early_third ^ step(high);
            telling = telling_bits(early_third) ^ TELLING_STEP[usize::from(high)];
        }
        self.0 = Keys([first, second, third]);
    }

    fn finish(&mut self, tail: &mut [u8]) -> Result<usize> {
        self.decrypt(tail);
        Ok(tail.len())
    }
}

impl Encryptor for ZipCrypto {
    fn encrypt(&mut self, data: &[u8], out: &mut Vec<u8>) {
        let mut keys = self.0;
        out.extend(data.iter().map(|&plain| {
            let sealed = plain ^ keys.stream_byte();
            keys.update(plain);
            sealed
        }));
        self.0 = keys;
    }

    fn finish(&mut self, _: &mut Vec<u8>) {}
}

impl Drop for ZipCrypto {
    fn drop(&mut self) {
        self.0.0.zeroize();
    }
}
