//! What the program is about, with one folder for each screen.
//!
//! A folder holds its subject's options and keys, its results and how to compute them, its views, its
//! words and its tables. The files beside the folders say what each of those is, and join the four.

pub(crate) mod alloy;
pub(crate) mod micrograph;
pub(crate) mod needle;
pub(crate) mod transform;

mod animation;
mod describe;
mod free_energy;
mod handle;
mod key;
pub(crate) mod keys;
mod lists;
mod numbers;
mod options;
mod pin;
mod request;
mod results;
mod slot;
mod staging;
#[cfg(test)]
mod tests;
mod view;
pub(crate) mod vtu;

pub(crate) use animation::{Animation, AnimationFrame};
pub(crate) use free_energy::EnergyGap;
pub(crate) use handle::{Change, Handle, Motion, add_grip};
pub(crate) use key::{Control, KeyGroup, KeyInfo, KeyOf, Travel, Widget, declare_keys};
pub(crate) use numbers::{
    Digits, Fact, Table, csv_bytes, csv_headings, escape_formula, json_bytes, json_warnings,
    marked_for_excel, ready,
};
pub(crate) use options::{Colouring, Options};
pub(crate) use pin::{Pin, PinKind};
pub(crate) use request::{Answered, Request, Schedule, Supply, WorkError};
pub(crate) use results::{Need, Results, Wanted};
pub(crate) use slot::{Slot, Typed, quote};
pub(crate) use staging::{Listed, PanelNumber, Part, Staging};
pub(crate) use view::{Format, FrameRule, Numbers, Restriction, Scene, Subject, Topic, View};
