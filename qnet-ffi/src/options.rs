//! Option structs that can grow. Each starts with its size, as its caller was compiled.
//!
//! A later version adds fields at the end, where no target may have padding, and keeps
//! [`FIRST_SIZE`](Options::FIRST_SIZE) as it is. Fields that a caller lacks keep their defaults.

use crate::arguments::Arguments;
use crate::failure::{Failure, Result};

/// # Safety
///
/// The type must be a C struct that starts with a `usize`, and any bytes must be a valid value.
pub unsafe trait Options: Copy + 'static {
    const DEFAULT: Self;
    /// The size in the first release.
    const FIRST_SIZE: usize = size_of::<Self>();
}

fn check_size<O: Options>(size: usize) -> Result {
    if !(O::FIRST_SIZE..=size_of::<O>()).contains(&size) {
        return Err(Failure::invalid(
            "options",
            "be set up by their init function, with a header no newer than the library",
        ));
    }
    Ok(())
}

/// Writes the first `size` bytes of the defaults.
pub fn initialise<O: Options>(c: &mut Arguments, options: *mut O, size: usize) -> Result {
    check_size::<O>(size)?;
    c.slot("options", options.cast::<usize>())?;
    let defaults = O::DEFAULT;
    // SAFETY: the caller has `size` aligned bytes there, and the defaults have at least as many.
    unsafe {
        let bytes = (&raw const defaults).cast::<u8>();
        bytes.copy_to_nonoverlapping(options.cast(), size);
        options.cast::<usize>().write(size);
    }
    Ok(())
}

/// The caller's options over the defaults. Null stands for the defaults.
pub fn read<O: Options>(c: &mut Arguments, options: *const O) -> Result<O> {
    let mut all = O::DEFAULT;
    if !options.is_null() {
        let size = *c.get("options", options.cast::<usize>())?;
        check_size::<O>(size)?;
        // SAFETY: the caller has `size` bytes there, which fit `all` and leave it valid.
        unsafe {
            options
                .cast::<u8>()
                .copy_to_nonoverlapping((&raw mut all).cast(), size)
        };
    }
    Ok(all)
}

/// An array of `len` numbers, or null for its default.
pub fn optional<'a>(
    c: &mut Arguments<'a>,
    what: &'static str,
    pointer: *const f64,
    len: usize,
) -> Result<Option<&'a [f64]>> {
    (!pointer.is_null())
        .then(|| c.input(what, (pointer, len)))
        .transpose()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A struct that has gained its last field since the first release.
    #[repr(C)]
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Grown([usize; 3]);

    // SAFETY: it is three integers.
    unsafe impl Options for Grown {
        const DEFAULT: Self = Self([0, 5, 7]);
        const FIRST_SIZE: usize = size_of::<[usize; 2]>();
    }

    #[test]
    fn an_old_caller_gets_defaults_for_new_fields() {
        let (mut memory, size) = ([99_usize; 3], Grown::FIRST_SIZE);
        // SAFETY: the only pointers are to `memory`.
        let arguments = || unsafe { Arguments::new() };
        initialise::<Grown>(&mut arguments(), memory.as_mut_ptr().cast(), size).unwrap();
        assert_eq!(memory, [size, 5, 99]);
        memory[1] = 6;
        let options = read::<Grown>(&mut arguments(), memory.as_ptr().cast()).unwrap();
        assert_eq!(options, Grown([size, 6, 7]));
    }
}
