//! The bit-reversal permutation.

const TILE_BITS: u32 = 3;
const TILE: usize = 1 << TILE_BITS;

/// Reverses the low `bits` bits.
pub fn reversed(index: usize, bits: u32) -> usize {
    index.reverse_bits().checked_shr(usize::BITS - bits).unwrap_or(0)
}

/// Permutes a power of two of words. Tiles that share their middle bits move together, in whole cache lines.
pub fn reverse_bits<W: Copy>(data: &mut [W]) {
    let (len, bits) = (data.len(), data.len().ilog2());
    let Some(middle_bits) = bits.checked_sub(2 * TILE_BITS) else {
        return (0..len).filter(|&i| i < reversed(i, bits)).for_each(|i| data.swap(i, reversed(i, bits)));
    };
    let row = |middle: usize, high: usize| reversed(high, TILE_BITS) * (len / TILE) + middle * TILE;
    for middle in 0..1 << middle_bits {
        let pair = [middle, reversed(middle, middle_bits)];
        if pair[0] > pair[1] {
            continue;
        }
        let tiles: [[[W; TILE]; TILE]; 2] = pair.map(|middle| {
            core::array::from_fn(|high| *data[row(middle, high)..].first_chunk().expect("the row is inside"))
        });
        for (tile, middle) in tiles.iter().zip([pair[1], pair[0]]) {
            for high in 0..TILE {
                data[row(middle, high)..][..TILE].copy_from_slice(&tile.map(|words| words[high]));
            }
        }
    }
}
