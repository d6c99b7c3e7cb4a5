//! A perfect hash of keywords, by hash and displace (Pagh, 1999). The runtime's
//! `support::Keywords` probes it, with the same arithmetic.

use crate::tables::Numbers;

const CASE_BITS: u64 = 0x2020_2020_2020_2020;

/// A keyword as the table holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    /// The first 16 bytes, padded with zeros.
    pub(crate) bytes: [u8; 16],
    /// The bits of `bytes` that a text must agree with.
    pub(crate) mask: [u8; 16],
    pub(crate) length: u16,
    pub(crate) code: u32,
}

impl Key {
    pub(crate) fn is_caseless(&self) -> bool {
        self.mask != [0xFF; 16]
    }

    /// What is hashed. No two keys of a table may agree on it.
    pub(crate) fn digest(&self, caseless: bool) -> u64 {
        let bits = u128::from_le_bytes(self.bytes);
        let case_bits = if caseless { CASE_BITS } else { 0 };
        let mixed = (bits as u64 | case_bits) ^ ((bits >> 64) as u64 | case_bits).rotate_left(29);
        mixed.wrapping_add(self.length.into())
    }
}

/// The fields of the runtime's `Keywords`, under the same names.
#[derive(Clone, Debug)]
pub(crate) struct KeywordTable {
    pub(crate) long: bool,
    pub(crate) caseless: bool,
    pub(crate) multiplier: u64,
    pub(crate) filter: Vec<u8>,
    pub(crate) displacements: Vec<u8>,
    pub(crate) keys: Vec<u8>,
    pub(crate) masks: Vec<u8>,
    pub(crate) entries: Vec<u8>,
}

impl KeywordTable {
    /// The most keys that 16 bits of hash leave room for.
    pub(crate) const CAPACITY: usize = 1 << 14;

    /// Each keyword's first 16 bytes, and its code.
    #[cfg(feature = "files")]
    pub(crate) fn words(&self) -> impl Iterator<Item = (&[u8], u32)> {
        self.keys.chunks(16).zip(self.entries.chunks(4)).filter_map(|(key, entry)| {
            let [length, code] = [0, 2].map(|at| u16::from_le_bytes([entry[at], entry[at + 1]]));
            (length > 0).then(|| (&key[..usize::from(length).min(16)], code.into()))
        })
    }

    pub(crate) fn new(keys: &[Key], caseless: bool) -> Option<Self> {
        let mut multiplier: u64 = 0x9E37_79B9_7F4A_7C15;
        let fewest = (keys.len() + keys.len() / 8).next_power_of_two();
        let (slots, displacements) = (0..96).find_map(|attempt| {
            multiplier = (multiplier ^ multiplier >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) | 1;
            let hashes: Vec<u64> =
                keys.iter().map(|key| key.digest(caseless).wrapping_mul(multiplier)).collect();
            place(&hashes, (fewest << (attempt / 32)).min(1 << 16))
        })?;

        let vacant = Key { bytes: [0; 16], mask: [0xFF; 16], length: 0, code: 0 };
        let slots: Vec<Key> =
            slots.into_iter().map(|key| key.map_or(vacant, |key| keys[key])).collect();
        let entries: Vec<u32> =
            slots.iter().map(|key| key.code << 16 | u32::from(key.length)).collect();
        let join =
            |field: fn(&Key) -> [u8; 16]| slots.iter().map(field).collect::<Vec<_>>().concat();
        Some(Self {
            long: keys.iter().any(|key| key.length > 8),
            caseless,
            multiplier,
            filter: filter(keys),
            displacements: Numbers::of_width(&displacements, 2).bytes,
            keys: join(|key| key.bytes),
            masks: if caseless { join(|key| key.mask) } else { Vec::new() },
            entries: Numbers::of_width(&entries, 4).bytes,
        })
    }
}

/// By first byte, and then by last, a bit for each length of a key that has it.
fn filter(keys: &[Key]) -> Vec<u8> {
    let mut lengths = [0; 512];
    for key in keys {
        let bit = 1 << (key.length % 8);
        for (half, at) in [(0, 0), (256, usize::from(key.length) - 1)] {
            match key.bytes.get(at) {
                Some(&byte) => [byte, byte & key.mask[at]]
                    .into_iter()
                    .for_each(|byte| lengths[half + usize::from(byte)] |= bit),
                None => lengths[half..].iter_mut().for_each(|lengths| *lengths |= bit),
            }
        }
    }
    lengths.to_vec()
}

/// The key in each slot and the displacement of each bucket. The fullest buckets choose first.
fn place(hashes: &[u64], slot_count: usize) -> Option<(Vec<Option<usize>>, Vec<u32>)> {
    let home = |key: usize| (hashes[key] >> 48) as usize & (slot_count - 1);
    let mut buckets = vec![Vec::new(); slot_count.div_ceil(2)];
    for (key, hash) in hashes.iter().enumerate() {
        let bucket: &mut Vec<usize> =
            &mut buckets[(hash >> 32) as usize & (slot_count.div_ceil(2) - 1)];
        if bucket.iter().any(|&other| home(other) == home(key)) {
            return None;
        }
        bucket.push(key);
    }
    let mut order: Vec<usize> = (0..buckets.len()).collect();
    order.sort_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));
    let (mut slots, mut displacements) = (vec![None; slot_count], vec![0; buckets.len()]);
    for bucket in order {
        let fits = |&displacement: &usize| {
            buckets[bucket].iter().all(|&key| slots[home(key) ^ displacement].is_none())
        };
        let displacement = (0..slot_count).find(fits)?;
        buckets[bucket].iter().for_each(|&key| slots[home(key) ^ displacement] = Some(key));
        displacements[bucket] = displacement as u32;
    }
    Some((slots, displacements))
}
