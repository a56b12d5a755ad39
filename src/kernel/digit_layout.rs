//! Digits of up to 52 bits in lanes: cut from bytes, carried, and joined into bytes again.

use crate::arch::lanes::MaddLanes;

/// The least and the most bits in a digit.
const BITS: core::ops::RangeInclusive<usize> = 16..=52;

/// Where eight digits of `bits` bits each lie in the `bits` bytes that they fill together.
struct Pattern {
    /// For each lane, the indices of eight consecutive bytes. The digit of that lane starts in the first of them.
    sources: [u8; 64],
    /// For each lane, the bit of that first byte at which its digit starts.
    shifts: [u64; 8],
    /// For each byte of the number, which byte of the shifted digits goes there. Neighbouring digits can share a byte, so
    /// there is one table for the even lanes and one for the odd lanes.
    places: [[u8; 64]; 2],
    /// For each table of `places`, a bit for every byte of the number that gets anything from it.
    shared: [u64; 2],
}

const fn pattern(bits: usize) -> Pattern {
    let mut pattern = Pattern { sources: [0; 64], shifts: [0; 8], places: [[0; 64]; 2], shared: [0; 2] };
    let mut index = 0;
    while index < 64 {
        let (lane, byte) = (index / 8, index / 8 * bits / 8 + index % 8);
        (pattern.sources[index], pattern.shifts[lane]) = (byte as u8, (lane * bits % 8) as u64);
        if 8 * byte < (lane + 1) * bits {
            pattern.places[lane % 2][byte] = index as u8;
            pattern.shared[lane % 2] |= 1 << byte;
        }
        index += 1;
    }
    pattern
}

static PATTERNS: [Pattern; *BITS.end() - *BITS.start() + 1] = {
    let (mut patterns, mut index) = ([const { pattern(*BITS.start()) }; _], 0);
    while index + *BITS.start() <= *BITS.end() {
        patterns[index] = pattern(*BITS.start() + index);
        index += 1;
    }
    patterns
};

/// Vectors of eight consecutive digits of one width.
#[derive(Clone, Copy)]
pub struct DigitLayout<L> {
    lanes: L,
    bits: usize,
    pattern: &'static Pattern,
}

impl<L: MaddLanes> DigitLayout<L> {
    #[inline(always)]
    pub fn new(lanes: L, bits: usize) -> Self {
        Self { lanes, bits, pattern: &PATTERNS[bits - BITS.start()] }
    }

    #[inline(always)]
    fn mask(self) -> u64 {
        (1 << self.bits) - 1
    }

    /// Reads the vector of this `index` from a number in little-endian bytes, with zeros beyond its end.
    #[inline(always)]
    pub fn read(self, bytes: &[u8], index: usize) -> L::Vector {
        let (lanes, bytes) = (self.lanes, bytes.get(index * self.bits..).unwrap_or_default());
        let words = lanes.pick_bytes(lanes.load_bytes(bytes), lanes.load_bytes(&self.pattern.sources), u64::MAX);
        lanes.and(lanes.shift_right(words, lanes.load(&self.pattern.shifts)), lanes.splat(self.mask()))
    }

    /// Undoes `read`, as far as there is room. The bytes of the next vector are spoilt.
    #[inline(always)]
    pub fn write(self, bytes: &mut [u8], index: usize, digits: L::Vector) {
        let (lanes, Pattern { shifts, places, shared, .. }) = (self.lanes, self.pattern);
        let shifted = lanes.shift_left(digits, lanes.load(shifts));
        let even = lanes.pick_bytes(shifted, lanes.load_bytes(&places[0]), shared[0]);
        let odd = lanes.pick_bytes(shifted, lanes.load_bytes(&places[1]), shared[1]);
        if let Some(bytes) = bytes.get_mut(index * self.bits..) {
            lanes.store_bytes(bytes, lanes.or(even, odd));
        }
    }

    /// Moves what lies above each signed digit to the next one, once. The top lane of `carries` comes in and goes out.
    #[inline(always)]
    pub fn carry_once(self, digits: L::Vector, carries: &mut L::Vector) -> L::Vector {
        let (lanes, below) = (self.lanes, *carries);
        *carries = lanes.shift_right_signed(digits, lanes.splat(self.bits as u64));
        lanes.add(lanes.and(digits, lanes.splat(self.mask())), lanes.slide(*carries, below, 1))
    }

    /// As `carry_once`, until every digit is in range. Only a digit near an end of its range needs a second round.
    #[inline(always)]
    pub fn carry(self, digits: L::Vector, carries: &mut L::Vector) -> L::Vector {
        let mut digits = self.carry_once(digits, carries);
        while !self.lanes.at_most(digits, self.mask()) {
            let mut more = self.lanes.splat(0);
            digits = self.carry_once(digits, &mut more);
            *carries = self.lanes.add(*carries, more);
        }
        digits
    }
}

/// For each output vector of `deal`: the source of each lane, as `8 * vector + lane`, and for each input vector a mask of
/// the lanes that come from it.
const fn dealing<const N: usize>(undo: bool) -> [([u64; 8], [[u64; 8]; N]); N] {
    let (mut tables, mut index) = ([([0; 8], [[0; 8]; N]); N], 0);
    while index < 8 * N {
        let (to, lane) = (index / 8, index % 8);
        let source = if undo { index % N * 8 + index / N } else { lane * N + to };
        (tables[to].0[lane], tables[to].1[source / 8][lane]) = (source as u64, u64::MAX);
        index += 1;
    }
    tables
}

/// Moves word `i`, counted through all `N` vectors, to lane `i / N` of vector `i % N`. Or back, if `UNDO`.
#[inline(always)]
pub fn deal<L: MaddLanes, const N: usize, const UNDO: bool>(lanes: L, vectors: [L::Vector; N]) -> [L::Vector; N] {
    let (mut dealt, tables) = ([lanes.splat(0); N], const { &dealing::<N>(UNDO) });
    for to in 0..N {
        let (sources, masks) = &tables[to];
        for from in 0..N {
            let moved = lanes.lookup(vectors[from], lanes.load(sources));
            dealt[to] = lanes.or(dealt[to], lanes.and(moved, lanes.load(&masks[from])));
        }
    }
    dealt
}
