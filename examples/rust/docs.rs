//! Runs the snippets in the manual's pages on the applications as doctests.

#[cfg(doctest)]
#[doc = include_str!("../../docs/applications.md")]
#[doc = include_str!("../../docs/noise.md")]
#[doc = include_str!("../../docs/sampling.md")]
struct Manual;
