//! Converting the line ends of text, a piece at a time.

/// DOS editors end a text file with this byte.
const CTRL_Z: u8 = 0x1a;

/// The line ends to give text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineEnds {
    /// Change nothing.
    #[default]
    Keep,
    /// A line feed, as on Unix.
    Lf,
    /// A carriage return and a line feed, as on DOS and Windows.
    CrLf,
}

/// Gives one text the chosen line ends, wherever it is cut into pieces.
///
/// CR LF, a lone LF and a lone CR each end a line. A Ctrl-Z that is the text's last byte is
/// dropped. No line end is held back, so there is nothing to flush.
///
/// ```
/// use zipwright::{LineEndConverter, LineEnds};
///
/// let (mut converter, mut out) = (LineEndConverter::new(LineEnds::Lf), Vec::new());
/// converter.convert(b"DOS\r", &mut out);
/// converter.convert(b"\nMac\r\x1a", &mut out);
/// assert_eq!(out, b"DOS\nMac\n");
/// ```
#[derive(Clone, Debug)]
pub struct LineEndConverter {
    to: LineEnds,
    /// The last byte of the piece before.
    last: u8,
}

impl LineEndConverter {
    /// A converter at the start of a text.
    pub fn new(to: LineEnds) -> Self {
        Self { to, last: 0 }
    }

    /// Converts the next piece, and appends the result to `out`.
    pub fn convert(&mut self, piece: &[u8], out: &mut Vec<u8>) {
        let line_end: &[u8] = match self.to {
            LineEnds::Keep => return out.extend_from_slice(piece),
            LineEnds::Lf => b"\n",
            LineEnds::CrLf => b"\r\n",
        };
        let Some(&last) = piece.last() else { return };
        let before = std::mem::replace(&mut self.last, last);
        if before == CTRL_Z {
            out.push(CTRL_Z);
        }
        let mut done = 0;
        for at in memchr::memchr2_iter(b'\r', b'\n', piece) {
            out.extend_from_slice(&piece[done..at]);
            let previous = piece[..at].last().unwrap_or(&before);
            if [*previous, piece[at]] != *b"\r\n" {
                out.extend_from_slice(line_end);
            }
            done = at + 1;
        }
        out.extend_from_slice(&piece[done..piece.len() - usize::from(last == CTRL_Z)]);
    }
}
