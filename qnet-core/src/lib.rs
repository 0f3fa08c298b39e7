//! Closed-form integrals of sigmoid networks.
