mod pictures;
mod pins;
mod proofs;
mod retry;
mod sand;
