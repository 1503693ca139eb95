//! What the program is about, with one folder for each screen.
//!
//! A folder holds its subject's options and keys, its results and how to compute them, its views, its
//! words and its tables. The files beside the folders say what each of those is, and join the four.

pub(crate) mod alloy;
pub(crate) mod micrograph;
pub(crate) mod needle;
pub(crate) mod transform;

mod animation;
mod colouring;
mod control;
mod describe;
mod error;
mod fact;
mod key;
pub(crate) mod keys;
mod lists;
mod need;
mod options;
mod request;
mod results;
mod scene;
mod slot;
mod stage;
mod staging;
mod table;
#[cfg(test)]
mod tests;
mod view;
pub(crate) mod vtu;

pub(crate) use animation::{Animation, AnimationFrame};
pub(crate) use colouring::Colouring;
pub(crate) use control::{Control, Travel, Widget};
pub(crate) use error::WorkError;
pub(crate) use fact::{Digits, Fact};
pub(crate) use key::{KeyGroup, KeyInfo, KeyOf, declare_keys};
pub(crate) use need::{Need, Wanted};
pub(crate) use options::Options;
pub(crate) use request::{Answered, Request, Schedule, Supply};
pub(crate) use results::Results;
pub(crate) use scene::{Format, FrameRule, Scene};
pub(crate) use slot::{Slot, Typed, quote};
pub(crate) use staging::{Listed, Part, Staging};
pub(crate) use table::{
    Table, csv_bytes, csv_headings, escape_formula, json_bytes, json_warnings, marked_for_excel,
    ready,
};
pub(crate) use view::{Numbers, Restriction, Subject, Topic, View};
