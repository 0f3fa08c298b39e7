//! Each thread's latest message, in a fixed buffer so that failing allocates nothing.

use core::cell::Cell;
use core::ffi::c_char;
use core::fmt::{self, Display, Write};

const CAPACITY: usize = 512;

std::thread_local!(static MESSAGE: Cell<[u8; CAPACITY]> = const { Cell::new([0; CAPACITY]) });

/// Text that always leaves a zero at its end, and is cut between characters.
struct Message {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if self.len + character.len_utf8() >= CAPACITY {
                return Err(fmt::Error);
            }
            self.len += character.encode_utf8(&mut self.bytes[self.len..]).len();
        }
        Ok(())
    }
}

pub fn record(failure: &dyn Display) {
    let mut message = Message {
        bytes: [0; CAPACITY],
        len: 0,
    };
    // An error only means that the message was cut short.
    let _ = write!(message, "{failure}");
    MESSAGE.set(message.bytes);
}

/// What went wrong in this thread's latest failed call, in UTF-8, such as "points[4] is NaN or
/// infinite, but must be finite". It is empty before any failure, and stays as it is until the
/// next one or the thread's end. Query.
#[unsafe(no_mangle)]
pub extern "C" fn qnet_last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast_const().cast())
}
