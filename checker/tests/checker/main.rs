//! Steps and claims that the checker must accept, and ones that it must refuse for a stated reason.

mod binary;
mod cell;
mod claim;
mod cover;
mod draft;
mod limits;
mod quantifier;
mod reader;
mod resolve;
mod samples;
mod split;
mod term;
mod witness;
