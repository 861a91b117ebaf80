#[cfg(target_os = "linux")]
mod programmers;
mod scripts;
