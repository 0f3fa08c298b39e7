//! Working memory on the stack, sized to the job.

use crate::limits::MAX_DIMS;

/// A microcontroller pays for only three dimensions at first.
const SMALL: usize = if cfg!(target_os = "none") { 12 } else { MEDIUM };
const MEDIUM: usize = 24;
/// The most that can be borrowed.
pub const LARGE: usize = 4 * MAX_DIMS;

/// Lends `len` copies of `fill`, at most [`LARGE`], to `work`.
///
/// Few models have many dimensions, so only those pay for a large stack frame and for filling it.
#[inline(always)]
pub fn with_scratch<E: Copy, R>(len: usize, fill: E, work: &mut dyn FnMut(&mut [E]) -> R) -> R {
    if len <= SMALL {
        work(&mut [fill; SMALL][..len])
    } else if len <= MEDIUM {
        with_room::<E, R, MEDIUM>(len, fill, work)
    } else {
        with_room::<E, R, LARGE>(len, fill, work)
    }
}

#[inline(never)]
fn with_room<E: Copy, R, const ROOM: usize>(
    len: usize,
    fill: E,
    work: &mut dyn FnMut(&mut [E]) -> R,
) -> R {
    work(&mut [fill; ROOM][..len])
}

/// Calls `work`. On a microcontroller its stack is given back before the caller goes deeper.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub fn in_own_frame(work: impl FnOnce()) {
    work();
}
