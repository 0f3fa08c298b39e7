//! Model files, in memory and on disk.

use core::ffi::c_char;
use std::path::Path;
use std::{format, io};

use qnet_core::{Error, ModelFile};

use crate::arguments::Arguments;
use crate::boundary::{call, create};
use crate::failure::{Failure, Result};
use crate::model::qnet_model;
use crate::status::{QNET_ERROR_IO, qnet_status};

/// Reads the `length` bytes of a model file, in UTF-8 or UTF-16. They need no zero at their end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_from_json(
    json: *const c_char,
    length: usize,
    out: *mut *mut qnet_model,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        create(out, |c| {
            let bytes = c.input("json", (json.cast(), length))?;
            Ok(ModelFile::from_bytes(bytes)?.into())
        })
    }
}

/// Writes a model's file to `json`, with a zero at its end, and sets `length` to its length without
/// that zero. Here the buffer may be larger than needed. If it is too small, the status is
/// QNET_ERROR_LENGTH and `length` is still set. To learn only the length, pass null and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_to_json(
    model: *const qnet_model,
    json: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            let model = c.get("model", model)?;
            let room = c.output("json", (json.cast::<u8>(), capacity), 1, capacity)?;
            let length = c.slot("length", length)?;
            let text = model.file()?.to_json()?;
            *length = text.len();
            if json.is_null() {
                return Ok(());
            }
            let room = room.get_mut(..=text.len()).ok_or(Error::Length {
                what: "json",
                found: capacity,
                expected: text.len() + 1,
            })?;
            room[..text.len()].copy_from_slice(text.as_bytes());
            room[text.len()] = 0;
            Ok(())
        })
    }
}

/// Reads the model file at `path`, which on Windows is in UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_load(
    path: *const c_char,
    out: *mut *mut qnet_model,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        create(out, |c| {
            let path = to_path(c, path)?;
            Ok(ModelFile::load(path)
                .map_err(|error| explain("read", path, &error))?
                .into())
        })
    }
}

/// Saves a model's file at `path`. If that fails or is interrupted, an old file there stays whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qnet_model_save(
    model: *const qnet_model,
    path: *const c_char,
) -> qnet_status {
    // SAFETY: the header's rules.
    unsafe {
        call(|c| {
            let (model, path) = (c.get("model", model)?, to_path(c, path)?);
            model
                .file()?
                .save(path)
                .map_err(|error| explain("write", path, &error))
        })
    }
}

fn to_path<'a>(c: &mut Arguments<'a>, path: *const c_char) -> Result<&'a Path> {
    let bytes = c.string("path", path)?;
    #[cfg(unix)]
    let text = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes);
    #[cfg(not(unix))]
    let text = str::from_utf8(bytes).map_err(|_| Failure::invalid("path", "be UTF-8"))?;
    Ok(Path::new(text))
}

/// A fault in the file's contents keeps its own status.
fn explain(verb: &str, path: &Path, error: &io::Error) -> Failure {
    let cause = error.get_ref().and_then(|cause| cause.downcast_ref());
    let status = cause.map_or(QNET_ERROR_IO, |&cause| Failure::Core(cause).status());
    Failure::Described(status, format!("cannot {verb} {}: {error}", path.display()))
}
