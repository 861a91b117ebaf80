mod built_ins;
mod interpreter;
mod language;
mod pins;
mod processor;
mod random;
mod support;
