//! Working memory on the stack, sized to the job.

use crate::limits::MAX_DIMS;

const SMALL: usize = 24;
/// The most that can be borrowed.
pub const LARGE: usize = 4 * MAX_DIMS;

/// Lends `len` copies of `fill`, at most [`LARGE`], to `work`.
///
/// Few models have many dimensions, so only those pay for a large stack frame and for filling it.
#[inline(always)]
pub fn with_scratch<E: Copy, R>(len: usize, fill: E, work: &mut dyn FnMut(&mut [E]) -> R) -> R {
    if len <= SMALL {
        work(&mut [fill; SMALL][..len])
    } else {
        with_large(len, fill, work)
    }
}

#[inline(never)]
fn with_large<E: Copy, R>(len: usize, fill: E, work: &mut dyn FnMut(&mut [E]) -> R) -> R {
    work(&mut [fill; LARGE][..len])
}
