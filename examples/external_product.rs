//! TFHE's external product: an encrypted bit selects one of two encrypted messages. The keys and noise here are not secure.

use cyclotome::{Error, ring::Ring};

const LEN: usize = 1024;
/// A word is approximated by `LEVELS` signed digits of `BITS` bits, from the top.
const LEVELS: usize = 3;
const BITS: u32 = 7;

/// The weight of a digit.
fn weight(level: usize) -> u32 {
    1 << (32 - BITS * (level as u32 + 1))
}

/// Returns the digits of both polynomials of a ciphertext, level by level.
fn decompose(ciphertext: &[u32]) -> Vec<i64> {
    // With half of its range added to each digit, and half a unit to round, the digits need no carries.
    let offset = (0..LEVELS).fold(weight(LEVELS - 1) / 2, |sum, level| sum + (weight(level) << (BITS - 1)));
    let digit =
        |word: u32, level| i64::from(word.wrapping_add(offset) / weight(level) % (1 << BITS)) - (1 << (BITS - 1));
    (0..LEVELS).flat_map(|level| ciphertext.iter().map(move |&word| digit(word, level))).collect()
}

fn main() -> Result<(), Error> {
    let (ring, mut state) = (Ring::<u32>::negacyclic(LEN, 1 << 32)?, 1u64);
    let mut random = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 32) as u32
    };
    let key: Vec<i64> = (0..LEN).map(|_| i64::from(random() >> 31)).collect();
    let times_key = |mask: &[u32]| {
        let mut product = vec![0; LEN];
        ring.matrix(mask, 1, 1, 1)?.mul(&mut product, &key).map(|()| product)
    };
    // A ciphertext is a random mask, followed by mask * key + noise + message.
    let mut encrypt = |message: &[u32]| {
        let mask: Vec<u32> = (0..LEN).map(|_| random()).collect();
        let body =
            times_key(&mask)?.into_iter().zip(message).map(|(x, &m)| x.wrapping_add(m).wrapping_add(random() >> 28));
        Ok::<Vec<u32>, Error>(mask.iter().copied().chain(body).collect())
    };

    let messages = [3, 5].map(|step| (0..LEN as u32).map(|i| (i * step % 16) << 28).collect::<Vec<_>>());
    let [first, second] = [encrypt(&messages[0])?, encrypt(&messages[1])?];
    for bit in [0, 1] {
        // Each column encrypts zero, plus the bit times the weight of a digit, in the mask or in the body.
        let mut entries = vec![0; 2 * 2 * LEVELS * LEN];
        for column in 0..2 * LEVELS {
            let mut ciphertext = encrypt(&[0; LEN])?;
            ciphertext[column % 2 * LEN] = ciphertext[column % 2 * LEN].wrapping_add(bit * weight(column / 2));
            for (row, polynomial) in ciphertext.chunks(LEN).enumerate() {
                entries[(row * 2 * LEVELS + column) * LEN..][..LEN].copy_from_slice(polynomial);
            }
        }
        let selector = ring.matrix(&entries, 2, 2 * LEVELS, BITS)?;

        // first + bit * (second - first)
        let difference: Vec<u32> = second.iter().zip(&first).map(|(x, y)| x.wrapping_sub(*y)).collect();
        let mut selected = vec![0; 2 * LEN];
        selector.mul(&mut selected, &decompose(&difference))?;
        selected.iter_mut().zip(&first).for_each(|(x, y)| *x = x.wrapping_add(*y));

        let (mask, body) = selected.split_at(LEN);
        let rounded =
            body.iter().zip(times_key(mask)?).map(|(x, y)| x.wrapping_sub(y).wrapping_add(1 << 27) >> 28 << 28);
        assert!(rounded.eq(messages[bit as usize].iter().copied()));
        println!("the encrypted bit {bit} selected message {bit}");
    }
    Ok(())
}
