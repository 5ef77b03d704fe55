//! An extra block as named values.

use crate::Timestamp;

/// One value of an [`ExtraField`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExtraValue {
    /// A count, a size, a code or a set of flags.
    Number(u64),
    /// An instant. A time that has no zone is [`Text`](Self::Text) instead.
    Time(Timestamp),
    /// Text. Where the stored bytes are not UTF-8, the value is [`Bytes`](Self::Bytes) instead.
    Text(String),
    /// Anything else.
    Bytes(Vec<u8>),
}

/// An extra block, decoded as far as it can be. `docs/extra-fields.md` lists the names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExtraField {
    /// The header ID.
    pub id: u16,
    /// The bytes after the ID and the length.
    pub data: Vec<u8>,
    /// The kind of field, such as `"timestamp"`. `None` if its ID or its signature is unknown.
    pub name: Option<&'static str>,
    /// The values in their stored order. No name occurs twice: the items of a list have names
    /// such as `attribute[0].name`.
    pub values: Vec<(String, ExtraValue)>,
    /// Why decoding stopped, if the block is malformed. The values before that point are kept.
    pub problem: Option<String>,
}

impl ExtraField {
    /// The value with this name.
    pub fn get(&self, name: &str) -> Option<&ExtraValue> {
        self.values.iter().find(|value| value.0 == name).map(|value| &value.1)
    }
}
