//! How long a search runs before it starts again.

/// The reluctant doubling sequence 1, 1, 2, 1, 1, 2, 4, …, from index 1.
pub fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}
