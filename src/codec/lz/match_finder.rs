//! Turns bytes into literals and matches, for any method that copies from a window.
//!
//! Input is parsed in stretches of a fixed size, so the tokens do not depend on how it arrives.

/// How many bytes are parsed at a time. A method whose tables come first bases them on one stretch.
const STRETCH: usize = 256 << 10;
/// How many bytes the hash chains go by. Shorter matches are tried at their nearest place only.
const CHAINED: usize = 4;
/// How much of a repeating pattern is worth remembering, beyond one period.
const PATTERN_TAIL: usize = 320;

#[derive(Clone, Copy)]
pub(super) enum Token {
    Literal(u8),
    Match { distance: u32, length: u32 },
}

/// The matches that a method can express, and roughly what they cost.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// A power of two.
    pub farthest: usize,
    pub shortest: usize,
    pub longest: usize,
    /// The farthest match of two bytes.
    pub farthest_pair: usize,
    /// Whether a match may be longer than its distance.
    pub overlap: bool,
    pub literal_bits: u32,
    pub match_bits: fn(distance: usize, length: usize) -> u32,
}

/// How hard to search.
#[derive(Clone, Copy)]
struct Effort {
    /// The most places tried for one match.
    depth: u32,
    /// A match this long is taken without a look at the next byte's.
    hasty: usize,
    /// A match this long ends the search.
    ample: usize,
}

impl Effort {
    fn of_level(level: u8) -> Self {
        let (depth, hasty, ample) = match level {
            0 | 1 => (2, 0, 32),
            2 => (6, 0, 32),
            3 => (12, 0, 64),
            4 => (12, 8, 64),
            5 => (24, 16, 128),
            6 => (48, 32, 258),
            7 => (128, 64, 258),
            8 => (384, 258, 520),
            _ => (1024, 258, 2048),
        };
        Self { depth, hasty, ample }
    }
}

/// The best match so far. With a `saving` of 0 there is none.
#[derive(Clone, Copy, Default)]
struct Found {
    distance: usize,
    length: usize,
    /// The bits saved over literals.
    saving: u32,
}

pub(super) struct MatchFinder {
    rules: Rules,
    effort: Effort,
    /// Up to a window of history, then the bytes that wait.
    buffer: Vec<u8>,
    parsed: usize,
    /// The place of `buffer[0]` in the stream. Places wrap round, and a stale one does no harm,
    /// since a match is found only by comparing bytes.
    origin: u32,
    hash_shift: u32,
    /// The last place of each hash of two, three and four bytes.
    latest: [Vec<u32>; 3],
    /// For each place in the window, the one before it with the same hash of four bytes.
    earlier: Vec<u32>,
}

impl MatchFinder {
    pub(super) fn new(rules: Rules, level: u8) -> Self {
        let hash_bits = (rules.farthest.ilog2() + 2).min(16);
        Self {
            rules,
            effort: Effort::of_level(level),
            buffer: Vec::new(),
            parsed: 0,
            origin: 0,
            hash_shift: 32 - hash_bits,
            latest: [2, 3, 4]
                .map(|length| vec![0; if length < rules.shortest { 0 } else { 1 << hash_bits }]),
            earlier: vec![0; rules.farthest],
        }
    }

    pub(super) fn reset(&mut self) {
        self.latest.iter_mut().chain([&mut self.earlier]).for_each(|table| table.fill(0));
        self.buffer.clear();
        (self.parsed, self.origin) = (0, 0);
    }

    /// Takes bytes off the front of `input`, and says whether a stretch is now ready to parse.
    pub(super) fn fill(&mut self, input: &mut &[u8]) -> bool {
        let dropped = self.parsed.saturating_sub(self.rules.farthest);
        self.buffer.drain(..dropped);
        self.parsed -= dropped;
        self.origin = self.origin.wrapping_add(dropped as u32);

        // The stretch's last match needs room to run on.
        let full = self.parsed + STRETCH + self.rules.longest + CHAINED;
        let (taken, rest) = input.split_at(input.len().min(full - self.buffer.len()));
        self.buffer.extend_from_slice(taken);
        *input = rest;
        self.buffer.len() == full
    }

    /// Appends the tokens of a stretch, or if `last` of all that waits, and gives their bytes.
    pub(super) fn parse(&mut self, last: bool, tokens: &mut Vec<Token>) -> &[u8] {
        let start = self.parsed;
        let stop = if last { self.buffer.len() } else { start + STRETCH };
        let mut at = start;
        while at < stop {
            let mut found = self.visit(at, self.effort.depth);
            let mut visited = at + 1;
            while found.saving != 0 && found.length < self.effort.hasty && visited < stop {
                let next = self.visit(visited, self.effort.depth / 2);
                visited += 1;
                // Waiting costs a literal, but the later match also covers a byte more.
                if next.saving <= found.saving + self.rules.literal_bits / 2 {
                    break;
                }
                tokens.push(Token::Literal(self.buffer[at]));
                (at, found) = (at + 1, next);
            }
            if found.saving == 0 {
                tokens.push(Token::Literal(self.buffer[at]));
                at += 1;
                continue;
            }
            let Found { distance, length, .. } = found;
            tokens.push(Token::Match { distance: distance as u32, length: length as u32 });
            at += length;
            for covered in visited.max(at.saturating_sub(distance + PATTERN_TAIL))..at {
                self.enter(covered);
            }
        }
        self.parsed = at;
        &self.buffer[start..at]
    }

    /// Records the place `at`, and gives the places that its hashes had before.
    #[inline(always)]
    fn enter(&mut self, at: usize) -> Option<[u32; 3]> {
        let word = u32::from_le_bytes(*self.buffer[at..].first_chunk()?);
        let place = self.origin.wrapping_add(at as u32);
        let mut before = [place; 3];
        for (index, table) in self.latest.iter_mut().enumerate() {
            let hash = (word << (16 - 8 * index)).wrapping_mul(0x9e37_79b1) >> self.hash_shift;
            if let Some(slot) = table.get_mut(hash as usize) {
                before[index] = std::mem::replace(slot, place);
            }
        }
        self.earlier[place as usize & (self.rules.farthest - 1)] = before[2];
        Some(before)
    }

    /// Records the place `at`, and finds its best match.
    #[inline(always)]
    fn visit(&mut self, at: usize, depth: u32) -> Found {
        let mut best = Found::default();
        let Some([pair, triple, mut link]) = self.enter(at) else { return best };
        let place = self.origin.wrapping_add(at as u32);
        let reach = at.min(self.rules.farthest);
        let enough = self.effort.ample.min(self.rules.longest).min(self.buffer.len() - at);

        for nearest in [pair, triple] {
            let distance = place.wrapping_sub(nearest) as usize;
            if (1..=reach).contains(&distance) && best.length < enough {
                self.consider(at, distance, &mut best);
            }
        }
        let mut tried = 0;
        for _ in 0..depth {
            let distance = place.wrapping_sub(link) as usize;
            if distance <= tried || distance > reach || best.length >= enough {
                break;
            }
            self.consider(at, distance, &mut best);
            tried = distance;
            link = self.earlier[link as usize & (self.rules.farthest - 1)];
        }
        best
    }

    /// Replaces `best`, which ends before the buffer does, if the match at `distance` beats it.
    #[inline(always)]
    fn consider(&self, at: usize, mut distance: usize, best: &mut Found) {
        let (rules, buffer) = (&self.rules, &self.buffer[..]);
        // Most places fail at the byte that would make their match the longer one.
        if buffer[at + best.length - distance] != buffer[at + best.length] {
            return;
        }
        let ahead = &buffer[at..buffer.len().min(at + rules.longest)];
        let mut length = common_length(&buffer[at - distance..], ahead);
        if length > distance && !rules.overlap {
            distance = self.earlier_period(at, distance, length);
            length = length.min(distance);
        }
        let too_far = length == 2 && distance > rules.farthest_pair;
        if length <= best.length || length < rules.shortest || too_far {
            return;
        }
        let as_literals = length as u32 * rules.literal_bits;
        let saving = as_literals.saturating_sub((rules.match_bits)(distance, length));
        if saving > best.saving {
            *best = Found { distance, length, saving };
        }
    }

    /// Goes back through a repeating pattern, to where up to `length` bytes of it end before `at`.
    fn earlier_period(&self, at: usize, period: usize, length: usize) -> usize {
        let most = at.min(self.rules.farthest).min(length.next_multiple_of(period));
        let repeats = |back: &usize| self.buffer[at - back] == self.buffer[at - back + period];
        let run = period + (period + 1..=most).take_while(repeats).count();
        run - run % period
    }
}

/// How many bytes at the front of `ahead` are also at the front of `behind`, which is longer.
#[inline(always)]
pub(super) fn common_length(behind: &[u8], ahead: &[u8]) -> usize {
    let mut length = 0;
    for (old, new) in behind.as_chunks().0.iter().zip(ahead.as_chunks().0) {
        let difference = u64::from_le_bytes(*old) ^ u64::from_le_bytes(*new);
        if difference != 0 {
            return length + difference.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    let rest = behind[length..].iter().zip(&ahead[length..]);
    length + rest.take_while(|(old, new)| old == new).count()
}
