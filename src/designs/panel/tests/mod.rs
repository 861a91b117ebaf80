mod pictures;
mod pins;
mod proofs;
mod sand;
