//! The choices that make up a case. Zero is always the simplest, so that lowering a choice simplifies the case.

/// Random numbers, from a seed or from a fuzzer.
pub enum Entropy {
    /// The state of SplitMix64, which is written out here so that a seed means the same case for ever.
    Seeded(u64),
    /// Gives zeros once it is used up.
    Bytes(std::vec::IntoIter<u8>),
}

impl Entropy {
    /// Returns a number in `0..=most`.
    pub fn up_to(&mut self, most: u64) -> u64 {
        let word = match self {
            Self::Seeded(state) => {
                *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
                let mixed = (*state ^ *state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
                let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
                mixed ^ mixed >> 31
            }
            Self::Bytes(bytes) => {
                let needed = 8 - most.leading_zeros() as usize / 8;
                bytes.take(needed).fold(0, |word, byte| word << 8 | u64::from(byte))
            }
        };
        most.checked_add(1).map_or(word, |count| word % count)
    }

    pub fn word(&mut self) -> u64 {
        self.up_to(u64::MAX)
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.up_to(count as u64 - 1) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    /// Returns a positive number up to `most`, with every bit length as likely as any other.
    fn log_uniform(&mut self, most: usize) -> usize {
        let bits = self.below(most.max(1).ilog2() as usize + 1);
        ((1 << bits) + self.below(1 << bits)).min(most.max(1))
    }

    /// Returns `value` half of the time, and else a neighbour.
    fn around(&mut self, value: usize) -> usize {
        value.saturating_add_signed([0, 0, 0, 0, -1, 1, -2, 2][self.below(8)])
    }

    /// Favours the places where methods change, without knowing any threshold. Long lengths are slow, and so are rare.
    fn length(&mut self, most: usize) -> usize {
        let most = if self.one_in(5) { most } else { most.min(1023) };
        let len = self.log_uniform(most);
        match self.below(8) {
            0..5 => len,
            5 => self.around(1 << len.max(1).ilog2()),
            _ => {
                let step = [8, 16, 64][self.below(3)];
                self.around(len.next_multiple_of(step))
            }
        }
    }
}

enum Source {
    Fresh(Entropy),
    Replay(std::vec::IntoIter<u64>),
}

/// Makes choices, and remembers them.
pub struct Draws {
    source: Source,
    made: Vec<u64>,
}

impl Draws {
    /// The choices of case number `index` of a seed.
    pub fn seeded(seed: u64, index: u64) -> Self {
        let state = Entropy::Seeded(Entropy::Seeded(seed).word() ^ index).word();
        Self { source: Source::Fresh(Entropy::Seeded(state)), made: Vec::new() }
    }

    #[cfg_attr(test, allow(dead_code, reason = "only the fuzz target has bytes"))]
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self { source: Source::Fresh(Entropy::Bytes(Vec::from(bytes).into_iter())), made: Vec::new() }
    }

    /// Repeats earlier choices. Any list will do: a choice that is too large is capped, and a missing one is zero.
    pub fn replay(choices: &[u64]) -> Self {
        Self { source: Source::Replay(Vec::from(choices).into_iter()), made: Vec::new() }
    }

    pub fn into_choices(self) -> Vec<u64> {
        self.made
    }

    /// Makes one choice. It is the value itself that is remembered, however `sample` came by it.
    fn choose(&mut self, most: usize, sample: impl FnOnce(&mut Entropy) -> usize) -> usize {
        let choice = match &mut self.source {
            Source::Fresh(entropy) => sample(entropy) as u64,
            Source::Replay(choices) => choices.next().unwrap_or(0),
        };
        let choice = choice.min(most as u64);
        self.made.push(choice);
        choice as usize
    }

    pub fn up_to(&mut self, most: usize) -> usize {
        self.choose(most, |entropy| entropy.below(most + 1))
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.choose(1, |entropy| entropy.one_in(count).into()) == 1
    }

    /// Picks one of `options`, which start with the simplest. Repeating one makes it likelier.
    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.up_to(options.len() - 1)].clone()
    }

    /// Draws a seed for values that are too many to be choices of their own.
    pub fn entropy(&mut self) -> Entropy {
        Entropy::Seeded(self.up_to(0xffff) as u64)
    }

    pub fn log_uniform(&mut self, most: usize) -> usize {
        self.choose(most, |entropy| entropy.log_uniform(most) - 1)
    }

    pub fn length(&mut self, most: usize) -> usize {
        self.choose(most, |entropy| entropy.length(most))
    }

    /// Draws a length that is often at or somewhat below one of `others`.
    pub fn length_near(&mut self, others: &[usize], most: usize) -> usize {
        self.choose(most, |entropy| {
            let other = others[entropy.below(others.len())];
            match entropy.below(5) {
                0 | 1 => entropy.length(most),
                2 => other - entropy.below(other / 2 + 1),
                _ => entropy.around(other),
            }
        })
    }

    /// Draws a number of bits: mostly of a few words at most, and often near one of `edges`.
    pub fn bits_near(&mut self, edges: &[usize], most: usize) -> usize {
        self.choose(most, |entropy| match entropy.below(4) {
            0 | 1 => entropy.below(most.min(256) + 1),
            2 => entropy.log_uniform(most) - 1,
            _ => {
                let edge = edges[entropy.below(edges.len())];
                entropy.around(edge)
            }
        })
    }
}
