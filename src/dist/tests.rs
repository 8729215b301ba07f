//! One conformance suite for all families.
