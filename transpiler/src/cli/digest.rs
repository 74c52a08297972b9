//! Names for contents, the same in every version of the CLI and of Rust.

/// The 128-bit FNV-1a hash of a sequence of byte strings, in hexadecimal.
pub fn digest<Part: AsRef<[u8]>>(parts: impl IntoIterator<Item = Part>) -> String {
    const OFFSET_BASIS: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
    const PRIME: u128 = (1 << 88) + 0x13b;
    let mut hash = OFFSET_BASIS;
    for part in parts {
        let bytes = part.as_ref();
        // The length keeps ["ab", "c"] apart from ["a", "bc"].
        for &byte in (bytes.len() as u64).to_le_bytes().iter().chain(bytes) {
            hash = (hash ^ u128::from(byte)).wrapping_mul(PRIME);
        }
    }
    format!("{hash:032x}")
}
