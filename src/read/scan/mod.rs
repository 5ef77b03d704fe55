//! Walking an archive from its front, without its directory. Forward reading and recovery share it.

mod body;
mod descriptor_search;
mod feed;
mod flow;
mod listing;
mod records;

pub(super) use body::Body;
pub(super) use descriptor_search::Ending;
pub(super) use feed::Feed;
pub(super) use flow::{Flow, Input};
pub(super) use listing::{Listing, central_from, sums_of};
pub(super) use records::{Record, next_record, starts_a_record};
