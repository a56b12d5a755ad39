//! Digits of up to 52 bits in lanes: cut from bytes, carried, and joined into bytes again.

use crate::arch::lanes::{BitLanes, Lanes, MaddLanes};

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
    /// For vectors of four lanes, which have a pair of digits in each half: the byte in which each pair starts.
    pair_starts: [u8; 4],
    /// `sources`, counted from the start of each pair.
    pair_sources: [[u8; 32]; 2],
    /// For each byte from the start of a pair, which byte of its shifted digits goes there.
    pair_places: [[u8; 32]; 2],
}

impl Pattern {
    /// The mask changes nothing, but shows the compiler that 16 bytes from here lie within a `ByteWindow`.
    #[inline(always)]
    fn pair_start(&self, pair: usize) -> usize {
        if pair == 0 { 0 } else { self.pair_starts[pair] as usize & 63 }
    }
}

const fn pattern(bits: usize) -> Pattern {
    let (pair_starts, pair_sources, pair_places) = ([0; 4], [[0; 32]; 2], [[0; 32]; 2]);
    let (sources, shifts, places, shared) = ([0; 64], [0; 8], [[0; 64]; 2], [0; 2]);
    let mut pattern = Pattern { sources, shifts, places, shared, pair_starts, pair_sources, pair_places };
    let mut index = 0;
    while index < 64 {
        let (lane, byte) = (index / 8, index / 8 * bits / 8 + index % 8);
        (pattern.sources[index], pattern.shifts[lane]) = (byte as u8, (lane * bits % 8) as u64);
        if 8 * byte < (lane + 1) * bits {
            pattern.places[lane % 2][byte] = index as u8;
            pattern.shared[lane % 2] |= 1 << byte;
        }
        let (pair, start) = (lane / 2, lane / 2 * 2 * bits / 8);
        pattern.pair_starts[pair] = start as u8;
        pattern.pair_sources[pair / 2][index % 32] = (byte - start) as u8;
        // The odd lane comes later, and so takes the byte that both share.
        pattern.pair_places[pair / 2][pair % 2 * 16 + byte - start] = index as u8 % 16;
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

/// Vectors of consecutive digits of one width.
#[derive(Clone, Copy)]
pub struct DigitLayout<L> {
    lanes: L,
    bits: usize,
    pattern: &'static Pattern,
}

impl<L: BitLanes> DigitLayout<L> {
    #[inline(always)]
    pub fn new(lanes: L, bits: usize) -> Self {
        Self { lanes, bits, pattern: &PATTERNS[bits - BITS.start()] }
    }

    #[inline(always)]
    fn mask(self) -> u64 {
        (1 << self.bits) - 1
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

impl<L: MaddLanes> DigitLayout<L> {
    /// Cuts eight digits from the start of some bytes, with zeros beyond their end.
    #[inline(always)]
    pub fn read_eight(self, bytes: &[u8]) -> L::Vector {
        let lanes = self.lanes;
        let words = lanes.pick_bytes(lanes.load_bytes(bytes), lanes.load_bytes(&self.pattern.sources), u64::MAX);
        lanes.and(lanes.shift_right(words, lanes.load(&self.pattern.shifts)), lanes.splat(self.mask()))
    }

    /// Undoes `read_eight`, as far as there is room. The bytes of the next digits are spoilt.
    #[inline(always)]
    pub fn write_eight(self, bytes: &mut [u8], digits: L::Vector) {
        let (lanes, Pattern { shifts, places, shared, .. }) = (self.lanes, self.pattern);
        let shifted = lanes.shift_left(digits, lanes.load(shifts));
        let even = lanes.pick_bytes(shifted, lanes.load_bytes(&places[0]), shared[0]);
        let odd = lanes.pick_bytes(shifted, lanes.load_bytes(&places[1]), shared[1]);
        lanes.store_bytes(bytes, lanes.or(even, odd));
    }
}

/// The bytes of eight digits and what follows them, so many that no access needs a check.
pub type ByteWindow = [u8; 80];

/// Lanes that can cut digits of any width from a number in little-endian bytes. Eight digits fill `8 / COUNT` vectors.
pub trait DigitLanes: BitLanes {
    /// Reads the vector of this `index` among the eight digits.
    fn read_digits(layout: DigitLayout<Self>, bytes: &ByteWindow, index: usize) -> Self::Vector;
    /// Undoes `read_digits` for the second of two consecutive vectors. The bytes of later digits are spoilt.
    fn write_digits(layout: DigitLayout<Self>, bytes: &mut ByteWindow, index: usize, vectors: [Self::Vector; 2]);
}

impl<L: MaddLanes> DigitLanes for L {
    #[inline(always)]
    fn read_digits(layout: DigitLayout<L>, bytes: &ByteWindow, _: usize) -> L::Vector {
        layout.read_eight(bytes)
    }

    #[inline(always)]
    fn write_digits(layout: DigitLayout<L>, bytes: &mut ByteWindow, _: usize, [_, digits]: [L::Vector; 2]) {
        layout.write_eight(bytes, digits);
    }
}

/// Bytes move only within each half of a vector, which holds a pair of digits.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
impl DigitLanes for crate::arch::x86::avx2::Avx2<u64> {
    #[inline(always)]
    fn read_digits(
        layout @ DigitLayout { lanes, pattern, .. }: DigitLayout<Self>,
        bytes: &ByteWindow,
        index: usize,
    ) -> Self::Vector {
        let halves =
            lanes.load_halves(&bytes[pattern.pair_start(2 * index)..], &bytes[pattern.pair_start(2 * index + 1)..]);
        let words = lanes.pick_in_halves(halves, &pattern.pair_sources[index]);
        lanes.and(lanes.shift_right(words, lanes.load(&pattern.shifts[4 * index..])), lanes.splat(layout.mask()))
    }

    /// Each lane first takes over the top bits of the digit below it, which share its first byte.
    #[inline(always)]
    fn write_digits(
        layout: DigitLayout<Self>,
        bytes: &mut ByteWindow,
        index: usize,
        [below, digits]: [Self::Vector; 2],
    ) {
        let DigitLayout { lanes, pattern, bits } = layout;
        let shifts = lanes.load(&pattern.shifts[4 * index..]);
        let shared = lanes.shift_right(lanes.slide(digits, below, 1), lanes.sub(lanes.splat(bits as u64), shifts));
        let pairs =
            lanes.pick_in_halves(lanes.or(lanes.shift_left(digits, shifts), shared), &pattern.pair_places[index]);
        lanes.store_half(&mut bytes[pattern.pair_start(2 * index)..], pairs, false);
        lanes.store_half(&mut bytes[pattern.pair_start(2 * index + 1)..], pairs, true);
    }
}

/// For each output vector of `deal` on vectors of `count` lanes: the source of each lane, as `count * vector + lane`, and
/// for each input vector a mask of the lanes that come from it.
const fn dealing<const N: usize>(count: usize, undo: bool) -> [([u64; 8], [[u64; 8]; N]); N] {
    let (mut tables, mut index) = ([([0; 8], [[0; 8]; N]); N], 0);
    while index < count * N {
        let (to, lane) = (index / count, index % count);
        let source = if undo { index % N * count + index / N } else { lane * N + to };
        (tables[to].0[lane], tables[to].1[source / count][lane]) = (source as u64, u64::MAX);
        index += 1;
    }
    tables
}

/// Moves word `i`, counted through all `N` vectors, to lane `i / N` of vector `i % N`. Or back, if `UNDO`.
#[inline(always)]
pub fn deal<L: BitLanes, const N: usize, const UNDO: bool>(lanes: L, vectors: [L::Vector; N]) -> [L::Vector; N] {
    if let [x, y] = vectors[..] {
        let (mut dealt, pair) = (vectors, if UNDO { lanes.zip(x, y) } else { lanes.unzip(x, y) });
        dealt.copy_from_slice(&pair);
        return dealt;
    }
    let (mut dealt, tables) = ([lanes.splat(0); N], const { &dealing::<N>(L::COUNT, UNDO) });
    for to in 0..N {
        let (sources, masks) = &tables[to];
        for from in 0..N {
            let moved = lanes.lookup(vectors[from], lanes.load(sources));
            dealt[to] = lanes.or(dealt[to], lanes.and(moved, lanes.load(&masks[from])));
        }
    }
    dealt
}
