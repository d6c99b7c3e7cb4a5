//! Compresses eight elements of 16 bits, on a processor that can only shuffle bytes.

pub(super) const WIDTH: usize = 8;

/// By a mask of the elements to keep, the shuffle that moves them to the front.
pub(super) static SHUFFLES: [[u16; WIDTH]; 256] = {
    let (mut shuffles, mut mask) = ([[0; WIDTH]; 256], 0);
    while mask < 256 {
        let (mut element, mut kept) = (0, 0);
        while element < WIDTH as u16 {
            if mask >> element & 1 == 1 {
                shuffles[mask][kept] = 0x0100 + 0x0202 * element;
                kept += 1;
            }
            element += 1;
        }
        mask += 1;
    }
    shuffles
};
