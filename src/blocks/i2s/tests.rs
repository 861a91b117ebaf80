//! The receiver against models of the three microphones.
