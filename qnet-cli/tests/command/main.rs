//! Runs the built command as a user would, from a POSIX shell.
#![cfg(unix)]

mod files;
mod limits;
mod numbers;
mod queries;
mod support;
mod tables;
