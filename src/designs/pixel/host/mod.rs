//! What runs on the user's computer: `check`, listings, previews, uploads, and the simulation's rig.

mod commands;
mod control_states;
mod controls;
mod language;
pub mod listing;
pub mod preview;
pub mod profile;
pub mod rig;
mod status;
pub mod upload;
mod virtual_board;
