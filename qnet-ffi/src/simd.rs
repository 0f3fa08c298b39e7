//! Which instruction set is in use.

use core::ffi::c_char;

use qnet_core::SimdLevel;

use crate::boundary::call;
use crate::failure::Failure;
use crate::status::qnet_status;

/// The instruction set in use: "scalar", "simd128", "neon", "avx2" or "avx512". Query.
#[unsafe(no_mangle)]
pub extern "C" fn qnet_simd_level() -> *const c_char {
    let name = SimdLevel::current().name().as_bytes();
    let mut names = [c"scalar", c"simd128", c"neon", c"avx2", c"avx512"].into_iter();
    names
        .find(|known| known.to_bytes() == name)
        .unwrap_or(c"other")
        .as_ptr()
}

/// Keeps every thread at or below a level that this machine has. Levels agree to within rounding;
/// "scalar" gives the same bits everywhere, as lockstep simulation needs. Query.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_simd_set_limit(level: *const c_char) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            let name = c.string("level", level)?;
            let level = SimdLevel::available().find(|level| level.name().as_bytes() == name);
            level
                .ok_or(Failure::invalid("level", "name one that this machine has"))?
                .set_limit();
            Ok(())
        })
    }
}
